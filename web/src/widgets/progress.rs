use super::{Outcome, Tone, count, grouped, partial::so_far, with_code};
use crate::{
    engine::{Failure, explain},
    jobs::Status,
};
use mapsynth_core::report::{Error, Progress};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct Props {
    pub status: Status,
    /// What the work is called while it runs: `Verifying`.
    pub doing: AttrValue,
    /// The answer, drawn.
    #[prop_or_default]
    pub children: Html,
}

/// Shows a job: its progress and Stop while it runs, why it failed, and its answer, marked if stale.
#[component]
pub fn JobView(props: &Props) -> Html {
    let status = &props.status;
    // Work that takes a moment only dims its old answer, so that the page holds still.
    let is_slow = status.running && (status.progress.is_some() || status.partial.is_some());
    html! {
        <div
            class={classes!("job", status.stale.then_some("stale"))}
            aria-busy={status.running.to_string()}
        >
            if status.running {
                <div class={classes!("job-progress", is_slow.then_some("slow"))}>
                    { progress(&props.doing, status.progress.unwrap_or_default()) }
                    <button onclick={status.stop.reform(|_| ())}>{ "Stop" }</button>
                </div>
            }
            if let Some(failure) = &status.failure {
                { failed(failure, &status.retry) }
            }
            { status.partial.as_deref().map(so_far) }
            if status.stale {
                <p class="stale-mark">{ "Out of date" }</p>
            }
            <div class="job-answer">{ props.children.clone() }</div>
        </div>
    }
}

fn progress(doing: &str, progress: Progress) -> Html {
    let figures = match progress {
        Progress { explored: 1.., .. } => format!(
            "{} explored, {} verified, {} skipped",
            grouped(progress.explored),
            grouped(progress.verified),
            grouped(progress.skipped)
        ),
        Progress { states: 1.., .. } => count(progress.states, "state"),
        _ => String::new(),
    };
    let thousandths = progress
        .fraction
        .map(|done| ((done * 1000.0) as u32).to_string());
    html! {
        <>
            <span><strong>{ format!("{doing}… ") }</strong>{ figures }</span>
            if let Some(value) = thousandths {
                <progress aria-label={doing.to_owned()} max="1000" {value} />
            } else {
                <span class="spinner" role="progressbar" aria-label={doing.to_owned()} />
            }
        </>
    }
}

fn failed(failure: &Failure, retry: &Callback<()>) -> Html {
    let (tone, title, can_retry) = match failure {
        Failure::Model => (Tone::Mistake, "Not run", false),
        Failure::Engine(Error::Input(_)) => (Tone::Mistake, "This cannot be run", false),
        Failure::Engine(Error::Cancelled) => (Tone::Stopped, "Stopped", true),
        Failure::Engine(Error::Limit(_)) => (Tone::Stopped, "Stopped at a limit", false),
        Failure::Engine(_) => (Tone::Fault, "Internal error", false),
        Failure::NotLoaded => (Tone::Stopped, "Not loaded", true),
        Failure::Crashed(_) => (Tone::Fault, "The engine crashed", true),
    };
    let actions = html! {
        if can_retry {
            <button onclick={retry.reform(|_| ())}>{ "Run again" }</button>
        }
    };
    html! { <Outcome {tone} {title} {actions}>{ with_code(&explain(failure)) }</Outcome> }
}
