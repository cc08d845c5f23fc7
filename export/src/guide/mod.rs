//! The implementation guide: a maximal constraint, operation by operation, with its reasons.

mod operations;
mod reasons;
mod runs;

use crate::markdown::{code, comment, opening, sentence, text};
use mapsynth_core::report::*;
use mapsynth_core::{Budget, Model, Solutions};
use reasons::Reasons;
use std::collections::BTreeMap;

pub(crate) fn numbered(
    model: &Model,
    title: &str,
    number: usize,
    budget: &mut Budget,
) -> Result<String, Error> {
    let mut solutions = model.solve(budget)?;
    let synthesis = solutions.synthesis(number.saturating_add(1), budget)?;
    let constraint = synthesis.constraints.get(number).ok_or_else(|| {
        Error::Input(match synthesis.constraints.len() {
            0 => "no mapping of the space is valid, so there is nothing to implement".into(),
            all => format!("there is no constraint {}: the space has {all}", number + 1),
        })
    })?;
    guide(model, title, solutions, &synthesis, constraint, budget)
}

pub(crate) fn for_options(
    model: &Model,
    title: &str,
    options: &[Vec<usize>],
    budget: &mut Budget,
) -> Result<String, Error> {
    let mut solutions = model.solve(budget)?;
    let constraint = solutions.constraint(options, budget)?;
    let synthesis = solutions.synthesis(1, budget)?;
    guide(model, title, solutions, &synthesis, &constraint, budget)
}

/// Only the most preferred part of the constraint is recommended.
fn guide(
    model: &Model,
    title: &str,
    mut solutions: Solutions,
    synthesis: &Synthesis,
    constraint: &Constraint,
    budget: &mut Budget,
) -> Result<String, Error> {
    let constraint = &solutions.constraint(&constraint.preferred, budget)?;
    let rules = model.constraint_wiring(&constraint.options)?.rules;
    let warnings = solutions.warnings_within(&constraint.options, budget)?;
    let mut reasons = Reasons {
        solutions,
        synthesis,
        constraint,
        runs: Vec::new(),
    };
    let (mut why, mut strictness) = (BTreeMap::<&str, String>::new(), Vec::new());
    for (index, decision) in synthesis.decisions.iter().enumerate() {
        let (lines, how_strict) = reasons.of(index, budget)?;
        *why.entry(&decision.event).or_default() += &lines;
        strictness.push(how_strict);
    }
    let best = Subject::Candidate(constraint.member.clone());
    let briefing = model.briefing(&best)?;
    let plan = operations::Plan {
        briefing: &briefing,
        rules: &rules,
        why,
        strictness,
    };

    let mut guide = introduction(title, &model.outline(), synthesis, constraint, &warnings);
    if !briefing.introduction.is_empty() {
        guide += "\n## The model\n";
        guide.extend(
            briefing
                .introduction
                .iter()
                .map(|it| format!("\n{}\n", opening(it))),
        );
    }
    guide += &standing(synthesis, constraint);
    if let Some(steps) = model.verify(&best, budget)?.honest_run() {
        guide += &format!("\n## A run that works\n\n{}", runs::steps(steps));
    }
    guide += &plan.text();
    guide += &left_out(&synthesis.census);
    if !reasons.runs.is_empty() {
        guide += "\n## What goes wrong otherwise\n\n\
            Each run is a shortest one, under a mapping that breaks only the rules that its reason names.\n";
    }
    for (index, (heading, steps)) in reasons.runs.iter().enumerate() {
        guide += &format!("\n### Run {}: {heading}\n\n{steps}", index + 1);
    }
    Ok(guide)
}

fn introduction(
    title: &str,
    outline: &Outline,
    synthesis: &Synthesis,
    constraint: &Constraint,
    warnings: &[Diagnostic],
) -> String {
    let properties = outline.properties.iter().map(|property| {
        let line = format!("- {} {}", code(&property.name), text(&property.description));
        format!("{}\n", line.trim_end())
    });
    let promise = match properties.collect::<String>() {
        list if list.is_empty() => "The rules below guarantee nothing.\n".into(),
        list => format!(
            "Every mapping that follows all the rules below has these properties:\n\n{list}"
        ),
    };
    let warning = |it: &Diagnostic| format!("\n> **Warning:** {}.\n", sentence(&it.message));
    format!(
        "# Implementation guide: {}\n\n{promise}{}\n\
         That holds within the model: for its attacker, and for the numbers of users and values \
         that it declares. Mappings that follow the rules: {}. Valid mappings in all: {}, of {} \
         candidates.\n",
        text(title),
        warnings.iter().map(warning).collect::<String>(),
        constraint.size,
        synthesis.valid.as_deref().unwrap_or("unknown"),
        synthesis.candidates,
    )
}

/// How the constraint stands among all the valid mappings.
fn standing(synthesis: &Synthesis, constraint: &Constraint) -> String {
    let mut section = String::new();
    for line in &constraint.against {
        let preference = &synthesis.preferences[*line];
        let note = format!(
            "> **These rules go against the model's preference** {}. {}",
            code(&preference.text),
            comment(&preference.description)
        );
        section += &format!("\n{}\n", note.trim_end());
    }
    let common = synthesis.overview.iter().flat_map(|it| &it.common);
    let common: String = common.map(|line| format!("- {}\n", code(line))).collect();
    if !common.is_empty() {
        section += &format!("\n## What every valid mapping has\n\n{common}");
    }
    section
}

fn left_out(census: &Census) -> String {
    if census.left_out.is_empty() {
        return String::new();
    }
    let rule = |it: &LeftOut| format!("- {} by the rule {}\n", it.count, sentence(&it.rule));
    format!(
        "\n## What was not tried\n\nOf {} combinations of options, these were left out:\n\n{}",
        census.combinations,
        census.left_out.iter().map(rule).collect::<String>()
    )
}
