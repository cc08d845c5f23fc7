//! Seeded damage to the examples: whatever the text, there is an answer and no panic.

use mapsynth_core::report::{Error, Subject};
use mapsynth_core::{Budget, Model, decode_source, editor};
use mapsynth_examples::{EXAMPLES, LIBRARIES};
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::cell::Cell;

fn runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(1705),
        failure_persistence: None,
        ..Config::default()
    })
}

/// Returns whether the text is a model.
fn ask_everything(source: &str, offset: usize) -> bool {
    for diagnostic in editor::analyze(source, LIBRARIES)
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.place.library.is_none())
    {
        assert!(
            source
                .get(diagnostic.place.start..diagnostic.place.end)
                .is_some()
        );
    }
    editor::complete(source, LIBRARIES, offset);
    editor::hover(source, LIBRARIES, offset);
    let Ok(model) = Model::parse(source, LIBRARIES) else {
        return false;
    };
    let mappings = model
        .outline()
        .mappings
        .into_iter()
        .take(1)
        .map(|mapping| Subject::Mapping(mapping.name));
    for subject in mappings.chain([Subject::Design]) {
        let results = [
            model
                .verify(&subject, &mut Budget::default().with_states(2000))
                .err(),
            model.simulate(&subject, &[]).err(),
            model.wiring(&subject).err(),
        ];
        assert!(
            !results
                .iter()
                .any(|error| matches!(error, Some(Error::Internal(_)))),
            "{results:?}"
        );
    }
    true
}

#[test]
fn damaged_examples_get_errors_or_verdicts() {
    let (models, refused) = (Cell::new(0), Cell::new(0));
    let edits = proptest::collection::vec((any::<Index>(), any::<Index>(), 0..4), 1..3);
    let result = runner(600).run(&(any::<Index>(), edits), |(example, edits)| {
        let source = example
            .get(EXAMPLES)
            .source
            .replace("use http", LIBRARIES[0].source)
            .replace("use web", LIBRARIES[1].source);
        let code: String = source
            .lines()
            .filter(|line| !line.trim_start().starts_with("//"))
            .map(|line| format!("{} \n", line.trim()))
            .collect();
        let mut words: Vec<&str> = code
            .split_inclusive(|c: char| !c.is_alphanumeric())
            .collect();
        for (at, other, kind) in &edits {
            let (at, other) = (at.index(words.len()), other.index(words.len()));
            match kind {
                0 => words[at] = "",
                1 => words[at] = words[other],
                2 => words.insert(at, words[other]),
                _ => words.swap(at, other),
            }
        }
        let damaged = words.concat();
        let tally = if ask_everything(&damaged, edits[0].0.index(damaged.len())) {
            &models
        } else {
            &refused
        };
        tally.set(tally.get() + 1);
        Ok(())
    });
    result.unwrap();
    assert!(
        models.get() > 20 && refused.get() > 20,
        "{models:?} {refused:?}"
    );
}

#[test]
fn random_bytes_get_errors() {
    let result = runner(500).run(&(any::<Vec<u8>>(), 0..200_usize), |(bytes, offset)| {
        if let Ok(text) = decode_source(&bytes) {
            ask_everything(&text, offset);
        }
        Ok(())
    });
    result.unwrap();
}
