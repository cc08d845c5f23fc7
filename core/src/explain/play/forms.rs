//! Gathers the variants of one request into a form, with what can go in each field.

use super::mover;
use crate::explain::narrate;
use crate::language::program::*;
use crate::reference::replay::{Replay, World};
use crate::report::{Form, FormField};
use crate::text::words::listed;
use alloc::{format, string::String, vec, vec::Vec};

/// A form, before its values have names.
pub struct Blank<'a> {
    pub mover: usize,
    pub sender: usize,
    /// That of the label which travels.
    pub event: usize,
    title: String,
    /// Indexes into the list of moves.
    pub moves: Vec<usize>,
    /// The sender's transitions that send it.
    pub transitions: Vec<&'a Transition>,
    /// For each slot of the request: the values that its moves have, and all that may be tried.
    seen: Vec<ValueSet>,
    pub allowed: Vec<ValueSet>,
    carried: Vec<Option<&'a str>>,
}

pub fn blanks<'a>(replay: Replay<'a>, world: &World, moves: &[&Witness]) -> Vec<Blank<'a>> {
    let (program, mut blanks) = (replay.program, Vec::<Blank>::new());
    for (index, witness) in moves.iter().enumerate() {
        let Some(label) = witness.platform.as_ref().or(witness.design.as_ref()) else {
            continue;
        };
        let (mover, title) = (mover(program, witness), title(program, witness, label));
        let known = blanks.iter().position(|it| {
            (it.mover, it.sender, it.event) == (mover, witness.sender, label.event)
                && it.title == title
        });
        let position = known.unwrap_or(blanks.len());
        if known.is_none() {
            let width = program.events[label.event].parameters.width;
            blanks.push(Blank {
                mover,
                sender: witness.sender,
                event: label.event,
                title,
                moves: Vec::new(),
                transitions: Vec::new(),
                seen: vec![ValueSet::EMPTY; width],
                allowed: vec![ValueSet::EMPTY; width],
                carried: narrate::carried(program, replay.mapping, witness, label),
            });
        }
        blanks[position].moves.push(index);
        blanks[position].include(program, world, witness, label);
    }
    blanks
}

/// `forward to Client`
fn title(program: &Program, witness: &Witness, sent: &Label) -> String {
    let event = &program.events[witness.design_labels().next().unwrap_or(sent).event].name;
    let receivers = witness.receivers(program).into_iter();
    let names: Vec<String> = receivers.map(|it| program.nodes[it].name.clone()).collect();
    let platform = program.nodes[witness.sender].platform;
    let words = witness
        .transition_of(program, platform)
        .and_then(|transition| {
            program.machines[platform?].written[transition.written]
                .shown
                .as_ref()
        });
    match &names[..] {
        [] if witness.unanswered => format!("{event} that nobody answers"),
        [] => words
            .filter(|_| witness.design.is_none())
            .unwrap_or(event)
            .clone(),
        names => format!("{event} to {}", listed(names)),
    }
}

impl<'a> Blank<'a> {
    fn include(&mut self, program: &'a Program, world: &World, witness: &Witness, label: &Label) {
        for (slot, seen) in self.seen.iter_mut().enumerate() {
            *seen |= ValueSet::only(label.values[slot]);
            self.allowed[slot] |= *seen;
        }
        let node = &program.nodes[self.sender];
        let machine = match witness.platform {
            Some(_) => node.platform,
            None => node.design,
        };
        let Some(transition) = witness.transition_of(program, machine) else {
            return;
        };
        if transition.mapped || (self.transitions.iter()).any(|it| core::ptr::eq(*it, transition)) {
            return;
        }
        self.transitions.push(transition);
        for (slot, allowed) in self.allowed.iter_mut().enumerate() {
            if transition.leaves_open(slot) {
                let supplier = transition.lender_for(slot).unwrap_or(self.sender);
                let unknown = program.data - world.knowledge[supplier];
                *allowed |= program.events[self.event].slots[slot].domain - unknown;
            }
        }
    }

    pub fn values_of(&self, program: &Program, witness: &Witness) -> Vec<String> {
        let label = witness.platform.as_ref().or(witness.design.as_ref());
        let values = label
            .into_iter()
            .flat_map(|it| &it.values[..self.seen.len()]);
        program.names_of(values.copied())
    }

    pub fn report(self, program: &Program) -> Form {
        let field = |(slot, seen): (usize, &ValueSet)| FormField {
            name: program.events[self.event].slots[slot].name.clone(),
            carries: self.carried[slot].map(String::from),
            values: program.names_of(seen.iter()),
            others: program.names_of((self.allowed[slot] - *seen).iter()),
        };
        Form {
            by: program.nodes[self.mover].name.clone(),
            sender: program.nodes[self.sender].name.clone(),
            fields: self.seen.iter().enumerate().map(field).collect(),
            title: self.title,
            moves: self.moves,
        }
    }
}
