//! Follows a run of one system in another, and says what stops it: the design's own witness under a
//! mapping that does not work, or an attack under a mapping that mends it.
//!
//! Each step that is shown was offered by the engine and checked by the replay. Only the choice of
//! the run, and the wording of its obstacle, are made here; no verdict depends on them.

mod blocked;
mod compose;
mod follow;
mod likeness;
mod obstacle;
mod refusal;
mod rerun;
mod trial;

pub use blocked::Guide;
pub use compose::compose;
pub use rerun::rerun;

use crate::engine::step::Precision;
use crate::language::program::{Marks, Program, Space};
use crate::reference::replay::World;
use crate::report::{Error, Step};
use crate::text::limits;
use crate::verify::{Offer, Walker};
use alloc::{format, string::String, vec, vec::Vec};

pub fn walker<'a>(program: &'a Program, space: Option<&'a Space>) -> Walker<'a> {
    Walker::new(program, space, Precision::Exact)
}

/// Steps, and the states before, between and after them.
#[derive(Clone)]
pub struct Run {
    pub offers: Vec<Offer>,
    pub worlds: Vec<World>,
    /// The goals that it has met.
    pub met: Marks,
}

impl Run {
    fn from(walker: &Walker, world: World) -> Run {
        Run {
            offers: Vec::new(),
            met: walker.replay.state_marks(&world),
            worlds: vec![world],
        }
    }

    /// Takes the steps with these ids from the start. One id can stand for several transitions, so
    /// `lender` says for each step whose knowledge it drew on, where that is known.
    fn of<'i>(
        walker: &Walker,
        steps: impl IntoIterator<Item = (&'i str, Option<&'i str>)>,
    ) -> Result<Run, Error> {
        let program = walker.replay.program;
        let mut run = Run::from(walker, walker.replay.start());
        for (id, lender) in steps {
            let ways = walker
                .offer_named(run.end(), id)?
                .into_iter()
                .flat_map(Offer::ways);
            let lends = |offer: &Offer| {
                offer
                    .witness
                    .lender(program)
                    .map(|it| &*program.nodes[it].name)
            };
            let offer = ways
                .min_by_key(|offer| lends(offer) != lender)
                .ok_or_else(|| {
                    Error::Input(format!(
                        "step {} of this run cannot happen: {id}",
                        run.offers.len() + 1
                    ))
                })?;
            run = run.then(walker, offer)?;
        }
        Ok(run)
    }

    fn of_path(walker: &Walker, path: &[String]) -> Result<Run, Error> {
        if path.len() > limits::TRACE_STEPS {
            let most = limits::TRACE_STEPS;
            return Err(Error::Input(format!(
                "a trace can have at most {most} steps"
            )));
        }
        Run::of(walker, path.iter().map(|id| (id.as_str(), None)))
    }

    pub fn of_trace(walker: &Walker, trace: &[Step]) -> Result<Run, Error> {
        Run::of(
            walker,
            trace.iter().map(|step| (&*step.id, step.using.as_deref())),
        )
    }

    pub fn end(&self) -> &World {
        &self.worlds[self.offers.len()]
    }

    fn then(mut self, walker: &Walker, offer: Offer) -> Result<Run, Error> {
        let replayed = walker.replay.step(self.end(), &offer.witness);
        let replayed = replayed
            .map_err(|fault| Error::Internal(format!("a step failed its replay: {fault}")))?;
        self.met |= replayed.marks;
        self.worlds.push(replayed.world);
        self.offers.push(offer);
        Ok(self)
    }

    fn trace(&self, walker: &Walker) -> Result<Vec<Step>, Error> {
        let steps = self.offers.iter().zip(&self.worlds);
        steps
            .map(|(offer, world)| Ok(walker.take(world, offer)?.0))
            .collect()
    }
}
