//! What a search can tell from a space and the candidates that are left, before it starts.

use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Mapping, Program, Source, Space};
use alloc::vec::Vec;

/// The space with each option that no candidate of `scope` takes replaced by one that some does.
/// Nodes then have less to remember, as they need to know only what the options left can send.
pub fn narrowed(space: &Space, sets: &SetStore, scope: Set) -> Space {
    let (mut narrowed, taken) = (space.clone(), sets.options_taken(scope));
    for (index, rule) in narrowed.mapping.rules.iter_mut().enumerate() {
        for (number, choice) in rule.choices.iter_mut().enumerate() {
            let is_taken = |option: &usize| {
                let mut decisions = space.decisions.iter().zip(&taken);
                decisions.any(|(decision, taken)| {
                    (decision.rule, decision.choice) == (index, number) && taken.contains(option)
                })
            };
            let Some(kept) = (0..choice.options.len()).find(is_taken) else {
                continue;
            };
            for option in (0..choice.options.len()).filter(|option| !is_taken(option)) {
                choice.options[option] = choice.options[kept].clone();
            }
        }
    }
    narrowed
}

/// The decisions, in the order that tends to give small diagrams.
///
/// Below the fields of a request, a diagram must tell apart all that they hold, if a result may
/// echo any of them. With the results above, it need remember only which fields are echoed.
pub fn decision_order(space: &Space) -> Vec<usize> {
    let echoes = |decision: usize| {
        let mut sources = space.choice(decision).options.iter().flatten();
        sources.any(|source| matches!(source, Source::Echo(_)))
    };
    let mut order: Vec<usize> = (0..space.decisions.len()).collect();
    order.sort_by_cached_key(|decision| (space.decisions[*decision].rule, !echoes(*decision)));
    order
}

/// For each decision, the option of the mapping that the space extends, or else the first.
pub fn starting_point(space: &Space) -> Vec<usize> {
    let inherited = |decision| space.choice(decision).inherited.unwrap_or(0);
    (0..space.decisions.len()).map(inherited).collect()
}

/// For each named mapping, the member of the space that is most like it.
pub fn named_points(program: &Program, space: &Space) -> Vec<Vec<usize>> {
    let option_in = |mapping: &Mapping, decision: usize| {
        let (own, choice) = (
            &space.mapping.rules[space.decisions[decision].rule],
            space.choice(decision),
        );
        let rule = mapping.rules.iter().find(|rule| rule.event == own.event)?;
        let sources = rule
            .images
            .first()?
            .as_ref()?
            .sources
            .get(choice.part.as_ref()?.slots())?;
        choice.options.iter().position(|option| option == sources)
    };
    let point = |mapping| {
        Vec::from_iter(
            (0..space.decisions.len()).map(|decision| option_in(mapping, decision).unwrap_or(0)),
        )
    };
    program
        .mappings
        .iter()
        .map(|named| point(&named.1))
        .collect()
}
