//! Messages as people read them.

use yew::prelude::*;

/// A message or a comment, with each part between backticks set as code.
pub fn with_code(text: &str) -> Html {
    if !text.matches('`').count().is_multiple_of(2) {
        return text.into();
    }
    let part = |(i, part): (usize, &str)| match i % 2 {
        0 => part.into(),
        _ => html! { <code>{ part }</code> },
    };
    text.split('`').enumerate().map(part).collect()
}
