//! The nearest secure mapping to a named one, as a diff.

use super::clash::WhyNone;
use crate::{
    engine::requests::RepairMapping,
    jobs::{Answer, use_query},
    use_app,
    views::mapping::{Adopt, MappingPicture, against},
    widgets::{JobView, Outcome, SubjectPicker, Tone, count},
};
use mapsynth_core::report::Subject;
use yew::prelude::*;

#[component]
pub(super) fn Repair() -> Html {
    let request = match use_app().subject() {
        Subject::Mapping(mapping) => Some(RepairMapping { mapping }),
        _ => None,
    };
    let job = use_query(request.clone());
    html! {
        <>
            <SubjectPicker />
            if request.is_none() {
                <Outcome tone={Tone::Note} title="Choose a mapping to repair">{ "It must be one that the model names." }</Outcome>
            }
            <JobView status={job.status.clone()} doing="Repairing">
                { job.answer.as_ref().map(|answer| diff(answer, job.status.stale)) }
            </JobView>
        </>
    }
}

fn diff(answer: &Answer<RepairMapping>, is_stale: bool) -> Html {
    let name = &answer.request.mapping;
    let Some(repair) = &answer.value else {
        return html! { <WhyNone /> };
    };
    let warnings = repair.warnings.clone();
    if repair.changes.is_empty() {
        return html! {
            <>
                <Outcome tone={Tone::Secure} title="Nothing to repair" {warnings}>{ format!("Mapping {name} is secure as it is.") }</Outcome>
                { against("But it goes", &repair.against) }
            </>
        };
    }
    html! {
        <>
            <Outcome tone={Tone::Note} {warnings} title={format!("Repaired with {}", count(repair.changes.len(), "change"))} actions={html! { <Adopt text={repair.mapping.clone()} /> }}>
                { format!("Of the best secure candidates, this is the nearest to {name}.") }
            </Outcome>
            { against("It goes", &repair.against) }
            <ul class="diff" aria-label="Changes">
                for change in &repair.changes {
                    <li>
                        <del>{ format!("− {} = {}", change.field, change.from) }</del>
                        <ins>{ format!("+ {} = {}", change.field, change.to) }</ins>
                    </li>
                }
            </ul>
            if !is_stale {
                <MappingPicture title="The repaired mapping" subject={Subject::Candidate(repair.member.clone())} />
            }
        </>
    }
}
