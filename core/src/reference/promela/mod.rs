//! One system as Promela, so that Spin can give a second opinion. docs/spin.md says how.
//!
//! The output is guarded commands over the model's variables and each node's knowledge. They are
//! derived from the program and the rules of a step. Nothing here uses `engine` or
//! `replay`, and no state is visited: all the searching is Spin's.

mod certain;
mod choices;
mod commands;
mod deriving;
mod effects;
mod expressions;
mod fields;
mod layout;
mod statements;
mod text;

use crate::language::program::{Mapping, Program};
use crate::report::Error;
use alloc::{format, string::String};

/// There is one for each way in which transitions can share an event.
const MOST_COMMANDS: usize = 10_000;
const MOST_DERIVATIONS: usize = 100_000;
const MOST_BYTES: usize = 32 << 20;

fn too_large(limit: usize, what: &str) -> Error {
    Error::Input(format!(
        "the model is too large to export as Promela: the limit is {limit} {what}"
    ))
}

/// With no mapping, the design alone.
pub fn export(program: &Program, mapping: Option<&Mapping>, title: &str) -> Result<String, Error> {
    let plain = layout::Layout::new(program, mapping);
    let mut layout = layout::Layout::new(program, mapping);
    layout.holders = certain::holders(&plain, &commands::all(&plain, mapping)?);
    let commands = commands::all(&layout, mapping)?;
    if plain.unfolded.get().max(layout.unfolded.get()) > MOST_DERIVATIONS {
        let what = "ways to derive a result from a request";
        return Err(too_large(MOST_DERIVATIONS, what));
    }
    text::write(&layout, &commands, title)
}
