//! How a mapping differs from a member of a space.

use crate::language::program::*;
use crate::report::FieldChange;
use alloc::{format, vec::Vec};

fn agree(program: &Program, a: &[Source], b: &[Source], label: &Label) -> bool {
    a.iter()
        .zip(b)
        .all(|(a, b)| a.resolved(program, &label.values) == b.resolved(program, &label.values))
}

/// Whether a mapping does what an option does, on all the labels of its decision.
pub fn takes(
    program: &Program,
    space: &Space,
    mapping: &Mapping,
    decision: usize,
    option: usize,
) -> bool {
    let (rule, choice) = (
        &space.mapping.rules[space.decisions[decision].rule],
        space.choice(decision),
    );
    let offered = rule.images[if choice.part.is_some() { 0 } else { option }].as_ref();
    tuples(program.decision_domains(space, decision)).all(|values| {
        let label = Label {
            event: rule.event,
            values,
        };
        match (mapping.image_of(&label), offered, &choice.part) {
            (Some(image), Some(offered), _) if image.event != offered.event => false,
            (Some(image), Some(_), Some(part)) => agree(
                program,
                &image.sources[part.slots()],
                &choice.options[option],
                &label,
            ),
            (Some(image), Some(offered), None) => {
                agree(program, &image.sources, &offered.sources, &label)
            }
            (image, offered, _) => image.is_none() && offered.is_none(),
        }
    })
}

/// Field by field, the fixed fields of the space too.
pub fn differences(program: &Program, before: &Mapping, after: &Mapping) -> Vec<FieldChange> {
    let mut changes = Vec::new();
    let dropped = before
        .rules
        .iter()
        .flat_map(Rule::labels)
        .filter(|label| after.rule_for(label).is_none());
    for label in after.rules.iter().flat_map(Rule::labels).chain(dropped) {
        let mut domains: Vec<ValueSet> = program.events[label.event].domains();
        for rule in [before, after]
            .into_iter()
            .filter_map(|mapping| Some(&mapping.rules[mapping.rule_for(&label)?]))
        {
            domains
                .iter_mut()
                .zip(&rule.domains)
                .for_each(|(domain, narrower)| *domain = *domain & *narrower);
        }
        let case = program.case_text(label.event, &domains);
        let found: Vec<FieldChange> = match [before, after].map(|mapping| mapping.image_of(&label))
        {
            [Some(old), Some(new)] if old.event == new.event => {
                let changed = (0..old.sources.len()).filter(|slot| {
                    !agree(
                        program,
                        &old.sources[*slot..=*slot],
                        &new.sources[*slot..],
                        &label,
                    )
                });
                changed
                    .map(|slot| {
                        let [from, to] = [old, new].map(|image| {
                            program.source_text(
                                &image.sources[slot],
                                label.event,
                                image.event,
                                Naming::Bare,
                            )
                        });
                        FieldChange {
                            field: format!("{case}.{}", program.events[old.event].slots[slot].name),
                            from,
                            to,
                            undone: None,
                        }
                    })
                    .collect()
            }
            [None, None] => Vec::new(),
            images => {
                let [from, to] =
                    images.map(|image| program.image_text(label.event, image, Naming::Bare));
                alloc::vec![FieldChange {
                    field: case,
                    from,
                    to,
                    undone: None,
                }]
            }
        };
        for change in found {
            if !changes.contains(&change) {
                changes.push(change);
            }
        }
    }
    changes
}
