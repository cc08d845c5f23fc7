//! Tests of the core through its public API.

mod channel;
mod diagnostics;
mod docs;
mod editor;
mod examples;
mod explanations;
mod hostile_input;
mod limits;
mod oauth;
mod rough_input;
mod semantics;
mod statistics;
mod support;
mod vacuity;
