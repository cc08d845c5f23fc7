//! A trace as a numbered list.

use crate::{
    engine::{requests::Simulate, use_query},
    use_app,
    widgets::{JobView, Outcome, Tone},
};
use mapsynth_core::report::{Label, Layer, Step};
use yew::prelude::*;

/// `breaks` names the property that the last step breaks.
pub(super) fn steps(trace: &[Step], breaks: Option<&String>) -> Html {
    if trace.is_empty() {
        return html! { <p>{ "It takes no step: this is so from the start." }</p> };
    }
    let item = |(i, step): (usize, &Step)| {
        let breaks = breaks.filter(|_| i + 1 == trace.len());
        html! {
            <li class={classes!(breaks.map(|_| "breaking"))}>
                <p class="parties">
                    { &step.sender }
                    if !step.receivers.is_empty() {
                        { " → " }{ step.receivers.join(", ") }
                    }
                    if let Some(node) = &step.using {
                        <span class="hint">{ format!(" with what {node} knows") }</span>
                    }
                    if let Some(name) = breaks {
                        <span class="breaks">{ format!("breaks {name}") }</span>
                    }
                </p>
                { for step.details.iter().map(label) }
                for learned in &step.learned {
                    <p class="learned">{ format!("{} learns {}", learned.node, learned.values.join(", ")) }</p>
                }
            </li>
        }
    };
    html! { <ol class="trace" aria-label="Trace">{ for trace.iter().enumerate().map(item) }</ol> }
}

fn label(label: &Label) -> Html {
    let layer = if label.layer == Layer::Platform {
        "platform"
    } else {
        "design"
    };
    html! {
        <p class={classes!("label", layer)}>
            <span class="layer">{ layer }</span>
            <span>
                <code>{ &label.request }</code>
                if let Some(response) = &label.response {
                    { " returns " }<code>{ response }</code>
                }
                if let Some(node) = &label.handed_to {
                    <span class="hint">{ format!(" as {node} takes it") }</span>
                }
            </span>
        </p>
    }
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    /// Step ids.
    pub path: Vec<String>,
}

/// Replays chosen steps as far as the model lets them go.
#[component]
pub(super) fn Replay(props: &Props) -> Html {
    let (subject, path) = (use_app().subject(), props.path.clone());
    let job = use_query(Some(Simulate { subject, path }));
    html! {
        <JobView status={job.status.clone()} doing="Replaying">
            if let Some(simulation) = job.value() {
                <h3>{ "The chosen steps" }</h3>
                if !simulation.trace.is_empty() {
                    { steps(&simulation.trace, None) }
                }
                if let Some(step) = &simulation.stuck {
                    <Outcome
                        tone={Tone::Note}
                        title={format!("Step {} can no longer happen", simulation.trace.len() + 1)}
                    >
                        <code>{ step }</code>
                    </Outcome>
                }
            }
        </JobView>
    }
}
