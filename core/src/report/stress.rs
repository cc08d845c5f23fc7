//! How far a valid verdict reaches.

use super::{Outline, Verdict};
use alloc::{string::String, vec::Vec};

reports! {
    #[derive(Copy, Eq)]
    pub enum StressKind {
        /// A power of the attacker that is off is turned on.
        Power,
        /// The attacker gets a value of a `data` type of which she has none.
        OwnValue,
        /// A sized type gets another value, or a role another run.
        OneMore,
    }

    /// One assumption of a verification, dropped.
    pub struct Stress {
        pub kind: StressKind,
        /// `logs = true`, `one more Session`, `a Key of Eve's own`
        pub change: String,
        /// For a power, what the attacker then can do: `read URLs from a log`.
        pub description: Option<String>,
        /// Whether the properties still hold. `None` if the change was not tried, or not decided.
        pub holds: Option<bool>,
        /// Why `holds` is `None`, once the change has been asked for.
        pub reason: Option<String>,
        /// The properties that fail, with their attacks.
        pub broken: Vec<Verdict>,
        /// If the change deploys more nodes, the outline that the attacks refer to.
        pub outline: Option<Outline>,
    }
}
