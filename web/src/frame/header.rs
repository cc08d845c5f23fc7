use super::{documents_dialog::DocumentsDialog, share_dialog::ShareDialog, theme::ThemeSwitch};
use crate::{
    audit::AuditDialog,
    documents::{Documents, Origin, Workspace},
    engine::Engine,
    widgets::{Icon, Select},
};
use mapsynth_examples::{EXAMPLES, Example, TOPICS};
use yew::prelude::*;

/// The id of the element that takes the buttons of [`super::tools::Tools`].
pub(super) const TOOLS: &str = "tools";

/// They measure the search, and teach nothing that their originals do not. Only a link opens them.
const BENCHMARKS: [&str; 3] = ["oauth1_open", "oauth2_open", "oauth2_wide"];

pub(super) fn tool(icon: Icon, label: &'static str, onclick: Callback<MouseEvent>) -> Html {
    html! { <button class="quiet tool" {onclick}>{ icon.html() }{ label }</button> }
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub workspace: Workspace,
    pub engine: Engine,
    pub snapshot: Documents,
}

#[derive(Clone, Copy, PartialEq)]
enum OpenDialog {
    Audit,
    Documents,
    Share,
}

#[component]
pub(super) fn Header(props: &Props) -> Html {
    let dialog = use_state(|| None);
    let setter = dialog.setter();
    let set_dialog = Callback::from(move |shown| setter.set(shown));
    let onclose = set_dialog.reform(|()| None);
    let button = |shown, icon, label| tool(icon, label, set_dialog.reform(move |_| Some(shown)));
    html! {
        <header class="header">
            <h1><span class="logo" />{ "mapsynth" }</h1>
            { picker(&props.workspace, &props.snapshot) }
            { button(OpenDialog::Documents, Icon::Folder, "Documents") }
            { button(OpenDialog::Audit, Icon::Lens, "Audit") }
            <div id={TOOLS} />
            { button(OpenDialog::Share, Icon::Link, "Share") }
            <ThemeSwitch />
            <AuditDialog
                workspace={props.workspace.clone()}
                engine={props.engine.clone()}
                recording={props.snapshot.recording.clone()}
                is_shown={*dialog == Some(OpenDialog::Audit)}
                show={set_dialog.reform(|is_shown: bool| is_shown.then_some(OpenDialog::Audit))}
            />
            if *dialog == Some(OpenDialog::Documents) {
                <DocumentsDialog
                    workspace={props.workspace.clone()}
                    engine={props.engine.clone()}
                    snapshot={props.snapshot.clone()}
                    {onclose}
                />
            } else if *dialog == Some(OpenDialog::Share) {
                <ShareDialog open={props.snapshot.open.clone()} {onclose} />
            }
        </header>
    }
}

/// Lists the examples and the drafts, and shows which one is open.
fn picker(workspace: &Workspace, Documents { open, drafts, .. }: &Documents) -> Html {
    let value = match (open.origin, &open.document.example) {
        (Origin::Example, Some(name)) => format!("example {name}"),
        _ => format!("draft {}", open.id),
    };
    let is_listed =
        open.origin == Origin::Example || drafts.iter().any(|draft| draft.id == open.id);
    let onchange = workspace.callback(|workspace, value: String| match value.split_once(' ') {
        Some(("example", name)) => workspace.open_example(name),
        Some((_, id)) => workspace.open_draft(id),
        None => {}
    });
    // The closed list shows the chosen option, and has room only for its title.
    let option = |example: &Example| {
        let own = format!("example {}", example.name);
        let text = match own == value {
            true => example.title.into(),
            false => format!("{} — {}", example.title, example.summary),
        };
        html! { <option value={own}>{ text }</option> }
    };
    let is_offered = |example: &&Example| {
        !BENCHMARKS.contains(&example.name) || value == format!("example {}", example.name)
    };
    html! {
        <Select label="Open model" value={value.clone()} {onchange}>
            if !is_listed {
                <option value={value.clone()}>{ &open.document.title }{ if open.origin == Origin::Link { " (from a link)" } else { "" } }</option>
            }
            for topic in TOPICS {
                <optgroup label={*topic}>
                    { for EXAMPLES.iter().filter(|example| example.topic == *topic).filter(is_offered).map(option) }
                </optgroup>
            }
            if !drafts.is_empty() {
                <optgroup label="Your drafts">
                    for draft in drafts {
                        <option value={format!("draft {}", draft.id)}>
                            { format!("{} (draft, {})", draft.title, draft.saved_at()) }
                        </option>
                    }
                </optgroup>
            }
        </Select>
    }
}
