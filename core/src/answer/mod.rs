//! A verification as a user gets it: the verdicts, with all that undermines them, and
//! with what went wrong where they fail.

pub mod caveats;
pub mod stress;

use crate::Budget;
use crate::explain::narrate::{self, Moment};
use crate::explain::play;
use crate::language::program::{Claim, Program, Space};
use crate::report::{ClauseKind, ClauseVerdict, Error, Step, Verdict, Verification};
use crate::verify;
use crate::verify::retrace::{self, Guide, Run};
use crate::warnings;
use alloc::{string::String, vec::Vec};
use caveats::Topic;

/// `space` has no decisions; `None` is the design alone.
pub fn verification(
    program: &Program,
    space: Option<&Space>,
    topic: Topic,
    budget: &mut Budget,
) -> Result<Verification, Error> {
    let verification = verify::verify(program, space, budget)?;
    completed(program, space, verification, topic, budget)
}

/// Adds the rest to the verdicts of the same system.
pub fn completed(
    program: &Program,
    space: Option<&Space>,
    mut verification: Verification,
    topic: Topic,
    budget: &mut Budget,
) -> Result<Verification, Error> {
    if space.is_some() && (verification.valid || matches!(topic, Topic::Mapping(_))) {
        caveats::unused::excuse(program, topic, &mut verification.warnings, budget)?;
    }
    let found = core::mem::replace(&mut verification.warnings, program.caveats_for(topic));
    warnings::merge(&mut verification.warnings, found);
    verification.honest = honest_run(program, &verification);
    if verification.valid {
        verification.assumptions = stress::assumptions(program, space.map(|it| &it.mapping));
    } else {
        explain_failures(program, space, &mut verification, budget)?;
    }
    Ok(verification)
}

/// A shortest attack on a mapping that is known to have one: its clause, its steps, and the values that break the clause.
pub fn attack(
    program: &Program,
    space: &Space,
    budget: &mut Budget,
) -> Result<(usize, Vec<Step>, Vec<String>), Error> {
    let (index, trace) = match verify::first_attack(program, space, budget)? {
        Some(found) => found,
        None => {
            let verdicts = verify::verify(program, Some(space), budget)?.properties;
            let mut clauses = verdicts.into_iter().flat_map(|it| it.clauses).enumerate();
            let broken = clauses.find(|(_, it)| !it.holds && it.kind == ClauseKind::Safety);
            let missing = || Error::Internal("a rejected mapping has no attack by itself".into());
            (broken.and_then(|(index, it)| Some((index, it.trace?)))).ok_or_else(missing)?
        }
    };
    let values = values_after(program, space, index, &trace)?;
    Ok((index, trace, values))
}

/// A verification that has only one broken clause, if a short search finds an attack.
pub fn quick_attack(
    program: &Program,
    space: &Space,
    budget: &mut Budget,
) -> Result<Option<Verification>, Error> {
    const STATES: u64 = 30_000;
    let (index, trace) = match budget.capped(STATES, |it| verify::first_attack(program, space, it))
    {
        Ok(Some(found)) => found,
        Ok(None) | Err(Error::Limit(_)) => return Ok(None),
        Err(other) => return Err(other),
    };
    let clause = &program.clauses[index];
    let property = &program.properties[clause.property];
    let broken = ClauseVerdict {
        text: clause.text.clone(),
        kind: ClauseKind::Safety,
        holds: false,
        values: values_after(program, space, index, &trace)?,
        trace: Some(trace.clone()),
        blocked: None,
    };
    let verdict = Verdict {
        name: property.name.clone(),
        description: program.sources.comment_above(property.span),
        holds: false,
        trace,
        clauses: Vec::from([broken]),
    };
    Ok(Some(Verification {
        valid: false,
        states: budget.progress.states,
        properties: Vec::from([verdict]),
        honest: None,
        warnings: Vec::new(),
        assumptions: None,
    }))
}

/// The values that break a clause at the end of an attack on it.
fn values_after(
    program: &Program,
    space: &Space,
    clause: usize,
    attack: &[Step],
) -> Result<Vec<String>, Error> {
    match Run::of_trace(&retrace::walker(program, Some(space)), attack) {
        Err(Error::Limit(_)) => Ok(Vec::new()),
        run => Ok(breaking_values(
            program,
            program.clauses[clause].claim,
            &run?,
        )),
    }
}

fn breaking_values(program: &Program, claim: Claim, run: &Run) -> Vec<String> {
    let (Claim::Never(goal) | Claim::Possible(goal) | Claim::After(goal, _)) = claim;
    let witnesses = run.offers.iter().map(|it| &it.witness);
    let end = Moment {
        world: run.end(),
        last: run.worlds.iter().zip(witnesses).next_back(),
    };
    narrate::evidence(program, &program.goals[goal], end)
}

/// The longest witness in which no attacker sends or lends.
fn honest_run(program: &Program, verification: &Verification) -> Option<(usize, usize)> {
    let attackers = play::attackers(program);
    let is_honest = |step: &Step| {
        let mut names = attackers.iter().map(|node| &program.nodes[*node].name);
        step.using.is_none() && names.all(|name| *name != step.sender)
    };
    let mut longest = (0, None);
    for (property, verdict) in verification.properties.iter().enumerate() {
        for (number, clause) in verdict.clauses.iter().enumerate() {
            let trace = clause.trace.as_deref().unwrap_or_default();
            if clause.kind == ClauseKind::Possible
                && trace.len() > longest.0
                && trace.iter().all(is_honest)
            {
                longest = (trace.len(), Some((property, number)));
            }
        }
    }
    longest.1
}

fn explain_failures(
    program: &Program,
    space: Option<&Space>,
    verification: &mut Verification,
    budget: &mut Budget,
) -> Result<(), Error> {
    let (system, mut design) = (retrace::walker(program, space), Guide::new(program));
    let verdicts = verification
        .properties
        .iter_mut()
        .flat_map(|it| &mut it.clauses);
    for (index, verdict) in verdicts.enumerate().filter(|(_, verdict)| !verdict.holds) {
        let mut explain = || {
            let run = Run::of_trace(&system, verdict.trace.as_deref().unwrap_or_default())?;
            if let claim @ Claim::Never(_) = program.clauses[index].claim {
                verdict.values = breaking_values(program, claim, &run);
            } else if space.is_some() {
                verdict.blocked = design.blocked(&system, index, run, budget)?;
            }
            Ok(())
        };
        match explain() {
            // The verdict stands without its explanation.
            Ok(()) | Err(Error::Limit(_)) => {}
            Err(other) => return Err(other),
        }
    }
    Ok(())
}
