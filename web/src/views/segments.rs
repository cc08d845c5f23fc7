//! Rows of buttons of which one is pressed.

use crate::App;
use yew::prelude::*;

pub(super) fn toggle(text: &str, is_pressed: bool, onclick: Callback<MouseEvent>) -> Html {
    html! { <button aria-pressed={is_pressed.to_string()} {onclick}>{ text }</button> }
}

pub(super) fn segments(label: &'static str, buttons: Html) -> Html {
    html! { <div class="segments" role="group" aria-label={label}>{ buttons }</div> }
}

/// A choice that links keep, under `key`. Each part has a lasting id and a title; the first is the
/// default. Gives the chosen id, and the buttons.
pub(super) fn setting(
    app: &App,
    key: &'static str,
    label: &'static str,
    parts: &[(&'static str, &str)],
) -> (&'static str, Html) {
    let wanted = app.focus().settings.get(key).map(String::as_str);
    let chosen = parts
        .iter()
        .find(|part| Some(part.0) == wanted)
        .unwrap_or(&parts[0])
        .0;
    let button = |&(id, title): &(&'static str, &str)| {
        toggle(
            title,
            id == chosen,
            app.callback(move |app, _| set(app, key, Some(id.into()))),
        )
    };
    (chosen, segments(label, parts.iter().map(button).collect()))
}

pub(super) fn set(app: &App, key: &str, value: Option<String>) {
    app.refocus(|focus| {
        match value {
            Some(value) => focus.settings.insert(key.into(), value),
            None => focus.settings.remove(key),
        };
    });
}
