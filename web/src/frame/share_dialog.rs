//! Copies a link to the open document as soon as it opens.

use crate::{
    documents::{Open, Origin, Workspace},
    mode::embed_snippet,
    widgets::{CopyField, Dialog, count},
};
use mapsynth_share::Link;
use yew::prelude::*;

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
