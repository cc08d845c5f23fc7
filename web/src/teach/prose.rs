//! A lesson's or a teacher's words. Blank lines part paragraphs and backquotes mark code; all else is text.

use crate::widgets::with_code;
use yew::prelude::*;

pub(super) fn paragraphs(text: &str) -> Html {
    let parts = text
        .split("\n\n")
        .map(str::trim)
        .filter(|it| !it.is_empty());
    parts
        .map(|part| html! { <p class="words">{ with_code(part) }</p> })
        .collect()
}
