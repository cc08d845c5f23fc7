//! The search for a mapping that lets an attack in.

use crate::{
    App,
    engine::{Answer, requests::FindAttack, use_query},
    use_app,
    views::{
        mapping::{Adopt, MappingPicture, candidate_run},
        trace::Run,
    },
    widgets::{JobView, Outcome, Tone},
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
    let (Some(member), Some(mapping), Some(property)) =
        (&attack.member, &attack.mapping, &attack.property)
    else {
        return html! {
            <Outcome tone={Tone::Secure} title="No insecure mapping">{ "No candidate breaks a safety property." }</Outcome>
        };
    };
    let run = Run {
        title: format!("An attack on {property}"),
        model: answer.model.clone(),
        subject: Subject::Candidate(member.clone()),
        steps: attack.trace[..].into(),
        ending: Some(Ending::Attack(format!("This step breaks {property}"))),
        stuck: None,
    };
    let (subject, trace) = (run.subject.clone(), Trace::Steps(run.path(run.steps.len())));
    let otherwise = match attack.works_otherwise {
        true => "Everything else works, so ordinary tests would pass.",
        false => "It fails in other ways too.",
    };
    html! {
        <>
            <Outcome tone={Tone::Attack} title="Insecure mapping found" actions={html! { <Adopt label="Add it to the model" text={mapping.clone()} /> }}>
                { format!("It breaks {property}. {otherwise}") }
            </Outcome>
            { candidate_run(app, run, trace) }
            if !is_stale {
                <MappingPicture title="The insecure mapping" {subject} />
            }
            <pre>{ mapping }</pre>
        </>
    }
}
