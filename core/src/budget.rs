//! Bounds long work, and lets the caller watch and stop it.

use crate::report::{Error, Partial, Progress};
use alloc::{boxed::Box, format, rc::Rc, sync::Arc, vec, vec::Vec};
use core::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// Work that can go on beside other work. See [`Budget::with_crew`].
pub type Task<'t> = Box<dyn FnOnce(&mut Budget<'_>) + Send + 't>;

type Crew<'a> = Rc<dyn for<'t> Fn(Vec<Task<'t>>, &mut dyn FnMut()) + 'a>;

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
    /// How many threads of the crew are at work.
    busy: Arc<AtomicUsize>,
    /// Another thread sets one of them, when the work is no longer wanted.
    unwanted: Vec<Arc<AtomicBool>>,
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
            busy: Arc::new(AtomicUsize::new(1)),
            unwanted: Vec::new(),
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

    /// Lets the work use several threads. The `crew` is handed tasks, and a function. It starts the tasks on
    /// its other threads, calls the function on this one, and returns when all is done. Each task gets
    /// a budget of its own for the time and the callbacks, and perhaps the crew again. At most `threads` work at once.
    /// The limits on states and memory are this budget's, and the tasks share its memory.
    pub fn with_crew(
        self,
        threads: usize,
        crew: impl for<'t> Fn(Vec<Task<'t>>, &mut dyn FnMut()) + 'a,
    ) -> Self {
        Budget {
            crew: (threads > 1).then(|| (threads, Rc::new(crew) as Crew<'a>)),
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

    pub(crate) fn idle_threads(&self) -> usize {
        self.threads()
            .saturating_sub(self.busy.load(Ordering::Relaxed))
    }

    /// Does `work` for each item: side by side if there is a crew, and else in order.
    pub(crate) fn each<I: Sync, T: Send>(
        &mut self,
        items: &[I],
        work: impl Fn(&I, &mut Budget) -> Result<T, Error> + Sync,
    ) -> Vec<Result<T, Error>> {
        let mut results = Vec::from_iter(items.iter().map(|_| None));
        if let Some((threads, crew)) = self.crew.as_ref().filter(|_| items.len() > 1) {
            let (work, share) = (&work, self.free() / items.len().min(*threads) as u64);
            let tasks = items.iter().zip(&mut results);
            let tasks = tasks.map(|(item, result)| self.task(share, result, |own| work(item, own)));
            crew(tasks.collect(), &mut || self.count_busy(-1));
            self.count_busy(1);
        }
        // What its share of the memory did not do for gets all of it, so that threads change no answer.
        let finish = |(item, result)| match result {
            None | Some(Err(Error::Limit(_))) => work(item, self),
            Some(result) => result,
        };
        items.iter().zip(results).map(finish).collect()
    }

    /// Runs `lead`, and then `sequel` if that `is_wanted` for what `lead` came to. With a crew, the
    /// sequel starts at once, and is cancelled if it turns out not to be wanted. Each first tries with half
    /// of the memory even without a crew, so that threads change no answer.
    pub(crate) fn ahead<T, S: Send>(
        &mut self,
        mut lead: impl FnMut(&mut Self) -> Result<T, Error>,
        is_wanted: impl Fn(&T) -> bool,
        sequel: impl Fn(&mut Budget) -> Result<S, Error> + Sync,
    ) -> Result<(T, Option<S>), Error> {
        let (half, mut led, mut early) = (self.free() / 2, None, None);
        if let Some((_, crew)) = self.crew.clone() {
            let is_needless = &Arc::new(AtomicBool::new(false));
            let task = self.task(half, &mut early, |own| {
                own.unless(is_needless, |own| own.poll(0).and_then(|()| sequel(own)))
            });
            crew(vec![task], &mut || {
                led = Some(self.beside(half as usize, &mut lead));
                let is_wanted = matches!(&led, Some(Ok(led)) if is_wanted(led));
                is_needless.store(!is_wanted, Ordering::Relaxed);
                self.count_busy(-1);
            });
            self.count_busy(1);
        }
        let led = match led.unwrap_or_else(|| self.beside(half as usize, &mut lead)) {
            Err(Error::Limit(_)) => lead(self)?,
            led => led?,
        };
        let late = || match early.unwrap_or_else(|| self.beside(half as usize, |it| sequel(it))) {
            Err(Error::Limit(_)) => sequel(self),
            result => result,
        };
        let sequel = is_wanted(&led).then(late).transpose()?;
        Ok((led, sequel))
    }

    fn task<'t, T: Send>(
        &self,
        bytes: u64,
        result: &'t mut Option<T>,
        work: impl FnOnce(&mut Budget) -> T + Send + 't,
    ) -> Task<'t> {
        let (states, busy, unwanted) = (self.states, self.busy.clone(), self.unwanted.clone());
        Box::new(move |own| {
            (own.states, own.bytes, own.busy, own.unwanted) = (states, bytes, busy, unwanted);
            own.count_busy(1);
            *result = Some(work(own));
            own.count_busy(-1);
        })
    }

    fn count_busy(&self, more: isize) {
        self.busy.fetch_add(more as usize, Ordering::Relaxed);
    }

    fn free(&self) -> u64 {
        self.bytes.saturating_sub(self.held)
    }

    /// Runs `work`, which is cancelled once the flag is set.
    pub(crate) fn unless<T>(
        &mut self,
        flag: &Arc<AtomicBool>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.unwanted.push(flag.clone());
        let result = work(self);
        self.unwanted.pop();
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
            || self.unwanted.iter().any(is_unwanted)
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
