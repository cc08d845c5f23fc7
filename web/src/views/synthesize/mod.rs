//! The valid mappings of the model's space, an insecure one, and the constraints that the user wrote.

mod best;
mod constraints;
mod defences;
mod guide;
mod insecure;
mod reasons;
mod written;

use super::{
    mapping::{empty_space, left_out, missing_space},
    segments::{set, setting},
};
use crate::{
    App, TextState,
    engine::requests::Solve,
    jobs::{Answer, Status, use_action},
    use_app,
    widgets::{JobView, Outcome, Tone, count, grouped},
};
use best::Best;
use constraints::Constraints;
use mapsynth_core::report::Repair;
use std::rc::Rc;
use yew::prelude::*;

/// How many constraints are listed at first, and how many more at each asking.
const LISTED: usize = 5;

#[component]
pub(super) fn SynthesizeView() -> Html {
    let app = use_app();
    let parts = [
        ("secure", "Secure mappings"),
        ("insecure", "An insecure one"),
        ("constraints", "Your constraints"),
    ];
    let (part, buttons) = setting(&app, "find", "What to find", &parts);
    let (mut job, run) = use_action::<Solve>();
    // Taking one of its mappings into the model does not outdate a synthesis.
    if let (Some(answer), Some(model)) = (&job.answer, &app.model) {
        job.status.stale &= job.status.running
            || model.sources != app.sources
            || !model.only_adds_mappings_to(&answer.model);
    }
    let missing = missing_space(&app);
    let run = run.reform(|constraints| Solve { constraints });
    let first_run = run.clone();
    use_effect_with(missing.is_none(), move |&has_space| {
        if has_space {
            first_run.emit(LISTED);
        }
    });
    if let Some(note) = missing {
        return note;
    }
    let content = match part {
        "insecure" => html! { <insecure::Insecure /> },
        "constraints" => html! { <written::Written /> },
        _ => {
            let (best, rest) = match (take_proven_best(&mut job.status), &app.model, &job.answer) {
                (Some(best), Some(model), _) => {
                    let Repair {
                        member,
                        mapping,
                        warnings,
                        ..
                    } = best;
                    let best = html! {
                        <Best title="The best secure mapping" {model} {member} {mapping} {warnings} is_counted=false />
                    };
                    (best, Html::default())
                }
                (_, _, Some(answer)) => result(&app, answer, &run),
                _ => Default::default(),
            };
            // The best keeps its place, and so its reasons, when the count comes.
            html! { <JobView status={job.status} doing="Synthesizing">{ best }{ rest }</JobView> }
        }
    };
    html! {
        <>
            <div class="toolbar spread">
                { buttons }
                if part == "secure" {
                    <button class="primary" disabled={app.text_state == TextState::Broken} onclick={run.reform(|_| LISTED)}>
                        { "Synthesize" }
                    </button>
                }
            </div>
            { content }
        </>
    }
}

/// A mapping that is proven best is the answer already, though the count goes on.
fn take_proven_best(status: &mut Status) -> Option<Repair> {
    let best = Rc::make_mut(status.partial.as_mut()?)
        .best
        .take_if(|it| it.proven)?;
    (status.partial, status.stale) = (None, false);
    Some(best)
}

/// The best mapping, and what follows it.
fn result(app: &App, answer: &Rc<Answer<Solve>>, run: &Callback<usize>) -> (Html, Html) {
    let synthesis = &answer.value;
    let candidates = count(&synthesis.candidates, "candidate");
    let explore = |text: &str| {
        let onclick = app.callback(|app, _| {
            app.refocus(|focus| {
                focus.view = Some("explore".into());
                focus.settings.remove("explore");
            });
        });
        html! { <button {onclick}>{ text }</button> }
    };
    if let Some(empty) = empty_space(app, &synthesis.census, &synthesis.warnings) {
        return (Html::default(), empty);
    }
    let (warnings, census) = (synthesis.warnings.clone(), left_out(app, &synthesis.census));
    let Some((member, mapping)) = synthesis.member.clone().zip(synthesis.mapping.clone()) else {
        let nothing = html! {
            <>
                <Outcome tone={Tone::Useless} title="Nothing works" actions={explore("Why is there none?")} {warnings}>
                    { format!("No mapping has all the properties, out of {candidates}.") }
                </Outcome>
                { census }
            </>
        };
        return (Html::default(), nothing);
    };
    let title = match &synthesis.valid {
        Some(valid) => count(valid, "secure mapping"),
        None if synthesis.proven => "The best secure mapping".into(),
        None => "A secure mapping, not proven best".into(),
    };
    let milliseconds = grouped((answer.seconds * 1000.0) as u64);
    let more = answer.request.constraints + LISTED;
    // Links name a listing by these settings.
    let mut listings = ["alternative", "constraint"].into_iter();
    let is_listing = listings.any(|key| app.focus().settings.contains_key(key));
    let list = app.callback(move |app, _| {
        set(app, "constraint", None);
        set(app, "alternative", (!is_listing).then(|| "1".into()));
    });
    let best = html! {
        <Best {title} model={&answer.model} {member} {mapping} {warnings} is_counted={synthesis.valid.is_some()} />
    };
    let rest = html! {
        <>
            <div class="row">
                <button aria-expanded={is_listing.to_string()} onclick={list}>{ "Constraints, in the paper’s notation" }</button>
                { explore("Choose among them") }
                if synthesis.valid.is_some() {
                    <span class="caption">{ format!("Out of {candidates}, all decided in {milliseconds} ms.") }</span>
                } else {
                    <span class="caption">{ format!("Of {candidates}, the secure ones could not be counted.") }</span>
                }
            </div>
            { census }
            if is_listing {
                <Constraints {answer} onmore={run.reform(move |_| more)} />
            }
        </>
    };
    (best, rest)
}
