//! Why some options make no valid mapping: an attack, something that stops working, or a broken rule.

use crate::{
    App, Checked,
    jobs::Job,
    views::trace::{Chart, Run, why_it_fails, worst},
    widgets::{JobView, Outcome, Tone, with_code},
};
use mapsynth_core::report::{Flaw, Subject};
use mapsynth_share::Trace;
use mapsynth_worker::protocol::Request;
use std::rc::Rc;
use yew::prelude::*;

/// Why an option is ruled out, once the job has answered `asked`.
pub(crate) fn reason<R: Request<Reply = Option<Flaw>>>(
    app: &App,
    job: &Job<R>,
    asked: &R,
    option: &str,
) -> Html {
    let cause = format!("With `{option}`");
    let answer = job
        .answer
        .as_ref()
        .filter(|answer| answer.request == *asked);
    let reason =
        answer.and_then(|answer| Some(flaw(app, &answer.model, answer.value.as_ref()?, &cause)));
    html! { <JobView status={job.status.clone()} doing="Looking for the reason">{ reason }</JobView> }
}

/// `cause` begins a sentence: `With forward.cookie = none`.
pub(crate) fn flaw(app: &App, model: &Rc<Checked>, flaw: &Flaw, cause: &str) -> Html {
    let candidate = match flaw {
        Flaw::Fails(candidate) => candidate,
        Flaw::IllFormed(rule) => {
            return html! {
                <Outcome tone={Tone::Useless} title="That is no mapping">{ with_code(&format!("{cause}, this cannot be met: {rule}")) }</Outcome>
            };
        }
        _ => return Html::default(),
    };
    let Some(clause) = worst(&candidate.verification) else {
        return Html::default();
    };
    let (name, subject) = (
        &clause.property.name,
        Subject::Candidate(candidate.member.clone()),
    );
    let (tone, title) = match clause.is_attack() {
        true => (Tone::Attack, format!("An attack breaks {name}")),
        false => (Tone::Useless, format!("{name} stops working")),
    };
    html! {
        <>
            <Outcome {tone} {title}>
                { with_code(&format!("{cause}, ")) }{ why_it_fails(app, clause) }
            </Outcome>
            { Run::of_clause(clause, model, &subject).map(|run| candidate_run(app, run, clause.trace())) }
            <details>
                <summary>{ "The mapping that fails" }</summary>
                <p class="caption">{ format!("{name} says: ") }<code>{ &clause.verdict.text }</code></p>
                <pre>{ &candidate.mapping }</pre>
            </details>
        </>
    }
}

/// The chart of a run under a candidate. Verify can step through it, as `trace`.
pub(crate) fn candidate_run(app: &App, run: Run, trace: Trace) -> Html {
    let subject = run.subject.clone();
    let open = app.callback(move |app, position| {
        app.refocus(|focus| {
            focus.view = Some("verify".into());
            (focus.subject, focus.trace, focus.position) =
                (Some(subject.clone()), Some(trace.clone()), Some(position));
        });
    });
    let tools =
        html! { <button class="small" onclick={open.reform(|_| 0)}>{ "Step through it" }</button> };
    html! { <Chart {run} {tools} onpick={open} /> }
}
