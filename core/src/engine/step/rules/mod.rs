//! The four rules of a step. Each stage takes sketches and returns sketches.

mod diverting;
mod drawing;
pub mod effects;
pub mod fitting;
pub mod images;
mod implementing;
mod learning;
mod placements;

use super::generator::Generator;
use super::reductions::envelopes::Outline;
use super::sketch::{Addressee, Move, Operand, Placed, Sketch};
use super::starts::Course;
use crate::engine::sets::Set;
use crate::language::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};

impl<'a> Generator<'a> {
    /// Rule 1: one node sends a design label with its image, or a platform label alone.
    pub fn sketches(&mut self, start: usize) -> Vec<Sketch> {
        let start = &self.system.starts[start];
        let machine = &self.program.machines[start.machine];
        let event = machine.transitions[start.transition].trigger.event;
        let mut sketch = Sketch::new(machine.node.unwrap_or_default());
        sketch.unanswered = start.course != Course::Answered;
        sketch.addressee = start.addressee;
        let label = sketch.place(event, &self.program.events[event], None);
        *if machine.layer == Layer::Design {
            &mut sketch.design
        } else {
            &mut sketch.platform
        } = Some(label);
        if !start
            .only
            .is_none_or(|(slot, values)| sketch.narrow(self.sets, label.first + slot, values))
            || !self.aim_at(&mut sketch, label)
            || (machine.layer == Layer::Design && !self.narrow_to_sendable(&mut sketch, label))
        {
            return Vec::new();
        }
        let sketches = match &start.answerable {
            None => vec![sketch],
            Some(apart) => Vec::from_iter(apart.iter().filter_map(|bounds| {
                self.variant(&sketch, |this, copy| {
                    copy.narrow_all(this.sets, label, bounds)
                })
            })),
        };
        let sketches = self.each(sketches, Self::by_overhearers);
        let mut sketches = self.each(sketches, |this, sketch| {
            this.send(sketch, start.machine, start.transition, label)
        });
        if machine.layer == Layer::Design {
            let diverted = self.divertible(&sketches, label);
            sketches = self.deliver(sketches, label, Layer::Design);
            sketches.extend(diverted);
            sketches = self.implement(sketches, label);
        } else {
            sketches = self.deliver(sketches, label, Layer::Platform);
        }
        if let Addressee::Run(run) = start.addressee {
            let is_its = |step: &Move| self.program.machines[step.machine].node == Some(run);
            sketches.retain(|sketch| !sketch.diverted && sketch.moves.iter().any(is_its));
        }
        self.each(sketches, Self::complete)
    }

    /// The transitions that a machine has for an event in its current state.
    pub(super) fn offered(
        &mut self,
        machine: usize,
        direction: Direction,
        event: Option<usize>,
    ) -> impl Iterator<Item = (usize, &'a Transition)> + use<'a> {
        let machine = &self.program.machines[machine];
        let numbers = match machine.states.len() == 1 || self.reader.has_table(machine.control) {
            true => 0..machine.transitions.len(),
            false => machine.states[usize::from(self.reader.cell(machine.control))]
                .transitions
                .clone(),
        };
        let transitions = numbers.map(|index| (index, &machine.transitions[index]));
        transitions.filter(move |(_, transition)| {
            transition.direction == direction
                && event.is_none_or(|event| event == transition.trigger.event)
        })
    }

    /// Narrows a label to what a transition's pattern and guard allow.
    pub(super) fn take(
        &mut self,
        mut sketch: Sketch,
        machine: usize,
        transition: usize,
        label: Placed,
    ) -> Vec<Sketch> {
        let process = &self.program.machines[machine];
        let taken = &process.transitions[transition];
        let (trigger, exists) = (&taken.trigger, self.candidates_with(machine, transition));
        let strays = |moves: &[_]| !moves.contains(&(machine, transition));
        if self.allowed.is_some_and(strays) || !sketch.require(self.sets, exists) {
            return Vec::new();
        }
        if self.reader.has_table(process.control) {
            let (states, from) = (
                self.reader.contents(process.control),
                process.written[taken.written].from,
            );
            let state = states.iter().find(|case| case.0.contains(from as Value));
            if !sketch.require(self.sets, state.map_or(Set::EMPTY, |case| case.1)) {
                return Vec::new();
            }
        }
        sketch.moves.push(Move {
            machine,
            transition,
            label,
        });
        let preconditions = &self.system.preconditions[machine][transition];
        sketch.fitted = None;
        self.keep(vec![sketch], |this, sketch| {
            for term in preconditions.iter().filter(|_| sketch.fitted.is_none()) {
                if !this.reader.holds(term, sketch, label.first)? {
                    return Ok(false);
                }
            }
            let slots = trigger.pattern.iter().enumerate();
            for (slot, term) in slots.skip(sketch.fitted.unwrap_or(0)) {
                let Some(term) = term else { continue };
                sketch.fitted = Some(slot);
                let fits = match this.reader.operand(term, sketch, label.first)? {
                    Operand::Open(other) => sketch.merge(this.sets, label.first + slot, other),
                    Operand::Value(value) => {
                        sketch.narrow(this.sets, label.first + slot, ValueSet::only(value))
                    }
                };
                if !fits {
                    return Ok(false);
                }
            }
            sketch.fitted = Some(trigger.pattern.len());
            this.reader.holds(&trigger.guard, sketch, label.first)
        })
    }

    pub(super) fn send(
        &mut self,
        sketch: Sketch,
        machine: usize,
        transition: usize,
        label: Placed,
    ) -> Vec<Sketch> {
        let mut sketches = self.take(sketch, machine, transition, label);
        let transition = &self.program.machines[machine].transitions[transition];
        sketches.retain_mut(|sketch| self.draw_request(sketch, label, Some(transition)));
        sketches
    }

    /// Rule 2: each process of another node that listens to a sent label accepts it, but of the runs only one.
    /// Rule 3: a design process takes a mapped label only if its platform process takes the image.
    /// As that is all that the node sees, it may take another label with the same image instead.
    pub(super) fn deliver(
        &mut self,
        mut sketches: Vec<Sketch>,
        label: Placed,
        layer: Layer,
    ) -> Vec<Sketch> {
        let (program, Some((sender, addressee))) = (
            self.program,
            sketches
                .first()
                .filter(|sketch| !sketch.unanswered)
                .map(|sketch| (sketch.sender, sketch.addressee)),
        ) else {
            return sketches;
        };
        let has_moved = |sketch: &Sketch, machine: Option<usize>| {
            sketch
                .moves
                .iter()
                .any(|step| Some(step.machine) == machine)
        };
        for (index, node) in program
            .nodes
            .iter()
            .enumerate()
            .filter(|(index, _)| *index != sender)
        {
            let Some(machine) = (if layer == Layer::Design {
                node.design
            } else {
                node.platform
            }) else {
                continue;
            };
            let is_to_listen = match addressee {
                Addressee::Run(run) if node.is_run && run != index => continue,
                Addressee::NoRun if node.is_run => Some(false),
                Addressee::First(first) if index <= first => Some(index == first),
                _ => None,
            };
            let listens = program.machines[machine]
                .listens_to(label.event)
                .unwrap_or(&Term::FALSE);
            let sorted = self.settle(sketches, |this, sketch| {
                let listening = this.reader.holds(listens, sketch, label.first)?;
                Ok((is_to_listen != Some(!listening)).then_some(listening))
            });
            sketches = Vec::with_capacity(sorted.len());
            for (sketch, listening) in sorted {
                let addressed = has_moved(&sketch, node.design);
                let misled = sketch.misled.contains(&index);
                if !listening {
                    sketches.extend((!addressed && !misled).then_some(sketch));
                    continue;
                }
                for (number, transition) in
                    self.offered(machine, Direction::Receive, Some(label.event))
                {
                    if transition.instead || !sketch.may_match(label, &transition.trigger) {
                        continue;
                    }
                    let Some(copy) = self.copy(&sketch) else {
                        break;
                    };
                    for taken in self.take(copy, machine, number, label) {
                        if layer == Layer::Platform && !addressed {
                            self.hand_over(&taken, index, label, &mut sketches);
                        }
                        sketches
                            .extend((addressed || !(transition.mapped || misled)).then_some(taken));
                    }
                }
                if self.system.ambiguous[label.event] && node.platform.is_some() {
                    sketches.extend(self.variant(&sketch, |_, copy| {
                        copy.misled.push(index);
                        true
                    }));
                }
            }
        }
        // Results need a receiver to choose them. A mapped label's may come with its image's.
        if program.events[label.event].has_results()
            && self.system.envelopes[label.event].is_empty()
        {
            sketches.retain(|sketch| self.responder(sketch, label).is_some());
        }
        sketches
    }

    /// Rule 4: a platform process may hand its design process any label whose image it has taken.
    fn hand_over(
        &mut self,
        sketch: &Sketch,
        node: usize,
        platform: Placed,
        sketches: &mut Vec<Sketch>,
    ) {
        let (program, Some(machine), Some(space)) = (
            self.program,
            self.program.nodes[node].design,
            self.system.space,
        ) else {
            return;
        };
        for (number, transition) in self.offered(machine, Direction::Receive, None) {
            let event = transition.trigger.event;
            let could_fit = |outline: &&Outline| {
                let mut slots = outline.slots.iter().enumerate();
                outline.event == platform.event
                    && slots
                        .all(|(slot, values)| sketch.values(platform.first + slot).meets(*values))
            };
            let Some(outline) = self.system.envelopes[event].iter().find(could_fit) else {
                continue;
            };
            let Some(mut copy) = self.copy(sketch) else {
                return;
            };
            let handed = copy.place(event, &program.events[event], Some(node));
            if !outline.copies.iter().all(|(slot, parameter)| {
                let sent = platform.first + slot;
                (!self.pays_first(&copy, sent, None) || self.pay_for(&mut copy, sent)) && {
                    let values = copy.values(sent);
                    copy.narrow(self.sets, handed.first + parameter, values)
                }
            }) {
                continue;
            }
            let accepted = self.take(copy, machine, number, handed);
            for (sketch, label) in self.settle(accepted, |_, sketch| {
                sketch.label(handed, &program.events[event]).map(Some)
            }) {
                let sent = sketch.design.filter(|sent| sent.event == event);
                if sent.is_some_and(|sent| {
                    sketch.label(sent, &program.events[event]).as_ref() == Ok(&label)
                }) {
                    continue;
                }
                for alternative in self.images.of(program, space, self.sets, label).iter() {
                    if let Some((_, slots)) = alternative
                        .target
                        .as_ref()
                        .filter(|target| target.0 == platform.event)
                        && let Some(copy) = self.variant(&sketch, |this, copy| {
                            copy.require(this.sets, alternative.condition)
                        })
                    {
                        sketches.append(&mut self.fit(copy, slots, platform, 0..slots.len()));
                    }
                }
            }
        }
    }

    fn responder(&self, sketch: &Sketch, label: Placed) -> Option<usize> {
        let takers = sketch
            .moves
            .iter()
            .filter(|step| step.label.first == label.first && step.label.event == label.event);
        takers
            .filter_map(|step| self.program.machines[step.machine].node)
            .find(|node| *node != sketch.sender)
    }

    /// Optional records are whole or absent, and a receiver returns only what it can.
    fn complete(&mut self, sketch: Sketch) -> Vec<Sketch> {
        let node_of = |step: &Move| self.program.machines[step.machine].node;
        let wants_answer = |label: Placed| self.program.events[label.event].has_results();
        if !sketch.unanswered
            && sketch.design.is_some_and(wants_answer)
            && sketch
                .moves
                .iter()
                .all(|step| node_of(step) == Some(sketch.sender))
        {
            return Vec::new();
        }
        let (program, labels) = (
            self.program,
            sketch
                .labels()
                .map(|label| (label, self.responder(&sketch, label)))
                .collect::<Vec<_>>(),
        );
        let mut sketches = self.keep(vec![sketch], |this, sketch| {
            for (label, _) in &labels {
                for (slot, declared) in program.events[label.event].slots.iter().enumerate() {
                    let Some(inner) = &declared.guards else {
                        continue;
                    };
                    // Nothing looks at the results of a request that gets no answer.
                    if sketch.unanswered
                        && this.aim.is_none()
                        && program.events[label.event].is_result(slot)
                    {
                        break;
                    }
                    let present = sketch.value(label.first + slot)? == TRUE;
                    let mut domains = inner
                        .iter()
                        .map(|domain| {
                            if present {
                                *domain
                            } else {
                                ValueSet::only(NONE)
                            }
                        })
                        .enumerate();
                    if !domains.all(|(offset, domain)| {
                        sketch.narrow(this.sets, label.first + slot + 1 + offset, domain)
                    }) {
                        return Ok(false);
                    }
                }
            }
            Ok(true)
        });
        for (label, node) in labels
            .into_iter()
            .filter_map(|(label, responder)| Some((label, responder?)))
        {
            for slot in program.events[label.event].result_slots() {
                if sketches.iter().any(|sketch| {
                    sketch
                        .values(label.first + slot)
                        .meets(program.data - self.system.knowers[node].initial)
                }) {
                    sketches = self.each(sketches, |this, sketch| {
                        this.draw_result(sketch, label.first + slot, node)
                    });
                }
            }
        }
        sketches
    }
}
