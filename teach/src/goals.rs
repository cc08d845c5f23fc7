//! Whether a model meets a goal. Only behaviour is judged, so every correct answer passes.

use mapsynth_core::report::{ClauseKind, ClauseVerdict, Error, Subject, Verdict};
use mapsynth_core::{Budget, Model};
use mapsynth_share::Goal;

/// The core lists only so many warnings, so with a long list one that matters could be missing.
const MOST_WARNINGS: usize = 50;
const UNKNOWN_GOAL: &str = "This goal needs a newer release.";

/// A goal as a sentence, with names between backquotes.
pub fn describe(goal: &Goal) -> String {
    match goal {
        Goal::Holds(Subject::Design) => "The design alone has every property.".into(),
        Goal::Holds(Subject::Mapping(name)) => format!("Mapping `{name}` has every property."),
        Goal::Holds(_) => "The chosen candidate has every property.".into(),
        Goal::Breaks {
            mapping,
            property,
            keeps,
        } => {
            let kept = keeps.iter().map(|name| format!(" but not `{name}`"));
            let kept: String = kept.collect();
            format!("Mapping `{mapping}` breaks `{property}`{kept}, and otherwise works.")
        }
        Goal::Leaves(_) => "Your properties leave just the mappings that the task asks for.".into(),
        Goal::Plays {
            mapping,
            property,
            node,
        } => format!("As `{node}`, your steps break `{property}` under mapping `{mapping}`."),
        _ => UNKNOWN_GOAL.into(),
    }
}

pub(crate) struct Judge<'a> {
    /// The answer, and the answer with the exercise's further properties.
    pub own: Model,
    pub full: Model,
    /// The teacher's properties. Those that the answer adds neither pass nor fail a mapping.
    pub asked: Vec<String>,
    pub unmapped: &'a [String],
    /// The ids of the steps that the student has chosen.
    pub steps: &'a [String],
}

impl Judge<'_> {
    /// What the goal is about, if the answer has it.
    pub(crate) fn subject(&self, goal: &Goal) -> Option<Subject> {
        let subject = match goal {
            Goal::Holds(subject) => subject.clone(),
            Goal::Breaks { mapping, .. } => Subject::Mapping(mapping.clone()),
            _ => return None,
        };
        self.own.wiring(&subject).is_ok().then_some(subject)
    }

    /// Why the goal is not met; `None` if it is.
    pub(crate) fn shortfall(
        &self,
        goal: &Goal,
        budget: &mut Budget,
    ) -> Result<Option<String>, Error> {
        let (subject, attack) = match goal {
            Goal::Holds(subject) => (subject.clone(), None),
            Goal::Breaks {
                mapping,
                property,
                keeps,
            } => (Subject::Mapping(mapping.clone()), Some((property, keeps))),
            Goal::Leaves(wanted) => return self.wrong_mappings(wanted, budget),
            Goal::Plays {
                mapping, property, ..
            } => return self.harmless_run(mapping, property),
            _ => return Ok(Some(UNKNOWN_GOAL.into())),
        };
        if let Subject::Mapping(name) = &subject
            && let Some(gap) = self.gap(name)?
        {
            return Ok(Some(gap));
        }
        let mut verdicts = self.full.verify(&subject, budget)?.properties;
        verdicts.retain(|verdict| self.asked.contains(&verdict.name));
        let judge = |verdict: &Verdict| {
            let name = &verdict.name;
            let mut failing = verdict.clauses.iter().filter(|clause| !clause.holds);
            let is_safety = |clause: &ClauseVerdict| clause.kind == ClauseKind::Safety;
            if attack.is_some_and(|(target, _)| target == name) && !failing.clone().any(is_safety) {
                return Some(format!("There is no attack on `{name}`."));
            }
            let may_break = attack.is_some_and(|(_, keeps)| !keeps.contains(name));
            let clause = failing.find(|clause| !(may_break && is_safety(clause)))?;
            Some(failure(name, clause))
        };
        Ok(verdicts.iter().find_map(judge))
    }

    fn harmless_run(&self, mapping: &str, property: &String) -> Result<Option<String>, Error> {
        let run = self
            .own
            .simulate(&Subject::Mapping(mapping.into()), self.steps)?;
        Ok(
            (!run.broken.contains(property)).then(|| match run.trace.len() {
                0 => format!(
                    "No step has been taken yet under `{mapping}`. Choose your moves in Simulate."
                ),
                _ => format!("Your steps have not broken `{property}` yet."),
            }),
        )
    }

    /// A label that is not mapped keeps the design's private channel, and a parameter that is not
    /// carried arrives by magic. Either would make a mapping look secure.
    fn gap(&self, name: &str) -> Result<Option<String>, Error> {
        let mappings = self.own.outline().mappings;
        let Some(mapping) = mappings.iter().find(|mapping| mapping.name == name) else {
            return Ok(Some(format!("There is no mapping `{name}`.")));
        };
        let rules = self.own.wiring(&Subject::Mapping(name.into()))?.rules;
        let mut unmapped = rules.iter().filter(|rule| rule.target.is_none());
        if let Some(rule) = unmapped.find(|rule| !self.unmapped.contains(&rule.event)) {
            return Ok(Some(format!(
                "`{}` is unmapped, so it is not built on the platform at all.",
                rule.label
            )));
        }
        // The core warns at a mapping's name of labels without a rule, and of dropped parameters.
        let warnings = self.own.warnings();
        let bytes = mapping.place.start..mapping.place.end;
        let warning = warnings.iter().find(|it| {
            it.place.library == mapping.place.library && bytes.contains(&it.place.start)
        });
        Ok(match warning {
            Some(warning) => Some(format!("It is incomplete: {}.", warning.message)),
            None => (warnings.len() > MOST_WARNINGS)
                .then(|| format!("The model has over {MOST_WARNINGS} warnings. Mend them first.")),
        })
    }

    /// If the further properties rule out none of the answer's valid mappings, these are all
    /// wanted ones; if they are also as many as wanted, they are exactly those.
    fn wrong_mappings(&self, wanted: &str, budget: &mut Budget) -> Result<Option<String>, Error> {
        let mut count = |model: &Model| {
            let open = vec![None; model.decisions()?.len()];
            Ok::<_, Error>(model.solve(budget)?.remaining(&open)?.valid)
        };
        let valid = count(&self.own)?;
        Ok(if valid != count(&self.full)? {
            Some(format!(
                "Valid mappings: {valid}. Not all of them do what the task asks for."
            ))
        } else {
            (valid != wanted).then(|| {
                format!("Valid mappings: {valid}. Your properties rule out some good ones.")
            })
        })
    }
}

fn failure(property: &str, clause: &ClauseVerdict) -> String {
    let what = match clause.kind {
        ClauseKind::Safety => return format!("`{property}` fails: there is an attack."),
        ClauseKind::Possible => "no run meets",
        _ => "there is a dead end for",
    };
    let why = clause
        .blocked
        .as_ref()
        .map(|it| format!(" Why: {}.", it.obstacle.reason));
    format!(
        "`{property}` fails: {what} `{}`.{}",
        clause.text,
        why.unwrap_or_default()
    )
}
