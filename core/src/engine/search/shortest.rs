//! The verdict of one mapping on one clause, with a shortest path that shows it.

use super::graph::Graph;
use crate::Budget;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::{Step, Word};
use crate::language::program::Claim;
use crate::report::Error;
use alloc::{vec, vec::Vec};

/// Each step, with the state that it leads to.
pub type Path = Vec<(Step, Vec<Word>)>;

impl Graph<'_, '_> {
    /// Whether the clause holds, with a path to its goal. `None` when guesses make a difference to either.
    pub fn judge(
        &mut self,
        sets: &mut SetStore,
        claim: Claim,
        budget: &mut Budget,
    ) -> Result<Option<(bool, Option<Path>)>, Error> {
        let (Claim::Never(goal) | Claim::Possible(goal) | Claim::After(goal, _)) = claim;
        let (hopeful, (surely, maybe)) = match claim {
            Claim::After(first, then) => {
                let prospects = self.prospects(sets, first, then, Set::ALL, budget)?;
                let failures = prospects.failures(sets);
                (prospects.hopeful, failures)
            }
            _ => {
                let met = self.meeting(sets, goal, budget)?;
                (Vec::new(), (sets.surely(met), sets.maybe(met)))
            }
        };
        let holds_with_path = matches!(claim, Claim::Possible(_));
        if surely.is_empty() {
            return Ok(maybe.is_empty().then_some((!holds_with_path, None)));
        }
        let hope = |state: usize| hopeful.get(state).copied().unwrap_or_default();
        let path = self.shortest(
            goal,
            |set| sets.surely(set),
            |state| sets.maybe(hope(state)).is_empty(),
        );
        let path =
            path.ok_or_else(|| Error::Internal("a goal was met, but no path leads to it".into()))?;
        let with_guesses = || {
            self.shortest(
                goal,
                |set| sets.maybe(set),
                |state| sets.surely(hope(state)).is_empty(),
            )
        };
        let system = &self.stepper.system;
        if system.fallback(system.program.has_after_clause()).is_some()
            && with_guesses().is_some_and(|other| other.len() < path.len())
        {
            return Ok(None);
        }
        Ok(Some((holds_with_path, Some(path))))
    }

    /// A shortest path that surely meets the goal, among the states that were found.
    pub fn path_to(&self, sets: &SetStore, goal: usize) -> Option<Path> {
        self.shortest(goal, |set| sets.surely(set), |_| true)
    }

    /// Breadth first, to a step or state that meets the goal and ends where `may_end` allows.
    fn shortest(
        &self,
        goal: usize,
        view: impl Fn(Set) -> Set,
        may_end: impl Fn(usize) -> bool,
    ) -> Option<Path> {
        if self.visits[0].marks >> goal & 1 == 1 && may_end(0) {
            return Some(Vec::new());
        }
        // Each entry is a state, the entry before it, and the step between.
        let (mut found, mut seen, mut entry) = (vec![(0, 0, None)], vec![false; self.len()], 0);
        seen[0] = true;
        let absent = &self.stepper.system.program.absent[goal];
        loop {
            for (step, target) in self.edges_from(found.get(entry)?.0).filter(|(step, _)| {
                !view(step.condition).is_empty() && !step.actors.include_any(absent)
            }) {
                if (step.marks | self.visits[target].marks) >> goal & 1 == 1 && may_end(target) {
                    let back = core::iter::successors(
                        Some((target, entry, Some(step))),
                        |(_, before, _)| (*before > 0).then(|| found[*before]),
                    );
                    let mut path: Path = back
                        .filter_map(|(state, _, step)| {
                            Some((step?, self.store.get(state).to_vec()))
                        })
                        .collect();
                    path.reverse();
                    return self.stepper.unmirrored(path);
                }
                if !core::mem::replace(&mut seen[target], true) {
                    found.push((target, entry, Some(step)));
                }
            }
            entry += 1;
        }
    }
}
