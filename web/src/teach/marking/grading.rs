//! Reads and grades one answer, as `mapsynth grade` does.

use crate::{
    documents::Workspace,
    engine::explain,
    engine::{
        Engine, Failure,
        requests::{GradeAnswer, IsModel},
    },
};
use futures_util::future::{Either, select};
use gloo::timers::future::TimeoutFuture;
use mapsynth_examples::LIBRARIES;
use mapsynth_share::{Document, Exercise, Focus, Link};
use mapsynth_teach::{Grade, Mark, Marked, answer_in};
use mapsynth_worker::protocol::Sources;
use std::pin::pin;

/// One answer must not hold up the rest of the class.
const SECONDS_FOR_EACH: u32 = 60;

pub(super) struct HandedIn {
    pub name: String,
    /// Or why it could not be read.
    pub text: Result<String, String>,
}

pub(super) struct Row {
    pub marked: Marked,
    /// It opens the answer, if that could be read.
    pub link: Option<String>,
}

/// The rules and the libraries are those of the teacher's document.
pub(super) async fn mark(
    engine: &Engine,
    rules: &(Exercise, Document),
    handed_in: &HandedIn,
) -> Row {
    let (exercise, teachers) = rules;
    let unreadable = |reason: &str| Row {
        marked: Marked::unreadable(&handed_in.name, reason),
        link: None,
    };
    let name = &handed_in.name;
    let libraries = teachers.libraries_over(LIBRARIES).into_iter();
    let mut sources = Sources {
        text: match &handed_in.text {
            Ok(text) => text.clone(),
            Err(reason) => return unreadable(reason),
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
        Err(failure) => return unreadable(&explain(&failure)),
    };
    let request = GradeAnswer {
        exercise: exercise.clone(),
        steps: answer.focus.steps_taken().to_vec(),
        libraries: answer.libraries.clone(),
    };
    sources.text.clone_from(&answer.source);
    let graded = match select(
        pin!(engine.ask(&sources, request)),
        TimeoutFuture::new(SECONDS_FOR_EACH * 1000),
    )
    .await
    {
        Either::Left((graded, _)) => graded.map_err(|failure| explain(&failure)),
        Either::Right(_) => Err(format!(
            "The search stopped after {SECONDS_FOR_EACH} seconds, so there is no verdict."
        )),
    };
    Row {
        marked: match &graded {
            Ok(grade) => Marked::new(name, &answer.title, grade),
            Err(reason) => Marked::undecided(name, &answer.title, reason),
        },
        link: link_to(rules, name, answer, graded.as_ref().ok()),
    }
}

/// The answer as its student saw it, but under the teacher's exercise, with what fails on show.
fn link_to(
    (exercise, teachers): &(Exercise, Document),
    name: &str,
    answer: Document,
    grade: Option<&Grade>,
) -> Option<String> {
    let mut shown = teachers.clone();
    shown.title = format!("{name}: {}", teachers.title);
    (shown.source, shown.exercise) = (answer.source, Some(exercise.clone().into()));
    let checks = grade.iter().flat_map(|grade| &grade.checks);
    let mut failed = checks.filter(|check| check.mark == Mark::Fail);
    if let Some(subject) = failed.find_map(|check| check.subject.clone()) {
        shown.focus = Focus::default();
        shown.focus.subject = Some(subject);
    } else if !answer.focus.steps().is_empty() {
        shown.focus = answer.focus;
    }
    Workspace::url(&Link::Document(shown)).ok()
}
