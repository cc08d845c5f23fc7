//! Warnings of mappings that could pass for secure only because of what they leave out.

use crate::language::check::Checker;
use crate::language::program::*;
use crate::language::syntax::ast::Name;
use crate::report::Layer;
use crate::text::source::Span;
use crate::warnings;
use alloc::{collections::BTreeSet, vec};

impl Checker {
    /// An unmapped label keeps the design's private channel, which could pass for a secure implementation.
    pub fn warn_of_unmapped_labels(&mut self, mapping: &Mapping, header: Span) {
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
            self.problems
                .add(warnings::unmapped_label(header, which, &event.name));
        }
    }

    /// No forged label can reach such a node, which could pass for a secure implementation.
    pub fn warn_of_undeployed_receivers(&mut self, mapping: &Mapping) {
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
                self.problems.add(warnings::unreachable_receiver(
                    machine.written[transition.written].head,
                    &node.name,
                ));
            }
        }
    }

    pub fn warn_of_dropped_parameters(&mut self, mapping: &Mapping, name: &Name) {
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
                let half = if event.is_result(parameter) {
                    "a result"
                } else {
                    "a parameter"
                };
                let slot = &event.slots[parameter].name;
                self.problems.add(warnings::dropped_parameter(
                    name.span,
                    &name.text,
                    slot,
                    &event.name,
                    half,
                ));
            }
        }
    }
}
