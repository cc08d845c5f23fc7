//! The source pane: the model in an editor, its libraries, and its problems.

mod check;
mod code;
mod codemirror;
mod commands;
mod library;
mod locks;

pub(crate) use check::{Report, use_check};
pub(crate) use commands::Commands;
pub(crate) use locks::use_locks;

use crate::{use_app, widgets::Diagnostics};
use code::Code;
use library::{Library, import_of};
use mapsynth_core::report::Place;
use mapsynth_teach::LockedPart;
use std::rc::Rc;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub report: Option<Rc<Report>>,
    pub commands: Commands,
    pub locked: Vec<LockedPart>,
    pub pointed: Vec<Place>,
    /// The library on show; `None` for the model.
    pub library: Option<String>,
    pub show_library: Callback<Option<String>>,
    /// Goes at the end of the pane's bar.
    pub children: Html,
}

#[component]
pub(crate) fn SourcePane(props: &Props) -> Html {
    let app = use_app();
    let choice = |library: Option<&String>| {
        let pressed = (library == props.library.as_ref()).to_string();
        let label = library.map_or("Model".into(), |name| format!("{name} library"));
        let library = library.cloned();
        let onclick = props.show_library.reform(move |_| library.clone());
        html! { <button class="tab" aria-pressed={pressed} {onclick}>{ label }</button> }
    };
    let diagnostics = props
        .report
        .as_ref()
        .map_or(&[][..], |report| report.diagnostics());

    // A text with errors has no model, and its `use` lines tell instead.
    let is_offered = |name: &&String| {
        let mut models = app.model.iter();
        let mut reports = props.report.iter();
        props.library.as_ref() == Some(*name)
            || models.any(|model| model.libraries.contains(name))
            || reports.any(|report| import_of(report, name).is_some())
    };

    html! {
        <section class="source-pane" aria-label="Source">
            <div class="pane-bar">
                <div class="tabs" role="group" aria-label="Text on show">
                    { choice(None) }
                    { for app.sources.libraries.keys().filter(is_offered).map(Some).map(choice) }
                </div>
                { props.children.clone() }
            </div>
            // The model's editor is only hidden, so that it keeps its undo history.
            <div class="code-slot" hidden={props.library.is_some()}>
                <Code
                    library={None::<String>}
                    own_report={props.report.clone()}
                    locked={props.locked.clone()}
                    model_report={props.report.clone()}
                    commands={props.commands.clone()}
                    pointed={props.pointed.clone()}
                />
            </div>
            if let Some(name) = props.library.clone() {
                <Library
                    key={name.clone()}
                    name={name.clone()}
                    model_report={props.report.clone()}
                    commands={props.commands.clone()}
                    pointed={props.pointed.clone()}
                />
            }
            if !diagnostics.is_empty() {
                <section class="problems" aria-label="Problems">
                    <Diagnostics items={diagnostics.to_vec()} />
                </section>
            }
        </section>
    }
}
