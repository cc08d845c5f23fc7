//! How long work is asked for, watched and ended.

use alloc::{string::String, vec::Vec};
use core::fmt;

/// The system to explore: the design alone, or its implementation under one mapping.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Subject {
    Design,
    Mapping(String),
    /// A member of the mapping space: one option for each decision.
    Candidate(Vec<usize>),
}

reports! {
    #[derive(Copy, Eq)]
    pub enum Strategy {
        Family,
        Generalize,
        Naive,
    }

    #[derive(Copy, Default)]
    pub struct Progress {
        /// States found by the exploration under way.
        pub states: u64,
        /// Candidates looked at, checked, and skipped, by `naive` and `generalize`.
        pub explored: u64,
        pub verified: u64,
        pub skipped: u64,
        /// From 0 to 1, where the end is known.
        pub fraction: Option<f64>,
    }

    /// What an unfinished search of a space has proven so far.
    #[derive(Default)]
    pub struct Partial {
        pub candidates: String,
        /// Those known to be valid or invalid.
        pub decided: String,
        /// `decided` over `candidates`. It is below 1.
        pub share: f64,
        /// Those known to be valid.
        pub valid: String,
        /// Some constraints whose mappings are all valid. They are not known to be maximal.
        pub constraints: Vec<String>,
        /// The open fields that cost the search most, the worst first.
        pub costly: Vec<CostlyField>,
        /// The best valid mapping so far.
        #[serde(default)]
        pub best: Option<super::Repair>,
    }

    pub struct CostlyField {
        /// Its name, as `forward.query[1]`.
        pub field: String,
        /// How many of its options the undecided candidates still take.
        pub options: usize,
    }

    /// Why there is no answer. None of these is a verdict.
    #[derive(Eq)]
    pub enum Error {
        /// The question does not fit the model, such as a mapping that it does not have.
        Input(String),
        Cancelled,
        /// The search was cut short by the limit that the text names.
        Limit(String),
        /// The engine caught itself in a mistake.
        Internal(String),
    }
}

impl Partial {
    /// With what a newer one adds. They may come from two searches, of which one looks for the best
    /// mapping and the other counts.
    pub fn updated(mut self, mut newer: Partial) -> Partial {
        let best = newer.best.take().or(self.best.take());
        let further = if newer.share < self.share {
            self
        } else {
            newer
        };
        Partial { best, ..further }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Error::Input(message) => f.write_str(message),
            Error::Cancelled => f.write_str("the search was cancelled, so there is no verdict"),
            Error::Limit(limit) => {
                write!(f, "the search stopped at {limit}, so there is no verdict")
            }
            Error::Internal(message) => write!(f, "internal error, please report it: {message}"),
        }
    }
}

impl core::error::Error for Error {}
