//! Insecure mapping search.

use super::{candidates, census, doubts};
use crate::Budget;
use crate::answer::caveats::Topic;
use crate::engine::search::Search;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Claim, Program};
use crate::report::{Attack, Candidate, ClauseKind, Error};
use crate::warnings;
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
        warnings: doubts::of_space(program, Topic::Space, &mut sets)?,
        census,
    };
    if let Some(warning) = census::emptiness(&none.census) {
        none.warnings.push(warning);
        return Ok(none);
    }
    let mut search = Search::new(program, space);

    let (safety, liveness): (Vec<Claim>, Vec<Claim>) = search
        .claims()
        .into_iter()
        .partition(|claim| matches!(claim, Claim::Never(_)));
    let hopeful = search.hopeful(&mut sets, &liveness, candidates, budget)?;
    let safe = search.satisfying(&mut sets, &safety, hopeful, budget)?;
    let mut insecure = sets.minus(hopeful, safe);
    let plausible = plainest(&mut search, &mut sets, &liveness, insecure, budget)?;
    if insecure.is_empty() {
        let broken = sets.minus(candidates, hopeful);
        let safe = search.satisfying(&mut sets, &safety, broken, budget)?;
        insecure = sets.minus(broken, safe);
    }
    sets.check()?;
    if let Some(member) = plausible.or_else(|| sets.first(insecure)) {
        return attack_on(program.examine(space, member, "insecure", budget)?, &none);
    }

    let alive = plainest(&mut search, &mut sets, &liveness, hopeful, budget)?;
    let header = doubts::header(program);
    let mut doubt = |problem| none.warnings.push(program.sources.diagnostic(problem));
    if !program.properties.is_empty() && safety.is_empty() {
        doubt(warnings::no_safety_property(header));
    }
    if alive.is_none() {
        doubt(warnings::nothing_works(header));
    }
    sets.check()?;
    if let Some(member) = alive.clone().or_else(|| sets.first(candidates)) {
        // Where the system does not work, `verify` calls no mapping valid.
        let working = match alive {
            Some(_) => search.satisfying(&mut sets, &liveness, hopeful, budget)?,
            None => Set::EMPTY,
        };
        doubts::warn_of(
            program,
            &mut sets,
            (working, member),
            "the mappings",
            &mut none.warnings,
            budget,
        )?;
    }
    Ok(none)
}

/// A candidate for which the claims hold, as near as can be to the first.
///
/// Searching on past the attacks takes many states, so it looks at ever wider circles.
fn plainest(
    search: &mut Search,
    sets: &mut SetStore,
    claims: &[Claim],
    mut among: Set,
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, Error> {
    let Some(centre) = sets.first(among) else {
        return Ok(None);
    };
    for radius in 0..=centre.len() {
        let near = sets.around(&centre, radius, |_| 1);
        let circle = sets.and(among, near);
        let holding = search.some_satisfying(sets, claims, circle, budget)?;
        if !holding.is_empty() {
            return Ok(sets.first(holding));
        }
        among = sets.minus(among, near);
    }
    Ok(None)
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
