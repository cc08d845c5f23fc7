//! Asks the core each command's question.

use crate::arguments::{Arguments, Command, Source, Strategy};
use crate::input::Input;
use crate::outcome::{Answer, Failure};
use crate::progress::with_budget;
use crate::text;
use mapsynth_core::report::{Decision, Error, Subject};
use mapsynth_core::{Budget, Model};
use serde_json::json;

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let ask =
        |source: &Source,
         question: &dyn Fn(&Model, &Input, &mut Budget) -> Result<Answer, Error>| {
            let input = Input::read(&source.file, &arguments.libraries)?;
            let model = input.parse()?;
            let mut answer =
                with_budget(&arguments.limits, |budget| question(&model, &input, budget))?;
            answer
                .warnings
                .insert_str(0, &input.render(model.warnings()));
            let found = answer.json["warnings"]
                .as_array()
                .into_iter()
                .flatten()
                .cloned();
            answer.json["warnings"] = model
                .warnings()
                .iter()
                .map(|warning| json!(warning))
                .chain(found)
                .collect();
            Ok(answer)
        };
    match &arguments.command {
        Command::Check(source) => ask(source, &|model, input, budget| {
            verify(model, input, Subject::Design, budget)
        }),
        Command::Verify { source, mapping } => ask(source, &|model, input, budget| {
            verify(model, input, Subject::Mapping(mapping.clone()), budget)
        }),
        Command::Attack(source) => ask(source, &|model, _, budget| {
            let attack = model.attack(budget)?;
            Ok(Answer::new(!attack.found, text::attack(&attack), attack))
        }),
        Command::Synth {
            source,
            strategy,
            all,
            constraints,
        } => ask(source, &|model, _, budget| {
            let synthesis = match constraints {
                Some(count) if *strategy == Strategy::Family => {
                    model.solve(budget)?.synthesis(*count, budget)?
                }
                Some(_) => {
                    return Err(Error::Input(
                        "--constraints goes with --strategy family".into(),
                    ));
                }
                None => model.synthesize((*strategy).into(), *all, budget)?,
            };
            Ok(Answer::new(
                synthesis.mapping.is_some(),
                text::synthesis(&synthesis),
                synthesis,
            ))
        }),
        Command::Constraint { source, name } => ask(source, &|model, _, budget| {
            let check = model.solve(budget)?.check(name, budget)?;
            Ok(Answer::new(
                check.valid,
                text::constraint_check(&check),
                check,
            ))
        }),
        Command::Repair { source, mapping } => {
            ask(source, &|model, _, budget| repair(model, mapping, budget))
        }
        Command::Explain {
            source,
            option: None,
            ..
        } => ask(source, &|model, _, budget| {
            let clash = model.clash(budget)?;
            Ok(Answer::new(
                clash.is_none(),
                text::clash(clash.as_ref()),
                json!({ "clash": clash }),
            ))
        }),
        Command::Explain {
            source,
            option: Some(option),
            constraint,
        } => ask(source, &|model, _, budget| {
            explain_option(model, option, constraint.get(), budget)
        }),
        Command::Export(request) => ask(&request.source, &|model, _, budget| {
            request.run(model, budget)
        }),
        Command::Grade(request) => Ok(request.run(arguments)?),
        Command::Example { name } => Ok(example(name.as_deref())?),
    }
}

fn verify(
    model: &Model,
    input: &Input,
    subject: Subject,
    budget: &mut Budget,
) -> Result<Answer, Error> {
    let verification = model.verify(&subject, budget)?;
    let warnings = input.render(&verification.warnings);
    Ok(Answer {
        warnings,
        ..Answer::new(
            verification.valid,
            text::verification(&verification),
            verification,
        )
    })
}

fn repair(model: &Model, mapping: &str, budget: &mut Budget) -> Result<Answer, Error> {
    let valid = model
        .verify(&Subject::Mapping(mapping.into()), budget)?
        .valid;
    let repair = if valid {
        None
    } else {
        model.solve(budget)?.repair(mapping)?
    };
    let text = match &repair {
        Some(repair) => text::repair(repair),
        None if valid => format!("`{mapping}` is valid, and needs no repair.\n"),
        None => text::NO_VALID_MAPPING.into(),
    };
    Ok(Answer::new(
        valid || repair.is_some(),
        text,
        json!({ "valid": valid, "repair": repair }),
    ))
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

fn explain_option(
    model: &Model,
    written: &str,
    number: usize,
    budget: &mut Budget,
) -> Result<Answer, Error> {
    let (decision, option) = find_option(&model.decisions()?, written)?;
    let mut solutions = model.solve(budget)?;
    let constraints = solutions.synthesis(number, budget)?.constraints;
    let flaw = match constraints.get(number - 1) {
        Some(constraint) => {
            solutions.why_excluded(&constraint.options, decision, option, budget)?
        }
        None if constraints.is_empty() => solutions.why_not(
            &vec![None; model.decisions()?.len()],
            decision,
            option,
            budget,
        )?,
        None => {
            return Err(Error::Input(format!(
                "there is no constraint {number}: the space has {}",
                constraints.len()
            )));
        }
    };
    let text = flaw.as_ref().map_or_else(
        || format!("Constraint {number} allows this option.\n"),
        |flaw| format!("With this option:\n\n{}", text::flaw(flaw)),
    );
    Ok(Answer::new(flaw.is_none(), text, json!({ "flaw": flaw })))
}

fn example(name: Option<&str>) -> Result<Answer, Error> {
    let examples = mapsynth_examples::EXAMPLES
        .iter()
        .map(|example| (example.name, example.title, example.source));
    let mut bundled = examples.chain(
        mapsynth_examples::LIBRARIES
            .iter()
            .map(|library| (library.name, "a library", library.source)),
    );
    let Some(name) = name else {
        let list = bundled
            .clone()
            .map(|(name, title, _)| format!("{name:16}{title}\n"))
            .collect();
        return Ok(Answer::new(
            true,
            list,
            json!({ "examples": bundled.map(|entry| entry.0).collect::<Vec<_>>() }),
        ));
    };
    match bundled.find(|entry| entry.0 == name) {
        Some((_, _, source)) => Ok(Answer::new(
            true,
            source.into(),
            json!({ "source": source }),
        )),
        None => Err(Error::Input(format!(
            "there is no example `{name}`; `mapsynth example` lists them"
        ))),
    }
}
