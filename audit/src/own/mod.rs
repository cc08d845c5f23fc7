//! Reads a recording against a user's own model on `web`. `expected` says what a mapping sends, `visits`
//! what a browser did, `fit` holds one against the other, and `matching` finds the best pairs.

mod expected;
mod fit;
mod matching;
mod rewrite;
mod visits;

use crate::recording::{Recording, Secrets};
use crate::{Reading, refusal};
use expected::Expected;
use mapsynth_core::report::{Error, Subject, Verification};
use mapsynth_core::{Budget, Library, Model};
use matching::Matching;
use serde::Serialize;

/// A recording beside one mapping.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The mapping that was asked for, or else the one that the recording is closest to.
    pub mapping: String,
    /// Whether that mapping has the model's properties.
    pub is_valid: bool,
    /// For each event, the requests that it was taken to be.
    pub messages: Vec<String>,
    pub departures: Vec<String>,
    /// What could not be compared.
    pub notes: Vec<String>,
    /// The recording as a mapping of the model. `None` if the model has no words for a departure.
    #[serde(skip)]
    pub reading: Option<Reading>,
}

/// Finds the events of the model `source` in a HAR file, by their parameters' names and by where values
/// recur, and lists where the recording departs from a mapping.
pub fn compare(
    har: &[u8],
    source: &str,
    libraries: &[Library],
    mapping: Option<&str>,
    budget: &mut Budget,
) -> Result<Comparison, Error> {
    let recording = Recording::parse(har).map_err(refusal)?;
    let secrets = Secrets::of(&recording);
    let (source, model) = with_a_mapping(source, libraries, budget)?;
    let declared = model.outline().mappings.into_iter().map(|it| it.name);
    let all = declared
        .map(|name| Expected::of(&model, name))
        .collect::<Result<Vec<_>, _>>()?;
    if let Some(name) = mapping {
        model.warnings_about(Some(name))?;
    }

    let steps = visits::steps(&recording);
    let wanted = all
        .iter()
        .filter(|it| mapping.is_none_or(|name| name == it.mapping));
    let mut matchings: Vec<Matching> = wanted
        .map(|it| Matching::of(it, &steps, &recording))
        .collect();
    let fewest = matchings.iter().map(Matching::distance).min();
    matchings.retain(|it| Some(it.distance()) == fewest && it.is_found());

    // A recording cannot tell these apart, and what it does not show is taken to be done right.
    let mut judged: Vec<(Matching, Verification)> = Vec::new();
    for matching in matchings {
        let verification =
            model.verify(&Subject::Mapping(matching.expected.mapping.clone()), budget)?;
        judged.push((matching, verification));
    }
    let Some((matching, verification)) = judged.iter().min_by_key(|it| !it.1.valid) else {
        return Err(refusal(format!(
            "no request of this recording has a parameter that the model names. {} The fields of the model's \
             `Query` and `Form` must have the names that the site uses.",
            recording.summary(&secrets)
        )));
    };

    let mut notes = matching.unknowns(&recording);
    let flawed = judged.iter().filter(|it| !it.1.valid && verification.valid);
    notes.extend(flawed.map(|(other, _)| {
        format!("The recording fits `{}` as well, which is not valid. It cannot show which of the two is built.", other.expected.mapping)
    }));
    let needed = |event: &str| {
        let mut labels = verification
            .honest_run()
            .into_iter()
            .flatten()
            .flat_map(|step| &step.details);
        verification.honest_run().is_none() || labels.any(|label| label.event == event)
    };
    let mut departures = matching.departures(&secrets);
    let mut is_whole = true;
    for event in matching.missing() {
        let missing = format!("`{event}` is not in the recording.");
        is_whole &= !needed(event);
        if needed(event) {
            &mut departures
        } else {
            &mut notes
        }
        .push(missing);
    }
    notes.extend(recording.omissions());
    let messages = matching.messages(&secrets);
    let reading = rewrite::reading(&source, &model, matching, &all, &secrets).filter(|_| is_whole);
    Ok(Comparison {
        mapping: matching.expected.mapping.clone(),
        is_valid: verification.valid,
        reading: reading.map(|it| Reading {
            messages: messages.clone(),
            notes: notes.clone(),
            ..it
        }),
        messages,
        departures,
        notes,
    })
}

/// A model with only a space gets the mapping that synthesis finds.
fn with_a_mapping(
    source: &str,
    libraries: &[Library],
    budget: &mut Budget,
) -> Result<(String, Model), Error> {
    let model = crate::judge::parse(source, libraries)?;
    if !model.libraries().iter().any(|it| it == "web") {
        return Err(Error::Input(
            "a recording can be read only against a model with `use web`".into(),
        ));
    }
    if !model.outline().mappings.is_empty() {
        return Ok((source.into(), model));
    }
    let found = model
        .outline()
        .space
        .map(|_| model.solve(budget)?.synthesis(1, budget))
        .transpose()?;
    let Some(mapping) = found.and_then(|it| it.mapping) else {
        return Err(Error::Input(
            "the model has no mapping to read the recording by: write one".into(),
        ));
    };
    let source = format!("{source}\n{mapping}\n");
    Ok((source.clone(), crate::judge::parse(&source, libraries)?))
}
