use super::{Icon, with_code};
use crate::use_app;
use mapsynth_core::report::{Diagnostic, Severity};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub items: Vec<Diagnostic>,
}

/// Errors and warnings, each a button that goes to its place in the source.
#[component]
pub fn Diagnostics(props: &Props) -> Html {
    let app = use_app();
    let item = |diagnostic: &Diagnostic| {
        let (class, word, icon) = match diagnostic.severity {
            Severity::Error => ("error", "Error", Icon::Cross),
            _ => ("warning", "Warning", Icon::Warning),
        };
        let place = diagnostic.place.clone();
        let library = place.library.as_ref().map(|name| format!(" of {name}"));
        let heading = format!(
            "{word}, line {}{}: ",
            place.line,
            library.unwrap_or_default()
        );
        html! {
            <li {class}>
                <button onclick={app.callback(move |app, _| app.reveal(&place))}>
                    { icon.html() }
                    <span>
                        <strong>{ heading }</strong>
                        { with_code(&diagnostic.message) }
                        if let Some(help) = &diagnostic.help {
                            <span class="help">{ with_code(help) }</span>
                        }
                    </span>
                </button>
            </li>
        }
    };
    html! { <ul class="diagnostics">{ for props.items.iter().map(item) }</ul> }
}
