//! The syntax reference: `docs/language.md`, which the build turns into HTML.

use crate::widgets::Icon;
use js_sys::Promise;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlElement;
use yew::{platform::spawn_local, prelude::*};

#[wasm_bindgen(raw_module = "glue:page")]
extern "C" {
    #[wasm_bindgen(js_name = loadReference)]
    fn load_reference() -> Promise;
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub onclose: Callback<()>,
}

/// It lies over the results and not over the editor, so that one can read and type.
#[component]
pub(super) fn Reference(Props { onclose }: &Props) -> Html {
    let content = use_state(|| html! { <p>{ "Loading…" }</p> });
    let text = use_node_ref();
    let (setter, focused) = (content.setter(), text.clone());
    use_effect_with((), move |()| {
        focused.cast::<HtmlElement>().map(|text| text.focus());
        spawn_local(async move {
            let loaded = JsFuture::from(load_reference()).await;
            setter.set(match loaded.ok().and_then(|html| html.as_string()) {
                // Our own file, with nothing of the user's in it.
                Some(html) => Html::from_html_unchecked(html.into()),
                None => html! { <p role="alert">{ "The reference could not be loaded." }</p> },
            });
        });
    });
    let close = onclose.clone();
    let onkeydown = move |event: KeyboardEvent| {
        if event.key() == "Escape" {
            close.emit(());
        }
    };
    html! {
        <section class="reference" aria-label="Syntax reference" {onkeydown}>
            <div class="pane-bar">
                <strong>{ "Syntax reference" }</strong>
                <button class="quiet" onclick={onclose.reform(|_| ())}>
                    { Icon::Cross.html() }{ "Close" }
                </button>
            </div>
            <div class="prose" tabindex="0" ref={text}>{ (*content).clone() }</div>
        </section>
    }
}
