//! `recv … instead`: a node takes the image of a design label, and nobody else takes either.

use crate::engine::step::generator::Generator;
use crate::engine::step::sketch::{Placed, Sketch};
use crate::engine::step::system::System;
use crate::language::program::*;
use alloc::vec::Vec;

impl System<'_> {
    /// A quick test, by the constants in patterns and images.
    pub fn may_divert(&self, design: usize) -> bool {
        let transitions = self.program.machines.iter().flat_map(|it| &it.transitions);
        transitions
            .filter(|it| it.instead)
            .any(|Transition { trigger, .. }| {
                self.envelopes[design].iter().any(|image| {
                    let fits = |(slot, values): (usize, &ValueSet)| {
                        trigger
                            .constant_at(slot)
                            .is_none_or(|it| values.contains(it))
                    };
                    image.event == trigger.event && image.slots.iter().enumerate().all(fits)
                })
            })
    }
}

impl Generator<'_> {
    /// Copies of a design label's sketches that are not to be delivered.
    pub(super) fn divertible(&mut self, sketches: &[Sketch], design: Placed) -> Vec<Sketch> {
        let may_divert = self.system.may_divert(design.event);
        let answered = sketches.iter().filter(|it| may_divert && !it.unanswered);
        let divert = |_: &mut Self, copy: &mut Sketch| {
            copy.diverted = true;
            true
        };
        answered
            .filter_map(|sketch| self.variant(sketch, divert))
            .collect()
    }

    pub(super) fn divert(&mut self, sketch: &Sketch, image: Placed) -> Vec<Sketch> {
        let others = self
            .program
            .nodes
            .iter()
            .enumerate()
            .filter(|it| it.0 != sketch.sender);
        let mut taken = Vec::new();
        for machine in others.filter_map(|node| node.1.platform) {
            for (number, transition) in self.offered(machine, Direction::Receive, Some(image.event))
            {
                if transition.instead
                    && let Some(copy) = self.copy(sketch)
                {
                    taken.append(&mut self.take(copy, machine, number, image));
                }
            }
        }
        taken
    }
}
