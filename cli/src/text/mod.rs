//! Reports as text for a terminal.

mod advice;
pub mod audit;
pub mod partial;
mod runs;
mod spaces;
mod valid_set;

pub use advice::*;
pub use runs::*;
pub use spaces::*;
pub use valid_set::*;

use mapsynth_core::report::*;

pub const NO_VALID_MAPPING: &str =
    "No mapping of the space is valid. `mapsynth explain` says why.\n";

pub fn indented(text: &str) -> String {
    text.lines().map(|line| format!("  {line}\n")).collect()
}

pub fn counted(count: impl ToString, noun: &str) -> String {
    let count = count.to_string();
    format!("{count} {noun}{}", if count == "1" { "" } else { "s" })
}

pub fn line_of(place: &Place) -> String {
    match &place.library {
        Some(library) => format!("line {} of {library}", place.line),
        None => format!("line {}", place.line),
    }
}

/// Goes right under a verdict, so that nobody reads the one without the other.
pub fn doubts(warnings: &[Diagnostic]) -> String {
    let doubt = |it: &Diagnostic| format!("  Warning: {} ({}).\n", it.message, line_of(&it.place));
    warnings.iter().map(doubt).collect()
}

fn left_out(census: &Census) -> String {
    if census.left_out.is_empty() {
        return String::new();
    }
    let width = census.left_out.iter().map(|it| it.count.len()).max();
    let width = width.unwrap_or_default();
    let rule = |it: &LeftOut| format!("  {:>width$}  {}\n", it.count, it.rule);
    format!(
        "Of {} of options, these rules left out:\n{}",
        counted(&census.combinations, "combination"),
        census.left_out.iter().map(rule).collect::<String>()
    )
}

pub fn against<'a>(opening: &str, preferences: impl IntoIterator<Item = &'a Preference>) -> String {
    let lines = |it: &Preference| {
        format!(
            "{opening} `prefer {}`.\n{}",
            it.text,
            indented(&it.description)
        )
    };
    preferences.into_iter().map(lines).collect()
}
