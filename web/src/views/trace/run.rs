//! The trace that the focus names, whether a search found it or the user chose it.

use super::Stride;
use super::clause::{Clause, clauses, honest, worst};
use crate::{
    App, Checked,
    engine::requests::Simulate,
    jobs::{Answer, Job, Shown, use_query, use_verification},
    mode::{Mode, use_mode},
    use_app,
    widgets::{Outcome, Tone},
};
use mapsynth_core::report::{Obstacle, Step, Subject, Verification};
use mapsynth_draw::Ending;
use mapsynth_share::Trace;
use std::rc::Rc;
use yew::prelude::*;

/// A trace, with all that it takes to draw it.
#[derive(Clone, PartialEq)]
pub(crate) struct Run {
    pub title: String,
    pub model: Rc<Checked>,
    pub subject: Subject,
    pub steps: Rc<[Step]>,
    pub ending: Option<Ending>,
    /// Why it goes no further.
    pub obstacle: Option<Obstacle>,
    /// The id of the step after these, if it was asked for and cannot happen.
    pub stuck: Option<String>,
}

impl Run {
    /// `None` if the clause has no trace.
    pub fn of_clause(clause: Clause, model: &Rc<Checked>, subject: &Subject) -> Option<Self> {
        let blocked = clause.verdict.blocked.as_ref();
        let steps = blocked
            .map(|it| &it.trace)
            .or(clause.verdict.trace.as_ref())?;
        Some(Run {
            title: clause.title(),
            model: model.clone(),
            subject: subject.clone(),
            steps: steps[..].into(),
            ending: clause.ending(),
            obstacle: blocked.map(|it| it.obstacle.clone()),
            stuck: None,
        })
    }

    pub fn of_simulation(answer: &Answer<Simulate>) -> Self {
        let simulation = &answer.value;
        let broken = || Ending::Attack(format!("This run breaks {}", simulation.broken.join(", ")));
        Run {
            title: "The chosen steps".into(),
            model: answer.model.clone(),
            subject: answer.request.subject.clone(),
            steps: simulation.trace[..].into(),
            ending: (!simulation.broken.is_empty()).then(broken),
            obstacle: None,
            stuck: simulation.stuck.clone(),
        }
    }

    /// Where it stands until the user moves. With no step chosen, the whole story is in sight.
    /// Steps that the user took herself stand where she left off.
    fn first_position(&self, app: &App) -> usize {
        match Mode::current() {
            Mode::Present => 1,
            _ if matches!(app.focus().trace, Some(Trace::Steps(_))) => usize::MAX,
            _ => usize::from(self.steps.len() == 1),
        }
    }

    /// How many steps have been taken.
    pub fn position(&self, app: &App) -> usize {
        app.focus()
            .position
            .unwrap_or(self.first_position(app))
            .min(self.steps.len())
    }

    pub fn stepping(&self, app: &App) -> Callback<Stride> {
        let (first, steps) = (
            self.first_position(app).min(self.steps.len()),
            self.steps.len(),
        );
        app.callback(move |app, stride: Stride| {
            app.refocus(|focus| {
                focus.position = Some(stride.after(focus.position.unwrap_or(first), steps))
            });
        })
    }

    pub fn path(&self, position: usize) -> Vec<String> {
        self.steps[..position]
            .iter()
            .map(|step| step.id.clone())
            .collect()
    }

    pub fn stuck_notice(&self) -> Html {
        html! {
            if let Some(step) = &self.stuck {
                <Outcome tone={Tone::Note} title={format!("Step {} can no longer happen", self.steps.len() + 1)}>
                    { "The model does not allow " }<code>{ step }</code>
                </Outcome>
            }
        }
    }
}

/// The clause that the focus names, or else the one that tells most. `None` while it names steps.
pub(crate) fn chosen_clause<'a>(app: &App, verification: &'a Verification) -> Option<Clause<'a>> {
    let wanted = app.focus().trace.as_ref();
    clauses(verification)
        .find(|clause| Some(&clause.trace()) == wanted)
        .or_else(|| worst(verification))
        .or_else(|| honest(verification))
        .or_else(|| clauses(verification).find(|clause| clause.verdict.trace.is_some()))
        .or_else(|| clauses(verification).next())
        .filter(|_| !matches!(wanted, Some(Trace::Steps(_))))
}

/// The trace in focus, and the job that replays it if the user chose its steps.
#[hook]
pub(crate) fn use_run() -> (Option<Run>, Job<Simulate>) {
    let (app, verification) = (use_app(), use_verification());
    // The mode decides where a run first stands.
    use_mode();
    let replay = use_query(match &app.focus().trace {
        Some(Trace::Steps(path)) => Some(Simulate {
            subject: app.subject(),
            path: path.clone(),
        }),
        _ => None,
    });
    let found = || {
        let answer = verification.answer.as_ref()?;
        Run::of_clause(
            chosen_clause(&app, &answer.value)?,
            &answer.model,
            &answer.request.subject,
        )
    };
    (
        replay
            .answer
            .as_deref()
            .map(Run::of_simulation)
            .or_else(found),
        replay,
    )
}

/// Marks in the editor where the step that the user has selected comes from.
#[hook]
pub(crate) fn use_pointing(run: Option<&Run>) {
    let (app, is_shown) = (use_app(), use_context() != Some(Shown(false)));
    let run = run.filter(|run| is_shown && run.model.sources == app.sources);
    let places = run.zip(app.focus().position).and_then(|(run, position)| {
        match (run.steps.get(position.checked_sub(1)?), &run.obstacle) {
            (Some(step), _) => Some(step.places.clone()),
            (None, obstacle) => Some(vec![obstacle.as_ref()?.place.clone()?]),
        }
    });
    use_effect_with(places, move |places| {
        let marked = places.clone().map(|places| app.point.emit(places));
        move || _ = marked.map(|()| app.point.emit(Vec::new()))
    });
}
