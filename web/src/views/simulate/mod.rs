//! The user chooses each step, for any node.

mod choices;
mod state;

pub(super) use state::snapshot;

use super::trace::{Chart, Run};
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

/// All the chosen steps, those that were undone too.
fn all_steps(app: &App) -> &[String] {
    match &app.focus().trace {
        Some(Trace::Steps(path)) => path,
        _ => &[],
    }
}

/// The ids of the steps that the user has chosen, up to the position.
pub(super) fn chosen_path(app: &App) -> Vec<String> {
    all_steps(app)
        .iter()
        .take(app.focus().position.unwrap_or(usize::MAX))
        .cloned()
        .collect()
}

#[component]
pub(super) fn SimulateView() -> Html {
    let app = use_app();
    let job = use_query(Some(Simulate {
        subject: app.subject(),
        path: chosen_path(&app),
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
    // Undo must not wait for the answer, and must get past steps that cannot happen.
    let (taken, asked) = (run.steps.len(), chosen_path(app).len());
    let position = if run.stuck.is_some() {
        asked.min(taken + 1)
    } else {
        asked
    };
    let go_to = app.callback(|app, position| app.refocus(|focus| focus.position = Some(position)));
    let button = |text: &str, to: Option<usize>| {
        let onclick = to.map(|to| go_to.reform(move |_| to));
        html! { <button class="small" aria-disabled={to.is_none().to_string()} {onclick}>{ text }</button> }
    };
    let tools = html! {
        <div class="row">
            { button("Undo", position.checked_sub(1)) }
            { button("Redo", (run.stuck.is_none() && asked < all_steps(app).len()).then_some(asked + 1)) }
            { button("Start over", (position > 0).then_some(0)) }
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
