//! The strategies at work: their counts as they grow, their statistics, and the steps of `generalize`.

mod log;

use super::{
    mapping::{empty_space, left_out, missing_space},
    segments::{set, setting},
};
use crate::{
    App, TextState,
    engine::requests::{Decisions, Synthesize},
    jobs::{Answer, Job, use_action, use_query},
    use_app,
    widgets::{JobView, Outcome, Tone, count, grouped, table},
};
use mapsynth_core::report::Strategy;
use mapsynth_draw::{MOST_CELLS, combinations};
use std::rc::Rc;
use yew::prelude::*;

/// With the id that links hold, a title, and what it does. The first is the default.
const STRATEGIES: [(Strategy, &str, &str, &str); 3] = [
    (
        Strategy::Generalize,
        "generalize",
        "Generalize",
        "The paper’s algorithm: verify one candidate, widen its verdict to a region, and skip the rest of that region.",
    ),
    (
        Strategy::Naive,
        "naive",
        "Naive",
        "Verifies the candidates one by one.",
    ),
    (
        Strategy::Family,
        "family",
        "Family",
        "Explores all the candidates in one search, noting for each state which of them reach it. The other views use this.",
    ),
];

type Finished = Rc<Answer<Synthesize>>;

#[component]
pub(super) fn AlgorithmView() -> Html {
    missing_space(&use_app()).unwrap_or_else(|| html! { <Runner /> })
}

#[component]
fn Runner() -> Html {
    let (app, (job, run)) = (use_app(), use_action::<Synthesize>());
    let (id, buttons) = setting(
        &app,
        "strategy",
        "Strategy",
        &STRATEGIES.map(|entry| (entry.1, entry.2)),
    );
    let (strategy, .., description) = STRATEGIES
        .into_iter()
        .find(|entry| entry.1 == id)
        .unwrap_or(STRATEGIES[0]);
    let all = strategy == Strategy::Family || !app.focus().settings.contains_key("until");
    let run = run.reform(move |()| Synthesize { strategy, all });

    // A small space takes no time, so it does not wait to be asked.
    let is_small = use_query(Some(Decisions {}))
        .value()
        .is_some_and(|decisions| combinations(decisions) <= MOST_CELLS);
    let unasked = run.clone();
    use_effect_with((is_small, strategy, all), move |(is_small, ..)| {
        if *is_small {
            unasked.emit(());
        }
    });
    let history = use_mut_ref(Vec::<Finished>::new);
    if let Some(answer) = &job.answer {
        let mut history = history.borrow_mut();
        history.retain(|earlier| {
            earlier.request != answer.request && earlier.model.sources == answer.model.sources
        });
        history.push(answer.clone());
    }
    let onchange = app.callback(move |app, _| set(app, "until", all.then(|| "first".into())));
    html! {
        <>
            <div class="toolbar spread">
                { buttons }
                <label class="check">
                    <input type="checkbox" checked={all} disabled={strategy == Strategy::Family} {onchange} />
                    { "Find all, not only the first" }
                </label>
                <button class="primary" disabled={app.text_state == TextState::Broken} onclick={run.reform(|_| ())}>{ "Run" }</button>
            </div>
            <p class="hint">{ description }</p>
            { counters(&job) }
            <JobView status={job.status.clone()} doing="Searching">
                if let Some(answer) = &job.answer {
                    { headline(&app, answer) }
                    if !answer.value.log.is_empty() {
                        <log::Log {answer} />
                    }
                    <h2 class="section">{ "Statistics" }<span class="hint">{ "Run another strategy to compare." }</span></h2>
                    { statistics(&history.borrow()) }
                }
            </JobView>
        </>
    }
}

fn counters(job: &Job<Synthesize>) -> Html {
    let progress = job.status.progress.unwrap_or_default();
    let figures = match job.value().filter(|_| !job.status.running) {
        Some(done) => [done.stats.explored, done.stats.verified, done.stats.skipped],
        None => [progress.explored, progress.verified, progress.skipped],
    };
    let names = [
        ("Explored", "candidates looked at"),
        ("Verified", "checked by a search"),
        ("Skipped", "already decided"),
    ];
    html! {
        <div class="counters">
            for ((name, meaning), figure) in names.into_iter().zip(figures) {
                <div role="group" aria-label={name}>
                    <strong>{ grouped(figure) }</strong>
                    <p>{ name }<span class="hint">{ meaning }</span></p>
                </div>
            }
        </div>
    }
}

fn milliseconds(seconds: f64) -> String {
    let tenths = (seconds * 10_000.0) as u64;
    match tenths {
        0..100 => format!("{}.{}\u{a0}ms", tenths / 10, tenths % 10),
        _ => format!("{}\u{a0}ms", grouped(tenths / 10)),
    }
}

fn headline(app: &App, answer: &Answer<Synthesize>) -> Html {
    let synthesis = &answer.value;
    if let Some(empty) = empty_space(app, &synthesis.census, &synthesis.warnings) {
        return empty;
    }
    let (tone, title) = match (synthesis.constraints.first(), &synthesis.valid) {
        (None, _) => (Tone::Useless, "Nothing works".into()),
        (_, Some(valid)) => (Tone::Secure, count(valid, "secure mapping")),
        (Some(first), None) => (
            Tone::Secure,
            format!("At least {}", count(&first.size, "secure mapping")),
        ),
    };
    let text = format!(
        "Out of {}, in {}.",
        count(&synthesis.candidates, "candidate"),
        milliseconds(synthesis.stats.seconds)
    );
    html! {
        <>
            <Outcome {tone} {title} warnings={synthesis.warnings.clone()}>{ text }</Outcome>
            { left_out(app, &synthesis.census) }
        </>
    }
}

fn statistics(history: &[Finished]) -> Html {
    let row = |answer: &Finished| {
        let stats = &answer.value.stats;
        let name = STRATEGIES
            .iter()
            .find(|entry| entry.0 == answer.request.strategy)
            .map_or("", |entry| entry.2);
        let counts = [stats.explored, stats.verified, stats.skipped, stats.states].map(grouped);
        let times = [
            stats.seconds_verifying,
            stats.seconds_generalizing,
            stats.seconds,
        ]
        .map(milliseconds);
        html! {
            <tr>
                <th scope="row">{ name }{ if answer.request.all { ", all" } else { ", first" } }</th>
                for cell in counts.into_iter().chain(times) {
                    <td>{ cell }</td>
                }
            </tr>
        }
    };
    let headings = [
        "Strategy",
        "Explored",
        "Verified",
        "Skipped",
        "States",
        "Verifying",
        "Generalizing",
        "In all",
    ];
    table("Statistics", &headings, history.iter().map(row).collect())
}
