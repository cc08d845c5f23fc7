//! Constraints in the paper's grammar, where `a` is a design label and `b` its image.

use crate::language::program::{Naming, Program, Space};
use alloc::collections::BTreeMap;
use alloc::{format, string::String, vec::Vec};

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    /// Only `=` and `!=`.
    Paper,
    /// With `in {…}`.
    Readable,
}

/// `= a` or `in {a, b}`; where the options are not `allowed`, `!= a` or `not in {a, b}`.
pub fn one_of(options: &[String], allowed: bool) -> String {
    match (options, allowed) {
        ([only], true) => format!("= {only}"),
        ([only], false) => format!("!= {only}"),
        (_, true) => format!("in {{{}}}", options.join(", ")),
        (_, false) => format!("not in {{{}}}", options.join(", ")),
    }
}

/// Lists what a decision may be, unless what it may not be is far shorter.
pub fn readable(
    program: &Program,
    space: &Space,
    decision: usize,
    allowed: &[usize],
    naming: Naming,
) -> String {
    let arity = space.choice(decision).options.len();
    let lists_allowed = allowed.len() <= 3.max(2 * (arity - allowed.len()));
    let options = (0..arity).filter(|option| allowed.contains(option) == lists_allowed);
    let texts = options.map(|option| program.option_text(space, decision, option, naming));
    one_of(&texts.collect::<Vec<_>>(), lists_allowed)
}

/// One line for each design event that has a restricted decision.
pub fn constraint_text(
    program: &Program,
    space: &Space,
    options: &[Vec<usize>],
    style: Style,
) -> String {
    let mut by_event: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for (decision, (allowed, arity)) in options
        .iter()
        .zip(space.arities())
        .enumerate()
        .filter(|(_, (allowed, arity))| allowed.len() < *arity)
    {
        let event = space.mapping.rules[space.decisions[decision].rule].event;
        let field = match &space.choice(decision).part {
            _ if program.events[event].is_switch => program.events[event].name.clone(),
            Some(part) => format!("b.{}", part.name),
            None => "b".into(),
        };
        let assignment = |relation: &str, option: usize| {
            format!(
                "{field} {relation} {}",
                program.option_text(space, decision, option, Naming::Paper)
            )
        };
        let assignments: Vec<String> = match allowed[..] {
            _ if style == Style::Readable => {
                let relation = readable(program, space, decision, allowed, Naming::Paper);
                alloc::vec![format!("{field} {relation}")]
            }
            [only] => alloc::vec![assignment("=", only)],
            _ => (0..arity)
                .filter(|option| !allowed.contains(option))
                .map(|option| assignment("!=", option))
                .collect(),
        };
        let narrowed = program
            .decision_domains(space, decision)
            .into_iter()
            .zip(&program.events[event].slots)
            .filter(|(domain, slot)| *domain != slot.domain);
        let premises: Vec<String> = narrowed
            .filter_map(|(domain, slot)| {
                Some(format!(
                    "a.{} = {}",
                    slot.name,
                    program.value_name(domain.single()?)
                ))
            })
            .collect();
        by_event
            .entry(event)
            .or_default()
            .extend(
                assignments
                    .into_iter()
                    .map(|assignment| match premises.is_empty() {
                        true => assignment,
                        false => format!("({} => {assignment})", premises.join(" and ")),
                    }),
            );
    }
    let lines: Vec<String> = by_event
        .into_iter()
        .map(|(event, parts)| match &program.events[event] {
            switch if switch.is_switch => parts.join(" and "),
            event => format!("{}: {}", event.name, parts.join(" and ")),
        })
        .collect();
    if lines.is_empty() {
        "true".into()
    } else {
        lines.join("\n")
    }
}
