//! Steps through what `generalize` did.

use crate::{
    engine::requests::Synthesize,
    jobs::Answer,
    use_app,
    views::{
        figure::Figure,
        mapping::{Look, OptionButton, decision_table},
        trace::{Stepper, Stride},
    },
    widgets::{count, with_code},
};
use mapsynth_core::report::{Decision, LogAction, LogEntry};
use mapsynth_draw::{Cell, space};
use mapsynth_share::Focus;
use std::rc::Rc;
use yew::prelude::*;

/// An entry of the log, or a stretch of skipped candidates.
struct Stage<'a> {
    entries: &'a [LogEntry],
    /// The verdict on the candidate that is being generalized.
    valid: bool,
}

fn stages(log: &[LogEntry]) -> Vec<Stage<'_>> {
    let mut valid = false;
    let stretches =
        log.chunk_by(|a, b| a.action == LogAction::Skipped && b.action == LogAction::Skipped);
    stretches
        .map(|entries| {
            let action = entries[0].action;
            valid = action == LogAction::FoundValid || (valid && action != LogAction::FoundInvalid);
            Stage { entries, valid }
        })
        .collect()
}

impl Stage<'_> {
    fn covers(&self, member: &[usize]) -> bool {
        self.entries.iter().any(|entry| {
            entry
                .options
                .iter()
                .zip(member)
                .all(|(options, option)| options.contains(option))
        })
    }

    fn story(&self, decisions: &[Decision]) -> (&'static str, String) {
        let entry = &self.entries[0];
        let tried = entry.tried.map(|(decision, option)| {
            format!(
                "`{} = {}`",
                decisions[decision].name, decisions[decision].options[option]
            )
        });
        let tried = tried.unwrap_or_default();
        let size = entry.options.iter().fold(1u64, |size, options| {
            size.saturating_mul(options.len() as u64)
        });
        let size = count(size, "mapping");
        match (entry.action, self.valid) {
            (LogAction::Skipped, _) => (
                "Skip",
                format!(
                    "{} in a region that is already decided.",
                    count(self.entries.len(), "candidate")
                ),
            ),
            (LogAction::FoundValid, _) => (
                "Verify",
                "The next candidate is secure. Which others are, too?".into(),
            ),
            (LogAction::FoundInvalid, _) => (
                "Verify",
                "The next candidate fails. Which others fail, too?".into(),
            ),
            (LogAction::Relaxed, true) => (
                "Widen",
                format!("With {tried} as well, all are still secure."),
            ),
            (LogAction::Relaxed, false) => {
                ("Widen", format!("With {tried} as well, all still fail."))
            }
            (LogAction::Kept, true) => (
                "Hold",
                format!("With {tried} some would fail, so it stays out."),
            ),
            (LogAction::Kept, false) => (
                "Hold",
                format!("With {tried} some would be secure, so it stays out."),
            ),
            (_, true) => (
                "Maximal constraint",
                format!("It allows {size}, all secure."),
            ),
            (_, false) => ("Bad region", format!("It rules out {size} at once.")),
        }
    }
}

fn wanted_stage(focus: &Focus) -> usize {
    let written = focus.settings.get("stage");
    written.and_then(|stage| stage.parse().ok()).unwrap_or(1)
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Synthesize>>,
}

#[component]
pub(super) fn Log(props: &Props) -> Html {
    let (app, synthesis) = (use_app(), &props.answer.value);
    let (stages, decisions) = (stages(&synthesis.log), &synthesis.decisions);
    let (position, steps) = (wanted_stage(app.focus()).min(stages.len()), stages.len());
    let onchange = app.callback(move |app, stride: Stride| {
        app.refocus(|focus| {
            let stage = stride.after(wanted_stage(focus), steps);
            focus.settings.insert("stage".into(), stage.to_string());
        });
    });
    let done = &stages[..position];
    let now = done.last();
    let (action, story) = now.map_or(("Start", "Nothing is known yet.".into()), |stage| {
        stage.story(decisions)
    });

    let cell = |member: &[usize]| Cell {
        valid: done
            .iter()
            .find(|stage| stage.covers(member))
            .map(|stage| stage.valid),
        is_current: now.is_some_and(|stage| stage.covers(member)),
    };
    let entry = now.and_then(|stage| stage.entries.last());
    let option = |decision: usize, option: usize| {
        let is_current = entry.is_some_and(|entry| entry.tried == Some((decision, option)));
        let (look, note) = match (
            entry.is_some_and(|entry| entry.options[decision].contains(&option)),
            is_current,
        ) {
            (true, true) => (Look::Taken, "added"),
            (true, false) => (Look::Taken, "in"),
            (false, true) => (Look::Dead, "stays out"),
            (false, false) => (Look::Open, ""),
        };
        OptionButton {
            look,
            note: note.into(),
            is_current,
            onclick: None,
        }
    };
    html! {
        <>
            <div class="following">
                <Stepper {position} {steps} {onchange} />
                <p aria-live="polite"><strong>{ action }{ ". " }</strong>{ with_code(&story) }</p>
            </div>
            if let Some(picture) = space(decisions, &cell) {
                <Figure title="Every candidate" picture={Rc::new(picture)}>
                    <p class="caption">{ "A tick is secure, a cross is ruled out. The outlined ones are those of this step." }</p>
                </Figure>
            }
            <h2 class="section">{ "The options in this step’s region" }</h2>
            { decision_table(decisions, &option, None) }
            if synthesis.log_cut {
                <p class="hint">{ "The search went on; only its first steps are kept." }</p>
            }
        </>
    }
}
