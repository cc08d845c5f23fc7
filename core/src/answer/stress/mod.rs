//! How far a valid verdict reaches: what it assumes, and whether it stands when one assumption is
//! dropped. Each change gives a variant of the model, which is verified like any other.

mod changes;
mod growth;
mod runs;
mod variant;

pub use changes::assumptions;

use crate::language::program::{Mapping, Program, Space};
use crate::report::{ClauseKind, ClauseVerdict, Error, Stress, StressKind, Subject, Verdict};
use crate::{Budget, verify};
use alloc::{format, string::ToString, vec::Vec};

/// The changes to try, cheapest kinds first. `None` is the design alone.
pub fn untried(program: &Program, mapping: Option<&Mapping>) -> Vec<Stress> {
    let changes = changes::all(program, mapping);
    changes
        .iter()
        .map(|change| change.report(program))
        .collect()
}

/// Tries one of the [`untried`] changes. A limit leaves it undecided, and is no error.
pub fn attempt(
    program: &Program,
    subject: &Subject,
    mapping: Option<&Mapping>,
    index: usize,
    budget: &mut Budget,
) -> Result<Stress, Error> {
    let changes = changes::all(program, mapping);
    let change = changes
        .get(index)
        .ok_or_else(|| Error::Input(format!("there are only {} changes to try", changes.len())))?;
    let stress = change.report(program);
    let outcome = match variant::of(program, subject, mapping, change) {
        Ok(variant) => {
            failures(program, &variant, stress.kind, budget).map(|it| (it, variant.program))
        }
        Err(reason) => Err(Error::Input(reason)),
    };
    match outcome {
        Ok((broken, variant)) => Ok(Stress {
            outline: (!broken.is_empty() && variant.nodes.len() > program.nodes.len())
                .then(|| variant.outline()),
            holds: Some(broken.is_empty()),
            broken,
            ..stress
        }),
        Err(error @ (Error::Input(_) | Error::Limit(_))) => Ok(Stress {
            reason: Some(error.to_string()),
            ..stress
        }),
        Err(other) => Err(other),
    }
}

fn failures(
    original: &Program,
    variant: &variant::Variant,
    kind: StressKind,
    budget: &mut Budget,
) -> Result<Vec<Verdict>, Error> {
    let (program, space) = (&variant.program, variant.mapping.clone().map(Space::of));
    let mut verification = verify::verify(program, space.as_ref(), budget)?;
    if !verification.valid {
        super::explain_failures(program, space.as_ref(), &mut verification, budget)?;
    }
    // A `for` repeats its clause for the new value. Nobody meant the attacker's own to be secret,
    // nor that each further session can be used.
    let is_broken = |clause: &ClauseVerdict| {
        !clause.holds
            && (original.clauses.iter().any(|it| it.text == clause.text)
                || (kind, clause.kind) == (StressKind::OneMore, ClauseKind::Safety))
    };
    let mut broken = verification.properties;
    for verdict in &mut broken {
        verdict.clauses.retain(is_broken);
        let Some(first) = verdict.clauses.first() else {
            continue;
        };
        if kind == StressKind::OwnValue && first.trace.as_ref().is_some_and(Vec::is_empty) {
            return Err(Error::Input(format!(
                "`{}` speaks of every value of the type, so having one breaks it",
                verdict.name
            )));
        }
        variant::keep_places_within(original, &mut verdict.clauses);
        verdict.trace = verdict.clauses[0].trace.clone().unwrap_or_default();
    }
    broken.retain(|verdict| !verdict.clauses.is_empty());
    Ok(broken)
}
