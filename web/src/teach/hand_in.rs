//! An answer, as a link or a file for the teacher.

use super::exercise_form::text_field;
use crate::{
    documents::{Open, Workspace, download},
    widgets::{CopyField, Dialog, Outcome, Tone},
};
use mapsynth_share::Link;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub open: Open,
    pub onclose: Callback<()>,
}

#[component]
pub(super) fn HandInDialog(Props { open, onclose }: &Props) -> Html {
    let name = use_state(String::new);
    let mut answer = open.self_contained();
    if !name.trim().is_empty() {
        answer.title = format!("{} - {}", name.trim(), answer.title);
    }
    let (file, source) = (format!("{}.msyn", answer.title), answer.source.clone());
    let rename = name.setter();
    html! {
        <Dialog title="Hand in" onclose={onclose.clone()}>
            <p>{ "Send your teacher the link or the file. This page sends nothing by itself." }</p>
            if open.is_start_of_exercise() && open.document.focus.steps().is_empty() {
                <Outcome tone={Tone::Useless} title="You have changed nothing">{ "This is the exercise as it was given." }</Outcome>
            }
            { text_field("Your name", &name, 1, Callback::from(move |text| rename.set(text))) }
            { match Workspace::url(&Link::Document(answer)) {
                Ok(url) => html! {
                    <CopyField key={url.clone()} label="Answer link" url={url.clone()} at_once=false>
                        { "It holds your model as it is now. A link cannot hide anything: whoever has it can read your answer." }
                    </CopyField>
                },
                Err(error) => html! { <p role="alert">{ error.to_string() }</p> },
            } }
            <div class="row form-actions">
                <button onclick={move |_| download(&file, "text/plain", source.as_str())}>{ "Download the answer" }</button>
            </div>
        </Dialog>
    }
}
