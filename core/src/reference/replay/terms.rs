//! Terms and transitions on concrete values.

use super::World;
use crate::language::program::*;
use alloc::vec::Vec;

pub struct Scene<'a> {
    pub program: &'a Program,
    pub world: &'a World,
    pub sender: usize,
    pub label: &'a [Value],
}

impl Scene<'_> {
    pub fn holds(&self, term: &Term) -> bool {
        self.value(term) == TRUE
    }

    pub fn value(&self, term: &Term) -> Value {
        match term {
            Term::Constant(value) => *value,
            Term::Slot(slot) => self.label[*slot],
            Term::Sender => self.program.nodes[self.sender].value,
            Term::Read(address) => self
                .cell(address)
                .map_or(NONE, |cell| self.world.cells[cell]),
            Term::At(control, state) => truth(usize::from(self.world.cells[*control]) == *state),
            Term::Lookup(table, key) => {
                self.program.tables[*table].entries[usize::from(self.value(key))]
            }
            Term::Apply(function, arguments) => {
                let values: alloc::vec::Vec<Value> = arguments
                    .iter()
                    .map(|argument| self.value(argument))
                    .collect();
                self.program.functions[*function].apply(&values)
            }
            Term::Not(inner) => truth(!self.holds(inner)),
            Term::And(terms) => truth(terms.iter().all(|term| self.holds(term))),
            Term::Or(terms) => truth(terms.iter().any(|term| self.holds(term))),
            Term::Equal(sides) => truth(self.value(&sides[0]) == self.value(&sides[1])),
            Term::In(member, values) => truth(values.contains(self.value(member))),
            Term::If(parts) => self.value(&parts[if self.holds(&parts[0]) { 1 } else { 2 }]),
            Term::Knows(operands) => truth(
                match (
                    self.program.node_of(self.value(&operands[0])),
                    self.value(&operands[1]),
                ) {
                    (None, _) | (_, NONE) => false,
                    (Some(node), value) => {
                        !(self.program.data - self.world.knowledge[node]).contains(value)
                    }
                },
            ),
        }
    }

    pub fn cell(&self, address: &Address) -> Option<usize> {
        let Some(key) = &address.key else {
            return Some(address.cell);
        };
        let wanted = self.value(&key.term);
        Some(address.cell + key.stride * key.among.iter().position(|other| other == wanted)?)
    }

    pub fn matches(&self, trigger: &Trigger) -> bool {
        let mut slots = trigger.pattern.iter().zip(self.label);
        slots.all(|(term, value)| term.as_ref().is_none_or(|term| self.value(term) == *value))
            && self.holds(&trigger.guard)
    }

    /// Returns the state that the transition leads to, and the values and keys that it stores.
    /// When it cannot happen, `cells` stay as they are.
    pub fn fire(
        &self,
        machine: &Machine,
        transition: &Transition,
        cells: &mut [Value],
    ) -> Option<(usize, Vec<Value>)> {
        let (mut next, mut stored) = (cells.to_vec(), Vec::new());
        let (mut state, mut target) = (
            usize::from(self.world.cells[machine.control]),
            &transition.target,
        );
        let arguments = loop {
            match target {
                Target::Stay => break &[][..],
                Target::If(test, yes, no) => target = if self.holds(test) { yes } else { no },
                Target::State(to, arguments) => {
                    state = *to;
                    next[machine.control] = state as Value;
                    next[machine.arguments.clone()].fill(NONE);
                    break arguments;
                }
            }
        };
        for update in transition.updates.iter().chain(arguments) {
            let value =
                Some(self.value(&update.value)).filter(|value| update.domain.contains(*value))?;
            next[self.cell(&update.address)?] = value;
            let key = update.address.key.iter().filter(|_| value != NONE);
            stored.extend(key.map(|key| self.value(&key.term)).chain([value]));
        }
        cells.copy_from_slice(&next);
        Some((state, stored))
    }
}
