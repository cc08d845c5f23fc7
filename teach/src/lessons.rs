//! The guided course. A lesson is an exercise with a text; `docs/teaching.md` describes its files.

use mapsynth_core::report::Subject;
use mapsynth_examples::{LESSONS, LessonFiles};
use mapsynth_share::{Document, Exercise, Goal};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lesson {
    /// Counts from 1.
    pub number: usize,
    files: &'static LessonFiles,
}

/// The fingerprints of the models that lessons started from in earlier releases. Drafts hold those.
const EARLIER_STARTS: [(&str, u64); 4] = [
    ("break", 0xbba8d74ec07d69b0),
    ("state", 0x838e57135d2c33bb),
    ("state", 0x9e7595602fee7c6f),
    ("verifier", 0x7cbcb38859603d2f),
];

/// FNV-1a, which no release of Rust can change.
fn fingerprint(text: &str) -> u64 {
    let mix = |hash: u64, byte: u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    text.bytes().fold(0xcbf2_9ce4_8422_2325, mix)
}

pub fn course() -> impl Iterator<Item = Lesson> {
    (1..)
        .zip(LESSONS)
        .map(|(number, files)| Lesson { number, files })
}

pub fn lesson(name: &str) -> Option<Lesson> {
    course().find(|lesson| lesson.name() == name)
}

impl Lesson {
    /// The lesson that an exercise is, as this release or an earlier one set it. A link can claim
    /// to be any lesson, so its model has to be that lesson's too.
    pub fn of(exercise: &Exercise) -> Option<Self> {
        let claimed = lesson(exercise.lesson.as_deref()?)?;
        let was_its_start =
            EARLIER_STARTS.contains(&(claimed.name(), fingerprint(&exercise.start)));
        (claimed.files.start == exercise.start || was_its_start).then_some(claimed)
    }

    pub fn name(&self) -> &'static str {
        self.files.name
    }

    pub fn title(&self) -> &'static str {
        let heading = self.files.text.lines().next().unwrap_or_default();
        heading.trim_start_matches("# ")
    }

    /// With its number: `Lesson 2: One event, several labels`.
    pub fn heading(&self) -> String {
        format!("Lesson {}: {}", self.number, self.title())
    }

    /// What is read once the task is done. It may be empty.
    pub fn afterword(&self) -> &'static str {
        self.section("Afterword")
    }

    /// What is read before the task.
    pub fn text(&self) -> &'static str {
        self.section(self.title())
    }

    /// Whether its text, task, hints or afterword has this word.
    pub fn mentions(&self, word: &str) -> bool {
        let mut words = self.files.text.split(|c: char| !c.is_alphanumeric());
        words.any(|other| other == word)
    }

    pub fn exercise(&self) -> Exercise {
        let rules = self.section("Rules").trim_start_matches("```json");
        let mut exercise: Exercise = serde_json::from_slice(rules.trim_end_matches('`').as_bytes())
            .expect("the tests read every lesson");
        exercise.task = self.section("Task").into();
        exercise.hint = self.section("Hints").into();
        exercise.start = self.files.start.into();
        exercise.lesson = Some(self.name().into());
        exercise
    }

    /// The lesson as it opens, with its first goal on show.
    pub fn document(&self) -> Document {
        let (mut document, exercise) = (Document::default(), self.exercise());
        document.title = self.heading();
        document.source = exercise.start.clone();
        let focus = &mut document.focus;
        match exercise.goals.first() {
            Some(Goal::Holds(subject)) => focus.subject = Some(subject.clone()),
            Some(Goal::Breaks { mapping, .. }) => {
                focus.subject = Some(Subject::Mapping(mapping.clone()))
            }
            Some(Goal::Plays { mapping, node, .. }) => {
                focus.subject = Some(Subject::Mapping(mapping.clone()));
                focus.view = Some("simulate".into());
                focus.settings.insert("play".into(), node.clone());
            }
            _ => {}
        }
        document.exercise = Some(exercise.into());
        document
    }

    fn section(&self, heading: &str) -> &'static str {
        let sections = self.files.text.split("\n## ");
        let mut sections = sections.filter_map(|section| section.split_once('\n'));
        let found = sections.find(|(line, _)| line.trim_start_matches("# ").trim() == heading);
        found.map_or("", |(_, body)| body.trim())
    }
}
