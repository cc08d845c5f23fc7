//! The parts of a model, for menus and diagrams.

use super::Place;
use alloc::{string::String, vec::Vec};

reports! {
    pub struct Outline {
        pub nodes: Vec<Node>,
        pub machines: Vec<Machine>,
        pub properties: Vec<Declared>,
        pub mappings: Vec<Declared>,
        pub constraints: Vec<Declared>,
        /// The `synthesize` block, if there is one.
        pub space: Option<Place>,
    }

    pub struct Declared {
        pub name: String,
        /// The comment above it.
        pub description: String,
        /// The whole declaration.
        pub place: Place,
    }

    /// A design process deployed on a platform process, or either alone.
    pub struct Node {
        pub name: String,
        /// Indexes into [`Outline::machines`].
        pub design: Option<usize>,
        pub platform: Option<usize>,
    }

    #[derive(Copy, Eq)]
    pub enum Layer {
        Design,
        Platform,
        Observer,
    }

    /// One running process. A platform process that is deployed twice gives two machines.
    pub struct Machine {
        /// With its arguments: `Receiver(kX)`.
        pub name: String,
        pub layer: Layer,
        /// The first is the initial state.
        pub states: Vec<Declared>,
        pub transitions: Vec<Transition>,
        pub place: Place,
    }

    pub struct Transition {
        /// Indexes into [`Machine::states`].
        pub from: usize,
        pub to: usize,
        /// As written: `send writeEve(m)`.
        pub event: String,
        /// The few words after `shown`.
        pub shown: Option<String>,
        pub guard: Option<String>,
        pub updates: Vec<String>,
        /// As written after `->`. It can say more than `to`: a condition, and arguments.
        pub target: Option<String>,
        pub place: Place,
    }
}
