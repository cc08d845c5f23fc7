//! The `mapsynth` command. It reads files and prints reports; all the semantics are in the core.

mod arguments;
mod audit;
mod commands;
mod constraints;
mod export;
mod grade;
mod input;
mod outcome;
mod progress;
mod stress;
mod synth;
mod text;

use clap::Parser;
use std::process::ExitCode;

/// Steps are worked out in many small lists, on which the system's allocator spends a quarter of the time.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    let arguments = arguments::Arguments::parse();
    outcome::print(commands::run(&arguments), arguments.json)
}
