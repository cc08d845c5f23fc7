//! Finds the trace that is asked for.

use mapsynth_core::report::{ClauseKind, ClauseVerdict, Diagnostic, Error, Step, Subject};
use mapsynth_core::{Budget, Model};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Trace {
    /// A trace that verification gives: an attack or dead end if there is one, or else a witness.
    /// A property, and a clause of it counted from 0, narrow the choice.
    Found {
        property: Option<String>,
        clause: Option<usize>,
    },
    /// Chosen steps, by their ids.
    Steps(Vec<String>),
}

/// Steps, with a sentence on what they show.
pub(crate) struct Run {
    pub steps: Vec<Step>,
    pub ending: String,
    /// What undermines an ending that reassures.
    pub warnings: Vec<Diagnostic>,
}

impl Trace {
    pub(crate) fn find(
        &self,
        model: &Model,
        subject: &Subject,
        budget: &mut Budget,
    ) -> Result<Run, Error> {
        let (property, clause) = match self {
            Trace::Found { property, clause } => (property, clause),
            Trace::Steps(path) => return simulated(model, subject, path),
        };
        let verification = model.verify(subject, budget)?;
        let mut verdicts = verification.properties;
        if let Some(name) = property {
            let names: Vec<_> = verdicts.iter().map(|it| it.name.clone()).collect();
            verdicts.retain(|verdict| verdict.name == *name);
            if verdicts.is_empty() {
                return Err(Error::Input(format!(
                    "the model has no property `{name}`; it has {}",
                    if names.is_empty() {
                        "none".into()
                    } else {
                        names.join(", ")
                    }
                )));
            }
        }
        let clauses = verdicts.iter().flat_map(|verdict| {
            let numbered = verdict.clauses.iter().enumerate();
            let chosen = numbered.filter(|(index, _)| clause.is_none_or(|it| it == *index));
            chosen.map(|(_, clause)| (&verdict.name, clause))
        });
        let (name, clause) = clauses
            .filter(|(_, clause)| clause.trace.is_some() || clause.blocked.is_some())
            .min_by_key(|(_, clause)| (clause.holds, clause.trace.is_none()))
            .ok_or(Error::Input(
                "there is no trace here: only an attack, a dead end and a `possible` clause have one".into(),
            ))?;
        let blocked = clause.blocked.as_ref().map(|it| it.trace.clone());
        Ok(Run {
            steps: clause.trace.clone().or(blocked).unwrap_or_default(),
            ending: ending(name, clause),
            warnings: match clause.holds {
                true => verification.warnings,
                false => Vec::new(),
            },
        })
    }
}

fn ending(property: &str, clause: &ClauseVerdict) -> String {
    let reason = clause
        .blocked
        .as_ref()
        .map(|it| it.obstacle.reason.replace('`', ""));
    match (clause.kind, reason) {
        (ClauseKind::Safety, _) => format!("This breaks {property}"),
        (ClauseKind::Possible, None) => format!("This meets a goal of {property}"),
        (ClauseKind::Possible, Some(reason)) => {
            format!("This gets no nearer to a goal of {property}: {reason}")
        }
        (_, None) => format!("This is a dead end for {property}"),
        (_, Some(reason)) => format!("This is a dead end for {property}: {reason}"),
    }
}

fn simulated(model: &Model, subject: &Subject, path: &[String]) -> Result<Run, Error> {
    let simulation = model.simulate(subject, path)?;
    let ending = match (&simulation.stuck, &simulation.broken[..]) {
        (Some(_), _) => "The next step that was chosen can no longer happen".into(),
        (None, []) => "No safety property is broken so far".into(),
        (None, broken) => format!("This breaks {}", broken.join(", ")),
    };
    let warnings = match subject {
        _ if !simulation.broken.is_empty() => Vec::new(),
        Subject::Mapping(name) => model.warnings_about(Some(name))?,
        Subject::Candidate(_) => model.warnings_about(None)?,
        _ => Vec::new(),
    };
    let steps = simulation.trace;
    Ok(Run {
        steps,
        ending,
        warnings,
    })
}
