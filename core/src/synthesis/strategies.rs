//! The paper's two algorithms, which go through the candidates one by one: `naive`, and
//! `generalize` (its figure "An algorithm for synthesizing a maximal mapping constraint").

use super::{CONSTRAINTS_LISTED, Solutions};
use crate::Budget;
use crate::engine::search::Search;
use crate::engine::sets::{Region, Set, SetStore};
use crate::language::program::{Program, Space};
use crate::report::{Error, LogAction, LogEntry, Strategy, Synthesis};
use alloc::{sync::Arc, vec, vec::Vec};

/// Enough to follow a small example to its end.
const LOG_ENTRIES: usize = 2000;

/// The paper leaves it to a solver which candidate comes next. They are taken in order, unless the
/// space is so large that its bad regions would take hours to list.
const MOST_IN_ORDER: u128 = 1 << 17;

struct Run<'a> {
    program: &'a Program,
    space: &'a Space,
    solutions: Solutions,
    /// The paper's `verify(C, φ)` and `verify(C, ¬φ)`, which are about every mapping of a region.
    search: Search<'a>,
    log: Vec<LogEntry>,
    logging: bool,
    log_cut: bool,
}

/// Stops at the first valid candidate, unless `all` are asked for.
pub fn one_by_one(
    program: &Arc<Program>,
    strategy: Strategy,
    all: bool,
    budget: &mut Budget,
) -> Result<Synthesis, Error> {
    let (started, space, generalizing) = (
        budget.now(),
        program.require_space()?,
        strategy == Strategy::Generalize,
    );
    let (solutions, search) = (
        Solutions::open(program, budget)?,
        Search::new(program, space),
    );
    let mut run = Run {
        program,
        space,
        solutions,
        search,
        log: Vec::new(),
        logging: generalizing,
        log_cut: false,
    };
    let (candidates, total) = (
        run.solutions.candidates,
        run.solutions.sets.count(run.solutions.candidates),
    );
    let (mut decided, mut first_constraint) = (Set::EMPTY, None);
    let mut next = match generalizing && !all && total > MOST_IN_ORDER {
        true => run.some_valid(budget)?,
        false => run.solutions.sets.first(candidates),
    };
    while let Some(member) = next {
        next = run.solutions.sets.next(candidates, &member);
        let mut region: Region = member.iter().map(|option| vec![*option]).collect();
        let skipped = run.solutions.sets.contains(decided, &member);
        run.count(skipped, total, budget)?;
        if skipped {
            run.note(LogAction::Skipped, &region, None);
            continue;
        }
        let valid = run.verify(&member, budget)?;
        run.note(
            if valid {
                LogAction::FoundValid
            } else {
                LogAction::FoundInvalid
            },
            &region,
            None,
        );
        if generalizing || (valid && !all) {
            region = run.generalize(region, valid, budget)?;
        }
        if generalizing || valid {
            let Solutions {
                sets,
                valid: valid_set,
                ..
            } = &mut run.solutions;
            let members = sets.product(|decision, option| region[decision].contains(&option));
            decided = sets.or(decided, members);
            *valid_set = if valid {
                sets.or(*valid_set, members)
            } else {
                *valid_set
            };
        }
        if valid && !all {
            first_constraint = Some(region);
            break;
        }
    }

    let Run {
        mut solutions,
        search,
        log,
        log_cut,
        ..
    } = run;
    solutions.sets.check()?;
    solutions.stats.seconds = budget.now() - started;
    solutions.stats.states = solutions.stats.states.max(search.most_states as u64);
    solutions.stats.bytes = solutions.stats.bytes.max(search.most_bytes as u64);
    let synthesis = match first_constraint {
        Some(region) => solutions.report(vec![region], budget)?,
        None => solutions.synthesis(CONSTRAINTS_LISTED, budget)?,
    };
    Ok(Synthesis {
        log,
        log_cut,
        ..synthesis
    })
}

impl Run<'_> {
    fn count(&mut self, skipped: bool, total: u128, budget: &mut Budget) -> Result<(), Error> {
        let (stats, progress) = (&mut self.solutions.stats, &mut budget.progress);
        stats.explored += 1;
        *if skipped {
            &mut stats.skipped
        } else {
            &mut stats.verified
        } += 1;
        (progress.explored, progress.verified, progress.skipped) =
            (stats.explored, stats.verified, stats.skipped);
        progress.fraction = Some(stats.explored as f64 / total as f64);
        if !skipped || stats.skipped % 4096 == 0 {
            budget.poll(self.solutions.sets.bytes())
        } else {
            Ok(())
        }
    }

    fn note(&mut self, action: LogAction, region: &Region, tried: Option<(usize, usize)>) {
        self.log_cut |= self.log.len() == LOG_ENTRIES;
        if self.logging && !self.log_cut {
            self.log.push(LogEntry {
                action,
                options: region.clone(),
                tried,
            });
        }
    }

    fn some_valid(&mut self, budget: &mut Budget) -> Result<Option<Vec<usize>>, Error> {
        let (
            Solutions {
                sets,
                candidates,
                stats,
                ..
            },
            started,
        ) = (&mut self.solutions, budget.now());
        let valid =
            self.search
                .some_satisfying(sets, &self.search.claims(), *candidates, budget)?;
        stats.seconds_verifying += budget.now() - started;
        Ok(sets.first(valid))
    }

    /// One mapping by itself. The search ends at its first attack.
    fn verify(&mut self, member: &[usize], budget: &mut Budget) -> Result<bool, Error> {
        let (started, alone) = (budget.now(), Space::of(self.space.member(member)));
        let mut search = Search::new(self.program, &alone);
        let valid = search.valid(
            &mut SetStore::new(&[], budget.byte_limit()),
            Set::ALL,
            budget,
        )?;
        let stats = &mut self.solutions.stats;
        stats.seconds_verifying += budget.now() - started;
        (stats.states, stats.bytes) = (
            stats.states.max(search.most_states as u64),
            stats.bytes.max(search.most_bytes as u64),
        );
        Ok(!valid.is_empty())
    }

    /// `decompose` gives one `!=` for each option left out, and `relax` drops one of them. The
    /// region keeps each relaxation after which its mappings are still all valid, or all invalid.
    fn generalize(
        &mut self,
        mut region: Region,
        valid: bool,
        budget: &mut Budget,
    ) -> Result<Region, Error> {
        let (started, arities) = (budget.now(), self.space.arities());
        // Candidates come with the last decision varying fastest, so relaxing it first skips the most.
        for (decision, arity) in arities.into_iter().enumerate().rev() {
            let chosen = region[decision][0];
            for option in (0..arity).filter(|option| *option != chosen) {
                let sets = &mut self.solutions.sets;
                let added = sets.product(|other, taken| {
                    if other == decision {
                        taken == option
                    } else {
                        region[other].contains(&taken)
                    }
                });
                let well_formed = sets.and(added, self.solutions.candidates);
                let keeps_verdict = match valid {
                    true => well_formed == added && self.search.all_valid(sets, added, budget)?,
                    false => self
                        .search
                        .some_satisfying(sets, &self.search.claims(), well_formed, budget)?
                        .is_empty(),
                };
                if keeps_verdict {
                    region[decision].push(option);
                    region[decision].sort_unstable();
                }
                self.note(
                    if keeps_verdict {
                        LogAction::Relaxed
                    } else {
                        LogAction::Kept
                    },
                    &region,
                    Some((decision, option)),
                );
            }
        }
        self.note(
            if valid {
                LogAction::Maximal
            } else {
                LogAction::BadRegion
            },
            &region,
            None,
        );
        self.solutions.stats.seconds_generalizing += budget.now() - started;
        Ok(region)
    }
}
