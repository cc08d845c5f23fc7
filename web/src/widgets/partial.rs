//! What a search of a space has to show before its end.

use super::{count, grouped, notation, with_code};
use crate::views::Adopt;
use mapsynth_core::report::{Partial, Repair};
use mapsynth_text::numbers::percent;
use yew::prelude::*;

pub(super) fn so_far(partial: &Partial) -> Html {
    html! {
        <>
            { partial.best.as_ref().map(best) }
            if partial.share > 0.0 || partial.best.is_none() {
                { decided(partial) }
            }
        </>
    }
}

fn best(best: &Repair) -> Html {
    let standing = match best.proven {
        true => "It is secure, and proven best.",
        false => "It is secure, but not proven best.",
    };
    html! {
        <section class="panel" aria-label="The best mapping so far">
            <h3>{ "The best mapping so far" }</h3>
            <p>{ standing }{ " " }<Adopt text={best.mapping.clone()} /></p>
            for warning in &best.warnings {
                <p>{ "Warning: " }{ with_code(&warning.message) }</p>
            }
            if best.changes.is_empty() {
                <pre>{ &best.mapping }</pre>
            }
            <ul class="diff">
                for change in &best.changes {
                    <li><ins>{ format!("+ {} = {}", change.field, change.to) }</ins></li>
                }
            </ul>
        </section>
    }
}

fn decided(partial: &Partial) -> Html {
    html! {
        <section class="panel" aria-label="What is known so far">
            <h3>{ format!("{} of the space is decided", percent(partial.share)) }</h3>
            <p>
                { format!("That is {} of {}.", grouped(&partial.decided), count(&partial.candidates, "candidate")) }
                // The count may not have come to the best mapping yet.
                if partial.best.is_none() || partial.valid != "0" {
                    { format!(" Proven secure so far: {}.", grouped(&partial.valid)) }
                }
            </p>
            if !partial.costly.is_empty() {
                <p>
                    { "These open fields cost most:" }
                    for (index, costly) in partial.costly.iter().enumerate() {
                        { if index == 0 { " " } else { ", " } }
                        <code>{ &costly.field }</code>{ format!(" ({})", count(costly.options, "option")) }
                    }
                    { ". Narrow one with " }<code>{ "? in {…}" }</code>{ " to shorten the search." }
                </p>
            }
            for constraint in &partial.constraints {
                <h3>{ "Valid, but not known to be maximal" }</h3>
                { notation(constraint) }
            }
        </section>
    }
}
