//! Transitions that exist only under some candidates: those that read a switch, or have a `with`.

use super::draft::Draft;
use super::generator::Generator;
use crate::diagram::Set;
use crate::program::*;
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
                        if placement.is_made_by(self.program, &domains, source) {
                            ways.push(self.sets.and(chosen, option));
                        }
                    }
                }
            }
        }
        self.sets.union(ways)
    }

    pub(super) fn candidates_with(&mut self, transition: &Transition) -> Set {
        transition.requires.iter().fold(Set::ALL, |all, placement| {
            let making = self.candidates_making(placement);
            self.sets.and(all, making)
        })
    }

    /// Overhearing is no choice, so a draft is split until each `overhear` exists under all its candidates or none.
    pub(super) fn by_overhearers(&mut self, draft: Draft) -> Vec<Draft> {
        let (program, mut drafts) = (self.program, vec![draft]);
        let transitions = self
            .system
            .overhearers
            .iter()
            .flat_map(|machine| &program.machines[*machine].transitions);
        for transition in
            transitions.filter(|transition| transition.direction == Direction::Overhear)
        {
            let with = self.candidates_with(transition);
            if with == Set::ALL || with.is_empty() {
                continue;
            }
            let without = self.sets.minus(Set::ALL, with);
            drafts = self.each(drafts, |this, draft| {
                let half = |half| this.variant(&draft, |this, copy| copy.require(this.sets, half));
                [with, without].into_iter().filter_map(half).collect()
            });
        }
        drafts
    }

    /// For a draft that `by_overhearers` has split.
    pub(super) fn exists_in(&mut self, draft: &Draft, transition: &Transition) -> bool {
        let with = self.candidates_with(transition);
        with == Set::ALL || !self.sets.and(draft.condition, with).is_empty()
    }
}
