//! A group of decisions as a sentence that says who does what.

use super::groups::Chosen;
use crate::explain::{briefing, play};
use crate::language::program::{Direction, NONE, Source};
use alloc::{format, string::String, vec::Vec};

impl Chosen<'_> {
    pub fn sentence(&self, group: &[usize]) -> String {
        let (switches, fields): (Vec<usize>, Vec<usize>) =
            group.iter().partition(|it| self.is_switch(**it));
        let mut sentences = Vec::from_iter(switches.iter().map(|it| self.setting(*it)));
        // That a field may hold anything goes without saying, if the answer repeats it.
        let is_echoed = |decision: usize| {
            let echo = self
                .space
                .choice(decision)
                .part
                .as_ref()
                .map(|it| Source::Echo(it.start));
            self.sources(decision, self.member[decision]) == [Source::Any]
                && fields.iter().any(|it| {
                    self.event(*it) == self.event(decision)
                        && self.sources(*it, self.member[*it]).first() == echo.as_ref()
                })
        };
        let told = fields.iter().filter(|it| !is_echoed(**it));
        let clauses = Vec::from_iter(told.map(|it| self.clause(*it)));
        if !clauses.is_empty() {
            sentences.push(clauses.join("; ") + ".");
        }
        sentences.join(" ")
    }

    fn setting(&self, decision: usize) -> String {
        let setting = (self.program).assignment_text(self.space, decision, self.member[decision]);
        let name = &self.program.events[self.event(decision)].name;
        let switches = briefing::switches(self.program);
        let about = switches.iter().find(|it| it.name == *name);
        let about = about.map_or("", |it| &it.description);
        format!("Set `{setting}`. {about}").trim_end().into()
    }

    /// The honest node that takes the event, if only one does.
    fn receiver(&self, event: usize) -> Option<&str> {
        let (program, attackers) = (self.program, play::attackers(self.program));
        let mut receivers = program.nodes.iter().enumerate().filter(|(index, node)| {
            let mut transitions = node
                .design
                .iter()
                .flat_map(|it| &program.machines[*it].transitions);
            !attackers.contains(index)
                && transitions
                    .any(|it| it.direction == Direction::Receive && it.trigger.event == event)
        });
        let first = receivers.next()?;
        receivers.next().is_none().then_some(&first.1.name)
    }

    fn clause(&self, decision: usize) -> String {
        let (program, design) = (self.program, self.event(decision));
        let case = program.case_text(design, &program.decision_domains(self.space, decision));
        let value = self.text(decision, self.member[decision]);
        let rule = &self.space.mapping.rules[self.space.decisions[decision].rule];
        let (Some(part), Some(image)) = (&self.space.choice(decision).part, &rule.images[0]) else {
            return format!("`{case}` travels as `{value}`");
        };
        let (platform, field) = (&program.events[image.event], &part.name);
        let who = self.receiver(design).unwrap_or("The receiver");
        let is_carried = |source: &Source| {
            let mut parameters = source.parameters().into_iter();
            parameters.any(|it| program.carries(rule, it, image, part.start, source))
        };
        match (
            self.sources(decision, self.member[decision]),
            platform.is_result(part.start),
        ) {
            ([Source::Constant(NONE)], _) => format!("`{case}` has no `{field}`"),
            ([Source::Echo(slot)], true) => {
                let echoed = &platform.slots[*slot].name;
                format!("{who} copies `{echoed}` of `{case}` into `{field}`")
            }
            (_, true) => format!("{who} answers `{case}` with `{field} = {value}`"),
            ([Source::Any], _) => format!("{who} takes any `{field}` with `{case}`"),
            (sources, _) if sources.iter().any(is_carried) => {
                format!("`{case}` carries `{value}` in `{field}`")
            }
            ([Source::Constant(_)], _) if !platform.has_results() => {
                format!("`{case}` is sent with `{field} = {value}`")
            }
            _ => format!("{who} refuses `{case}` unless `{field} = {value}`"),
        }
    }
}
