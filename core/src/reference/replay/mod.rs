//! Checks one concrete event against the rules, and takes it. Every trace passes through here
//! before it is shown.
//!
//! It searches for nothing, reduces nothing, and shares no logic with `step`: only the program.

mod rules;
mod terms;

use crate::language::program::*;
use crate::report::Layer;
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
    /// The nodes that overheard the request.
    pub overhearers: Vec<usize>,
    /// Whether one of them kept it from its receivers, while its sender went on.
    pub intercepted: bool,
    #[cfg(test)]
    pub interceptors: Vec<usize>,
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
        let one_way = labels_of(event)
            .iter()
            .all(|(label, _)| !program.events[label.event].has_results());
        let intercepted = event.unanswered
            && one_way
            && self
                .overhearing(world, event)
                .iter()
                .any(|heard| heard.1.intercepts);
        let stays = event.unanswered && !intercepted;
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
            ensure(
                transition.exists_under(program, self.mapping),
                "a transition is switched off",
            )?;
            if stays {
                continue;
            }
            let (state, stored) = scene
                .fire(process, transition, &mut next.cells)
                .ok_or("a variable cannot hold its new value")?;
            if transition.using.is_some() {
                next.knowledge[event.sender] |= self.secrets(&stored);
            }
            moves.push((*machine, *number, state));
        }

        let sees = |trigger: &Trigger, terms: Vec<&Term>, (label, route): &(&Label, Route)| {
            let kind = &program.events[trigger.event];
            let on_the_wire = kind.layer == Layer::Platform && !kind.needs_results(trigger, terms);
            trigger.event == label.event
                && (on_the_wire || !stays)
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
                    .filter(|label| sees(&transition.trigger, transition.terms(), label))
                {
                    moves.extend(
                        self.scene(world, event, label)
                            .fire(observer, transition, &mut next.cells)
                            .map(|(state, _)| (machine, number, state)),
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
            .filter(|_| !event.unanswered)
            .filter_map(|(machine, _)| program.machines[*machine].node)
        {
            next.knowledge[node] |= self.secrets(if node == event.sender {
                results
            } else {
                request
            });
        }
        let mut overhearers = Vec::new();
        for (node, transition) in self.overhearing(world, event) {
            if let Some(label) = &event.platform {
                let heard = transition.heard_of(&program.events[label.event], event.unanswered);
                let values: Vec<Value> = heard.iter().map(|slot| label.values[*slot]).collect();
                next.knowledge[node] |= self.secrets(&values);
            }
            overhearers.push(node);
        }
        overhearers.dedup();
        ensure(
            !event.unanswered || !overhearers.is_empty(),
            "a request is neither answered nor overheard",
        )?;
        for known in &mut next.knowledge {
            *known = program.closed(*known);
        }
        let met = program.goals.iter().enumerate().filter(|(_, goal)| matches!(goal, Goal::Event(trigger) if labels.iter().any(|label| sees(trigger, goal.terms(), label))));
        let marks = met.map(|(goal, _)| 1 << goal).sum::<Marks>() | self.state_marks(&next);
        Ok(Replayed {
            world: next,
            marks,
            moves,
            overhearers,
            intercepted,
            #[cfg(test)]
            interceptors: self
                .overhearing(world, event)
                .iter()
                .filter(|heard| intercepted && heard.1.intercepts)
                .map(|heard| heard.0)
                .collect(),
        })
    }

    /// The other nodes, each with those of its `overhear` transitions that match the request.
    fn overhearing(&self, world: &World, event: &Witness) -> Vec<(usize, &Transition)> {
        let mut heard = Vec::new();
        for machine in &self.program.machines {
            let (Some(node), Some(label)) = (machine.node, &event.platform) else {
                continue;
            };
            let state = &machine.states[usize::from(world.cells[machine.control])];
            for transition in &machine.transitions[state.transitions.clone()] {
                if node != event.sender
                    && transition.direction == Direction::Overhear
                    && transition.exists_under(self.program, self.mapping)
                    && transition.trigger.event == label.event
                    && self.scene(world, event, label).matches(&transition.trigger)
                {
                    heard.push((node, transition));
                }
            }
        }
        heard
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
        values.iter().copied().collect::<ValueSet>() & self.program.data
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
