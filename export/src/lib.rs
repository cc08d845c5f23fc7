//! Writes a model's state machines, traces and results in text formats that other tools read.
//! Whatever the model's author wrote stays text in each of them.
//!
//! ```
//! use mapsynth_core::{Budget, Model};
//! use mapsynth_export::{Export, export};
//!
//! let source = "design { event tick()  process Clock { state On { send tick() } } }";
//! let model = Model::parse(source, &[]).expect("the model has no errors");
//! let dot = export(&model, "A clock", &Export::Dot, &mut Budget::default())?;
//! assert!(dot.contains("send tick()"));
//! # Ok::<(), mapsynth_core::report::Error>(())
//! ```
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod dot;
mod guide;
mod json;
mod markdown;
mod mermaid;
mod trace;

use mapsynth_core::report::{Error, Subject};
use mapsynth_core::{Budget, Model};
use serde::{Deserialize, Serialize};

pub use guide::{Block, Guide, Line, guide};
pub use trace::Trace;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Export {
    /// Every state machine, for Graphviz.
    Dot,
    /// A trace, as a sequence diagram.
    Mermaid(Subject, Trace),
    /// The verification of one subject; without one, of all, and the synthesis.
    Json(Option<Subject>),
    /// An implementation guide in Markdown, for the best mapping of a maximal constraint, counted from 0.
    Guide(usize),
    /// The same for any constraint, such as an alternative: the options that it allows for each decision.
    GuideFor(Vec<Vec<usize>>),
    /// The same for the best mapping of all.
    BestGuide,
}

pub fn export(
    model: &Model,
    title: &str,
    what: &Export,
    budget: &mut Budget,
) -> Result<String, Error> {
    match what {
        Export::Dot => Ok(dot::machines(title, &model.outline())),
        Export::Mermaid(subject, trace) => {
            let run = trace.find(model, subject, budget)?;
            Ok(mermaid::sequence(title, &model.outline(), &run))
        }
        Export::Json(subject) => json::results(model, title, subject.as_ref(), budget),
        Export::Guide(number) => Ok(guide::numbered(model, title, *number, budget)?.markdown()),
        Export::GuideFor(options) => {
            Ok(guide::for_options(model, title, options, budget)?.markdown())
        }
        Export::BestGuide => Ok(guide(model, title, None, budget)?.markdown()),
    }
}

/// No format here has a use for control characters, and most give line breaks a meaning.
fn on_one_line(text: &str) -> impl Iterator<Item = char> {
    let is_blank = |c: char| c.is_control() || c.is_whitespace();
    let characters = text.trim_matches(is_blank).chars();
    characters.map(move |c| if is_blank(c) { ' ' } else { c })
}
