//! A budget from the flags, with a progress bar when standard error is a terminal.

use crate::arguments::Limits;
use crate::outcome::Stopped;
use crate::text::{counted, partial};
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use mapsynth_core::Budget;
use mapsynth_core::report::{Error, Partial, Progress};
use std::cell::RefCell;
use std::sync::LazyLock;
use std::time::Instant;

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

fn seconds() -> f64 {
    STARTED.elapsed().as_secs_f64()
}

pub fn with_budget<T>(
    limits: &Limits,
    work: impl FnOnce(&mut Budget) -> Result<T, Error>,
) -> Result<T, Stopped> {
    let latest: RefCell<Option<Partial>> = RefCell::default();
    let (bar, started) = (ProgressBar::no_length(), seconds());
    let mut next_draw = started + 0.1;
    let mut budget = Budget::default()
        .with_clock(seconds)
        .with_partial(|partial| drop(latest.replace(Some(partial))))
        .with_progress(|progress| {
            let now = seconds();
            if now >= next_draw {
                next_draw = now + 0.1;
                draw(&bar, progress, latest.borrow().as_ref());
            }
            limits
                .max_seconds
                .is_none_or(|most| now - started < f64::from(most))
        });
    if let Some(states) = limits.max_states {
        budget = budget.with_states(states);
    }
    if let Some(mebibytes) = limits.max_memory {
        budget = budget.with_bytes(u64::from(mebibytes) << 20);
    }
    let result = work(&mut budget);
    bar.finish_and_clear();
    result.map_err(|error| {
        let error = match (error, limits.max_seconds) {
            (Error::Cancelled, Some(most)) => {
                Error::Limit(format!("the limit of {}", counted(most, "second")))
            }
            (error, _) => error,
        };
        Stopped(error, latest.take().map(Box::new))
    })
}

fn draw(bar: &ProgressBar, progress: Progress, partial: Option<&Partial>) {
    const STEPS: u64 = 1000;
    let (template, message) = match progress.fraction {
        Some(fraction) => {
            bar.set_length(STEPS);
            bar.set_position((fraction * STEPS as f64) as u64);
            let [explored, verified, skipped] =
                [progress.explored, progress.verified, progress.skipped].map(HumanCount);
            (
                "{bar:24} {elapsed} {msg}",
                format!("{explored} explored, {verified} verified, {skipped} skipped"),
            )
        }
        // The number of states is not known until they are all found.
        None => (
            "{spinner} {elapsed} {msg}",
            format!(
                "{} states{}",
                HumanCount(progress.states),
                partial.map_or(String::new(), partial::brief)
            ),
        ),
    };
    bar.set_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner()),
    );
    bar.set_message(message);
    bar.tick();
}
