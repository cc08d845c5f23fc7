//! What undermines an answer about a whole space.

use super::{Solutions, strays};
use crate::Budget;
use crate::answer::caveats::Topic;
use crate::engine::sets::SetStore;
use crate::language::program::Program;
use crate::report::{Diagnostic, Error};
use crate::text::source::Span;
use crate::warnings;
use alloc::vec::Vec;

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

impl Solutions {
    /// What undermines the validity of the mappings with these options. One of them is verified.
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
        if let Some(member) = self.sets.first(members) {
            let found = program.examine(space, member, "one", budget)?.verification;
            warnings::merge_about(&mut warnings, "one of these mappings", found.warnings);
        }
        Ok(warnings)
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
