//! The valid mapping that is nearest to a given one.

use super::{Solutions, preferences};
use crate::Budget;
use crate::answer::caveats::Topic;
use crate::engine::sets::Set;
use crate::language::program::find_named;
use crate::language::program::*;
use crate::report::{Error, FieldChange, Repair};
use crate::warnings;
use alloc::{format, vec::Vec};

impl Solutions {
    /// As [`repair_within`](Self::repair_within), with the default budget.
    pub fn repair(&mut self, mapping: &str) -> Result<Option<Repair>, Error> {
        self.repair_within(mapping, &mut Budget::default())
    }

    /// Of the most preferred valid members of the space, the one that changes the fewest decisions
    /// of a named mapping. A valid member is left as it is.
    /// `None` when the space has no valid member.
    pub fn repair_within(
        &mut self,
        mapping: &str,
        budget: &mut Budget,
    ) -> Result<Option<Repair>, Error> {
        let program = &self.program.clone();
        let space = program.require_space()?;
        let named = find_named(&program.mappings, mapping, "mapping")?;
        let taken: Vec<Vec<bool>> = space
            .arities()
            .into_iter()
            .enumerate()
            .map(|(decision, arity)| {
                (0..arity)
                    .map(|option| takes(program, space, named, decision, option))
                    .collect()
            })
            .collect();
        let changed = |decision: usize, option: usize| usize::from(!taken[decision][option]);
        let ranking = self.ranking()?;
        let itself = self
            .sets
            .product(|decision, option| taken[decision][option]);
        let among = match self.sets.and(self.valid, itself) {
            Set::EMPTY => ranking.best(&mut self.sets, self.valid),
            unchanged => unchanged,
        };
        self.sets.check()?;
        let Some(member) = self.sets.nearest(among, changed) else {
            return Ok(None);
        };
        let against = preferences::reports(program, space, ranking.missed_by(&self.sets, &member));
        let repaired = program.examine(space, member, &format!("{mapping}_repaired"), budget)?;
        let mut warnings = self.validity_warnings(Topic::Space)?;
        let found = repaired.verification.warnings;
        if found.iter().any(|it| !warnings.contains(it)) && self.screen(budget)? {
            return self.repair_within(mapping, budget);
        }
        warnings::merge_about(&mut warnings, "the repaired mapping", found);
        Ok(Some(Repair {
            changes: differences(program, named, &space.member(&repaired.member)),
            mapping: repaired.mapping,
            member: repaired.member,
            against,
            warnings,
        }))
    }
}

fn agree(program: &Program, a: &[Source], b: &[Source], label: &Label) -> bool {
    a.iter()
        .zip(b)
        .all(|(a, b)| a.resolved(program, &label.values) == b.resolved(program, &label.values))
}

/// Whether a mapping does what an option does, on all the labels of its decision.
fn takes(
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
fn differences(program: &Program, before: &Mapping, after: &Mapping) -> Vec<FieldChange> {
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
                    to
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
