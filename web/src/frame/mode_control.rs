use crate::{
    documents::Workspace,
    mode::{Mode, use_mode},
    use_app,
    widgets::Icon,
};
use gloo::{
    events::EventListener,
    utils::{document, document_element, window},
};
use mapsynth_share::Link;
use wasm_bindgen::JsCast;
use yew::prelude::*;

/// Puts the page in its mode, and offers the way out of it.
#[component]
pub(super) fn ModeControl() -> Html {
    let (app, mode) = (use_app(), use_mode());
    use_effect_with(mode, |mode| {
        document_element()
            .set_attribute("data-mode", mode.name())
            .ok();
        // The editor and dialogs have their own uses for Escape.
        let leave = |event: &Event| {
            let is_busy =
                document().query_selector("dialog[open], .manual, .source-pane:focus-within");
            if event.unchecked_ref::<KeyboardEvent>().key() == "Escape" && is_busy == Ok(None) {
                Mode::Full.enter();
            }
        };
        let listener =
            (*mode == Mode::Present).then(|| EventListener::new(&window(), "keydown", leave));
        move || drop(listener)
    });
    match mode {
        Mode::Full => Html::default(),
        Mode::Present => html! {
            <button class="quiet mode-exit" aria-label="End the presentation" title="End the presentation (Escape)" onclick={|_| Mode::Full.enter()}>
                { Icon::Cross.html() }
            </button>
        },
        // A frame's drafts may be out of a new tab's reach, so the link holds the model.
        Mode::Embed => {
            let url = Workspace::url(&Link::Document(
                app.workspace.snapshot().open.self_contained(),
            ));
            html! {
                if let Ok(url) = url {
                    <a class="mode-exit" href={Mode::Full.applied_to(&url)} target="_blank" rel="noopener">{ "Open in mapsynth" }</a>
                }
            }
        }
    }
}
