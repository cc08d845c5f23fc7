//! Records what this build answers, for `main.rs` to hold later builds to.
//! `docs/developing.md` says how to run it.

use mapsynth_core::report::{Step, Subject};
use mapsynth_core::{Budget, Model};
use mapsynth_examples::LIBRARIES;
use mapsynth_share::{Document, Link, Trace};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::{env, fs, process::Command};

mod keys;

/// The keys whose values the model decides. Which of several shortest traces or nearest repairs is
/// shown, the wording and the statistics may change.
const DECIDED: &str = "answers candidates clash clauses decisions error found holds kind \
    maximal name options properties result size valid works_otherwise";
const RANDOM_WALKS: usize = 3;
const WALK_STEPS: usize = 8;
const PICKS: usize = 4;

/// A linear congruential generator, so that a second run records the same.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }
}

fn decided(answer: &Value) -> Value {
    match answer {
        Value::Array(items) => items.iter().map(decided).collect(),
        Value::Object(fields) => fields
            .iter()
            .filter(|(key, _)| DECIDED.split(' ').any(|kept| kept == *key))
            .map(|(key, value)| (key.clone(), decided(value)))
            .collect(),
        other => other.clone(),
    }
}

struct Recorder {
    command: PathBuf,
    folder: PathBuf,
    dice: Dice,
    commands: Vec<Value>,
    keys: BTreeSet<String>,
    links: Vec<Value>,
}

impl Recorder {
    fn run(&mut self, arguments: &[&str]) {
        let mut command = Command::new(&self.command);
        command.args(arguments).arg("--json");
        let output = command.current_dir(&self.folder).output().unwrap();
        let answer: Value = serde_json::from_slice(&output.stdout).unwrap();
        keys::collect(arguments[0], &answer, &mut self.keys);
        let status = output.status.code();
        let record = json!({"arguments": arguments, "status": status, "answer": decided(&answer)});
        self.commands.push(record);
    }

    fn ask_commands(&mut self, file: &str, model: &Model) {
        let outline = model.outline();
        self.run(&["check", file]);
        for mapping in &outline.mappings {
            self.run(&["verify", file, "--mapping", &mapping.name]);
        }
        for constraint in &outline.constraints {
            self.run(&["constraint", file, "--name", &constraint.name]);
        }
        if outline.space.is_some() {
            for command in ["synth", "attack", "explain"] {
                self.run(&[command, file]);
            }
            if let Some(mapping) = outline.mappings.first() {
                self.run(&["repair", file, "--mapping", &mapping.name]);
            }
        }
    }

    /// The attacks and witnesses, and some walks that give each sender the same chance.
    fn walks(&mut self, model: &Model, subject: &Subject) -> BTreeSet<Vec<String>> {
        let verification = model.verify(subject, &mut Budget::default()).unwrap();
        let clauses = verification.properties.iter().flat_map(|it| &it.clauses);
        let ids = |trace: &Vec<Step>| trace.iter().map(|step| step.id.clone()).collect();
        let mut walks: BTreeSet<_> = clauses
            .filter_map(|it| it.trace.as_ref())
            .map(ids)
            .collect();
        for _ in 0..RANDOM_WALKS {
            let mut path = Vec::new();
            for _ in 0..WALK_STEPS {
                let enabled = model.simulate(subject, &path).unwrap().enabled;
                let senders: BTreeSet<_> = enabled.iter().map(|it| &it.step.sender).collect();
                let Some(sender) = senders.iter().nth(self.dice.below(senders.len().max(1))) else {
                    break;
                };
                let steps = enabled.iter().map(|it| &it.step);
                let steps: Vec<_> = steps.filter(|step| step.sender == **sender).collect();
                path.push(steps[self.dice.below(steps.len())].id.clone());
            }
            walks.insert(path);
        }
        walks
    }

    /// Records a link to the model, and then what other links to it could have on show.
    fn share(&mut self, file: &str, source: &str, model: &Model) {
        let mappings = model.outline().mappings.into_iter();
        let mut subjects = vec![Subject::Design];
        subjects.extend(mappings.map(|it| Subject::Mapping(it.name)));
        let mut shown = Vec::new();
        if let Ok(decisions) = model.decisions() {
            let mut solutions = model.solve(&mut Budget::default()).unwrap();
            let open = vec![None; decisions.len()];
            let valid = solutions.remaining(&open).unwrap().member;
            for _ in 0..PICKS {
                // Near a valid member: choices at random would nearly always leave none.
                let mut member = valid.clone().unwrap_or(vec![0; decisions.len()]);
                let changed = self.dice.below(member.len());
                member[changed] = self.dice.below(decisions[changed].options.len());
                let choices = member
                    .iter()
                    .map(|option| (self.dice.below(3) == 0).then_some(*option));
                let choices: Vec<_> = choices.collect();
                let left = solutions.remaining(&choices).unwrap();
                shown.push(json!({"choices": choices, "valid": left.valid, "counts": left.counts}));
                let candidate = Subject::Candidate(member);
                if let Ok(verification) = model.verify(&candidate, &mut Budget::default()) {
                    let holds: Vec<_> = verification.properties.iter().map(|it| it.holds).collect();
                    shown.push(json!({"subject": candidate, "holds": holds}));
                }
            }
        }
        let mut document = with_libraries(source, model);
        for subject in subjects {
            let verification = model.verify(&subject, &mut Budget::default()).unwrap();
            let holds: Vec<_> = verification.properties.iter().map(|it| it.holds).collect();
            shown.push(json!({"subject": subject, "holds": holds}));
            for steps in self.walks(model, &subject) {
                let end = model.simulate(&subject, &steps).unwrap();
                let variables = end.state.variables.iter();
                let variables: Vec<_> = variables
                    .map(|it| format!("{} = {}", it.name, it.value))
                    .collect();
                shown.push(json!({
                    "subject": subject, "steps": steps,
                    "broken": end.broken, "states": end.state.states, "variables": variables,
                }));
                document.focus.subject = Some(subject.clone());
                document.focus.trace = Some(Trace::Steps(steps));
            }
        }
        let fragment = Link::Document(document.clone()).to_fragment().unwrap();
        self.links
            .push(json!({"model": file, "link": fragment, "focus": document.focus}));
        self.links.extend(shown);
    }

    /// `NAME.answer` solves the lesson of that name.
    fn set_exercise(&mut self, name: &str) {
        let lesson = mapsynth_teach::lesson(name).unwrap().document();
        let model = Model::parse(&lesson.source, LIBRARIES).unwrap();
        let mut document = with_libraries(&lesson.source, &model);
        (document.title, document.exercise) = (lesson.title, lesson.exercise);
        let [exercise, answer] = ["exercise", "answer"].map(|kind| format!("{name}.{kind}"));
        let fragment = Link::Document(document).to_fragment().unwrap();
        self.write(&exercise, [format!("https://example.org/#{fragment}")]);
        self.run(&["grade", &exercise, &exercise, &answer]);
    }

    fn write(&self, file: &str, lines: impl IntoIterator<Item: ToString>) {
        let text: String = lines.into_iter().map(|it| it.to_string() + "\n").collect();
        fs::write(self.folder.join(file), text).unwrap();
    }

    fn files(&self, extension: &str) -> Vec<String> {
        let entries = fs::read_dir(&self.folder).unwrap();
        let names = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap());
        let mut names: Vec<_> = names.filter(|name| name.ends_with(extension)).collect();
        names.sort();
        names
    }
}

fn with_libraries(source: &str, model: &Model) -> Document {
    let mut document = Document::default();
    document.source = source.into();
    for library in LIBRARIES {
        if model.libraries().iter().any(|name| name == library.name) {
            document
                .libraries
                .insert(library.name.into(), library.source.into());
        }
    }
    document
}

fn main() {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [command, folder] = &arguments[..] else {
        panic!("usage: freeze COMMAND FOLDER");
    };
    let mut recorder = Recorder {
        command: Path::new(command).canonicalize().unwrap(),
        folder: folder.into(),
        dice: Dice(1),
        commands: Vec::new(),
        keys: BTreeSet::new(),
        links: Vec::new(),
    };
    assert!(
        recorder.files(".jsonl").is_empty(),
        "{folder} is already frozen"
    );
    for file in recorder.files(".msyn") {
        let source = fs::read_to_string(recorder.folder.join(&file)).unwrap();
        let model = Model::parse(&source, LIBRARIES).unwrap();
        recorder.ask_commands(&file, &model);
        recorder.share(&file, &source, &model);
    }
    for file in recorder.files(".answer") {
        recorder.set_exercise(file.trim_end_matches(".answer"));
    }
    let more = fs::read_to_string(recorder.folder.join("more-commands.txt")).unwrap();
    for line in more.lines() {
        recorder.run(&line.split('\t').collect::<Vec<_>>());
    }
    recorder.write("commands.jsonl", &recorder.commands);
    recorder.write("links.jsonl", &recorder.links);
    recorder.write("keys.txt", &recorder.keys);
}
