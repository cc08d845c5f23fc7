//! The verdict of one mapping on one clause, with a shortest path that shows it.

use super::graph::Graph;
use crate::Budget;
use crate::diagram::{Diagrams, Set};
use crate::program::{Claim, Marks};
use crate::report::Error;
use crate::step::Word;
use alloc::{vec, vec::Vec};

/// For each step, the event goals that it meets and the state that it leads to.
pub type Path = Vec<(Marks, Vec<Word>)>;

impl Graph<'_, '_> {
    /// Whether the clause holds, with a path to its goal. `None` when guesses make a difference to either.
    pub fn judge(
        &mut self,
        sets: &mut Diagrams,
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
            _ => (
                Vec::new(),
                (sets.surely(self.met[goal]), sets.maybe(self.met[goal])),
            ),
        };
        let holds_with_path = matches!(claim, Claim::Possible(_));
        if surely.is_empty() {
            return Ok(maybe.is_empty().then_some((!holds_with_path, None)));
        }
        let hope = |state: usize| hopeful.get(state).copied().unwrap_or_default();
        let Some(path) = self.shortest(
            sets,
            goal,
            Diagrams::surely,
            |sets, state| sets.maybe(hope(state)).is_empty(),
            budget,
        )?
        else {
            return Err(Error::Internal(
                "a goal was met, but no path leads to it".into(),
            ));
        };
        if self.stepper.system.forgets() {
            let with_guesses = self.shortest(
                sets,
                goal,
                Diagrams::maybe,
                |sets, state| sets.surely(hope(state)).is_empty(),
                budget,
            )?;
            if with_guesses.is_some_and(|other| other.len() < path.len()) {
                return Ok(None);
            }
        }
        Ok(Some((holds_with_path, Some(path))))
    }

    /// Breadth first, to a step or state that meets the goal and ends where `may_end` allows.
    fn shortest(
        &mut self,
        sets: &mut Diagrams,
        goal: usize,
        view: fn(&Diagrams, Set) -> Set,
        may_end: impl Fn(&Diagrams, usize) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Path>, Error> {
        if self.visits[0].marks >> goal & 1 == 1 && may_end(sets, 0) {
            return Ok(Some(Vec::new()));
        }
        // Each entry is a state, the entry before it, and the marks of the step between.
        let (mut found, mut seen, mut cursor) =
            (vec![(0, 0, 0)], vec![false; self.len()], self.cursor());
        seen[0] = true;
        for entry in 0.. {
            let Some((source, ..)) = found.get(entry) else {
                break;
            };
            self.visit(
                sets,
                *source,
                &mut cursor,
                crate::budget::bytes_of(&found),
                budget,
            )?;
            for index in 0..cursor.steps.len() {
                let step = cursor.steps[index];
                let Some(target) = (!view(sets, step.condition).is_empty())
                    .then(|| self.target(&mut cursor, index))
                    .flatten()
                else {
                    continue;
                };
                if (step.marks | self.visits[target].marks) >> goal & 1 == 1
                    && may_end(sets, target)
                {
                    let back = core::iter::successors(
                        Some((target, entry, step.marks)),
                        |(_, before, _)| (*before > 0).then(|| found[*before]),
                    );
                    let mut path: Path = back
                        .map(|(state, _, marks)| (marks, self.store.get(state).to_vec()))
                        .collect();
                    path.reverse();
                    return Ok(Some(path));
                }
                if !core::mem::replace(&mut seen[target], true) {
                    found.push((target, entry, step.marks));
                }
            }
        }
        Ok(None)
    }
}
