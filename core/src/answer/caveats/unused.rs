//! A transition that never happens may have a typo in it. But a mapping need not use all of its
//! platform, and should leave an attacker idle; so those get no warning if a run under another of
//! the model's mappings takes them.

use super::Topic;
use crate::explain::play;
use crate::language::program::{Program, Space};
use crate::report::{Diagnostic, Error, Layer, Place, Subject};
use crate::warnings;
use crate::{Budget, verify};
use alloc::vec::Vec;

/// The warning stays if that takes more than a few short searches.
const MAPPINGS: usize = 8;
const STATES: u64 = 20_000;

pub fn excuse(
    program: &Program,
    topic: Topic,
    warnings: &mut Vec<Diagnostic>,
    budget: &mut Budget,
) -> Result<(), Error> {
    let attackers = play::attackers(program);
    let machines = program.machines.iter().filter(|machine| {
        machine.layer == Layer::Platform || machine.node.is_some_and(|it| attackers.contains(&it))
    });
    let is_about = |warning: &Diagnostic, head: &Place| {
        warning.is(warnings::idle_transition::NAME) && warning.place == *head
    };
    let mut suspects: Vec<[Place; 2]> = machines
        .flat_map(|machine| &machine.written)
        .map(|written| [written.head, written.span].map(|it| program.sources.place(it)))
        .filter(|[head, _]| warnings.iter().any(|warning| is_about(warning, head)))
        .collect();
    let is_other = |name: &str| !matches!(topic, Topic::Mapping(own) if own == name);
    let others = program.mappings.iter().filter(|it| is_other(&it.0.name));
    for (declaration, mapping) in others.take(MAPPINGS) {
        if suspects.is_empty() {
            break;
        }
        let space = Space::of(mapping.clone());
        let subject = Subject::Mapping(declaration.name.clone());
        let other = match budget.capped(STATES, |it| {
            verify::remembered(program, subject, &space, it)
        }) {
            Err(Error::Limit(_)) => continue,
            other => other?,
        };
        let clauses = other.properties.iter().flat_map(|it| &it.clauses);
        let steps = clauses.flat_map(|it| it.trace.iter().flatten());
        let taken: Vec<&Place> = steps.flat_map(|step| &step.places).collect();
        for [head, _] in suspects.extract_if(.., |[_, whole]| taken.contains(&&*whole)) {
            warnings.retain(|warning| !is_about(warning, &head));
        }
    }
    Ok(())
}
