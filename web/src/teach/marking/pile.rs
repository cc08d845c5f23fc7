//! The answers and their marks. They outlast the dialog and the open document, as long as the tab lives.

use super::grading::{HandedIn, Row};
use mapsynth_text::pasted::{Pasted, answers_in};
use std::{cell::RefCell, rc::Rc};

#[derive(Default)]
pub(super) struct Pile {
    /// The teacher's own link.
    pub exercise: String,
    /// The key of the document that last offered its exercise.
    pub offered_by: Option<u64>,
    pub answers: Vec<Rc<HandedIn>>,
    /// Of the first answers, against `exercise`.
    pub rows: Vec<Row>,
    pasted: usize,
}

impl Pile {
    pub(super) fn set_exercise(&mut self, link: String) {
        if link != self.exercise {
            (self.exercise, self.rows) = (link, Vec::new());
        }
    }

    pub(super) fn add_pasted(&mut self, text: &str) {
        for pasted in answers_in(text) {
            let (name, text) = match pasted {
                Pasted::Stray(line) => (line, Err("This line has no link to an answer.".into())),
                Pasted::Answer { mut name, text } => {
                    self.pasted += 1;
                    if name.is_empty() {
                        name = format!("link {}", self.pasted);
                    }
                    (name, Ok(text))
                }
            };
            self.answers.push(Rc::new(HandedIn { name, text }));
        }
    }

    pub(super) fn clear(&mut self) {
        (self.answers, self.rows, self.pasted) = (Vec::new(), Vec::new(), 0);
    }
}

/// A context, which the root of the page provides.
#[derive(Clone, Default)]
pub(crate) struct Marking(pub(super) Rc<RefCell<Pile>>);

impl PartialEq for Marking {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Marking {
    /// Fills in the exercise of the document with this key, unless that would undo marks.
    pub(crate) fn offer(&self, link: String, document: u64) {
        let mut pile = self.0.borrow_mut();
        if pile.rows.is_empty() {
            pile.set_exercise(link);
            pile.offered_by = Some(document);
        }
    }
}
