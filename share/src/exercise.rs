//! A task on a model, as links and drafts hold it. `mapsynth-teach` gives it its meaning.
//!
//! These types also travel to the worker, in a format that cannot leave fields out.

use mapsynth_core::report::Subject;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Exercise {
    pub task: String,
    /// Blank lines part its stages.
    pub hint: String,
    /// The teacher's model, from which the student starts.
    pub start: String,
    /// What an answer has to achieve: all of them.
    pub goals: Vec<Goal>,
    /// The declarations that an answer may change or remove, such as `process Lock`.
    pub editable: Vec<String>,
    /// The keywords of the declarations that an answer may add, such as `property`.
    /// It may always add a `mapping`, a `constraint` and a `synthesize` block.
    pub addable: Vec<String>,
    /// The design events that a mapping may declare `unmapped`.
    pub unmapped: Vec<String>,
    /// Further properties, as model text, that the checks add to an answer.
    pub also: String,
    /// The lesson of the course that this is.
    pub lesson: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Goal {
    /// The design, or a mapping, has all the teacher's properties.
    Holds(Subject),
    /// A mapping breaks a safety property, though the system works and has those of `keeps`.
    Breaks {
        mapping: String,
        property: String,
        #[serde(default)]
        keeps: Vec<String>,
    },
    /// The answer's properties leave this many valid mappings, and `also` rules out none of them.
    Leaves(String),
    /// The steps that were chosen in the simulator break a safety property, under a mapping.
    Plays {
        mapping: String,
        property: String,
        /// The node that the student plays.
        node: String,
    },
}
