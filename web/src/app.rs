//! What the frame shares with every view.

use crate::{
    documents::Workspace,
    engine::{Checked, Engine},
};
use mapsynth_core::report::{Place, Subject};
use mapsynth_share::{Document, Focus, Goal, Trace};
use mapsynth_worker::protocol::Sources;
use std::{ops::Range, rc::Rc};
use yew::prelude::*;

/// The setting that holds [`App::compared`].
const UNDER: &str = "under";
/// No mapping can have this name.
const DESIGN_ALONE: &str = "design-alone";

/// What the rest of the page can ask of the editor.
pub(crate) enum Command {
    Reveal(Place),
    Append(String),
    /// Replaces some bytes of the model.
    Replace(Range<usize>, String),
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

    /// Whether the document's task is to find an attack by playing it.
    pub fn is_played(&self) -> bool {
        let mut goals = self.document.exercise.iter().flat_map(|it| &it.goals);
        goals.any(|goal| matches!(goal, Goal::Plays { .. }))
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
            focus.settings.remove(UNDER);
        });
    }

    pub fn set_trace(&self, trace: Trace, position: Option<usize>) {
        self.refocus(|focus| {
            (focus.trace, focus.position) = (Some(trace), position);
            focus.settings.remove(UNDER);
        });
    }

    /// The other subject under which the trace is tried, side by side.
    pub fn compared(&self) -> Option<Subject> {
        let compared = match self.focus().settings.get(UNDER)?.as_str() {
            DESIGN_ALONE => Subject::Design,
            name => Subject::Mapping(name.into()),
        };
        (compared != self.subject()).then_some(compared)
    }

    /// The trace's own subject ends the comparison.
    pub fn compare_with(&self, other: Subject) {
        let name = match other {
            _ if other == self.subject() => None,
            Subject::Mapping(name) => Some(name),
            _ => Some(DESIGN_ALONE.into()),
        };
        self.refocus(|focus| {
            focus.settings.remove(UNDER);
            focus.settings.extend(name.map(|name| (UNDER.into(), name)));
        });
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
