//! Bounds long work, and lets the caller watch and stop it.

use crate::report::{Error, Partial, Progress};
use alloc::{boxed::Box, format, sync::Arc, vec::Vec};
use core::sync::atomic::{AtomicBool, Ordering};

/// Work that can go on beside other work. See [`Budget::with_crew`].
pub type Task<'t> = Box<dyn FnOnce(&mut Budget<'_>) + Send + 't>;

type Crew<'a> = Box<dyn for<'t> FnMut(Vec<Task<'t>>) + 'a>;

/// A clock, and a time by it.
#[derive(Clone, Copy)]
pub struct Deadline(fn() -> f64, f64);

impl Deadline {
    pub fn has_passed(self) -> bool {
        self.0() >= self.1
    }
}

/// Limits for one question, with a callback for progress and a clock for statistics.
pub struct Budget<'a> {
    states: u64,
    bytes: u64,
    held: u64,
    clock: Option<fn() -> f64>,
    deadline: Option<f64>,
    /// With the number of its threads.
    crew: Option<(usize, Crew<'a>)>,
    /// Set by another thread, when the work is no longer wanted.
    unwanted: Option<Arc<AtomicBool>>,
    watcher: Option<Box<dyn FnMut(Progress) -> bool + 'a>>,
    listener: Option<Box<dyn FnMut(Partial) + 'a>>,
    pub(crate) progress: Progress,
    /// What was last announced. Each announcement changes only a part of it.
    partial: Partial,
}

impl Default for Budget<'_> {
    fn default() -> Self {
        Budget {
            states: 20_000_000,
            bytes: 2 << 30,
            held: 0,
            clock: None,
            deadline: None,
            crew: None,
            unwanted: None,
            watcher: None,
            listener: None,
            progress: Progress::default(),
            partial: Partial::default(),
        }
    }
}

impl<'a> Budget<'a> {
    /// The most states that one exploration may store. The default is 20 million.
    pub fn with_states(self, states: u64) -> Self {
        // States are numbered with 32 bits.
        Budget {
            states: states.min(1 << 31),
            ..self
        }
    }

    /// The most memory that one exploration may hold. The default is 2 GiB.
    pub fn with_bytes(self, bytes: u64) -> Self {
        Budget { bytes, ..self }
    }

    /// A clock in seconds. Without one, the times in statistics are zero.
    pub fn with_clock(self, clock: fn() -> f64) -> Self {
        Budget {
            clock: Some(clock),
            ..self
        }
    }

    /// Cancels the work when the [clock](Self::with_clock) shows this time.
    pub fn with_deadline(self, seconds: f64) -> Self {
        Budget {
            deadline: Some(seconds),
            ..self
        }
    }

    /// Lets the work use several threads. The `crew` is handed tasks, and runs up to `threads` of
    /// them at once, each with a budget of its own for the time and the callbacks, and perhaps the crew
    /// again. The limits on states and memory are this budget's, and the tasks share its memory.
    pub fn with_crew(self, threads: usize, crew: impl for<'t> FnMut(Vec<Task<'t>>) + 'a) -> Self {
        Budget {
            crew: (threads > 1).then(|| (threads, Box::new(crew) as Crew<'a>)),
            ..self
        }
    }

    /// Called many times a second. Returning `false` cancels the work.
    pub fn with_progress(self, watcher: impl FnMut(Progress) -> bool + 'a) -> Self {
        Budget {
            watcher: Some(Box::new(watcher)),
            ..self
        }
    }

    /// Called now and then while a space is solved, and when a limit or a cancellation ends that.
    pub fn with_partial(self, listener: impl FnMut(Partial) + 'a) -> Self {
        Budget {
            listener: Some(Box::new(listener)),
            ..self
        }
    }

    pub(crate) fn announce(&mut self, change: impl FnOnce(&mut Partial)) {
        change(&mut self.partial);
        if let Some(listener) = &mut self.listener {
            listener(self.partial.clone());
        }
    }

    pub(crate) fn now(&self) -> f64 {
        self.clock.map_or(0.0, |clock| clock())
    }

    pub(crate) fn deadline(&self) -> Option<Deadline> {
        Some(Deadline(self.clock?, self.deadline?))
    }

    pub(crate) fn threads(&self) -> usize {
        self.crew.as_ref().map_or(1, |crew| crew.0)
    }

    /// Does `work` for each item: side by side if there is a crew, and else in order.
    pub(crate) fn each<I: Sync, T: Send>(
        &mut self,
        items: &[I],
        work: impl Fn(&I, &mut Budget) -> Result<T, Error> + Sync,
    ) -> Vec<Result<T, Error>> {
        let mut results = Vec::from_iter(items.iter().map(|_| None));
        if let Some((threads, crew)) = self.crew.as_mut().filter(|_| items.len() > 1) {
            let (work, states, bytes, unwanted) = (&work, self.states, self.bytes, &self.unwanted);
            let free = bytes.saturating_sub(self.held);
            let share = free / items.len().min(*threads) as u64;
            let tasks = items.iter().zip(&mut results).map(|(item, result)| {
                Box::new(move |own: &mut Budget<'_>| {
                    (own.states, own.bytes, own.unwanted) = (states, share, unwanted.clone());
                    *result = Some(work(item, own));
                }) as Task<'_>
            });
            crew(tasks.collect());
        }
        // What its share of the memory did not do for gets all of it, so that threads change no answer.
        let finish = |(item, result)| match result {
            None | Some(Err(Error::Limit(_))) => work(item, self),
            Some(result) => result,
        };
        items.iter().zip(results).map(finish).collect()
    }

    /// Runs `work`, which is cancelled once the flag is set.
    pub(crate) fn unless<T>(
        &mut self,
        flag: &Arc<AtomicBool>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.unwanted = Some(flag.clone());
        let result = work(self);
        self.unwanted = None;
        result
    }

    /// Runs a little `work` that nothing cancels: that of putting down an answer that is already found.
    pub(crate) fn regardless<T>(&self, work: impl FnOnce(&mut Budget) -> T) -> T {
        work(&mut Budget::default().with_bytes(self.bytes))
    }

    pub(crate) fn byte_limit(&self) -> u64 {
        self.bytes
    }

    /// Runs `work` under a lower limit on states.
    pub(crate) fn capped<T>(&mut self, states: u64, work: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.states;
        self.states = before.min(states);
        let result = work(self);
        self.states = before;
        result
    }

    /// Runs `work` with the memory that is left beside what the caller holds.
    pub(crate) fn beside<T>(&mut self, bytes: usize, work: impl FnOnce(&mut Self) -> T) -> T {
        self.held += bytes as u64;
        let result = work(self);
        self.held -= bytes as u64;
        result
    }

    pub(crate) fn check_states(&self, states: usize) -> Result<(), Error> {
        match states as u64 <= self.states {
            true => Ok(()),
            false => Err(Error::Limit(format!("the limit of {} states", self.states))),
        }
    }

    /// Checks the memory in use, and reports progress.
    pub(crate) fn poll(&mut self, bytes: usize) -> Result<(), Error> {
        if bytes as u64 + self.held > self.bytes {
            return Err(memory_limit(self.bytes));
        }
        let is_unwanted = |flag: &Arc<AtomicBool>| flag.load(Ordering::Relaxed);
        if self.deadline().is_some_and(Deadline::has_passed)
            || self.unwanted.as_ref().is_some_and(is_unwanted)
        {
            return Err(Error::Cancelled);
        }
        let progress = self.progress;
        match self
            .watcher
            .as_mut()
            .is_none_or(|watcher| watcher(progress))
        {
            true => Ok(()),
            false => Err(Error::Cancelled),
        }
    }
}

pub fn memory_limit(bytes: u64) -> Error {
    Error::Limit(format!("the limit of {} MiB of memory", bytes >> 20))
}

pub fn bytes_of<T>(list: &alloc::vec::Vec<T>) -> usize {
    list.capacity() * size_of::<T>()
}
