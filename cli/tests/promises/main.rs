//! Holds this build to what each release answered. `freeze.rs` recorded that in `tests/formats/release-*`.

use mapsynth_core::report::Subject;
use mapsynth_core::{Budget, Model, Solutions};
use mapsynth_share::Link;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::{fs::read_to_string, process::Command};

mod keys;
mod release_1_api;

fn sample(release: &str, file: &str) -> String {
    read_to_string(format!("../tests/formats/{release}/{file}")).unwrap()
}

fn records(release: &str, file: &str) -> Vec<Value> {
    let text = sample(release, file);
    assert!(!text.is_empty());
    text.lines().map(|line| line.parse().unwrap()).collect()
}

fn field<T: DeserializeOwned>(record: &Value, key: &str) -> Option<T> {
    Some(serde_json::from_value(record.get(key)?.clone()).unwrap())
}

/// Lists where `now` differs from `then`. An object may have gained keys.
fn compare(path: &str, then: &Value, now: &Value, differences: &mut Vec<String>) {
    match (then, now) {
        (Value::Object(fields), Value::Object(_)) => {
            for (key, then) in fields {
                compare(&format!("{path}.{key}"), then, &now[key], differences);
            }
        }
        (Value::Array(then), Value::Array(now)) if then.len() == now.len() => {
            for (index, (then, now)) in then.iter().zip(now).enumerate() {
                compare(&format!("{path}[{index}]"), then, now, differences);
            }
        }
        _ if then == now => {}
        _ => differences.push(format!(
            "{path} was {then}, and is {:.600}",
            now.to_string()
        )),
    }
}

fn commands_answer_the_same(release: &str) {
    let (mut differences, mut keys) = (Vec::new(), BTreeSet::new());
    for then in records(release, "commands.jsonl") {
        let arguments: Vec<String> = field(&then, "arguments").unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_mapsynth"));
        command.current_dir(format!("../tests/formats/{release}"));
        let output = command.args(&arguments).arg("--json").output().unwrap();
        let answer = serde_json::from_slice(&output.stdout).unwrap_or_default();
        keys::collect(&arguments[0], &answer, &mut keys);
        let now = json!({"arguments": arguments, "status": output.status.code(), "answer": answer});
        compare(
            &format!("`{}`", arguments.join(" ")),
            &then,
            &now,
            &mut differences,
        );
    }
    // The recorded exports have lost their warnings, so one that has some shows their keys.
    let mut command = Command::new(env!("CARGO_BIN_EXE_mapsynth"));
    command.current_dir(format!("../tests/formats/{release}"));
    command.args("export oauth2.msyn --format json --mapping state_undelivered --json".split(' '));
    let answer = serde_json::from_slice(&command.output().unwrap().stdout).unwrap();
    keys::collect("export", &answer, &mut keys);
    for key in sample(release, "keys.txt").lines() {
        // A key that was null may have a value now.
        let kept = key.strip_suffix("null").unwrap_or(key);
        if !keys.iter().any(|key| key.starts_with(kept)) {
            differences.push(format!("no answer has {key}"));
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

/// The model of a link, which brings its own libraries.
struct Opened {
    model: Model,
    solutions: Option<Solutions>,
}

impl Opened {
    /// Answers the question of `record`, in the record's form.
    fn show(&mut self, record: &Value) -> Value {
        let (model, budget) = (&self.model, &mut Budget::default());
        if let Some(choices) = field::<Vec<Option<usize>>>(record, "choices") {
            let solutions = self
                .solutions
                .get_or_insert_with(|| model.solve(budget).unwrap());
            let left = solutions.remaining(&choices).unwrap();
            return json!({"choices": choices, "valid": left.valid, "counts": left.counts});
        }
        let subject: Subject = field(record, "subject").unwrap();
        let Some(steps) = field::<Vec<String>>(record, "steps") else {
            let verification = model.verify(&subject, budget).unwrap();
            let holds: Vec<_> = verification.properties.iter().map(|it| it.holds).collect();
            return json!({"subject": subject, "holds": holds});
        };
        let end = model.simulate(&subject, &steps).unwrap();
        if let Some(step) = end.stuck {
            return json!(format!("stuck after {} steps, at {step}", end.trace.len()));
        }
        let variables = end.state.variables.iter();
        let variables: Vec<_> = variables
            .map(|it| format!("{} = {}", it.name, it.value))
            .collect();
        json!({
            "subject": subject, "steps": steps,
            "broken": end.broken, "states": end.state.states, "variables": variables,
        })
    }
}

fn links_show_the_same(release: &str) {
    let (mut differences, mut opened) = (Vec::new(), None);
    for (line, then) in (1..).zip(records(release, "links.jsonl")) {
        let now = match field::<String>(&then, "link") {
            Some(link) => {
                let Ok(Link::Document(document)) = Link::parse(&link) else {
                    panic!("the link of line {line} does not open");
                };
                let model = Model::parse(&document.source, &document.libraries_over(&[])).unwrap();
                opened = Some(Opened {
                    model,
                    solutions: None,
                });
                json!({"model": then["model"], "link": link, "focus": document.focus})
            }
            None => opened.as_mut().unwrap().show(&then),
        };
        match now.as_str() {
            Some(stuck) => differences.push(format!("line {line} is {stuck}")),
            None => compare(&format!("line {line}"), &then, &now, &mut differences),
        }
    }
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn the_models_and_exercises_of_release_1_get_the_same_answers() {
    commands_answer_the_same("release-1");
}

#[test]
fn the_links_of_release_1_show_the_same_verdicts_steps_and_choices() {
    links_show_the_same("release-1");
}

#[test]
fn the_models_and_exercises_of_release_2_get_the_same_answers() {
    commands_answer_the_same("release-2");
}

#[test]
fn the_links_of_release_2_show_the_same_verdicts_steps_and_choices() {
    links_show_the_same("release-2");
}
