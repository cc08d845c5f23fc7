//! Tests of the core through its public API.

mod best_first;
mod channel;
mod diagnostics;
mod docs;
mod editor;
mod examples;
mod explanations;
mod functions;
mod hostile_input;
mod limits;
mod oauth;
mod open_spaces;
mod play;
mod published;
mod read_back;
mod readings;
mod reductions;
mod retrace;
mod rough_input;
mod semantics;
mod simulation;
mod statistics;
mod step_rules;
mod stories;
mod support;
mod vacuity;
