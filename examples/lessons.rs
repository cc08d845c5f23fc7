//! The files of the guided course. `mapsynth-teach` reads them.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LessonFiles {
    /// The files' stem. Short links and saved progress use it, so it never changes.
    pub name: &'static str,
    /// `NAME.md`: the title, text, task, hints, afterword and rules.
    pub text: &'static str,
    /// `NAME.msyn`: the model to start from.
    pub start: &'static str,
}

macro_rules! lessons {
    ($($name:literal),*) => {
        &[$(LessonFiles {
            name: $name,
            text: include_str!(concat!("lessons/", $name, ".md")),
            start: include_str!(concat!("lessons/", $name, ".msyn")),
        }),*]
    };
}

/// In the order of the course.
pub const LESSONS: &[LessonFiles] = lessons![
    "traces",
    "labels",
    "break",
    "synthesize",
    "forgery",
    "attacker",
    "echo",
    "state",
    "verifier",
    "samesite",
    "pkce",
    "mixup",
    "yours"
];
