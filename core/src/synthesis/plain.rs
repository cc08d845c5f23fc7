//! The options that people use. A wide space is searched among those first, as the others make its
//! circuits ten times as large. This only orders the search: it rules nothing out.

use crate::engine::sets::{Options, Set, SetStore};
use crate::language::program::{NONE, Program, Source, Space};
use alloc::vec::Vec;

/// By decision, `kept` has the options that count as no change.
pub fn plain(program: &Program, space: &Space, kept: &[Options], sets: &mut SetStore) -> Set {
    let each = kept.iter().enumerate().map(|(decision, kept)| {
        let options = 0..space.choice(decision).options.len();
        let before = kept.first().filter(|_| kept.len() < options.len());
        let is_plain = |option: &usize| {
            before == Some(*option as u8) || is_plain(program, space, decision, *option, before)
        };
        sets.takes(
            decision,
            options.filter(is_plain).map(|it| it as u8).collect(),
        )
    });
    let each = Vec::from_iter(each);
    sets.intersection(each)
}

fn is_plain(
    program: &Program,
    space: &Space,
    decision: usize,
    option: usize,
    before: Option<u8>,
) -> bool {
    let (choice, rule) = (space.choice(decision), space.decisions[decision].rule);
    let (Some(part), [Some(image)], [source]) = (
        &choice.part,
        &space.mapping.rules[rule].images[..],
        &choice.options[option][..],
    ) else {
        return true;
    };
    let event = &program.events[image.event];
    let name = |slot: usize| event.slots[slot].name.rsplit('.').next();
    let carries = |source: &Source| matches!(source, Source::Parameter(_) | Source::Lookup(..));
    match (source, before.map(|it| &choice.options[usize::from(it)][0])) {
        (Source::Constant(NONE), _) => true,
        (Source::Apply(_, arguments), _) => !matches!(arguments[..], [Source::Lookup(..)]),
        // A field that has a job keeps it.
        (_, Some(Source::Parameter(_))) => false,
        (Source::Constant(_), Some(Source::Constant(NONE))) => {
            !choice.options.iter().flatten().any(carries)
        }
        (Source::Any, _) => !event.is_result(part.start),
        (Source::Echo(slot), _) => name(*slot) == name(part.start),
        _ => true,
    }
}
