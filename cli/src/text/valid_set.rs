//! The valid set as lists of constraints.

use super::{NO_VALID_MAPPING, against, counted, doubts, indented, left_out};
use mapsynth_core::report::*;

pub(super) fn headline(synthesis: &Synthesis) -> String {
    let candidates = counted(&synthesis.candidates, "candidate");
    let verdict = match &synthesis.valid {
        Some(valid) => format!("{valid} valid of {candidates}.\n"),
        None if synthesis.stats.explored == 0 => format!(
            "The valid ones of {candidates} were not counted; --all goes on until they are.\n\
             The mapping below is valid, {} proven best.\n",
            if synthesis.proven { "and" } else { "but not" }
        ),
        None => {
            format!("Stopped at the first valid one of {candidates}; --all decides them all.\n")
        }
    };
    verdict + &doubts(&synthesis.warnings)
}

/// `flat` lists the maximal constraints themselves, and not the alternatives.
pub fn synthesis(synthesis: &Synthesis, flat: bool) -> String {
    let mut text = headline(synthesis);
    text += &left_out(&synthesis.census);
    if let Some(overview) = synthesis
        .overview
        .as_ref()
        .filter(|it| !it.common.is_empty())
    {
        text += &format!(
            "\nEvery valid mapping has:\n{}",
            indented(&overview.common.join("\n"))
        );
    }
    text += &match &synthesis.overview {
        Some(overview) if !flat => alternatives(synthesis, overview),
        _ => constraints(synthesis),
    };
    let heading = match (&synthesis.preferences[..], &synthesis.valid) {
        ([_, ..], Some(_)) => "The best valid mapping",
        _ => "One valid mapping",
    };
    text += &synthesis
        .mapping
        .as_ref()
        .map_or(NO_VALID_MAPPING.into(), |mapping| {
            format!("\n{heading}:\n\n{mapping}")
        });
    text + "\n" + &statistics(&synthesis.stats)
}

pub(super) fn statistics(stats: &Stats) -> String {
    format!(
        "{:.3} s ({:.3} verifying, {:.3} generalizing); {} explored, {} verified, {} skipped; {}.\n",
        stats.seconds,
        stats.seconds_verifying,
        stats.seconds_generalizing,
        stats.explored,
        stats.verified,
        stats.skipped,
        counted(stats.states, "state")
    )
}

fn rules(synthesis: &Synthesis, constraint: &Constraint) -> String {
    let missed = |opening, lines: &[usize]| {
        against(opening, lines.iter().map(|it| &synthesis.preferences[*it]))
    };
    let notes = missed("It goes against", &constraint.against)
        + &missed(
            "Some of its mappings go against",
            &constraint.partly_against,
        );
    indented(&constraint.readable) + &indented(&notes)
}

fn alternatives(synthesis: &Synthesis, overview: &Overview) -> String {
    let mut text = String::new();
    for (index, alternative) in overview.alternatives.iter().enumerate() {
        let size = counted(&alternative.constraint.size, "mapping");
        let variants = match alternative.variants {
            1 => String::new(),
            count => format!(" in each of {count} variants"),
        };
        text += &format!("\nAlternative {} ({size}{variants}):\n", index + 1);
        text += &rules(synthesis, &alternative.constraint);
        text.extend(
            alternative
                .interchangeable
                .iter()
                .map(|fields| format!("  Its variants swap {fields}.\n")),
        );
    }
    if overview.overlap {
        text += &format!(
            "\nThey overlap, so their sizes add up to more than the {} that they hold.\n",
            counted(&overview.covered, "mapping")
        );
    }
    if synthesis.valid.as_ref() != Some(&overview.covered) {
        text += &format!(
            "\nThese hold {} of the valid mappings; --alternatives N lists more.\n",
            overview.covered
        );
    }
    text
}

pub(super) fn constraints(synthesis: &Synthesis) -> String {
    let mut text = String::new();
    for (index, constraint) in synthesis.constraints.iter().enumerate() {
        let size = counted(&constraint.size, "mapping");
        text += &match synthesis.cut_short {
            true => {
                format!("\nA constraint that is valid, but not known to be maximal ({size}):\n")
            }
            false => format!("\nMaximal constraint {} ({size}):\n", index + 1),
        };
        text += &rules(synthesis, constraint);
    }
    if synthesis.constraints.len() > 1 {
        text += "\nConstraints can overlap: a mapping may be in several.\n";
    }
    if synthesis.valid.is_some() && !synthesis.largest_first {
        text += "\nFinding the largest was too much work, so there may be larger ones.\n";
    }
    if synthesis.more == Some(true) {
        text += "\nThere are more maximal constraints; --constraints N lists them.\n";
    }
    text
}
