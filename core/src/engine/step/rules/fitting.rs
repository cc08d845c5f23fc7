//! Makes a platform label the image of a design label.

use super::images::SlotImage;
use crate::engine::step::generator::Generator;
use crate::engine::step::sketch::{Placed, Sketch};
use crate::language::program::*;
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// Which results of platform events anything looks at.
pub struct Attention {
    /// By machine and transition.
    of_transitions: Vec<Vec<Slots>>,
    /// By event: what goals and observers look at, whoever takes the label.
    of_onlookers: Vec<Slots>,
}

fn in_pattern(trigger: &Trigger) -> Slots {
    let slots = trigger.pattern.iter().enumerate();
    slots.fold(0, |all, (slot, term)| {
        all | Slots::from(term.is_some()) << slot
    })
}

impl Attention {
    pub fn of(program: &Program) -> Self {
        let mut of_onlookers = vec![0; program.events.len()];
        for goal in &program.goals {
            if let Goal::Event(trigger) = goal {
                of_onlookers[trigger.event] |= in_pattern(trigger) | slots_in(goal.terms());
            }
        }
        let mut of_transition = |(transition, in_terms): (&Transition, &Slots)| {
            let slots = in_pattern(&transition.trigger) | in_terms;
            if transition.direction == Direction::Observe {
                of_onlookers[transition.trigger.event] |= slots;
            }
            slots
        };
        let machines = program.machines.iter().zip(&program.mentions().slots);
        Attention {
            of_transitions: machines
                .map(|(machine, slots)| {
                    machine
                        .transitions
                        .iter()
                        .zip(slots)
                        .map(&mut of_transition)
                        .collect()
                })
                .collect(),
            of_onlookers,
        }
    }
}

/// What a slot can hold when the record around it, if any, is there.
fn domain_when_present(event: &Event, slot: usize) -> ValueSet {
    let mut outer = event.slots[..slot].iter().enumerate().rev();
    let inner = outer.find_map(|(first, outer)| outer.guards.as_ref()?.get(slot - first - 1));
    inner.copied().unwrap_or(event.slots[slot].domain)
}

impl Generator<'_> {
    /// Narrows some slots of a platform label to an image. Only an echo splits the sketch.
    pub fn fit(
        &mut self,
        mut sketch: Sketch,
        images: &[SlotImage],
        platform: Placed,
        slots: Range<usize>,
    ) -> Vec<Sketch> {
        let echoes = |slot: &usize| !images[*slot].echoes.is_empty();
        let mut plain = slots.clone().filter(|slot| !echoes(slot));
        if !plain.all(|slot| sketch.weigh(self.sets, platform.first + slot, &images[slot].values)) {
            return Vec::new();
        }
        slots.filter(echoes).fold(vec![sketch], |sketches, slot| {
            self.each(sketches, |this, sketch| {
                this.fit_echoes(sketch, &images[slot], platform, slot)
            })
        })
    }

    fn fit_echoes(
        &mut self,
        mut sketch: Sketch,
        image: &SlotImage,
        platform: Placed,
        slot: usize,
    ) -> Vec<Sketch> {
        let (unknown, mut sketches) = (platform.first + slot, Vec::new());
        if self.reader.tables.is_some() {
            let echoes = image
                .echoes
                .iter()
                .map(|echo| (platform.first + echo.0, echo.1));
            let fits = self.weigh_loosely(&mut sketch, unknown, &image.values, echoes);
            return fits.then_some(sketch).into_iter().collect();
        }
        let mut cases = image.values.to_vec();
        for (echoed, condition) in image.echoes.iter().copied() {
            if !self.sets.meets(sketch.condition, condition) {
                continue;
            }
            match self.stand_in(&sketch, platform, slot, echoed) {
                Some(value) => cases.push((ValueSet::only(value), condition)),
                None => sketches.extend(self.variant(&sketch, |this, copy| {
                    copy.require(this.sets, condition)
                        && copy.merge(this.sets, platform.first + echoed, unknown)
                })),
            }
        }
        if sketch.weigh(self.sets, unknown, &cases.into()) && self.matters(sketch.condition) {
            sketches.push(sketch);
        }
        sketches
    }

    /// An echo that nothing looks at tells the sender only what it has sent. A public value then
    /// has the same effect, and needs no sketch of its own.
    fn stand_in(
        &mut self,
        sketch: &Sketch,
        platform: Placed,
        slot: usize,
        echoed: usize,
    ) -> Option<Value> {
        let (system, event) = (self.system, &self.program.events[platform.event]);
        let is_fitted_twice =
            sketch.design.is_some() && sketch.labels().any(|label| label.handed_to.is_some());
        if self.aim.is_some()
            || is_fitted_twice
            || !event.is_result(slot)
            || event.slots[slot].guards.is_some()
        {
            return None;
        }
        let mut noticed = system.attention.of_onlookers[platform.event];
        for step in sketch
            .moves
            .iter()
            .filter(|step| step.label.first == platform.first)
        {
            noticed |= system.attention.of_transitions[step.machine][step.transition];
            let (transition, sender) = (
                &self.program.machines[step.machine].transitions[step.transition],
                &system.knowers[sketch.sender],
            );
            if transition.lender_for(echoed).is_some() && sender.tracked != sender.forgettable {
                return None;
            }
        }
        let domain = domain_when_present(event, slot);
        let fits =
            noticed >> slot & 1 == 0 && domain.includes(sketch.values(platform.first + echoed));
        (domain - self.program.data).first().filter(|_| fits)
    }
}
