//! What undermines an answer about a whole space.

mod screening;
mod tour;

pub use screening::Screening;

use super::{Solutions, strays};
use crate::Budget;
use crate::answer::caveats::Topic;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::Program;
use crate::report::{Diagnostic, Error};
use crate::text::source::Span;
use crate::warnings;
use alloc::{format, vec::Vec};

pub fn of_space(
    program: &Program,
    topic: Topic,
    sets: &mut SetStore,
) -> Result<Vec<Diagnostic>, Error> {
    let (space, mut warnings) = (program.require_space()?, program.caveats_for(topic));
    let strays = strays::strays(program, space, sets, &space.conditions);
    warnings.extend(strays.iter().map(|stray| stray.warning(program)));
    let preferred: Vec<_> = space
        .preferences
        .iter()
        .map(|it| it.condition.clone())
        .collect();
    let strays = strays::strays(program, space, sets, &preferred);
    warnings.extend(strays.iter().map(|stray| stray.warning(program)));
    sets.check().map(|()| warnings)
}

/// The `synthesize` keyword.
pub fn header(program: &Program) -> Span {
    let span = program.space.as_ref().map(|it| it.span).unwrap_or_default();
    Span {
        end: span.end.min(span.start + "synthesize".len()),
        ..span
    }
}

/// Adds what verification finds in a set of members, of which one is the best.
pub fn warn_of(
    program: &Program,
    sets: &mut SetStore,
    (members, best): (Set, Vec<usize>),
    noun: &str,
    warnings: &mut Vec<Diagnostic>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let screening = Screening::of(program, sets, members, best.clone(), budget)?;
    let clear = screening.clear(sets);
    let clear = sets.and(clear, members);
    let shown = sets.nearest(clear, |decision, option| {
        usize::from(best[decision] != option)
    });
    let found = program
        .examine(
            program.require_space()?,
            shown.unwrap_or(best),
            "one",
            budget,
        )?
        .verification;
    warnings::merge_about(warnings, &format!("one of {noun}"), found.warnings);
    screening.warn_of(sets, members, warnings);
    sets.check()
}

impl Solutions {
    /// What undermines the validity of the mappings with these options.
    pub fn warnings_within(
        &mut self,
        options: &[Vec<usize>],
        budget: &mut Budget,
    ) -> Result<Vec<Diagnostic>, Error> {
        let program = self.program.clone();
        let space = program.require_space()?;
        space.check_options(options.iter().cloned())?;
        let members = self.sets.region(options);
        let mut warnings = self.validity_warnings(Topic::Space)?;
        self.warn_of(members, "these mappings", &mut warnings, budget)?;
        Ok(warnings)
    }

    /// Adds what verification finds in these members, which `noun` names.
    pub(super) fn warn_of(
        &mut self,
        members: Set,
        noun: &str,
        warnings: &mut Vec<Diagnostic>,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let program = self.program.clone();
        match self.ranking()?.best_member(&mut self.sets, members) {
            Some(best) => warn_of(
                &program,
                &mut self.sets,
                (members, best),
                noun,
                warnings,
                budget,
            ),
            None => Ok(()),
        }
    }

    /// Finds the valid options that bring a warning, so that mappings with one rank last.
    pub(super) fn screen(&mut self, budget: &mut Budget) -> Result<(), Error> {
        let valid = self.valid;
        if self.screened.0 != valid
            && let Some(best) = self.ranking()?.best_member(&mut self.sets, valid)
        {
            let screening = Screening::of(&self.program, &mut self.sets, valid, best, budget)?;
            self.screened = (valid, screening);
        }
        Ok(())
    }

    /// For an answer that calls mappings of the space valid.
    pub(super) fn validity_warnings(&mut self, topic: Topic) -> Result<Vec<Diagnostic>, Error> {
        let program = &self.program;
        let mut warnings = of_space(program, topic, &mut self.sets)?;
        warnings.extend(nothing_must_work(program).filter(|_| !self.valid.is_empty()));
        Ok(warnings)
    }
}

pub fn nothing_must_work(program: &Program) -> Option<Diagnostic> {
    let warning = || {
        program
            .sources
            .diagnostic(warnings::nothing_must_work(header(program)))
    };
    (!program.properties.is_empty() && !program.asks_to_work()).then(warning)
}
