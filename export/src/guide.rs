//! The implementation guide: a maximal constraint, operation by operation, with its reasons.

use crate::markdown::{code, listed, sentence, text};
use crate::reasons::{Reasons, Strictness};
use mapsynth_core::report::*;
use mapsynth_core::{Budget, Model, Solutions};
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
    let mut guide = introduction(title, &model.outline(), synthesis, constraint, &warnings);
    guide += &standing(synthesis, constraint);
    for operation in rules.chunk_by(|a, b| a.event == b.event) {
        let event = &operation[0].event;
        let (mut why, mut strictness) = (String::new(), BTreeMap::new());
        for (index, decision) in synthesis.decisions.iter().enumerate() {
            if decision.event == *event {
                let (lines, how_strict) = reasons.of(index, budget)?;
                why += &lines;
                strictness.insert(index, how_strict);
            }
        }
        guide += &format!("\n## Operation {}\n", code(event));
        for (index, rule) in operation.iter().enumerate() {
            let is_alternative = operation[..index].iter().any(|it| it.label == rule.label);
            guide += &fields(rule, is_alternative, &strictness);
        }
        if !why.is_empty() {
            guide += &format!("\nWhat these rules prevent:\n\n{why}");
        }
    }
    if !reasons.runs.is_empty() {
        guide += "\n## What goes wrong otherwise\n\n\
            Each run is a shortest one, under a mapping that breaks one rule and keeps the others.\n";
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
    let left_out = synthesis.census.left_out.iter();
    let left_out: String = left_out
        .map(|it| format!("- {} by the rule {}\n", it.count, sentence(&it.rule)))
        .collect();
    let left_out = match left_out.is_empty() {
        true => left_out,
        false => format!(
            "Of {} combinations of options, these were left out untried:\n\n{left_out}\n",
            synthesis.census.combinations
        ),
    };
    format!(
        "# Implementation guide: {}\n\n{promise}{}\n\
         That holds within the model: for its attacker, and for the numbers of users and values \
         that it declares. Mappings that follow the rules: {}. Valid mappings in all: {}, of {} \
         candidates.\n\n{left_out}\
         | a field that is | means |\n|---|---|\n\
         | given | The model fixes it. Nothing else was tried there. |\n\
         | required | Only what is listed may go there, in every valid mapping. |\n\
         | required here | Only what is listed goes with the other rules of this guide. Other valid mappings differ. |\n\
         | preferred | Something else would be valid too, but the model prefers what is listed. |\n\
         | free | Every option that was tried is safe; they are all listed. |\n\n\
         `none` leaves a field empty. `any` lets the sender put in what it likes, unchecked. \
         `echo` repeats a field of the request. The receiver must check everything else.\n",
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
            text(&preference.description)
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

/// What goes where. The cells hold only names, which cannot contain a table's `|`.
fn fields(
    rule: &WiredRule,
    is_alternative: bool,
    strictness: &BTreeMap<usize, Strictness>,
) -> String {
    let label = code(&rule.label);
    let opening = if is_alternative { "Or else " } else { "" };
    let Some(target) = &rule.target else {
        return format!("\n{opening}{label} stays unmapped: it needs the design's own channel.\n");
    };
    let mut section = format!("\n{opening}{label} travels as {}.\n", code(target));
    let (empty, filled): (Vec<_>, Vec<_>) = rule.fields.iter().partition(|field| {
        field.freedom == Freedom::Fixed && field.fillings.iter().all(|it| it.text == "none")
    });
    if !filled.is_empty() {
        section += "\n| field | in the | holds | rule |\n|---|---|---|---|\n";
    }
    for field in filled {
        let half = if field.port.is_result {
            "response"
        } else {
            "request"
        };
        let holds = listed(field.fillings.iter().map(|it| &*it.text), "or");
        let freedom = match field.freedom {
            Freedom::Fixed => "given",
            Freedom::Free => "free",
            _ => match field.decision.and_then(|it| strictness.get(&it)) {
                Some(Strictness::Preferred) => "**preferred**",
                Some(Strictness::RequiredHere) => "**required here**",
                _ => "**required**",
            },
        };
        section += &format!(
            "| {} | {half} | {holds} | {freedom} |\n",
            code(&field.port.name)
        );
    }
    if !empty.is_empty() {
        let names = listed(empty.iter().map(|field| &*field.port.name), "and");
        section += &format!("\nGiven as empty: {names}.\n");
    }
    section
}
