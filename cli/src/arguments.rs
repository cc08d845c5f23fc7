//! The commands and flags.

use clap::{Args, Parser, Subcommand, ValueEnum};
use std::num::NonZeroUsize;
use std::path::PathBuf;

/// Finds the ways of building a design on a platform that keep it secure.
#[derive(Parser)]
#[command(name = "mapsynth", version, after_help = EXIT_STATUS)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Print one JSON object
    #[arg(long, global = true)]
    pub json: bool,
    /// A file that models can `use` by its name; it replaces a bundled library of that name
    #[arg(long = "library", global = true, value_name = "FILE")]
    pub libraries: Vec<PathBuf>,
    #[command(flatten)]
    pub limits: Limits,
}

const EXIT_STATUS: &str = "Exit status: 0 valid (for `attack`, none exists); 1 violated, or no valid mapping; \
2 bad input; 3 a limit stopped the search; 4 internal error.";

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Stop when a search has stored this many states [default: 20000000]
    #[arg(long, global = true, value_name = "N")]
    pub max_states: Option<u64>,
    /// Stop when all threads together hold this many MiB [default: 2048]
    #[arg(long, global = true, value_name = "MIB")]
    pub max_memory: Option<u32>,
    /// Stop after this many seconds
    #[arg(long, global = true, value_name = "SECONDS")]
    pub max_seconds: Option<u32>,
    /// Search on at most this many threads [default: one for each core]
    #[arg(long, global = true, value_name = "N")]
    pub threads: Option<NonZeroUsize>,
}

#[derive(Args)]
pub struct Source {
    /// The model, or - for standard input
    pub file: PathBuf,
}

#[derive(Subcommand)]
pub enum Command {
    /// Is the model well formed, and does the design alone have its properties?
    Check(Source),
    /// Does the implementation under one mapping have the properties?
    Verify {
        #[command(flatten)]
        source: Source,
        #[arg(long, value_name = "NAME")]
        mapping: String,
        /// First show a run in which the protocol works, with no attacker in it
        #[arg(long)]
        honest: bool,
        /// If it is valid, also try a stronger attacker and more sessions, one change at a time
        #[arg(long)]
        stress: bool,
    },
    /// Try the attack on one mapping under another, and see where it stops
    Rerun {
        #[command(flatten)]
        source: Source,
        /// The mapping that has the attack
        #[arg(long, value_name = "NAME")]
        from: String,
        /// The mapping to try it under
        #[arg(long, value_name = "NAME")]
        mapping: String,
        /// The property that it breaks [default: the first that has an attack]
        #[arg(long, value_name = "NAME")]
        property: Option<String>,
    },
    /// Find a mapping of the space that breaks a safety property
    Attack(Source),
    /// Find the valid mappings of the space
    Synth {
        #[command(flatten)]
        source: Source,
        #[arg(long, value_enum, default_value = "family")]
        strategy: Strategy,
        /// Decide the whole space, however large it is
        #[arg(long)]
        all: bool,
        /// How many alternatives `family` lists [default: 5]
        #[arg(long, value_name = "N")]
        alternatives: Option<usize>,
        /// List this many maximal constraints instead, swapped fields and all
        #[arg(long, value_name = "N", conflicts_with = "alternatives")]
        constraints: Option<usize>,
    },
    /// Are all the mappings of a `constraint` block valid, and is it maximal?
    Constraint {
        #[command(flatten)]
        source: Source,
        #[arg(long)]
        name: String,
    },
    /// Find the best valid mapping that changes the fewest decisions of an insecure one
    Repair {
        #[command(flatten)]
        source: Source,
        #[arg(long, value_name = "NAME")]
        mapping: String,
    },
    /// Why is there no valid mapping? Or why is an option ruled out?
    Explain {
        #[command(flatten)]
        source: Source,
        /// An option that a constraint excludes, such as 'forward.query[1] = any'
        #[arg(long, value_name = "DECISION=OPTION")]
        option: Option<String>,
        /// Which constraint, counted as `synth --constraints` lists them
        #[arg(long, value_name = "N", default_value = "1", requires = "option")]
        constraint: NonZeroUsize,
        /// Or which alternative, counted as `synth` lists them
        #[arg(
            long,
            value_name = "N",
            requires = "option",
            conflicts_with = "constraint"
        )]
        alternative: Option<NonZeroUsize>,
    },
    /// Write state machines, a trace, results, an implementation guide or Promela
    Export(Export),
    /// Is a real login sound? It reads a browser's recording of one, and needs no model
    Audit(Audit),
    /// Check answers to an exercise against the teacher's own model
    Grade(Grade),
    /// Print a bundled example or library, or list them
    Example { name: Option<String> },
}

#[derive(Args)]
#[command(
    after_help = "Exit status: 0 secure if the listed checks are made; 1 no choice of checks makes it secure, \
or it departs from --mapping; 2 no known login is in the file; 3 a limit stopped the search."
)]
pub struct Audit {
    /// A HAR file from the browser's developer tools, or - for standard input
    #[arg(required_unless_present = "example")]
    pub recording: Option<PathBuf>,
    /// Audit the bundled recording
    #[arg(long, conflicts_with = "recording")]
    pub example: bool,
    /// Read it against your own model on `web`, and not as OAuth
    #[arg(long, value_name = "FILE")]
    pub model: Option<PathBuf>,
    /// List where it departs from this mapping of your model
    #[arg(long, value_name = "NAME", requires = "model")]
    pub mapping: Option<String>,
    /// Only this login, where the recording has several
    #[arg(long, value_name = "N", conflicts_with = "model")]
    pub login: Option<NonZeroUsize>,
    /// Print the recording as a model, and no verdict
    #[arg(long)]
    pub print_model: bool,
}

#[derive(Args)]
pub struct Export {
    #[command(flatten)]
    pub source: Source,
    #[arg(long, value_enum)]
    pub format: Format,
    /// The mapping [default: the design alone; for json, everything]
    #[arg(long, value_name = "NAME")]
    pub mapping: Option<String>,
    /// For mermaid: the property whose trace is drawn [default: the first that fails]
    #[arg(long, value_name = "NAME")]
    pub property: Option<String>,
    /// For mermaid: the clause of that property, counted from 1
    #[arg(long, value_name = "N", requires = "property")]
    pub clause: Option<NonZeroUsize>,
    /// For guide: the constraint, counted as `synth --constraints` lists them [default: 1]
    #[arg(long, value_name = "N")]
    pub constraint: Option<NonZeroUsize>,
    /// For guide: the alternative, counted as `synth` lists them
    #[arg(long, value_name = "N", conflicts_with = "constraint")]
    pub alternative: Option<NonZeroUsize>,
    /// The heading [default: the file's name]
    #[arg(long, value_name = "TEXT")]
    pub title: Option<String>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    /// The state machines, for Graphviz
    Dot,
    /// A trace, as a sequence diagram
    Mermaid,
    /// The verdicts, and the synthesis
    Json,
    /// An implementation guide, in Markdown
    Guide,
    /// The system as guarded commands, for Spin
    Promela,
}

#[derive(Args)]
#[command(
    after_help = "Exit status: 2 if the exercise or an answer is unreadable; \
else 3 if an answer is undecided; else 1 if one fails; else 0."
)]
pub struct Grade {
    /// The teacher's own link, or a file that holds it
    pub exercise: PathBuf,
    /// Each a link, a file that holds one, or a model file
    #[arg(required = true, value_name = "ANSWER")]
    pub answers: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Strategy {
    /// Explore once for the whole space
    Family,
    /// The paper's algorithm: skip whole bad regions
    Generalize,
    /// Check the candidates one by one
    Naive,
}

impl From<Strategy> for mapsynth_core::report::Strategy {
    fn from(strategy: Strategy) -> Self {
        match strategy {
            Strategy::Family => Self::Family,
            Strategy::Generalize => Self::Generalize,
            Strategy::Naive => Self::Naive,
        }
    }
}
