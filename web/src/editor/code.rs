//! One text in CodeMirror: the model, or a library.

use super::{
    Commands, Report,
    codemirror::{CodeMirror, Host},
};
use crate::{App, engine::use_verification, use_app};
use mapsynth_core::report::{Diagnostic, Place};
use mapsynth_worker::protocol::Sources;
use std::{cell::RefCell, rc::Rc};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    /// `None` for the model. A library cannot be edited.
    pub library: Option<String>,
    /// The check of this text, which gives its colours.
    pub own_report: Option<Rc<Report>>,
    /// The check of the model, which gives the problems in every text.
    pub model_report: Option<Rc<Report>>,
    pub commands: Commands,
}

#[component]
pub(super) fn Code(props: &Props) -> Html {
    let app = use_app();
    let verification = use_verification();
    let parent = use_node_ref();
    let editor = use_mut_ref(|| None::<CodeMirror>);
    let latest_app = use_mut_ref(|| app.clone());
    latest_app.replace(app);

    let (slot, node, library) = (editor.clone(), parent.clone(), props.library.clone());
    use_effect_with((), move |()| {
        slot.replace(
            node.cast()
                .map(|parent| create(&parent, library, latest_app)),
        );
        move || drop(slot.take())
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
        (props.own_report.clone(), problems),
        move |(report, problems)| {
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

    html! { <div class="code" ref={parent} /> }
}

fn create(parent: &web_sys::Element, library: Option<String>, app: Rc<RefCell<App>>) -> CodeMirror {
    let now = app.borrow().clone();
    let (text, label) = match &library {
        Some(name) => (now.sources.libraries.get(name), format!("Library {name}")),
        None => (Some(&now.sources.text), "Model source".into()),
    };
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
    CodeMirror::new(
        parent,
        text.map_or("", |text| text),
        &label,
        read_only,
        host,
    )
}
