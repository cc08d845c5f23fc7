//! What a secure mapping does, and the attack that each part of that stops.

use crate::{
    App,
    engine::requests::Advise,
    jobs::Answer,
    use_app,
    views::{
        mapping::candidate_run,
        trace::{Run, ending_values},
    },
    widgets::{Icon, with_code},
};
use mapsynth_core::report::{Defence, Subject, Threat};
use mapsynth_draw::Ending;
use mapsynth_share::Trace;
use std::rc::Rc;
use yew::prelude::*;

/// With more, each attack gets one line, so that the picture stays in sight.
const FEW: usize = 3;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Advise>>,
}

#[component]
pub(super) fn Defences(Props { answer }: &Props) -> Html {
    let (app, opened) = (use_app(), use_state(|| None::<Vec<usize>>));
    let item = |defence: &Defence| {
        let is_open = opened.as_ref() == Some(&defence.decisions);
        let (setter, key) = (opened.setter(), defence.decisions.clone());
        let onclick = move |_| setter.set((!is_open).then(|| key.clone()));
        html! {
            <li>
                <p>{ with_code(&defence.sentence) }</p>
                if let Some(threat) = &defence.threat {
                    <button class="threat" aria-expanded={is_open.to_string()} {onclick}>
                        { Icon::Attack.html() }
                        <span>
                            <strong>{ format!("Stops an attack on {}", threat.property) }</strong>
                            { threat.backup.as_ref().map(|it| with_code(&format!(", as `{it}` does"))) }
                            { threat.trace.get(threat.key_step).map(|it| format!(": {}", it.story)) }
                        </span>
                    </button>
                    if is_open {
                        { attack(&app, answer, threat) }
                    }
                } else if let Some(preference) = &defence.preference {
                    <p class="caption">
                        { "Preferred: " }
                        if preference.description.is_empty() {
                            <code>{ &preference.text }</code>
                        } else {
                            { with_code(&preference.description) }
                        }
                    </p>
                } else if defence.is_needed {
                    <p class="caption">{ "It does not work without this." }</p>
                }
            </li>
        }
    };
    html! {
        if !answer.value.defences.is_empty() {
            <ol class={classes!("defences", (answer.value.defences.len() > FEW).then_some("many"))} aria-label="What it does">{ for answer.value.defences.iter().map(item) }</ol>
        }
    }
}

fn attack(app: &App, answer: &Answer<Advise>, threat: &Threat) -> Html {
    let property = &threat.property;
    let run = Run {
        title: format!("An attack on {property}"),
        model: answer.model.clone(),
        subject: Subject::Candidate(threat.member.clone()),
        steps: threat.trace[..].into(),
        ending: Some(Ending::Attack(format!("This step breaks {property}"))),
        obstacle: None,
        stuck: None,
    };
    let trace = Trace::Steps(run.path(run.steps.len()));
    let mut lead = format!(
        "With `{}` instead, {property} fails",
        threat.instead.join("`, `")
    );
    lead += &match &*threat.description {
        "" => ". ".into(),
        description => format!(": “{description}” "),
    };
    html! {
        <>
            <p class="caption">{ with_code(&lead) }{ ending_values(&threat.values) }</p>
            { candidate_run(app, run, trace) }
        </>
    }
}
