//! Runs Spin on an exported model. It needs `spin` and `gcc` on the path, and uses `tcc` if that is there.

use mapsynth_core::Model;
use mapsynth_core::report::{ClauseKind, Verification};
use std::collections::BTreeSet;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

pub struct Options {
    /// For gcc, such as `-O2`. With none, tcc may compile it, in a tenth of the time.
    pub optimization: Option<&'static str>,
    pub depth: usize,
    pub megabytes: usize,
}

impl Options {
    /// For a model that is searched sooner than it is compiled.
    pub const SMALL: Options = Options {
        optimization: None,
        depth: 1_000_000,
        megabytes: 2048,
    };
}

/// A search of the whole state space.
#[derive(Debug)]
pub struct Search {
    /// The clauses whose goals some run meets, counted from 1.
    pub met: BTreeSet<usize>,
    pub states: u64,
    pub generating: Duration,
    pub compiling: Duration,
    pub searching: Duration,
}

pub fn parse(source: &str) -> Model {
    Model::parse(source, mapsynth_examples::LIBRARIES)
        .unwrap_or_else(|errors| panic!("{:?}\nin\n{source}", errors[0]))
}

/// The clauses whose goals our engine says some run meets, counted from 1.
pub fn met_by_us(verification: &Verification) -> BTreeSet<usize> {
    let clauses = verification
        .properties
        .iter()
        .flat_map(|property| &property.clauses);
    let met = clauses.zip(1..).filter(|(clause, _)| match clause.kind {
        ClauseKind::Safety => !clause.holds,
        ClauseKind::Possible => clause.holds,
        _ => false,
    });
    met.map(|(_, number)| number).collect()
}

/// What the command printed, and how long it took.
pub fn run(directory: &Path, line: &str) -> Result<(String, Duration), String> {
    let (words, started) = (Vec::from_iter(line.split(' ')), Instant::now());
    let program = words[0]
        .strip_prefix("./")
        .map_or(words[0].into(), |local| directory.join(local));
    let output = Command::new(program)
        .args(&words[1..])
        .current_dir(directory)
        .output();
    let output = output.map_err(|error| format!("cannot run `{line}`: {error}"))?;
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    match output.status.success() {
        true => Ok((printed, started.elapsed())),
        false => Err(format!("`{line}` failed:\n{printed}")),
    }
}

/// The clauses that Spin's verifier names. It is an error if it stopped early, or complains of
/// anything else.
pub fn met_by_spin(printed: &str) -> Result<BTreeSet<usize>, String> {
    let named = printed.lines().filter_map(|line| {
        let (_, rest) = line
            .split_once("assertion violated")?
            .1
            .split_once("met_clause")?;
        rest.split(')').next()?.parse().ok()
    });
    let met: BTreeSet<usize> = named.collect();
    let cut_short = [
        "max search depth too small",
        "Search not completed",
        "MEMLIM",
        "out of memory",
    ];
    let is_whole = printed.contains("Full statespace search")
        && printed.contains(&format!(", errors: {}\n", met.len()))
        && !cut_short.iter().any(|sign| printed.contains(sign));
    match is_whole {
        true => Ok(met),
        false => Err(format!("Spin did not finish its search:\n{printed}")),
    }
}

pub fn search(promela: &str, options: &Options) -> Result<Search, String> {
    let Options {
        optimization,
        depth,
        megabytes,
    } = options;
    let directory = tempfile::tempdir().map_err(|error| error.to_string())?;
    let here = directory.path();
    std::fs::write(here.join("model.pml"), promela).map_err(|error| error.to_string())?;
    let (complaints, generating) = run(here, "spin -a model.pml")?;
    if !complaints.is_empty() {
        return Err(format!("Spin complains:\n{complaints}"));
    }
    let vector = promela
        .split_whitespace()
        .find(|word| word.starts_with("-DVECTORSZ="))
        .ok_or("the file gives no size for a state")?;
    let compiler = match optimization {
        None if run(here, "tcc -v").is_ok() => "tcc".into(),
        level => format!("gcc {}", level.unwrap_or("-O0")),
    };
    let compile = format!("{compiler} -w {vector} -DSAFETY -DMEMLIM={megabytes} -o pan pan.c");
    let (_, compiling) = run(here, &compile)?;
    let (printed, searching) = run(here, &format!("./pan -c0 -n -w20 -m{depth}"))?;
    let stored = printed
        .lines()
        .find_map(|line| line.strip_suffix(" states, stored"));
    Ok(Search {
        met: met_by_spin(&printed)?,
        states: stored
            .and_then(|count| count.trim().parse().ok())
            .ok_or("Spin gave no count of states")?,
        generating,
        compiling,
        searching,
    })
}
