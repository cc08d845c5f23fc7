//! Asks synthesis which checks a reading needs, or else which changes. It knows no protocol.

use crate::RECORDED;
use crate::report::{Attack, Check, Reading, Repairs, Verdict};
use mapsynth_core::report::{self, ClauseKind, Error, Step, Subject};
use mapsynth_core::{Budget, Library, Model, Solutions};

/// Decisions that take their second option.
type Taken = Vec<usize>;

/// Reads a text that this crate wrote.
pub(crate) fn parse(source: &str, libraries: &[Library]) -> Result<Model, Error> {
    Model::parse(source, libraries).map_err(|problems| {
        let first = problems
            .first()
            .map(|it| format!("{} (line {})", it.message, it.place.line));
        Error::Input(format!(
            "the recording cannot be written as a mapping of this model: {}",
            first.unwrap_or_default()
        ))
    })
}

/// The valid set of a space in which each decision has two options.
struct Choices {
    solutions: Solutions,
    decisions: usize,
}

impl Choices {
    fn member(&self, taken: &[usize]) -> Vec<usize> {
        (0..self.decisions)
            .map(|it| usize::from(taken.contains(&it)))
            .collect()
    }

    /// Whether a valid mapping has just these second options, but for the decisions that are `open`.
    fn allow(&mut self, taken: &[usize], open: &[usize]) -> Result<bool, Error> {
        let options = self.member(taken).into_iter().enumerate();
        let choices: Vec<_> = options
            .map(|(it, option)| (!open.contains(&it)).then_some(option))
            .collect();
        Ok(self.solutions.remaining(&choices)?.member.is_some())
    }

    /// The minimal sets of `among` that are enough beside `taken`, the smallest first.
    fn minimal(
        &mut self,
        taken: &[usize],
        among: &[usize],
        open: &[usize],
    ) -> Result<Vec<Taken>, Error> {
        if !self.allow(taken, &[among, open].concat())? {
            return Ok(Vec::new());
        }
        let Some((first, rest)) = among.split_first() else {
            return Ok(vec![Vec::new()]);
        };
        if self.allow(taken, open)? {
            return Ok(vec![Vec::new()]);
        }
        let without = self.minimal(taken, rest, open)?;
        let mut sets = self.minimal(&[taken, &[*first]].concat(), rest, open)?;
        sets.retain(|set| {
            !without
                .iter()
                .any(|smaller| smaller.iter().all(|it| set.contains(it)))
        });
        sets.iter_mut().for_each(|set| set.insert(0, *first));
        sets.extend(without);
        sets.sort_by_key(Vec::len);
        Ok(sets)
    }
}

impl Reading {
    /// Finds the checks that make the login secure, or else an attack and the smallest repair.
    pub fn judge(&self, libraries: &[Library], budget: &mut Budget) -> Result<Verdict, Error> {
        let model = parse(&self.model, libraries)?;
        let decisions = model.decisions()?;
        let number = |name: &String| {
            let number = decisions.iter().position(|it| it.name == *name);
            number.ok_or_else(|| {
                Error::Internal(format!("the recording's model has no decision `{name}`"))
            })
        };
        let checks = self
            .checks
            .iter()
            .map(|it| number(&it.decision))
            .collect::<Result<Taken, _>>()?;
        let mut choices = Choices {
            solutions: model.solve(budget)?,
            decisions: decisions.len(),
        };

        let mut enough = choices.minimal(&[], &checks, &[])?;
        let secure_if_checked = !enough.is_empty();
        let (mut attack, mut repair) = (None, Vec::new());
        if !secure_if_checked {
            attack = self.attack_in(
                &model,
                &model
                    .verify(&Subject::Mapping(RECORDED.into()), budget)?
                    .properties,
            );
            match &self.repairs {
                Repairs::Among(changes) => {
                    let numbers = changes
                        .iter()
                        .map(|it| number(&it.0))
                        .collect::<Result<Taken, _>>()?;
                    if let Some(made) = choices.minimal(&[], &numbers, &checks)?.first() {
                        let chosen = changes
                            .iter()
                            .zip(&numbers)
                            .filter(|it| made.contains(it.1));
                        repair = chosen.map(|(change, _)| change.1.clone()).collect();
                        enough = choices.minimal(made, &checks, &[])?;
                    }
                }
                Repairs::Within(source) => repair = nearest(&parse(source, libraries)?, budget)?,
            }
        }

        let is_needed = |check: &usize| enough.iter().all(|set| set.contains(check));
        let is_useful = |check: &usize| enough.iter().any(|set| set.contains(check));
        // The attack that a needed check stops should get past all the others.
        let mut all: Taken = checks.iter().copied().filter(is_useful).collect();
        if !choices.allow(&all, &[])? {
            all = enough.first().cloned().unwrap_or_default();
        }
        let mut found: Vec<(Vec<usize>, Option<Attack>)> = Vec::new();
        let mut report = |set: &Taken, needed: bool| {
            let listed = self.checks.iter().zip(&checks);
            let listed =
                listed.filter(|(_, check)| set.contains(check) && is_needed(check) == needed);
            let reports = listed.map(|(open, check)| {
                let others: Taken = set.iter().copied().filter(|it| it != check).collect();
                let member = choices.member(&others);
                if secure_if_checked && found.iter().all(|it| it.0 != member) {
                    let verification = model.verify(&Subject::Candidate(member.clone()), budget)?;
                    found.push((
                        member.clone(),
                        self.attack_in(&model, &verification.properties),
                    ));
                }
                Ok(Check {
                    name: open.decision.clone(),
                    rule: open.rule.clone(),
                    trial: open.trial.clone(),
                    stops: found
                        .iter()
                        .find(|it| it.0 == member)
                        .and_then(|it| it.1.clone()),
                })
            });
            reports.collect::<Result<Vec<Check>, Error>>()
        };
        let alternatives = enough.iter().filter(|_| enough.len() > 1);
        Ok(Verdict {
            secure_if_checked,
            attack,
            repair,
            checks: report(&all, true)?,
            alternatives: alternatives
                .map(|set| report(set, false))
                .collect::<Result<_, _>>()?,
            outline: self.names.outline(model.outline()),
        })
    }

    /// The first attack, or else whatever fails.
    pub(crate) fn attack_in(
        &self,
        model: &Model,
        properties: &[report::Verdict],
    ) -> Option<Attack> {
        let clauses = properties
            .iter()
            .flat_map(|it| it.clauses.iter().map(move |clause| (it, clause)));
        let failing = clauses.filter(|it| !it.1.holds);
        let (property, clause) = failing.min_by_key(|it| it.1.kind != ClauseKind::Safety)?;
        let outline = model.outline();
        let is_attacker = |name: &str| {
            let node = outline.nodes.iter().find(|it| it.name == name);
            node.and_then(|it| it.platform)
                .is_some_and(|it| outline.machines[it].name == "Attacker")
        };
        let told = |step: &Step| self.names.step(step.clone(), is_attacker);
        let harm = crate::oauth::harm(&property.name)
            .filter(|_| matches!(self.repairs, Repairs::Among(_)));
        let broken = || {
            format!(
                "`{}` fails. {}",
                property.name,
                property.description.replace('\n', " ")
            )
        };
        Some(Attack {
            property: property.name.clone(),
            harm: harm.map_or_else(broken, String::from).trim_end().into(),
            trace: clause.trace.iter().flatten().map(told).collect(),
        })
    }
}

fn nearest(model: &Model, budget: &mut Budget) -> Result<Vec<String>, Error> {
    let repair = model.solve(budget)?.repair_within(RECORDED, budget)?;
    let changes = repair.into_iter().flat_map(|it| it.changes);
    Ok(changes
        .map(|it| format!("Change `{}` from `{}` to `{}`.", it.field, it.from, it.to))
        .collect())
}
