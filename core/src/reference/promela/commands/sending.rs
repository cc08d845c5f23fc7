//! Rule 1: what a node sends, and the image that goes with it.

use super::{Command, OpenLabel};
use crate::language::program::*;
use crate::reference::promela::fields::among;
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
        /// One term for each value of each `any` among a function's arguments.
        fn fillings(
            program: &Program,
            source: &Source,
            design: OpenLabel,
            platform: OpenLabel,
        ) -> Vec<Term> {
            let inner = |source| fillings(program, source, design, platform);
            match source {
                Source::Constant(value) => vec![Term::Constant(*value)],
                Source::Parameter(slot) => vec![design.field(*slot)],
                Source::Lookup(table, key) => inner(key)
                    .into_iter()
                    .map(|key| Term::Lookup(*table, key.into()))
                    .collect(),
                Source::Apply(function, arguments) => {
                    let pairs = arguments
                        .iter()
                        .zip(&program.functions[*function].parameters);
                    let each = pairs.map(|(argument, parameter)| match argument {
                        Source::Any => parameter.domain.iter().map(Term::Constant).collect(),
                        _ => inner(argument),
                    });
                    combinations(each.collect())
                        .map(|it| Term::Apply(*function, it))
                        .collect()
                }
                Source::Unopened(slot, term) => {
                    let is_none = among(design.field(*slot), ValueSet::only(NONE));
                    let either =
                        |term| Term::If([is_none.clone(), term, design.field(*slot)].into());
                    inner(term).into_iter().map(either).collect()
                }
                Source::Echo(slot) => vec![platform.field(*slot)],
                Source::Any => Vec::new(),
            }
        }
        let event = &self.program().events[image.event];
        let filled = image.sources.iter().enumerate();
        let filled = filled.filter(|(slot, _)| !(self.unanswered && event.is_result(*slot)));
        let filled = filled
            .filter(|it| *it.1 != Source::Any)
            .map(|(slot, source)| {
                let ways = fillings(self.program(), source, design, platform).into_iter();
                let ways = Vec::from_iter(ways.map(|term| Term::equal(platform.field(slot), term)));
                <[Term; 1]>::try_from(ways).map_or_else(Term::Or, |[only]| only)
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
