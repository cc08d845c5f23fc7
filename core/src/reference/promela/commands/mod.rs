//! The rules of a step, applied to transitions instead of states: one command for each way in
//! which a sender's transition, a rule of the mapping and the receivers' transitions fit together.

mod completing;
mod overhearing;
mod receiving;
mod sending;

use super::fields::{Fields, among, map_operands};
use super::layout::Layout;
use super::{MOST_COMMANDS, too_large};
use crate::language::program::*;
use crate::report::{Error, Layer};
use alloc::{vec, vec::Vec};

/// A label whose values are fields of the command.
#[derive(Clone, Copy, PartialEq)]
pub struct OpenLabel {
    pub event: usize,
    pub first: usize,
    pub route: Route,
}

#[derive(Clone, Copy)]
pub struct Move<'a> {
    pub machine: &'a Machine,
    pub transition: &'a Transition,
    pub label: OpenLabel,
}

#[derive(Clone)]
pub struct Command<'a> {
    pub fields: Fields<'a>,
    pub sender: usize,
    /// Whether it is a request that is only overheard.
    pub unanswered: bool,
    /// It is unanswered, and its sender goes on all the same.
    pub intercepted: bool,
    /// The nodes that listen to the sent design label, and must be handed another.
    misled: Vec<usize>,
    /// The design label if one is sent, then the platform label, then those handed over.
    pub labels: Vec<OpenLabel>,
    pub moves: Vec<Move<'a>>,
    /// The sent fields, each with the node that has to know it.
    pub used: Vec<(usize, Term)>,
}

impl OpenLabel {
    pub fn field(self, slot: usize) -> Term {
        Term::Slot(self.first + slot)
    }

    fn lies_in(self, domains: &[ValueSet]) -> Term {
        let slots = domains.iter().enumerate();
        Term::And(
            slots
                .map(|(slot, domain)| among(self.field(slot), *domain))
                .collect(),
        )
    }
}

pub fn is_in_state(machine: &Machine, transition: &Transition) -> Term {
    match machine.states.len() {
        1 => Term::TRUE,
        _ => Term::At(machine.control, machine.written[transition.written].from),
    }
}

pub fn all<'a>(
    layout: &'a Layout<'a>,
    mapping: Option<&Mapping>,
) -> Result<Vec<Command<'a>>, Error> {
    let (program, rules) = (
        layout.program,
        mapping.map_or(&[][..], |mapping| &mapping.rules),
    );
    let mut all = Vec::new();
    for sender in 0..program.nodes.len() {
        let empty = Command {
            fields: Fields::new(layout),
            sender,
            unanswered: false,
            intercepted: false,
            misled: Vec::new(),
            labels: Vec::new(),
            moves: Vec::new(),
            used: Vec::new(),
        };
        let mut commands = empty.sends(mapping.is_some());
        commands = expand(commands, |command| command.with_image(rules))?;
        let diverted = Vec::from_iter(commands.iter().flat_map(Command::diverted));
        // The one run that takes part, if any does, leaves the others out.
        let others = (0..program.nodes.len()).filter(|node| *node != sender);
        let (runs, sent) = (
            others.clone().filter(|it| program.nodes[*it].is_run),
            core::mem::take(&mut commands),
        );
        for run in [None].into_iter().chain(runs.map(Some)) {
            let mut ways = sent.clone();
            for node in others
                .clone()
                .filter(|it| !program.nodes[*it].is_run || run.is_none_or(|run| run == *it))
            {
                ways = expand(ways, |command| command.heard_by_design(node))?;
                ways = expand(ways, |command| command.heard_by_platform(node, rules))?;
                let has_moved = |command: &Command| {
                    command.moves.iter().any(|it| it.machine.node == Some(node))
                };
                ways.retain(|command| {
                    !program.nodes[node].is_run || has_moved(command) == run.is_some()
                });
            }
            commands.append(&mut ways);
        }
        all.extend(
            commands
                .into_iter()
                .chain(diverted)
                .filter_map(Command::complete),
        );
        let attempt = Command {
            unanswered: true,
            ..empty
        };
        let attempts = expand(attempt.sends(mapping.is_some()), |command| {
            command.with_image(rules)
        })?;
        all.extend(
            attempts
                .into_iter()
                .flat_map(Command::overheard)
                .filter_map(Command::complete),
        );
        all = expand(all, |command| vec![command])?;
    }
    Ok(all)
}

fn expand<'a>(
    commands: Vec<Command<'a>>,
    ways: impl Fn(Command<'a>) -> Vec<Command<'a>>,
) -> Result<Vec<Command<'a>>, Error> {
    let expanded: Vec<_> = commands
        .into_iter()
        .flat_map(ways)
        .take(MOST_COMMANDS + 1)
        .collect();
    match expanded.len() <= MOST_COMMANDS {
        true => Ok(expanded),
        false => Err(too_large(
            MOST_COMMANDS,
            "ways for transitions to share an event",
        )),
    }
}

impl<'a> Command<'a> {
    pub fn program(&self) -> &'a Program {
        self.fields.layout.program
    }

    /// A term of a transition or a goal, as it reads this label.
    pub fn reading(&self, label: OpenLabel, term: &Term) -> Term {
        match term {
            Term::Slot(slot) => label.field(*slot),
            Term::Sender => Term::Constant(self.program().nodes[self.sender].value),
            _ => map_operands(term, &|operand| self.reading(label, operand)),
        }
    }

    pub fn matches(&self, label: OpenLabel, trigger: &Trigger) -> Term {
        let fixed = trigger.pattern.iter().enumerate();
        let fixed =
            fixed.filter_map(|(slot, term)| Some(Term::equal(Term::Slot(slot), term.clone()?)));
        self.reading(
            label,
            &Term::And(fixed.chain([trigger.guard.clone()]).collect()),
        )
    }

    fn sent(&self, layer: Layer) -> Option<OpenLabel> {
        let mut sent = self
            .labels
            .iter()
            .filter(|label| label.route == Route::Sent);
        sent.find(|label| self.program().events[label.event].layer == layer)
            .copied()
    }

    /// The label whose values travel.
    pub fn carrier(&self) -> OpenLabel {
        self.sent(Layer::Platform).unwrap_or(self.labels[0])
    }

    fn require(mut self, condition: Term) -> Option<Self> {
        self.fields = self.fields.require(condition)?;
        Some(self)
    }

    fn with_label(&self, event: usize, route: Route) -> (Self, OpenLabel) {
        let mut longer = self.clone();
        let first = longer.fields.add(&self.program().events[event]);
        let label = OpenLabel {
            event,
            first,
            route,
        };
        longer.labels.push(label);
        (longer, label)
    }

    fn transitions(
        &self,
        machine: Option<usize>,
        direction: Direction,
    ) -> impl Iterator<Item = (&'a Machine, &'a Transition)> + use<'a> {
        let machine = machine.map(|machine| &self.program().machines[machine]);
        let all = machine.into_iter().flat_map(|machine| {
            machine
                .transitions
                .iter()
                .map(move |transition| (machine, transition))
        });
        let layout = self.fields.layout;
        all.filter(move |(_, transition)| {
            transition.direction == direction
                && transition.exists_under(layout.program, layout.mapping)
        })
    }

    fn taking(
        &self,
        (machine, transition): (&'a Machine, &'a Transition),
        label: OpenLabel,
    ) -> Option<Self> {
        let mut taken = (transition.trigger.event == label.event).then(|| self.clone())?;
        taken.moves.push(Move {
            machine,
            transition,
            label,
        });
        taken.require(Term::And(vec![
            is_in_state(machine, transition),
            self.matches(label, &transition.trigger),
        ]))
    }
}
