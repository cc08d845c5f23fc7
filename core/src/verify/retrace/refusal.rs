//! Why nobody takes a request that a user has filled in.

use super::obstacle::in_the_design;
use super::trial::{A_GUARD, Snag, current, snag, something, wanted_in};
use crate::language::program::*;
use crate::reference::replay::{Replay, Scene, World};
use crate::report::{Layer, Obstacle};
use alloc::{format, string::String, vec, vec::Vec};

/// The design labels of one rule that are held against the request.
const MOST_LABELS: usize = 20_000;

/// The request, with some results.
pub fn padded(program: &Program, request: &Label) -> Label {
    let results = program.events[request.event].slots[request.values.len()..].iter();
    let results = results.map(|slot| slot.domain.first().unwrap_or(NONE));
    Label {
        event: request.event,
        values: request.values.iter().copied().chain(results).collect(),
    }
}

pub fn refusal(replay: Replay, world: &World, sender: usize, request: &Label) -> Obstacle {
    let (program, label) = (replay.program, padded(replay.program, request));
    let scene = Scene {
        program,
        world,
        sender,
        label: &label.values,
    };
    let listens = |node: &usize| {
        let mut machines = program.nodes[*node].machines();
        let hears = |it: usize| program.machines[it].listens_to(label.event);
        *node != sender && machines.any(|it| hears(it).is_some_and(|it| scene.holds(it)))
    };
    let listeners: Vec<usize> = (0..program.nodes.len()).filter(listens).collect();
    let name = |node: &usize| program.nodes[*node].name.clone();
    let found = listeners.iter().find_map(|node| {
        let refuser = Refuser {
            replay,
            world,
            sender,
            node: *node,
        };
        match program.events[label.event].layer {
            Layer::Platform => refuser.as_an_image(request),
            _ => {
                let results = program.events[label.event]
                    .domains()
                    .split_off(request.values.len());
                refuser.of_all(tuples(results).take(MOST_LABELS).map(|results| Label {
                    event: label.event,
                    values: [&request.values[..], &results].concat(),
                }))
            }
        }
    });
    let otherwise = match listeners.first() {
        Some(node) => format!("{} does not take it from {} now", name(node), name(&sender)),
        None => String::from("nobody listens to it"),
    };
    let place = found.as_ref().and_then(|it| it.line);
    Obstacle {
        step: None,
        sender: Some(name(&sender)),
        receivers: listeners.iter().map(name).collect(),
        label: Some(program.label_halves(&label).0),
        place: place.map(|line| program.sources.place(line)),
        reason: found.map_or(otherwise, |it| it.reason),
    }
}

struct Refuser<'a> {
    replay: Replay<'a>,
    world: &'a World,
    sender: usize,
    node: usize,
}

impl Refuser<'_> {
    /// Finds the design labels whose images come nearest to the request.
    fn as_an_image(&self, request: &Label) -> Option<Snag> {
        let program = self.replay.program;
        let design = &program.machines[program.nodes[self.node].design?];
        let mut readings = Vec::new();
        for rule in &self.replay.mapping?.rules {
            let image = rule.images[0].as_ref();
            let Some(image) = image.filter(|it| it.event == request.event) else {
                continue;
            };
            if design.listens_to(rule.event).is_some() {
                readings.extend(rule.labels().take(MOST_LABELS).map(|label| {
                    let wrong = mismatches(program, image, &label, request);
                    let distance: usize = wrong.iter().map(|it| it.distance).sum();
                    (distance, rule, label, wrong)
                }));
            }
        }
        let (_, rule, _, wrong) = readings.iter().min_by_key(|it| it.0)?;
        let Some(wrong) = wrong.iter().max_by_key(|it| it.distance) else {
            return self.of_all(readings.into_iter().filter(|it| it.0 == 0).map(|it| it.2));
        };
        let field = format!(
            "`{}`'s `{}`",
            program.events[rule.event].name, program.events[request.event].slots[wrong.slot].name
        );
        let reason = format!(
            "{} requires {}, but it holds {}",
            program.nodes[self.node].name,
            wanted_in(program, wrong.wanted, &field),
            something(program, request.values[wrong.slot]),
        );
        Some(snag(A_GUARD, reason, Some(rule.line_of(wrong.slot))))
    }

    /// Why the node's design process takes none of these labels. `None` if it takes one.
    fn of_all(&self, labels: impl Iterator<Item = Label>) -> Option<Snag> {
        let program = self.replay.program;
        let index = program.nodes[self.node].design?;
        let machine = &program.machines[index];
        let now = &current(machine, self.world).0.transitions;
        let mut snags = Vec::new();
        for label in labels {
            let receives = |number: &usize| {
                let transition = &machine.transitions[*number];
                transition.direction == Direction::Receive
                    && transition.trigger.event == label.event
            };
            let numbers = now.clone().chain(0..machine.transitions.len());
            let wanted = Witness {
                sender: self.sender,
                moves: vec![(index, numbers.into_iter().find(receives)?)],
                handed: vec![(self.node, label)],
                ..Witness::default()
            };
            snags.push(in_the_design(self.replay, self.world, &wanted)?);
        }
        snags.into_iter().next()
    }
}

struct Mismatch {
    slot: usize,
    wanted: Value,
    distance: usize,
}

fn mismatches(program: &Program, image: &Image, label: &Label, request: &Label) -> Vec<Mismatch> {
    let slots = image.sources.iter().zip(&request.values).enumerate();
    let wrong = slots.filter_map(|(slot, (source, held))| {
        let wanted = match source {
            Source::Echo(other) => *request.values.get(*other)?,
            _ => Some(source.values(program, &label.values))
                .filter(|it| !it.contains(*held))?
                .first()?,
        };
        // A path says which label is meant, and a parameter which of its kind; the rest is checked.
        let distance = match source {
            Source::Constant(value) if *value != NONE && !program.data.contains(*value) => 20,
            Source::Parameter(_) => 3,
            _ => 2,
        };
        (wanted != *held).then_some(Mismatch {
            slot,
            wanted,
            distance,
        })
    });
    wrong.collect()
}
