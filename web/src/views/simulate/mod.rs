//! The user chooses each step, for any node.

mod choices;
mod state;

pub(super) use state::snapshot;

use super::trace::{Chart, Run, Stride};
use crate::{
    App,
    engine::{Answer, requests::Simulate, use_query},
    use_app,
    widgets::{JobView, Outcome, SubjectPicker, Tone},
};
use choices::Choices;
use mapsynth_share::Trace;
use std::rc::Rc;
use yew::prelude::*;

#[component]
pub(super) fn SimulateView() -> Html {
    let app = use_app();
    let job = use_query(Some(Simulate {
        subject: app.subject(),
        path: app.focus().steps_taken().to_vec(),
    }));
    html! {
        <>
            <SubjectPicker />
            <JobView status={job.status.clone()} doing="Simulating">
                if let Some(answer) = &job.answer {
                    { simulation(&app, answer) }
                }
            </JobView>
        </>
    }
}

fn simulation(app: &App, answer: &Rc<Answer<Simulate>>) -> Html {
    let (run, simulation) = (Run::of_simulation(answer), &answer.value);
    let (taken, asked) = (run.steps.len(), app.focus().steps_taken().len());
    let go_to = app.callback(|app, position| app.refocus(|focus| focus.position = Some(position)));
    // Undo must not wait for the answer, and must get past steps that cannot happen.
    let reachable = run.stuck.is_some().then_some(taken + 1);
    let button = |text: &str, stride: Stride, is_enabled: bool| {
        let onclick = app.callback(move |app, _| {
            app.refocus(|focus| {
                let steps = reachable.unwrap_or(focus.steps().len());
                focus.position = Some(stride.after(focus.steps_taken().len(), steps));
            });
        });
        html! { <button class="small" aria-disabled={(!is_enabled).to_string()} onclick={is_enabled.then_some(onclick)}>{ text }</button> }
    };
    let tools = html! {
        <div class="row">
            { button("Undo", Stride::Back, asked > 0) }
            { button("Redo", Stride::Forward, run.stuck.is_none() && asked < app.focus().steps().len()) }
            { button("Start over", Stride::Start, asked > 0) }
        </div>
    };
    let path = run.path(taken);
    let onchoose =
        app.callback(move |app, id| app.set_trace(Trace::Steps([&path[..], &[id]].concat()), None));
    html! {
        <>
            { run.stuck_notice() }
            <div class="simulation">
                <Chart {run} position={taken} onpick={&go_to} {tools} />
            </div>
            if !simulation.broken.is_empty() {
                <Outcome tone={Tone::Attack} title={format!("You broke {}", simulation.broken.join(" and "))}>
                    { "These steps are an attack. Undo them, or try the same under another mapping." }
                </Outcome>
            }
            <Choices {answer} {onchoose} />
            <h2 class="section">{ "The state now" }</h2>
            { snapshot(answer) }
            for goal in &simulation.reached {
                <p class="hint">{ "Reached: " }<code>{ goal }</code></p>
            }
        </>
    }
}
