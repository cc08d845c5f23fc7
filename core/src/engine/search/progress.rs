//! `after E possible F`: a backward fixpoint over edges that are labelled with sets of candidates.

use super::graph::Graph;
use crate::Budget;
use crate::budget::bytes_of;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::{Actors, CellMask, Step};
use crate::report::Error;
use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};

const STATES_BETWEEN_POLLS: usize = 8192;

/// By state.
pub struct Prospects {
    /// The candidates that are in it right after E.
    after: Vec<Set>,
    /// The candidates that can get from it to F. Where that depends on what an open cell holds, it
    /// counts as a guess.
    pub(super) hopeful: Vec<Set>,
}

impl Prospects {
    /// The candidates for which the clause surely fails, and those for which it may.
    pub fn failures(&self, sets: &mut SetStore) -> (Set, Set) {
        self.after.iter().zip(&self.hopeful).fold(
            (Set::EMPTY, Set::EMPTY),
            |(surely, maybe), (after, hopeful)| {
                let stuck = sets.minus(sets.surely(*after), sets.maybe(*hopeful));
                let doubtful = sets.minus(sets.maybe(*after), sets.surely(*hopeful));
                (sets.or(surely, stuck), sets.or(maybe, doubtful))
            },
        )
    }
}

impl Graph<'_, '_> {
    pub fn prospects(
        &mut self,
        sets: &mut SetStore,
        first: usize,
        then: usize,
        scope: Set,
        budget: &mut Budget,
    ) -> Result<Prospects, Error> {
        let after = self.just_after(sets, first, scope, budget)?;
        let mut hopeful = self.hopeful(sets, then, scope, 0, budget)?;
        // A state with open cells stands for many, and each needs a way on.
        let mut by_open_cells: BTreeMap<CellMask, Vec<usize>> = BTreeMap::new();
        for (state, _) in after.iter().enumerate().filter(|(_, set)| !set.is_empty()) {
            let open = self.stepper.system.open_cells.within(self.store.get(state));
            if open != 0 {
                by_open_cells.entry(open).or_default().push(state);
            }
        }
        for (open, states) in by_open_cells {
            let concerned = sets.union(states.iter().map(|state| after[*state]));
            let regardless = self.hopeful(sets, then, sets.maybe(concerned), open, budget)?;
            for state in states {
                let guessed = sets.and(hopeful[state], Set::GUESS);
                hopeful[state] = sets.or(regardless[state], guessed);
            }
        }
        Ok(Prospects { after, hopeful })
    }

    /// By state, the candidates of `scope` that have just met the goal there.
    fn just_after(
        &mut self,
        sets: &mut SetStore,
        goal: usize,
        scope: Set,
        budget: &mut Budget,
    ) -> Result<Vec<Set>, Error> {
        let absent = &self.stepper.system.program.absent[goal];
        let allows = |actors: Actors| !actors.include_any(absent);
        let restricted = match absent.is_empty() {
            true => Vec::new(),
            false => self.reached_by(sets, allows, goal, budget)?.0,
        };
        let mut after = vec![Set::EMPTY; self.len()];
        for (source, visit) in self.visits.iter().enumerate() {
            let reached = restricted.get(source).copied().unwrap_or(visit.reached);
            if visit.marks >> goal & 1 == 1 {
                after[source] = sets.and(reached, scope);
            }
            for (step, target) in self.edges_from(source) {
                if step.marks >> goal & 1 == 1 && allows(step.actors) {
                    let taking = sets.intersection([reached, scope, step.condition]);
                    after[target] = sets.or(after[target], taking);
                }
            }
        }
        Ok(after)
    }

    /// By state, the candidates of `scope` that can go on to the goal, by steps that do not depend on
    /// what the `open` cells hold.
    fn hopeful(
        &mut self,
        sets: &mut SetStore,
        goal: usize,
        scope: Set,
        open: CellMask,
        budget: &mut Budget,
    ) -> Result<Vec<Set>, Error> {
        let absent = &self.stepper.system.program.absent[goal];
        let allows = |step: &Step| step.narrows & open == 0 && !step.actors.include_any(absent);
        let mut hopeful = vec![Set::EMPTY; self.len()];
        // Most edges lead to later states, so a few sweeps do, and no list of reversed edges is needed.
        for sweep in 0_usize.. {
            let mut grew = false;
            for place in 0..self.len() {
                let source = if sweep % 2 == 0 {
                    self.len() - 1 - place
                } else {
                    place
                };
                if place % STATES_BETWEEN_POLLS == 0 {
                    self.poll(sets, 4 * bytes_of(&hopeful), budget)?;
                }
                // A state that only a guess reaches may still have a sure way on to F.
                let present = sets.and(sets.maybe(self.visits[source].reached), scope);
                let mut found = if self.visits[source].marks >> goal & 1 == 1 {
                    present
                } else {
                    hopeful[source]
                };
                for (step, target) in self.edges_from(source).filter(|edge| allows(&edge.0)) {
                    if found == present {
                        break;
                    }
                    let onward = if step.marks >> goal & 1 == 1 {
                        Set::ALL
                    } else {
                        hopeful[target]
                    };
                    let gained = sets.intersection([onward, step.condition, present]);
                    found = sets.or(found, gained);
                }
                grew |= core::mem::replace(&mut hopeful[source], found) != found;
            }
            if !grew {
                break;
            }
        }
        Ok(hopeful)
    }
}
