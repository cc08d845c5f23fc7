//! The verdict on each property under the chosen subject, and the trace behind one of them.

use super::{
    machines::MovingMachines,
    mapping::MappingPicture,
    reach::Reach,
    trace::{
        Chart, Clause, Comparison, Run, Stepper, chosen_clause, clauses_of, honest, use_pointing,
        use_run, why_it_fails, worst,
    },
};
use crate::{
    App,
    engine::requests::Verify,
    jobs::{Answer, use_verification},
    use_app,
    widgets::{
        Icon, JobView, Outcome, SubjectPicker, Tone, comparison_picker, count, subject_name,
    },
};
use mapsynth_core::report::{Subject, Verdict};
use mapsynth_draw::Ending;
use mapsynth_share::Trace;
use yew::prelude::*;

#[component]
pub(super) fn VerifyView() -> Html {
    let (app, job, (run, replay)) = (use_app(), use_verification(), use_run());
    let chosen = job
        .value()
        .and_then(|verification| chosen_clause(&app, verification));
    use_pointing(run.as_ref());
    let shows_attack = run
        .as_ref()
        .is_some_and(|run| matches!(run.ending, Some(Ending::Attack(_))) && !run.steps.is_empty());
    html! {
        <>
            <SubjectPicker beside={shows_attack.then(|| comparison_picker(&app))} />
            <JobView status={job.status.clone()} doing="Verifying">
                if let Some(answer) = &job.answer {
                    if app.compared().is_none() || run.is_none() {
                        { headline(&app, answer, chosen) }
                    }
                    if answer.value.assumptions.is_some() {
                        <Reach answer={answer.clone()} is_stale={job.status.stale} />
                    }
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

fn headline(app: &App, answer: &Answer<Verify>, chosen: Option<Clause>) -> Html {
    let (verification, subject) = (&answer.value, subject_name(&answer.request.subject));
    let states = count(verification.states, "state");
    let worst = worst(verification);
    let (tone, title, text) = match worst {
        Some(worst) => {
            // Of several failures of one kind, it tells the one that is on show.
            let is_like = |it: &Clause| !it.verdict.holds && it.is_attack() == worst.is_attack();
            let text = why_it_fails(app, chosen.filter(is_like).unwrap_or(worst));
            match worst.is_attack() {
                true => (Tone::Attack, "Attack found", text),
                false => (Tone::Useless, "Safe, but it does not work", text),
            }
        }
        None if verification.properties.is_empty() => {
            let text =
                format!("With {subject} there are {states}, but the model states no property.");
            (Tone::Note, "Nothing to check", text.into())
        }
        None => {
            let text = format!("With {subject}, in every run. The search covered {states}.");
            (Tone::Secure, "All properties hold", text.into())
        }
    };
    let attack = worst.filter(Clause::is_attack);
    let other_run = attack.zip(honest(verification)).map(|(attack, honest)| {
        match chosen.is_some_and(|chosen| chosen.trace() == honest.trace()) {
            true => ("Now the attack", attack),
            false => ("First, the honest run", honest),
        }
    });
    let actions = html! {
        <>
            if let Some((text, clause)) = other_run {
                <button class="small" onclick={show(app, clause)}>{ text }</button>
            }
            if !verification.valid && answer.model.outline.space.is_some() {
                <button class="small primary" onclick={app.callback(|app, _| app.show_view("synthesize"))}>
                    { "Find secure mappings" }
                </button>
            }
        </>
    };
    let is_explained = worst.is_some_and(|it| it.verdict.blocked.is_some());
    html! { <Outcome {tone} {title} {actions} {is_explained} warnings={verification.warnings.clone()}>{ text }</Outcome> }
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
    let stepping =
        html! { <Stepper {position} steps={run.steps.len()} onchange={run.stepping(app)} /> };
    if let Some(under) = app.compared() {
        return html! { <Comparison {run} {under} {position} onpick={go_to} tools={stepping} /> };
    }
    // With no step chosen, the whole run is on show.
    let path = run.path(app.focus().position.map_or(run.steps.len(), |_| position));
    let take_over = app.callback(move |app, _| {
        app.refocus(|focus| {
            focus.view = Some("simulate".into());
            (focus.trace, focus.position) = (Some(Trace::Steps(path.clone())), None);
        });
    });
    let tools = html! {
        <>
            { stepping }
            <button class="small" title="Choose the next steps yourself" onclick={take_over}>{ "Take over" }</button>
        </>
    };
    html! {
        <>
            { run.stuck_notice() }
            <div class="evidence">
                <Chart run={run.clone()} {position} onpick={go_to} {tools}>
                    if run.steps.is_empty() && run.obstacle.is_none() && clause.is_some() {
                        <p class="caption">{ "It takes no step: this is so from the start." }</p>
                    }
                    { claim }
                </Chart>
                <div class="moving"><MovingMachines {run} {position} /></div>
            </div>
        </>
    }
}
