//! Rule 1: what a node sends, and the image that goes with it.

use super::{Command, OpenLabel};
use crate::language::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};

impl Command<'_> {
    /// Rule 1: a node sends a design label, or a platform label alone.
    pub(super) fn sends(&self, implemented: bool) -> Vec<Self> {
        let node = &self.program().nodes[self.sender];
        let senders = [node.design, node.platform.filter(|_| implemented)];
        let sends = senders
            .into_iter()
            .flat_map(|machine| self.transitions(machine, Direction::Send));
        let each = sends.filter(|send| !send.1.mapped).filter_map(|send| {
            let (command, label) = self.with_label(send.1.trigger.event, Route::Sent);
            command.taking(send, label)
        });
        each.collect()
    }

    /// `m(design) = platform`, by this rule.
    pub(super) fn mapping(
        self,
        rule: &Rule,
        image: &Image,
        design: OpenLabel,
        platform: OpenLabel,
    ) -> Option<Self> {
        fn filling(source: &Source, design: OpenLabel, platform: OpenLabel) -> Option<Term> {
            Some(match source {
                Source::Constant(value) => Term::Constant(*value),
                Source::Parameter(slot) => design.field(*slot),
                Source::Lookup(table, key) => {
                    Term::Lookup(*table, filling(key, design, platform)?.into())
                }
                Source::Apply(function, arguments) => {
                    let arguments = arguments
                        .iter()
                        .map(|argument| filling(argument, design, platform));
                    Term::Apply(*function, arguments.collect::<Option<_>>()?)
                }
                Source::Echo(slot) => platform.field(*slot),
                Source::Any => return None,
            })
        }
        let event = &self.program().events[image.event];
        let filled = image.sources.iter().enumerate();
        let filled = filled.filter(|(slot, _)| !(self.unanswered && event.is_result(*slot)));
        let filled = filled.filter_map(|(slot, source)| {
            Some(Term::equal(
                platform.field(slot),
                filling(source, design, platform)?,
            ))
        });
        let condition = Term::And(filled.chain([design.lies_in(&rule.domains)]).collect());
        self.require(condition)
    }

    /// Rule 1: a design label goes with its image, which the node's platform process sends.
    pub(super) fn with_image(self, rules: &[Rule]) -> Vec<Self> {
        let Some(design) = self.sent(Layer::Design) else {
            return vec![self];
        };
        let (mut ways, mut mapped) = (Vec::new(), Vec::new());
        for rule in rules.iter().filter(|rule| rule.event == design.event) {
            let Some(image) = &rule.images[0] else {
                continue;
            };
            mapped.push(design.lies_in(&rule.domains));
            let (command, platform) = self.with_label(image.event, Route::Sent);
            let Some(command) = command.mapping(rule, image, design, platform) else {
                continue;
            };
            match self.program().nodes[self.sender].platform {
                None => ways.push(command),
                below => ways.extend(
                    self.transitions(below, Direction::Send)
                        .filter_map(|send| command.taking(send, platform)),
                ),
            }
        }
        ways.extend(self.require(Term::Or(mapped).negated()));
        ways
    }
}
