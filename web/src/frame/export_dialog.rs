//! The Export dialog: the text formats of `mapsynth-export`, to copy or to download.

use crate::{
    App,
    documents::download,
    engine::requests::{ExportText, WriteGuide},
    jobs::use_query,
    use_app,
    widgets::{Dialog, JobView, Select, rendered_guide, subject_name, write_to_clipboard},
};
use mapsynth_export::{Export, Guide, Trace};
use mapsynth_share::Trace as Shown;
use yew::{platform::spawn_local, prelude::*};

/// Laying out more than this would hold the page up.
const PREVIEW_CHARACTERS: usize = 20_000;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub onclose: Callback<()>,
}

struct Format {
    name: &'static str,
    extension: &'static str,
    about: String,
    what: Export,
}

fn formats(app: &App) -> [Format; 5] {
    let format = |name, extension, about, what| Format {
        name,
        extension,
        about,
        what,
    };
    let (subject, named) = (app.subject(), subject_name(&app.subject()));
    let trace = match app.focus().trace.clone() {
        Some(Shown::Steps(path)) => Trace::Steps(path),
        Some(Shown::Clause { property, clause }) => Trace::Found {
            property: Some(property),
            clause: Some(clause),
        },
        _ => Trace::Found {
            property: None,
            clause: None,
        },
    };
    [
        format(
            "State machines (DOT)",
            "dot",
            "Every process, for Graphviz.".into(),
            Export::Dot,
        ),
        format(
            "Trace (Mermaid)",
            "mmd",
            format!("The chosen trace of {named}, as a sequence diagram."),
            Export::Mermaid(subject.clone(), trace),
        ),
        format(
            "Implementation guide (Markdown)",
            "md",
            "The messages of the best mapping, and the attack that each of its rules stops.".into(),
            Export::BestGuide,
        ),
        format(
            "This verification (JSON)",
            "json",
            format!("The verdicts and traces of {named}."),
            Export::Json(Some(subject)),
        ),
        format(
            "All results (JSON)",
            "json",
            "The design, every named mapping, and the synthesis.".into(),
            Export::Json(None),
        ),
    ]
}

#[component]
pub(super) fn ExportDialog(Props { onclose }: &Props) -> Html {
    let app = use_app();
    let (chosen, message) = (use_state(String::new), use_state(|| ""));
    let formats = formats(&app);
    let format = formats
        .iter()
        .find(|it| it.name == *chosen)
        .unwrap_or(&formats[0]);
    let title = app.document.title.clone();
    let file = format!("{title}.{}", format.extension);
    let is_guide = format.what == Export::BestGuide;
    let guide = use_query(is_guide.then(|| WriteGuide {
        title: title.clone(),
        member: None,
    }));
    let job = use_query((!is_guide).then(|| ExportText {
        title,
        what: format.what.clone(),
    }));

    let text = guide
        .fresh()
        .map(Guide::markdown)
        .or_else(|| job.fresh().cloned());
    let (disabled, saved, say) = (
        text.is_none(),
        text.clone().unwrap_or_default(),
        message.setter(),
    );
    let preview = text
        .as_ref()
        .map(|text| match text.char_indices().nth(PREVIEW_CHARACTERS) {
            Some((end, _)) => format!("{}\n… (the rest is in the download)", &text[..end]),
            None => text.clone(),
        });
    let copy = move |_| {
        let (text, say) = (text.clone().unwrap_or_default(), say.clone());
        spawn_local(async move {
            say.set(match write_to_clipboard(&text).await {
                true => "Copied to the clipboard.",
                false => "The browser would not copy it: download it.",
            });
        });
    };
    let say = message.setter();
    let onchange = Callback::from(move |name| {
        chosen.set(name);
        say.set("");
    });
    let option = |format: &Format| html! { <option value={format.name}>{ format.name }</option> };
    html! {
        <Dialog title="Export" onclose={onclose.clone()}>
            <div class="row form-actions">
                <Select label="Format" value={format.name} {onchange}>{ formats.iter().map(option).collect::<Html>() }</Select>
                <button class="primary" {disabled} onclick={move |_| download(&file, "application/octet-stream", saved.as_str())}>{ "Download" }</button>
                <button {disabled} onclick={copy}>{ "Copy" }</button>
            </div>
            <p class="hint">{ &format.about }<span class="copied" role="status">{ *message }</span></p>
            <div class="export-preview">
                <JobView status={if is_guide { guide.status.clone() } else { job.status.clone() }} doing="Writing">
                    if let Some(guide) = guide.fresh() {
                        { rendered_guide(guide) }
                    } else if let Some(preview) = preview {
                        <pre tabindex="0" role="region" aria-label="Preview">{ preview }</pre>
                    }
                </JobView>
            </div>
        </Dialog>
    }
}
