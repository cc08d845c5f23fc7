//! The verdict on each property under the chosen subject, and the trace behind one of them.

use super::trace::{Replay, steps};
use crate::{
    App,
    engine::{Answer, requests::Verify, use_verification},
    use_app,
    widgets::{Diagnostics, Icon, JobView, Outcome, SubjectPicker, Tone, count, subject_name},
};
use mapsynth_core::report::{ClauseKind, ClauseVerdict, Verdict, Verification};
use mapsynth_share::Trace;
use yew::prelude::*;

/// One clause of one property.
#[derive(Clone, Copy)]
struct Clause<'a> {
    property: &'a Verdict,
    index: usize,
    verdict: &'a ClauseVerdict,
}

impl Clause<'_> {
    fn trace(&self) -> Trace {
        Trace::Clause {
            property: self.property.name.clone(),
            clause: self.index,
        }
    }

    fn is_attack(&self) -> bool {
        !self.verdict.holds && self.verdict.kind == ClauseKind::Safety
    }
}

fn clauses_of(property: &Verdict) -> impl Iterator<Item = Clause<'_>> {
    let clauses = property.clauses.iter().enumerate();
    clauses.map(move |(index, verdict)| Clause {
        property,
        index,
        verdict,
    })
}

fn clauses(verification: &Verification) -> impl Iterator<Item = Clause<'_>> {
    verification.properties.iter().flat_map(clauses_of)
}

/// The clause that matters most: an attack, or else any that fails.
fn worst(verification: &Verification) -> Option<Clause<'_>> {
    let failing = || clauses(verification).find(|clause| !clause.verdict.holds);
    clauses(verification)
        .find(Clause::is_attack)
        .or_else(failing)
}

#[component]
pub(super) fn VerifyView() -> Html {
    let app = use_app();
    let job = use_verification();
    html! {
        <>
            <SubjectPicker />
            <JobView status={job.status} doing="Verifying">
                if let Some(answer) = &job.answer {
                    { result(&app, answer) }
                }
            </JobView>
        </>
    }
}

fn result(app: &App, answer: &Answer<Verify>) -> Html {
    let verification = &answer.value;
    let wanted = app.focus().trace.as_ref();
    let chosen = clauses(verification)
        .find(|clause| Some(&clause.trace()) == wanted)
        .or_else(|| worst(verification))
        .or_else(|| clauses(verification).find(|clause| clause.verdict.trace.is_some()));
    html! {
        <>
            { headline(app, answer) }
            if let Some(Trace::Steps(path)) = wanted {
                <Replay path={path.clone()} />
            } else if let Some(clause) = chosen {
                { evidence(clause) }
            }
            <h3>{ "Properties" }</h3>
            <ul class="verdicts" aria-label="Properties">
                { for verification.properties.iter().map(|property| verdict(app, property, chosen)) }
            </ul>
            if !verification.warnings.is_empty() {
                <details>
                    <summary>{ count(verification.warnings.len(), "warning") }</summary>
                    <Diagnostics items={verification.warnings.clone()} />
                </details>
            }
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
    html! { <Outcome {tone} {title} {actions}>{ text }</Outcome> }
}

fn verdict(app: &App, property: &Verdict, chosen: Option<Clause>) -> Html {
    let (class, icon, word) = match property.holds {
        true => ("holds", Icon::Check, "holds"),
        false if clauses_of(property).any(|clause| clause.is_attack()) => {
            ("broken", Icon::Attack, "fails")
        }
        false => ("unmet", Icon::Blocked, "fails"),
    };
    let button = |clause: Clause| {
        let trace = clause.trace();
        let pressed = chosen.is_some_and(|chosen| chosen.trace() == trace);
        let (icon, word) = if clause.verdict.holds {
            (Icon::Check, "Holds: ")
        } else {
            (Icon::Cross, "Fails: ")
        };
        html! {
            <button
                class="quiet"
                aria-pressed={pressed.to_string()}
                onclick={app.callback(move |app, _| app.set_trace(trace.clone(), None))}
            >
                { icon.html() }<span class="unseen">{ word }</span><code>{ &clause.verdict.text }</code>
            </button>
        }
    };
    html! {
        <li {class}>
            <p>{ icon.html() }<span><strong>{ &property.name }</strong>{ " " }{ word }</span></p>
            <div>{ for clauses_of(property).map(button) }</div>
        </li>
    }
}

fn evidence(
    Clause {
        property, verdict, ..
    }: Clause,
) -> Html {
    let name = &property.name;
    let heading = match (verdict.kind, verdict.holds, &verdict.trace) {
        (ClauseKind::Safety, false, _) => format!("A shortest attack on {name}"),
        (ClauseKind::Progress, false, _) => format!("A run after which {name} is out of reach"),
        (_, false, _) => format!("No run gets to what {name} asks for"),
        (_, true, Some(_)) => format!("A run that shows {name}"),
        (_, true, None) => format!("No run breaks this part of {name}"),
    };
    html! {
        <>
            <h3>{ heading }</h3>
            if let Some(trace) = &verdict.trace {
                { steps(trace, (!verdict.holds).then_some(name)) }
            } else {
                <p><code>{ &verdict.text }</code></p>
            }
        </>
    }
}
