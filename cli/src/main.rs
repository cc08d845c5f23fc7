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

fn main() -> ExitCode {
    let arguments = arguments::Arguments::parse();
    outcome::print(commands::run(&arguments), arguments.json)
}
