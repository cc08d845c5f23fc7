//! The user chooses each step: for every node, or for one while the others move by themselves.

mod form;
mod moves;
mod player;
mod state;

pub(super) use state::snapshot;

use super::trace::{Chart, Comparison, Run, Stride, use_pointing};
use crate::{
    App,
    engine::requests::Simulate,
    jobs::{Answer, use_query},
    use_app,
    widgets::{JobView, Outcome, SubjectPicker, Tone, comparison_picker},
};
use moves::Moves;
use std::rc::Rc;
use yew::prelude::*;

#[component]
pub(super) fn SimulateView() -> Html {
    let app = use_app();
    let job = use_query(Some(Simulate {
        subject: app.subject(),
        path: app.focus().steps_taken().to_vec(),
    }));
    let run = job.answer.as_deref().map(Run::of_simulation);
    use_pointing(run.as_ref());
    let keeps_trace = !app.focus().steps_taken().is_empty();
    let roles = job
        .answer
        .as_ref()
        .map(|answer| player::roles(&app, answer));
    html! {
        <>
            <SubjectPicker {keeps_trace} beside={roles} />
            <JobView status={job.status.clone()} doing="Simulating">
                if let Some((answer, run)) = job.answer.as_ref().zip(run) {
                    if let Some(under) = app.compared().filter(|_| keeps_trace) {
                        <Comparison position={run.steps.len()} {run} {under} />
                    } else {
                        { simulation(&app, answer, run) }
                    }
                }
            </JobView>
        </>
    }
}

fn simulation(app: &App, answer: &Rc<Answer<Simulate>>, run: Run) -> Html {
    let (simulation, player) = (&answer.value, player::chosen(app, answer));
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
    html! {
        <>
            { run.stuck_notice() }
            { player.as_ref().map(|player| player::briefing(simulation, player)) }
            <div class="simulation">
                <Chart {run} position={taken} onpick={&go_to} {tools} />
            </div>
            if !simulation.broken.is_empty() {
                <Outcome tone={Tone::Attack} title={format!("You broke {}", simulation.broken.join(" and "))} actions={comparison_picker(app)}>
                    { "These steps are an attack. Undo them, or try the same under another mapping." }
                </Outcome>
            }
            <Moves {answer} {player} />
            <h2 class="section">{ "The state now" }</h2>
            { snapshot(answer) }
            for goal in &simulation.reached {
                <p class="hint">{ "Reached: " }<code>{ goal }</code></p>
            }
        </>
    }
}
