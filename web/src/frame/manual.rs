//! The manual: the pages of `docs/`, which the build turns into HTML.

use crate::widgets::Icon;
use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Element, HtmlElement};
use yew::{platform::spawn_local, prelude::*};

#[wasm_bindgen(raw_module = "glue:page")]
extern "C" {
    #[wasm_bindgen(js_name = loadManual)]
    fn load_manual(page: &str) -> Promise;
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    /// The name of a page, and perhaps `#` and that of a heading.
    pub place: String,
    /// Hears another place, or `None` to close it.
    pub go: Callback<Option<String>>,
}

/// Where there is room it covers neither the editor nor the results, so that one can read, type and see.
#[component]
pub(super) fn Manual(Props { place, go }: &Props) -> Html {
    let (page, heading) = place.split_once('#').unwrap_or((place, ""));
    let content = use_state(|| html! { <p>{ "Loading…" }</p> });
    let text = use_node_ref();
    let setter = content.setter();
    use_effect_with(page.to_owned(), move |page| {
        let loading = JsFuture::from(load_manual(page));
        let (load, handle) = futures_util::future::abortable(async move {
            setter.set(match loading.await.ok().and_then(|html| html.as_string()) {
                // Our own file, with nothing of the user's in it.
                Some(html) => Html::from_html_unchecked(html.into()),
                None => html! { <p role="alert">{ "The manual could not be loaded." }</p> },
            });
        });
        spawn_local(async { load.await.unwrap_or_default() });
        move || handle.abort()
    });
    let shown = text.clone();
    use_effect_with(
        ((*content).clone(), format!("manual-{heading}")),
        move |(_, id)| {
            if let Some(text) = shown.cast::<HtmlElement>() {
                text.focus().ok();
                match gloo::utils::document().get_element_by_id(id) {
                    Some(heading) => heading.scroll_into_view(),
                    None => text.set_scroll_top(0),
                }
            }
        },
    );
    let close = go.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            close.emit(None);
        }
    };
    let follow = go.clone();
    let onclick = move |event: MouseEvent| {
        // With these keys, a link opens as a page of its own.
        if let Some(place) =
            link_at(&event).filter(|_| !event.ctrl_key() && !event.meta_key() && !event.shift_key())
        {
            event.prevent_default();
            follow.emit(Some(place));
        }
    };
    html! {
        <section class="manual" aria-label="Manual" {onkeydown}>
            <div class="pane-bar">
                <strong>{ "Manual" }</strong>
                <button class="quiet" onclick={go.reform(|_| None)}>{ Icon::Cross.html() }{ "Close" }</button>
            </div>
            <div class="prose" tabindex="0" ref={text} {onclick}>{ (*content).clone() }</div>
        </section>
    }
}

fn link_at(event: &MouseEvent) -> Option<String> {
    let link = event
        .target_dyn_into::<Element>()?
        .closest("[data-place]")
        .ok()??;
    link.get_attribute("data-place")
}
