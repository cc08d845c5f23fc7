//! What goes wrong at the end of a run, in words.

use super::Clause;
use crate::{App, engine::sentence, widgets::with_code};
use mapsynth_core::report::Obstacle;
use yew::prelude::*;

/// The reason, with a way to its line.
pub(crate) fn why_blocked(app: &App, obstacle: &Obstacle) -> Html {
    let line = obstacle.place.clone().map(|place| {
        let library = place.library.as_ref().map(|name| format!(" of {name}"));
        let text = format!("Line {}{}", place.line, library.unwrap_or_default());
        html! { <button class="link" onclick={app.callback(move |app, _| app.reveal(&place))}>{ text }</button> }
    });
    html! { <span class="reason">{ with_code(&sentence(&obstacle.reason)) }{ " " }{ line }</span> }
}

/// The values that break a property.
pub(crate) fn ending_values(values: &[String]) -> Html {
    html! {
        if !values.is_empty() {
            <span class="reason">{ with_code(&format!("It ends with `{}`.", values.join("`, `"))) }</span>
        }
    }
}

/// What the property's author meant by it, and what happens instead.
pub(crate) fn why_it_fails(app: &App, clause: Clause) -> Html {
    let (property, verdict) = (clause.property, clause.verdict);
    html! {
        <>
            if property.description.is_empty() {
                { format!("{} fails: ", property.name) }<code>{ &verdict.text }</code>
            } else {
                { with_code(&format!("{} fails: “{}”", property.name, property.description)) }
            }
            { " " }
            { ending_values(&verdict.values) }
            { verdict.blocked.as_ref().map(|blocked| why_blocked(app, &blocked.obstacle)) }
        </>
    }
}
