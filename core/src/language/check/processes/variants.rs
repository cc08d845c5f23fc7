//! Replaces transitions by variants that depend on where the mappings put a value.

use crate::language::check::Checker;
use crate::language::check::declarations::formulas::folded;
use crate::language::program::*;
use crate::text::limits;
use crate::text::source::Span;
use alloc::vec::Vec;

impl Program {
    pub(super) fn is_ever_made(&self, placement: &Placement) -> bool {
        (self.all_mappings()).any(|mapping| placement.is_made_in(self, mapping))
    }
}

/// The same term, where a slot is known to hold a value.
pub fn given(term: &Term, slot: usize, value: Value) -> Term {
    let inner = |term: &Term| given(term, slot, value);
    match term {
        Term::Slot(other) if *other == slot => Term::Constant(value),
        Term::Constant(_) | Term::Slot(_) | Term::Sender | Term::At(..) => term.clone(),
        Term::Read(address) => {
            let mut address = address.clone();
            if let Some(key) = &mut address.key {
                key.term = inner(&key.term);
            }
            Term::Read(address)
        }
        Term::Lookup(table, key) => Term::Lookup(*table, inner(key).into()),
        Term::Apply(function, terms) => Term::Apply(*function, terms.iter().map(inner).collect()),
        Term::Not(term) => inner(term).negated(),
        Term::And(terms) => Term::And(terms.iter().map(inner).collect()),
        Term::Or(terms) => Term::Or(terms.iter().map(inner).collect()),
        Term::Equal(terms) => Term::Equal(terms.each_ref().map(inner).into()),
        Term::In(term, values) => Term::In(inner(term).into(), *values),
        Term::If(terms) => Term::If(terms.each_ref().map(inner).into()),
        Term::Knows(terms) => Term::Knows(terms.each_ref().map(inner).into()),
    }
}

/// What else must hold for a trigger to allow a value in a slot.
pub fn condition_for(trigger: &Trigger, slot: usize, value: Value) -> Term {
    let fits = trigger.pattern[slot].iter().cloned();
    let fits = fits.map(|term| Term::equal(term, Term::Slot(slot)));
    let all = Term::And(fits.chain([trigger.guard.clone()]).collect());
    folded(&given(&all, slot, value))
}

/// Adds a part to a guard. Its parts stay apart, as the search tests some of them first.
pub fn also_ask(trigger: &mut Trigger, condition: Term) {
    match &mut trigger.guard {
        Term::And(parts) => parts.push(condition),
        guard => *guard = Term::And(alloc::vec![guard.clone(), condition]),
    }
}

impl Checker {
    /// Later transitions of the machine get new numbers.
    pub(super) fn replace_transition(
        &mut self,
        (machine, number): (usize, usize),
        variants: impl Iterator<Item = Transition>,
        span: Span,
    ) -> Option<()> {
        let variants = Vec::from_iter(variants.take(limits::TRANSITIONS + 1));
        let (machines, count) = (self.program.machines.iter(), variants.len());
        let total: usize = machines.map(|machine| machine.transitions.len()).sum();
        self.within_limit(total + count - 1, limits::TRANSITIONS, span, "transitions")?;
        let machine = &mut self.program.machines[machine];
        machine.transitions.splice(number..=number, variants);
        for state in &mut machine.states {
            let moved = |end: usize| if end > number { end + count - 1 } else { end };
            state.transitions = moved(state.transitions.start)..moved(state.transitions.end);
        }
        Some(())
    }
}
