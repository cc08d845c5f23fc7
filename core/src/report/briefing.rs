//! What somebody needs, beside a mapping, to build the system.

use alloc::{string::String, vec::Vec};

reports! {
    pub struct Briefing {
        /// The paragraphs of the comment that opens the model.
        pub introduction: Vec<String>,
        /// Those of its libraries too.
        pub switches: Vec<Switch>,
        /// What the attacker can do, and what she cannot, in the words of the `power` lines.
        #[serde(default)]
        pub powers_held: Vec<String>,
        #[serde(default)]
        pub powers_lacked: Vec<String>,
        /// The design's events.
        pub operations: Vec<Operation>,
        /// The model's own secrets, sets, tables and functions.
        pub definitions: Vec<Definition>,
        /// The variables of the honest nodes' design processes.
        pub stores: Vec<Store>,
    }

    pub struct Switch {
        pub name: String,
        pub description: String,
        /// What it holds unless a mapping sets it.
        pub default: String,
        /// Whether it says what the attacker can do, and so is nothing to build.
        #[serde(default)]
        pub is_power: bool,
    }

    pub struct Operation {
        pub event: String,
        pub description: String,
        /// One for each of the mapping's rules.
        pub messages: Vec<Message>,
        pub duties: Vec<Duty>,
    }

    /// A platform label as it is shown, with `<code>` for what varies and `*` for what is left open.
    pub struct Message {
        /// The design labels that travel so.
        pub label: String,
        pub request: String,
        pub response: Option<String>,
    }

    /// A transition of an honest node's design process, as written.
    pub struct Duty {
        pub node: String,
        /// `None` if the process has only one.
        pub state: Option<String>,
        pub head: String,
        pub guard: Option<String>,
        pub updates: Vec<String>,
        pub target: Option<String>,
    }

    pub struct Definition {
        pub text: String,
        /// The comment above it.
        pub description: String,
    }

    pub struct Store {
        pub node: String,
        pub variables: Vec<Definition>,
    }
}
