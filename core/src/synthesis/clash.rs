//! Why a space has no valid mapping.

use super::candidates::{self, Requirement};
use crate::diagram::{Diagrams, Set};
use crate::explore::Search;
use crate::program::*;
use crate::report::{Clash, Error, Opening};
use crate::{Budget, limits};
use alloc::{format, string::String, vec, vec::Vec};

/// Opening a field can make the search far larger, and there are many to try.
const STATES_FOR_AN_OPENING: u64 = 100_000;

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
    try_openings(program, space, &mut clash, budget)?;
    Ok(Some(clash))
}

/// At most `size` of the sets from `from` on that have nothing in common with `within`.
fn clashing(
    sets: &mut Diagrams,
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

/// The slots that hold a plain value which the rule fixes.
fn fixed_slots(program: &Program, rule: &Rule, image: &Image) -> Vec<Part> {
    let mut parts = Vec::new();
    let mut open: Vec<Part> = program.events[image.event].parts();
    while let Some(part) = open.pop() {
        match &part.ty {
            Type::Scalar { .. } if rule.choice_at(part.start).is_none() => parts.push(part),
            Type::Record { optional: true, .. }
                if image.sources[part.start] != Source::Constant(TRUE) => {}
            _ => open.extend(part.inner()),
        }
    }
    parts.reverse();
    parts
}

fn try_openings(
    program: &Program,
    space: &Space,
    clash: &mut Clash,
    budget: &mut Budget,
) -> Result<(), Error> {
    for (index, rule) in space.mapping.rules.iter().enumerate() {
        let [Some(image)] = &rule.images[..] else {
            continue;
        };
        for part in fixed_slots(program, rule, image) {
            let (fixed, field) = (
                &image.sources[part.start],
                format!(
                    "{}.{}",
                    program.case_text(rule.event, &rule.domains),
                    part.name
                ),
            );
            let mut options =
                program.default_options(rule.event, image.event, part.start, &part.ty);
            options.retain(|option| option != fixed);
            let text = |source: &Source| {
                program.source_text(source, rule.event, image.event, Naming::Bare)
            };
            match budget.capped(STATES_FOR_AN_OPENING, |budget| {
                rescuers(program, space, index, part, &options, budget)
            }) {
                Ok(alive) if alive.is_empty() => {}
                Ok(alive) => clash.openings.push(Opening {
                    field,
                    fixed_to: text(fixed),
                    options: alive.into_iter().map(text).collect(),
                }),
                Err(Error::Limit(_)) => clash.undecided.push(field),
                Err(other) => return Err(other),
            }
        }
    }
    Ok(())
}

/// The options for a fixed slot under which some mapping is valid.
fn rescuers<'o>(
    program: &Program,
    space: &Space,
    rule: usize,
    part: Part,
    options: &'o [Source],
    budget: &mut Budget,
) -> Result<Vec<&'o Source>, Error> {
    if options.is_empty() {
        return Ok(Vec::new());
    }
    if options.len() > limits::OPTIONS {
        return Err(Error::Limit(format!(
            "the limit of {} options",
            limits::OPTIONS
        )));
    }
    let mut mapping = space.mapping.clone();
    let choices = &mut mapping.rules[rule].choices;
    choices.push(Choice {
        part: Some(part),
        options: options.iter().map(|option| vec![option.clone()]).collect(),
        by: Vec::new(),
        span: space.span,
    });
    let opened = Space {
        conditions: space.conditions.clone(),
        ..Space::of(mapping)
    };
    let decision = opened
        .decisions
        .partition_point(|decision| decision.rule <= rule)
        - 1;
    let (mut sets, candidates) = candidates::of(program, &opened, budget)?;
    let valid = Search::new(program, &opened).valid(&mut sets, candidates, budget)?;
    let alive = options.iter().enumerate().filter(|(option, _)| {
        let taken = sets.option(decision, *option);
        !sets.and(valid, taken).is_empty()
    });
    let alive = alive.map(|(_, source)| source).collect();
    sets.check().map(|()| alive)
}
