//! Family-based model checking: one search for all the candidates of a space.
//!
//! Each state carries the set of candidates that reach it. One named mapping is a space with one
//! member. There is no bound on the length of traces.

mod graph;
mod progress;
mod restricted;
mod shortest;
mod store;

pub use graph::{Graph, Pruning};
pub use shortest::Path;

use crate::Budget;
use crate::diagram::{Diagrams, Set};
use crate::program::{Claim, Program, Space};
use crate::report::Error;
use crate::step::{Precision, Stepper, System};
use alloc::vec::Vec;

/// The candidates for which a clause surely holds, and those for which it may.
#[derive(Clone, Copy)]
pub struct Bounds {
    pub surely: Set,
    pub maybe: Set,
}

/// Answers questions about the candidates of one space. The steps that it works out serve them all.
///
/// Its answers mean nothing for a combination of options that does not carry what it must.
pub struct Search<'a> {
    /// From coarse to exact.
    steppers: Vec<Stepper<'a>>,
    pub most_states: usize,
    pub most_bytes: usize,
}

/// A system that forgets, if anyone in it does, then an exact one.
pub fn steppers<'a>(system: impl Fn(Precision) -> System<'a>) -> Vec<Stepper<'a>> {
    let coarse = system(Precision::Coarse);
    let exact = coarse.forgets().then(|| system(Precision::Exact));
    [coarse]
        .into_iter()
        .chain(exact)
        .map(Stepper::new)
        .collect()
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, space: &'a Space) -> Self {
        Search::with(steppers(|precision| {
            System::deciding(program, space, precision)
        }))
    }

    pub fn with(steppers: Vec<Stepper<'a>>) -> Self {
        Search {
            steppers,
            most_states: 0,
            most_bytes: 0,
        }
    }

    /// The candidates of `within` that have every property.
    pub fn valid(
        &mut self,
        sets: &mut Diagrams,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let holding = self.decide(sets, within, Pruning::DropUnsafe, budget)?;
        Ok(holding[0])
    }

    /// For each clause, the candidates of `within` for which it holds.
    pub fn each_clause(
        &mut self,
        sets: &mut Diagrams,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Vec<Set>, Error> {
        self.decide(sets, within, Pruning::KeepAll, budget)
    }

    /// Some candidates of `within` that are unsafe, and that met every `possible` goal before they
    /// were found to be. It costs no more than `valid`.
    pub fn unsafe_but_working(
        &mut self,
        sets: &mut Diagrams,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let graph = Graph::explore(
            &mut self.steppers[0],
            sets,
            within,
            Pruning::DropUnsafe,
            budget,
        )?;
        let dropped = sets.minus(within, graph.alive);
        let found = graph.claims().fold(dropped, |found, claim| match claim {
            Claim::Possible(goal) => sets.and(found, sets.surely(graph.met[goal])),
            _ => found,
        });
        sets.check().map(|()| found)
    }

    /// What one stepper leaves undecided goes to the next. The exact one leaves nothing.
    fn decide(
        &mut self,
        sets: &mut Diagrams,
        within: Set,
        pruning: Pruning,
        budget: &mut Budget,
    ) -> Result<Vec<Set>, Error> {
        let (mut undecided, mut holding) = (within, Vec::new());
        for stepper in &mut self.steppers {
            let mut graph = Graph::explore(stepper, sets, undecided, pruning, budget)?;
            let bounds = match pruning {
                Pruning::DropUnsafe => alloc::vec![graph.bounds_of_all(sets, budget)?],
                Pruning::KeepAll => graph
                    .claims()
                    .map(|claim| graph.bounds(sets, claim, undecided, budget))
                    .collect::<Result<_, _>>()?,
            };
            self.most_states = self.most_states.max(graph.len());
            self.most_bytes = self.most_bytes.max(graph.most_bytes);
            holding.resize(bounds.len(), Set::EMPTY);
            undecided = Set::EMPTY;
            for (holds, Bounds { surely, maybe }) in holding.iter_mut().zip(bounds) {
                *holds = sets.or(*holds, surely);
                let gap = sets.minus(maybe, surely);
                undecided = sets.or(undecided, gap);
            }
            sets.check()?;
            if undecided.is_empty() {
                return Ok(holding);
            }
        }
        Err(Error::Internal(
            "an exact search left a candidate undecided".into(),
        ))
    }
}

impl<'a> Graph<'_, 'a> {
    pub fn claims(&self) -> impl Iterator<Item = Claim> + use<'a> {
        self.stepper
            .system
            .program
            .clauses
            .iter()
            .map(|clause| clause.claim)
    }

    /// The bounds of a clause among the candidates of `scope`, none of which may have been dropped.
    pub fn bounds(
        &mut self,
        sets: &mut Diagrams,
        claim: Claim,
        scope: Set,
        budget: &mut Budget,
    ) -> Result<Bounds, Error> {
        let (surely_fails, may_fail) = match claim {
            Claim::Never(goal) => (sets.surely(self.met[goal]), sets.maybe(self.met[goal])),
            Claim::Possible(goal) => {
                let met = self.meeting(sets, goal, budget)?;
                (
                    sets.minus(scope, sets.maybe(met)),
                    sets.minus(scope, sets.surely(met)),
                )
            }
            Claim::After(first, then) => self
                .prospects(sets, first, then, scope, budget)?
                .failures(sets),
        };
        Ok(Bounds {
            surely: sets.minus(scope, may_fail),
            maybe: sets.minus(scope, surely_fails),
        })
    }

    /// `after` clauses come last, and are worked out only for the candidates that pass the rest.
    fn bounds_of_all(&mut self, sets: &mut Diagrams, budget: &mut Budget) -> Result<Bounds, Error> {
        let mut claims: Vec<Claim> = self.claims().collect();
        claims.sort_by_key(|claim| matches!(claim, Claim::After(..)));
        let mut all = Bounds {
            surely: self.alive,
            maybe: self.alive,
        };
        for claim in claims {
            if all.maybe.is_empty() {
                break;
            }
            let Bounds { surely, maybe } = self.bounds(sets, claim, all.maybe, budget)?;
            all = Bounds {
                surely: sets.and(all.surely, surely),
                maybe,
            };
        }
        Ok(all)
    }
}
