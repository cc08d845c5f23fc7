//! Transitions that exist only under some candidates: those that read a switch, have a `with`, or give way to a `fills`.

use crate::engine::sets::Set;
use crate::engine::step::generator::Generator;
use crate::engine::step::sketch::Sketch;
use crate::language::program::*;
use alloc::{vec, vec::Vec};

impl Generator<'_> {
    fn candidates_making(&mut self, placement: &Placement) -> Set {
        let Some(space) = self.system.space else {
            return if placement.in_design {
                Set::ALL
            } else {
                Set::EMPTY
            };
        };
        let mut ways = Vec::new();
        for (index, rule) in space.mapping.rules.iter().enumerate() {
            if rule
                .images
                .iter()
                .flatten()
                .all(|image| image.event != placement.event)
            {
                continue;
            }
            for (domains, label) in rule.cases() {
                for (chosen, image) in space.images_under(self.sets, index, &label) {
                    let Some(image) = image.filter(|image| image.event == placement.event) else {
                        continue;
                    };
                    for (option, source) in
                        space.sources_under(self.sets, index, &label, image, placement.slot)
                    {
                        if placement.is_made_by(self.program, rule, &domains, source) {
                            ways.push(self.sets.and(chosen, option));
                        }
                    }
                }
            }
        }
        self.sets.union(ways)
    }

    pub fn candidates_with(&mut self, machine: usize, transition: usize) -> Set {
        let requires = &self.program.machines[machine].transitions[transition].requires;
        if requires.is_empty() {
            return Set::ALL;
        }
        if let Some(existing) = self.images.existing.get(&(machine, transition)) {
            return *existing;
        }
        let making = Vec::from_iter(
            requires
                .iter()
                .map(|placement| self.candidates_making(placement)),
        );
        let existing = self.sets.intersection(making);
        *self
            .images
            .existing
            .entry((machine, transition))
            .or_insert(existing)
    }

    /// Overhearing is no choice, so a sketch is split until each `overhear` exists under all its candidates or none.
    pub fn by_overhearers(&mut self, sketch: Sketch) -> Vec<Sketch> {
        let (program, mut sketches) = (self.program, vec![sketch]);
        let transitions = self.system.overhearers.iter().flat_map(|machine| {
            let transitions = program.machines[*machine].transitions.iter().enumerate();
            transitions
                .filter(|(_, it)| it.direction == Direction::Overhear)
                .map(|(number, _)| (*machine, number))
        });
        for (machine, number) in transitions {
            let with = self.candidates_with(machine, number);
            if with == Set::ALL || with.is_empty() {
                continue;
            }
            let without = self.sets.minus(Set::ALL, with);
            sketches = self.each(sketches, |this, sketch| {
                let hearing = this.variant(&sketch, |this, copy| copy.require(this.sets, with));
                let deaf = this.variant(&sketch, |this, copy| {
                    copy.deaf.push((machine, number));
                    copy.require(this.sets, without)
                });
                hearing.into_iter().chain(deaf).collect()
            });
        }
        sketches
    }

    /// For a sketch that `by_overhearers` has split.
    pub fn exists_in(&mut self, sketch: &Sketch, machine: usize, transition: usize) -> bool {
        let with = self.candidates_with(machine, transition);
        !with.is_empty() && !sketch.deaf.contains(&(machine, transition))
    }
}
