//! How far the user has come in each lesson, in the browser's storage.

use super::{keep_storage, storage};
use serde::{Deserialize, Serialize};

#[derive(Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct LessonRecord {
    pub passed: bool,
    /// The draft in which the lesson was last worked on.
    pub draft: Option<String>,
}

fn key(lesson: &str) -> String {
    format!("mapsynth.lesson.{lesson}")
}

impl LessonRecord {
    pub(crate) fn of(lesson: &str) -> Self {
        let stored = storage().and_then(|storage| storage.get_item(&key(lesson)).ok()?);
        let read = stored.and_then(|json| serde_json::from_slice(json.as_bytes()).ok());
        read.unwrap_or_default()
    }

    /// If storage refuses, the page already says so: it has refused the draft too.
    pub(crate) fn update(lesson: &str, change: impl FnOnce(&mut Self)) {
        let mut progress = LessonRecord::of(lesson);
        change(&mut progress);
        if let (Some(storage), Ok(json)) = (storage(), serde_json::to_string(&progress)) {
            keep_storage();
            storage.set_item(&key(lesson), &json).ok();
        }
    }
}
