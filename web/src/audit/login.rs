//! What the audit says of one login: the answer first, then how far it reaches.

use super::{attack::AttackChart, work::Login};
use crate::widgets::{Outcome, Tone, with_code};
use mapsynth_audit::{Attack, Check, Stress, Verdict};
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub login: Login,
    /// Hears a title and a model's text.
    pub onopen: Callback<(String, String)>,
}

#[component]
pub(super) fn LoginReport(Props { login, onopen }: &Props) -> Html {
    let reading = login.reading.clone();
    let open = onopen.reform(move |_| (reading.title.clone(), reading.model.clone()));
    let reading = &login.reading;
    html! {
        <section aria-label={reading.title.clone()}>
            <h3>{ &reading.title }</h3>
            { login.verdict.as_ref().map(|verdict| answer(verdict, open)) }
            <h4>{ "What was recorded" }</h4>
            <ol class="recorded">
                for message in &reading.messages {
                    <li><code>{ message }</code></li>
                }
            </ol>
            { list(&reading.notes) }
            <h4>{ "How far this reaches" }</h4>
            <p>{ with_code(&reading.assumptions) }</p>
            if let Some(verdict) = login.verdict.as_ref().filter(|_| !login.stress.is_empty()) {
                <ul aria-label="Stronger attackers">{ for login.stress.iter().map(|it| stress(verdict, it)) }</ul>
            }
        </section>
    }
}

fn list(items: &[String]) -> Html {
    html! {
        if !items.is_empty() {
            <ul>{ for items.iter().map(|item| html! { <li>{ with_code(item) }</li> }) }</ul>
        }
    }
}

fn answer(verdict: &Rc<Verdict>, open: Callback<MouseEvent>) -> Html {
    // Only a check that is made earns the green of a secure verdict.
    let (tone, text) = match &verdict.attack {
        Some(attack) => (Tone::Attack, attack.harm.as_str()),
        None => (
            Tone::Note,
            "A recording shows what is sent, and not what is checked. Try each on your own site.",
        ),
    };
    let actions = html! { <button onclick={open}>{ "Open the model" }</button> };
    let checks = |checks: &[Check]| checks.iter().map(|it| check(verdict, it)).collect::<Html>();
    html! {
        <>
            <Outcome {tone} title={verdict.headline()} {actions}>{ with_code(text) }</Outcome>
            if let Some(attack) = &verdict.attack {
                <h4>{ if verdict.repair.is_empty() { "No repair was found" } else { "The smallest repair" } }</h4>
                { list(&verdict.repair) }
                <AttackChart verdict={verdict.clone()} attack={attack.clone()} />
                if !verdict.repair.is_empty() {
                    <h4>{ "After the repair, it needs these checks" }</h4>
                }
            }
            <ul class="checks" aria-label="Checks">{ checks(&verdict.checks) }</ul>
            for (index, alternative) in verdict.alternatives.iter().enumerate() {
                <div class="alternative">
                    <h4>{ if index == 0 { "And either" } else { "Or" } }</h4>
                    <ul class="checks">{ checks(alternative) }</ul>
                </div>
            }
        </>
    }
}

fn chart(verdict: &Rc<Verdict>, attack: &Attack) -> Html {
    html! { <AttackChart verdict={verdict.clone()} attack={attack.clone()} /> }
}

fn check(verdict: &Rc<Verdict>, check: &Check) -> Html {
    html! {
        <li>
            <details>
                <summary>
                    { with_code(&check.rule) }
                    if let Some(attack) = &check.stops {
                        <span class="hint">{ " Without it — " }{ with_code(&attack.harm) }</span>
                    }
                </summary>
                <p><strong>{ "Try it. " }</strong>{ with_code(&check.trial) }</p>
                { check.stops.as_ref().map(|attack| chart(verdict, attack)) }
            </details>
        </li>
    }
}

fn stress(verdict: &Rc<Verdict>, stress: &Stress) -> Html {
    let sentence = with_code(&stress.sentence);
    html! {
        <li>
            if let Some(attack) = &stress.attack {
                <details><summary>{ sentence }</summary>{ chart(verdict, attack) }</details>
            } else {
                { sentence }
            }
        </li>
    }
}
