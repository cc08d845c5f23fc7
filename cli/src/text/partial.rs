//! How far an unfinished search of a space has got.

use super::counted;
use mapsynth_core::report::{Partial, Repair};

/// Rounded down, so that it is never 100%.
fn share(partial: &Partial) -> String {
    format!(
        "{:.2}%",
        ((partial.share * 10_000.0).floor() / 100.0).min(99.99)
    )
}

fn fields(partial: &Partial) -> Vec<&str> {
    partial.costly.iter().map(|costly| &*costly.field).collect()
}

/// For the line of the progress bar.
pub fn brief(partial: &Partial) -> String {
    let costliest = fields(partial)
        .first()
        .map_or(String::new(), |field| format!("; costliest: {field}"));
    format!(
        "; {} decided, {} valid so far{costliest}",
        share(partial),
        partial.valid
    )
}

/// A valid mapping that the search may yet improve on.
pub fn best(best: &Repair) -> String {
    if best.changes.is_empty() {
        return format!("Best so far:\n{}", best.mapping);
    }
    let changes = best.changes.iter();
    let lines: String = changes
        .map(|it| format!("  {} = {}\n", it.field, it.to))
        .collect();
    format!(
        "Best so far, with {}:\n{lines}",
        counted(best.changes.len(), "change")
    )
}

pub fn full(partial: &Partial) -> String {
    let Partial {
        decided,
        candidates,
        valid,
        ..
    } = partial;
    let mut text = format!(
        "Decided so far: {decided} of {candidates} candidates ({}), of which {valid} are valid.\n",
        share(partial)
    );
    text.extend(partial.best.iter().map(|it| format!("\n{}", best(it))));
    for constraint in &partial.constraints {
        text += "\nProven valid, but not known to be maximal:\n";
        text.extend(constraint.lines().map(|line| format!("  {line}\n")));
    }
    if !partial.costly.is_empty() {
        text += "\nThese open fields cost most. Fix one, or list its options with `? in {…}`:\n";
        let line = |costly: &mapsynth_core::report::CostlyField| {
            format!(
                "  {} ({} options undecided)\n",
                costly.field, costly.options
            )
        };
        text.extend(partial.costly.iter().map(line));
    }
    text
}
