//! `m(a)` for all the candidates at once: what each slot of the image can be, under which of them.

use crate::FastMap;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::sketch::Weight;
use crate::language::program::{Image, Label, Program, Source, Space};
use alloc::{rc::Rc, vec, vec::Vec};

pub struct SlotImage {
    pub values: Weight,
    /// Slots of the request that it may repeat instead.
    pub echoes: Vec<(usize, Set)>,
}

pub struct Alternative {
    pub condition: Set,
    /// The platform event with its slots; `None` where the label is unmapped.
    pub target: Option<(usize, Vec<SlotImage>)>,
}

pub struct Images {
    /// The candidates that are asked about. Options that none of them takes are left out.
    pub scope: Set,
    known: FastMap<Label, Rc<[Alternative]>>,
    slots: usize,
    /// By machine and transition, the candidates under which it exists.
    pub existing: FastMap<(usize, usize), Set>,
}

impl Images {
    pub fn new(scope: Set) -> Self {
        Images {
            scope,
            known: FastMap::default(),
            slots: 0,
            existing: FastMap::default(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.known.allocation_size() + self.slots * 160
    }

    pub fn of(
        &mut self,
        program: &Program,
        space: &Space,
        sets: &mut SetStore,
        label: Label,
    ) -> Rc<[Alternative]> {
        let entry = self.known.entry(label).or_insert_with_key(|label| {
            let alternatives = alternatives(program, space, sets, self.scope, label);
            self.slots += alternatives
                .iter()
                .flat_map(|alternative| &alternative.target)
                .map(|target| target.1.len())
                .sum::<usize>();
            alternatives.into()
        });
        entry.clone()
    }
}

fn alternatives(
    program: &Program,
    space: &Space,
    sets: &mut SetStore,
    scope: Set,
    label: &Label,
) -> Vec<Alternative> {
    let Some(rule) = space.mapping.rule_for(label) else {
        return vec![Alternative {
            condition: Set::ALL,
            target: None,
        }];
    };
    let images = space.images_under(sets, rule, label).into_iter();
    images
        .map(|(condition, image)| {
            let slots = |image: &Image| {
                (0..image.sources.len())
                    .map(|slot| {
                        let mut sources = space.sources_under(sets, rule, label, image, slot);
                        sources.retain(|source| sets.meets(source.0, scope));
                        if let [(condition, _)] = &mut sources[..] {
                            *condition = Set::ALL;
                        }
                        slot_image(program, label, sources)
                    })
                    .collect()
            };
            Alternative {
                condition,
                target: image.map(|image| image.event).zip(image.map(slots)),
            }
        })
        .collect()
}

fn slot_image(program: &Program, label: &Label, sources: Vec<(Set, &Source)>) -> SlotImage {
    let (mut values, mut echoes) = (Vec::new(), Vec::new());
    for (condition, source) in sources {
        match source {
            Source::Echo(slot) => echoes.push((*slot, condition)),
            _ => values.push((source.values(program, &label.values), condition)),
        }
    }
    SlotImage {
        values: values.into(),
        echoes,
    }
}

impl Space {
    /// The images that a rule can give a label, each with the candidates that choose it.
    pub fn images_under(
        &self,
        sets: &mut SetStore,
        rule: usize,
        label: &Label,
    ) -> Vec<(Set, Option<&Image>)> {
        let written = &self.mapping.rules[rule];
        let decision = written
            .choices
            .first()
            .filter(|choice| choice.part.is_none())
            .map(|_| self.decision_for(rule, 0, label));
        let images = written.images.iter().enumerate();
        images
            .map(|(option, image)| {
                (
                    decision.map_or(Set::ALL, |decision| sets.option(decision, option)),
                    image.as_ref(),
                )
            })
            .collect()
    }

    /// What can fill a slot of such an image, each with the candidates that choose it.
    pub fn sources_under<'a>(
        &'a self,
        sets: &mut SetStore,
        rule: usize,
        label: &Label,
        image: &'a Image,
        slot: usize,
    ) -> Vec<(Set, &'a Source)> {
        let written = &self.mapping.rules[rule];
        let decision = written
            .choice_at(slot)
            .map(|(choice, _)| self.decision_for(rule, choice, label));
        let sources = written.sources_at(image, slot).into_iter().enumerate();
        sources
            .map(|(option, source)| {
                (
                    decision.map_or(Set::ALL, |decision| sets.option(decision, option)),
                    source,
                )
            })
            .collect()
    }
}
