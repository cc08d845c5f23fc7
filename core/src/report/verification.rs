//! Verdicts, and the traces that back them.

use super::{Diagnostic, Layer};
use alloc::{string::String, vec::Vec};

reports! {
    pub struct Verification {
        pub valid: bool,
        /// States that the search stored.
        pub states: u64,
        pub properties: Vec<Verdict>,
        /// All that undermines the verdicts: what reading the model found in the parts that they
        /// rest on, what never happens, and properties that hold only for that reason.
        pub warnings: Vec<Diagnostic>,
    }

    #[derive(Copy, Eq)]
    pub enum ClauseKind {
        /// `never` or `always`. Its trace is an attack.
        Safety,
        /// `possible`. Its trace is a witness; when it fails there is none.
        Possible,
        /// `after … possible`. Its trace leads to a dead end.
        Progress,
    }

    pub struct Verdict {
        pub name: String,
        pub holds: bool,
        /// The trace of the first clause that fails, or else of the first that has a witness.
        pub trace: Vec<Step>,
        pub clauses: Vec<ClauseVerdict>,
    }

    /// One of the comma-separated parts of a property.
    pub struct ClauseVerdict {
        pub text: String,
        pub kind: ClauseKind,
        pub holds: bool,
        /// A shortest one. It is empty when the initial state settles the clause.
        pub trace: Option<Vec<Step>>,
    }

    /// One event of a trace.
    pub struct Step {
        /// Names this step among those enabled. It is built from names and values, so it outlives edits.
        pub id: String,
        pub sender: String,
        /// The other nodes that took part.
        pub receivers: Vec<String>,
        /// Design labels first, then the platform label, each with all its fields.
        pub labels: Vec<String>,
        /// The same labels, for drawing.
        pub details: Vec<Label>,
        /// The node whose knowledge a `using` send drew on.
        pub using: Option<String>,
        /// The nodes that overheard the request.
        #[serde(default)]
        pub overheard_by: Vec<String>,
        /// The request was only overheard: it has no response, and no process moved.
        #[serde(default)]
        pub unanswered: bool,
        /// Without the terms that a node can compute for itself.
        pub learned: Vec<Learned>,
        /// How terms were made and opened, as sentences: `Eve opens enc(eve, n) with eveKey, and learns n`.
        #[serde(default)]
        pub derived: Vec<String>,
        pub changes: Vec<Change>,
        pub moves: Vec<Move>,
    }

    pub struct Label {
        pub event: String,
        pub layer: Layer,
        /// Without results, in the event's `shown` form if it has one.
        pub request: String,
        pub response: Option<String>,
        /// The node whose platform process handed this label to its design process. `None` if it was sent.
        pub handed_to: Option<String>,
    }

    pub struct Learned {
        pub node: String,
        pub values: Vec<String>,
    }

    pub struct Change {
        /// Index into the outline's machines.
        pub machine: usize,
        /// The node or observer that has the variable.
        pub owner: String,
        pub variable: String,
        pub from: String,
        pub to: String,
    }

    pub struct Move {
        /// Indexes into the outline's machines, and that machine's transitions and states.
        pub machine: usize,
        pub transition: usize,
        pub state: usize,
    }

    /// Where a list of chosen steps leads.
    pub struct Simulation {
        /// The steps that could be taken.
        pub trace: Vec<Step>,
        /// The id of the first step that could not.
        pub stuck: Option<String>,
        pub state: Snapshot,
        /// Steps that differ only in values that nobody reads or can use are listed once.
        pub enabled: Vec<Enabled>,
        /// Safety properties that the trace has broken.
        pub broken: Vec<String>,
        /// The `possible` clauses that the trace has met.
        pub reached: Vec<String>,
    }

    pub struct Enabled {
        pub step: Step,
        /// The [`Snapshot::id`] of the state that it leads to.
        pub target: String,
        /// Safety properties that it would break.
        pub breaks: Vec<String>,
    }

    /// One state of the composed system.
    pub struct Snapshot {
        /// Equal for equal states of one model.
        pub id: String,
        /// For each machine of the outline, the index of its state.
        pub states: Vec<usize>,
        /// Variables that hold something other than `none`.
        pub variables: Vec<Variable>,
        /// All the `data` values that each node knows.
        pub knowledge: Vec<Learned>,
    }

    pub struct Variable {
        pub machine: usize,
        pub name: String,
        pub value: String,
    }
}
