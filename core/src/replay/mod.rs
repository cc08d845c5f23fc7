//! Checks one concrete event against the rules, and takes it. Every trace passes through here
//! before it is shown.
//!
//! It searches for nothing, reduces nothing, and shares no logic with `step`: only the program.

mod terms;

use crate::program::*;
use crate::report::Layer;
use crate::step::Witness;
use alloc::vec::Vec;
pub use terms::Scene;

/// A state, with all that each node knows.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct World {
    pub cells: Vec<Value>,
    pub knowledge: Vec<Knowledge>,
}

pub struct Replayed {
    pub world: World,
    /// The goals that the event or the new state meets.
    pub marks: Marks,
    /// Machines with their transitions and where those lead, observers too.
    pub moves: Vec<(usize, usize, usize)>,
}

/// The rule that the event breaks.
pub type Fault = &'static str;

fn ensure(holds: bool, fault: Fault) -> Result<(), Fault> {
    if holds { Ok(()) } else { Err(fault) }
}

#[derive(Clone, Copy)]
pub struct Replay<'a> {
    pub program: &'a Program,
    /// `None` for the design alone.
    pub mapping: Option<&'a Mapping>,
}

impl Replay<'_> {
    pub fn start(&self) -> World {
        let knowledge = (0..self.program.nodes.len())
            .map(|node| self.program.initial_knowledge(node, self.mapping.is_some()));
        World {
            cells: self.program.initial_cells.clone(),
            knowledge: knowledge.collect(),
        }
    }

    pub fn state_marks(&self, world: &World) -> Marks {
        let scene = Scene {
            program: self.program,
            world,
            sender: 0,
            label: &[],
        };
        let met = self
            .program
            .goals
            .iter()
            .enumerate()
            .filter(|(_, goal)| matches!(goal, Goal::State(term) if scene.holds(term)));
        met.map(|(goal, _)| 1 << goal).sum()
    }

    pub fn step(&self, world: &World, event: &Witness) -> Result<Replayed, Fault> {
        self.check_labels(event)?;
        self.check_participants(world, event)?;
        self.check_knowledge(world, event)?;

        let (program, mut next, mut moves) = (self.program, world.clone(), Vec::new());
        for (machine, number) in &event.moves {
            let label = self
                .label_for(event, *machine)
                .ok_or("a process moves without a label")?;
            let (process, scene) = (&program.machines[*machine], self.scene(world, event, label));
            let transition = &process.transitions[*number];
            let direction = if process.node == Some(event.sender) {
                Direction::Send
            } else {
                Direction::Receive
            };
            ensure(
                transition.direction == direction,
                "a transition goes in the wrong direction",
            )?;
            ensure(
                process.states[usize::from(world.cells[process.control])]
                    .transitions
                    .contains(number),
                "a transition is of another state",
            )?;
            ensure(
                transition.trigger.event == label.event && scene.matches(&transition.trigger),
                "a transition does not accept its label",
            )?;
            let state = scene
                .fire(process, transition, &mut next.cells)
                .ok_or("a variable cannot hold its new value")?;
            moves.push((*machine, *number, state));
        }

        let sees = |trigger: &Trigger, (label, route): &(&Label, Route)| {
            trigger.event == label.event
                && [Route::Either, *route].contains(&trigger.route)
                && self.scene(world, event, label).matches(trigger)
        };
        let labels = labels_of(event);
        for (machine, observer) in program
            .machines
            .iter()
            .enumerate()
            .filter(|(_, machine)| machine.layer == Layer::Observer)
        {
            for number in observer.states[usize::from(world.cells[observer.control])]
                .transitions
                .clone()
            {
                let transition = &observer.transitions[number];
                for (label, _) in labels
                    .iter()
                    .filter(|label| sees(&transition.trigger, label))
                {
                    moves.extend(
                        self.scene(world, event, label)
                            .fire(observer, transition, &mut next.cells)
                            .map(|state| (machine, number, state)),
                    );
                }
            }
        }

        let (request, results) = self.halves(
            event
                .platform
                .as_ref()
                .or(event.design.as_ref())
                .ok_or("nothing is sent")?,
        );
        for node in event
            .moves
            .iter()
            .filter_map(|(machine, _)| program.machines[*machine].node)
        {
            next.knowledge[node] |= self.secrets(if node == event.sender {
                results
            } else {
                request
            });
        }
        let met = program.goals.iter().enumerate().filter(|(_, goal)| matches!(goal, Goal::Event(trigger) if labels.iter().any(|label| sees(trigger, label))));
        let marks = met.map(|(goal, _)| 1 << goal).sum::<Marks>() | self.state_marks(&next);
        Ok(Replayed {
            world: next,
            marks,
            moves,
        })
    }

    fn scene<'s>(&'s self, world: &'s World, event: &Witness, label: &'s Label) -> Scene<'s> {
        Scene {
            program: self.program,
            world,
            sender: event.sender,
            label: &label.values,
        }
    }

    fn halves<'l>(&self, label: &'l Label) -> (&'l [Value], &'l [Value]) {
        label
            .values
            .split_at(self.program.events[label.event].parameters.width)
    }

    fn secrets(&self, values: &[Value]) -> Knowledge {
        values
            .iter()
            .filter(|value| **value < 64)
            .fold(0, |all, value| all | 1 << value)
            & self.program.data
    }

    fn label_for<'e>(&self, event: &'e Witness, machine: usize) -> Option<&'e Label> {
        let machine = &self.program.machines[machine];
        match machine.layer {
            Layer::Design => event
                .handed
                .iter()
                .find(|handed| Some(handed.0) == machine.node)
                .map(|handed| &handed.1)
                .or(event.design.as_ref()),
            Layer::Platform => event.platform.as_ref(),
            Layer::Observer => None,
        }
    }

    fn transition_of(&self, event: &Witness, machine: Option<usize>) -> Option<&Transition> {
        let (machine, number) = event.moves.iter().find(|step| Some(step.0) == machine)?;
        Some(&self.program.machines[*machine].transitions[*number])
    }

    /// Whether `m(design)` is `platform`, or with no platform label undefined.
    pub fn maps_to(&self, design: &Label, platform: Option<&Label>) -> bool {
        match (
            self.mapping.and_then(|mapping| mapping.image_of(design)),
            platform,
        ) {
            (Some(image), Some(platform)) => {
                image.event == platform.event
                    && image.sources.iter().zip(&platform.values).all(
                        |(source, value)| match source {
                            Source::Any => true,
                            Source::Echo(slot) => platform.values[*slot] == *value,
                            _ => source.value(self.program, &design.values) == Some(*value),
                        },
                    )
            }
            (image, platform) => image.is_none() && platform.is_none(),
        }
    }

    fn check_labels(&self, event: &Witness) -> Result<(), Fault> {
        for (label, _) in labels_of(event) {
            for (slot, declared) in self.program.events[label.event].slots.iter().enumerate() {
                ensure(
                    declared.domain.contains(label.values[slot]),
                    "a value is not of its field's type",
                )?;
                let mut inner = declared
                    .guards
                    .iter()
                    .flatten()
                    .zip(&label.values[slot + 1..]);
                let fits = |(domain, value): (&ValueSet, &Value)| {
                    if label.values[slot] == TRUE {
                        domain.contains(*value)
                    } else {
                        *value == NONE
                    }
                };
                ensure(inner.all(fits), "a record is neither whole nor absent")?;
            }
        }
        let platform = event.platform.as_ref();
        ensure(
            platform.is_none() || self.mapping.is_some(),
            "the design alone has a platform label",
        )?;
        ensure(
            event
                .design
                .iter()
                .all(|design| self.maps_to(design, platform)),
            "a sent label is not with its image",
        )?;
        ensure(
            event
                .handed
                .iter()
                .all(|(_, handed)| platform.is_some() && self.maps_to(handed, platform)),
            "a handed label has another image",
        )
    }

    fn check_participants(&self, world: &World, event: &Witness) -> Result<(), Fault> {
        let program = self.program;
        let mut receivers = [0, 0];
        for (index, node) in program.nodes.iter().enumerate() {
            ensure(
                node.machines().all(|machine| {
                    event.moves.iter().filter(|step| step.0 == machine).count() <= 1
                }),
                "a process moves twice",
            )?;
            let (design, platform) = (
                self.transition_of(event, node.design),
                self.transition_of(event, node.platform),
            );
            let handed = event
                .handed
                .iter()
                .filter(|handed| handed.0 == index)
                .count();
            ensure(
                design.is_some() || !platform.is_some_and(|transition| transition.mapped),
                "a `mapped` transition has no design label",
            )?;
            if index == event.sender {
                let needs_platform =
                    event.platform.is_some() && (node.platform.is_some() || design.is_none());
                ensure(
                    handed == 0
                        && design.is_some() == event.design.is_some()
                        && platform.is_some() == needs_platform,
                    "the sender does not send its labels",
                )?;
                continue;
            }
            let listens = |machine: Option<usize>, label: &Option<Label>| {
                let listened = machine.zip(label.as_ref()).and_then(|(machine, label)| {
                    Some((program.machines[machine].listens_to(label.event)?, label))
                });
                listened
                    .is_some_and(|(pattern, label)| self.scene(world, event, label).holds(pattern))
            };
            let addressed = listens(node.design, &event.design);
            ensure(
                platform.is_some() == listens(node.platform, &event.platform),
                "a platform process does not take exactly what it listens to",
            )?;
            ensure(
                usize::from(design.is_some()) == usize::from(addressed) + handed,
                "a design process does not take exactly what it is given",
            )?;
            let carried = platform.is_some()
                || (handed == 0 && (event.platform.is_none() || node.platform.is_none()));
            ensure(
                design.is_none() || carried,
                "a design process takes a label whose image its platform process does not",
            )?;
            receivers = [
                receivers[0] + usize::from(addressed),
                receivers[1] + usize::from(platform.is_some()),
            ];
        }
        let answered = |(label, receivers): (&Option<Label>, usize)| {
            receivers == 1
                || !label
                    .as_ref()
                    .is_some_and(|label| program.events[label.event].has_results())
        };
        ensure(
            [&event.design, &event.platform]
                .into_iter()
                .zip(receivers)
                .all(answered),
            "an event with results does not have one receiver",
        )
    }

    fn check_knowledge(&self, world: &World, event: &Witness) -> Result<(), Fault> {
        let knows = |known: Knowledge, values: &[Value]| self.secrets(values) & !known == 0;
        let (own, mut just_sent) = (world.knowledge[event.sender], 0);
        if let Some(design) = &event.design {
            ensure(
                knows(own, self.halves(design).0),
                "the sender does not know a parameter",
            )?;
            just_sent = self.secrets(self.halves(design).0);
        }
        if let Some(platform) = &event.platform {
            let transition = self.transition_of(event, self.program.nodes[event.sender].platform);
            for (slot, value) in self.halves(platform).0.iter().enumerate() {
                let known = transition
                    .and_then(|transition| transition.lender_for(slot))
                    .map_or(own, |lender| world.knowledge[lender]);
                ensure(knows(known, &[*value]), "the sender does not know a field")?;
            }
            just_sent = self.secrets(self.halves(platform).0);
        }
        for (machine, _) in &event.moves {
            if let (Some(node), Some(label)) = (
                self.program.machines[*machine]
                    .node
                    .filter(|node| *node != event.sender),
                self.label_for(event, *machine),
            ) {
                ensure(
                    knows(world.knowledge[node] | just_sent, self.halves(label).1),
                    "the receiver does not know a result",
                )?;
            }
        }
        Ok(())
    }
}

fn labels_of(event: &Witness) -> Vec<(&Label, Route)> {
    let sent = event
        .design
        .iter()
        .chain(&event.platform)
        .map(|label| (label, Route::Sent));
    sent.chain(event.handed.iter().map(|handed| (&handed.1, Route::Handed)))
        .collect()
}
