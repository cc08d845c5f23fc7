//! `mapsynth synth`, when it is asked for no list: the best mapping, and the other ways.

use crate::outcome::Answer;
use crate::text;
use mapsynth_core::report::{Error, Scope};
use mapsynth_core::{Budget, Model};
use serde_json::json;

/// In the JSON.
const CONSTRAINTS_LISTED: usize = 5;

pub fn best_first(model: &Model, budget: &mut Budget) -> Result<Answer, Error> {
    let mut solutions = model.solve(budget)?;
    let synthesis = solutions.synthesis(CONSTRAINTS_LISTED, budget)?;
    let (mut advice, mut ways) = (None, Vec::new());
    if let Some(member) = &synthesis.member {
        ways = within_limits(solutions.other_ways(member, budget))?.unwrap_or_default();
        advice = within_limits(model.advice(member, Scope::Changes, budget))?;
    }
    let text = match &advice {
        Some(advice) => text::best_first(&synthesis, advice, &ways),
        None => text::synthesis(&synthesis, false),
    };
    let mut answer = Answer::new(synthesis.mapping.is_some(), text, &synthesis);
    (answer.json["advice"], answer.json["other_ways"]) = (json!(advice), json!(ways));
    Ok(answer.despite(synthesis.warnings))
}

/// The answer stands without its explanation.
fn within_limits<T>(explanation: Result<T, Error>) -> Result<Option<T>, Error> {
    match explanation {
        Err(Error::Limit(_) | Error::Cancelled) => Ok(None),
        other => other.map(Some),
    }
}
