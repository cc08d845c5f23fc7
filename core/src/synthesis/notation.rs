//! Constraints in the paper's grammar, where `a` is a design label and `b` its image.

use crate::program::{Naming, Program, Space};
use alloc::collections::BTreeMap;
use alloc::{format, string::String, vec::Vec};

/// One line for each design event that has a restricted decision.
pub fn constraint_text(program: &Program, space: &Space, options: &[Vec<usize>]) -> String {
    let mut by_event: BTreeMap<usize, Vec<String>> = BTreeMap::new();
    for (decision, (allowed, arity)) in options
        .iter()
        .zip(space.arities())
        .enumerate()
        .filter(|(_, (allowed, arity))| allowed.len() < *arity)
    {
        let event = space.mapping.rules[space.decisions[decision].rule].event;
        let field = space
            .choice(decision)
            .part
            .as_ref()
            .map_or("b".into(), |part| format!("b.{}", part.name));
        let assignment = |relation: &str, option: usize| {
            format!(
                "{field} {relation} {}",
                program.option_text(space, decision, option, Naming::Paper)
            )
        };
        let assignments: Vec<String> = match allowed[..] {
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
        .map(|(event, parts)| format!("{}: {}", program.events[event].name, parts.join(" and ")))
        .collect();
    if lines.is_empty() {
        "true".into()
    } else {
        lines.join("\n")
    }
}
