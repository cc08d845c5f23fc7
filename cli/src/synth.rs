//! `mapsynth synth`, when it is asked for no list: the best mapping, and the other ways.

use crate::outcome::Answer;
use crate::text;
use mapsynth_core::report::{Error, Scope};
use mapsynth_core::{Budget, Model};
use serde_json::json;
use std::sync::OnceLock;

/// In the JSON.
const CONSTRAINTS_LISTED: usize = 5;

pub fn best_first(model: &Model, all: bool, budget: &mut Budget) -> Result<Answer, Error> {
    let early = OnceLock::new();
    let advise = |member: &[usize], budget: &mut Budget| {
        if let Ok(advice) = model.advice(member, Scope::Changes, budget) {
            early.get_or_init(|| advice);
        }
    };
    let (synthesis, mut solutions) = if all {
        let mut solutions = model.solve(budget)?;
        (
            solutions.synthesis(CONSTRAINTS_LISTED, budget)?,
            Some(solutions),
        )
    } else {
        model.survey_with(CONSTRAINTS_LISTED, advise, budget)?
    };
    let (mut advice, mut ways) = (None, Vec::new());
    if let Some(member) = &synthesis.member {
        if let Some(solutions) = &mut solutions {
            ways = within_limits(solutions.other_ways(member, budget))?.unwrap_or_default();
        }
        advice = match early.into_inner() {
            Some(advice) if advice.member == *member => Some(advice),
            _ => within_limits(model.advice(member, Scope::Changes, budget))?,
        };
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
