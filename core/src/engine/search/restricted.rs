//! `without`: which candidates reach each state by runs that leave some steps out.

use super::graph::Graph;
use crate::Budget;
use crate::budget::bytes_of;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::Actors;
use crate::report::Error;
use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};

const STATES_BETWEEN_POLLS: usize = 8192;

impl Graph<'_, '_> {
    /// By state, and then the candidates that meet the goal on the way.
    pub(super) fn reached_by(
        &mut self,
        sets: &mut SetStore,
        allows: impl Fn(Actors) -> bool,
        goal: usize,
        budget: &mut Budget,
    ) -> Result<(Vec<Set>, Set), Error> {
        let (mut reached, mut queued) = (vec![Set::EMPTY; self.len()], vec![false; self.len()]);
        let (mut queue, mut met) = (VecDeque::from([0]), Set::EMPTY);
        reached[0] = Set::ALL;
        for round in 1_usize.. {
            let Some(source) = queue.pop_front() else {
                break;
            };
            if round % STATES_BETWEEN_POLLS == 0 {
                self.poll(sets, 3 * bytes_of(&reached), budget)?;
            }
            queued[source] = false;
            if self.visits[source].marks >> goal & 1 == 1 {
                met = sets.or(met, reached[source]);
            }
            for (step, target) in self.edges_from(source).filter(|edge| allows(edge.0.actors)) {
                let taking = sets.and(reached[source], step.condition);
                if step.marks >> goal & 1 == 1 {
                    met = sets.or(met, taking);
                }
                let grown = sets.or(reached[target], taking);
                if core::mem::replace(&mut reached[target], grown) != grown
                    && !core::mem::replace(&mut queued[target], true)
                {
                    queue.push_back(target);
                }
            }
        }
        Ok((reached, met))
    }

    /// The candidates that meet a goal, by runs without the nodes that it leaves out.
    pub fn meeting(
        &mut self,
        sets: &mut SetStore,
        goal: usize,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let absent = &self.stepper.system.program.absent[goal];
        if absent == self.pruning.absent {
            return Ok(self.met[goal]);
        }
        let allows = |actors: Actors| !actors.include_any(absent);
        Ok(self.reached_by(sets, allows, goal, budget)?.1)
    }

    /// Whether some run may meet the goal with no `using` step.
    pub fn meets_unaided(
        &mut self,
        sets: &mut SetStore,
        goal: usize,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let allows = |actors: Actors| actors.lender().is_none();
        Ok(!self.reached_by(sets, allows, goal, budget)?.1.is_empty())
    }
}
