//! Asks the core each command's question.

use crate::arguments::{Arguments, Command, Source, Strategy};
use crate::constraints::explain_option;
use crate::input::Input;
use crate::outcome::{Answer, Failure};
use crate::progress::with_deadline;
use crate::text;
use mapsynth_core::report::{ClauseKind, Error, Repair, Subject};
use mapsynth_core::{Budget, Model};
use serde_json::json;

pub fn run(arguments: &Arguments) -> Result<Answer, Failure> {
    let ask = |source: &Source, question: &dyn Fn(&Model, &mut Budget) -> Result<Answer, Error>| {
        let input = Input::read(&source.file, &arguments.libraries)?;
        let model = input.parse()?;
        let answer = with_deadline(arguments, |budget| question(&model, budget))?;
        Ok(answer.with_notes(&input))
    };
    match &arguments.command {
        Command::Check(source) => ask(source, &check),
        Command::Verify {
            source,
            mapping,
            honest,
            stress,
        } => {
            let (input, subject) = (
                Input::read(&source.file, &arguments.libraries)?,
                Subject::Mapping(mapping.clone()),
            );
            let model = input.parse()?;
            let mut answer = with_deadline(arguments, |budget| {
                verify(&model, subject.clone(), *honest, budget)
            })?;
            if *stress {
                crate::stress::add(&mut answer, &model, &subject, &arguments.limits)?;
            }
            Ok(answer.with_notes(&input))
        }
        Command::Rerun {
            source,
            from,
            mapping,
            property,
        } => ask(source, &|model, budget| {
            rerun(model, from, mapping, property.as_deref(), budget)
        }),
        Command::Attack(source) => ask(source, &|model, budget| {
            let attack = model.attack(budget)?;
            let answer = Answer::new(!attack.found, text::attack(&attack), &attack);
            Ok(answer.despite(attack.warnings))
        }),
        Command::Synth {
            source,
            strategy,
            all,
            alternatives,
            constraints,
        } => ask(source, &|model, budget| {
            let synthesis = match constraints.or(*alternatives) {
                Some(count) if *strategy == Strategy::Family => {
                    model.solve(budget)?.synthesis(count, budget)?
                }
                Some(_) => {
                    return Err(Error::Input(
                        "--constraints and --alternatives go with --strategy family".into(),
                    ));
                }
                None if *strategy == Strategy::Family => {
                    return crate::synth::best_first(model, *all, budget);
                }
                None => model.synthesize((*strategy).into(), *all, budget)?,
            };
            let text = text::synthesis(&synthesis, constraints.is_some());
            let answer = Answer::new(synthesis.mapping.is_some(), text, &synthesis);
            Ok(answer.despite(synthesis.warnings))
        }),
        Command::Constraint { source, name } => ask(source, &|model, budget| {
            let check = model.solve(budget)?.check(name, budget)?;
            let answer = Answer::new(check.valid, text::constraint_check(&check), &check);
            Ok(answer.despite(check.warnings))
        }),
        Command::Repair { source, mapping } => {
            ask(source, &|model, budget| repair(model, mapping, budget))
        }
        Command::Explain {
            source,
            option: None,
            ..
        } => ask(source, &explain),
        Command::Explain {
            source,
            option: Some(option),
            constraint,
            alternative,
        } => ask(source, &|model, budget| {
            explain_option(model, option, *constraint, *alternative, budget)
        }),
        Command::Export(request) => {
            ask(&request.source, &|model, budget| request.run(model, budget))
        }
        Command::Audit(request) => request.run(arguments),
        Command::Grade(request) => Ok(request.run(arguments)?),
        Command::Example { name } => Ok(example(name.as_deref())?),
    }
}

/// It is also asked whether the whole text is well formed, so it lists the warnings of every part.
fn check(model: &Model, budget: &mut Budget) -> Result<Answer, Error> {
    let mut answer = verify(model, Subject::Design, false, budget)?;
    answer.warnings.retain(|it| !model.warnings().contains(it));
    answer.warnings.splice(0..0, model.warnings().to_vec());
    Ok(answer)
}

fn verify(
    model: &Model,
    subject: Subject,
    honest: bool,
    budget: &mut Budget,
) -> Result<Answer, Error> {
    let verification = model.verify(&subject, budget)?;
    let mut text = text::verification(&verification);
    if honest {
        text.insert_str(0, &text::honest_run(&verification));
    }
    Ok(Answer::new(verification.valid, text, &verification).despite(verification.warnings))
}

fn rerun(
    model: &Model,
    from: &str,
    under: &str,
    property: Option<&str>,
    budget: &mut Budget,
) -> Result<Answer, Error> {
    let [first, second] = [from, under].map(|name| Subject::Mapping(name.into()));
    let verdicts = model.verify(&first, budget)?.properties;
    let chosen = verdicts
        .iter()
        .filter(|it| property.is_none_or(|name| it.name == name));
    let mut clauses = chosen.flat_map(|verdict| &verdict.clauses);
    let attack = clauses.find(|clause| !clause.holds && clause.kind == ClauseKind::Safety);
    let Some(trace) = attack.and_then(|clause| clause.trace.as_ref()) else {
        return Err(Error::Input(match property {
            Some(name) if verdicts.iter().all(|it| it.name != name) => {
                format!("the model has no property `{name}`")
            }
            Some(name) => format!("`{from}` has no attack on `{name}` to try"),
            None => format!("`{from}` has no attack to try"),
        }));
    };
    let path: Vec<String> = trace.iter().map(|step| step.id.clone()).collect();
    let rerun = model.rerun(&first, &path, &second, budget)?;
    // That one attack stops must not pass for a verdict, so the verdict comes with it.
    let verification = model.verify(&second, budget)?;
    let text = text::rerun(&rerun, from, under, &verification);
    let json = json!({ "rerun": rerun, "valid": verification.valid });
    Ok(Answer::new(verification.valid, text, json).despite(verification.warnings))
}

fn repair(model: &Model, mapping: &str, budget: &mut Budget) -> Result<Answer, Error> {
    let answer = |valid: bool, repair: Option<&Repair>, text| {
        let json = json!({ "valid": valid, "repair": repair });
        Answer::new(valid || repair.is_some(), text, json)
    };
    if model.is_valid(mapping, budget)? {
        let verification = model.verify(&Subject::Mapping(mapping.into()), budget)?;
        let doubts = text::doubts(&verification.warnings);
        let text = format!("`{mapping}` is valid, and needs no repair.\n{doubts}");
        return Ok(answer(true, None, text).despite(verification.warnings));
    }
    Ok(match model.repair(mapping, budget)? {
        Some(repair) => {
            answer(false, Some(&repair), text::repair(&repair)).despite(repair.warnings)
        }
        None => {
            let warnings = model.survey(1, budget)?.0.warnings;
            let text = format!("{}{}", text::NO_VALID_MAPPING, text::doubts(&warnings));
            answer(false, None, text).despite(warnings)
        }
    })
}

fn explain(model: &Model, budget: &mut Budget) -> Result<Answer, Error> {
    let clash = model.clash(budget)?;
    let warnings = match &clash {
        Some(_) => model.warnings_about(None)?,
        None => model.solve(budget)?.synthesis(1, budget)?.warnings,
    };
    let text = text::clash(clash.as_ref()) + &text::doubts(&warnings);
    Ok(Answer::new(clash.is_none(), text, json!({ "clash": clash })).despite(warnings))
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
            .map(|(name, title, _)| format!("{name:19}{title}\n"))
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
