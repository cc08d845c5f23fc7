use super::{Select, with_code};
use crate::use_app;
use mapsynth_core::report::Subject;
use yew::prelude::*;

/// As it reads inside a sentence.
pub fn subject_name(subject: &Subject) -> String {
    match subject {
        Subject::Design => "the design alone".into(),
        Subject::Mapping(name) => format!("mapping {name}"),
        _ => "the chosen candidate".into(),
    }
}

/// Chooses [`crate::App::subject`]: the design alone, or a named mapping.
#[component]
pub fn SubjectPicker() -> Html {
    let app = use_app();
    let current = app.subject();
    let mappings = app
        .model
        .as_ref()
        .map_or(&[][..], |model| &model.outline.mappings);
    let mut subjects = vec![Subject::Design];
    subjects.extend(
        mappings
            .iter()
            .map(|mapping| Subject::Mapping(mapping.name.clone())),
    );
    // A candidate, or a mapping that the text no longer has, still shows as chosen.
    if !subjects.contains(&current) {
        subjects.push(current.clone());
    }
    let is_chosen = |name: &String| matches!(&current, Subject::Mapping(chosen) if chosen == name);
    let chosen = mappings.iter().find(|mapping| is_chosen(&mapping.name));
    let description = match &current {
        Subject::Design => "The system as it is on paper, with no platform.",
        _ => chosen.map_or("", |mapping| &mapping.description),
    };

    let options: Html = subjects
        .iter()
        .map(|subject| html! { <option value={label(subject)}>{ label(subject) }</option> })
        .collect();
    let onchange = app.callback(move |app, value: String| {
        if let Some(subject) = subjects.iter().find(|subject| label(subject) == value) {
            app.set_subject(subject.clone());
        }
    });
    html! {
        <div class="subject-picker">
            <label>
                { "Mapping" }
                <Select label="Mapping" value={label(&current)} {onchange}>{ options }</Select>
            </label>
            <p>{ with_code(description) }</p>
        </div>
    }
}

/// No name of a mapping has a space, so these cannot clash.
fn label(subject: &Subject) -> String {
    match subject {
        Subject::Design => "None: the design alone".into(),
        Subject::Mapping(name) => name.clone(),
        _ => "The chosen candidate".into(),
    }
}
