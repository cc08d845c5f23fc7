//! Marks one answer.

use crate::goals::{Judge, describe};
use crate::locks;
use mapsynth_core::report::{Diagnostic, Error, Subject};
use mapsynth_core::{Budget, Library, Model, editor};
use mapsynth_share::{Document, Exercise, Goal};
use serde::{Deserialize, Serialize};

/// From best to worst: an answer has the worst mark of its checks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Mark {
    Pass,
    /// A search stopped at a limit.
    Undecided,
    Fail,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Grade {
    pub mark: Mark,
    /// One for each goal, or else the one rule that the answer breaks.
    pub checks: Vec<Check>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Check {
    /// What was asked for.
    pub goal: String,
    pub mark: Mark,
    /// Why it did not pass.
    pub reason: Option<String>,
    /// What to verify in order to see it.
    pub subject: Option<Subject>,
}

impl Grade {
    fn refusal(goal: &str, reason: String) -> Self {
        let check = Check {
            goal: goal.into(),
            mark: Mark::Fail,
            reason: Some(reason),
            subject: None,
        };
        Grade {
            mark: Mark::Fail,
            checks: vec![check],
        }
    }
}

const KEEPS_LOCKS: &str = "Only what may be edited has changed.";
const HAS_NO_ERRORS: &str = "The model has no errors.";

fn first_error(diagnostics: &[Diagnostic]) -> String {
    let first = diagnostics.first();
    first.map_or_else(String::new, |error| {
        format!("line {}: {}", error.place.line, error.message)
    })
}

/// The teacher's model, if the exercise is one that answers can be checked against.
pub(crate) fn teachers_model(exercise: &Exercise, libraries: &[Library]) -> Result<Model, Error> {
    let unfit = |why: &str| Error::Input(format!("this exercise cannot be graded: {why}"));
    let model =
        Model::parse(&with_also(&exercise.start, exercise), libraries).map_err(|errors| {
            unfit(&format!(
                "its model has an error on {}",
                first_error(&errors)
            ))
        })?;
    let properties = model.outline().properties;
    if properties.is_empty() || exercise.goals.is_empty() {
        return Err(unfit("it needs a property and a goal"));
    }
    for goal in &exercise.goals {
        if let Goal::Breaks {
            property, keeps, ..
        } = goal
            && let mut named = keeps.iter().chain([property])
            && let Some(name) = named.find(|name| properties.iter().all(|it| it.name != **name))
        {
            return Err(unfit(&format!("its model has no property `{name}`")));
        }
    }
    Ok(model)
}

fn with_also(source: &str, exercise: &Exercise) -> String {
    // Nothing may follow the Ctrl-Z with which old tools end a file.
    format!("{}\n{}", source.trim_end_matches('\u{1a}'), exercise.also)
}

/// Checks the text of an answer, which is read with the teacher's libraries.
/// An error is a fault of the exercise, or a cancelled search, and says nothing of the answer.
pub fn grade(
    exercise: &Exercise,
    answer: &str,
    libraries: &[Library],
    budget: &mut Budget,
) -> Result<Grade, Error> {
    grade_with_steps(exercise, answer, &[], libraries, budget)
}

fn grade_with_steps(
    exercise: &Exercise,
    answer: &str,
    steps: &[String],
    libraries: &[Library],
    budget: &mut Budget,
) -> Result<Grade, Error> {
    let asked = teachers_model(exercise, libraries)?.outline().properties;
    let parse = |text: &str| {
        Model::parse(text, libraries).map_err(|errors| {
            Grade::refusal(HAS_NO_ERRORS, format!("Error on {}.", first_error(&errors)))
        })
    };
    let read = || {
        parse(answer)?;
        let text = locks::enforce(exercise, answer, libraries)
            .map_err(|broken| Grade::refusal(KEEPS_LOCKS, broken))?;
        Ok(Judge {
            own: parse(&text)?,
            full: parse(&with_also(&text, exercise))?,
            asked: asked.into_iter().map(|property| property.name).collect(),
            unmapped: &exercise.unmapped,
            steps,
        })
    };
    let judge = match read() {
        Ok(judge) => judge,
        Err(refusal) => return Ok(refusal),
    };
    let mut checks = Vec::new();
    for goal in &exercise.goals {
        let (mark, reason) = match judge.shortfall(goal, budget) {
            Ok(None) => (Mark::Pass, None),
            Ok(reason) => (Mark::Fail, reason),
            Err(Error::Input(fault)) => (Mark::Fail, Some(format!("It cannot be run: {fault}."))),
            Err(Error::Limit(limit)) => {
                let reason = format!("The search stopped at {limit}, so there is no verdict.");
                (Mark::Undecided, Some(reason))
            }
            Err(error) => return Err(error),
        };
        checks.push(Check {
            goal: describe(goal),
            mark,
            reason,
            subject: judge.subject(goal),
        });
    }
    let worst = checks.iter().map(|check| check.mark).max();
    let mark = worst.unwrap_or(Mark::Fail);
    Ok(Grade { mark, checks })
}

/// As [`grade`], for an answer that brings libraries of its own: they have to be the teacher's.
/// Its chosen steps count too. The copy of the exercise that it holds is not looked at.
pub fn grade_document(
    exercise: &Exercise,
    answer: &Document,
    libraries: &[Library],
    budget: &mut Budget,
) -> Result<Grade, Error> {
    let used = teachers_model(exercise, libraries)?.libraries();
    let words = |text| {
        let items = editor::declarations(text).into_iter();
        items.map(|item| (item.layer, item.words))
    };
    for name in used {
        if let Some(theirs) = answer.libraries.get(&name)
            && let Some(ours) = libraries.iter().find(|library| library.name == name)
            && !words(theirs).eq(words(ours.source))
        {
            let reason = format!("The library `{name}` is locked, and was changed.");
            return Ok(Grade::refusal(KEEPS_LOCKS, reason));
        }
    }
    grade_with_steps(
        exercise,
        &answer.source,
        answer.focus.steps_taken(),
        libraries,
        budget,
    )
}
