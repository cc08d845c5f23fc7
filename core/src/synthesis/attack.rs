//! Insecure mapping search.

use super::candidates;
use crate::Budget;
use crate::explore::Search;
use crate::program::{Claim, Program};
use crate::report::{Attack, Candidate, ClauseKind, Error};
use alloc::vec::Vec;

/// Prefers a mapping under which the protocol otherwise works: one that somebody might build.
pub fn attack(program: &Program, budget: &mut Budget) -> Result<Attack, Error> {
    let space = program.require_space()?;
    let (mut sets, candidates) = candidates::of(program, space, budget)?;
    let mut search = Search::new(program, space);

    // Exploring on past the attacks takes many times the states, and is rarely needed.
    let likely = search.unsafe_but_working(&mut sets, candidates, budget)?;
    if let Some(member) = sets.first(likely) {
        let attack = attack_on(program.examine(space, member, "insecure", budget)?)?;
        if attack.works_otherwise {
            return Ok(attack);
        }
    }

    let holding = search.each_clause(&mut sets, candidates, budget)?;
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
    match sets.first(plausible).or_else(|| sets.first(insecure)) {
        Some(member) => attack_on(program.examine(space, member, "insecure", budget)?),
        None => Ok(Attack {
            found: false,
            mapping: None,
            member: None,
            property: None,
            trace: Vec::new(),
            works_otherwise: false,
        }),
    }
}

/// The shortest of an insecure candidate's attacks.
fn attack_on(candidate: Candidate) -> Result<Attack, Error> {
    let properties = &candidate.verification.properties;
    let clauses = properties.iter().flat_map(|property| {
        property
            .clauses
            .iter()
            .map(|clause| (&property.name, clause))
    });
    let (safety, others): (Vec<_>, Vec<_>) =
        clauses.partition(|(_, clause)| clause.kind == ClauseKind::Safety);
    let attacks = safety
        .into_iter()
        .filter_map(|(property, clause)| Some((property, clause.trace.as_ref()?)));
    let Some((property, trace)) = attacks.min_by_key(|(_, trace)| trace.len()) else {
        return Err(Error::Internal(
            "an insecure mapping has no attack when it is verified by itself".into(),
        ));
    };
    Ok(Attack {
        found: true,
        property: Some(property.clone()),
        trace: trace.clone(),
        works_otherwise: others.iter().all(|(_, clause)| clause.holds),
        mapping: Some(candidate.mapping),
        member: Some(candidate.member),
    })
}
