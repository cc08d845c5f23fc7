//! Why an option is ruled out.

use super::{Solutions, candidates};
use crate::Budget;
use crate::diagram::Set;
use crate::report::{Error, Flaw};
use alloc::{format, vec::Vec};

impl Solutions {
    /// Why no valid mapping takes this option and keeps the other `choices`. `None` if one does.
    pub fn why_not(
        &mut self,
        choices: &[Option<usize>],
        decision: usize,
        option: usize,
        budget: &mut Budget,
    ) -> Result<Option<Flaw>, Error> {
        self.program
            .require_space()?
            .check_options(choices.iter().copied())?;
        let (others, taken) = (
            self.keeping(choices, Some(decision)),
            self.option(decision, option)?,
        );
        let wanted = self.sets.and(others, taken);
        match self.sets.and(wanted, self.valid).is_empty() {
            true => self.flaw(wanted, others, budget),
            false => Ok(None),
        }
    }

    /// What would go wrong if a constraint allowed this option too. `None` if nothing would.
    pub fn why_excluded(
        &mut self,
        constraint: &[Vec<usize>],
        decision: usize,
        option: usize,
        budget: &mut Budget,
    ) -> Result<Option<Flaw>, Error> {
        self.program
            .require_space()?
            .check_options(constraint.iter().cloned())?;
        let others = self
            .sets
            .product(|other, taken| other == decision || constraint[other].contains(&taken));
        let taken = self.option(decision, option)?;
        let added = self.sets.and(others, taken);
        self.flaw(added, others, budget)
    }

    fn option(&mut self, decision: usize, option: usize) -> Result<Set, Error> {
        match self.sets.arities().get(decision) {
            Some(arity) if option < *arity => Ok(self.sets.option(decision, option)),
            _ => Err(Error::Input(format!(
                "the model has no option {option} of decision {decision}"
            ))),
        }
    }

    /// Shows an invalid member of `suspects`. It is as like a valid member of `near` as can be, so
    /// that it fails for one reason.
    pub(super) fn flaw(
        &mut self,
        suspects: Set,
        near: Set,
        budget: &mut Budget,
    ) -> Result<Option<Flaw>, Error> {
        let program = self.program.clone();
        let (space, sets) = (program.require_space()?, &mut self.sets);
        let invalid = sets.minus(suspects, self.valid);
        let (failing, nearby) = (
            sets.and(invalid, self.candidates),
            sets.and(near, self.valid),
        );
        let mut left = invalid;
        let requirements = if failing.is_empty() && !invalid.is_empty() {
            candidates::requirements(&program, space, sets)
        } else {
            Vec::new()
        };
        let unmet = requirements.into_iter().find(|requirement| {
            left = sets.and(left, requirement.set);
            left.is_empty()
        });
        sets.check()?;
        let model = sets.first(nearby).or_else(|| sets.first(self.valid));
        let distance = |decision: usize, option: usize| {
            usize::from(
                model
                    .as_ref()
                    .is_some_and(|model| model[decision] != option),
            )
        };
        let Some(member) = sets.nearest(failing, distance) else {
            return Ok(unmet.map(|requirement| Flaw::IllFormed(requirement.text)));
        };
        match program.examine(space, member, "rejected", budget)? {
            candidate if candidate.verification.valid => Err(Error::Internal(
                "a rejected mapping passes when it is verified by itself".into(),
            )),
            candidate => Ok(Some(Flaw::Fails(candidate))),
        }
    }
}
