//! Mapping verification: a verdict on each property of one system, with traces that have been replayed.

mod derived;
mod hidden;
mod simulate;
mod vacuity;
mod walk;

pub use simulate::{broken, enabled, simulate};
pub use walk::{Offer, Walker, entries};

use crate::Budget;
use crate::diagram::{Diagrams, Set};
use crate::explore::{self, Graph, Path, Pruning};
use crate::program::{Claim, Program, Space};
use crate::report::{ClauseKind, ClauseVerdict, Error, Verdict, Verification};
use crate::step::{Stepper, System};
use alloc::vec::Vec;
use vacuity::Finding;

/// `space` has no decisions; `None` is the design alone.
pub fn verify(
    program: &Program,
    space: Option<&Space>,
    budget: &mut Budget,
) -> Result<Verification, Error> {
    verify_with(
        explore::steppers(|precision| System::new(program, space, precision)),
        budget,
    )
}

/// Tries each stepper until one settles every clause.
pub fn verify_with(steppers: Vec<Stepper>, budget: &mut Budget) -> Result<Verification, Error> {
    for mut stepper in steppers {
        let mut sets = Diagrams::new(&[], budget.byte_limit());
        let mut graph =
            Graph::explore(&mut stepper, &mut sets, Set::ALL, Pruning::KeepAll, budget)?;
        let judged = graph
            .claims()
            .map(|claim| graph.judge(&mut sets, claim, budget))
            .collect::<Result<Option<Vec<_>>, _>>()?;
        let Some(judged) = judged else { continue };
        let holding: Vec<bool> = judged.iter().map(|judged| judged.0).collect();
        let findings = vacuity::findings(&mut graph, &mut sets, &holding, budget)?;
        let states = graph.len() as u64;
        drop(graph);
        sets.check()?;
        return report(&stepper, states, judged, &findings);
    }
    Err(Error::Internal(
        "an exact search left a clause undecided".into(),
    ))
}

fn report(
    stepper: &Stepper,
    states: u64,
    judged: Vec<(bool, Option<Path>)>,
    findings: &[Finding],
) -> Result<Verification, Error> {
    let (system, program) = (&stepper.system, stepper.system.program);
    let mut walker = Walker::new(program, system.space, system.precision);
    let holding: Vec<bool> = judged.iter().map(|judged| judged.0).collect();
    let mut clauses = alloc::vec![Vec::new(); program.properties.len()];
    for (clause, (holds, path)) in program.clauses.iter().zip(judged) {
        let (kind, goal) = match clause.claim {
            Claim::Never(goal) => (ClauseKind::Safety, goal),
            Claim::Possible(goal) => (ClauseKind::Possible, goal),
            Claim::After(goal, _) => (ClauseKind::Progress, goal),
        };
        let trace = path
            .map(|path| walker.follow(system, &path, goal))
            .transpose()?;
        clauses[clause.property].push(ClauseVerdict {
            text: clause.text.clone(),
            kind,
            holds,
            trace,
            values: Vec::new(),
            blocked: None,
        });
    }
    let properties = program
        .properties
        .iter()
        .zip(clauses)
        .map(|(property, clauses)| {
            let failing = clauses.iter().find(|clause| !clause.holds);
            let shown = failing.or(clauses.iter().find(|clause| clause.trace.is_some()));
            let trace = shown
                .and_then(|clause| clause.trace.clone())
                .unwrap_or_default();
            Verdict {
                name: property.name.clone(),
                description: program.sources.comment_above(property.span),
                holds: failing.is_none(),
                trace,
                clauses,
            }
        });
    Ok(Verification {
        valid: holding.iter().all(|holds| *holds),
        states,
        properties: properties.collect(),
        honest: None,
        warnings: vacuity::warnings(stepper, findings),
    })
}
