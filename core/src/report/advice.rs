//! One valid mapping, told as the defences that it is made of.

use super::{Declared, Diagnostic, Preference, Step};
use alloc::{string::String, vec::Vec};

reports! {
    pub struct Advice {
        pub member: Vec<usize>,
        /// As source text.
        pub mapping: String,
        /// The mapping that the space extends.
        pub base: Option<String>,
        /// A mapping of the model that is the same.
        pub known_as: Option<Declared>,
        /// Those that stop an attack come first.
        pub defences: Vec<Defence>,
        /// Those that only leave out a defence. `Solutions::other_ways` finds the rest, from the valid set.
        pub other_ways: Vec<OtherWay>,
        /// The preferences that it goes against.
        pub against: Vec<Preference>,
        /// A run in which it works, with no attacker in it.
        pub honest_run: Vec<Step>,
        /// What undermines its validity.
        pub warnings: Vec<Diagnostic>,
    }

    #[derive(Copy, Eq)]
    pub enum Scope {
        /// What a mapping changes in the one that the space extends; all, if that is nothing.
        Changes,
        All,
    }

    /// Decisions that serve one end: a value, say, that is handed out, passed on and checked.
    pub struct Defence {
        /// Of its fields or its switch: `state`.
        pub name: String,
        pub decisions: Vec<usize>,
        /// As lines of a mapping: `callback.query.state = nonce(session)`.
        pub settings: Vec<String>,
        /// Who does what. Code is between backquotes.
        pub sentence: String,
        /// Whether the mapping that the space extends lacks it.
        pub is_change: bool,
        pub threat: Option<Threat>,
        /// What speaks for it, where the mapping would be valid without it.
        pub preference: Option<Preference>,
        /// Without it something stops working.
        pub is_needed: bool,
    }

    /// An attack on a mapping that lacks a defence.
    pub struct Threat {
        pub member: Vec<usize>,
        /// What that mapping has in its place: `callback.query.iss = any`.
        pub instead: Vec<String>,
        /// Another defence that stops the attack too, and which that mapping lacks as well.
        pub backup: Option<String>,
        pub property: String,
        /// The comment above the property.
        pub description: String,
        pub trace: Vec<Step>,
        /// The index of the step in which the defence is missed.
        pub key_step: usize,
        /// What breaks the property at the end of the trace.
        pub values: Vec<String>,
    }

    /// A valid mapping that does without one of the best mapping's defences, and rests on another.
    pub struct OtherWay {
        pub member: Vec<usize>,
        pub mapping: String,
        /// The name of that defence.
        pub without: String,
        /// How it differs from the best mapping, as lines of a mapping.
        pub settings: Vec<String>,
        /// The names of the defences that the best mapping could do without, and this one cannot.
        pub rests_on: Vec<String>,
        /// The weightiest preference that it goes against, and the best mapping does not.
        pub against: Option<Preference>,
    }
}
