//! The steps that can happen next, grouped by who sends what to whom.

use crate::{
    engine::{Answer, requests::Simulate},
    views::segments::{segments, toggle},
    widgets::{count, grouped},
};
use mapsynth_core::report::{Enabled, Layer};
use mapsynth_draw::{parties, remarks};
use std::rc::Rc;
use web_sys::{FocusOptions, HtmlElement, HtmlInputElement};
use yew::prelude::*;

/// How many steps of a group are listed at first, and how many more at each asking.
const FIRST: usize = 3;
const MORE: usize = 20;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub answer: Rc<Answer<Simulate>>,
    /// Hears the step's id.
    pub onchoose: Callback<String>,
}

struct Group<'a> {
    title: String,
    is_designed: bool,
    steps: Vec<&'a Enabled>,
}

/// Steps that break a property come first, and those that change nothing last.
fn rank(next: &Enabled, here: &str) -> u8 {
    if next.breaks.is_empty() {
        1 + u8::from(next.target == here)
    } else {
        0
    }
}

/// The design's own steps come first.
fn groups<'a>(enabled: &[&'a Enabled]) -> Vec<Group<'a>> {
    let mut groups: Vec<Group> = Vec::new();
    for next in enabled {
        let design = next
            .step
            .details
            .iter()
            .find(|label| label.layer == Layer::Design);
        let title = format!(
            "{}: {}",
            parties(&next.step),
            design.map_or("on the platform alone", |label| &label.event)
        );
        let index = groups
            .iter()
            .position(|group| group.title == title)
            .unwrap_or_else(|| {
                let is_designed = design.is_some();
                let index = groups.partition_point(|group| group.is_designed || !is_designed);
                groups.insert(
                    index,
                    Group {
                        title,
                        is_designed,
                        steps: Vec::new(),
                    },
                );
                index
            });
        groups[index].steps.push(next);
    }
    groups
}

/// Whether each word is somewhere in what the step's button or group says.
fn matches(next: &Enabled, words: &str) -> bool {
    let mut text = format!("{} {}", parties(&next.step), remarks(&next.step).join(" "));
    for label in &next.step.details {
        text.extend([
            " ",
            &label.request,
            " ",
            label.response.as_deref().unwrap_or(""),
        ]);
    }
    text.make_ascii_lowercase();
    words.split(' ').all(|word| text.contains(word))
}

#[component]
pub(super) fn Choices(props: &Props) -> Html {
    let (sender, words) = (use_state(|| None::<String>), use_state(String::new));
    // A group's title, once for each time that more of it was asked for.
    let opened = use_state(Vec::<String>::new);
    let heading = use_node_ref();
    let all = &props.answer.value.enabled;
    let lowered = words.to_ascii_lowercase();
    let is_wanted = |next: &&Enabled| {
        sender
            .as_ref()
            .is_none_or(|sender| *sender == next.step.sender)
            && (lowered.is_empty() || matches(next, &lowered))
    };
    let here = &props.answer.value.state.id;
    let of_rank = |wanted| all.iter().filter(move |next| rank(next, here) == wanted);
    let listed: Vec<&Enabled> = (0..3).flat_map(of_rank).filter(is_wanted).collect();

    let nodes = props
        .answer
        .model
        .outline
        .nodes
        .iter()
        .map(|node| Some(node.name.clone()));
    let senders = [None].into_iter().chain(nodes).filter_map(|name| {
        let steps = all
            .iter()
            .filter(|next| name.as_ref().is_none_or(|name| *name == next.step.sender))
            .count();
        let (text, is_chosen) = (
            format!(
                "{} ({})",
                name.as_deref().unwrap_or("Anyone"),
                grouped(steps)
            ),
            *sender == name,
        );
        let sender = sender.clone();
        (steps > 0 || is_chosen)
            .then(|| toggle(&text, is_chosen, (move |_| sender.set(name.clone())).into()))
    });
    // The button that was pressed may be gone a moment later, and the keyboard's place with it.
    let place = heading.clone();
    let onchoose = props.onchoose.reform(move |id| {
        let options = FocusOptions::new();
        options.set_prevent_scroll(true);
        if let Some(heading) = place.cast::<HtmlElement>() {
            heading.focus_with_options(&options).ok();
            // What the step does is drawn at the top.
            heading
                .closest(".view")
                .ok()
                .flatten()
                .inspect(|view| view.set_scroll_top(0));
        }
        id
    });
    let group = |group: Group| {
        let shown = FIRST + MORE * opened.iter().filter(|title| **title == group.title).count();
        let (opened, title) = (opened.clone(), group.title.clone());
        html! {
            <div class="choice-group" role="group" aria-label={group.title.clone()}>
                <h3>{ &group.title }</h3>
                { for group.steps.iter().take(shown).map(|next| choice(next, here, &onchoose)) }
                if group.steps.len() > shown {
                    <button class="quiet small" onclick={move |_| opened.set([&opened[..], std::slice::from_ref(&title)].concat())}>
                        { format!("Show more ({} left)", grouped(group.steps.len() - shown)) }
                    </button>
                }
            </div>
        }
    };
    let typed = words.clone();
    html! {
        <>
            <div class="row choice-filters">
                <h2 class="section" ref={heading} tabindex="-1">{ "Choose the next step" }</h2>
                { segments("Who sends", senders.collect()) }
                <input
                    type="search"
                    aria-label="Filter the steps"
                    placeholder="Filter"
                    value={(*words).clone()}
                    oninput={move |event: InputEvent| typed.set(event.target_unchecked_into::<HtmlInputElement>().value())}
                />
            </div>
            <div class="choices">{ for groups(&listed).into_iter().map(group) }</div>
            if all.is_empty() {
                <p>{ "Nothing more can happen." }</p>
            } else if listed.is_empty() {
                <p>{ format!("The filter hides all that can happen now: {}.", count(all.len(), "step")) }</p>
            }
        </>
    }
}

fn choice(next: &Enabled, here: &str, onchoose: &Callback<String>) -> Html {
    let (step, id) = (&next.step, next.step.id.clone());
    let mut remarks = remarks(step);
    remarks.extend(
        step.learned
            .iter()
            .map(|learned| format!("{} learns {}", learned.node, learned.values.join(", "))),
    );
    remarks.extend((next.target == here).then(|| "changes nothing".into()));
    html! {
        <button class="choice" onclick={onchoose.reform(move |_| id.clone())}>
            for label in &step.details {
                <code class={if label.layer == Layer::Platform { "platform" } else { "design" }}>
                    { &label.request }
                    if let Some(response) = &label.response {
                        { " " }<span class="response"><span class="hint">{ "returns " }</span>{ response }</span>
                    }
                    <span class="hint">{ label.handed_to.as_ref().map(|node| format!(" as {node} takes it")) }</span>
                </code>
            }
            <span class="hint">{ remarks.join(" · ") }</span>
            if !next.breaks.is_empty() {
                <strong class="breaks">{ format!("breaks {}", next.breaks.join(", ")) }</strong>
            }
        </button>
    }
}
