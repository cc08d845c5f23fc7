//! Results as one JSON object, made of the reports that the commands print with `--json`.

use mapsynth_core::report::{Error, Strategy, Subject, Synthesis, Verification};
use mapsynth_core::{Budget, Model};
use serde::Serialize;

#[derive(Serialize)]
struct Results<'a> {
    title: &'a str,
    verifications: Vec<Verified>,
    synthesis: Option<Synthesis>,
}

#[derive(Serialize)]
struct Verified {
    subject: Subject,
    verification: Verification,
}

pub(crate) fn results(
    model: &Model,
    title: &str,
    only: Option<&Subject>,
    budget: &mut Budget,
) -> Result<String, Error> {
    let outline = model.outline();
    let named = outline
        .mappings
        .into_iter()
        .map(|it| Subject::Mapping(it.name));
    let subjects = match only {
        Some(subject) => vec![subject.clone()],
        None => [Subject::Design].into_iter().chain(named).collect(),
    };
    let mut verifications = Vec::new();
    for subject in subjects {
        let verification = model.verify(&subject, budget)?;
        verifications.push(Verified {
            subject,
            verification,
        });
    }
    let synthesis = (only.is_none() && outline.space.is_some())
        .then(|| model.synthesize(Strategy::Family, false, budget))
        .transpose()?;
    let results = Results {
        title,
        verifications,
        synthesis,
    };
    let json = serde_json::to_string_pretty(&results);
    Ok(json.map_err(|error| Error::Internal(error.to_string()))? + "\n")
}
