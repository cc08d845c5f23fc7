//! What is wrong with a mapping that is valid, and where an option that is excluded here is valid.

use crate::{
    engine::requests::ValidWith,
    jobs::use_query,
    widgets::{Icon, JobView, Outcome, Tone, with_code},
};
use mapsynth_core::report::{Elsewhere, Preference};
use yew::prelude::*;

/// `lead` begins the sentence: `This goes`.
pub(crate) fn against<'a>(
    lead: &str,
    preferences: impl IntoIterator<Item = &'a Preference>,
) -> Html {
    let objection = |preference: &Preference| {
        html! {
            <p class="objection">
                { Icon::Warning.html() }
                <span>
                    <strong>{ format!("{lead} against ") }<code>{ format!("prefer {}", preference.text) }</code>{ ". " }</strong>
                    { with_code(&preference.description) }
                </span>
            </p>
        }
    };
    preferences.into_iter().map(objection).collect()
}

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub request: ValidWith,
    /// The option, as `forward.cookie = none`.
    pub name: String,
}

/// The other choices that an option needs in order to be secure.
#[component]
pub(crate) fn OtherChoices(Props { request, name }: &Props) -> Html {
    let job = use_query(Some(request.clone()));
    let found = |elsewhere: &Elsewhere| {
        let (title, text) = match &elsewhere.needs[..] {
            [] => (
                "Secure too, but ranked otherwise",
                format!("`{name}` belongs to another alternative."),
            ),
            needs => (
                "Secure with other choices",
                format!("`{name}` is secure together with `{}`.", needs.join("`, `")),
            ),
        };
        html! {
            <>
                <Outcome tone={Tone::Note} {title}>{ with_code(&text) }</Outcome>
                { against("That goes", &elsewhere.against) }
            </>
        }
    };
    html! {
        <JobView status={job.status.clone()} doing="Looking for a mapping with it">
            { job.fresh().and_then(Option::as_ref).map(found) }
        </JobView>
    }
}
