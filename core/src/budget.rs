//! Bounds long work, and lets the caller watch and stop it.

use crate::report::{Error, Partial, Progress};
use alloc::{boxed::Box, format};

/// Limits for one question, with a callback for progress and a clock for statistics.
pub struct Budget<'a> {
    states: u64,
    bytes: u64,
    clock: Option<fn() -> f64>,
    watcher: Option<Box<dyn FnMut(Progress) -> bool + 'a>>,
    listener: Option<Box<dyn FnMut(Partial) + 'a>>,
    pub(crate) progress: Progress,
}

impl Default for Budget<'_> {
    fn default() -> Self {
        Budget {
            states: 20_000_000,
            bytes: 2 << 30,
            clock: None,
            watcher: None,
            listener: None,
            progress: Progress::default(),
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

    pub(crate) fn announce(&mut self, partial: Partial) {
        if let Some(listener) = &mut self.listener {
            listener(partial);
        }
    }

    pub(crate) fn now(&self) -> f64 {
        self.clock.map_or(0.0, |clock| clock())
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

    pub(crate) fn check_states(&self, states: usize) -> Result<(), Error> {
        match states as u64 <= self.states {
            true => Ok(()),
            false => Err(Error::Limit(format!("the limit of {} states", self.states))),
        }
    }

    /// Checks the memory in use, and reports progress.
    pub(crate) fn poll(&mut self, bytes: usize) -> Result<(), Error> {
        if bytes as u64 > self.bytes {
            return Err(memory_limit(self.bytes));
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
