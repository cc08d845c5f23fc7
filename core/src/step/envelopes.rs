//! Outer bounds on the images of design events. They spare the search from trying what cannot fit.

use super::knowledge;
use crate::program::*;
use alloc::{vec, vec::Vec};

/// Each platform event that a design event can become, with what each slot can then hold.
pub type Envelope = Vec<(usize, Vec<ValueSet>)>;

pub fn envelopes(program: &Program, space: Option<&Space>) -> Vec<Envelope> {
    let mut envelopes = vec![Envelope::new(); program.events.len()];
    for rule in space.iter().flat_map(|space| &space.mapping.rules) {
        for image in rule.images.iter().flatten() {
            let known = &mut envelopes[rule.event];
            let index = known
                .iter()
                .position(|envelope| envelope.0 == image.event)
                .unwrap_or_else(|| {
                    known.push((image.event, vec![ValueSet::EMPTY; image.sources.len()]));
                    known.len() - 1
                });
            for (slot, values) in known[index].1.iter_mut().enumerate() {
                *values = rule
                    .sources_at(image, slot)
                    .into_iter()
                    .fold(*values, |all, source| {
                        all | knowledge::range_of(program, rule, source)
                    });
            }
        }
    }
    envelopes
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
    let overlap = |a: &(usize, Vec<ValueSet>), b: &(usize, Vec<ValueSet>)| {
        a.0 == b.0 && a.1.iter().zip(&b.1).all(|(a, b)| !(*a & *b).is_empty())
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
