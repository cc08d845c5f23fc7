//! Whether a constraint that a user wrote is valid and maximal.

use super::strays::{self, Stray};
use super::{Solutions, candidates};
use crate::answer::caveats::Topic;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::find_named;
use crate::language::program::{Condition, Mapping, Program, Space};
use crate::report::{ConstraintCheck, Error, Flaw};
use crate::{Budget, verify};
use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

impl Solutions {
    /// Checks the model's `constraint` block of this name.
    pub fn check(&mut self, name: &str, budget: &mut Budget) -> Result<ConstraintCheck, Error> {
        let program = self.program.clone();
        let (space, conditions) = (
            program.require_space()?,
            find_named(&program.constraints, name, "constraint")?,
        );
        let lines: Vec<Set> = conditions
            .iter()
            .map(|condition| candidates::satisfying(&program, space, &mut self.sets, condition))
            .collect();
        let members = self.sets.intersection(lines);
        let mut flaw = self.flaw(members, members, None, budget)?;
        let strays = strays::strays(&program, space, &mut self.sets, conditions);
        let Some(member) = self.ranking()?.best_member(&mut self.sets, members) else {
            let cause = strays.first().map_or(String::new(), |stray| {
                format!(": `{}` is not among them", stray.text)
            });
            return Err(Error::Input(format!(
                "no combination of the options in the `synthesize` block satisfies `{name}`{cause}"
            )));
        };
        let mut warnings = self.validity_warnings(Topic::Constraint(name))?;
        warnings.extend(strays.iter().map(|stray| stray.warning(&program)));
        for stray in &strays {
            if flaw.is_none() {
                flaw = failure_outside(&program, conditions, stray, space.member(&member), budget)?;
            }
        }
        if flaw.is_none() {
            self.warn_of(members, "its mappings", &mut warnings, budget)?;
        }
        let mut options = space
            .arities()
            .into_iter()
            .enumerate()
            .flat_map(|(decision, arity)| (0..arity).map(move |option| (decision, option)));
        let addable = options.find(|(decision, option)| {
            let (freed, taken) = (
                self.sets.freed(members, *decision),
                self.sets.option(*decision, *option),
            );
            let added = self.sets.and(freed, taken);
            flaw.is_none()
                && self.sets.includes(self.valid, added)
                && !self.sets.includes(members, added)
        });
        self.sets.check()?;
        let text = |(decision, option)| program.assignment_text(space, decision, option);
        Ok(ConstraintCheck {
            size: self.sets.count(members).to_string(),
            valid: flaw.is_none(),
            maximal: flaw.is_none() && addable.is_none(),
            addable: addable.map(text),
            flaw,
            warnings,
        })
    }
}

/// Tries an option that the space lacks in one member. If the constraint allows the result and it
/// fails, the constraint is not valid as it is written.
fn failure_outside(
    program: &Program,
    conditions: &[Condition],
    stray: &Stray,
    member: Mapping,
    budget: &mut Budget,
) -> Result<Option<Flaw>, Error> {
    let alone = Space::of(stray.put_into(member));
    let mut sets = SetStore::new(&[], budget.byte_limit());
    let mut lines = conditions.iter();
    if lines.any(|line| candidates::satisfying(program, &alone, &mut sets, line).is_empty()) {
        return Ok(None);
    }
    let verdicts = verify::verify(program, Some(&alone), budget)?.properties;
    Ok(verdicts.iter().find(|it| !it.holds).map(|failing| {
        Flaw::IllFormed(format!(
            "`{}` is no option of the space, and with it `{}` fails",
            stray.text, failing.name
        ))
    }))
}
