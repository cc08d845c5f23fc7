//! Outer bounds on the images of design events. They spare the search from trying what cannot fit.

use super::knowledge;
use crate::language::program::*;
use alloc::{vec, vec::Vec};

/// A platform event that a design event can become.
#[derive(Clone)]
pub struct Outline {
    pub event: usize,
    /// What each slot can then hold.
    pub slots: Vec<ValueSet>,
    /// Slots that always hold one slot of the design label, each with that slot.
    pub copies: Vec<(usize, usize)>,
}

pub type Envelope = Vec<Outline>;

pub fn envelopes(program: &Program, space: Option<&Space>) -> Vec<Envelope> {
    let mut envelopes = vec![Envelope::new(); program.events.len()];
    for rule in space.iter().flat_map(|space| &space.mapping.rules) {
        for image in rule.images.iter().flatten() {
            let (mut slots, mut copies) = (Vec::new(), Vec::new());
            for slot in 0..image.sources.len() {
                let sources = rule.sources_at(image, slot);
                let ranges = sources
                    .iter()
                    .map(|source| knowledge::range_of(program, rule, source));
                slots.push(ranges.fold(ValueSet::EMPTY, |all, range| all | range));
                if let Some(first @ Source::Parameter(parameter)) = sources.first().copied()
                    && sources.iter().all(|source| *source == first)
                {
                    copies.push((slot, *parameter));
                }
            }
            let (known, event) = (&mut envelopes[rule.event], image.event);
            match known.iter_mut().find(|outline| outline.event == event) {
                Some(outline) => {
                    widen(&mut outline.slots, &slots);
                    outline.copies.retain(|copy| copies.contains(copy));
                }
                None => known.push(Outline {
                    event,
                    slots,
                    copies,
                }),
            }
        }
    }
    envelopes
}

/// Whether every label of a design event has an image, under every candidate.
pub fn is_always_mapped(program: &Program, space: &Space, event: usize) -> bool {
    let mut rules = space
        .mapping
        .rules
        .iter()
        .filter(|rule| rule.event == event);
    rules
        .clone()
        .all(|rule| rule.images.iter().all(Option::is_some))
        && rules.any(|rule| rule.domains == program.events[event].domains())
}

/// Whether, under every candidate, the image shows which of the rule's labels was sent.
fn is_one_to_one(program: &Program, rule: &Rule) -> bool {
    let [Some(image)] = &rule.images[..] else {
        return false;
    };
    let shows = |parameter: usize| {
        let carries = |source: &&Source| **source == Source::Parameter(parameter);
        let mut slots = (0..image.sources.len()).map(|slot| rule.sources_at(image, slot));
        // A combination of options that does not carry it is no candidate.
        let must_carry = program.slots_to_carry(rule).any(|slot| slot == parameter);
        rule.domains[parameter].len() <= 1
            || slots.any(|sources| match must_carry {
                true => sources.iter().any(carries),
                false => sources.iter().all(carries),
            })
    };
    rule.choices.iter().all(|choice| choice.by.is_empty()) && (0..rule.domains.len()).all(shows)
}

pub fn ambiguous_events(
    program: &Program,
    space: Option<&Space>,
    envelopes: &[Envelope],
) -> Vec<bool> {
    let rules = space.map_or(&[][..], |space| &space.mapping.rules);
    let overlap = |a: &Outline, b: &Outline| {
        a.event == b.event && a.slots.iter().zip(&b.slots).all(|(a, b)| a.meets(*b))
    };
    let is_ambiguous = |(event, own): (usize, &Envelope)| {
        let others = envelopes
            .iter()
            .enumerate()
            .filter(|other| other.0 != event);
        let mut others = others.flat_map(|other| other.1);
        let rules: Vec<&Rule> = rules.iter().filter(|rule| rule.event == event).collect();
        !own.is_empty()
            && (!matches!(rules[..], [rule] if is_one_to_one(program, rule))
                || others.any(|other| own.iter().any(|image| overlap(image, other))))
    };
    envelopes.iter().enumerate().map(is_ambiguous).collect()
}
