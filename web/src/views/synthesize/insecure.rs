//! The search for a mapping that lets an attack in.

use crate::{
    App,
    engine::requests::FindAttack,
    jobs::{Answer, use_query},
    use_app,
    views::{
        mapping::{Adopt, MappingPicture, candidate_run, empty_space, left_out},
        trace::{Run, ending_values},
    },
    widgets::{JobView, Outcome, Tone, count},
};
use mapsynth_core::report::Subject;
use mapsynth_draw::Ending;
use mapsynth_share::Trace;
use yew::prelude::*;

#[component]
pub(super) fn Insecure() -> Html {
    let (app, job) = (use_app(), use_query(Some(FindAttack {})));
    html! {
        <JobView status={job.status.clone()} doing="Looking for an insecure mapping">
            { job.answer.as_ref().map(|answer| result(&app, answer, job.status.stale)) }
        </JobView>
    }
}

fn result(app: &App, answer: &Answer<FindAttack>, is_stale: bool) -> Html {
    let attack = &answer.value;
    if let Some(empty) = empty_space(app, &attack.census, &attack.warnings) {
        return empty;
    }
    let warnings = attack.warnings.clone();
    let (Some(member), Some(mapping), Some(property)) =
        (&attack.member, &attack.mapping, &attack.property)
    else {
        return html! {
            <>
                <Outcome tone={Tone::Secure} title="No insecure mapping" {warnings}>
                    { format!("No safety property breaks, in {}.", count(&attack.census.candidates, "candidate")) }
                </Outcome>
                { left_out(app, &attack.census) }
            </>
        };
    };
    let run = Run {
        title: format!("An attack on {property}"),
        model: answer.model.clone(),
        subject: Subject::Candidate(member.clone()),
        steps: attack.trace[..].into(),
        ending: Some(Ending::Attack(format!("This step breaks {property}"))),
        obstacle: None,
        stuck: None,
    };
    let (subject, trace) = (run.subject.clone(), Trace::Steps(run.path(run.steps.len())));
    let otherwise = match attack.works_otherwise {
        _ if !attack.works_checked => "",
        true => "Everything else works, so ordinary tests would pass.",
        false => "It fails in other ways too.",
    };
    html! {
        <>
            <Outcome tone={Tone::Attack} title="Insecure mapping found" {warnings} actions={html! { <Adopt label="Add it to the model" text={mapping.clone()} /> }}>
                { format!("It breaks {property}. {otherwise} ") }{ ending_values(&attack.values) }
            </Outcome>
            { candidate_run(app, run, trace) }
            if !is_stale {
                <MappingPicture title="The insecure mapping" {subject} />
            }
            <pre>{ mapping }</pre>
        </>
    }
}
