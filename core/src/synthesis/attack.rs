//! Insecure mapping search.

use super::{candidates, census, warnings};
use crate::Budget;
use crate::caveats::{self, Topic};
use crate::explore::Search;
use crate::program::{Claim, Program};
use crate::report::{Attack, Candidate, ClauseKind, Error};
use alloc::vec::Vec;

/// Prefers a mapping under which the protocol otherwise works: one that somebody might build.
pub fn attack(program: &Program, budget: &mut Budget) -> Result<Attack, Error> {
    let space = program.require_space()?;
    let (mut sets, candidates) = candidates::of(program, space, budget)?;
    let census = census::census(program, space, &mut sets)?;
    let mut none = Attack {
        found: false,
        mapping: None,
        member: None,
        property: None,
        trace: Vec::new(),
        values: Vec::new(),
        works_otherwise: false,
        works_checked: program.asks_to_work(),
        warnings: warnings::of_space(program, Topic::Space, &mut sets)?,
        census,
    };
    if let Some(warning) = census::emptiness(&none.census) {
        none.warnings.push(warning);
        return Ok(none);
    }
    let mut search = Search::new(program, space);

    // Exploring on past the attacks takes many times the states, and is rarely needed.
    let likely = search.unsafe_but_working(&mut sets, candidates, budget)?;
    if let Some(member) = sets.first(likely) {
        let attack = attack_on(program.examine(space, member, "insecure", budget)?, &none)?;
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
    if let Some(member) = sets.first(plausible).or_else(|| sets.first(insecure)) {
        return attack_on(program.examine(space, member, "insecure", budget)?, &none);
    }

    let alive = sets.and(candidates, working);
    let mut doubt = |message: &str, help: &str| {
        let header = warnings::header(program);
        none.warnings.push(program.warning(header, message, help));
    };
    let mut claims = program.clauses.iter().map(|clause| clause.claim);
    if !program.properties.is_empty() && !claims.any(|claim| matches!(claim, Claim::Never(_))) {
        doubt(
            "the model has no safety property, so no attack was looked for",
            "add a `never` or an `always` property",
        );
    }
    if alive.is_empty() {
        doubt(
            "the system works under no mapping of the space, which may be why none is attacked",
            "ask why no mapping is valid",
        );
    }
    sets.check()?;
    if let Some(member) = sets.first(alive).or_else(|| sets.first(candidates)) {
        let found = program.examine(space, member, "safe", budget)?.verification;
        caveats::merge_about(&mut none.warnings, "one of the mappings", found.warnings);
    }
    Ok(none)
}

/// The shortest of an insecure candidate's attacks.
fn attack_on(candidate: Candidate, none: &Attack) -> Result<Attack, Error> {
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
        .filter_map(|(property, clause)| Some((property, clause, clause.trace.as_ref()?)));
    let Some((property, clause, trace)) = attacks.min_by_key(|(.., trace)| trace.len()) else {
        return Err(Error::Internal(
            "an insecure mapping has no attack when it is verified by itself".into(),
        ));
    };
    Ok(Attack {
        found: true,
        property: Some(property.clone()),
        trace: trace.clone(),
        values: clause.values.clone(),
        works_otherwise: others.iter().all(|(_, clause)| clause.holds),
        mapping: Some(candidate.mapping),
        member: Some(candidate.member),
        ..none.clone()
    })
}
