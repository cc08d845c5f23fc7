//! A synthesis that puts the best mapping first: the exact valid set where that can be had, and else
//! a maximal constraint around the best mapping, which is the paper's own answer.

use super::repair::{Origin, best_so_far};
use super::{Solutions, partial};
use crate::Budget;
use crate::engine::search::{Search, VAST};
use crate::engine::sets::Set;
use crate::language::program::Program;
use crate::report::{Error, Synthesis};
use alloc::{sync::Arc, vec, vec::Vec};
use core::sync::atomic::{AtomicBool, Ordering};

/// The valid set comes with a synthesis that has counted it.
pub type Survey = (Synthesis, Option<Solutions>);

/// For each stage: a space that is decided with so little is not worth a first answer.
const SHORT_COUNT: u64 = 2_500_000;
/// And what a vast space gets.
const LONG_COUNT: u64 = 120_000_000;

pub fn survey(
    program: &Arc<Program>,
    listed: usize,
    meanwhile: impl Fn(&[usize], &mut Budget) + Sync,
    budget: &mut Budget,
) -> Result<Survey, Error> {
    let is_counted = Arc::new(AtomicBool::new(false));
    let first_answer = |budget: &mut Budget| {
        let best = best_alone(program, budget)?;
        // The count may yet find a better one than one that is not proven.
        let is_final =
            |(it, known): &&Survey| it.proven || known.as_ref().is_some_and(Solutions::is_vast);
        let member = best.as_ref().filter(is_final);
        if let Some(member) = member.and_then(|it| it.0.member.as_ref())
            && !is_counted.load(Ordering::Relaxed)
        {
            meanwhile(member, budget);
        }
        Ok(best)
    };
    if budget.threads() == 1 {
        let mut best = Ok(None);
        let interlude = &mut |budget: &mut Budget| best = first_answer(budget);
        let counted = count(program, Some(interlude), listed, budget);
        return joined(program, counted, best, listed, budget);
    }
    let mut results = budget.each(&[false, true], |counts, budget| match counts {
        false => budget.unless(&is_counted, |budget| match first_answer(budget)? {
            // The count of a vast space mostly fails, and this is then the answer.
            Some((best, Some(known))) if known.is_vast() => {
                Ok(Some((known.widened(best, budget)?, None)))
            }
            best => Ok(best),
        }),
        true => {
            let counted = count(program, None, listed, budget)?;
            is_counted.store(counted.is_some(), Ordering::Relaxed);
            Ok(counted)
        }
    });
    let (counted, best) = (results.remove(1), results.remove(0));
    joined(program, counted, best, listed, budget)
}

/// It looks for the best mapping only if the count fails.
pub fn count_first(
    program: &Arc<Program>,
    listed: usize,
    budget: &mut Budget,
) -> Result<Survey, Error> {
    match count(program, None, listed, budget) {
        Ok(Some(counted)) => Ok(counted),
        failed => {
            let best = best_alone(program, budget);
            joined(program, failed, best, listed, budget)
        }
    }
}

fn joined(
    program: &Arc<Program>,
    counted: Result<Option<Survey>, Error>,
    best: Result<Option<Survey>, Error>,
    listed: usize,
    budget: &mut Budget,
) -> Result<Survey, Error> {
    match (counted, best) {
        (Ok(Some(counted)), _) => Ok(counted),
        (Ok(None) | Err(Error::Cancelled | Error::Limit(_)), Ok(Some(best))) => match best {
            (best, Some(known)) => Ok((known.widened(best, budget)?, None)),
            widened => Ok(widened),
        },
        (Err(error), _) | (_, Err(error)) => Err(error),
        // The search for the best has shown that no mapping is valid.
        (Ok(None), Ok(None)) => {
            let mut none = Solutions::open(program, budget)?;
            Ok((none.synthesis(listed, budget)?, Some(none)))
        }
    }
}

/// It gives up only on a vast space. Unless it is soon done, it stops for the `interlude`.
fn count(
    program: &Arc<Program>,
    interlude: Option<&mut dyn FnMut(&mut Budget)>,
    listed: usize,
    budget: &mut Budget,
) -> Result<Option<Survey>, Error> {
    let (started, mut solutions) = (budget.now(), Solutions::open(program, budget)?);
    let mut search = Search::new(program, program.require_space()?);
    search.report = Some(partial::report);
    let ration = solutions.is_vast().then_some(LONG_COUNT);
    let (sets, all) = (&mut solutions.sets, solutions.candidates);
    let valid = match (interlude, ration) {
        (None, _) => search.valid_in_parts(sets, all, ration, budget)?,
        (Some(it), None) => Some(search.valid_unless_slow(sets, all, SHORT_COUNT, it, budget)?),
        // It starts afresh, so that it gets as far as with several threads, and no further.
        (Some(interlude), Some(ration)) => {
            match search.try_valid(sets, all, SHORT_COUNT, budget)? {
                None => {
                    interlude(budget);
                    search.try_valid(sets, all, ration, budget)?
                }
                valid => valid,
            }
        }
    };
    let Some(valid) = valid else {
        return Ok(None);
    };
    solutions.record(valid, &search, budget.now() - started);
    Ok(Some((
        solutions.synthesis(listed, budget)?,
        Some(solutions),
    )))
}

/// A synthesis of the best mapping by itself, which a limit can no longer take away.
fn best_alone(program: &Arc<Program>, budget: &mut Budget) -> Result<Option<Survey>, Error> {
    let (origin, started) = (
        Origin::new(program, None)?.leaving_the_count(),
        budget.now(),
    );
    let Some(best) = best_so_far(program, &origin, budget)? else {
        return Ok(None);
    };
    let mut known = Solutions::open(program, budget)?;
    known.valid = known.sets.only(&best.member);
    known.stats.seconds = budget.now() - started;
    let itself = best.member.iter().map(|option| vec![*option]).collect();
    let synthesis = Synthesis {
        proven: best.proven,
        cut_short: true,
        mapping: Some(best.mapping),
        member: Some(best.member),
        warnings: best.warnings,
        ..budget.regardless(|budget| known.outline(vec![itself], budget))?
    };
    Ok(Some((synthesis, Some(known))))
}

impl Solutions {
    fn is_vast(&self) -> bool {
        self.sets.count(self.candidates) > VAST
    }

    /// The same synthesis, with its one constraint grown as far as can be shown to be valid.
    fn widened(mut self, mut best: Synthesis, budget: &mut Budget) -> Result<Synthesis, Error> {
        let (started, mut region) = (budget.now(), best.constraints[0].options.clone());
        best.cut_short = match self.grow(&mut region, budget) {
            Err(Error::Cancelled | Error::Limit(_)) => true,
            is_maximal => !is_maximal?,
        };
        let ranking = self.ranking()?;
        best.constraints[0] = budget.regardless(|it| self.described(&ranking, region, it))?;
        best.stats.seconds_generalizing = budget.now() - started;
        best.stats.seconds += best.stats.seconds_generalizing;
        Ok(best)
    }

    /// Adds options to a region of one valid member, decision by decision. Returns whether no
    /// more can be added.
    fn grow(&mut self, region: &mut [Vec<usize>], budget: &mut Budget) -> Result<bool, Error> {
        const FOR_A_DECISION: u64 = 60_000_000;
        const FOR_ALL: u64 = 400_000_000;
        let (program, sets) = (&*self.program, &mut self.sets);
        let mut search = Search::new(program, program.require_space()?);
        let member = Vec::from_iter(region.iter().map(|options| options[0]));
        // Most options fail even in the member itself, and there that is quickly seen.
        let near = sets.around(&member, 1, |_| 1);
        let near = sets.and(near, self.candidates);
        let Some(near) = search.try_valid(sets, near, FOR_A_DECISION, budget)? else {
            return Ok(false);
        };
        let mut is_maximal = true;
        for (decision, mut hopeful) in sets.options_taken(near).into_iter().enumerate() {
            hopeful.retain(|option| {
                region[decision] = vec![*option];
                *option != member[decision] && sets.covers(self.candidates, region)
            });
            region[decision].clone_from(&hopeful);
            let added = sets.region(region);
            let valid = match added {
                Set::EMPTY => Ok(Some(added)),
                _ if search.spent > FOR_ALL => Ok(None),
                _ => search.try_valid(sets, added, FOR_A_DECISION, budget),
            };
            hopeful.retain(|option| {
                region[decision] = vec![*option];
                matches!(valid, Ok(Some(valid)) if sets.covers(valid, region))
            });
            hopeful.push(member[decision]);
            hopeful.sort_unstable();
            region[decision] = hopeful;
            is_maximal &= valid?.is_some();
        }
        Ok(is_maximal)
    }
}
