//! Why a constraint excludes each option, in the guide's words.

use crate::markdown::{code, listed, sentence};
use mapsynth_core::report::{ClauseKind, Decision, Error, Flaw, Step, Verification};
use mapsynth_core::{Budget, Solutions};

/// How many further mappings are verified for one option, in the hope of showing an attack.
const MOST_TRIES: usize = 6;

pub(crate) struct Reasons<'a> {
    pub solutions: Solutions,
    pub decisions: &'a [Decision],
    /// The constraint: the options that it allows for each decision.
    pub allowed: &'a [Vec<usize>],
    /// The heading and the steps of each run that a reason refers to.
    pub runs: Vec<(String, String)>,
}

impl Reasons<'_> {
    /// A line for each reason why options of the decision are excluded.
    pub(crate) fn of(&mut self, index: usize, budget: &mut Budget) -> Result<String, Error> {
        let decision = &self.decisions[index];
        let mut groups: Vec<(String, Vec<&str>)> = Vec::new();
        for (option, written) in decision.options.iter().enumerate() {
            if self.allowed[index].contains(&option) {
                continue;
            }
            let reason = match self.gravest_flaw(index, option, budget)? {
                Some(Flaw::Fails(candidate)) => self.failure(&candidate.verification),
                // The core words it, with the names already between backquotes.
                Some(Flaw::IllFormed(rule)) => {
                    format!("breaks a rule of the model: {}", sentence(&rule))
                }
                _ => return Err(Error::Internal("a constraint is not maximal".into())),
            };
            match groups.iter_mut().find(|group| group.0 == reason) {
                Some((_, options)) => options.push(written),
                None => groups.push((reason, vec![written])),
            }
        }
        let line = |(reason, options): (String, Vec<&str>)| {
            format!(
                "- {} as {} {reason}.\n",
                code(&decision.name),
                listed(options, "or")
            )
        };
        Ok(groups.into_iter().map(line).collect())
    }

    /// An option may merely stop the system under some mappings of the constraint, and let an
    /// attacker in under others. So the operation's other free options are tried with it.
    fn gravest_flaw(
        &mut self,
        index: usize,
        option: usize,
        budget: &mut Budget,
    ) -> Result<Option<Flaw>, Error> {
        let first = self
            .solutions
            .why_excluded(self.allowed, index, option, budget)?;
        if is_attack(&first) {
            return Ok(first);
        }
        let (decisions, allowed) = (self.decisions, self.allowed);
        let siblings = (0..allowed.len()).filter(|other| {
            *other != index
                && allowed[*other].len() > 1
                && decisions[*other].event == decisions[index].event
        });
        let pins = siblings.flat_map(|other| allowed[other].iter().map(move |pin| (other, *pin)));
        for (other, pin) in pins.take(MOST_TRIES) {
            let mut narrower = allowed.to_vec();
            narrower[other] = vec![pin];
            let flaw = self
                .solutions
                .why_excluded(&narrower, index, option, budget)?;
            if is_attack(&flaw) {
                return Ok(flaw);
            }
        }
        Ok(first)
    }

    /// An attack if there is one, as that is the graver reason.
    fn failure(&mut self, verification: &Verification) -> String {
        let clauses = verification.properties.iter().flat_map(|verdict| {
            let failing = verdict.clauses.iter().filter(|clause| !clause.holds);
            failing.map(|clause| (code(&verdict.name), clause))
        });
        let Some((name, clause)) = clauses.min_by_key(|it| it.1.kind != ClauseKind::Safety) else {
            return "is not valid".into();
        };
        let (verb, heading) = match clause.kind {
            ClauseKind::Safety => ("allows", format!("an attack on {name}")),
            ClauseKind::Progress => ("leads to", format!("a dead end for {name}")),
            _ => {
                return format!(
                    "stops the system working: {name} needs {}",
                    code(&clause.text)
                );
            }
        };
        let run = (heading, steps(clause.trace.as_deref().unwrap_or_default()));
        let known = self.runs.iter().position(|other| *other == run);
        let reason = format!(
            "{verb} {} (run {})",
            run.0,
            known.unwrap_or(self.runs.len()) + 1
        );
        self.runs.extend(known.is_none().then_some(run));
        reason
    }
}

fn is_attack(flaw: &Option<Flaw>) -> bool {
    let Some(Flaw::Fails(candidate)) = flaw else {
        return false;
    };
    let verdicts = candidate.verification.properties.iter();
    let mut clauses = verdicts.flat_map(|verdict| &verdict.clauses);
    clauses.any(|clause| !clause.holds && clause.kind == ClauseKind::Safety)
}

fn steps(trace: &[Step]) -> String {
    if trace.is_empty() {
        return "It is there from the start, before any event.\n".into();
    }
    let mut lines = String::new();
    for (index, step) in trace.iter().enumerate() {
        lines += &format!("{}. {}", index + 1, code(&step.sender));
        if !step.receivers.is_empty() {
            lines += &format!(
                " to {}",
                listed(step.receivers.iter().map(|it| &**it), "and")
            );
        }
        if let Some(node) = &step.using {
            lines += &format!(", using what {} knows", code(node));
        }
        lines += ":\n";
        for label in &step.details {
            lines += &format!("    - {}", code(&label.request));
            if let Some(response) = &label.response {
                lines += &format!(" returns {}", code(response));
            }
            if let Some(node) = &label.handed_to {
                lines += &format!(" (handed to {})", code(node));
            }
            lines += "\n";
        }
        for change in &step.changes {
            let variable = code(&format!("{}.{}", change.owner, change.variable));
            lines += &format!("    - {variable} becomes {}\n", code(&change.to));
        }
    }
    lines
}
