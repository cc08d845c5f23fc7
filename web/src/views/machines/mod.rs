//! The model as state machines: each process by itself, and all of them composed.

mod composed;
mod figures;

pub(super) use figures::MovingMachines;

use super::{
    figure::{Figure, use_width},
    segments::setting,
    trace::{Run, Stepper, use_pointing, use_run},
};
use crate::{
    App, Checked, engine::requests::DrawMachines, jobs::use_query, use_app, widgets::JobView,
};
use composed::AllTogether;
use figures::figure;
use mapsynth_core::report::Layer;
use mapsynth_draw::deployment;
use std::rc::Rc;
use yew::prelude::*;

const LAYERS: [(Layer, &str, &str); 3] = [
    (Layer::Design, "Design", "The system as it is on paper."),
    (
        Layer::Platform,
        "Platform",
        "What the design has to be built from.",
    ),
    (
        Layer::Observer,
        "Observers",
        "They only take notes, for the properties to read.",
    ),
];

#[component]
pub(super) fn MachinesView() -> Html {
    let parts = [("processes", "Each process"), ("composed", "All together")];
    let (part, buttons) = setting(&use_app(), "machines", "What to draw", &parts);
    html! {
        <>
            { buttons }
            if part == "composed" {
                <AllTogether />
            } else {
                <Processes />
            }
        </>
    }
}

#[component]
fn Processes() -> Html {
    let (app, job, (run, _)) = (use_app(), use_query(Some(DrawMachines {})), use_run());
    let run = run.filter(|run| !run.steps.is_empty());
    use_pointing(run.as_ref());
    let at = run.as_ref().map(|run| (run, run.position(&app)));
    let sections = job.answer.as_ref().map(|answer| {
        let machines = &answer.model.outline.machines;
        let section = |(layer, title, hint): (Layer, &str, &str)| {
            let of_layer = (0..machines.len()).filter(|index| machines[*index].layer == layer);
            let figures: Vec<Html> = of_layer
                .map(|index| figure(&app, answer, index, at))
                .collect();
            html! {
                if !figures.is_empty() {
                    <h2 class="section">{ title }<span class="hint">{ hint }</span></h2>
                    <div class="machines">{ figures }</div>
                }
            }
        };
        html! { <><Deployment model={&answer.model} />{ for LAYERS.map(section) }</> }
    });
    html! {
        <>
            if let Some((run, position)) = at {
                { following(&app, run, position) }
            }
            <JobView status={job.status} doing="Laying out">{ sections }</JobView>
        </>
    }
}

fn following(app: &App, run: &Run, position: usize) -> Html {
    let onchange = run.stepping(app);
    html! {
        <div class="following">
            <Stepper {position} steps={run.steps.len()} {onchange} />
            <p>
                <strong>{ &run.title }{ ". " }</strong>
                if let Some(step) = run.steps[..position].last() {
                    { &step.story }
                } else {
                    { "Every process is in its first state." }
                }
            </p>
        </div>
    }
}

#[derive(Properties, PartialEq)]
struct Props {
    model: Rc<Checked>,
}

#[component]
fn Deployment(props: &Props) -> Html {
    let ((node, width), model) = (use_width(), props.model.clone());
    let picture = use_memo((model.clone(), width), |(model, width)| {
        width.map(|width| Rc::new(deployment(&model.outline, width)))
    });
    let onpick = use_app().callback(move |app, key: String| {
        if let Some(machine) = key
            .parse()
            .ok()
            .and_then(|index: usize| model.outline.machines.get(index))
        {
            app.reveal(&machine.place);
        }
    });
    html! {
        <div ref={node}>
            if let Some(picture) = &*picture {
                <Figure title="Who runs on what" {picture} {onpick}>
                    <p class="caption">
                        { "Click any process, state or transition to see its code. A transition that stays \
                           in its state is listed inside it." }
                    </p>
                </Figure>
            }
        </div>
    }
}
