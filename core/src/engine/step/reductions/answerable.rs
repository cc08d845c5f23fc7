//! Outer bounds on the platform requests that anybody answers. An attacker may try every request, and
//! these spare the search from building the many that no server would take.

use crate::engine::step::system::System;
use crate::language::program::*;
use alloc::vec::Vec;

/// What each parameter can hold.
pub type Bounds = Vec<ValueSet>;

impl System<'_> {
    /// One for each way in which a node other than the sender may take a label of the event that is sent alone.
    fn takers(&self, event: usize, sender: Option<usize>) -> Vec<Bounds> {
        let (program, mut takers) = (self.program, Vec::new());
        let others = program.nodes.iter().enumerate();
        for (_, node) in others.filter(|node| Some(node.0) != sender) {
            let receives = |machine: Option<usize>| {
                let transitions = machine
                    .into_iter()
                    .flat_map(|it| &program.machines[it].transitions);
                transitions.filter(|transition| transition.listens())
            };
            for taking in receives(node.platform).filter(|it| it.trigger.event == event) {
                let mut own = program.events[event].domains();
                own.truncate(program.events[event].parameter_slots().end);
                for (slot, values) in own.iter_mut().enumerate() {
                    *values = taking
                        .trigger
                        .constant_at(slot)
                        .map_or(*values, ValueSet::only);
                }
                if !taking.mapped {
                    takers.push(own);
                    continue;
                }
                let images = receives(node.design).flat_map(|it| &self.envelopes[it.trigger.event]);
                for image in images.filter(|image| image.event == event) {
                    takers.push(own.iter().zip(&image.slots).map(|(a, b)| *a & *b).collect());
                }
            }
        }
        takers
    }

    /// Bounds that do not overlap, and hold each label that is sent alone and answered. `only` limits one slot.
    pub fn answerable(
        &self,
        event: usize,
        sender: Option<usize>,
        only: Option<(usize, ValueSet)>,
    ) -> Vec<Bounds> {
        let mut apart: Vec<Bounds> = Vec::new();
        for mut bounds in self.takers(event, sender) {
            if let Some((slot, values)) = only {
                bounds[slot] = bounds[slot] & values;
            }
            if bounds.iter().any(|values| values.is_empty()) {
                continue;
            }
            let overlap = |a: &Bounds, b: &Bounds| a.iter().zip(b).all(|(a, b)| a.meets(*b));
            while let Some(other) = apart.iter().position(|other| overlap(other, &bounds)) {
                widen(&mut bounds, &apart.remove(other));
            }
            apart.push(bounds);
        }
        apart
    }
}
