use crate::{TextState, use_app};
use mapsynth_core::report::Subject;
use mapsynth_share::Goal;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    /// A `mapping` declaration.
    pub text: String,
    #[prop_or("Use this mapping")]
    pub label: &'static str,
}

/// Writes a mapping into the source, and then offers to verify it.
#[component]
pub(crate) fn Adopt(props: &Props) -> Html {
    let app = use_app();
    // The name that it was given, and its rules. The name in `text` changes once that one is taken.
    let added = use_state(|| None::<(String, String)>);
    let (head, rules) = props.text.split_once('{').unwrap_or_default();
    let name = head.trim().trim_start_matches("mapping ");
    let has = |name: &str| {
        app.model
            .iter()
            .flat_map(|model| &model.outline.mappings)
            .any(|mapping| mapping.name == name)
    };
    // The answer may be older than the last mapping that was taken from it.
    let numbered = (2..).map(|number| format!("{name}{number}"));
    let goals = app.document.exercise.iter().flat_map(|it| &it.goals);
    let asked_for = goals.filter_map(|goal| match goal {
        Goal::Holds(Subject::Mapping(name)) => Some(name.clone()),
        _ => None,
    });
    let free = asked_for
        .chain([name.to_owned()])
        .chain(numbered)
        .find(|name| !has(name))
        .unwrap_or_default();
    let adopted = added
        .as_ref()
        .filter(|added| added.1 == rules && has(&added.0));
    let (text, onclick) = match adopted {
        Some((name, _)) => {
            let subject = Subject::Mapping(name.clone());
            let verify = app.callback(move |app, _| {
                app.refocus(|focus| {
                    focus.view = Some("verify".into());
                    (focus.subject, focus.trace, focus.position) =
                        (Some(subject.clone()), None, None);
                });
            });
            (format!("Added as {name}. Verify it"), Some(verify))
        }
        None => {
            let (text, added, entry) = (
                format!("mapping {free} {{{rules}"),
                added.clone(),
                (free, rules.to_owned()),
            );
            let add = app.callback(move |app, _| {
                app.append(&text);
                added.set(Some(entry.clone()));
            });
            (
                props.label.into(),
                (app.text_state == TextState::Sound).then_some(add),
            )
        }
    };
    html! { <button class="primary" aria-disabled={onclick.is_none().to_string()} {onclick}>{ text }</button> }
}
