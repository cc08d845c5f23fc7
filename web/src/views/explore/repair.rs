//! The nearest secure mapping to a named one, as a diff.

use super::clash::WhyNone;
use crate::{
    Checked,
    engine::requests::RepairMapping,
    jobs::{Answer, use_query},
    use_app,
    views::mapping::{Adopt, MappingPicture, against, flaw},
    widgets::{JobView, Outcome, SubjectPicker, Tone, count},
};
use mapsynth_core::report::{Flaw, Subject};
use std::rc::Rc;
use yew::prelude::*;

#[component]
pub(super) fn Repair() -> Html {
    let app = use_app();
    let request = match app.subject() {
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
                if repair.proven {
                    { format!("Of the best secure candidates, this is the nearest to {name}.") }
                } else {
                    { "It is secure, and the best that was found, but not proven best." }
                }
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
            for change in &repair.changes {
                if let Some(undone) = &change.undone {
                    <Reason model={&answer.model} field={change.field.clone()} undone={undone.clone()} />
                }
            }
            if !is_stale {
                <MappingPicture title="The repaired mapping" subject={Subject::Candidate(repair.member.clone())} />
            }
        </>
    }
}

#[derive(Properties, PartialEq)]
struct ReasonProps {
    model: Rc<Checked>,
    field: String,
    undone: Flaw,
}

/// What undoing one change brings back. Its chart is drawn only when it is asked for.
#[component]
fn Reason(props: &ReasonProps) -> Html {
    let (app, was_opened) = (use_app(), use_state(|| false));
    let is_drawn = *was_opened;
    html! {
        <details ontoggle={move |_| was_opened.set(true)}>
            <summary>{ "Why change " }<code>{ &props.field }</code>{ "?" }</summary>
            if is_drawn {
                { flaw(&app, &props.model, &props.undone, "Without this change") }
            }
        </details>
    }
}
