//! What a model leaves out: the powers that it can give its attacker, and the values that it counts.

use super::{Mapping, Source, Value, ValueSet};
use alloc::{string::String, vec::Vec};

#[derive(Debug, Default)]
pub struct Assumptions {
    pub powers: Vec<Power>,
    pub types: Vec<NamedType>,
}

/// A switch that a `power` line marks.
#[derive(Debug)]
pub struct Power {
    pub switch: String,
    /// What the attacker can do with it.
    pub description: String,
    /// The values at which she has it.
    pub strong: ValueSet,
    pub default: Value,
    /// The switch's design event, if a mapping sets it.
    pub event: Option<usize>,
}

/// A `type` or `data` declaration, with all that extends it.
#[derive(Debug)]
pub struct NamedType {
    pub name: String,
    /// Without `none`.
    pub values: ValueSet,
    pub is_data: bool,
    pub numbered: Option<Numbered>,
}

/// A member such as `session[2]`.
#[derive(Debug)]
pub struct Numbered {
    pub stem: String,
    pub count: usize,
    /// The `const` that gives the count.
    pub size: Option<String>,
}

impl Power {
    /// `mapping` has no choices; `None` is the design alone.
    pub fn is_off_under(&self, mapping: Option<&Mapping>) -> bool {
        let mut rules = mapping.iter().flat_map(|mapping| &mapping.rules);
        let rule = rules.find(|rule| Some(rule.event) == self.event);
        let value = match rule.and_then(|rule| rule.images[0].as_ref()?.sources.first()) {
            Some(Source::Constant(value)) => *value,
            _ => self.default,
        };
        !self.strong.contains(value)
    }
}
