//! Questions about one of the constraints that `synth` lists.

use crate::outcome::Answer;
use crate::text;
use mapsynth_core::report::{Constraint, Decision, Error, Synthesis};
use mapsynth_core::{Budget, Model};
use serde_json::json;
use std::num::NonZeroUsize;

pub fn alternative(synthesis: &Synthesis, number: NonZeroUsize) -> Result<&Constraint, Error> {
    let listed = synthesis
        .overview
        .as_ref()
        .map_or(&[][..], |it| &it.alternatives);
    let found = listed.get(number.get() - 1).map(|it| &it.constraint);
    found.ok_or_else(|| {
        Error::Input(format!(
            "there is no alternative {number}: the space has {}",
            listed.len()
        ))
    })
}

fn find_option(decisions: &[Decision], written: &str) -> Result<(usize, usize), Error> {
    // Constraints are printed as `event: b.field != a.parameter`, so that form is taken too.
    let plain = |text: &str| {
        let text: String = text.split_whitespace().collect();
        let text = text.replace(":b.", ".").replace("(a.", "(");
        text.trim_start_matches("a.")
            .trim_end_matches('!')
            .to_string()
    };
    let same = |a: &str, b: &str| plain(a) == plain(b);
    let (name, option) = written.split_once('=').unwrap_or((written, ""));
    let Some(decision) = decisions
        .iter()
        .position(|decision| same(&decision.name, name))
    else {
        let names: Vec<&str> = decisions
            .iter()
            .map(|decision| decision.name.as_str())
            .collect();
        return Err(Error::Input(format!(
            "there is no decision `{}`; the decisions are {}",
            name.trim(),
            names.join(", ")
        )));
    };
    let Decision { name, options, .. } = &decisions[decision];
    let unknown = || {
        Error::Input(format!(
            "`{name}` has no option `{}`; its options are {}",
            option.trim(),
            options.join(", ")
        ))
    };
    Ok((
        decision,
        options
            .iter()
            .position(|other| same(other, option))
            .ok_or_else(unknown)?,
    ))
}

pub fn explain_option(
    model: &Model,
    written: &str,
    constraint: NonZeroUsize,
    alternative_number: Option<NonZeroUsize>,
    budget: &mut Budget,
) -> Result<Answer, Error> {
    let (decision, option) = find_option(&model.decisions()?, written)?;
    let mut solutions = model.solve(budget)?;
    let number = alternative_number.unwrap_or(constraint);
    let synthesis = solutions.synthesis(number.get(), budget)?;
    let (name, chosen) = match (alternative_number, &synthesis.constraints[..]) {
        (_, []) => ("", None),
        (Some(_), _) => ("Alternative", Some(alternative(&synthesis, number)?)),
        (None, listed) => {
            let missing = format!(
                "there is no constraint {number}: the space has {}",
                listed.len()
            );
            (
                "Constraint",
                Some(listed.get(number.get() - 1).ok_or(Error::Input(missing))?),
            )
        }
    };
    let (flaw, elsewhere) = match chosen {
        Some(Constraint { options, .. }) => (
            solutions.why_excluded(options, decision, option, budget)?,
            solutions.valid_with(options, decision, option)?,
        ),
        None => {
            let open = vec![None; synthesis.decisions.len()];
            (solutions.why_not(&open, decision, option, budget)?, None)
        }
    };
    let against = elsewhere.iter().flat_map(|it| &it.against);
    let against = text::against("Even the best mapping with it goes against", against);
    let (text, warnings) = match (&flaw, &elsewhere) {
        (None, _) => {
            let verb = match chosen.is_some_and(|it| it.options[decision].contains(&option)) {
                true => "allows",
                false => "would stay valid with",
            };
            let doubts = text::doubts(&synthesis.warnings);
            (
                format!("{name} {number} {verb} this option.\n{doubts}{against}"),
                synthesis.warnings,
            )
        }
        (Some(flaw), elsewhere) => {
            let scope = match elsewhere {
                None => "No valid mapping has this option.\n".into(),
                Some(it) if it.needs.is_empty() => format!(
                    "Some valid mappings have this option, but it does not go with all the other choices of {} {number}.\n{against}",
                    name.to_lowercase()
                ),
                Some(it) => format!(
                    "Some valid mappings have this option, but not with the other choices of {} {number}. One also has:\n{}{against}",
                    name.to_lowercase(),
                    text::indented(&it.needs.join("\n"))
                ),
            };
            (
                format!("{scope}\nWith this option:\n\n{}", text::flaw(flaw)),
                model.warnings_about(None)?,
            )
        }
    };
    let json = json!({ "flaw": flaw, "elsewhere": elsewhere });
    Ok(Answer::new(flaw.is_none(), text, json).despite(warnings))
}
