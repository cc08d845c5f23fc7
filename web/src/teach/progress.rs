//! How far the user has come in each lesson, in the browser's storage.

use crate::documents::{Workspace, storage};
use mapsynth_teach::Lesson;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Progress {
    pub passed: bool,
    /// The draft in which the lesson was last worked on.
    pub draft: Option<String>,
}

fn key(lesson: Lesson) -> String {
    format!("mapsynth.lesson.{}", lesson.name())
}

impl Progress {
    pub(super) fn of(lesson: Lesson) -> Self {
        let stored = storage().and_then(|storage| storage.get_item(&key(lesson)).ok()?);
        let read = stored.and_then(|json| serde_json::from_slice(json.as_bytes()).ok());
        read.unwrap_or_default()
    }

    /// If storage refuses, the page already says so: it has refused the draft too.
    pub(super) fn update(lesson: Lesson, change: impl FnOnce(&mut Self)) {
        let mut progress = Progress::of(lesson);
        change(&mut progress);
        if let (Some(storage), Ok(json)) = (storage(), serde_json::to_string(&progress)) {
            storage.set_item(&key(lesson), &json).ok();
        }
    }
}

/// Opens a lesson where it was left, or else at its start.
pub(super) fn resume(workspace: &Workspace, lesson: Lesson) {
    let drafts = workspace.snapshot().drafts;
    let exists = |id: &String| drafts.iter().any(|draft| draft.id == *id);
    match Progress::of(lesson).draft.filter(exists) {
        Some(id) => workspace.open_draft(&id),
        None => workspace.open_lesson(lesson.name()),
    }
}
