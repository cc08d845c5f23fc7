//! What to build: each operation's messages and checks, and the names that they use.

use super::document::{Block, Guide, Line, code, words};
use mapsynth_core::report::*;

const LEGEND: &str = "In a message, `<…>` stands for a value that varies, `<echo …>` repeats a field of the \
    request, and `*` is whatever the sender puts there, unchecked.";

const NAMES: &str = "A `data` value cannot be guessed. A `table` is looked up; one of `data` stands for a \
    fresh random value that is kept with its key.";

impl Guide {
    pub(super) fn operations(&mut self, briefing: &Briefing, wiring: &Wiring, advice: &Advice) {
        self.heading(2, words("What to build"));
        if !advice.honest_run.is_empty() {
            self.paragraph(words("A run that works:"));
            let steps = advice
                .honest_run
                .iter()
                .map(|it| Line::default().text(&it.story));
            self.blocks.push(Block::Steps(steps.collect()));
        }
        self.paragraph(words(LEGEND));
        for operation in &briefing.operations {
            self.operation(operation, wiring);
        }
        let item = |text: &str, about: &str| code(text).text(" ").words(about);
        let defined = |it: &Definition| item(&it.text, &it.description);
        let switches = briefing.switches.iter().filter(|it| !it.is_power);
        let settings = switches.map(|it| {
            item(
                &format!("{} = {}", it.name, setting(it, wiring)),
                &it.description,
            )
        });
        let (secrets, others): (Vec<&Definition>, Vec<&Definition>) = (briefing.definitions.iter())
            .partition(|it| it.text.starts_with("data ") && it.description.is_empty());
        let secrets = Vec::from_iter(secrets.iter().map(|it| it.text.clone()));
        let secrets = (!secrets.is_empty()).then(|| Line::default().listed(&secrets));
        let names = Vec::from_iter(
            settings
                .chain(secrets)
                .chain(others.into_iter().map(defined)),
        );
        if !names.is_empty() || !briefing.stores.is_empty() {
            self.heading(2, words("Names"));
        }
        self.list(NAMES, names);
        for store in &briefing.stores {
            self.list(
                &format!("{} stores:", store.node),
                store.variables.iter().map(defined),
            );
        }
    }

    fn operation(&mut self, operation: &Operation, wiring: &Wiring) {
        let rules = Vec::from_iter(wiring.rules.iter().filter(|it| it.event == operation.event));
        if rules.is_empty() && operation.duties.is_empty() {
            return;
        }
        self.heading(3, words("Operation ").code(&operation.event));
        self.paragraph(words(&operation.description));
        if rules.is_empty() {
            self.paragraph(words("No rule maps it: it needs the design's own channel."));
        }
        let mut checks = Vec::new();
        let mut messages = operation.messages.iter();
        for rule in &rules {
            let Some(message) = rule.target.as_ref().and_then(|_| messages.next()) else {
                let end = " stays unmapped: it needs the design's own channel.";
                self.paragraph(code(&rule.label).text(end));
                continue;
            };
            if rules.len() > 1 {
                self.paragraph(code(&rule.label).text(" travels as:"));
            }
            for half in [&message.request].into_iter().chain(&message.response) {
                self.blocks.push(Block::Message(lines(half)));
            }
            let lead = match rules.len() {
                1 => words("The receiver refuses it"),
                _ => words("The receiver refuses ").code(&rule.label),
            };
            checks.extend(refusal(rule, lead));
        }
        self.list(
            "",
            checks.into_iter().chain(operation.duties.iter().map(duty)),
        );
    }
}

/// What a switch holds under the mapping.
fn setting<'a>(switch: &'a Switch, wiring: &'a Wiring) -> &'a str {
    let rule = wiring.rules.iter().find(|it| it.event == switch.name);
    let filling = rule.and_then(|rule| rule.fields.first()?.fillings.first());
    filling.map_or(&switch.default, |it| &it.text)
}

/// A `shown` text parts its lines with ` · `. A body goes after an empty one.
fn lines(message: &str) -> Vec<String> {
    let parts = message
        .split(" · ")
        .flat_map(|part| match part.strip_prefix("Body: ") {
            Some(body) => vec![String::new(), body.into()],
            None => vec![part.into()],
        });
    parts.collect()
}

/// The fields of the request that bring the receiver no news, and are there only to be checked.
fn refusal(rule: &WiredRule, lead: Line) -> Option<Line> {
    let mut carried: Vec<&str> = Vec::new();
    let request = rule.fields.iter().filter(|field| !field.port.is_result);
    let checked: Vec<String> = request
        .filter_map(|field| {
            let filling = field.fillings.first()?;
            let is_parameter = rule.parameters.iter().any(|it| it.name == filling.text);
            let is_checked = if is_parameter {
                let is_repeated = carried.contains(&&*filling.text);
                carried.push(&filling.text);
                is_repeated
            } else if filling.parameters.is_empty() && filling.echoes.is_none() {
                field.freedom == Freedom::Required && !["none", "any"].contains(&&*filling.text)
            } else {
                true
            };
            is_checked.then(|| format!("{} = {}", field.port.name, filling.text))
        })
        .collect();
    (!checked.is_empty()).then(|| lead.text(" unless ").listed(&checked).text("."))
}

fn duty(duty: &Duty) -> Line {
    let mut line = Line::default().text(&duty.node);
    if let Some(state) = &duty.state {
        line = line.text(", in the state ").code(state);
    }
    line = line.text(": ").code(&duty.head);
    if let Some(guard) = &duty.guard {
        line = line.text(", only if ").code(guard);
    }
    line = match duty.updates.len() {
        0 => line,
        1 => line.text("; then ").listed(&duty.updates),
        _ => line.text("; then, all at once, ").listed(&duty.updates),
    };
    if let Some(target) = &duty.target {
        line = line.text("; on to ").code(target);
    }
    line.text(".")
}
