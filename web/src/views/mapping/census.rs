//! The combinations of options that are no candidates, and the rules that leave them out.

use crate::{
    App,
    widgets::{Outcome, Tone, count, grouped, with_code},
};
use mapsynth_core::report::{Census, Diagnostic, LeftOut};
use yew::prelude::*;

pub(crate) fn left_out(app: &App, census: &Census) -> Html {
    let rule = |left_out: &LeftOut| {
        let place = left_out.place.clone();
        html! {
            <li>
                { grouped(&left_out.count) }{ " left out: " }{ with_code(&left_out.rule) }{ " " }
                <button class="link" onclick={app.callback(move |app, _| app.reveal(&place))}>
                    { format!("line {}", left_out.place.line) }
                </button>
            </li>
        }
    };
    html! {
        if !census.left_out.is_empty() {
            <details class="census" open={census.left_out.len() == 1 || census.candidates == "0"}>
                <summary>
                    { format!("The options make {}, and the model’s rules leave {}.", count(&census.combinations, "combination"), count(&census.candidates, "candidate")) }
                </summary>
                <ul aria-label="Left out">{ for census.left_out.iter().map(rule) }</ul>
            </details>
        }
    }
}

/// What to say in place of any verdict, if the space has no candidate.
pub(crate) fn empty_space(app: &App, census: &Census, warnings: &[Diagnostic]) -> Option<Html> {
    (census.candidates == "0").then(|| {
        html! {
            <>
                <Outcome tone={Tone::Useless} title="The space is empty" warnings={warnings.to_vec()}>
                    { "No combination of the options is a mapping, so nothing was checked." }
                </Outcome>
                { left_out(app, census) }
            </>
        }
    })
}
