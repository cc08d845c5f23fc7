//! One request to fill in, with what would come of sending it.

use crate::{
    engine::requests::{Compose, Simulate},
    jobs::{Answer, use_query},
    use_app,
    views::trace::why_blocked,
    widgets::{Icon, JobView, Select},
};
use mapsynth_core::report::{Enabled, FormField};
use std::rc::Rc;
use web_sys::{Element, ScrollIntoViewOptions, ScrollLogicalPosition};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Simulate>>,
    /// Into the simulation's forms.
    pub index: usize,
    /// Hears the step's id.
    pub onsend: Callback<String>,
}

/// Nobody answers it, and it leaves the state `here` as it is.
pub(super) fn is_lost(next: &Enabled, here: &str) -> bool {
    next.step.unanswered && next.target == here && next.breaks.is_empty()
}

#[component]
pub(super) fn RequestForm(
    Props {
        answer,
        index,
        onsend,
    }: &Props,
) -> Html {
    let (app, simulation) = (use_app(), &answer.value);
    let form = &simulation.forms[*index];
    let values = use_state(|| {
        // It starts with a harmless move, so that it does not give the attack away.
        let moves = form.moves.iter().map(|index| &simulation.enabled[*index]);
        let first = moves.min_by_key(|next| !next.breaks.is_empty());
        first.map(|next| next.fields.clone()).unwrap_or_default()
    });
    let job = use_query(Some(Compose {
        subject: answer.request.subject.clone(),
        path: simulation
            .trace
            .iter()
            .map(|step| step.id.clone())
            .collect(),
        form: *index,
        values: (*values).clone(),
    }));
    let node = use_node_ref();
    use_effect_with((node.clone(), job.answer.is_some()), |(node, _)| {
        let options = ScrollIntoViewOptions::new();
        options.set_block(ScrollLogicalPosition::Nearest);
        node.cast::<Element>()
            .inspect(|form| form.scroll_into_view_with_scroll_into_view_options(&options));
    });

    let field = |(place, field): (usize, &FormField)| {
        let filled = values.clone();
        let onchange = move |value| {
            let mut values = (*filled).clone();
            values[place] = value;
            filled.set(values);
        };
        html! {
            <label>
                <code>{ &field.name }</code>
                if let Some(name) = field.carries.as_ref().filter(|name| !field.name.ends_with(*name)) {
                    <span class="hint">{ format!("({name})") }</span>
                }
                <Select label={field.name.clone()} value={values[place].clone()} {onchange}>
                    for value in field.values.iter().chain(&field.others) {
                        <option value={value.clone()}>{ value }</option>
                    }
                </Select>
            </label>
        }
    };
    let fields = form.fields.iter().enumerate();
    let (main, further): (Vec<_>, Vec<_>) = fields
        .filter(|(_, field)| field.values.len() + field.others.len() > 1)
        .partition(|(_, field)| field.values.len() > 1);
    let (main, further) = if main.is_empty() {
        (further, main)
    } else {
        (main, further)
    };
    let (here, is_ready) = (&simulation.state.id, job.fresh().is_some());
    let mut steps = Vec::from_iter(job.value().into_iter().flat_map(|composed| &composed.steps));
    if !steps.iter().all(|next| is_lost(next, here)) {
        steps.retain(|next| !is_lost(next, here));
    }
    html! {
        <div class="panel request-form" role="group" aria-label={form.title.clone()} ref={node}>
            if !main.is_empty() {
                <div class="fields">{ for main.into_iter().map(field) }</div>
            }
            if !further.is_empty() {
                <details><summary>{ "More fields" }</summary><div class="fields">{ for further.into_iter().map(field) }</div></details>
            }
            <JobView status={job.status.clone()} doing="Trying it">
                if let Some(composed) = job.value() {
                    <code class="request">{ &composed.request }</code>
                    { for steps.iter().map(|next| outcome(next, here, is_ready.then_some(onsend))) }
                    if let Some(refusal) = &composed.refusal {
                        <p class="objection" role="status">{ Icon::Blocked.html() }{ why_blocked(&app, refusal) }</p>
                    }
                }
            </JobView>
        </div>
    }
}

fn outcome(next: &Enabled, here: &str, onsend: Option<&Callback<String>>) -> Html {
    let id = next.step.id.clone();
    let response = next
        .step
        .details
        .last()
        .and_then(|label| label.named_response.as_ref());
    let onclick = onsend.map(|onsend| onsend.reform(move |_| id.clone()));
    html! {
        <div class="sending">
            <button class="primary small" aria-disabled={onclick.is_none().to_string()} {onclick}>{ "Send" }</button>
            <p>
                { &next.step.story }{ " " }
                if let Some(response) = response {
                    <code class="hint">{ response }</code>{ " " }
                }
                if !next.breaks.is_empty() {
                    <strong class="breaks">{ format!("This breaks {}.", next.breaks.join(" and ")) }</strong>
                } else if next.target == here {
                    <span class="hint">{ "This changes nothing." }</span>
                }
            </p>
        </div>
    }
}
