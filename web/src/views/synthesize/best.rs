//! The answer: one secure mapping with its reasons, and then the ways that differ from it in kind.

use super::{defences::Defences, guide::GuideButton};
use crate::{
    Checked,
    engine::requests::{Advise, OtherWays},
    jobs::{Job, use_action},
    use_app,
    views::mapping::{Adopt, BriefPicture, against},
    widgets::{JobView, Outcome, Tone, count, with_code},
};
use mapsynth_core::report::{Advice, Diagnostic, OtherWay};
use mapsynth_worker::protocol::Request;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub title: AttrValue,
    /// The model that it was found for.
    pub model: Rc<Checked>,
    pub member: Vec<usize>,
    pub mapping: String,
    pub warnings: Vec<Diagnostic>,
    /// Whether the valid set is known, from which the other ways come.
    pub is_counted: bool,
}

/// Asks once for each request, and not again when a mapping is added to the text.
#[hook]
fn use_follow_up<R: Request>(request: Option<R>, model: &Rc<Checked>) -> Job<R> {
    let (mut job, ask) = use_action::<R>();
    use_effect_with((request.clone(), model.clone()), move |(request, _)| {
        if let Some(request) = request.clone() {
            ask.emit(request);
        }
    });
    job.answer.take_if(|answer| {
        request.as_ref().is_some_and(|it| *it != answer.request)
            || !answer.model.only_adds_mappings_to(model)
    });
    // The result around it has the mark.
    job.status.stale = false;
    job
}

#[component]
pub(super) fn Best(props: &Props) -> Html {
    let (app, top) = (use_app(), use_node_ref());
    // Options are numbered, so they mean nothing to a model whose space has been edited since.
    let is_current = (app.model.as_ref()).is_some_and(|it| it.only_adds_mappings_to(&props.model));
    let best = || props.member.clone();
    let asked = (is_current && props.is_counted).then(|| OtherWays { member: best() });
    let ways = use_follow_up(asked, &props.model);
    // With the member and the list that it was picked from.
    let picked = use_state(|| None::<(Vec<usize>, Vec<OtherWay>, usize)>);
    let pick = picked
        .as_ref()
        .filter(|pick| is_current && pick.0 == props.member);
    let way = pick.map(|(_, all, index)| &all[*index]);
    let member = way.map_or_else(best, |way| way.member.clone());
    let job = use_follow_up(
        is_current.then(|| Advise {
            member: member.clone(),
        }),
        &props.model,
    );

    let all = (pick.map(|pick| &pick.1).or(ways.value()))
        .or(job
            .value()
            .filter(|_| !props.is_counted)
            .map(|it| &it.other_ways))
        .map_or(&[][..], |all| all);
    let mapping = way.map_or(&props.mapping, |way| &way.mapping);
    let warnings = match (way, job.value()) {
        (Some(_), Some(advice)) => advice.warnings.clone(),
        _ => props.warnings.clone(),
    };
    let actions = html! {
        <>
            if is_current {
                <GuideButton member={member.clone()} />
            }
            <Adopt text={mapping.clone()} />
        </>
    };
    let other_way = |(index, other): (usize, &OtherWay)| {
        let (is_shown, setter, top) = (way == Some(other), picked.setter(), top.clone());
        let pick = (best(), all.to_vec(), index);
        let onclick = move |_| {
            setter.set((!is_shown).then(|| pick.clone()));
            top.cast::<Element>().inspect(Element::scroll_into_view);
        };
        html! {
            <li>
                <p>
                    <strong>{ with_code(&format!("Without `{}`: ", other.without)) }</strong>
                    { with_code(&format!("`{}`. ", other.settings.join("`, `"))) }
                    if !other.rests_on.is_empty() {
                        { with_code(&format!("It then rests on `{}`. ", other.rests_on.join("` and `"))) }
                    }
                    <button class="link" {onclick}>{ if is_shown { "Back to the best" } else { "Show it" } }</button>
                </p>
                { against("It goes", &other.against) }
            </li>
        }
    };
    let name = way.map_or("The best".into(), |way| {
        format!("The one without `{}`", way.without)
    });
    html! {
        <div class="best" ref={&top}>
            <Outcome tone={Tone::Secure} title={&props.title} {actions} {warnings}>
                { with_code(&summary(&name, job.value())) }
            </Outcome>
            <JobView status={job.status.clone()} doing="Finding the attacks that it stops">
                if let Some(answer) = &job.answer {
                    { known_as(&answer.value) }
                    { against("It goes", &answer.value.against) }
                    <Defences {answer} />
                }
            </JobView>
            if is_current {
                <BriefPicture
                    title={format!("{} as a picture", name.replace('`', ""))}
                    marked={job.value().iter().flat_map(|it| &it.defences).flat_map(|it| it.decisions.clone()).collect::<Vec<_>>()}
                    {member}
                />
            }
            <JobView status={ways.status.clone()} doing="Looking for other ways">
                if !all.is_empty() {
                    <h2 class="section">{ "Other ways" }</h2>
                    <ul class="defences" aria-label="Other ways">{ for all.iter().enumerate().map(other_way) }</ul>
                }
            </JobView>
            <details><summary>{ "The mapping as text" }</summary><pre>{ mapping }</pre></details>
        </div>
    }
}

fn summary(name: &str, advice: Option<&Advice>) -> String {
    let defences = advice.iter().flat_map(|it| &it.defences);
    match (
        advice.and_then(|it| it.base.as_ref()),
        defences.filter(|it| it.is_change).count(),
    ) {
        (Some(base), changes @ 1..) => {
            format!("{name} makes {} to `{base}`.", count(changes, "change"))
        }
        _ => format!("{name} is below."),
    }
}

fn known_as(advice: &Advice) -> Html {
    html! {
        if let Some(known) = &advice.known_as {
            <p class="known-as"><strong>{ with_code(&format!("This is the model’s mapping `{}`. ", known.name)) }</strong>{ with_code(&known.description) }</p>
        }
    }
}
