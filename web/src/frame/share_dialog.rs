//! Copies a link to the open document as soon as it opens.

use crate::{
    documents::{Open, Origin, Workspace},
    teach::embed_snippet,
    widgets::{Dialog, count},
};
use gloo::utils::window;
use mapsynth_share::Link;
use wasm_bindgen_futures::JsFuture;
use web_sys::HtmlInputElement;
use yew::{platform::spawn_local, prelude::*};

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub open: Open,
    pub onclose: Callback<()>,
}

#[component]
pub(super) fn ShareDialog(Props { open, onclose }: &Props) -> Html {
    let full = use_memo((), |()| {
        Workspace::url(&Link::Document(open.self_contained()))
    });
    let example = open
        .document
        .example
        .as_ref()
        .filter(|_| open.origin == Origin::Example);
    let short = example.and_then(|name| Link::short(name, &open.document.focus));
    let short = short.as_ref().map(Workspace::url);
    html! {
        <Dialog title="Share" onclose={onclose.clone()}>
            { match &*full {
                Ok(url) => html! {
                    <CopyField label="Link" url={url.clone()} at_once=true>
                        { "It holds the model, its libraries and what is on show, in " }
                        { count(url.len(), "character") }
                        { ". No server stores it, and anyone who has it can read all of it." }
                    </CopyField>
                },
                Err(error) => html! { <p role="alert">{ error.to_string() }</p> },
            } }
            if let Some(Ok(url)) = short {
                <CopyField label="Short link" {url} at_once=false>
                    { "It only names the example, so it shows whatever a later release makes of it." }
                </CopyField>
            }
            if let Ok(url) = &*full {
                <CopyField label="Embed" url={embed_snippet(url, &open.document.title)} at_once=false>
                    { "HTML for course notes: it shows the results in a frame." }
                </CopyField>
            }
        </Dialog>
    }
}

#[derive(Properties, PartialEq)]
pub(crate) struct FieldProps {
    pub label: AttrValue,
    pub url: AttrValue,
    pub at_once: bool,
    pub children: Html,
}

#[component]
pub(crate) fn CopyField(props: &FieldProps) -> Html {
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

pub(crate) async fn write_to_clipboard(text: &str) -> bool {
    let clipboard = window().navigator().clipboard();
    // A page served over plain HTTP has none.
    !clipboard.is_undefined() && JsFuture::from(clipboard.write_text(text)).await.is_ok()
}
