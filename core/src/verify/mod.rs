//! Mapping verification: a verdict on each property of one system, with traces that have been replayed.

mod derived;
mod doubts;
mod first_attack;
mod hidden;
mod judge;
mod remembered;
pub mod retrace;
mod simulate;
mod step_ids;
mod unopened;
mod vacuity;
mod walk;

pub use first_attack::first_attack;
pub use remembered::{known_valid, member, remembered};
pub use simulate::{broken, enabled, simulate};
pub use walk::{Offer, Walker};

use crate::Budget;
use crate::engine::search;
use crate::engine::step::{Stepper, System};
use crate::language::program::{Claim, Program, Space};
use crate::report::{ClauseKind, ClauseVerdict, Error, Verdict, Verification};
use crate::warnings;
use alloc::vec::Vec;
use judge::{Judged, judge};
use vacuity::Finding;

/// `space` has no decisions; `None` is the design alone.
pub fn verify(
    program: &Program,
    space: Option<&Space>,
    budget: &mut Budget,
) -> Result<Verification, Error> {
    /// So few states take no time, and their number then means what a learner expects.
    const SMALL: u64 = 300;
    let system = |precision| System::new(program, space, precision);
    let systems = search::systems(program.has_after_clause(), system);
    verify_with(systems.map(Stepper::new), SMALL, budget)
}

/// Tries each stepper until one settles every clause.
pub fn verify_with<'a>(
    steppers: impl IntoIterator<Item = Stepper<'a>>,
    small: u64,
    budget: &mut Budget,
) -> Result<Verification, Error> {
    for mut stepper in steppers {
        if let Some(judged) = judge(&mut stepper, small, budget)? {
            return report(&stepper, judged);
        }
    }
    Err(Error::Internal(
        "an exact search left a clause undecided".into(),
    ))
}

fn report(stepper: &Stepper, judged: Judged) -> Result<Verification, Error> {
    let Judged {
        findings,
        paths,
        states,
    } = judged;
    let (system, program) = (&stepper.system, stepper.system.program);
    let mut walker = Walker::new(program, system.space, system.precision);
    let holding: Vec<bool> = findings
        .iter()
        .map(|finding| *finding != Finding::Fails)
        .collect();
    let mut warnings = vacuity::warnings(stepper, &findings);
    let mut clauses = alloc::vec![Vec::new(); program.properties.len()];
    for (clause, (holds, path)) in program
        .clauses
        .iter()
        .zip(holding.iter().copied().zip(paths))
    {
        let (kind, goal) = match clause.claim {
            Claim::Never(goal) => (ClauseKind::Safety, goal),
            Claim::Possible(goal) => (ClauseKind::Possible, goal),
            Claim::After(goal, _) => (ClauseKind::Progress, goal),
        };
        let trace = path
            .map(|path| walker.follow(stepper, &path, goal))
            .transpose()?;
        if kind == ClauseKind::Possible && trace.is_some() {
            warnings::merge(&mut warnings, walker.doubts.drain(..));
        }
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
        states: states as u64,
        properties: properties.collect(),
        honest: None,
        assumptions: None,
        warnings,
    })
}
