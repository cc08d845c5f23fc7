//! What can be done with documents: start, open, rename, download, reset and delete.

use crate::{
    documents::{Documents, Notice, Origin, Summary, Workspace, download, open_file, restore_file},
    engine::Engine,
    widgets::{Dialog, file_button},
};
use mapsynth_examples::{STARTERS, Starter, example};
use web_sys::{File, HtmlInputElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub workspace: Workspace,
    pub engine: Engine,
    pub snapshot: Documents,
    pub onclose: Callback<()>,
}

impl Props {
    /// A callback that acts on the workspace, and closes the dialog.
    fn closing<T>(&self, action: impl Fn(&Workspace, T) + 'static) -> Callback<T> {
        let onclose = self.onclose.clone();
        self.workspace.callback(move |workspace, input| {
            action(workspace, input);
            onclose.emit(());
        })
    }
}

#[component]
pub(super) fn DocumentsDialog(props: &Props) -> Html {
    let Documents { open, drafts, .. } = &props.snapshot;
    let to_delete = use_state(|| None::<String>);

    let rename = props.workspace.callback(|workspace, event: Event| {
        let title = event.target_unchecked_into::<HtmlInputElement>().value();
        if !title.trim().is_empty() {
            workspace.edit(|document| document.title = title);
        }
    });
    let original = open.document.example.as_deref().and_then(example);
    let reset = original
        .filter(|_| open.origin == Origin::Draft)
        .map(|original| {
            props.closing(|workspace, _| {
                workspace.open_example(original.name);
                let news = "This is the example as it came. Your edits are kept among your drafts.";
                workspace.notify(Some(Notice::News(news.into())));
            })
        });
    let starter = |starter: &'static Starter| {
        let onclick = props.closing(|workspace, _| workspace.create("Untitled", starter.source));
        let label = starter
            .library
            .map_or("New model".into(), |name| format!("New model on {name}"));
        html! { <button title={starter.summary} {onclick}>{ label }</button> }
    };
    let engine = props.engine.clone();
    let choose_file = props.closing(move |workspace, files: Vec<File>| {
        files
            .into_iter()
            .for_each(|file| open_file(workspace, &engine, file));
    });
    let restore = props.closing(|workspace, files: Vec<File>| {
        files
            .into_iter()
            .for_each(|file| restore_file(workspace, file));
    });
    let back_up = props.workspace.callback(|workspace, _| {
        download(
            "mapsynth-backup.json",
            "application/json",
            workspace.backup().as_str(),
        );
    });

    html! {
        <Dialog title="Documents" onclose={props.onclose.clone()}>
            <h3>{ "This model" }</h3>
            <div class="row">
                <input aria-label="Title" value={open.document.title.clone()} onchange={rename} />
                <button onclick={download_model(&props.workspace)}>{ "Download" }</button>
                if let Some(onclick) = reset {
                    <button {onclick}>{ "Reset the example" }</button>
                }
            </div>
            <h3>{ "Another model" }</h3>
            <div class="row">{ for STARTERS.iter().map(starter) }</div>
            <p class="hint">{ "Each starts from a small whole model: with a platform of its own, or on that library." }</p>
            <div class="row form-actions">
                { file_button("Open a file", false, choose_file) }
                <span class="hint">{ "Or drop a .msyn file anywhere on the page." }</span>
            </div>
            <h3>{ "Your drafts" }</h3>
            <p class="hint">{ "Each model that you edit is saved as you type, in this browser only. A browser may clear \
                what it keeps: Safari does after seven days without a visit, and a page inside course notes may keep nothing." }</p>
            <div class="row form-actions">
                <button onclick={back_up}>{ "Back up drafts and progress" }</button>
                { file_button("Restore a backup", false, restore) }
            </div>
            <ul class="drafts" aria-label="Your drafts">
                { for drafts.iter().map(|draft| draft_row(props, draft, &to_delete)) }
            </ul>
        </Dialog>
    }
}

fn draft_row(props: &Props, draft: &Summary, to_delete: &UseStateHandle<Option<String>>) -> Html {
    let id = draft.id.clone();
    let open = props.closing(move |workspace, _| workspace.open_draft(&id));
    // Deleting cannot be undone, so it takes a second click.
    let is_confirming = to_delete.as_ref() == Some(&draft.id);
    let (id, to_delete) = (draft.id.clone(), to_delete.setter());
    let delete = props
        .workspace
        .callback(move |workspace, _| match is_confirming {
            true => workspace.delete_draft(&id),
            false => to_delete.set(Some(id.clone())),
        });
    html! {
        <li key={draft.id.clone()}>
            <button class="quiet draft" onclick={open}>
                <span>{ &draft.title }</span>
                <span class="hint">{ draft.saved_at() }</span>
            </button>
            <button class={if is_confirming { "danger" } else { "quiet" }} onclick={delete}>
                { if is_confirming { "Delete for good" } else { "Delete" } }
            </button>
        </li>
    }
}

pub(super) fn download_model(workspace: &Workspace) -> Callback<MouseEvent> {
    workspace.callback(|workspace, _| {
        let document = workspace.snapshot().open.document;
        download(
            &format!("{}.msyn", document.title),
            "text/x-msyn",
            document.source.as_str(),
        );
    })
}
