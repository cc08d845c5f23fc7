//! Insecure mapping search.

use super::candidates;
use crate::Budget;
use crate::explore::Search;
use crate::program::{Claim, Program};
use crate::report::{Attack, ClauseKind, Error};
use alloc::vec::Vec;

/// Prefers a mapping under which the protocol otherwise works: one that somebody might build.
pub fn attack(program: &Program, budget: &mut Budget) -> Result<Attack, Error> {
    let space = program.require_space()?;
    let (mut sets, candidates) = candidates::of(program, space, budget)?;
    let holding = Search::new(program, space).each_clause(&mut sets, candidates, budget)?;
    let [safe, working] = [true, false].map(|safety| {
        let clauses = program
            .clauses
            .iter()
            .zip(&holding)
            .filter(|(clause, _)| matches!(clause.claim, Claim::Never(_)) == safety);
        sets.intersection(clauses.map(|(_, holds)| *holds))
    });
    let insecure = sets.minus(candidates, safe);
    let plausible = sets.and(insecure, working);
    sets.check()?;
    let Some(member) = sets.first(plausible).or_else(|| sets.first(insecure)) else {
        return Ok(Attack {
            found: false,
            mapping: None,
            member: None,
            property: None,
            trace: Vec::new(),
            works_otherwise: false,
        });
    };
    let candidate = program.examine(space, member, "insecure", budget)?;
    let attacks = candidate
        .verification
        .properties
        .into_iter()
        .flat_map(|property| {
            let broken = property
                .clauses
                .into_iter()
                .filter(|clause| clause.kind == ClauseKind::Safety);
            broken.filter_map(move |clause| Some((property.name.clone(), clause.trace?)))
        });
    let shortest = attacks.min_by_key(|(_, trace)| trace.len());
    let (property, trace) = shortest.ok_or_else(|| {
        Error::Internal("an insecure mapping has no attack when it is verified by itself".into())
    })?;
    Ok(Attack {
        found: true,
        mapping: Some(candidate.mapping),
        member: Some(candidate.member),
        property: Some(property),
        trace,
        works_otherwise: !plausible.is_empty(),
    })
}
