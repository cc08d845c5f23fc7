use super::{Select, with_code};
use crate::{App, use_app};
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

/// The design alone and the named mappings.
fn subjects(app: &App) -> Vec<Subject> {
    let mappings = app.model.iter().flat_map(|model| &model.outline.mappings);
    let named = mappings.map(|mapping| Subject::Mapping(mapping.name.clone()));
    [Subject::Design].into_iter().chain(named).collect()
}

/// `text` words each option.
fn subject_list(
    name: &'static str,
    (mut subjects, current): (Vec<Subject>, &Subject),
    text: impl Fn(&Subject) -> String,
    onchange: Callback<Subject>,
) -> Html {
    // A candidate, or a mapping that the text no longer has, still shows as chosen.
    if !subjects.contains(current) {
        subjects.push(current.clone());
    }
    let option = |subject| html! { <option value={label(subject)}>{ text(subject) }</option> };
    let options: Html = subjects.iter().map(option).collect();
    let onchange = onchange.filter_reform(move |value: String| {
        let mut subjects = subjects.iter();
        subjects.find(|subject| label(subject) == value).cloned()
    });
    html! {
        <Select label={name} value={label(current)} onchange={move |value| _ = onchange.emit(value)}>{ options }</Select>
    }
}

/// Chooses [`App::compared`]. It is there only if the model has another mapping.
pub fn comparison_picker(app: &App) -> Html {
    let own = app.subject();
    let mut others = subjects(app);
    others.retain(|other| ![&own, &Subject::Design].contains(&other));
    if others.is_empty() {
        return Html::default();
    }
    others.insert(0, own.clone());
    let text = |subject: &Subject| match *subject == own {
        true => "Try the attack under…".into(),
        false => format!("Try it under {}", label(subject)),
    };
    let current = app.compared().unwrap_or(own.clone());
    subject_list(
        "Try the attack under",
        (others, &current),
        text,
        app.callback(App::compare_with),
    )
}

#[derive(Properties, PartialEq)]
pub struct Props {
    /// Another choice then tries the trace under that subject, where it would have forgotten it.
    #[prop_or_default]
    pub keeps_trace: bool,
    /// Goes between the list and the mapping's description.
    #[prop_or_default]
    pub beside: Option<Html>,
}

/// Chooses [`App::subject`]: the design alone, or a named mapping.
#[component]
pub fn SubjectPicker(props: &Props) -> Html {
    let app = use_app();
    let compared = app.compared().filter(|_| props.keeps_trace);
    let current = compared.unwrap_or_else(|| app.subject());
    let mappings = app
        .model
        .as_ref()
        .map_or(&[][..], |model| &model.outline.mappings);
    let is_chosen = |name: &String| matches!(&current, Subject::Mapping(chosen) if chosen == name);
    let chosen = mappings.iter().find(|mapping| is_chosen(&mapping.name));
    let description = match &current {
        Subject::Design => "The system as it is on paper, with no platform.",
        _ => chosen.map_or("", |mapping| &mapping.description),
    };

    let onchange = match props.keeps_trace {
        true => app.callback(App::compare_with),
        false => app.callback(App::set_subject),
    };
    html! {
        <div class="subject-picker">
            <label>{ "Mapping" }{ subject_list("Mapping", (subjects(&app), &current), label, onchange) }</label>
            { props.beside.clone() }
            if !description.is_empty() {
                <p>{ with_code(description) }</p>
            }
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
