//! What to build: the settings, each operation's messages and checks, and the names that they use.

use super::reasons::Strictness;
use crate::markdown::{code, comment, listed, opening};
use mapsynth_core::report::*;
use std::collections::BTreeMap;

const LEGEND: &str = "\n## How to read the rules\n\n\
    | a field that is | means |\n|---|---|\n\
    | given | The model fixes it. Nothing else was tried there. |\n\
    | required | Only what is listed may go there, in every valid mapping. |\n\
    | required here | Only what is listed goes with the other rules of this guide. Other valid mappings differ. |\n\
    | preferred | Something else would be valid too, but the model prefers what is listed. |\n\
    | free | Every option that was tried is safe; they are all listed. |\n\n\
    `none` leaves a field empty. `any`, or `*` in a message, lets the sender put in what it likes, \
    unchecked. `echo` repeats a field of the request. The receiver must check everything else.\n";

pub(super) struct Plan<'a> {
    pub briefing: &'a Briefing,
    pub rules: &'a [WiredRule],
    /// For each operation and switch: why the options that are not listed are excluded.
    pub why: BTreeMap<&'a str, String>,
    /// For each decision.
    pub strictness: Vec<Strictness>,
}

impl Plan<'_> {
    pub(super) fn text(&self) -> String {
        let operations = self.briefing.operations.iter();
        let operations: String = operations.map(|it| self.operation(it)).collect();
        format!("{LEGEND}{}{operations}{}", self.settings(), self.names())
    }

    fn rules_of(&self, event: &str) -> Vec<&WiredRule> {
        self.rules.iter().filter(|it| it.event == event).collect()
    }

    fn reasons<'n>(&self, names: impl IntoIterator<Item = &'n str>) -> String {
        let lines = names.into_iter().filter_map(|it| self.why.get(it));
        match lines.map(String::as_str).collect::<String>() {
            lines if lines.is_empty() => lines,
            lines => format!("\nWhat these rules prevent:\n\n{lines}"),
        }
    }

    /// What a field holds, and how firmly.
    fn cells(&self, field: &WiredField) -> (String, &'static str) {
        let rule = match (field.freedom, field.decision.map(|it| self.strictness[it])) {
            (Freedom::Fixed, _) => "given",
            (Freedom::Free, _) => "free",
            (_, Some(Strictness::Preferred)) => "**preferred**",
            (_, Some(Strictness::RequiredHere)) => "**required here**",
            _ => "**required**",
        };
        (
            listed(field.fillings.iter().map(|it| &*it.text), "or"),
            rule,
        )
    }

    fn settings(&self) -> String {
        let switches = &self.briefing.switches;
        if switches.is_empty() {
            return String::new();
        }
        let mut rows: Vec<(bool, String)> = Vec::new();
        for switch in switches {
            let rules = self.rules_of(&switch.name);
            let field = rules.first().and_then(|rule| rule.fields.first());
            let (holds, rule) = field.map_or((code(&switch.default), "given"), |it| self.cells(it));
            let (name, meaning) = (code(&switch.name), comment(&switch.description));
            rows.push((
                rule == "given",
                format!("| {name} | {holds} | {rule} | {meaning} |\n"),
            ));
        }
        rows.sort_by_cached_key(|(is_given, _)| *is_given);
        format!(
            "\n## Settings\n\n| switch | holds | rule | meaning |\n|---|---|---|---|\n{}{}",
            rows.into_iter().map(|it| it.1).collect::<String>(),
            self.reasons(switches.iter().map(|it| &*it.name))
        )
    }

    fn operation(&self, operation: &Operation) -> String {
        let rules = self.rules_of(&operation.event);
        if rules.is_empty() && operation.duties.is_empty() {
            return String::new();
        }
        let mut section = format!("\n## Operation {}\n", code(&operation.event));
        if !operation.description.is_empty() {
            section += &format!("\n{}\n", opening(&operation.description));
        }
        if rules.is_empty() {
            section += "\nNo rule maps it: it needs the design's own channel.\n";
        }
        for (index, rule) in rules.iter().enumerate() {
            let is_alternative = rules[..index].iter().any(|it| it.label == rule.label);
            let has_rivals = rules.iter().filter(|it| it.label == rule.label).count() > 1;
            let message =
                (operation.messages.iter()).find(|it| it.label == rule.label && !has_rivals);
            section += &self.fields(rule, is_alternative, message);
        }
        if !operation.duties.is_empty() {
            section += "\nWhat each party does:\n\n";
            section.extend(operation.duties.iter().map(duty));
        }
        section + &self.reasons([&*operation.event])
    }

    /// What goes where. The cells hold only names, which cannot contain a table's `|`.
    fn fields(&self, rule: &WiredRule, is_alternative: bool, message: Option<&Message>) -> String {
        let label = code(&rule.label);
        let opening = if is_alternative { "Or else " } else { "" };
        let Some(target) = &rule.target else {
            return format!(
                "\n{opening}{label} stays unmapped: it needs the design's own channel.\n"
            );
        };
        let mut section = format!("\n{opening}{label} travels as {}.\n", code(target));
        if let Some(message) = message {
            section += &format!("\n- Request: {}\n", code(&message.request));
            section.extend(
                message
                    .response
                    .iter()
                    .map(|it| format!("- Response: {}\n", code(it))),
            );
        }
        let (empty, filled): (Vec<_>, Vec<_>) = rule.fields.iter().partition(|field| {
            field.freedom == Freedom::Fixed && field.fillings.iter().all(|it| it.text == "none")
        });
        if !filled.is_empty() {
            section += "\n| field | in the | holds | rule |\n|---|---|---|---|\n";
        }
        for field in filled {
            let half = if field.port.is_result {
                "response"
            } else {
                "request"
            };
            let (name, (holds, rule)) = (code(&field.port.name), self.cells(field));
            section += &format!("| {name} | {half} | {holds} | {rule} |\n");
        }
        if !empty.is_empty() {
            let names = listed(empty.iter().map(|field| &*field.port.name), "and");
            section += &format!("\nGiven as empty: {names}.\n");
        }
        section + &checks(rule)
    }

    fn names(&self) -> String {
        let item = |it: &Definition| {
            let line = format!("- {} {}", code(&it.text), comment(&it.description));
            format!("{}\n", line.trim_end())
        };
        let mut section = String::new();
        if !self.briefing.definitions.is_empty() {
            section += "\n## Names\n\nA `data` value cannot be guessed. A `table` is looked up; \
                one of `data` stands for a fresh random value that is kept with its key.\n\n";
            section.extend(self.briefing.definitions.iter().map(item));
        }
        for store in &self.briefing.stores {
            section += &format!("\n## What {} stores\n\n", code(&store.node));
            section.extend(store.variables.iter().map(item));
        }
        section
    }
}

/// The fields of the request that bring the receiver no news, and are there only to be checked.
fn checks(rule: &WiredRule) -> String {
    let mut carried: Vec<&str> = Vec::new();
    let request = rule.fields.iter().filter(|field| !field.port.is_result);
    let checked: Vec<String> = request
        .filter_map(|field| {
            let [filling] = &field.fillings[..] else {
                return None;
            };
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
            is_checked.then(|| format!("{} is {}", code(&field.port.name), code(&filling.text)))
        })
        .collect();
    match &checked[..] {
        [] => String::new(),
        all => format!("\nThe receiver refuses it unless {}.\n", all.join(", and ")),
    }
}

fn duty(duty: &Duty) -> String {
    let mut line = format!("- {}", code(&duty.node));
    line.extend(
        duty.state
            .iter()
            .map(|it| format!(", in the state {}", code(it))),
    );
    line += &format!(": {}", code(&duty.head));
    line.extend(
        duty.guard
            .iter()
            .map(|it| format!(", only if {}", code(it))),
    );
    if !duty.updates.is_empty() {
        let together = if duty.updates.len() > 1 {
            ", all at once,"
        } else {
            ""
        };
        line += &format!(
            "; then{together} {}",
            listed(duty.updates.iter().map(|it| &**it), "and")
        );
    }
    line.extend(duty.target.iter().map(|it| format!("; on to {}", code(it))));
    line + ".\n"
}
