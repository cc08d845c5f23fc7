use mapsynth_core::report::*;
use mapsynth_core::{Budget, Model};
use mapsynth_examples::LIBRARIES;

pub fn source(example: &str) -> &'static str {
    mapsynth_examples::example(example).unwrap().source
}

pub fn parse(source: &str) -> Model {
    Model::parse(source, LIBRARIES).unwrap_or_else(|errors| panic!("{errors:#?}"))
}

pub fn example(name: &str) -> Model {
    parse(source(name))
}

/// Fails if there is nothing to replace, so that an edit to an example cannot empty a test.
pub fn edited(source: &str, old: &str, new: &str) -> String {
    assert!(source.contains(old), "`{old}` is not in the model");
    source.replace(old, new)
}

/// Without the declaration that starts with `start`, up to the next empty line.
pub fn without(source: &str, start: &str) -> String {
    let (before, rest) = source.split_once(&format!("\n{start}")).unwrap();
    format!(
        "{before}\n{}",
        rest.split_once("\n\n").map_or("", |parts| parts.1)
    )
}

pub fn check(model: &Model) -> Verification {
    model
        .verify(&Subject::Design, &mut Budget::default())
        .unwrap()
}

pub fn verify(model: &Model, mapping: &str) -> Verification {
    model
        .verify(&Subject::Mapping(mapping.into()), &mut Budget::default())
        .unwrap()
}

pub fn synthesize(model: &Model) -> Synthesis {
    model
        .synthesize(Strategy::Family, false, &mut Budget::default())
        .unwrap()
}

pub fn property<'a>(verification: &'a Verification, name: &str) -> &'a Verdict {
    verification
        .properties
        .iter()
        .find(|property| property.name == name)
        .unwrap()
}

pub fn failing(verification: &Verification) -> Vec<&str> {
    verification
        .properties
        .iter()
        .filter(|property| !property.holds)
        .map(|property| property.name.as_str())
        .collect()
}

/// Each step as its sender and its first label.
pub fn story(trace: &[Step]) -> Vec<String> {
    trace
        .iter()
        .map(|step| format!("{}: {}", step.sender, step.details[0].request))
        .collect()
}

pub fn messages(diagnostics: &[Diagnostic]) -> Vec<&str> {
    diagnostics
        .iter()
        .map(|diagnostic| diagnostic.message.as_str())
        .collect()
}

pub fn constraints(synthesis: &Synthesis) -> Vec<&str> {
    synthesis
        .constraints
        .iter()
        .map(|constraint| constraint.text.as_str())
        .collect()
}

pub fn option(decisions: &[Decision], decision: &str, option: &str) -> (usize, usize) {
    let index = decisions
        .iter()
        .position(|other| other.name == decision)
        .unwrap();
    (
        index,
        decisions[index]
            .options
            .iter()
            .position(|other| other == option)
            .unwrap(),
    )
}

pub fn named(mapping: &str) -> Subject {
    Subject::Mapping(mapping.into())
}

pub fn ids(trace: &[Step]) -> Vec<String> {
    trace.iter().map(|step| step.id.clone()).collect()
}

/// The text of the line of the model's own file at which a place starts.
pub fn line_at<'a>(source: &'a str, place: &Place) -> &'a str {
    assert_eq!(place.library, None);
    source.lines().nth(place.line - 1).unwrap().trim()
}

/// What is the same wherever the text stands.
pub fn without_places(trace: &[Step]) -> Vec<Step> {
    let mut steps = trace.to_vec();
    steps.iter_mut().for_each(|step| step.places.clear());
    steps
}
