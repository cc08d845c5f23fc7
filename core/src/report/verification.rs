//! Verdicts, and the traces that back them.

use super::{Diagnostic, Layer, Place};
use alloc::{string::String, vec::Vec};

reports! {
    pub struct Verification {
        pub valid: bool,
        /// States that the search stored.
        pub states: u64,
        pub properties: Vec<Verdict>,
        /// The property and clause whose witness shows the protocol at work, with no attacker in it.
        pub honest: Option<(usize, usize)>,
        /// All that undermines the verdicts: what reading the model found in the parts that they
        /// rest on, what never happens, and properties that hold only for that reason.
        pub warnings: Vec<Diagnostic>,
        /// For a valid system, one line: how many sessions there were, and what the attacker could not do.
        pub assumptions: Option<String>,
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
        /// The comment above the property.
        #[serde(default)]
        pub description: String,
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
        /// For an attack, what breaks the clause at its end: `Client.token[session1] = eveToken`.
        #[serde(default)]
        pub values: Vec<String>,
        /// Why a `possible` or `after` clause fails under a mapping, where the design shows a way.
        pub blocked: Option<Blocked>,
    }

    /// The design's own run to a goal, as far as it goes under a mapping.
    pub struct Blocked {
        /// From the start. For `after`, it passes through the dead end.
        pub trace: Vec<Step>,
        pub obstacle: Obstacle,
    }

    /// Why a run goes no further. The first four fields are empty when no one step is at fault.
    pub struct Obstacle {
        /// The step that cannot happen, as a sentence.
        pub step: Option<String>,
        pub sender: Option<String>,
        pub receivers: Vec<String>,
        pub label: Option<String>,
        /// Code is between backquotes.
        pub reason: String,
        /// The mapping's line, or the transition that refuses.
        pub place: Option<Place>,
    }

    /// A run of one system, tried in another.
    pub struct Rerun {
        pub original: Vec<Step>,
        /// It may have further steps of the platform in between.
        pub trace: Vec<Step>,
        /// For each step of `original` that still happens, its index in `trace`.
        pub counterparts: Vec<usize>,
        /// What stops the next step of `original`. `None` if they all happen.
        pub obstacle: Option<Obstacle>,
        /// The safety properties that `original` breaks, and those that `trace` does.
        pub broke: Vec<String>,
        pub breaks: Vec<String>,
    }

    /// One event of a trace.
    pub struct Step {
        /// Names this step among those enabled. It is built from names and values, so it outlives edits.
        pub id: String,
        /// What happens, in one sentence.
        #[serde(default)]
        pub story: String,
        /// The transitions of its processes, then the lines of the mapping that it follows.
        #[serde(default)]
        pub places: Vec<Place>,
        pub sender: String,
        /// The other nodes that took part.
        pub receivers: Vec<String>,
        /// Design labels first, then the platform label, each with all its fields.
        pub labels: Vec<String>,
        /// The same labels, for drawing.
        pub details: Vec<Label>,
        /// The node whose knowledge a `using` send drew on.
        pub using: Option<String>,
        /// The nodes that overheard the request, and took no part.
        #[serde(default)]
        pub overheard_by: Vec<String>,
        /// The request was only overheard: it has no response, and no process moved.
        #[serde(default)]
        pub unanswered: bool,
        /// An unanswered message that an `intercept` took, so that its sender went on.
        pub intercepted: bool,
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
        /// The same two, with list items named after what the mapping puts there: `?code=eveCode`.
        #[serde(default)]
        pub named_request: String,
        pub named_response: Option<String>,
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
        #[serde(default)]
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
        /// Whether there were too many to list: of some steps, only one field varies at a time.
        #[serde(default)]
        pub abridged: bool,
        /// Safety properties that the trace has broken.
        pub broken: Vec<String>,
        /// The `possible` clauses that the trace has met.
        pub reached: Vec<String>,
        /// The nodes that lend their knowledge, eavesdrop, or are left out of a goal by `without`.
        #[serde(default)]
        pub attackers: Vec<String>,
        /// What an attacker tries to break: the safety properties.
        #[serde(default)]
        pub targets: Vec<Target>,
        /// The entry of `enabled` that honest parties would take next.
        pub honest: Option<usize>,
        /// Each entry of `enabled` is in one of them.
        #[serde(default)]
        pub forms: Vec<Form>,
    }

    pub struct Target {
        pub property: String,
        /// The comment above it.
        pub description: String,
    }

    /// The variants of one request.
    pub struct Form {
        /// As [`Enabled::by`].
        pub by: String,
        pub sender: String,
        /// `forward to Client`
        pub title: String,
        pub fields: Vec<FormField>,
        /// Indexes into [`Simulation::enabled`].
        pub moves: Vec<usize>,
    }

    pub struct FormField {
        /// `query[0]`
        pub name: String,
        /// The parameter or table that the mapping puts there.
        pub carries: Option<String>,
        /// Those that the form's moves have.
        pub values: Vec<String>,
        /// The rest that its mover could put there.
        pub others: Vec<String>,
    }

    /// What comes of a form that is sent.
    pub struct Composed {
        /// As it travels, with what the sender's process adds.
        pub request: String,
        /// They differ in the answer. Their ids can be given to the simulator.
        pub steps: Vec<Enabled>,
        /// Why there is no step.
        pub refusal: Option<Obstacle>,
    }

    pub struct Enabled {
        pub step: Step,
        /// The [`Snapshot::id`] of the state that it leads to.
        pub target: String,
        /// Safety properties that it would break.
        pub breaks: Vec<String>,
        /// Whose move it is: the sender, or the node that forges the request or lures the sender.
        #[serde(default)]
        pub by: String,
        /// A value for each field of its [`Form`].
        #[serde(default)]
        pub fields: Vec<String>,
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

impl Verification {
    /// The witness that [`Verification::honest`] names.
    pub fn honest_run(&self) -> Option<&[Step]> {
        let (property, clause) = self.honest?;
        self.properties
            .get(property)?
            .clauses
            .get(clause)?
            .trace
            .as_deref()
    }
}
