//! Takes, for each step of a run, a step of another system that does the same for the design.
//!
//! A mapping leaves choices (`any`), and a platform takes steps of its own in between. All are tried,
//! up to a bound, so that the run stops where it must and not where a careless choice led it.

use super::likeness::{Likeness, Renaming, likeness};
use super::{Run, obstacle, trial};
use crate::language::program::{Program, Witness};
use crate::reference::replay::World;
use crate::report::{Error, Obstacle};
use crate::verify::{Offer, Walker};
use crate::{Budget, FastMap};
use alloc::{vec, vec::Vec};

/// The states that are tried for one step.
const MOST_STATES: usize = 120;

pub struct Followed {
    pub run: Run,
    /// For each step that could be followed, its place in `run`.
    pub counterparts: Vec<usize>,
    pub obstacle: Option<Obstacle>,
}

#[derive(Clone)]
struct Attempt {
    run: Run,
    counterparts: Vec<usize>,
}

/// The nodes in `absent` take no step unless the run has it. Of the ways to follow all of the run,
/// one that `pleases` is chosen.
pub fn follow(
    walker: &Walker,
    start: Run,
    wanted: &[Witness],
    absent: &[usize],
    pleases: impl Fn(&Run) -> bool,
    budget: &mut Budget,
) -> Result<Followed, Error> {
    let (program, replay) = (walker.replay.program, walker.replay);
    let mut reached = vec![Attempt {
        run: start,
        counterparts: Vec::new(),
    }];
    let mut renaming = Renaming::default();
    for original in wanted {
        let step = &renaming.applied_to(program, original);
        let mut seen: FastMap<World, ()> = reached
            .iter()
            .map(|it| (it.run.end().clone(), ()))
            .collect();
        let (mut alike, mut tried) = (Vec::new(), 0);
        while let Some(attempt) = reached.get(tried).cloned() {
            budget.poll(0)?;
            let world = attempt.run.end();
            // The listing has one of many steps with the same effect, so the wanted one is asked for too.
            let mut offers = match obstacle::request(replay, world, step) {
                Some(request) => walker.offers_of(world, step.sender, &request)?,
                None => Vec::new(),
            };
            offers.extend(walker.listing(world)?.0);
            for offer in offers.into_iter().flat_map(Offer::ways) {
                let like = |step| likeness(replay, step, &offer.witness);
                if let Some(likeness) = like(step).max(like(original)) {
                    alike.push((likeness, tried, offer));
                } else if reached.len() < MOST_STATES
                    && prepares(program, step, &offer.witness, absent)
                {
                    let run = attempt.run.clone().then(walker, offer)?;
                    if seen.insert(run.end().clone(), ()).is_none() {
                        reached.push(Attempt {
                            run,
                            counterparts: attempt.counterparts.clone(),
                        });
                    }
                }
            }
            tried += 1;
        }

        let mut best = alike.iter().map(|it| it.0).max();
        if best < Some(Likeness::Switched) {
            let hindered = reached
                .iter()
                .map(|it| (obstacle::snags(replay, it.run.end(), step), it));
            let Some((snags, nearest)) = hindered.min_by_key(|it| trial::weight(&it.0)) else {
                break;
            };
            // A platform's own step carries whatever the mapping left in its state.
            best = best.filter(|_| step.design_labels().next().is_none());
            if best.is_none() {
                return Ok(Followed {
                    obstacle: Some(obstacle::report(program, step, snags)),
                    run: nearest.run.clone(),
                    counterparts: nearest.counterparts.clone(),
                });
            }
        }
        if let Some((.., offer)) = alike
            .iter()
            .find(|it| Some(it.0) == best && it.0 == Likeness::Switched)
        {
            renaming.learn(program, original, &offer.witness);
        }
        let (before, mut seen) = (core::mem::take(&mut reached), FastMap::default());
        for (_, from, offer) in alike.into_iter().filter(|it| Some(it.0) == best) {
            let Attempt {
                run,
                mut counterparts,
            } = before[from].clone();
            counterparts.push(run.offers.len());
            let run = run.then(walker, offer)?;
            if seen.insert((run.end().clone(), run.met), ()).is_none() {
                reached.push(Attempt { run, counterparts });
            }
            if reached.len() == MOST_STATES / 2 {
                break;
            }
        }
    }
    let chosen = reached.iter().position(|it| pleases(&it.run));
    let Attempt { run, counterparts } = reached.swap_remove(chosen.unwrap_or(0));
    Ok(Followed {
        run,
        counterparts,
        obstacle: None,
    })
}

/// A step of the platform alone, by the node that is to send next or by one that only relays.
fn prepares(program: &Program, wanted: &Witness, offered: &Witness, absent: &[usize]) -> bool {
    let relays =
        program.nodes[offered.sender].design.is_none() && !absent.contains(&offered.sender);
    (offered.sender == wanted.sender || relays)
        && offered.design_labels().next().is_none()
        && offered.lender(program).is_none()
        && !offered.unanswered
}
