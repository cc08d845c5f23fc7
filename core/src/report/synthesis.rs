//! Answers about a mapping space.

use super::{Diagnostic, Place, Step, Verification};
use alloc::{string::String, vec::Vec};

reports! {
    pub struct Synthesis {
        /// Well-formed candidates: those that `where` and the carry rule allow.
        pub candidates: String,
        /// Known when the whole space was decided.
        pub valid: Option<String>,
        /// Maximal constraints, by preference and then largest first. Empty exactly when no mapping is valid.
        pub constraints: Vec<Constraint>,
        /// Whether the valid set has maximal constraints beyond these; unknown unless it was all decided.
        pub more: Option<bool>,
        /// False where larger constraints may exist: the search stopped at the first, or finding the
        /// largest was too much work.
        #[serde(default)]
        pub largest_first: bool,
        /// Whether no valid mapping is better than [`mapping`](Self::mapping).
        #[serde(default)]
        pub proven: bool,
        /// Whether the one constraint may not be maximal after all, as growing it was too much work.
        #[serde(default)]
        pub cut_short: bool,
        /// When the whole space was decided.
        pub overview: Option<Overview>,
        /// The `prefer` lines, the weightiest first.
        #[serde(default)]
        pub preferences: Vec<Preference>,
        /// The best of the valid mappings that were found, as source text.
        pub mapping: Option<String>,
        /// The same mapping, as one option for each decision.
        pub member: Option<Vec<usize>>,
        pub decisions: Vec<Decision>,
        pub stats: Stats,
        /// The first steps of `generalize`.
        pub log: Vec<LogEntry>,
        pub log_cut: bool,
        #[serde(default)]
        pub census: Census,
        /// What undermines the answer, in the space and under the mapping that is shown.
        #[serde(default)]
        pub warnings: Vec<Diagnostic>,
    }

    pub struct Preference {
        /// Its condition, as written.
        pub text: String,
        /// The comment above it.
        pub description: String,
        pub place: Place,
    }

    /// The valid set, for people.
    pub struct Overview {
        /// What holds in every valid mapping: `forward.cookie = session`.
        pub common: Vec<String>,
        /// For each decision, the options that some valid mapping has.
        pub possible: Vec<Vec<usize>>,
        /// The best first. Each has mappings that the earlier ones and their variants lack.
        pub alternatives: Vec<Alternative>,
        /// The valid mappings that the alternatives and their variants hold.
        pub covered: String,
        /// Whether some mapping is in more than one of them.
        pub overlap: bool,
    }

    pub struct Alternative {
        /// Its mappings are equally preferred, and no option can be added that keeps them so.
        pub constraint: Constraint,
        /// Itself, and the valid constraints that swapping interchangeable fields makes of it.
        pub variants: usize,
        /// Each entry names fields that can trade places, between backquotes.
        pub interchangeable: Vec<String>,
        /// The mappings of its variants that no earlier alternative has.
        pub adds: String,
    }

    /// A valid mapping with an option that some constraint excludes.
    pub struct Elsewhere {
        pub member: Vec<usize>,
        pub mapping: String,
        /// Its other options that the constraint excludes, as `initiate.reply = nonce(session)`.
        pub needs: Vec<String>,
        /// The preferences that it goes against.
        #[serde(default)]
        pub against: Vec<Preference>,
    }

    /// How the combinations of options come down to the candidates.
    #[derive(Default)]
    pub struct Census {
        pub combinations: String,
        pub candidates: String,
        /// A combination that breaks several rules counts under the first.
        pub left_out: Vec<LeftOut>,
    }

    pub struct LeftOut {
        pub count: String,
        /// A `where` clause, or a parameter that must be carried. Code is between backquotes.
        pub rule: String,
        pub place: Place,
    }

    pub struct Decision {
        /// `forward.query[1]`, or `writeBob(secret).k` for a `? by`.
        pub name: String,
        /// The design event that it belongs to.
        pub event: String,
        pub options: Vec<String>,
        /// For each option, the plainest one that behaves alike: `none` for an echo of a field that is always empty.
        #[serde(default)]
        pub same_as: Vec<usize>,
        pub place: Place,
    }

    pub struct Constraint {
        pub size: String,
        /// In the paper's grammar, a line for each design event. It can be pasted into a `constraint` block.
        pub text: String,
        /// The same with `in {…}` for chains of `!=`. It can be pasted too.
        #[serde(default)]
        pub readable: String,
        /// For each decision, the options that it allows.
        pub options: Vec<Vec<usize>>,
        /// The same, narrowed so that every combination is among its most preferred.
        #[serde(default)]
        pub preferred: Vec<Vec<usize>>,
        /// Its best mapping.
        #[serde(default)]
        pub member: Vec<usize>,
        /// The preferences that its best mapping goes against, as indexes into [`Synthesis::preferences`].
        #[serde(default)]
        pub against: Vec<usize>,
        /// Those that only other mappings of it go against.
        #[serde(default)]
        pub partly_against: Vec<usize>,
    }

    #[derive(Default)]
    pub struct Stats {
        /// The times are zero unless the budget has a clock.
        pub seconds: f64,
        pub seconds_verifying: f64,
        pub seconds_generalizing: f64,
        /// Candidates: `explored` is `verified` plus `skipped`. `family` verifies them all at once.
        pub explored: u64,
        pub verified: u64,
        pub skipped: u64,
        /// The most states that one exploration stored, and the most memory that it held.
        pub states: u64,
        pub bytes: u64,
    }

    #[derive(Copy, Eq)]
    pub enum LogAction {
        /// The candidate lies in a known bad region.
        Skipped,
        FoundValid,
        FoundInvalid,
        /// An option was added, and the region kept its verdict.
        Relaxed,
        /// An option could not be added.
        Kept,
        BadRegion,
        Maximal,
    }

    pub struct LogEntry {
        pub action: LogAction,
        /// The candidate or region after this step: for each decision, its options.
        pub options: Vec<Vec<usize>>,
        /// The decision and option that were tried, for `Relaxed` and `Kept`.
        pub tried: Option<(usize, usize)>,
    }

    /// A member of the space, and what it does.
    pub struct Candidate {
        pub member: Vec<usize>,
        /// As source text.
        pub mapping: String,
        pub verification: Verification,
    }

    pub struct Attack {
        pub found: bool,
        pub mapping: Option<String>,
        pub member: Option<Vec<usize>>,
        /// The safety property that the trace breaks.
        pub property: Option<String>,
        pub trace: Vec<Step>,
        /// What breaks it at the end of the trace.
        #[serde(default)]
        pub values: Vec<String>,
        /// Whether every `possible` and `after` clause holds under the mapping.
        pub works_otherwise: bool,
        /// Whether the model has such a clause. Without one, `works_otherwise` says nothing.
        #[serde(default)]
        pub works_checked: bool,
        #[serde(default)]
        pub census: Census,
        /// What undermines the answer.
        #[serde(default)]
        pub warnings: Vec<Diagnostic>,
    }

    /// What is left of the valid set after some decisions are made.
    pub struct Remaining {
        pub valid: String,
        /// For each option of each decision: the valid mappings that take it and keep the other choices.
        pub counts: Vec<Vec<String>>,
        /// For each decision, the options that some valid mapping has, whatever the choices.
        #[serde(default)]
        pub possible: Vec<Vec<usize>>,
        /// The best valid mapping that keeps all the choices.
        pub member: Option<Vec<usize>>,
        pub mapping: Option<String>,
    }

    /// Why a combination of options is no valid mapping.
    pub enum Flaw {
        /// It is a candidate, and breaks a property.
        Fails(Candidate),
        /// It is no candidate: the text names the `where` clause, or the parameter that is not carried.
        IllFormed(String),
    }

    pub struct ConstraintCheck {
        /// Combinations of options that the constraint allows.
        pub size: String,
        pub valid: bool,
        pub maximal: bool,
        /// A member that fails.
        pub flaw: Option<Flaw>,
        /// An option that could be added, as `forward.query[2] = any`.
        pub addable: Option<String>,
        /// What undermines the answer, such as an option that it names and the space lacks.
        #[serde(default)]
        pub warnings: Vec<Diagnostic>,
    }

    pub struct Repair {
        /// Empty when the mapping is a valid member of the space already.
        pub changes: Vec<FieldChange>,
        pub member: Vec<usize>,
        pub mapping: String,
        /// The preferences that it goes against.
        #[serde(default)]
        pub against: Vec<Preference>,
        /// Whether no valid mapping is more preferred, or as preferred with fewer changes.
        #[serde(default)]
        pub proven: bool,
        /// What undermines the validity of the repaired mapping.
        #[serde(default)]
        pub warnings: Vec<Diagnostic>,
    }

    pub struct FieldChange {
        pub field: String,
        pub from: String,
        pub to: String,
        /// What is wrong with the repaired mapping if this change alone is undone. `None` if nothing
        /// is, if the space does not offer the old filling, or if a limit stopped the search.
        #[serde(default)]
        pub undone: Option<Flaw>,
    }

    /// Why a space has no valid mapping.
    pub struct Clash {
        /// With `conditions`, a smallest set that no candidate satisfies.
        pub properties: Vec<String>,
        /// `where` clauses, and parameters that have no field to travel in.
        pub conditions: Vec<String>,
        /// Fixed fields, each of which would admit a valid mapping if it alone were opened.
        pub openings: Vec<Opening>,
        /// Fixed fields whose search hit a limit, or was stopped.
        pub undecided: Vec<String>,
    }

    pub struct Opening {
        pub field: String,
        pub fixed_to: String,
        /// The options under which a valid mapping exists. For a record that was absent, one such record.
        pub options: Vec<String>,
    }

    /// A mapping or a constraint, laid out for drawing.
    pub struct Wiring {
        pub rules: Vec<WiredRule>,
    }

    pub struct WiredRule {
        /// The labels that it covers: `forward(code, session)`, `writeBob(secret)`.
        pub label: String,
        pub event: String,
        pub parameters: Vec<Port>,
        /// The platform event; `None` where the label stays unmapped.
        pub target: Option<String>,
        pub fields: Vec<WiredField>,
    }

    pub struct Port {
        /// `session`, or `redirect.query[1]`.
        pub name: String,
        pub is_result: bool,
    }

    pub struct WiredField {
        pub port: Port,
        pub freedom: Freedom,
        pub decision: Option<usize>,
        /// What may go there. One entry, unless a constraint leaves several.
        pub fillings: Vec<Filling>,
    }

    #[derive(Copy, Eq)]
    pub enum Freedom {
        /// Given in the model.
        Fixed,
        /// A decision of which the constraint excludes some options.
        Required,
        /// A decision of which the constraint allows every option.
        Free,
    }

    pub struct Filling {
        pub text: String,
        /// The parameters that it reads, as indexes into [`WiredRule::parameters`].
        pub parameters: Vec<usize>,
        /// The field that it echoes, as an index into [`WiredRule::fields`].
        pub echoes: Option<usize>,
    }
}
