//! The samples in `tests/formats` must open with these results in every release. Never edit them.

use mapsynth_core::{Budget, Model, report::Subject};
use mapsynth_share::{Document, Draft, Link, Trace};
use std::fs::read_to_string;

fn sample(name: &str) -> String {
    read_to_string(format!("../tests/formats/{name}")).unwrap()
}

fn linked(name: &str) -> Document {
    match Link::parse(&sample(name)) {
        Ok(Link::Document(document)) => document,
        other => panic!("{name} gave {other:?}"),
    }
}

/// With no bundled library: a document must bring its own.
fn model(document: &Document) -> Model {
    Model::parse(&document.source, &document.libraries_over(&[])).unwrap()
}

#[test]
fn a_version_1_link_shows_the_same_attack() {
    let document = linked("link-v1.txt");
    let subject = Subject::Mapping("open_redirect".into());
    assert_eq!(document.focus.subject.as_ref(), Some(&subject));
    assert_eq!(document.focus.position, Some(2));
    let (property, clause) = ("Authenticity".into(), 0);
    assert_eq!(
        document.focus.trace,
        Some(Trace::Clause { property, clause })
    );

    let verification = model(&document)
        .verify(&subject, &mut Budget::default())
        .unwrap();
    let verdicts: Vec<_> = verification
        .properties
        .iter()
        .map(|it| (&*it.name, it.holds))
        .collect();
    assert_eq!(
        verdicts,
        [
            ("Authenticity", false),
            ("Completion", true),
            ("Progress", true)
        ]
    );
}

#[test]
fn a_version_1_link_replays_the_same_steps() {
    let document = linked("link-v1-steps.txt");
    let (Some(subject), Some(Trace::Steps(path))) =
        (&document.focus.subject, &document.focus.trace)
    else {
        panic!("the link has lost its steps");
    };
    let simulation = model(&document).simulate(subject, path).unwrap();
    assert_eq!((simulation.trace.len(), simulation.stuck), (2, None));
    assert_eq!(simulation.broken, ["Secrecy", "Confidentiality"]);
}

#[test]
fn a_version_1_draft_has_the_same_valid_mappings() {
    let document = Draft::parse(&sample("draft-v1.json")).unwrap().document;
    assert_eq!(document.title, "Alice, Bob and Eve");
    let mut solutions = model(&document).solve(&mut Budget::default()).unwrap();
    assert_eq!(solutions.remaining(&[None; 4]).unwrap().valid, "12");
}
