//! The second half of rule 1: a design label goes out as its image.

use crate::engine::step::generator::Generator;
use crate::engine::step::sketch::{Placed, Sketch};
use crate::language::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};

impl<'a> Generator<'a> {
    /// The transitions by which a platform process can now send an image.
    fn carriers(
        &mut self,
        machine: usize,
        event: usize,
    ) -> impl Iterator<Item = (usize, &'a Transition)> + use<'a> {
        let (sends, skips_twins) = (
            self.offered(machine, Direction::Send, Some(event)),
            self.skips_twins,
        );
        sends.filter(move |(_, transition)| transition.mapped || !skips_twins)
    }

    /// Narrows a design label to those of which the sender's platform process might now send an image.
    /// Where there are none, little of the state has been read, so many states share the result.
    pub fn narrow_to_sendable(&mut self, sketch: &mut Sketch, design: Placed) -> bool {
        let (program, system) = (self.program, self.system);
        let has_states = |machine: &usize| program.machines[*machine].states.len() > 1;
        let Some(machine) = program.nodes[sketch.sender]
            .platform
            .filter(has_states)
            .filter(|_| system.always_mapped[design.event])
        else {
            return true;
        };
        let mut sendable: Option<Vec<ValueSet>> = None;
        for outline in &system.envelopes[design.event] {
            let (event, mut trial) = (&program.events[outline.event], Sketch::new(sketch.sender));
            let image = trial.place(outline.event, event, None);
            // A request goes out even if the sender would refuse its results.
            let mut slots = event.parameter_slots();
            if !slots.all(|slot| trial.narrow(self.sets, slot, outline.slots[slot])) {
                continue;
            }
            let copies = || {
                outline
                    .copies
                    .iter()
                    .filter(|copy| !event.is_result(copy.0))
            };
            for (number, transition) in self.carriers(machine, outline.event) {
                if !trial.may_match(image, &transition.trigger) {
                    continue;
                }
                for taken in self.take(trial.clone(), machine, number, image) {
                    let mut domains = program.events[design.event].domains();
                    for (slot, parameter) in copies() {
                        domains[*parameter] = domains[*parameter] & taken.values(*slot);
                    }
                    widen(&mut domains, sendable.as_deref().unwrap_or_default());
                    sendable = Some(domains);
                }
            }
        }
        sendable.is_some_and(|domains| sketch.narrow_all(self.sets, design, &domains))
    }

    /// Adds `m(a)`, which the sender's own platform process must send.
    pub fn implement(&mut self, sketches: Vec<Sketch>, design: Placed) -> Vec<Sketch> {
        let (program, mut implemented) = (self.program, Vec::new());
        let Some(space) = self
            .system
            .space
            .filter(|_| !self.system.envelopes[design.event].is_empty())
        else {
            return sketches;
        };
        for (sketch, label) in self.settle(sketches, |_, sketch| {
            sketch
                .label(design, &program.events[design.event])
                .map(Some)
        }) {
            for alternative in self.images.of(program, space, self.sets, label).iter() {
                let Some(mut sketch) = self.variant(&sketch, |this, copy| {
                    copy.require(this.sets, alternative.condition)
                }) else {
                    continue;
                };
                let Some((event, slots)) = &alternative.target else {
                    let needs_image =
                        sketch.unanswered || sketch.diverted || !sketch.misled.is_empty();
                    implemented.extend((!needs_image).then_some(sketch));
                    continue;
                };
                let platform = sketch.place(*event, &program.events[*event], None);
                sketch.platform = Some(platform);
                let is_diverted = sketch.diverted;
                if !self.aim_at(&mut sketch, platform) {
                    continue;
                }
                let sketches = self.fit(
                    sketch,
                    slots,
                    platform,
                    program.events[*event].parameter_slots(),
                );
                let sketches =
                    self.each(sketches, |this, sketch| this.send_image(sketch, platform));
                let sketches = match is_diverted {
                    true => self.each(sketches, |this, sketch| this.divert(&sketch, platform)),
                    false => self.deliver(sketches, platform, Layer::Platform),
                };
                implemented.append(&mut self.each(
                    sketches,
                    |this, sketch| match sketch.unanswered {
                        true => vec![sketch],
                        false => this.fit(
                            sketch,
                            slots,
                            platform,
                            program.events[*event].result_slots(),
                        ),
                    },
                ));
            }
        }
        implemented
    }

    fn send_image(&mut self, mut sketch: Sketch, platform: Placed) -> Vec<Sketch> {
        let Some(machine) = self.program.nodes[sketch.sender].platform else {
            return self
                .draw_request(&mut sketch, platform, None)
                .then_some(sketch)
                .into_iter()
                .collect();
        };
        let transitions = self.carriers(machine, platform.event);
        transitions
            .filter(|(_, transition)| sketch.may_match(platform, &transition.trigger))
            .map_while(|(transition, _)| {
                let copy = self.copy(&sketch)?;
                Some(self.send(copy, machine, transition, platform))
            })
            .flatten()
            .collect()
    }
}
