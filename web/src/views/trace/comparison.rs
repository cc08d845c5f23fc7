//! Why a fix works: one run under two mappings, side by side.

use super::{Chart, Run, why_blocked};
use crate::{
    App,
    engine::requests::{RunUnder, Verify},
    jobs::{Answer, use_query},
    use_app,
    widgets::{JobView, Outcome, Tone, subject_name},
};
use mapsynth_core::report::{Subject, Verification};
use mapsynth_draw::Ending;
use mapsynth_share::Trace;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub run: Run,
    pub under: Subject,
    /// How many steps of `run` have been taken.
    pub position: usize,
    /// Hears the number of a step of `run`.
    #[prop_or_default]
    pub onpick: Callback<usize>,
    #[prop_or_default]
    pub tools: Html,
}

#[component]
pub(crate) fn Comparison(props: &Props) -> Html {
    let (app, run) = (use_app(), &props.run);
    // The ids of an older text's steps may name nothing in this one.
    let is_current = app
        .model
        .as_ref()
        .is_some_and(|model| model.sources == run.model.sources);
    let asked = use_mut_ref(|| None);
    if is_current {
        asked.replace(Some(RunUnder {
            from: run.subject.clone(),
            path: run.path(run.steps.len()),
            under: props.under.clone(),
        }));
    }
    let job = use_query(asked.borrow().clone());
    let verification = use_query(Some(Verify {
        subject: props.under.clone(),
    }));
    let own = run.subject.clone();
    let close = app.callback(move |app, _| app.compare_with(own.clone()));
    let answer = job.answer.as_ref();
    let go_on = answer.map(|answer| {
        let (subject, rerun) = (answer.request.under.clone(), second_run(answer));
        let trace = Trace::Steps(rerun.path(rerun.steps.len()));
        app.callback(move |app, _| {
            app.set_subject(subject.clone());
            app.refocus(|focus| {
                (focus.view, focus.trace) = (Some("simulate".into()), Some(trace.clone()))
            });
        })
    });
    html! {
        <>
            <JobView status={job.status.clone()} doing="Trying it">
                { answer.map(|answer| outcome(&app, answer, verification.fresh())) }
            </JobView>
            <div class="row comparing">
                { props.tools.clone() }
                if let Some(onclick) = go_on {
                    <button class="small" {onclick}>{ format!("Go on under {}", subject_name(&props.under)) }</button>
                }
                <button class="small" onclick={close}>{ "Stop comparing" }</button>
            </div>
            <div class="side-by-side">
                <Chart
                    run={Run { title: format!("Under {}", subject_name(&run.subject)), ..run.clone() }}
                    position={props.position}
                    onpick={&props.onpick}
                    is_brief=true
                />
                if let Some(answer) = answer {
                    { second_chart(answer, props) }
                }
            </div>
        </>
    }
}

fn second_run(answer: &Answer<RunUnder>) -> Run {
    let rerun = &answer.value;
    let broken = || Ending::Attack(format!("This run breaks {}", rerun.breaks.join(", ")));
    Run {
        title: format!("Under {}", subject_name(&answer.request.under)),
        model: answer.model.clone(),
        subject: answer.request.under.clone(),
        steps: rerun.trace[..].into(),
        ending: (!rerun.breaks.is_empty()).then(broken),
        obstacle: rerun.obstacle.clone(),
        stuck: None,
    }
}

/// It keeps in step with the first, though it may have further steps of the platform.
fn second_chart(answer: &Answer<RunUnder>, props: &Props) -> Html {
    let (run, counterparts) = (second_run(answer), answer.value.counterparts.clone());
    let position = props.position.checked_sub(1).map_or(0, |index| {
        counterparts.get(index).map_or(run.steps.len(), |it| it + 1)
    });
    let onpick = props
        .onpick
        .reform(move |number| counterparts.partition_point(|index| index + 1 < number) + 1);
    html! { <Chart {run} {position} {onpick} is_brief=true /> }
}

fn outcome(app: &App, answer: &Answer<RunUnder>, verification: Option<&Verification>) -> Html {
    let (rerun, under) = (&answer.value, subject_name(&answer.request.under));
    let what = if rerun.broke.is_empty() {
        "run"
    } else {
        "attack"
    };
    let (tone, title) = match (&rerun.breaks[..], &rerun.obstacle) {
        ([], Some(_)) => (
            Tone::Note,
            format!(
                "Under {under}, the {what} stops at step {}",
                rerun.trace.len() + 1
            ),
        ),
        ([], None) => (
            Tone::Note,
            format!("Under {under}, the same steps break nothing"),
        ),
        (broken, _) => (
            Tone::Attack,
            format!("Under {under}, this {what} breaks {}", broken.join(" and ")),
        ),
    };
    // That one attack stops proves nothing, so the verdict on all runs goes with it.
    let verification = verification.filter(|_| rerun.breaks.is_empty());
    let verdict = verification.map(|verification| {
        let failing = verification.properties.iter().filter(|it| !it.holds);
        match &Vec::from_iter(failing.map(|it| &*it.name))[..] {
            [] => " Every property holds there, in every run.".into(),
            names => format!(" But that is no cure: it fails {}.", names.join(" and ")),
        }
    });
    let warnings = verification
        .filter(|it| it.valid)
        .map(|it| it.warnings.clone());
    html! {
        <Outcome {tone} {title} warnings={warnings.unwrap_or_default()}>
            { rerun.obstacle.as_ref().map(|obstacle| why_blocked(app, obstacle)) }
            { verdict }
        </Outcome>
    }
}
