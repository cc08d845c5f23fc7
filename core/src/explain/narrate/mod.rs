//! Steps and failures in plain words. Nothing here bears on a verdict.

mod evidence;
mod names;
mod story;
mod template;
mod variables;

pub use evidence::{Moment, evidence};
pub use names::{carried, named_halves};
pub use story::story;
pub use template::mistakes;
pub use variables::entries;

use crate::language::program::{Label, Mapping, Program, Rule, Transition, Witness};
use crate::report::{Layer, Place};
use crate::text::source::Span;
use alloc::vec::Vec;

impl Witness {
    /// The one that was sent, then those that were handed over.
    pub fn design_labels(&self) -> impl Iterator<Item = &Label> {
        let handed = self.handed.iter().map(|handed| &handed.1);
        self.design.iter().chain(handed)
    }

    /// The nodes other than the sender that take part.
    pub fn receivers(&self, program: &Program) -> Vec<usize> {
        let nodes = self
            .moves
            .iter()
            .filter_map(|it| program.machines[it.0].node);
        let mut receivers: Vec<usize> = nodes.filter(|node| *node != self.sender).collect();
        receivers.sort_unstable();
        receivers.dedup();
        receivers
    }

    pub fn transition_of<'a>(
        &self,
        program: &'a Program,
        machine: Option<usize>,
    ) -> Option<&'a Transition> {
        let (machine, number) = self.moves.iter().find(|it| Some(it.0) == machine)?;
        Some(&program.machines[*machine].transitions[*number])
    }

    /// The node whose knowledge a `using` send draws on.
    pub fn lender(&self, program: &Program) -> Option<usize> {
        self.transition_of(program, program.nodes[self.sender].platform)?
            .using
    }
}

impl Rule {
    /// The line that decides a slot of the image.
    pub fn line_of(&self, slot: usize) -> Span {
        let last = self.changes.iter().rfind(|change| change.0.contains(&slot));
        last.map_or(self.span, |change| change.1)
    }
}

/// A step's transitions, design before platform, then the lines of the mapping that it follows.
pub fn places(program: &Program, mapping: Option<&Mapping>, witness: &Witness) -> Vec<Place> {
    let mut moves = witness.moves.clone();
    moves.sort_by_cached_key(|(machine, _)| {
        let machine = &program.machines[*machine];
        (
            machine.layer != Layer::Design,
            machine.node != Some(witness.sender),
        )
    });
    let transitions = moves.into_iter().map(|(machine, number)| {
        let machine = &program.machines[machine];
        machine.written[machine.transitions[number].written].span
    });
    let rules = witness
        .design_labels()
        .filter_map(|label| Some(&mapping?.rules[mapping?.rule_for(label)?]));
    let lines = rules.flat_map(|rule| {
        let changes = rule.changes.iter();
        let in_force = changes.filter(|it| it.0.clone().any(|slot| rule.line_of(slot) == it.1));
        [rule.span].into_iter().chain(in_force.map(|it| it.1))
    });
    let mut spans: Vec<Span> = Vec::new();
    for span in transitions.chain(lines) {
        if !spans.contains(&span) {
            spans.push(span);
        }
    }
    spans
        .into_iter()
        .map(|span| program.sources.place(span))
        .collect()
}
