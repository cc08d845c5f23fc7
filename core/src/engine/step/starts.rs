//! The ways in which a step can start, by sender and state.

use super::reductions::answerable::Bounds;
use super::reductions::twins::Twins;
use super::sketch::Addressee;
use super::state::{Word, byte};
use super::system::System;
use crate::engine::ablation::uses;
use crate::language::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};
use core::ops::Range;

/// A `send` transition, or the part of one whose label has certain values in one slot.
pub struct Start {
    pub machine: usize,
    pub transition: usize,
    pub only: Option<(usize, ValueSet)>,
    pub course: Course,
    pub addressee: Addressee,
    pub twins: Twins,
    /// Where a platform label needs an answer: the bounds, one of which it must then be within.
    pub answerable: Option<Vec<Bounds>>,
}

/// How far a send is followed.
#[derive(Clone, Copy, PartialEq)]
pub enum Course {
    Answered,
    /// It is overheard, and gets no answer.
    Unanswered,
    /// No step: it only finds whom the request reaches, for a warning.
    Probe,
}

/// A machine's control cell, with a range of starts for each of its states.
pub struct Sender(usize, Vec<Range<usize>>);

/// Whether a process may listen to a label of an event without overhearing it.
fn may_miss(machine: &Machine, event: usize) -> bool {
    let of = |direction, numbers: Range<usize>| {
        let transitions = machine.transitions[numbers].iter();
        transitions
            .filter(move |it| it.direction == direction && it.trigger.event == event && !it.instead)
    };
    let hears = |overhear: &Transition, receive: &Transition| {
        let mut slots = overhear
            .trigger
            .pattern
            .iter()
            .zip(&receive.trigger.pattern);
        overhear.requires.is_empty()
            && overhear.trigger.is_unconditional()
            && slots.all(|(a, b)| {
                a.as_ref()
                    .is_none_or(|term| a == b && term.constant().is_some())
            })
    };
    !of(Direction::Receive, 0..machine.transitions.len()).all(|receive| {
        machine.states.iter().all(|state| {
            of(Direction::Overhear, state.transitions.clone())
                .any(|overhear| hears(overhear, receive))
        })
    })
}

impl<'a> System<'a> {
    pub(super) fn list_starts(&mut self) {
        let routes: Vec<_> = (0..self.program.events.len())
            .map(|event| self.routes(event))
            .collect();
        let mapping = self.space.map(|space| &space.mapping);
        let is_single = self.space.is_none_or(|space| space.decisions.is_empty());
        let running = self
            .program
            .machines
            .iter()
            .enumerate()
            .filter(|(_, machine)| machine.layer == Layer::Design || self.space.is_some());
        let mut running: Vec<_> = running.collect();
        // Of several shortest traces the first is shown, and one with protocol steps first reads best.
        running.sort_by_cached_key(|(_, machine)| machine.layer != Layer::Design);
        // Likewise one in which requests are answered.
        let mut courses = vec![Course::Answered, Course::Unanswered];
        courses.extend(self.surveys.then_some(Course::Probe));
        for (course, (index, machine)) in courses
            .into_iter()
            .flat_map(|course| running.iter().map(move |machine| (course, *machine)))
        {
            let by_state = machine.states.iter().map(|state| {
                let first = self.starts.len();
                for number in state.transitions.clone() {
                    let transition = &machine.transitions[number];
                    if transition.direction != Direction::Send
                        || transition.mapped
                        || (is_single && !transition.exists_under(self.program, mapping))
                    {
                        continue;
                    }
                    let event = transition.trigger.event;
                    let needs_answer = (course, machine.layer)
                        == (Course::Answered, Layer::Platform)
                        && self.program.events[event].has_results();
                    let addressees = self.addressees(machine, event, course);
                    // Parts gain nothing where no receiver's state is read, or the sender's names the route.
                    let is_in_vain = |(slot, _): (usize, ValueSet)| {
                        let term = transition.trigger.pattern[slot].as_ref();
                        course == Course::Unanswered || matches!(term, Some(Term::Read(_)))
                    };
                    let parts = match is_single && routes[event][0].is_some_and(is_in_vain) {
                        true => &[None][..],
                        false => &routes[event],
                    };
                    for (only, addressee) in parts
                        .iter()
                        .flat_map(|only| addressees.iter().map(move |it| (only, *it)))
                    {
                        if self.may_start(machine, &transition.trigger, *only, course) {
                            self.starts.push(Start {
                                machine: index,
                                transition: number,
                                only: *only,
                                course,
                                addressee,
                                twins: Twins::None,
                                answerable: (needs_answer && uses("answerable"))
                                    .then(|| self.answerable(event, machine.node, *only)),
                            });
                        }
                    }
                }
                first..self.starts.len()
            });
            let by_state: Vec<_> = by_state.collect();
            if by_state.iter().any(|starts| !starts.is_empty()) {
                self.senders.push(Sender(machine.control, by_state));
            }
        }
        if !self.probes() && uses("twins") {
            for start in 0..self.starts.len() {
                self.starts[start].twins = self.twins_of(&self.starts[start]);
            }
        }
    }

    /// Whether it looks for requests that go unanswered. That needs every design send that is sure.
    pub fn probes(&self) -> bool {
        self.starts
            .iter()
            .any(|start| start.course == Course::Probe)
    }

    /// One start for each run that could take the label. Among many other nodes, a forged message gets
    /// one for each too: its steps then read the state of that node alone, and many states share them.
    fn addressees(&self, sender: &Machine, event: usize, course: Course) -> Vec<Addressee> {
        const FEW_LISTENERS: usize = 2;
        let program = self.program;
        let listeners = (0..program.nodes.len()).filter(|node| {
            let images = self.envelopes[event].iter().map(|image| image.event);
            let mut machines = program.nodes[*node]
                .machines()
                .map(|it| &program.machines[it]);
            Some(*node) != sender.node
                && course == Course::Answered
                && machines.any(|it| {
                    images
                        .clone()
                        .chain([event])
                        .any(|event| it.listens_to(event).is_some())
                })
        });
        if sender.layer == Layer::Platform
            && !program.events[event].has_results()
            && program.nodes.iter().all(|node| !node.is_run)
            && listeners.clone().count() > FEW_LISTENERS
        {
            return listeners
                .chain([program.nodes.len()])
                .map(Addressee::First)
                .collect();
        }
        let runs = listeners.filter(|node| program.nodes[*node].is_run);
        runs.map(Addressee::Run).chain([Addressee::NoRun]).collect()
    }

    /// A quick test, by the constants in patterns and images.
    fn may_start(
        &self,
        machine: &Machine,
        trigger: &Trigger,
        only: Option<(usize, ValueSet)>,
        course: Course,
    ) -> bool {
        let mut sent = self.program.events[trigger.event].domains();
        for (slot, values) in sent.iter_mut().enumerate() {
            *values = trigger.constant_at(slot).map_or(*values, ValueSet::only);
        }
        if let Some((slot, values)) = only {
            sent[slot] = sent[slot] & values;
        }
        let is_overheard = |event: usize, slots: &[ValueSet]| {
            let others = self.program.machines.iter();
            let others = others.filter(|other| other.node != machine.node);
            others.flat_map(|other| &other.transitions).any(|other| {
                let fits = |(slot, values): (usize, &ValueSet)| {
                    let wanted = other.trigger.constant_at(slot);
                    wanted.is_none_or(|value| values.contains(value))
                };
                other.direction == Direction::Overhear
                    && other.trigger.event == event
                    && slots.iter().enumerate().all(fits)
            })
        };
        let images = &self.envelopes[trigger.event];
        only.is_none_or(|(slot, _)| !sent[slot].is_empty())
            && match (course, machine.layer) {
                (Course::Answered, _) => true,
                (Course::Probe, _) => images.iter().any(|image| {
                    let mut others = self
                        .program
                        .machines
                        .iter()
                        .filter(|other| other.node != machine.node);
                    others.any(|other| may_miss(other, image.event))
                }),
                (_, Layer::Design) => images
                    .iter()
                    .any(|image| is_overheard(image.event, &image.slots)),
                _ => is_overheard(trigger.event, &sent),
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
                .filter(|image| image.event == event);
            images
                .filter_map(|image| image.slots[slot].single())
                .collect()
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
