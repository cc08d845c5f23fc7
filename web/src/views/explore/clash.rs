//! Why a space has no valid mapping, and what would give it one.

use crate::{
    engine::requests::FindClash,
    jobs::use_query,
    widgets::{JobView, Outcome, Tone, table, with_code},
};
use mapsynth_core::report::{Clash, Opening};
use yew::prelude::*;

#[component]
pub(super) fn WhyNone() -> Html {
    let job = use_query(Some(FindClash {}));
    html! {
        <>
            <Outcome tone={Tone::Useless} title="Nothing works">{ "No mapping has all the properties." }</Outcome>
            <JobView status={job.status.clone()} doing="Finding out why">
                { job.value().and_then(Option::as_ref).map(explanation) }
            </JobView>
        </>
    }
}

fn explanation(clash: &Clash) -> Html {
    let needs: Vec<&String> = clash.properties.iter().chain(&clash.conditions).collect();
    let row = |opening: &Opening| {
        html! {
            <tr>
                for cell in [&opening.field, &opening.fixed_to, &opening.options.join(" or ")] {
                    <td><code>{ cell }</code></td>
                }
            </tr>
        }
    };
    html! {
        <>
            <h2 class="section">{ "Why is there none?" }</h2>
            <p>{ if needs.len() == 1 { "No mapping meets this:" } else { "No mapping meets all of these at once:" } }</p>
            <ul aria-label="What clashes">
                for need in needs {
                    <li><strong>{ with_code(need) }</strong></li>
                }
            </ul>
            if !clash.openings.is_empty() {
                <p>{ with_code("There would be one if you wrote `?` in any of these fixed fields:") }</p>
                { table("Fields to open", &["Field", "Is fixed to", "Would work with"], clash.openings.iter().map(row).collect()) }
            } else if clash.undecided.is_empty() {
                <p>{ "Opening any one fixed field would not help." }</p>
            }
            if !clash.undecided.is_empty() {
                <p>{ format!("The search stopped at a limit for {}.", clash.undecided.join(", ")) }</p>
            }
        </>
    }
}
