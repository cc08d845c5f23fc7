//! A library, to read and to copy into the model.

use super::{Commands, Report, code::Code, use_check};
use crate::{app::Command, use_app};
use mapsynth_core::report::{Place, TokenClass};
use mapsynth_examples::LIBRARIES;
use mapsynth_worker::protocol::Sources;
use std::{ops::Range, rc::Rc};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub name: String,
    pub model_report: Option<Rc<Report>>,
    pub commands: Commands,
    pub pointed: Vec<Place>,
}

#[component]
pub(super) fn Library(props: &Props) -> Html {
    let app = use_app();
    let name = props.name.clone();
    let text = app
        .sources
        .libraries
        .get(&name)
        .cloned()
        .unwrap_or_default();
    let sources = Rc::new(Sources {
        text: text.clone(),
        libraries: app.sources.libraries.clone(),
    });
    let own_report = use_check(&app.engine, &sources);

    let bundled = LIBRARIES.iter().find(|library| library.name == name);
    let is_outdated = bundled.is_some_and(|library| library.source != text);
    let report = props
        .model_report
        .as_ref()
        .filter(|report| report.sources == app.sources);
    let is_exercise = app.document.exercise.is_some();
    let line = report
        .filter(|_| !is_exercise)
        .and_then(|report| import_of(report, &name));
    let note = match (&line, is_outdated) {
        (_, true) => "This document has its own version of the library.".into(),
        _ if is_exercise => "A library cannot be edited.".into(),
        (Some(_), _) => "A library cannot be edited, but a copy of it can.".into(),
        (None, _) => format!("To build on this library, write “use {name}” in the model."),
    };
    let copy = line.map(|line| {
        let text = text.trim_end().to_owned();
        app.callback(move |app, _| {
            app.editor
                .emit(Command::Replace(line.clone(), text.clone()))
        })
    });
    let update = app.callback(move |app, _| {
        app.workspace
            .edit(|document| drop(document.libraries.remove(&name)));
    });

    html! {
        <>
            <div class="library-bar">
                <span>{ note }</span>
                if is_outdated && !is_exercise {
                    <button onclick={update}>{ "Use the bundled version" }</button>
                }
                if let Some(onclick) = copy {
                    <button {onclick}>{ "Copy into the model" }</button>
                }
            </div>
            <div class="code-slot">
                <Code
                    key={text}
                    library={props.name.clone()}
                    {own_report}
                    model_report={props.model_report.clone()}
                    commands={props.commands.clone()}
                    pointed={props.pointed.clone()}
                />
            </div>
        </>
    }
}

/// Where the model says `use NAME`, going by the engine's tokens.
pub(super) fn import_of(report: &Report, name: &str) -> Option<Range<usize>> {
    let tokens = report.analysis.as_ref().ok()?.highlights.iter();
    let tokens: Vec<_> = tokens
        .filter(|token| token.class != TokenClass::Comment)
        .collect();
    tokens.windows(2).find_map(|pair| {
        let word = |i: usize| report.sources.text.get(pair[i].start..pair[i].end);
        let found = pair[0].class == TokenClass::Keyword && word(0)? == "use" && word(1)? == name;
        found.then(|| pair[0].start..pair[1].end)
    })
}
