//! `after E possible F`: a backward fixpoint over edges that are labelled with sets of candidates.

use super::graph::Graph;
use crate::Budget;
use crate::budget::bytes_of;
use crate::diagram::{Diagrams, Set};
use crate::report::Error;
use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};

const STATES_BETWEEN_POLLS: usize = 8192;

/// By state.
pub struct Prospects {
    /// The candidates that are in it right after E.
    after: Vec<Set>,
    /// The candidates that can get from it to F.
    pub(super) hopeful: Vec<Set>,
}

/// The edges into a state form a linked list.
struct Edge {
    source: u32,
    condition: Set,
    next: u32,
}

impl Prospects {
    /// The candidates for which the clause surely fails, and those for which it may.
    pub fn failures(&self, sets: &mut Diagrams) -> (Set, Set) {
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
        sets: &mut Diagrams,
        first: usize,
        then: usize,
        scope: Set,
        budget: &mut Budget,
    ) -> Result<Prospects, Error> {
        let (mut after, mut hopeful) = (vec![Set::EMPTY; self.len()], vec![Set::EMPTY; self.len()]);
        let (mut edges, mut latest_into) = (Vec::new(), vec![u32::MAX; self.len()]);
        let by_state = 5 * bytes_of(&after);
        let [before, since] = [first, then].map(|goal| &self.stepper.system.program.absent[goal]);
        let without = match before.is_empty() {
            true => Vec::new(),
            false => {
                self.reached_by(sets, |actors| !actors.include_any(before), first, budget)?
                    .0
            }
        };
        for source in 0..self.len() {
            let (reached, marks) = (
                sets.and(self.visits[source].reached, scope),
                self.visits[source].marks,
            );
            if reached.is_empty() {
                continue;
            }
            // A state that only a guess reaches may still have a sure way on to F.
            let present = sets.maybe(reached);
            let reached = without
                .get(source)
                .map_or(reached, |without| sets.and(*without, reached));
            after[source] = if marks >> first & 1 == 1 {
                reached
            } else {
                after[source]
            };
            hopeful[source] = if marks >> then & 1 == 1 {
                present
            } else {
                Set::EMPTY
            };
            if source % STATES_BETWEEN_POLLS == 0 {
                self.poll(sets, by_state + bytes_of(&edges), budget)?;
            }
            for (step, target) in self.edges_from(source) {
                let condition = sets.and(step.condition, present);
                if condition.is_empty() {
                    continue;
                }
                if step.marks >> first & 1 == 1 && !step.actors.include_any(before) {
                    let taking = sets.and(condition, reached);
                    after[target] = sets.or(after[target], taking);
                }
                if step.actors.include_any(since) {
                    continue;
                }
                if step.marks >> then & 1 == 1 {
                    hopeful[source] = sets.or(hopeful[source], condition);
                } else if target != source && hopeful[source] != present {
                    edges.push(Edge {
                        source: source as u32,
                        condition,
                        next: latest_into[target],
                    });
                    latest_into[target] = edges.len() as u32 - 1;
                }
            }
        }

        let mut queued: Vec<bool> = hopeful.iter().map(|set| !set.is_empty()).collect();
        let mut queue: VecDeque<usize> = (0..self.len()).filter(|state| queued[*state]).collect();
        for round in 0_usize.. {
            let Some(target) = queue.pop_front() else {
                break;
            };
            if round % STATES_BETWEEN_POLLS == 0 {
                self.poll(sets, by_state + bytes_of(&edges), budget)?;
            }
            queued[target] = false;
            let mut link = latest_into[target];
            while let Some(edge) = edges.get(link as usize) {
                let (source, gained) = (
                    edge.source as usize,
                    sets.and(edge.condition, hopeful[target]),
                );
                let grown = sets.or(hopeful[source], gained);
                if core::mem::replace(&mut hopeful[source], grown) != grown
                    && !core::mem::replace(&mut queued[source], true)
                {
                    queue.push_back(source);
                }
                link = edge.next;
            }
        }
        Ok(Prospects { after, hopeful })
    }
}
