//! The implementation guide to the mapping that is on show.

use crate::{
    documents::download,
    engine::requests::WriteGuide,
    jobs::use_query,
    use_app,
    widgets::{Dialog, JobView, rendered_guide},
};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub member: Vec<usize>,
}

#[component]
pub(super) fn GuideButton(Props { member }: &Props) -> Html {
    let (app, is_open) = (use_app(), use_state(|| false));
    let title = &app.document.title;
    let job = use_query(is_open.then(|| WriteGuide {
        title: title.clone(),
        member: Some(member.clone()),
    }));
    let (open, close) = (is_open.setter(), is_open.setter());
    let save = job.fresh().map(|guide| {
        let (file, text) = (format!("{title}.md"), guide.markdown());
        Callback::from(move |_| download(&file, "application/octet-stream", text.as_str()))
    });
    html! {
        <>
            <button onclick={move |_| open.set(true)}>{ "Guide" }</button>
            if *is_open {
                <Dialog title="How to build it" onclose={move |()| close.set(false)}>
                    <div class="row form-actions">
                        <button class="primary" disabled={save.is_none()} onclick={save}>{ "Download as Markdown" }</button>
                    </div>
                    <JobView status={job.status.clone()} doing="Writing">{ job.fresh().map(rendered_guide) }</JobView>
                </Dialog>
            }
        </>
    }
}
