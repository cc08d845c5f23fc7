//! How far a valid verdict reaches: what it assumes, and which of that it can do without. The
//! changes are tried one after another in a worker of their own.

use super::trace::{Chart, Run, clauses_of, why_it_fails};
use crate::{
    App, Checked,
    engine::{
        explain,
        requests::{StressChanges, TryStress, Verify},
    },
    jobs::{Answer, use_query},
    use_app,
    widgets::{Icon, count, with_code},
};
use mapsynth_core::report::Stress;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Verify>>,
    /// The text or the subject has changed since, so nothing more is tried.
    pub is_stale: bool,
}

/// What has come of the changes so far, for one answer.
#[derive(Default)]
struct Tried {
    answer: Option<Rc<Answer<Verify>>>,
    changes: Option<Vec<Stress>>,
    count: usize,
    opened: Option<usize>,
}

#[component]
pub(super) fn Reach(Props { answer, is_stale }: &Props) -> Html {
    let (app, state, redraw) = (use_app(), use_mut_ref(Tried::default), use_force_update());
    let mut tried = state.borrow_mut();
    if tried.answer.as_ref() != Some(answer) {
        *tried = Tried {
            answer: Some(answer.clone()),
            ..Tried::default()
        };
    }
    let subject = || answer.request.subject.clone();
    let listing = use_query((!is_stale).then(|| StressChanges { subject: subject() }));
    if tried.changes.is_none() {
        tried.changes = listing.fresh().cloned();
    }
    let (index, total) = (tried.count, tried.changes.as_ref().map_or(0, Vec::len));
    let trial = use_query((!is_stale && index < total).then(|| TryStress {
        subject: subject(),
        index,
    }));
    if let Some(changes) = &mut tried.changes
        && let Some(stress) = trial.fresh()
    {
        changes[index] = stress.clone();
        tried.count += 1;
    }
    // The next render asks for the next change.
    let again = redraw.clone();
    use_effect_with(tried.count, move |count| {
        if *count > 0 {
            again.force_update();
        }
    });

    let changes = tried.changes.as_deref().unwrap_or_default();
    let fall = |(index, stress): (usize, &Stress)| {
        let (state, redraw) = (state.clone(), redraw.clone());
        let onclick = move |_| {
            let opened = state.borrow().opened;
            state.borrow_mut().opened = (opened != Some(index)).then_some(index);
            redraw.force_update();
        };
        html! {
            <li class="unmet">
                <button aria-pressed={(tried.opened == Some(index)).to_string()} title={stress.description.clone()} {onclick}>
                    { Icon::Attack.html() }<span>{ &stress.change }</span>
                </button>
            </li>
        }
    };
    let with = |holds| {
        changes[..tried.count]
            .iter()
            .enumerate()
            .filter(move |it| it.1.holds == holds)
    };
    let failure = trial
        .status
        .failure
        .as_ref()
        .or(listing.status.failure.as_ref());
    let summary = match (failure, with(None).count()) {
        (Some(failure), _) => format!("The other changes were not tried: {}", explain(failure)),
        _ if tried.count < total => {
            format!("Trying to break it: change {} of {total}…", tried.count + 1)
        }
        (_, 0) => format!(
            "It survives {} of {}",
            with(Some(true)).count(),
            count(total, "change")
        ),
        (_, open) => format!(
            "It survives {} of {}; {open} undecided",
            with(Some(true)).count(),
            count(total, "change")
        ),
    };
    html! {
        <section class="reach" aria-label="How far this reaches" aria-busy={(tried.count < total).to_string()}>
            <p>{ answer.value.assumptions.clone() }</p>
            if with(Some(false)).next().is_some() {
                <div class="falls">
                    <strong>{ "It falls with" }</strong>
                    <ul class="verdicts" aria-label="Changes that break it">{ for with(Some(false)).map(fall) }</ul>
                </div>
            }
            if total > 0 {
                <details>
                    <summary>{ summary }</summary>
                    <ul>{ for changes[..tried.count].iter().map(outcome) }</ul>
                </details>
            }
            { tried.opened.and_then(|index| attack(&app, answer, &changes[index])) }
        </section>
    }
}

fn outcome(stress: &Stress) -> Html {
    let word = match stress.holds {
        Some(true) => "Survives ",
        Some(false) => "Falls with ",
        None => "Undecided: ",
    };
    let remark = stress.reason.as_ref().or(stress.description.as_ref());
    html! {
        <li>{ word }<strong>{ &stress.change }</strong>{ remark.map(|it| with_code(&format!(" ({it})"))) }</li>
    }
}

fn attack(app: &App, answer: &Answer<Verify>, stress: &Stress) -> Option<Html> {
    let clauses = || stress.broken.iter().flat_map(clauses_of);
    let clause = clauses()
        .find(|it| it.is_attack())
        .or_else(|| clauses().next())?;
    let model = match stress.outline.clone() {
        Some(outline) => Rc::new(Checked {
            outline,
            sources: answer.model.sources.clone(),
            libraries: answer.model.libraries.clone(),
        }),
        None => answer.model.clone(),
    };
    let run = Run::of_clause(clause, &model, &answer.request.subject);
    let power = stress
        .description
        .as_ref()
        .map(|it| format!(", the attacker can {it}"));
    let why = html! {
        <p class="caption">
            { format!("With {}{}. ", stress.change, power.unwrap_or_default()) }{ why_it_fails(app, clause) }
        </p>
    };
    Some(match run {
        Some(run) => html! { <Chart {run}>{ why }</Chart> },
        None => why,
    })
}
