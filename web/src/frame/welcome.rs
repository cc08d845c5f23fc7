//! What a newcomer reads first. It stays with the first example until it is dismissed.

use crate::{documents::storage, use_app, widgets::Icon};
use yew::prelude::*;

const DISMISSED: &str = "mapsynth.welcomed";
const PAPER: &str = "https://arxiv.org/abs/1705.03618";

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    /// Hears the name of a page.
    pub show_manual: Callback<&'static str>,
}

#[component]
pub(super) fn Welcome(Props { show_manual }: &Props) -> Html {
    let app = use_app();
    let is_dismissed = use_state(|| {
        storage().is_some_and(|storage| matches!(storage.get_item(DISMISSED), Ok(Some(_))))
    });
    if *is_dismissed {
        return Html::default();
    }
    let start = app.callback(|app, _| {
        if let Some(first) = mapsynth_teach::course().next() {
            app.workspace.resume(first);
        }
    });
    let dismiss = move |_| {
        storage().map(|storage| storage.set_item(DISMISSED, "yes"));
        is_dismissed.set(true);
    };
    html! {
        <section class="welcome" aria-label="Welcome">
            <p>
                { "A protocol that is secure on paper can be broken by how it is built. A " }<strong>{ "mapping" }</strong>
                { " says how: which key, cookie or URL carries each message. mapsynth finds the attack on a mapping, and the mappings that have none." }
            </p>
            <button class="quiet" aria-label="Hide the introduction" onclick={dismiss}>{ Icon::Cross.html() }</button>
            <div class="row">
                <button class="primary small" onclick={start}>{ "Start here" }</button>
                <button class="link" onclick={show_manual.reform(|_| "tutorial")}>{ "Build a first model" }</button>
                <button class="link" onclick={app.callback(|app, _| app.workspace.audit(None))}>{ "Audit a recorded login" }</button>
                <a href={PAPER} target="_blank" rel="noopener">{ "The paper" }</a>
            </div>
        </section>
    }
}
