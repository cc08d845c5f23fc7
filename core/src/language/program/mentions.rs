//! What the terms of transitions look at. A library's are large, and every search asks.

use super::{Knowledge, Program, Term, Transition, ValueSet};
use alloc::{vec, vec::Vec};

/// Slots of a label, one bit each.
pub type Slots = u128;

#[derive(Debug)]
pub struct Mentions {
    /// By machine and transition.
    pub slots: Vec<Vec<Slots>>,
    /// By node, the values that some transition may ask whether it knows.
    pub asked: Vec<Knowledge>,
}

pub fn slots_in<'t>(terms: impl IntoIterator<Item = &'t Term>) -> Slots {
    let mut slots = 0;
    for term in terms {
        term.walk(&mut |term| {
            if let Term::Slot(slot) = term {
                slots |= 1 << slot;
            }
        });
    }
    slots
}

impl Program {
    /// Only for a program that is finished.
    pub fn mentions(&self) -> &Mentions {
        self.mentions.call_once(|| {
            let machines = self.machines.iter().map(|it| it.transitions.iter());
            let terms = machines.clone().flatten().flat_map(Transition::terms);
            Mentions {
                slots: Vec::from_iter(
                    machines.map(|all| all.map(|it| slots_in(it.terms())).collect()),
                ),
                asked: self.asked_in(vec![Knowledge::EMPTY; self.nodes.len()], terms),
            }
        })
    }

    /// Adds, for each node, the values that these terms may ask whether it knows.
    pub fn asked_in<'t>(
        &self,
        mut asked: Vec<Knowledge>,
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> Vec<Knowledge> {
        for term in terms {
            term.walk(&mut |term| {
                let Term::Knows(operands) = term else { return };
                let [knower, value] = operands.each_ref().map(Term::constant);
                for (node, asked) in self.nodes.iter().zip(&mut asked) {
                    if knower.is_none_or(|knower| knower == node.value) {
                        *asked |= value.map_or(ValueSet::ALL, ValueSet::only) & self.data;
                    }
                }
            });
        }
        asked
    }
}
