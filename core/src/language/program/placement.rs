//! What a transition can ask of the mapping: where it puts a value.
//!
//! A switch is a design event that nobody sends, whose image holds the switch's value. So a space
//! decides it as it decides any field, and a transition that reads it asks for a placement.

use super::{Mapping, Program, Rule, Source, Transition, Value, ValueSet};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Holding {
    Value(Value),
    /// Something that is made of a design event's slot.
    Parameter(usize, usize),
}

/// That some rule can put something in a slot of a platform event, other than by `any` or `echo`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Placement {
    pub event: usize,
    pub slot: usize,
    pub holding: Holding,
    /// Whether it counts as made in the design alone.
    pub in_design: bool,
}

impl Placement {
    /// `source` stands in its slot, for a rule's labels in `domains`.
    pub fn is_made_by(
        &self,
        program: &Program,
        rule: &Rule,
        domains: &[ValueSet],
        source: &Source,
    ) -> bool {
        match (self.holding, source) {
            (_, Source::Any | Source::Echo(_)) => false,
            (Holding::Value(value), _) => source.range(program, domains).contains(value),
            (Holding::Parameter(event, slot), _) => {
                rule.event == event && source.parameters().contains(&slot)
            }
        }
    }

    /// With choices, whether some member makes it.
    pub fn is_made_in(&self, program: &Program, mapping: &Mapping) -> bool {
        mapping.rules.iter().any(|rule| {
            let images = rule
                .images
                .iter()
                .flatten()
                .filter(|image| image.event == self.event);
            images
                .flat_map(|image| rule.sources_at(image, self.slot))
                .any(|source| self.is_made_by(program, rule, &rule.domains, source))
        })
    }
}

impl Transition {
    /// `None` for the design alone.
    pub fn exists_under(&self, program: &Program, mapping: Option<&Mapping>) -> bool {
        self.requires.iter().all(|placement| {
            mapping.map_or(placement.in_design, |mapping| {
                placement.is_made_in(program, mapping)
            })
        })
    }
}
