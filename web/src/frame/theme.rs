//! Light or dark: as the system has it, until the user chooses.

use crate::{documents::storage, widgets::Icon};
use gloo::{
    events::EventListener,
    utils::{document_element, window},
};
use web_sys::MediaQueryList;
use yew::prelude::*;

const KEY: &str = "mapsynth.theme";

#[component]
pub(super) fn ThemeSwitch() -> Html {
    let chosen = use_state(|| storage().and_then(|storage| storage.get_item(KEY).ok()?));
    use_effect_with((*chosen).clone(), |chosen| {
        if let Some(theme) = chosen {
            document_element().set_attribute("data-theme", theme).ok();
        }
    });
    let redraw = use_force_update();
    use_effect_with((), |()| {
        let redraw = move |_: &Event| redraw.force_update();
        let listener = system_query().map(|query| EventListener::new(&query, "change", redraw));
        move || drop(listener)
    });
    let system_is_dark = || system_query().is_some_and(|query| query.matches());
    let is_dark = chosen
        .as_ref()
        .map_or_else(system_is_dark, |theme| theme == "dark");
    let (other, icon) = if is_dark {
        ("light", Icon::Sun)
    } else {
        ("dark", Icon::Moon)
    };
    let onclick = move |_| {
        storage().map(|storage| storage.set_item(KEY, other));
        chosen.set(Some(other.into()));
    };
    let label = format!("Switch to the {other} theme");
    html! {
        <button class="quiet" aria-label={label.clone()} title={label} {onclick}>{ icon.html() }</button>
    }
}

fn system_query() -> Option<MediaQueryList> {
    window().match_media("(prefers-color-scheme: dark)").ok()?
}
