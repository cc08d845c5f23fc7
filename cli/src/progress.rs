//! A budget from the flags, with threads to work on and a progress bar when standard error is a terminal.

use crate::arguments::{Arguments, Limits};
use crate::outcome::{self, Stopped};
use crate::text::{counted, partial};
use indicatif::{HumanCount, ProgressBar, ProgressStyle};
use mapsynth_core::report::{Error, Partial, Progress};
use mapsynth_core::{Budget, Task};
use rayon_core::ThreadPoolBuilder;
use std::num::NonZeroUsize;
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{LazyLock, Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

fn seconds() -> f64 {
    STARTED.elapsed().as_secs_f64()
}

/// Starts them the first time. If they cannot start, the main thread does all the work.
fn threads(limits: &Limits) -> usize {
    /// As much as the main thread has.
    const STACK_BYTES: usize = 8 << 20;
    static THREADS: OnceLock<usize> = OnceLock::new();
    *THREADS.get_or_init(|| {
        let wanted = limits.threads.or(thread::available_parallelism().ok());
        let wanted = wanted.map_or(1, NonZeroUsize::get);
        let pool = ThreadPoolBuilder::new()
            .num_threads(wanted)
            .stack_size(STACK_BYTES);
        let started = pool.use_current_thread().build_global();
        started.map_or(1, |()| rayon_core::current_num_threads())
    })
}

/// What all the threads of one question report to.
struct Watch<'l> {
    limits: &'l Limits,
    threads: usize,
    started: f64,
    bar: ProgressBar,
    /// Whether each better mapping is told of on standard error.
    tells: bool,
    latest: Mutex<Latest>,
}

#[derive(Default)]
struct Latest {
    partial: Option<Partial>,
    told: String,
    drawn_at: f64,
}

/// Like [`with_budget`], for a command that asks one question. If the work does not heed its time limit,
/// the process ends without it.
pub fn with_deadline<T>(
    arguments: &Arguments,
    work: impl FnOnce(&mut Budget) -> Result<T, Error>,
) -> Result<T, Stopped> {
    const GRACE: Duration = Duration::from_millis(700);
    let watch = &Watch::new(&arguments.limits, seconds(), !arguments.json);
    thread::scope(|scope| {
        let (_working, ended) = channel::<()>();
        if let Some(most) = arguments.limits.max_seconds {
            scope.spawn(move || {
                let allowed = Duration::from_secs(most.into()) + GRACE;
                if ended.recv_timeout(allowed) == Err(RecvTimeoutError::Timeout) {
                    outcome::print(Err(watch.stopped(Error::Cancelled).into()), arguments.json);
                    std::process::exit(3);
                }
            });
        }
        watch.run(work)
    })
}

/// Its time runs from the command's first question.
pub fn with_budget<T>(
    limits: &Limits,
    work: impl FnOnce(&mut Budget) -> Result<T, Error>,
) -> Result<T, Stopped> {
    Watch::new(limits, 0.0, false).run(work)
}

/// Its time runs from now.
pub fn with_time_of_its_own<T>(
    limits: &Limits,
    work: impl FnOnce(&mut Budget) -> Result<T, Error>,
) -> Result<T, Stopped> {
    Watch::new(limits, seconds(), false).run(work)
}

impl<'l> Watch<'l> {
    fn new(limits: &'l Limits, started: f64, tells: bool) -> Self {
        Watch {
            limits,
            threads: threads(limits),
            started,
            bar: ProgressBar::no_length(),
            tells,
            latest: Mutex::default(),
        }
    }

    fn run<T>(&self, work: impl FnOnce(&mut Budget) -> Result<T, Error>) -> Result<T, Stopped> {
        let result = work(&mut self.budget());
        self.bar.finish_and_clear();
        result.map_err(|error| self.stopped(error))
    }

    fn share(&self, tasks: Vec<Task<'_>>, meanwhile: &mut dyn FnMut()) {
        let helpers = tasks.len().min(self.threads - 1);
        let tasks = Mutex::new(tasks.into_iter());
        let next = || tasks.lock().ok()?.next();
        let work = || std::iter::from_fn(next).for_each(|task| task(&mut self.budget()));
        rayon_core::in_place_scope(|scope| {
            (0..helpers).for_each(|_| scope.spawn(|_| work()));
            meanwhile();
            work();
        });
    }

    fn budget(&self) -> Budget<'_> {
        let mut budget = Budget::default()
            .with_crew(self.threads, |tasks, meanwhile| {
                self.share(tasks, meanwhile)
            })
            .with_clock(seconds)
            .with_partial(|partial| self.note(partial))
            .with_progress(|progress| {
                self.show(progress);
                true
            });
        if let Some(most) = self.limits.max_seconds {
            budget = budget.with_deadline(self.started + f64::from(most));
        }
        if let Some(states) = self.limits.max_states {
            budget = budget.with_states(states);
        }
        if let Some(mebibytes) = self.limits.max_memory {
            budget = budget.with_bytes(u64::from(mebibytes) << 20);
        }
        budget
    }

    fn latest(&self) -> MutexGuard<'_, Latest> {
        self.latest.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn note(&self, newer: Partial) {
        let mut latest = self.latest();
        latest.partial = Some(latest.partial.take().unwrap_or_default().updated(newer));
    }

    fn show(&self, progress: Progress) {
        /// An answer that comes sooner needs no forerunner.
        const SILENT_SECONDS: f64 = 1.0;
        let (now, latest) = (seconds() - self.started, &mut *self.latest());
        if now < latest.drawn_at + 0.1 {
            return;
        }
        latest.drawn_at = now;
        let best = latest.partial.as_ref().and_then(|it| it.best.as_ref());
        if let Some(best) = best.filter(|_| self.tells && now > SILENT_SECONDS)
            && best.mapping != latest.told
        {
            latest.told.clone_from(&best.mapping);
            self.bar.suspend(|| eprintln!("{}", partial::best(best)));
        }
        draw(&self.bar, progress, latest.partial.as_ref());
    }

    fn stopped(&self, error: Error) -> Stopped {
        self.bar.finish_and_clear();
        let error = match (error, self.limits.max_seconds) {
            (Error::Cancelled, Some(most)) => {
                Error::Limit(format!("the limit of {}", counted(most, "second")))
            }
            (error, _) => error,
        };
        Stopped(error, self.latest().partial.take().map(Box::new))
    }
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
