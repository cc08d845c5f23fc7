//! The text after `told`: words, with `{name}` for a part of the step, and `[…]` around what is left
//! out when a part in it is missing.

use crate::language::program::{Event, Part, Program};
use crate::text::source::Problem;
use crate::text::suggest::one_of;
use crate::warnings;
use alloc::{format, string::String, vec::Vec};

/// The names that every text may use, beside the fields of its transition's event.
pub const ROLES: [&str; 4] = ["sender", "receiver", "lender", "message"];

pub fn names_in(text: &str) -> impl Iterator<Item = &str> {
    let opened = text.split('{').skip(1);
    opened.filter_map(|rest| Some(rest.split_once('}')?.0))
}

/// `value` gives `None` for a part that this step lacks.
pub fn fill(text: &str, value: impl Fn(&str) -> Option<String>) -> String {
    // For each `[` that is open: the text before it, and whether that was whole.
    let mut outer: Vec<(String, bool)> = Vec::new();
    let (mut filled, mut whole, mut rest) = (String::new(), true, text);
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match (c, rest.split_once('}')) {
            ('{', Some((name, after))) => {
                let part = value(name);
                whole &= part.is_some();
                filled += part.as_deref().unwrap_or("none");
                rest = after;
            }
            ('[', _) => outer.push((
                core::mem::take(&mut filled),
                core::mem::replace(&mut whole, true),
            )),
            (']', _) => match outer.pop() {
                Some((before, was_whole)) => {
                    filled = if whole { before + &filled } else { before };
                    whole = was_whole;
                }
                None => filled.push(c),
            },
            _ => filled.push(c),
        }
    }
    outer
        .into_iter()
        .rfold(filled, |inner, (before, _)| format!("{before}[{inner}"))
}

/// A field of the event, or a part of one such as `query[0]`.
pub fn field(event: &Event, name: &str) -> Option<Part> {
    let mut parts = event.parts();
    loop {
        match parts.pop()? {
            part if part.name == name => return Some(part),
            part if name.starts_with(&part.name) => parts.extend(part.inner()),
            _ => {}
        }
    }
}

/// A warning for each `told` text that names something which no step has.
pub fn mistakes(program: &Program) -> Vec<Problem> {
    let mut problems: Vec<Problem> = Vec::new();
    for machine in &program.machines {
        for transition in &machine.transitions {
            let Some((text, span)) = &machine.written[transition.written].told else {
                continue;
            };
            let event = &program.events[transition.trigger.event];
            let unknown =
                names_in(text).find(|name| !ROLES.contains(name) && field(event, name).is_none());
            if let Some(name) = unknown.filter(|_| problems.iter().all(|it| it.span != *span)) {
                let fields = event.fields().map(|(_, field)| field.name.as_str());
                let choices = one_of(ROLES.into_iter().chain(fields));
                problems.push(warnings::unknown_story_field(
                    *span,
                    name,
                    &event.name,
                    choices,
                ));
            }
        }
    }
    problems
}
