//! What must happen for a safety clause to say anything. Verification warns when it never does.

use crate::language::check::Checker;
use crate::language::program::{Claim, Goal, Term, Trigger};
use crate::text::limits;
use alloc::vec::Vec;

/// Of `P => Q`, or of several such joined by `and` or `all`.
fn premise_of(condition: &Term) -> Option<Term> {
    match condition {
        Term::Or(parts) => match &parts[..] {
            [Term::Not(premise), conclusion] => {
                let nested = premise_of(conclusion);
                Some(Term::And(
                    [(**premise).clone()].into_iter().chain(nested).collect(),
                ))
            }
            _ => None,
        },
        Term::And(parts) if !parts.is_empty() => Some(Term::Or(
            parts.iter().map(premise_of).collect::<Option<_>>()?,
        )),
        _ => None,
    }
}

/// `forbidden` is what breaks the clause.
fn premise(forbidden: &Goal) -> Option<Goal> {
    match forbidden {
        Goal::State(Term::Not(condition)) => premise_of(condition).map(Goal::State),
        Goal::State(_) => None,
        Goal::Event(trigger) => {
            let Term::And(tests) = &trigger.guard else {
                return None;
            };
            let names_the_sender = |test: &&Term| match *test {
                Term::Equal(sides) => sides[0] == Term::Sender && sides[1].constant().is_some(),
                other => *other == Term::TRUE,
            };
            let kept: Vec<Term> = match &tests[..] {
                // `always LABEL => C`
                [label @ Term::And(_), Term::Not(_)] => alloc::vec![label.clone()],
                _ => tests.iter().filter(names_the_sender).cloned().collect(),
            };
            (kept.len() < tests.len()).then(|| {
                Goal::Event(Trigger {
                    pattern: trigger.pattern.clone(),
                    guard: Term::And(kept),
                    ..*trigger
                })
            })
        }
    }
}

impl Checker {
    /// Premises are goals too. They come after the clauses' own, as far as the limit leaves room.
    pub fn add_premises(&mut self) {
        let program = &mut self.program;
        program.clause_goals = program.goals.len();
        for clause in &mut program.clauses {
            if let Claim::Never(goal) = clause.claim
                && program.goals.len() < limits::GOALS
                && let Some(premise) = premise(&program.goals[goal])
            {
                clause.premise = Some(program.goals.len());
                program.goals.push(premise);
                program.absent.push(Vec::new());
            }
        }
    }
}
