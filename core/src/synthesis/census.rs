//! How many combinations of options a space leaves out, and by which rule.

use super::candidates;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Program, Space};
use crate::report::{Census, Diagnostic, Error, LeftOut};
use crate::text::source::Span;
use crate::warnings;
use alloc::{string::ToString, vec::Vec};

/// A combination that breaks several rules counts under the first.
pub fn census(program: &Program, space: &Space, sets: &mut SetStore) -> Result<Census, Error> {
    let combinations = sets.count(Set::ALL);
    let (mut left, mut count, mut left_out) = (Set::ALL, combinations, Vec::new());
    for requirement in candidates::requirements(program, space, sets) {
        left = sets.and(left, requirement.set);
        let before = core::mem::replace(&mut count, sets.count(left));
        left_out.extend((count < before).then(|| LeftOut {
            count: (before - count).to_string(),
            rule: requirement.text,
            place: program.sources.place(requirement.span),
        }));
    }
    sets.check()?;
    Ok(Census {
        combinations: combinations.to_string(),
        candidates: count.to_string(),
        left_out,
    })
}

/// For a space with no candidate, a warning at the rule that left out the last combinations.
pub fn emptiness(census: &Census) -> Option<Diagnostic> {
    let last = census
        .left_out
        .last()
        .filter(|_| census.candidates == "0")?;
    let which = match census.left_out.len() {
        1 => "every combination of options",
        _ => "every combination that the earlier rules leave",
    };
    let problem = warnings::empty_space(Span::default(), which, &last.rule);
    Some(problem.at(last.place.clone()))
}
