//! Options that a condition allows and the space does not have. No search covers them, though the
//! condition reads as if one did.

use super::candidates;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::*;
use crate::report::Diagnostic;
use crate::warnings;
use alloc::{boxed::Box, format, string::String, vec::Vec};

pub struct Stray<'a> {
    condition: &'a Condition,
    /// A `FieldIs` or an `ImageIs`.
    test: &'a Formula,
    /// `post.lane = road`
    pub text: String,
}

pub fn strays<'a>(
    program: &Program,
    space: &Space,
    sets: &mut SetStore,
    conditions: &'a [Condition],
) -> Vec<Stray<'a>> {
    let mut strays: Vec<Stray> = Vec::new();
    for condition in conditions {
        let mut tests = Vec::new();
        allowed_by(&condition.formula, true, &mut tests);
        for test in tests {
            let never = Condition {
                formula: Formula::Not(Box::new(test.clone())),
                ..condition.clone()
            };
            if candidates::satisfying(program, space, sets, &never) == Set::ALL
                && let Some(text) = text(program, test)
                && strays.iter().all(|stray| stray.text != text)
            {
                strays.push(Stray {
                    condition,
                    test,
                    text,
                });
            }
        }
    }
    strays
}

/// The comparisons that help to make the formula true.
fn allowed_by<'a>(formula: &'a Formula, positive: bool, tests: &mut Vec<&'a Formula>) {
    match formula {
        Formula::Not(inner) => allowed_by(inner, !positive, tests),
        Formula::And(parts) | Formula::Or(parts) => {
            let searches_fields = |part: &Formula, other: &Formula| matches!((part, other), (Formula::FieldIs(a, x), Formula::FieldIs(b, y)) if x == y && (a.platform, &a.slots) != (b.platform, &b.slots));
            // One value in any of several fields does not claim that each field can hold it.
            let is_search = matches!(formula, Formula::Or(_))
                && parts.len() > 1
                && parts[1..]
                    .iter()
                    .all(|part| searches_fields(part, &parts[0]));
            for part in parts.iter().filter(|_| !is_search) {
                allowed_by(part, positive, tests);
            }
        }
        Formula::FieldIs(..) | Formula::ImageIs(..) if positive => tests.push(formula),
        _ => {}
    }
}

fn text(program: &Program, test: &Formula) -> Option<String> {
    match test {
        Formula::ImageIs(event, image) => Some(format!(
            "{} = {}",
            program.events[*event].name,
            program.image_text(*event, image.as_ref(), Naming::Bare)
        )),
        Formula::FieldIs(field, sources) => {
            let mut parts = program.events[field.platform].parts();
            let part = loop {
                match parts.pop()? {
                    part if part.slots() == field.slots => break part,
                    part => parts.extend(part.inner()),
                }
            };
            let (design, platform) = (field.design, field.platform);
            Some(format!(
                "{}.{} = {}",
                program.events[design].name,
                part.name,
                program.filling_text(&part.ty, sources, design, platform, Naming::Bare)
            ))
        }
        _ => None,
    }
}

impl Stray<'_> {
    pub fn warning(&self, program: &Program) -> Diagnostic {
        program
            .sources
            .diagnostic(warnings::stray_option(self.condition.span, &self.text))
    }

    /// A mapping without choices, changed to have this option.
    pub fn put_into(&self, mut mapping: Mapping) -> Mapping {
        for rule in &mut mapping.rules {
            match (self.test, &mut rule.images[0]) {
                (Formula::ImageIs(event, wanted), image) if *event == rule.event => {
                    image.clone_from(wanted)
                }
                (Formula::FieldIs(field, sources), Some(image))
                    if (field.design, field.platform) == (rule.event, image.event) =>
                {
                    image.sources[field.slots.clone()].clone_from_slice(sources)
                }
                _ => {}
            }
        }
        mapping
    }
}
