//! Reads and grades one answer, as `mapsynth grade` does.

use crate::{
    engine::explain,
    engine::{
        Engine, Failure,
        requests::{GradeAnswer, IsModel},
    },
};
use futures_util::future::{Either, select};
use gloo::timers::future::TimeoutFuture;
use mapsynth_examples::LIBRARIES;
use mapsynth_share::{Document, Exercise};
use mapsynth_teach::{Marked, answer_in};
use mapsynth_worker::protocol::Sources;
use std::pin::pin;

/// One answer must not hold up the rest of the class.
const SECONDS_FOR_EACH: u32 = 60;

pub(super) struct HandedIn {
    pub name: String,
    /// Or why it could not be read.
    pub text: Result<String, String>,
}

/// The rules and the libraries are those of the teacher's document.
pub(super) async fn mark(
    engine: &Engine,
    (exercise, teachers): &(Exercise, Document),
    handed_in: &HandedIn,
) -> Marked {
    let name = &handed_in.name;
    let libraries = teachers.libraries_over(LIBRARIES).into_iter();
    let mut sources = Sources {
        text: match &handed_in.text {
            Ok(text) => text.clone(),
            Err(reason) => return Marked::unreadable(name, reason),
        },
        libraries: libraries
            .map(|it| (it.name.into(), it.source.into()))
            .collect(),
    };
    let is_model = engine.ask(&sources, IsModel {}).await;
    let answer = match is_model
        .and_then(|is_model| answer_in(&sources.text, is_model, exercise).map_err(Failure::from))
    {
        Ok(answer) => answer,
        Err(failure) => return Marked::unreadable(name, &explain(&failure)),
    };
    let request = GradeAnswer {
        exercise: exercise.clone(),
        steps: answer.focus.steps_taken().to_vec(),
        libraries: answer.libraries,
    };
    sources.text = answer.source;
    match select(
        pin!(engine.ask(&sources, request)),
        TimeoutFuture::new(SECONDS_FOR_EACH * 1000),
    )
    .await
    {
        Either::Left((Ok(grade), _)) => Marked::new(name, &answer.title, &grade),
        Either::Left((Err(failure), _)) => {
            Marked::undecided(name, &answer.title, &explain(&failure))
        }
        Either::Right(_) => {
            let reason = format!(
                "The search stopped after {SECONDS_FOR_EACH} seconds, so there is no verdict."
            );
            Marked::undecided(name, &answer.title, &reason)
        }
    }
}

/// The links of a pasted text. Mail wraps a link over lines, so a new one begins only at a `#`.
pub(super) fn links_in(text: &str) -> Vec<String> {
    let mut links: Vec<String> = Vec::new();
    for line in text.lines().filter(|line| !line.trim().is_empty()) {
        let begins = |line: &str| line.contains('#') || line.contains("%23");
        match links.last_mut() {
            Some(link) if !(begins(line) && begins(link)) => link.extend(["\n", line]),
            _ => links.push(line.into()),
        }
    }
    links
}
