//! The valid mappings of the model's space: how many, their constraints, and one of them.

use crate::{
    App, TextState,
    engine::{Answer, requests::Solve, use_action},
    use_app,
    widgets::{JobView, Outcome, Tone, count, grouped},
};
use yew::prelude::*;

const REQUEST: Solve = Solve { constraints: 5 };

#[component]
pub(super) fn SynthesizeView() -> Html {
    let app = use_app();
    let (job, run) = use_action();
    let has_space = app
        .model
        .as_ref()
        .is_some_and(|model| model.outline.space.is_some());
    let first_run = run.clone();
    use_effect_with(has_space, move |&has_space| {
        if has_space {
            first_run.emit(REQUEST);
        }
    });
    if !has_space {
        return html! {
            <Outcome tone={Tone::Note} title="Nothing to synthesize yet">
                { "Add a " }<code>{ "synthesize" }</code>{ " block: a mapping with a " }
                <code>{ "?" }</code>{ " wherever the choice is left to the synthesizer." }
            </Outcome>
        };
    }
    html! {
        <>
            <div class="toolbar">
                <button
                    class="primary"
                    disabled={app.text_state == TextState::Broken}
                    onclick={run.reform(|_| REQUEST)}
                >
                    { "Synthesize" }
                </button>
                <p>{ "Decides every way of filling in each " }<code>{ "?" }</code>{ " of the model." }</p>
            </div>
            <JobView status={job.status} doing="Synthesizing">
                if let Some(answer) = &job.answer {
                    { result(&app, answer) }
                }
            </JobView>
        </>
    }
}

fn result(app: &App, answer: &Answer<Solve>) -> Html {
    let synthesis = &answer.value;
    let candidates = count(&synthesis.candidates, "candidate");
    let Some(mapping) = synthesis.mapping.clone() else {
        return html! {
            <Outcome tone={Tone::Useless} title="Nothing works">
                { format!("No mapping has all the properties, out of {candidates}.") }
            </Outcome>
        };
    };
    let title = match &synthesis.valid {
        Some(valid) => count(valid, "secure mapping"),
        None => "Secure mappings found".into(),
    };
    let milliseconds = grouped((answer.seconds * 1000.0) as u64);
    let text = mapping.clone();
    html! {
        <>
            <Outcome tone={Tone::Secure} {title}>
                { format!("Out of {candidates}, all decided in {milliseconds} ms.") }
            </Outcome>
            <h3>{ "Maximal constraints" }</h3>
            <p class="hint">{ "Every mapping that meets one of these has all the properties." }</p>
            <ol class="constraints" aria-label="Maximal constraints">
                for constraint in &synthesis.constraints {
                    <li>
                        <p>{ count(&constraint.size, "mapping") }</p>
                        <pre>{ &constraint.text }</pre>
                    </li>
                }
            </ol>
            if synthesis.more == Some(true) {
                <p class="hint">{ "There are more; these are the largest." }</p>
            }
            <h3>{ "One secure mapping" }</h3>
            <pre>{ mapping }</pre>
            <p><button onclick={app.callback(move |app, _| app.append(&text))}>{ "Add it to the model" }</button></p>
        </>
    }
}
