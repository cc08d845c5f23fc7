//! How far an unfinished search of a space has got.

use mapsynth_core::report::Partial;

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
