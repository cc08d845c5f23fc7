//! Every change to the open document passes through here, and is saved and recorded at once.

use super::{
    LessonRecord, Open, Origin, Recording, Summary,
    address::{self, Entry, Visit},
    backup::Backup,
    drafts::{self, Drafts},
    open::new_id,
};
use crate::engine::Checked;
use mapsynth_examples::{EXAMPLES, example};
use mapsynth_share::{Document, Error, Exercise, Focus, Link};
use mapsynth_teach::Lesson;
use std::{cell::RefCell, rc::Rc};
use yew::Callback;

/// Something to tell the user, until it is dismissed or another document opens.
#[derive(Clone, PartialEq)]
pub(crate) enum Notice {
    Problem(String),
    News(String),
}

/// The workspace at one moment, for drawing.
#[derive(Clone, PartialEq)]
pub(crate) struct Documents {
    pub open: Open,
    pub drafts: Vec<Summary>,
    pub all_saved: bool,
    pub notice: Option<Notice>,
    pub recording: Option<Rc<Recording>>,
}

struct Desk {
    open: Open,
    drafts: Drafts,
    notice: Option<Notice>,
    recording: Option<Rc<Recording>>,
    /// What storage held for the open document when this tab last read or wrote it.
    seen: Option<String>,
    /// Whether this tab has changed the open document.
    edited: bool,
}

#[derive(Clone)]
pub(crate) struct Workspace {
    state: Rc<RefCell<Desk>>,
    changed: Callback<()>,
}

impl PartialEq for Workspace {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.state, &other.state)
    }
}

impl Workspace {
    pub(crate) fn new(changed: Callback<()>) -> Self {
        let mut state = Desk {
            open: home(),
            drafts: Drafts::default(),
            notice: None,
            recording: None,
            seen: None,
            edited: false,
        };
        state.drafts.refresh();
        state.follow_address();
        let state = Rc::new(RefCell::new(state));
        Workspace { state, changed }
    }

    pub(crate) fn snapshot(&self) -> Documents {
        let state = self.state.borrow();
        Documents {
            open: state.open.clone(),
            drafts: state.drafts.summaries().to_vec(),
            all_saved: state.drafts.all_saved(),
            notice: state.notice.clone(),
            recording: state.recording.clone(),
        }
    }

    pub(crate) fn url(link: &Link) -> Result<String, Error> {
        Ok(address::url(&link.to_fragment()?))
    }

    pub(crate) fn callback<T>(&self, action: impl Fn(&Self, T) + 'static) -> Callback<T> {
        let workspace = self.clone();
        Callback::from(move |input| action(&workspace, input))
    }

    pub(crate) fn follow_address(&self) {
        self.update(Desk::follow_address);
    }

    pub(crate) fn refresh_drafts(&self) {
        self.update(|state| state.drafts.refresh());
    }

    pub(crate) fn notify(&self, notice: Option<Notice>) {
        self.update(|state| state.notice = notice);
    }

    /// Has a file audited, or else the bundled example. The open document stays.
    pub(crate) fn audit(&self, file: Option<web_sys::File>) {
        self.update(|state| state.recording = Some(Rc::new(Recording { file })));
    }

    pub(crate) fn open_example(&self, name: &str) {
        self.update(|state| state.visit(open_example(name)));
    }

    /// Opens a lesson where it was left, or else at its start.
    pub(crate) fn resume(&self, lesson: Lesson) {
        self.update(|state| {
            let begun = LessonRecord::of(lesson.name())
                .draft
                .and_then(|id| state.draft(&id).ok());
            state.visit(begun.map_or_else(|| open_lesson(lesson.name()), Ok));
        });
    }

    /// The newest draft that has changed this exercise's model.
    pub(crate) fn latest_answer_to(&self, exercise: &Exercise) -> Option<Summary> {
        let (drafts, lesson) = (&self.state.borrow().drafts, Lesson::of(exercise));
        let answers = |document: &Document| {
            document.exercise.as_deref().is_some_and(|its| {
                // A lesson's words and model change between releases.
                let is_same = its == exercise || (lesson.is_some() && Lesson::of(its) == lesson);
                is_same && !document.source.lines().eq(its.start.lines())
            })
        };
        let mut summaries = drafts.summaries().iter();
        let found = summaries.find(|summary| {
            matches!(drafts.get(&summary.id), Some(Ok(draft)) if answers(&draft.document))
        });
        found.cloned()
    }

    pub(crate) fn open_draft(&self, id: &str) {
        self.update(|state| state.visit(state.draft(id)));
    }

    /// Opens a text as a new draft.
    pub(crate) fn create(&self, title: &str, source: &str) {
        let mut document = Document::default();
        (document.title, document.source) = (title.into(), source.into());
        self.update(|state| {
            state.visit(Ok(Open::new(Origin::Draft, document)));
            state.save();
        });
    }

    pub(crate) fn delete_draft(&self, id: &str) {
        self.update(|state| {
            state.drafts.delete(id);
            if state.open.id == id {
                state.switch_to(home());
                state.record(Visit::Replace);
            }
            // There may be room now. The open draft goes the usual way, so that this tab knows its own writing.
            if state.drafts.is_unsaved(&state.open.id) {
                state.save();
            }
            state.drafts.retry_all_but(&state.open.id);
        });
    }

    pub(crate) fn backup(&self) -> String {
        Backup::of(&self.state.borrow().drafts).to_json()
    }

    pub(super) fn restore(&self, backup: Backup) {
        self.update(|state| {
            let news = match backup.restore(&mut state.drafts) {
                0 => "The backup is restored. All its drafts were here already.".into(),
                1 => "The backup is restored, with 1 draft that was not here.".into(),
                added => format!("The backup is restored, with {added} drafts that were not here."),
            };
            state.notice = Some(Notice::News(news));
        });
    }

    pub(crate) fn edit(&self, change: impl FnOnce(&mut Document)) {
        self.update(|state| {
            state.open.change(change);
            state.save();
        });
    }

    /// Says which libraries a text uses, so that its draft and links hold no others.
    pub(crate) fn set_used(&self, model: &Checked) {
        if self.state.borrow().open.sources != model.sources {
            return;
        }
        self.update(|state| {
            state.open.used = Some(model.libraries.clone());
            if state.edited {
                state.save();
            }
        });
    }

    pub(crate) fn refocus(&self, change: impl FnOnce(&mut Focus)) {
        let before = self.state.borrow().open.document.focus.clone();
        let mut after = before.clone();
        change(&mut after);
        if after == before {
            return;
        }
        let moved = after.view != before.view || after.subject != before.subject;
        self.update(|state| {
            state.open.change(|document| document.focus = after);
            state.record(if moved { Visit::Push } else { Visit::Replace });
        });
    }

    fn update(&self, change: impl FnOnce(&mut Desk)) {
        change(&mut self.state.borrow_mut());
        self.changed.emit(());
    }
}

fn home() -> Open {
    Open::example(&EXAMPLES[0])
}

fn open_example(name: &str) -> Result<Open, String> {
    let missing = || format!("This release has no example named “{name}”.");
    example(name).map(Open::example).ok_or_else(missing)
}

fn open_lesson(name: &str) -> Result<Open, String> {
    let missing = || format!("This release has no lesson named “{name}”.");
    let lesson = mapsynth_teach::lesson(name).ok_or_else(missing)?;
    Ok(Open::new(Origin::Lesson, lesson.document()))
}

impl Desk {
    fn draft(&self, id: &str) -> Result<Open, String> {
        let draft = self.drafts.get(id).ok_or(
            "This address names a draft that is not in this browser. \
             To pass a model on, use Share: its link holds the model itself.",
        )?;
        let document = draft.map_err(|error| error.to_string())?.document;
        let id = id.into();
        Ok(Open {
            id,
            ..Open::new(Origin::Draft, document)
        })
    }

    fn follow_address(&mut self) {
        let entry = address::entry();
        let found = match &entry {
            Some(entry) if entry.id == self.open.id => Ok(self.open.clone()),
            Some(entry) if self.drafts.get(&entry.id).is_some() => self.draft(&entry.id),
            _ => self.open_link(&address::fragment()),
        };
        match found {
            Ok(mut open) => {
                if let Some(Entry { id, focus }) = entry {
                    open.id = id;
                    open.change(|document| document.focus = focus);
                }
                self.switch_to(open);
                self.record(Visit::Replace);
            }
            // The address stays, so that it can be mended, or tried again in a newer release.
            Err(problem) => {
                self.switch_to(home());
                let notice = format!("{problem} The first example is shown instead.");
                self.notice = Some(Notice::Problem(notice));
            }
        }
    }

    fn open_link(&self, fragment: &str) -> Result<Open, String> {
        if fragment.is_empty() {
            return Ok(home());
        }
        let (mut open, focus) = match Link::parse(fragment).map_err(|error| error.to_string())? {
            Link::Document(document) => return Ok(Open::new(Origin::Link, document)),
            Link::Example { name, focus } => (open_example(&name)?, focus),
            Link::Lesson { name, focus } if focus == Focus::default() => return open_lesson(&name),
            Link::Lesson { name, focus } => (open_lesson(&name)?, focus),
            Link::Draft { id, focus } => (self.draft(&id)?, focus),
            _ => return Err(Error::NoModel.to_string()),
        };
        open.change(|document| document.focus = focus);
        Ok(open)
    }

    fn visit(&mut self, found: Result<Open, String>) {
        match found {
            Ok(open) => {
                self.switch_to(open);
                self.record(Visit::Push);
            }
            Err(problem) => self.notice = Some(Notice::Problem(problem)),
        }
    }

    fn switch_to(&mut self, open: Open) {
        if open.key != self.open.key {
            (self.seen, self.edited, self.notice) = (drafts::stored(&open.id), false, None);
        }
        self.open = open;
    }

    fn save(&mut self) {
        let stored = drafts::stored(&self.open.id);
        let clashes = stored.is_some() && stored != self.seen;
        if clashes {
            self.open.id = new_id();
            let news = "Another tab has changed this draft, so your edits here go into a copy.";
            self.notice = Some(Notice::News(news.into()));
        }
        self.drafts.save(&self.open.id, self.open.self_contained());
        (self.seen, self.edited) = (drafts::stored(&self.open.id), true);
        if clashes || self.open.origin != Origin::Draft {
            self.open.origin = Origin::Draft;
            self.record(Visit::Replace);
        }
    }

    fn record(&self, visit: Visit) {
        let entry = Entry {
            id: self.open.id.clone(),
            focus: self.open.document.focus.clone(),
        };
        let fragment = self.open.address().to_fragment();
        address::record(visit, &entry, fragment.ok().as_deref());
    }
}
