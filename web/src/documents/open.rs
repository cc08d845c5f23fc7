//! One open document.

use mapsynth_examples::{Example, LIBRARIES};
use mapsynth_share::{Document, Link};
use mapsynth_worker::protocol::Sources;
use std::rc::Rc;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// A bundled example, not yet edited.
    Example,
    /// A lesson, not yet edited.
    Lesson,
    /// A link's model, not yet edited.
    Link,
    Draft,
}

#[derive(Clone, PartialEq)]
pub(crate) struct Open {
    /// The id that its draft has, or will have.
    pub id: String,
    /// Stays the same until another document is opened, which the id need not.
    pub key: u64,
    pub origin: Origin,
    pub document: Rc<Document>,
    pub sources: Rc<Sources>,
    /// The libraries that the text uses; `None` until it is known to have no errors.
    pub used: Option<Vec<String>>,
}

fn random() -> u64 {
    (js_sys::Math::random() * (1u64 << 52) as f64) as u64
}

pub(super) fn new_id() -> String {
    format!("{:x}", random())
}

/// The editor holds no carriage return, and its text must equal ours for offsets to agree.
fn with_plain_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

fn sources(document: &Document) -> Rc<Sources> {
    let libraries = document.libraries_over(LIBRARIES).into_iter();
    Rc::new(Sources {
        text: document.source.clone(),
        libraries: libraries
            .map(|library| (library.name.into(), with_plain_line_ends(library.source)))
            .collect(),
    })
}

impl Open {
    pub(super) fn new(origin: Origin, mut document: Document) -> Self {
        document.source = with_plain_line_ends(&document.source);
        if document.title.trim().is_empty() {
            document.title = "Untitled".into();
        }
        Open {
            id: new_id(),
            key: random(),
            origin,
            sources: sources(&document),
            document: Rc::new(document),
            used: None,
        }
    }

    pub(super) fn example(example: &Example) -> Self {
        let mut document = Document::default();
        document.title = example.title.into();
        document.source = example.source.into();
        document.example = Some(example.name.into());
        Open::new(Origin::Example, document)
    }

    pub(super) fn change(&mut self, change: impl FnOnce(&mut Document)) {
        change(Rc::make_mut(&mut self.document));
        let sources = sources(&self.document);
        if sources != self.sources {
            (self.sources, self.used) = (sources, None);
        }
    }

    /// Whether it is an exercise, with its model as that was given.
    pub(crate) fn is_start_of_exercise(&self) -> bool {
        let exercise = self.document.exercise.as_ref();
        exercise.is_some_and(|it| it.start.lines().eq(self.document.source.lines()))
    }

    /// The document with the text of each library that it may use, so that it keeps its meaning.
    pub(crate) fn self_contained(&self) -> Document {
        let mut document = Document::clone(&self.document);
        document.libraries = self.sources.libraries.clone();
        if let Some(used) = &self.used {
            document.libraries.retain(|name, _| used.contains(name));
        }
        document
    }

    /// The shortest link that opens it in this browser.
    pub(crate) fn address(&self) -> Link {
        let focus = self.document.focus.clone();
        let lesson = || self.document.exercise.as_ref()?.lesson.clone();
        match (self.origin, self.document.example.clone().or_else(lesson)) {
            (Origin::Example, Some(name)) => Link::Example { name, focus },
            (Origin::Lesson, Some(name)) => Link::Lesson { name, focus },
            (Origin::Draft, _) => Link::Draft {
                id: self.id.clone(),
                focus,
            },
            _ => Link::Document(self.self_contained()),
        }
    }
}
