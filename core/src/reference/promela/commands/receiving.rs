//! Rules 2 to 4: who takes a sent label, and what is handed over.

use super::{Command, OpenLabel};
use crate::language::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};

impl Command<'_> {
    fn listens(&self, machine: usize, label: OpenLabel) -> Term {
        let listens = self.program().machines[machine].listens_to(label.event);
        self.reading(label, listens.unwrap_or(&Term::FALSE))
    }

    fn ignored_by(self, machine: usize, label: OpenLabel) -> Option<Self> {
        let listens = self.listens(machine, label);
        self.require(listens.negated())
    }

    fn accepted_by(&self, machine: usize, label: OpenLabel) -> Vec<Self> {
        let receives = self.transitions(Some(machine), Direction::Receive);
        receives
            .filter(|receive| !receive.1.instead)
            .filter_map(|receive| self.taking(receive, label))
            .collect()
    }

    /// Another node takes the image of a design label `instead`, and nobody else takes either.
    pub(super) fn diverted(&self) -> Vec<Self> {
        let Some((_, image)) = self.sent(Layer::Design).zip(self.sent(Layer::Platform)) else {
            return Vec::new();
        };
        let others = self
            .program()
            .nodes
            .iter()
            .enumerate()
            .filter(|it| it.0 != self.sender);
        let receives =
            others.flat_map(|(_, node)| self.transitions(node.platform, Direction::Receive));
        receives
            .filter(|it| it.1.instead)
            .filter_map(|it| self.taking(it, image))
            .collect()
    }

    /// Rule 2: a process accepts a label, or does not listen to it, or takes another with its image.
    pub(super) fn heard_by_design(self, node: usize) -> Vec<Self> {
        let Some((machine, label)) = self.program().nodes[node]
            .design
            .zip(self.sent(Layer::Design))
        else {
            return vec![self];
        };
        let mut ways = self.accepted_by(machine, label);
        if self.program().nodes[node].platform.is_some() && self.sent(Layer::Platform).is_some() {
            let mut misled = self.clone();
            misled.misled.push(node);
            ways.extend(misled.require(self.listens(machine, label)));
        }
        ways.extend(self.ignored_by(machine, label));
        ways
    }

    /// Rule 2 again. Rule 3: if the design process takes a label, the platform process takes its
    /// image. Rule 4: if not, it may hand a label over, and after a `mapped recv` it must.
    pub(super) fn heard_by_platform(self, node: usize, rules: &[Rule]) -> Vec<Self> {
        let Some((machine, label)) = self.program().nodes[node]
            .platform
            .zip(self.sent(Layer::Platform))
        else {
            return vec![self];
        };
        let accepted = self.accepted_by(machine, label);
        if self
            .moves
            .iter()
            .any(|taken| taken.machine.node == Some(node))
        {
            return accepted;
        }
        let (mut ways, misled) = (Vec::new(), self.misled.contains(&node));
        for command in accepted {
            ways.extend(
                rules
                    .iter()
                    .flat_map(|rule| command.handing_over(node, rule, label)),
            );
            if !misled
                && command
                    .moves
                    .last()
                    .is_some_and(|taken| !taken.transition.mapped)
            {
                ways.push(command);
            }
        }
        ways.extend(self.ignored_by(machine, label).filter(|_| !misled));
        ways
    }

    fn handing_over(&self, node: usize, rule: &Rule, platform: OpenLabel) -> Vec<Self> {
        let image = rule.images[0]
            .as_ref()
            .filter(|image| image.event == platform.event);
        let ways = self.program().nodes[node]
            .design
            .zip(image)
            .and_then(|(machine, image)| {
                let (command, handed) = self.with_label(rule.event, Route::Handed);
                let sent = self
                    .sent(Layer::Design)
                    .filter(|sent| sent.event == rule.event);
                let same = sent.map_or(Term::FALSE, |sent| {
                    let slots = 0..rule.domains.len();
                    Term::And(
                        slots
                            .map(|slot| Term::equal(sent.field(slot), handed.field(slot)))
                            .collect(),
                    )
                });
                Some(
                    command
                        .mapping(rule, image, handed, platform)?
                        .require(same.negated())?
                        .accepted_by(machine, handed),
                )
            });
        ways.unwrap_or_default()
    }
}
