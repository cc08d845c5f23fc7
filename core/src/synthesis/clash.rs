//! Why a space has no valid mapping.

use super::candidates::{self, Requirement};
use super::openings;
use crate::Budget;
use crate::engine::search::Search;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::Program;
use crate::report::{Clash, Error};
use alloc::{string::String, vec, vec::Vec};

pub fn clash(program: &Program, budget: &mut Budget) -> Result<Option<Clash>, Error> {
    let space = program.require_space()?;
    let (mut sets, candidates) = candidates::of(program, space, budget)?;
    let mut search = Search::new(program, space);
    if !search.valid(&mut sets, candidates, budget)?.is_empty() {
        return Ok(None);
    }
    let (mut conditions, mut properties) =
        (candidates::carrying(program, space, &mut sets), Vec::new());
    let mut within = sets.intersection(conditions.iter().map(|requirement| requirement.set));
    if within.is_empty() {
        within = Set::ALL;
    } else {
        conditions = candidates::where_clauses(program, space, &mut sets);
        let holding = search.each_clause(&mut sets, within, budget)?;
        properties.extend(
            program
                .properties
                .iter()
                .enumerate()
                .map(|(index, property)| {
                    let clauses = program
                        .clauses
                        .iter()
                        .zip(&holding)
                        .filter(|(clause, _)| clause.property == index);
                    Requirement {
                        text: property.name.clone(),
                        span: property.span,
                        set: sets.intersection(clauses.map(|(_, holds)| *holds)),
                    }
                }),
        );
    }
    let all: Vec<Set> = properties
        .iter()
        .chain(&conditions)
        .map(|requirement| requirement.set)
        .collect();
    let mut core = None;
    for size in 1..=all.len() {
        core = if core.is_some() {
            break;
        } else {
            clashing(&mut sets, within, &all, 0, size, budget)?
        };
    }
    sets.check()?;
    let core = core.ok_or_else(|| {
        Error::Internal("no mapping is valid, yet the properties do not clash".into())
    })?;
    let texts = |requirements: &[Requirement], offset: usize| -> Vec<String> {
        let chosen = requirements
            .iter()
            .enumerate()
            .filter(|(index, _)| core.contains(&(index + offset)));
        chosen
            .map(|(_, requirement)| requirement.text.clone())
            .collect()
    };
    let mut clash = Clash {
        properties: texts(&properties, 0),
        conditions: texts(&conditions, properties.len()),
        openings: Vec::new(),
        undecided: Vec::new(),
    };
    openings::try_all(program, space, &mut clash, budget)?;
    Ok(Some(clash))
}

/// At most `size` of the sets from `from` on that have nothing in common with `within`.
fn clashing(
    sets: &mut SetStore,
    within: Set,
    all: &[Set],
    from: usize,
    size: usize,
    budget: &mut Budget,
) -> Result<Option<Vec<usize>>, Error> {
    if within.is_empty() || size == 0 {
        return Ok(within.is_empty().then(Vec::new));
    }
    budget.poll(sets.bytes())?;
    for index in from..all.len() {
        let left = sets.and(within, all[index]);
        if left != within
            && let Some(rest) = clashing(sets, left, all, index + 1, size - 1, budget)?
        {
            return Ok(Some([vec![index], rest].concat()));
        }
    }
    Ok(None)
}
