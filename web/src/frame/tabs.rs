//! Which views have a tab. A link to any other still opens it, and it then has one too.

use crate::{App, views::View};
use mapsynth_teach::Lesson;

/// These have nothing to show without a `synthesize` block.
const ABOUT_A_SPACE: [&str; 3] = ["synthesize", "explore", "algorithm"];

pub(super) fn is_used(view: &View, app: &App, has_passed: bool) -> bool {
    let lesson = app.document.exercise.as_deref().and_then(Lesson::of);
    if view.id == "verify" {
        // It would show the attack that the student is to find.
        return has_passed || !app.is_played();
    }
    match lesson {
        Some(lesson) => lesson.mentions(view.title),
        None if ABOUT_A_SPACE.contains(&view.id) => match &app.model {
            Some(model) => model.outline.space.is_some(),
            // A guess, so that the tabs do not shift when the text has been read.
            None => app.sources.text.contains("\nsynthesize"),
        },
        None => true,
    }
}
