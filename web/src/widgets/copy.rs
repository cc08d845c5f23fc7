//! Copying to the clipboard.

use gloo::utils::window;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlInputElement;
use yew::{platform::spawn_local, prelude::*};

#[derive(Properties, PartialEq)]
pub struct Props {
    pub label: AttrValue,
    pub url: AttrValue,
    pub at_once: bool,
    pub children: Html,
}

#[component]
pub fn CopyField(props: &Props) -> Html {
    let message = use_state(|| "");
    let (url, setter) = (props.url.clone(), message.setter());
    let copy = Callback::from(move |()| {
        let (url, setter) = (url.clone(), setter.clone());
        spawn_local(async move {
            setter.set(match write_to_clipboard(&url).await {
                true => "Copied to the clipboard.",
                false => "The browser would not copy it: select it, and copy it yourself.",
            });
        });
    });
    let first_copy = props.at_once.then(|| copy.clone());
    use_effect_with((), move |()| drop(first_copy.inspect(|copy| copy.emit(()))));
    let onfocus = |event: FocusEvent| event.target_unchecked_into::<HtmlInputElement>().select();
    html! {
        <>
            <h3>{ &props.label }<span class="copied" role="status">{ *message }</span></h3>
            <div class="row">
                <input aria-label={&props.label} readonly=true value={&props.url} {onfocus} />
                <button onclick={copy.reform(|_| ())}>{ "Copy" }</button>
            </div>
            <p class="hint">{ props.children.clone() }</p>
        </>
    }
}

pub async fn write_to_clipboard(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    // A page served over plain HTTP has none.
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}
