//! What must happen for a safety clause to say anything. Verification warns when it never does,
//! and when the label that the clause forbids does happen, but not as its `from` or `sent` says.

use crate::language::check::Checker;
use crate::language::program::{Claim, Goal, Program, Route, Term, Transition, Trigger, ValueSet};
use crate::report::Layer;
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

/// A guard without the tests that only say who sends.
fn from_anybody(guard: &Term) -> Term {
    let is_slot = |term: &Term| matches!(term, Term::Slot(_));
    match guard {
        Term::And(tests) => Term::And(tests.iter().map(from_anybody).collect()),
        test if test.any(|it| *it == Term::Sender) && !test.reads_state() && !test.any(is_slot) => {
            Term::TRUE
        }
        other => other.clone(),
    }
}

/// The forbidden label as it arrives when it is forged: a design label is handed over, and a
/// platform label comes from a node that sends it `using` another.
fn forgery(program: &Program, forbidden: &Goal) -> Option<Goal> {
    let Goal::Event(trigger) = forbidden else {
        return None;
    };
    let guard = from_anybody(&trigger.guard);
    let names_the_sender = guard != trigger.guard;
    let (route, guard) = if program.events[trigger.event].layer == Layer::Design {
        (names_the_sender || trigger.route == Route::Sent).then_some((Route::Handed, guard))?
    } else {
        let is_lent = |it: &Transition| it.using.is_some() && it.trigger.event == trigger.event;
        let victims = program
            .machines
            .iter()
            .filter(|it| it.transitions.iter().any(is_lent));
        let victims: ValueSet = victims
            .filter_map(|it| Some(program.nodes[it.node?].value))
            .collect();
        let guard = Term::And(alloc::vec![guard, Term::In(Term::Sender.into(), victims)]);
        (names_the_sender && !victims.is_empty()).then_some((trigger.route, guard))?
    };
    let (event, pattern) = (trigger.event, trigger.pattern.clone());
    Some(Goal::Event(Trigger {
        event,
        route,
        pattern,
        guard,
    }))
}

impl Checker {
    /// These are goals too. They come after the clauses' own, as far as the limit leaves room.
    pub fn add_premises(&mut self) {
        let program = &mut self.program;
        program.clause_goals = program.goals.len();
        for index in 0..program.clauses.len() {
            let Claim::Never(goal) = program.clauses[index].claim else {
                continue;
            };
            let forbidden = &program.goals[goal];
            let [premise, forgery] =
                [premise(forbidden), forgery(program, forbidden)].map(|goal| {
                    program
                        .goals
                        .push(goal.filter(|_| program.goals.len() < limits::GOALS)?);
                    program.absent.push(Vec::new());
                    Some(program.goals.len() - 1)
                });
            (
                program.clauses[index].premise,
                program.clauses[index].forgery,
            ) = (premise, forgery);
        }
    }
}
