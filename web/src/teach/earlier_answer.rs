//! A link opens an exercise at its start. This offers what the student has made of it before.

use crate::{
    documents::{Open, Origin},
    use_app,
};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub open: Open,
}

#[component]
pub(super) fn EarlierAnswer(Props { open }: &Props) -> Html {
    let app = use_app();
    let is_as_given = open.origin != Origin::Draft && open.is_start_of_exercise();
    let earlier = use_memo(is_as_given, |is_as_given| {
        let exercise = open.document.exercise.as_ref().filter(|_| *is_as_given)?;
        app.workspace.latest_answer_to(exercise)
    });
    let Some(draft) = Option::clone(&earlier) else {
        return Html::default();
    };
    let words = format!("You have an answer from {}.", draft.saved_at());
    let onclick = app.callback(move |app, _| app.workspace.open_draft(&draft.id));
    html! {
        <div class="earlier-answer">
            <p role="status">{ words }</p>
            <button class="primary small" {onclick}>{ "Open my answer" }</button>
        </div>
    }
}
