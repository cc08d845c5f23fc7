//! One text in CodeMirror: the model, or a library.

use super::{
    Commands, Report,
    codemirror::{CodeMirror, Host},
};
use crate::{App, TextState, jobs::use_verification, use_app};
use mapsynth_core::report::{Diagnostic, Place};
use mapsynth_teach::LockedPart;
use mapsynth_worker::protocol::Sources;
use std::{cell::RefCell, rc::Rc};
use yew::{platform::spawn_local, prelude::*};

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    /// `None` for the model. A library cannot be edited.
    pub library: Option<String>,
    /// The check of this text, which gives its colours.
    pub own_report: Option<Rc<Report>>,
    /// The check of the model, which gives the problems in every text.
    pub model_report: Option<Rc<Report>>,
    pub commands: Commands,
    #[prop_or_default]
    pub locked: Vec<LockedPart>,
    /// The places to mark, in any text.
    pub pointed: Vec<Place>,
}

#[component]
pub(super) fn Code(props: &Props) -> Html {
    let app = use_app();
    let verification = use_verification();
    let parent = use_node_ref();
    let editor = use_mut_ref(|| None::<CodeMirror>);
    let latest_app = use_mut_ref(|| app.clone());
    latest_app.replace(app.clone());

    // The first result comes first. Where there will be none soon, the editor does not wait for it.
    let status = &verification.status;
    let is_due = verification.answer.is_some()
        || status.failure.is_some()
        || status.progress.is_some()
        || app.text_state == TextState::Broken;
    let has_loaded = use_state_eq(|| None);
    let setter = has_loaded.setter();
    use_effect_with(is_due, |is_due| {
        if *is_due {
            spawn_local(async move { setter.set(Some(CodeMirror::load().await)) });
        }
    });
    let is_ready = *has_loaded == Some(true);

    let (slot, node, library) = (editor.clone(), parent.clone(), props.library.clone());
    use_effect_with(is_ready, move |is_ready| {
        let parent = node.cast().filter(|_| *is_ready);
        slot.replace(parent.and_then(|parent| create(&parent, library, latest_app)));
        move || drop(slot.take())
    });
    let slot = editor.clone();
    use_effect_with((is_ready, props.locked.clone()), move |(_, locked)| {
        if let Some(editor) = slot.borrow().as_ref().filter(|_| !locked.is_empty()) {
            editor.lock(locked);
        }
    });
    let (slot, mut pointed) = (editor.clone(), props.pointed.clone());
    pointed.retain(|place| place.library == props.library);
    use_effect_with((is_ready, pointed), move |(_, pointed)| {
        if let Some(editor) = &*slot.borrow() {
            editor.point(pointed);
        }
    });

    let warnings = verification
        .fresh()
        .map_or(&[][..], |found| &found.warnings);
    let mut problems: Vec<Diagnostic> = Vec::new();
    let reports = props.model_report.iter();
    for problem in reports
        .flat_map(|report| report.diagnostics())
        .chain(warnings)
    {
        if problem.place.library == props.library && !problems.contains(problem) {
            problems.push(problem.clone());
        }
    }
    let slot = editor.clone();
    use_effect_with(
        (is_ready, props.own_report.clone(), problems),
        move |(_, report, problems)| {
            if let (Some(editor), Some(report)) = (&*slot.borrow(), report)
                && let Ok(analysis) = &report.analysis
            {
                editor.mark(&report.sources.text, &analysis.highlights, problems);
            }
        },
    );

    let (commands, library) = (props.commands.clone(), props.library.clone());
    use_effect(move || {
        if let Some(editor) = &*editor.borrow() {
            commands.run(library.as_deref(), editor);
        }
    });

    html! {
        <>
            <div class="code" ref={parent} />
            if *has_loaded == Some(false) {
                <p class="notice problem" role="alert">{ "The editor could not be loaded. Check the connection, and reload." }</p>
            }
            if !is_ready {
                <pre class="code-preview" tabindex="0">{ text_of(&app, &props.library) }</pre>
            }
        </>
    }
}

fn text_of<'a>(app: &'a App, library: &Option<String>) -> &'a str {
    match library {
        Some(name) => app.sources.libraries.get(name).map_or("", |text| text),
        None => &app.sources.text,
    }
}

fn create(
    parent: &web_sys::Element,
    library: Option<String>,
    app: Rc<RefCell<App>>,
) -> Option<CodeMirror> {
    let now = app.borrow().clone();
    let text = text_of(&now, &library);
    let label = library
        .as_ref()
        .map_or("Model source".into(), |name| format!("Library {name}"));
    let read_only = library.is_some();
    let host = Host {
        engine: now.engine.clone(),
        sources: Callback::from(move |text| Sources {
            text,
            libraries: app.borrow().sources.libraries.clone(),
        }),
        changed: now.callback(|app, text| app.workspace.edit(|document| document.source = text)),
        reveal: now.callback(move |app, mut place: Place| {
            // Asked about a library's own text, the engine takes that text for the model.
            place.library = place.library.or(library.clone());
            app.reveal(&place);
        }),
    };
    CodeMirror::new(parent, text, &label, read_only, host)
}
