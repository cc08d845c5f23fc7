//! The program's parts, as reports.

use super::*;
use crate::report;

impl Program {
    pub fn outline(&self) -> report::Outline {
        let node = |node: &Node| report::Node {
            name: node.name.clone(),
            design: node.design,
            platform: node.platform,
        };
        report::Outline {
            nodes: self.nodes.iter().map(node).collect(),
            machines: self
                .machines
                .iter()
                .map(|machine| self.outline_machine(machine))
                .collect(),
            properties: self
                .properties
                .iter()
                .map(|property| self.declared(property))
                .collect(),
            mappings: self
                .mappings
                .iter()
                .map(|mapping| self.declared(&mapping.0))
                .collect(),
            constraints: self
                .constraints
                .iter()
                .map(|constraint| self.declared(&constraint.0))
                .collect(),
            space: self
                .space
                .as_ref()
                .map(|space| self.sources.place(space.span)),
        }
    }

    fn declared(&self, declaration: &Declaration) -> report::Declared {
        report::Declared {
            name: declaration.name.clone(),
            description: self.sources.comment_above(declaration.span),
            place: self.sources.place(declaration.span),
        }
    }

    fn outline_machine(&self, machine: &Machine) -> report::Machine {
        let edges = machine.written.iter().flat_map(|written| {
            written.targets.iter().map(|to| report::Transition {
                from: written.from,
                to: *to,
                event: self.sources.quote(written.head),
                shown: written.shown.clone(),
                guard: written.guard.map(|guard| self.sources.quote(guard)),
                updates: written
                    .updates
                    .iter()
                    .map(|update| self.sources.quote(*update))
                    .collect(),
                target: written.target.map(|target| self.sources.quote(target)),
                place: self.sources.place(written.span),
            })
        });
        report::Machine {
            name: machine.name.clone(),
            layer: machine.layer,
            states: machine
                .states
                .iter()
                .map(|state| self.declared(&state.declaration))
                .collect(),
            transitions: edges.collect(),
            place: self.sources.place(machine.span),
        }
    }

    pub fn decision_reports(&self, space: &Space) -> Vec<report::Decision> {
        let decision = |(index, arity): (usize, usize)| report::Decision {
            name: self.decision_name(space, index),
            event: self.events[space.mapping.rules[space.decisions[index].rule].event]
                .name
                .clone(),
            options: (0..arity)
                .map(|option| self.option_text(space, index, option, Naming::Bare))
                .collect(),
            same_as: space.alike_options(index),
            place: self.sources.place(space.choice(index).span),
        };
        space
            .arities()
            .into_iter()
            .enumerate()
            .map(decision)
            .collect()
    }
}

impl Machine {
    /// The outline has one edge for each state that a written transition can lead to.
    pub fn outline_edge(&self, transition: usize, to: usize) -> usize {
        let written = self.transitions[transition].written;
        let before: usize = self.written[..written]
            .iter()
            .map(|written| written.targets.len())
            .sum();
        before
            + self.written[written]
                .targets
                .iter()
                .position(|target| *target == to)
                .unwrap_or(0)
    }
}
