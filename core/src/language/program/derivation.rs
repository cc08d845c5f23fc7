//! What follows from what a node knows.

use super::{Knowledge, Program, Value};

/// Whoever knows all of `needs` knows `gives`.
#[derive(Clone, Debug)]
pub struct Derivation {
    /// Only `data` values.
    pub needs: Knowledge,
    pub gives: Value,
    pub how: How,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum How {
    /// `gives` is a term, and `needs` its arguments.
    Computes,
    /// `gives` is an argument of this term. The rest of `needs` is a key.
    Opens(Value),
}

impl Program {
    /// These values, with all that can be derived from them.
    pub fn closed(&self, mut known: Knowledge) -> Knowledge {
        loop {
            let before = known;
            for rule in self.derivations.iter() {
                if known.includes(rule.needs) {
                    known |= Knowledge::only(rule.gives);
                }
            }
            if known == before {
                return known;
            }
        }
    }

    /// The terms that can be computed from these values in one step.
    pub fn computable(&self, known: Knowledge) -> Knowledge {
        let rules = self
            .derivations
            .iter()
            .filter(|rule| rule.how == How::Computes);
        rules
            .filter(|rule| known.includes(rule.needs))
            .map(|rule| rule.gives)
            .collect()
    }

    /// These values, with all that can help a node who already knows `given` to derive one of them.
    pub fn with_ingredients(&self, mut wanted: Knowledge, given: Knowledge) -> Knowledge {
        loop {
            let before = wanted;
            for rule in &self.derivations {
                if (wanted - given).contains(rule.gives) {
                    wanted |= rule.needs;
                }
            }
            if wanted == before {
                return wanted;
            }
        }
    }
}
