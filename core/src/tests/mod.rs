//! Tests that need the engine's insides. Those of the public API are in the workspace's `tests`.

mod reductions;

use crate::{Library, Model};

pub const HTTP: Library = Library {
    name: "http",
    source: include_str!("../../../examples/http.msyn"),
};

pub fn parse(source: &str) -> Model {
    Model::parse(source, &[HTTP]).unwrap_or_else(|errors| panic!("{errors:#?}\nin\n{source}"))
}
