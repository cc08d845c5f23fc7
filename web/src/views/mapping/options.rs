//! A table with a row for each decision, and its options side by side.

use crate::widgets::Icon;
use mapsynth_core::report::Decision;
use yew::prelude::*;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Look {
    Open,
    Taken,
    /// It does not go with the other choices, but some secure mapping has it.
    Elsewhere,
    Dead,
}

pub(crate) struct OptionButton {
    pub look: Look,
    /// A few words under the option.
    pub note: String,
    /// It is the one that is being explained or tried.
    pub is_current: bool,
    /// Without it the option is no button.
    pub onclick: Option<Callback<MouseEvent>>,
}

/// `option` is given a decision and an option. `detail` goes under the row of its decision.
/// An option that behaves like a plainer one is left out, unless it has been picked.
pub(crate) fn decision_table(
    decisions: &[Decision],
    option: &dyn Fn(usize, usize) -> OptionButton,
    detail: Option<(usize, Html)>,
) -> Html {
    let row = |(index, decision): (usize, &Decision)| {
        let options = decision
            .options
            .iter()
            .enumerate()
            .filter_map(|(number, text)| {
                let drawn = option(index, number);
                let is_plainest = decision.same_as.get(number).is_none_or(|it| *it == number);
                let is_picked = drawn.look == Look::Taken
                    && option(index, decision.same_as[number]).look != Look::Taken;
                (is_plainest || is_picked || drawn.is_current).then(|| button(text, drawn))
            });
        html! {
            <div class="decision" role="group" aria-label={decision.name.clone()}>
                <code class="decision-name">{ &decision.name }</code>
                <div class="options">{ for options }</div>
                if let Some((_, detail)) = detail.as_ref().filter(|detail| detail.0 == index) {
                    <div class="decision-detail">{ detail.clone() }</div>
                }
            </div>
        }
    };
    html! { <div class="decisions">{ for decisions.iter().enumerate().map(row) }</div> }
}

fn button(text: &str, option: OptionButton) -> Html {
    let (class, icon) = match option.look {
        Look::Open => ("open", None),
        Look::Taken => ("taken", Some(Icon::Check)),
        Look::Elsewhere => ("elsewhere", None),
        Look::Dead => ("dead", Some(Icon::Cross)),
    };
    let (is_button, is_excluded) = (
        option.onclick.is_some(),
        matches!(option.look, Look::Dead | Look::Elsewhere),
    );
    let is_said_by_icon = if is_button {
        option.look == Look::Dead
    } else {
        !option.is_current
    };
    html! {
        <@{if is_button { "button" } else { "span" }}
            class={classes!("option", class, option.is_current.then_some("current"))}
            aria-pressed={(is_button && !is_excluded).then(|| (option.look == Look::Taken).to_string())}
            aria-expanded={(is_button && is_excluded).then(|| option.is_current.to_string())}
            onclick={option.onclick}
        >
            { icon.map(Icon::html) }<code>{ text }</code>{ " " }<span class={if is_said_by_icon { "unseen" } else { "option-note" }}>{ option.note }</span>
        </@>
    }
}
