//! The ways in which a step can start, by sender and state.

use super::state::{Word, byte};
use super::system::System;
use crate::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// A `send` transition, or the part of one whose label has certain values in one slot.
pub struct Start {
    pub machine: usize,
    pub transition: usize,
    pub only: Option<(usize, ValueSet)>,
}

/// A machine's control cell, with a range of starts for each of its states.
pub struct Sender(usize, Vec<Range<usize>>);

impl<'a> System<'a> {
    pub(super) fn list_starts(&mut self) {
        let routes: Vec<_> = (0..self.program.events.len())
            .map(|event| self.routes(event))
            .collect();
        let running = self
            .program
            .machines
            .iter()
            .enumerate()
            .filter(|(_, machine)| machine.layer == Layer::Design || self.space.is_some());
        let mut running: Vec<_> = running.collect();
        // Of several shortest traces the first is shown, and one with protocol steps first reads best.
        running.sort_by_key(|(_, machine)| machine.layer != Layer::Design);
        for (index, machine) in running {
            let by_state = machine.states.iter().map(|state| {
                let first = self.starts.len();
                for number in state.transitions.clone() {
                    let transition = &machine.transitions[number];
                    if transition.direction == Direction::Send && !transition.mapped {
                        let routes = routes[transition.trigger.event].iter().filter(|only| {
                            only.is_none_or(|(slot, values)| {
                                transition
                                    .trigger
                                    .constant_at(slot)
                                    .is_none_or(|value| values.contains(value))
                            })
                        });
                        self.starts.extend(routes.map(|only| Start {
                            machine: index,
                            transition: number,
                            only: *only,
                        }));
                    }
                }
                first..self.starts.len()
            });
            let by_state: Vec<_> = by_state.collect();
            if by_state.iter().any(|starts| !starts.is_empty()) {
                self.senders.push(Sender(machine.control, by_state));
            }
        }
    }

    /// Splits a platform event by the slot that best tells design events apart, such as an address.
    /// Each part then reads less of the state, so more states share its steps.
    fn routes(&self, event: usize) -> Vec<Option<(usize, ValueSet)>> {
        let constants = |slot: usize| -> ValueSet {
            let images = self
                .envelopes
                .iter()
                .flatten()
                .filter(|image| image.0 == event);
            images.filter_map(|image| image.1[slot].single()).collect()
        };
        let best = self.program.events[event]
            .parameter_slots()
            .map(|slot| (slot, constants(slot)))
            .max_by_key(|(_, values)| values.len());
        match best {
            Some((slot, values)) if values.len() > 1 => {
                let parts = values
                    .iter()
                    .map(ValueSet::only)
                    .chain([self.program.events[event].slots[slot].domain - values]);
                parts
                    .filter(|part| !part.is_empty())
                    .map(|part| Some((slot, part)))
                    .collect()
            }
            _ => vec![None],
        }
    }

    #[inline]
    pub(super) fn starts_of(&self, sender: usize, state: &[Word]) -> Range<usize> {
        let Sender(control, by_state) = &self.senders[sender];
        by_state[usize::from(byte(state, *control))].clone()
    }
}
