//! A lesson's or a teacher's words. Blank lines part paragraphs and backquotes mark code; all else is text.

use crate::widgets::with_code;
use web_sys::HtmlElement;
use yew::prelude::*;

fn parts(text: &str) -> impl Iterator<Item = &str> {
    text.split("\n\n")
        .map(str::trim)
        .filter(|it| !it.is_empty())
}

fn paragraph(part: &str) -> Html {
    html! { <p class="words">{ with_code(part) }</p> }
}

pub(super) fn paragraphs(text: &str) -> Html {
    parts(text).map(paragraph).collect()
}

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    pub text: String,
}

/// Each paragraph is a hint, and is shown only when it is asked for.
#[component]
pub(super) fn Hints(Props { text }: &Props) -> Html {
    let (asked, list) = (use_state(|| 0), use_node_ref());
    let (shown, all) = (*asked, parts(text).count());
    let drawn = list.clone();
    use_effect_with(shown, move |shown| {
        if let Some(list) = drawn.cast::<HtmlElement>().filter(|_| *shown > 0) {
            // After the last hint the button is gone, and the keyboard's place with it.
            if *shown == all {
                list.focus().ok();
            }
            list.parent_element()
                .inspect(|work| work.scroll_into_view_with_bool(false));
        }
    });
    html! {
        <div>
            <div class="hints" aria-live="polite" tabindex="-1" ref={list}>{ for parts(text).take(shown).map(paragraph) }</div>
            if shown < all {
                <button class="small next-hint" onclick={move |_| asked.set(shown + 1)}>
                    { if all == 1 { "Hint".into() } else { format!("Hint {} of {all}", shown + 1) } }
                </button>
            }
        </div>
    }
}
