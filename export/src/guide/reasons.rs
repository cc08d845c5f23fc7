//! Why a constraint excludes each option, in the guide's words.

use super::runs::steps;
use crate::markdown::{code, comment, listed, sentence};
use mapsynth_core::report::*;
use mapsynth_core::{Budget, Solutions};

/// Why a decision is held to its options, by the mildest reason for which one is left out.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Strictness {
    Preferred,
    RequiredHere,
    Required,
}

pub(super) struct Reasons<'a> {
    pub solutions: Solutions,
    pub synthesis: &'a Synthesis,
    pub constraint: &'a Constraint,
    /// The heading and the steps of each run that a reason refers to.
    pub runs: Vec<(String, String)>,
}

impl Reasons<'_> {
    /// A line for each reason why options of the decision are excluded.
    pub(super) fn of(
        &mut self,
        index: usize,
        budget: &mut Budget,
    ) -> Result<(String, Strictness), Error> {
        let decision = &self.synthesis.decisions[index];
        let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
        let mut mildest = Strictness::Required;
        for (option, written) in decision.options.iter().enumerate() {
            if self.constraint.options[index].contains(&option) {
                continue;
            }
            let (reason, strictness) = self.reason(index, option, budget)?;
            mildest = mildest.min(strictness);
            match groups.iter_mut().find(|group| group.0 == reason) {
                Some((_, options)) => options.push(written),
                None => groups.push((reason, vec![written])),
            }
        }
        let line = |(reason, options): (String, Vec<&str>)| {
            format!(
                "- {} as {} {reason}\n",
                code(&decision.name),
                listed(options, "or")
            )
        };
        Ok((groups.into_iter().map(line).collect(), mildest))
    }

    fn reason(
        &mut self,
        index: usize,
        option: usize,
        budget: &mut Budget,
    ) -> Result<(String, Strictness), Error> {
        let allowed = &self.constraint.options;
        let reason = match self
            .solutions
            .why_excluded(allowed, index, option, budget)?
        {
            Some(Flaw::Fails(candidate)) => {
                self.mending(&candidate.member, index) + &self.failure(&candidate.verification)
            }
            Some(Flaw::IllFormed(rule)) => {
                format!("breaks a rule of the model: {}.", sentence(&rule))
            }
            _ => return Ok((self.dislike(index, option, budget)?, Strictness::Preferred)),
        };
        Ok(match self.solutions.valid_with(allowed, index, option)? {
            None => (reason, Strictness::Required),
            Some(elsewhere) => {
                let others = match &elsewhere.needs[..] {
                    [] => "only some of the choices that this guide leaves free".into(),
                    needs => format!(
                        "other choices, such as {}",
                        listed(needs.iter().map(|it| &**it), "and")
                    ),
                };
                (
                    format!("{reason} It is valid with {others}."),
                    Strictness::RequiredHere,
                )
            }
        })
    }

    /// What else a mapping that is shown has changed, in order to work.
    fn mending(&self, member: &[usize], explained: usize) -> String {
        let outside = (member.iter().enumerate()).filter(|(index, taken)| {
            *index != explained && !self.constraint.options[*index].contains(taken)
        });
        let changes: Vec<String> = outside
            .map(|(index, taken)| {
                let decision = &self.synthesis.decisions[index];
                format!("{} = {}", decision.name, decision.options[*taken])
            })
            .collect();
        match &changes[..] {
            [] => String::new(),
            changes => format!(
                "stops the system working. With {} it works, and ",
                listed(changes.iter().map(|it| &**it), "and")
            ),
        }
    }

    /// Why an option that would be valid is left out.
    fn dislike(
        &mut self,
        index: usize,
        option: usize,
        budget: &mut Budget,
    ) -> Result<String, Error> {
        let mut instead = self.constraint.options.clone();
        instead[index] = vec![option];
        let other = self.solutions.constraint(&instead, budget)?;
        let mut missed = other.against.iter().chain(&other.partly_against);
        Ok(
            match missed.find(|line| !self.constraint.against.contains(line)) {
                Some(line) => {
                    let preference = &self.synthesis.preferences[*line];
                    let (rule, why) = (code(&preference.text), comment(&preference.description));
                    let reason = format!(
                        "is valid in the model, but goes against its preference {rule}. {why}"
                    );
                    reason.trim_end().into()
                }
                None => "is valid too, and belongs to another alternative.".into(),
            },
        )
    }

    /// An attack if there is one, as that is the graver reason.
    fn failure(&mut self, verification: &Verification) -> String {
        let clauses = verification.properties.iter().flat_map(|verdict| {
            let failing = verdict.clauses.iter().filter(|clause| !clause.holds);
            failing.map(|clause| (code(&verdict.name), clause))
        });
        let Some((name, clause)) = clauses.min_by_key(|it| it.1.kind != ClauseKind::Safety) else {
            return "is not valid.".into();
        };
        let why = clause.blocked.as_ref().map(|it| obstacle(&it.obstacle));
        let (verb, heading) = match (clause.kind, &why) {
            (ClauseKind::Safety, _) => ("allows", format!("an attack on {name}")),
            (ClauseKind::Progress, _) => ("leads to", format!("a dead end for {name}")),
            (_, Some(why)) => return format!("stops the system working ({name}). {why}"),
            (_, None) => {
                let goal = code(&clause.text);
                return format!("stops the system working: {name} needs {goal}.");
            }
        };
        let mut told = steps(clause.trace.as_deref().unwrap_or_default());
        if !clause.values.is_empty() {
            let values = listed(clause.values.iter().map(|it| &**it), "and");
            told += &format!("\nIt ends with {values}.\n");
        }
        told.extend(why.map(|why| format!("\n{why}\n")));
        let run = (heading, told);
        let known = self.runs.iter().position(|other| *other == run);
        let reason = format!(
            "{verb} {} (run {}).",
            run.0,
            known.unwrap_or(self.runs.len()) + 1
        );
        self.runs.extend(known.is_none().then_some(run));
        reason
    }
}

fn obstacle(obstacle: &Obstacle) -> String {
    let line = obstacle
        .place
        .as_ref()
        .map_or(String::new(), |place| match &place.library {
            Some(library) => format!(" (line {} of {})", place.line, code(library)),
            None => format!(" (line {})", place.line),
        });
    format!("Why: {}{line}.", sentence(&obstacle.reason))
}
