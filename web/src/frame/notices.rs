use super::documents_dialog::download_model;
use crate::{
    documents::{Documents, Notice, Workspace},
    widgets::Icon,
};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub workspace: Workspace,
    pub snapshot: Documents,
}

#[component]
pub(super) fn Notices(
    Props {
        workspace,
        snapshot,
    }: &Props,
) -> Html {
    let dismiss = html! {
        <button onclick={workspace.callback(|workspace, _| workspace.notify(None))}>{ "Dismiss" }</button>
    };
    html! {
        <>
            if !snapshot.all_saved {
                { notice(
                    true,
                    "Your edits are not saved: this browser's storage is full or blocked. \
                     They will be lost when this tab closes or reloads.",
                    html! { <button onclick={download_model(workspace)}>{ "Download" }</button> },
                ) }
            }
            { match &snapshot.notice {
                Some(Notice::Problem(text)) => notice(true, text, dismiss),
                Some(Notice::News(text)) => notice(false, text, dismiss),
                None => Html::default(),
            } }
        </>
    }
}

fn notice(is_problem: bool, text: &str, action: Html) -> Html {
    let (role, icon) = if is_problem {
        ("alert", Icon::Warning)
    } else {
        ("status", Icon::Info)
    };
    html! {
        <div class={classes!("notice", is_problem.then_some("problem"))}>
            { icon.html() }<p {role}>{ text }</p>{ action }
        </div>
    }
}
