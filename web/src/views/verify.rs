//! The verdict on each property under the chosen subject, and the trace behind one of them.

use super::{
    machines::MovingMachines,
    mapping::MappingPicture,
    trace::{Chart, Clause, Run, Stepper, chosen_clause, clauses_of, use_run, worst},
};
use crate::{
    App,
    engine::{Answer, requests::Verify, use_verification},
    use_app,
    widgets::{Icon, JobView, Outcome, SubjectPicker, Tone, count, subject_name},
};
use mapsynth_core::report::{Subject, Verdict};
use mapsynth_share::Trace;
use yew::prelude::*;

#[component]
pub(super) fn VerifyView() -> Html {
    let (app, job, (run, replay)) = (use_app(), use_verification(), use_run());
    let chosen = job
        .value()
        .and_then(|verification| chosen_clause(&app, verification));
    html! {
        <>
            <SubjectPicker />
            <JobView status={job.status.clone()} doing="Verifying">
                if let Some(answer) = &job.answer {
                    { headline(&app, answer) }
                    <ul class="verdicts" aria-label="Properties">
                        { for answer.value.properties.iter().map(|property| verdict(&app, property, chosen)) }
                    </ul>
                    if let Some(chosen) = chosen.filter(|chosen| chosen.property.clauses.len() > 1) {
                        <div class="clauses" role="group" aria-label={format!("Parts of {}", chosen.property.name)}>
                            { for clauses_of(chosen.property).map(|clause| part(&app, clause, chosen)) }
                        </div>
                    }
                    <JobView status={replay.status} doing="Replaying">
                        { evidence(&app, run, chosen) }
                    </JobView>
                    if answer.request.subject != Subject::Design {
                        <MappingPicture title={format!("What {} puts where", subject_name(&app.subject()))} subject={app.subject()} />
                    }
                }
            </JobView>
        </>
    }
}

fn headline(app: &App, answer: &Answer<Verify>) -> Html {
    let (verification, subject) = (&answer.value, subject_name(&answer.request.subject));
    let states = count(verification.states, "state");
    let (tone, title, text) = match worst(verification) {
        Some(clause) if clause.is_attack() => {
            let text = format!("With {subject}, {} can be broken.", clause.property.name);
            (Tone::Attack, "Attack found", text)
        }
        Some(clause) => {
            let text = format!(
                "With {subject} there is no attack, but {} fails.",
                clause.property.name
            );
            (Tone::Useless, "Safe, but it does not work", text)
        }
        None if verification.properties.is_empty() => {
            let text =
                format!("With {subject} there are {states}, but the model states no property.");
            (Tone::Note, "Nothing to check", text)
        }
        None => {
            let text = format!("With {subject}, in every run. The search covered {states}.");
            (Tone::Secure, "All properties hold", text)
        }
    };
    let actions = html! {
        if !verification.valid && answer.model.outline.space.is_some() {
            <button class="primary" onclick={app.callback(|app, _| app.show_view("synthesize"))}>
                { "Find secure mappings" }
            </button>
        }
    };
    html! { <Outcome {tone} {title} {actions} warnings={verification.warnings.clone()}>{ text }</Outcome> }
}

fn show(app: &App, clause: Clause) -> Callback<MouseEvent> {
    let trace = clause.trace();
    app.callback(move |app, _| app.set_trace(trace.clone(), None))
}

fn verdict(app: &App, property: &Verdict, chosen: Option<Clause>) -> Html {
    let failing = || clauses_of(property).find(|clause| !clause.verdict.holds);
    let telling = clauses_of(property)
        .find(Clause::is_attack)
        .or_else(failing);
    let (class, icon, word) = match telling {
        None => ("holds", Icon::Check, " holds"),
        Some(clause) if clause.is_attack() => ("broken", Icon::Attack, " fails"),
        Some(_) => ("unmet", Icon::Blocked, " fails"),
    };
    let is_chosen = chosen.is_some_and(|chosen| chosen.property.name == property.name);
    let onclick = telling
        .or(clauses_of(property).next())
        .map(|clause| show(app, clause));
    html! {
        <li {class}>
            <button aria-pressed={is_chosen.to_string()} {onclick}>
                { icon.html() }<span><strong>{ &property.name }</strong>{ word }</span>
            </button>
        </li>
    }
}

fn part(app: &App, clause: Clause, chosen: Clause) -> Html {
    let (icon, word) = if clause.verdict.holds {
        (Icon::Check, "Holds: ")
    } else {
        (Icon::Cross, "Fails: ")
    };
    html! {
        <button class="quiet" aria-pressed={(clause.index == chosen.index).to_string()} onclick={show(app, clause)}>
            { icon.html() }<span class="unseen">{ word }</span><code>{ &clause.verdict.text }</code>
        </button>
    }
}

fn evidence(app: &App, run: Option<Run>, clause: Option<Clause>) -> Html {
    let claim = html! {
        if let Some(clause) = clause {
            <p class="caption">{ format!("{} says: ", clause.property.name) }<code>{ &clause.verdict.text }</code></p>
        }
    };
    let Some(run) = run else {
        return html! {
            if let Some(clause) = clause {
                <div class="panel"><h3>{ clause.title() }</h3>{ claim }</div>
            }
        };
    };
    let position = run.position(app);
    let go_to = app.callback(|app, position| app.refocus(|focus| focus.position = Some(position)));
    let path = run.path(position);
    let take_over = app.callback(move |app, _| {
        app.refocus(|focus| {
            focus.view = Some("simulate".into());
            (focus.trace, focus.position) = (Some(Trace::Steps(path.clone())), None);
        });
    });
    let tools = html! {
        <>
            <Stepper {position} steps={run.steps.len()} onchange={run.stepping(app)} />
            <button class="small" title="Choose the next steps yourself" onclick={take_over}>{ "Take over" }</button>
        </>
    };
    html! {
        <>
            { run.stuck_notice() }
            <div class="evidence">
                <Chart run={run.clone()} {position} onpick={go_to} {tools}>
                    if run.steps.is_empty() && clause.is_some() {
                        <p class="caption">{ "It takes no step: this is so from the start." }</p>
                    }
                    { claim }
                </Chart>
                <div class="moving"><MovingMachines {run} {position} /></div>
            </div>
        </>
    }
}
