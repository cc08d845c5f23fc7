//! Warnings of mappings that could pass for secure only because of what they leave out.

use super::Checker;
use crate::program::*;
use crate::report::Layer;
use crate::source::{Problem, Span};
use crate::syntax::ast::Name;
use alloc::{collections::BTreeSet, format, vec};

impl Checker {
    /// An unmapped label keeps the design's private channel, which could pass for a secure implementation.
    pub(super) fn warn_of_unmapped_labels(&mut self, mapping: &Mapping, header: Span) {
        let mut covered = vec![0; self.program.events.len()];
        mapping
            .rules
            .iter()
            .for_each(|rule| covered[rule.event] += tuple_count(rule.domains.iter().copied()));
        let short = |(event, covered): &(&alloc::sync::Arc<Event>, usize)| {
            event.layer == Layer::Design && *covered < tuple_count(event.domains())
        };
        if let Some((event, covered)) = self.program.events.iter().zip(covered).find(short) {
            let which = if covered == 0 { "" } else { "some labels of " };
            let problem = Problem::warning(
                header,
                format!(
                    "no rule maps {which}`{}`, which will travel as in the design",
                    event.name
                ),
            );
            self.problems.add(problem.help(format!(
                "add a rule, or say so with `{}(…) -> unmapped`",
                event.name
            )));
        }
    }

    /// No forged label can reach such a node, which could pass for a secure implementation.
    pub(super) fn warn_of_undeployed_receivers(&mut self, mapping: &Mapping) {
        let program = &self.program;
        let mapped: BTreeSet<usize> = mapping
            .rules
            .iter()
            .filter(|rule| rule.images.iter().any(Option::is_some))
            .map(|rule| rule.event)
            .collect();
        for node in program.nodes.iter().filter(|node| node.platform.is_none()) {
            let Some(machine) = node.design.map(|machine| &program.machines[machine]) else {
                continue;
            };
            let mut receives = machine
                .transitions
                .iter()
                .filter(|transition| transition.direction == Direction::Receive);
            if let Some(transition) =
                receives.find(|transition| mapped.contains(&transition.trigger.event))
            {
                let message = format!(
                    "`{}` takes a mapped label but is on no platform process, so no attack can reach it",
                    node.name
                );
                let problem = Problem::warning(machine.written[transition.written].head, message);
                self.problems
                    .add(problem.help(format!("add `deploy {} on PLATFORM_PROCESS`", node.name)));
            }
        }
    }

    pub(super) fn warn_of_dropped_parameters(&mut self, mapping: &Mapping, name: &Name) {
        let program = &self.program;
        for rule in &mapping.rules {
            let Some(image) = &rule.images[0] else {
                continue;
            };
            let carried =
                |parameter: &usize| {
                    image.sources.iter().enumerate().any(|(slot, source)| {
                        program.carries(rule, *parameter, image, slot, source)
                    })
                };
            if let Some(parameter) = program
                .slots_to_carry(rule)
                .find(|parameter| !carried(parameter))
            {
                let event = &program.events[rule.event];
                let message = format!(
                    "`{}` does not carry `{}` of `{}`",
                    name.text, event.slots[parameter].name, event.name
                );
                let half = if event.is_result(parameter) {
                    "a result"
                } else {
                    "a parameter"
                };
                self.problems
                    .add(Problem::warning(name.span, message).help(format!(
                        "put it in {half} of the platform label, or name it after `may drop` if a key or a table stands for it; the mapping is checked as written"
                    )));
            }
        }
    }
}
