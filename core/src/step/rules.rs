//! The four rules of a step. Each stage takes drafts and returns drafts.

use super::draft::{Draft, Move, Operand, Placed};
use super::envelopes::Outline;
use super::generator::Generator;
use super::starts::Course;
use crate::diagram::Set;
use crate::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};

impl<'a> Generator<'a> {
    /// Rule 1: one node sends a design label with its image, or a platform label alone.
    pub fn drafts(&mut self, start: usize) -> Vec<Draft> {
        let start = &self.system.starts[start];
        let machine = &self.program.machines[start.machine];
        let event = machine.transitions[start.transition].trigger.event;
        let mut draft = Draft::new(machine.node.unwrap_or_default());
        if machine.layer == Layer::Design && !self.may_implement(draft.sender, event) {
            return Vec::new();
        }
        draft.unanswered = start.course != Course::Answered;
        let label = draft.place(event, &self.program.events[event], None);
        *if machine.layer == Layer::Design {
            &mut draft.design
        } else {
            &mut draft.platform
        } = Some(label);
        if !start
            .only
            .is_none_or(|(slot, values)| draft.narrow(self.sets, label.first + slot, values))
            || !self.aim_at(&mut draft, label)
        {
            return Vec::new();
        }
        let drafts = self.by_overhearers(draft);
        let mut drafts = self.each(drafts, |this, draft| {
            this.send(draft, start.machine, start.transition, label)
        });
        if machine.layer == Layer::Design {
            drafts = self.deliver(drafts, label, Layer::Design);
            drafts = self.implement(drafts, label);
        } else {
            drafts = self.deliver(drafts, label, Layer::Platform);
        }
        self.each(drafts, Self::complete)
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
    fn take(
        &mut self,
        mut draft: Draft,
        machine: usize,
        transition: usize,
        label: Placed,
    ) -> Vec<Draft> {
        let process = &self.program.machines[machine];
        let taken = &process.transitions[transition];
        let (trigger, exists) = (&taken.trigger, self.candidates_with(machine, transition));
        if !draft.require(self.sets, exists) {
            return Vec::new();
        }
        if self.reader.has_table(process.control) {
            let (states, from) = (
                self.reader.contents(process.control),
                process.written[taken.written].from,
            );
            let state = states.iter().find(|case| case.0.contains(from as Value));
            if !draft.require(self.sets, state.map_or(Set::EMPTY, |case| case.1)) {
                return Vec::new();
            }
        }
        draft.moves.push(Move {
            machine,
            transition,
            label,
        });
        self.keep(vec![draft], |this, draft| {
            for (slot, term) in trigger.pattern.iter().enumerate() {
                let Some(term) = term else { continue };
                let fits = match this.reader.operand(term, draft, label.first)? {
                    Operand::Open(other) => draft.merge(this.sets, label.first + slot, other),
                    Operand::Value(value) => {
                        draft.narrow(this.sets, label.first + slot, ValueSet::only(value))
                    }
                };
                if !fits {
                    return Ok(false);
                }
            }
            this.reader.holds(&trigger.guard, draft, label.first)
        })
    }

    fn send(
        &mut self,
        draft: Draft,
        machine: usize,
        transition: usize,
        label: Placed,
    ) -> Vec<Draft> {
        let mut drafts = self.take(draft, machine, transition, label);
        let transition = &self.program.machines[machine].transitions[transition];
        drafts.retain_mut(|draft| self.draw_request(draft, label, Some(transition)));
        drafts
    }

    /// A quick test of whether a node's platform process could now send any image of an event.
    /// Where it fails, little of the state has been read, so many states share the result.
    fn may_implement(&mut self, node: usize, event: usize) -> bool {
        let (program, system) = (self.program, self.system);
        let has_states = |machine: &usize| program.machines[*machine].states.len() > 1;
        let Some(machine) = program.nodes[node]
            .platform
            .filter(has_states)
            .filter(|_| system.always_mapped[event])
        else {
            return true;
        };
        system.envelopes[event].iter().any(|outline| {
            let mut draft = Draft::new(node);
            let label = draft.place(outline.event, &program.events[outline.event], None);
            // A request goes out even if the sender would refuse its results.
            let mut slots = program.events[outline.event].parameter_slots();
            slots.all(|slot| draft.narrow(self.sets, slot, outline.slots[slot]))
                && self
                    .offered(machine, Direction::Send, Some(outline.event))
                    .any(|(number, transition)| {
                        draft.may_match(label, &transition.trigger)
                            && !self.take(draft.clone(), machine, number, label).is_empty()
                    })
        })
    }

    /// Adds `m(a)`, which the sender's own platform process must send.
    fn implement(&mut self, drafts: Vec<Draft>, design: Placed) -> Vec<Draft> {
        let (program, mut implemented) = (self.program, Vec::new());
        let Some(space) = self
            .system
            .space
            .filter(|_| !self.system.envelopes[design.event].is_empty())
        else {
            return drafts;
        };
        for (draft, label) in self.settle(drafts, |_, draft| {
            draft.label(design, &program.events[design.event]).map(Some)
        }) {
            for alternative in self.images.of(program, space, self.sets, label).iter() {
                let Some(mut draft) = self.variant(&draft, |this, copy| {
                    copy.require(this.sets, alternative.condition)
                }) else {
                    continue;
                };
                let Some((event, slots)) = &alternative.target else {
                    implemented
                        .extend((!draft.unanswered && draft.misled.is_empty()).then_some(draft));
                    continue;
                };
                let platform = draft.place(*event, &program.events[*event], None);
                draft.platform = Some(platform);
                if !self.aim_at(&mut draft, platform) {
                    continue;
                }
                let drafts = self.fit(
                    draft,
                    slots,
                    platform,
                    program.events[*event].parameter_slots(),
                );
                let drafts = self.each(drafts, |this, draft| this.send_image(draft, platform));
                let drafts = self.deliver(drafts, platform, Layer::Platform);
                implemented.append(
                    &mut self.each(drafts, |this, draft| match draft.unanswered {
                        true => vec![draft],
                        false => this.fit(
                            draft,
                            slots,
                            platform,
                            program.events[*event].result_slots(),
                        ),
                    }),
                );
            }
        }
        implemented
    }

    fn send_image(&mut self, mut draft: Draft, platform: Placed) -> Vec<Draft> {
        let Some(machine) = self.program.nodes[draft.sender].platform else {
            return self
                .draw_request(&mut draft, platform, None)
                .then_some(draft)
                .into_iter()
                .collect();
        };
        let transitions = self.offered(machine, Direction::Send, Some(platform.event));
        transitions
            .filter(|(_, transition)| draft.may_match(platform, &transition.trigger))
            .map_while(|(transition, _)| {
                let copy = self.copy(&draft)?;
                Some(self.send(copy, machine, transition, platform))
            })
            .flatten()
            .collect()
    }

    /// Rule 2: each process of another node that listens to a sent label accepts it.
    /// Rule 3: a design process takes a mapped label only if its platform process takes the image.
    /// As that is all that the node sees, it may take another label with the same image instead.
    fn deliver(&mut self, mut drafts: Vec<Draft>, label: Placed, layer: Layer) -> Vec<Draft> {
        let (program, Some(sender)) = (
            self.program,
            drafts
                .first()
                .filter(|draft| !draft.unanswered)
                .map(|draft| draft.sender),
        ) else {
            return drafts;
        };
        let has_moved = |draft: &Draft, machine: Option<usize>| {
            draft.moves.iter().any(|step| Some(step.machine) == machine)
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
            let listens = program.machines[machine]
                .listens_to(label.event)
                .unwrap_or(&Term::FALSE);
            let sorted = self.settle(drafts, |this, draft| {
                this.reader.holds(listens, draft, label.first).map(Some)
            });
            drafts = Vec::with_capacity(sorted.len());
            for (draft, listening) in sorted {
                let addressed = has_moved(&draft, node.design);
                let misled = draft.misled.contains(&index);
                if !listening {
                    drafts.extend((!addressed && !misled).then_some(draft));
                    continue;
                }
                for (number, transition) in
                    self.offered(machine, Direction::Receive, Some(label.event))
                {
                    if !draft.may_match(label, &transition.trigger) {
                        continue;
                    }
                    let Some(copy) = self.copy(&draft) else {
                        break;
                    };
                    for taken in self.take(copy, machine, number, label) {
                        if layer == Layer::Platform && !addressed {
                            self.hand_over(&taken, index, label, &mut drafts);
                        }
                        drafts
                            .extend((addressed || !(transition.mapped || misled)).then_some(taken));
                    }
                }
                if self.system.ambiguous[label.event] && node.platform.is_some() {
                    drafts.extend(self.variant(&draft, |_, copy| {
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
            drafts.retain(|draft| self.responder(draft, label).is_some());
        }
        drafts
    }

    /// Rule 4: a platform process may hand its design process any label whose image it has taken.
    fn hand_over(&mut self, draft: &Draft, node: usize, platform: Placed, drafts: &mut Vec<Draft>) {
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
                        .all(|(slot, values)| draft.values(platform.first + slot).meets(*values))
            };
            let Some(outline) = self.system.envelopes[event].iter().find(could_fit) else {
                continue;
            };
            let Some(mut copy) = self.copy(draft) else {
                return;
            };
            let handed = copy.place(event, &program.events[event], Some(node));
            if !outline.copies.iter().all(|(slot, parameter)| {
                copy.narrow(
                    self.sets,
                    handed.first + parameter,
                    draft.values(platform.first + slot),
                )
            }) {
                continue;
            }
            let accepted = self.take(copy, machine, number, handed);
            for (draft, label) in self.settle(accepted, |_, draft| {
                draft.label(handed, &program.events[event]).map(Some)
            }) {
                let sent = draft.design.filter(|sent| sent.event == event);
                if sent.is_some_and(|sent| {
                    draft.label(sent, &program.events[event]).as_ref() == Ok(&label)
                }) {
                    continue;
                }
                for alternative in self.images.of(program, space, self.sets, label).iter() {
                    if let Some((_, slots)) = alternative
                        .target
                        .as_ref()
                        .filter(|target| target.0 == platform.event)
                        && let Some(copy) = self.variant(&draft, |this, copy| {
                            copy.require(this.sets, alternative.condition)
                        })
                    {
                        drafts.append(&mut self.fit(copy, slots, platform, 0..slots.len()));
                    }
                }
            }
        }
    }

    fn responder(&self, draft: &Draft, label: Placed) -> Option<usize> {
        let takers = draft
            .moves
            .iter()
            .filter(|step| step.label.first == label.first && step.label.event == label.event);
        takers
            .filter_map(|step| self.program.machines[step.machine].node)
            .find(|node| *node != draft.sender)
    }

    /// Optional records are whole or absent, and a receiver returns only what it can.
    fn complete(&mut self, draft: Draft) -> Vec<Draft> {
        let node_of = |step: &Move| self.program.machines[step.machine].node;
        let wants_answer = |label: Placed| self.program.events[label.event].has_results();
        if !draft.unanswered
            && draft.design.is_some_and(wants_answer)
            && draft
                .moves
                .iter()
                .all(|step| node_of(step) == Some(draft.sender))
        {
            return Vec::new();
        }
        let (program, labels) = (
            self.program,
            draft
                .labels()
                .map(|label| (label, self.responder(&draft, label)))
                .collect::<Vec<_>>(),
        );
        let mut drafts = self.keep(vec![draft], |this, draft| {
            for (label, _) in &labels {
                for (slot, declared) in program.events[label.event].slots.iter().enumerate() {
                    let Some(inner) = &declared.guards else {
                        continue;
                    };
                    // Nothing looks at the results of a request that gets no answer.
                    if draft.unanswered
                        && this.aim.is_none()
                        && program.events[label.event].is_result(slot)
                    {
                        break;
                    }
                    let present = draft.value(label.first + slot)? == TRUE;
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
                        draft.narrow(this.sets, label.first + slot + 1 + offset, domain)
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
                if drafts.iter().any(|draft| {
                    draft
                        .values(label.first + slot)
                        .meets(program.data - self.system.knowers[node].initial)
                }) {
                    drafts = self.each(drafts, |this, draft| {
                        this.draw_result(draft, label.first + slot, node)
                    });
                }
            }
        }
        drafts
    }
}
