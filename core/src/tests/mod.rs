//! Tests that need the engine's insides. Those of the public API are in the workspace's `tests`.
//!
//! The random ones have fixed seeds. `MAPSYNTH_CASES=10000` runs that many cases of each.

mod algebra_examples;
mod algebra_laws;
mod best;
mod brute_force;
mod brute_space;
mod constraints;
mod edges;
mod literal_traces;
mod networks;
mod random;
mod reductions;
mod regressions;
mod sieve;
mod spaces;
mod steps;
mod tampering;

use crate::{Library, Model};

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

pub const HTTP: Library = Library {
    name: "http",
    source: include_str!("../../../examples/http.msyn"),
};

pub fn parse(source: &str) -> Model {
    Model::parse(source, &[HTTP]).unwrap_or_else(|errors| panic!("{:?}\nin\n{source}", errors[0]))
}
