//! Carries out what the rest of the page asks of the editor.

use super::codemirror::CodeMirror;
use crate::app::Command;
use std::{cell::RefCell, rc::Rc};

impl Command {
    /// The library that it is about; `None` for the model.
    pub(crate) fn library(&self) -> Option<&str> {
        match self {
            Command::Reveal(place) => place.library.as_deref(),
            _ => None,
        }
    }

    fn run(self, editor: &CodeMirror) {
        match self {
            Command::Reveal(place) => editor.select(place.start..place.end),
            Command::Replace(bytes, text) => editor.replace(bytes, &text),
            Command::Append(paragraph) => {
                let text = editor.text();
                let end = text.trim_end_matches('\n').len();
                editor.replace(end..text.len(), &format!("\n\n{}\n", paragraph.trim_end()));
            }
        }
    }
}

/// Commands wait here until the editor that they are for has been drawn.
#[derive(Clone, Default)]
pub(crate) struct Commands(Rc<RefCell<Vec<Command>>>);

/// While commands wait it equals nothing, so that the components that hold it are drawn again.
impl PartialEq for Commands {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0) && self.0.borrow().is_empty()
    }
}

impl Commands {
    pub(crate) fn push(&self, command: Command) {
        self.0.borrow_mut().push(command);
    }

    pub(super) fn run(&self, library: Option<&str>, editor: &CodeMirror) {
        for command in self.0.take() {
            if command.library() == library {
                command.run(editor);
            } else {
                self.push(command);
            }
        }
    }
}
