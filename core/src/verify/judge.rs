//! The searches that give one mapping its verdicts, with shortest paths.

use super::vacuity::Finding;
use crate::Budget;
use crate::engine::ablation::uses;
use crate::engine::search::{Graph, Order, Path, Pruning};
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::Stepper;
use crate::language::program::{Claim, Clause, Marks};
use crate::report::Error;
use alloc::{vec, vec::Vec};

pub struct Judged {
    /// By clause.
    pub findings: Vec<Finding>,
    pub paths: Vec<Option<Path>>,
    pub states: usize,
}

fn goal_of(clause: &Clause) -> usize {
    let (Claim::Never(goal) | Claim::Possible(goal) | Claim::After(goal, _)) = clause.claim;
    goal
}

/// `None` when guesses leave a verdict in doubt. A system of up to `small` states is searched whole.
pub fn judge(
    stepper: &mut Stepper,
    small: u64,
    budget: &mut Budget,
) -> Result<Option<Judged>, Error> {
    if stepper.system.program.has_after_clause() {
        return by_every_state(stepper, budget);
    }
    match budget.capped(small, |budget| by_every_state(stepper, budget)) {
        Err(Error::Limit(_)) => by_covering(stepper, budget),
        judged => judged,
    }
}

/// Whether the goal of a clause that holds may be met with no `using` step, where that is of interest.
fn asks_unaided(stepper: &Stepper, clause: &Clause) -> bool {
    let program = stepper.system.program;
    matches!(clause.claim, Claim::Possible(goal) if program.absent[goal].is_empty())
        && stepper.system.space.is_some()
        && !program.lenders().is_empty()
}

fn by_every_state(stepper: &mut Stepper, budget: &mut Budget) -> Result<Option<Judged>, Error> {
    let (program, sets) = (
        stepper.system.program,
        &mut SetStore::new(&[], budget.byte_limit()),
    );
    let mut graph = Graph::explore(stepper, sets, Set::ALL, Pruning::default(), budget)?;
    let (mut findings, mut paths) = (Vec::new(), Vec::new());
    for clause in &program.clauses {
        let Some((holds, path)) = graph.judge(sets, clause.claim, budget)? else {
            return Ok(None);
        };
        paths.push(path);
        findings.push(match (clause.claim, clause.premise) {
            _ if !holds => Finding::Fails,
            _ if match clause.forgery {
                Some(goal) => !graph.meeting(sets, goal, budget)?.is_empty(),
                None => false,
            } =>
            {
                Finding::OnlyByOrigin
            }
            (Claim::After(premise, _), _) | (_, Some(premise))
                if graph.meeting(sets, premise, budget)?.is_empty() =>
            {
                Finding::NoPremise
            }
            _ if asks_unaided(graph.stepper, clause)
                && !graph.meets_unaided(sets, goal_of(clause), budget)? =>
            {
                Finding::OnlyWithHelp
            }
            _ => Finding::Holds,
        });
    }
    let states = graph.len();
    sets.check().map(|()| {
        Some(Judged {
            findings,
            paths,
            states,
        })
    })
}

/// One search finds which goals may be met. Others go breadth first, only as far as those goals.
fn by_covering(stepper: &mut Stepper, budget: &mut Budget) -> Result<Option<Judged>, Error> {
    let (program, sets) = (
        stepper.system.program,
        &mut SetStore::new(&[], budget.byte_limit()),
    );
    let clauses = &program.clauses;
    let pruning = Pruning {
        order: if stepper.system.probes() {
            Order::Richest
        } else {
            Order::Boldest
        },
        needs_no_paths: uses("network"),
        ..Pruning::default()
    };
    let (met, mut states) = Graph::explore(stepper, sets, Set::ALL, pruning, budget)
        .map(|graph| (graph.met.clone(), graph.len()))?;
    let is_met = |clause: &Clause| !met[goal_of(clause)].is_empty();

    let mut paths = vec![None; clauses.len()];
    let mut unsought = Vec::from_iter((0..clauses.len()).filter(|index| is_met(&clauses[*index])));
    while let Some(absent) = unsought
        .first()
        .map(|index| &program.absent[goal_of(&clauses[*index])])
    {
        let sought: Vec<usize> = unsought
            .extract_if(.., |index| {
                program.absent[goal_of(&clauses[*index])] == *absent
            })
            .collect();
        let goals = sought.iter().fold(0, |goals: Marks, index| {
            goals | 1 << goal_of(&clauses[*index])
        });
        let mut graph = Graph::explore(
            stepper,
            sets,
            Set::ALL,
            Pruning::until(goals, absent, Order::Nearest),
            budget,
        )?;
        states = states.max(graph.len());
        for index in sought {
            let Some((_, path)) = graph.judge(sets, clauses[index].claim, budget)? else {
                return Ok(None);
            };
            paths[index] = path;
        }
    }

    let mut findings = Vec::new();
    for (clause, path) in clauses.iter().zip(&paths) {
        let has_help = path
            .iter()
            .flatten()
            .any(|step| step.0.actors.lender().is_some());
        let needs_help = has_help && asks_unaided(stepper, clause) && {
            let pruning = Pruning {
                unaided: true,
                ..Pruning::until(1 << goal_of(clause), &[], Order::Boldest)
            };
            Graph::explore(stepper, sets, Set::ALL, pruning, budget)?.met[goal_of(clause)]
                .is_empty()
        };
        findings.push(match clause.premise {
            _ if path.is_some() != matches!(clause.claim, Claim::Possible(_)) => Finding::Fails,
            _ if clause.forgery.is_some_and(|goal| !met[goal].is_empty()) => Finding::OnlyByOrigin,
            Some(premise) if met[premise].is_empty() => Finding::NoPremise,
            _ if needs_help => Finding::OnlyWithHelp,
            _ => Finding::Holds,
        });
    }
    sets.check().map(|()| {
        Some(Judged {
            findings,
            paths,
            states,
        })
    })
}
