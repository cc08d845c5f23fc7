//! What the frame shares with every view.

use crate::{documents::Workspace, editor::Command, engine::Engine};
use mapsynth_core::report::{Outline, Place, Subject};
use mapsynth_share::{Document, Focus, Trace};
use mapsynth_worker::protocol::Sources;
use std::rc::Rc;
use yew::prelude::*;

/// A text that has no errors, and what it declares.
#[derive(Debug, PartialEq)]
pub struct Checked {
    pub sources: Rc<Sources>,
    pub outline: Outline,
    /// The names of the libraries that it uses.
    pub libraries: Vec<String>,
}

impl Checked {
    /// Whether this is the earlier text with named mappings added at its end, which leave its space as it was.
    pub fn only_adds_mappings_to(&self, earlier: &Checked) -> bool {
        let (text, kept) = (&self.sources.text, earlier.sources.text.trim_end());
        if !text.starts_with(kept) || self.sources.libraries != earlier.sources.libraries {
            return false;
        }
        let mut read = kept.len();
        for mapping in &self.outline.mappings {
            let place = &mapping.place;
            let is_next = text
                .get(read..place.start)
                .is_some_and(|gap| gap.trim().is_empty());
            if is_next && place.library.is_none() {
                read = place.end;
            }
        }
        text[read..].trim().is_empty()
    }
}

/// What is known of the text that is in the editor now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextState {
    Unchecked,
    Sound,
    Broken,
}

#[derive(Clone, PartialEq)]
pub struct App {
    pub document: Rc<Document>,
    /// The text in the editor, with its libraries.
    pub sources: Rc<Sources>,
    pub text_state: TextState,
    /// The latest text that had no errors. It is `sources` when the text is `Sound`.
    pub model: Option<Rc<Checked>>,
    pub engine: Engine,
    pub(crate) workspace: Workspace,
    pub(crate) editor: Callback<Command>,
    /// Marks places in the editor, in place of those marked before.
    pub(crate) point: Callback<Vec<Place>>,
}

#[hook]
pub fn use_app() -> App {
    use_context().expect("the frame provides the app")
}

impl App {
    /// The view, subject, trace, position and settings: all that a link or a reload keeps.
    pub fn focus(&self) -> &Focus {
        &self.document.focus
    }

    /// The chosen subject; until one is chosen, the first mapping, or else the design.
    pub fn subject(&self) -> Subject {
        let first = || Some(&self.model.as_ref()?.outline.mappings.first()?.name);
        let default = || first().cloned().map_or(Subject::Design, Subject::Mapping);
        self.focus().subject.clone().unwrap_or_else(default)
    }

    /// Changes the focus. A change of view or subject is a step for Back and Forward.
    pub fn refocus(&self, change: impl FnOnce(&mut Focus)) {
        self.workspace.refocus(change);
    }

    pub fn show_view(&self, view: &str) {
        self.refocus(|focus| focus.view = Some(view.into()));
    }

    /// Also forgets the trace, which belonged to the subject before.
    pub fn set_subject(&self, subject: Subject) {
        self.refocus(|focus| {
            (focus.subject, focus.trace, focus.position) = (Some(subject), None, None);
        });
    }

    pub fn set_trace(&self, trace: Trace, position: Option<usize>) {
        self.refocus(|focus| (focus.trace, focus.position) = (Some(trace), position));
    }

    /// Selects a place in the model or in a library, and brings the editor into sight.
    pub fn reveal(&self, place: &Place) {
        self.editor.emit(Command::Reveal(place.clone()));
    }

    /// Adds a paragraph at the end of the model, as one undoable edit.
    pub fn append(&self, text: &str) {
        self.editor.emit(Command::Append(text.into()));
    }

    /// A callback that is handed the app: `onclick={app.callback(|app, _| app.show_view("verify"))}`.
    pub fn callback<T>(&self, action: impl Fn(&App, T) + 'static) -> Callback<T> {
        let app = self.clone();
        Callback::from(move |input| action(&app, input))
    }
}
