//! Tests of the core through its public API.

mod advice;
mod best;
mod best_first;
mod browsers;
mod channel;
mod conventions;
mod diagnostics;
mod docs;
mod editor;
mod examples;
mod explanations;
mod functions;
mod harmless_edits;
mod hostile_input;
mod layers;
mod limits;
mod network;
mod oauth;
mod open_spaces;
mod play;
mod published;
mod read_back;
mod readings;
mod reassurance;
mod reductions;
mod retrace;
mod rough_input;
mod semantics;
mod shown;
mod simulation;
mod statistics;
mod step_rules;
mod stories;
mod stress;
mod support;
mod vacuity;

/// As in the command.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
