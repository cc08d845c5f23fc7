//! Which combinations of options are candidates: those that carry every parameter and satisfy `where`.

use crate::Budget;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::*;
use crate::report::Error;
use crate::text::source::Span;
use alloc::{format, string::String, vec::Vec};

/// Something asked of a candidate, with the combinations that do it.
pub struct Requirement {
    pub text: String,
    pub set: Set,
    pub span: Span,
}

pub fn of(program: &Program, space: &Space, budget: &Budget) -> Result<(SetStore, Set), Error> {
    let mut sets = SetStore::new(&space.arities(), budget.byte_limit());
    let requirements = requirements(program, space, &mut sets);
    let candidates = sets.intersection(requirements.iter().map(|requirement| requirement.set));
    sets.check().map(|()| (sets, candidates))
}

pub fn requirements(program: &Program, space: &Space, sets: &mut SetStore) -> Vec<Requirement> {
    let mut all = carrying(program, space, sets);
    all.extend(where_clauses(program, space, sets));
    all
}

pub fn carrying(program: &Program, space: &Space, sets: &mut SetStore) -> Vec<Requirement> {
    let mut requirements = Vec::new();
    for (index, rule) in space.mapping.rules.iter().enumerate() {
        let event = &program.events[rule.event];
        for parameter in program.slots_to_carry(rule) {
            let each_case: Vec<Set> = rule
                .cases()
                .map(|(_, label)| carried(program, space, sets, index, &label, parameter))
                .collect();
            let text = format!(
                "`{}` must carry its `{}`",
                program.case_text(rule.event, &rule.domains),
                event.slots[parameter].name
            );
            requirements.push(Requirement {
                text,
                set: sets.intersection(each_case),
                span: rule.span,
            });
        }
    }
    requirements
}

fn carried(
    program: &Program,
    space: &Space,
    sets: &mut SetStore,
    rule: usize,
    label: &Label,
    parameter: usize,
) -> Set {
    let mut ways = Vec::new();
    for (chosen, image) in space.images_under(sets, rule, label) {
        let Some(image) = image else {
            ways.push(chosen);
            continue;
        };
        for slot in 0..image.sources.len() {
            let sources = space
                .sources_under(sets, rule, label, image, slot)
                .into_iter();
            let carriers = sources.filter(|(_, source)| {
                program.carries(&space.mapping.rules[rule], parameter, image, slot, source)
            });
            ways.extend(carriers.map(|(option, _)| sets.and(chosen, option)));
        }
    }
    sets.union(ways)
}

pub fn where_clauses(program: &Program, space: &Space, sets: &mut SetStore) -> Vec<Requirement> {
    let requirement = |condition: &Condition| Requirement {
        text: format!("`where {}`", program.sources.quote(condition.span)),
        set: satisfying(program, space, sets, condition),
        span: condition.span,
    };
    space.conditions.iter().map(requirement).collect()
}

pub fn satisfying(
    program: &Program,
    space: &Space,
    sets: &mut SetStore,
    condition: &Condition,
) -> Set {
    let labels_of = |event: &usize| {
        tuples(program.events[*event].domains())
            .map(|values| Label {
                event: *event,
                values,
            })
            .collect()
    };
    combinations(condition.events.iter().map(labels_of).collect()).fold(Set::ALL, |all, labels| {
        let here = Instance {
            program,
            space,
            labels,
        }
        .satisfying(sets, &condition.formula);
        sets.and(all, here)
    })
}

/// A condition's view of the space, at one label of each event that it mentions.
struct Instance<'a> {
    program: &'a Program,
    space: &'a Space,
    labels: Vec<Label>,
}

impl Instance<'_> {
    fn satisfying(&self, sets: &mut SetStore, formula: &Formula) -> Set {
        let each = |sets: &mut SetStore, parts: &[Formula]| {
            parts
                .iter()
                .map(|part| self.satisfying(sets, part))
                .collect::<Vec<_>>()
        };
        let ways: Vec<Set> = match formula {
            Formula::Not(inner) => {
                let inner = self.satisfying(sets, inner);
                return sets.minus(Set::ALL, inner);
            }
            Formula::And(parts) => {
                let parts = each(sets, parts);
                return sets.intersection(parts);
            }
            Formula::Or(parts) => each(sets, parts),
            Formula::ParameterIs(event, slot, value) => self
                .label(*event)
                .filter(|label| label.values[*slot] == *value)
                .map(|_| Set::ALL)
                .into_iter()
                .collect(),
            Formula::ImageIs(event, wanted) => self
                .images(sets, *event)
                .into_iter()
                .filter(|(_, image)| *image == wanted.as_ref())
                .map(|way| way.0)
                .collect(),
            Formula::FieldIs(field, wanted) => return self.field_is(sets, field, wanted),
            Formula::SameFilling(first, second) => {
                let same = first
                    .slots
                    .clone()
                    .zip(second.slots.clone())
                    .map(|(a, b)| self.same_source(sets, (first, a), (second, b)));
                let same: Vec<Set> = same.collect();
                return sets.intersection(same);
            }
        };
        sets.union(ways)
    }

    fn label(&self, event: usize) -> Option<&Label> {
        self.labels.iter().find(|label| label.event == event)
    }

    fn rule(&self, event: usize) -> Option<(usize, &Label)> {
        let label = self.label(event)?;
        Some((self.space.mapping.rule_for(label)?, label))
    }

    fn images(&self, sets: &mut SetStore, event: usize) -> Vec<(Set, Option<&Image>)> {
        match self.rule(event) {
            Some((rule, label)) => self.space.images_under(sets, rule, label),
            None => alloc::vec![(Set::ALL, None)],
        }
    }

    fn sources(&self, sets: &mut SetStore, field: &FieldOf, slot: usize) -> Vec<(Set, &Source)> {
        let mut sources = Vec::new();
        for (chosen, image) in self.images(sets, field.design) {
            if let Some((image, (rule, label))) = image
                .filter(|image| image.event == field.platform)
                .zip(self.rule(field.design))
            {
                let options = self.space.sources_under(sets, rule, label, image, slot);
                sources.extend(
                    options
                        .into_iter()
                        .map(|(option, source)| (sets.and(chosen, option), source)),
                );
            }
        }
        sources
    }

    /// An open field is compared by its option as written, and a fixed one by its value.
    fn field_is(&self, sets: &mut SetStore, field: &FieldOf, wanted: &[Source]) -> Set {
        let values = self
            .label(field.design)
            .map_or(&[][..], |label| &label.values);
        field
            .slots
            .clone()
            .zip(wanted)
            .fold(Set::ALL, |all, (slot, wanted)| {
                let sources = self.sources(sets, field, slot);
                let fixed = sources.iter().all(|(_, source)| *source == sources[0].1);
                let is_wanted = |source: &Source| {
                    source == wanted
                        || (fixed
                            && source.resolved(self.program, values)
                                == wanted.resolved(self.program, values))
                };
                let any = sets.union(
                    sources
                        .iter()
                        .filter(|(_, source)| is_wanted(source))
                        .map(|way| way.0),
                );
                sets.and(all, any)
            })
    }

    /// Two events number their parameters differently, so fillings are compared by their text.
    fn same_source(
        &self,
        sets: &mut SetStore,
        first: (&FieldOf, usize),
        second: (&FieldOf, usize),
    ) -> Set {
        let [first, second] = [first, second].map(|(field, slot)| {
            let text = |(set, source)| {
                (
                    set,
                    self.program
                        .source_text(source, field.design, field.platform, Naming::Paper),
                )
            };
            self.sources(sets, field, slot)
                .into_iter()
                .map(text)
                .collect::<Vec<_>>()
        });
        let pairs = first
            .iter()
            .flat_map(|a| second.iter().filter(|b| a.1 == b.1).map(|b| (a.0, b.0)));
        let ways: Vec<Set> = pairs.map(|(a, b)| sets.and(a, b)).collect();
        sets.union(ways)
    }
}
