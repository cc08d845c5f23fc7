//! Sizes past which a model is refused. docs/limits.md states each.

pub const SOURCE_BYTES: usize = 1 << 20;
pub const NAME_CHARACTERS: usize = 100;
pub const NESTING: usize = 48;
pub const TYPE_NESTING: usize = 8;
pub const LIBRARIES: usize = 32;
pub const DIAGNOSTICS: usize = 100;

/// A value is a byte. Four are taken: `none`, `false`, `true` and the undefined value.
pub const VALUES: usize = 250;
/// Combinations of one function's arguments that are looked at, for options or for junk.
pub const APPLICATIONS: usize = 65_536;
pub const TERM_CHARACTERS: usize = 1000;
/// Formulas that use formulas.
pub const FORMULA_NESTING: usize = 4;
/// Parts of expressions in the arguments of one use of a formula, which may copy them many times.
pub const FORMULA_ARGUMENTS: usize = 256;
/// Fields in which the mappings of one model put the value of a `with`.
pub const TYPED_FIELDS: usize = 8;
/// Fields of one label, with records and lists spread out.
pub const LABEL_FIELDS: usize = 72;
pub const STATES_OF_A_PROCESS: usize = 250;
pub const STATE_CELLS: usize = 4096;
/// Once `for` and each `deploy` are expanded.
pub const TRANSITIONS: usize = 20_000;
/// Parts of expressions, once `for`, `all`, `some` and each `deploy` are expanded.
pub const TERMS: usize = 1_000_000;
/// The conditions that a step or state meets are one 64-bit word.
pub const GOALS: usize = 64;

pub const MAPPED_LABELS: usize = 65_536;
pub const RULES_OF_AN_EVENT: usize = 1024;
pub const OPTIONS: usize = 256;
pub const DECISIONS: usize = 256;
/// Partly chosen events that one transition may split into, in one state.
pub const SKETCHES: usize = 100_000;
/// One counts again for each so many fields that it has.
pub const SKETCH_WIDTH: usize = 64;
pub const TRACE_STEPS: usize = 10_000;
