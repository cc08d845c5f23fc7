//! What one process can do by itself, whatever the others know and are doing.

use super::*;
use alloc::vec;

/// A machine, perhaps in a known state.
#[derive(Clone, Copy)]
pub struct Alone<'a> {
    pub program: &'a Program,
    pub machine: &'a Machine,
    /// Its [own cells](Machine::own_cells). Where there are none, they may hold anything.
    pub cells: &'a [Value],
}

fn truths(may_hold: bool, may_fail: bool) -> ValueSet {
    let outcomes = [(may_hold, TRUE), (may_fail, FALSE)].into_iter();
    outcomes.filter(|it| it.0).map(|it| it.1).collect()
}

fn membership(values: ValueSet, among: ValueSet) -> ValueSet {
    truths(values.meets(among), !among.includes(values))
}

impl Machine {
    /// Its control cell, and then the others.
    pub fn own_cells(&self) -> Range<usize> {
        self.control..self.arguments.end
    }

    /// The states that it can get to from one, in at least one step.
    pub fn states_after(&self, from: usize) -> Vec<usize> {
        let (mut found, mut open) = (Vec::new(), vec![from]);
        while let Some(state) = open.pop() {
            let leaving = &self.transitions[self.states[state].transitions.clone()];
            for to in leaving
                .iter()
                .flat_map(|it| &self.written[it.written].targets)
            {
                if !found.contains(to) {
                    found.push(*to);
                    open.push(*to);
                }
            }
        }
        found
    }

    /// Whether its own cells and the label decide each of its steps.
    pub fn is_self_contained(&self) -> bool {
        let mut terms = self.transitions.iter().flat_map(Transition::terms);
        !terms.any(|term| term.any(|it| matches!(it, Term::Knows(_))))
    }
}

impl Address {
    /// The cells that it can stand for.
    pub fn cells(&self) -> impl Iterator<Item = usize> + use<> {
        let key = self.key.as_ref();
        let (entries, stride) = key.map_or((1, 0), |key| (key.among.len(), key.stride));
        let first = self.cell;
        (0..entries).map(move |entry| first + entry * stride)
    }
}

impl Term {
    /// Whether it may read one of the cells that `wanted` picks.
    pub fn reads(&self, wanted: impl Fn(usize) -> bool) -> bool {
        self.any(|term| match term {
            Term::Read(address) => address.cells().any(&wanted),
            Term::At(control, _) => wanted(*control),
            _ => false,
        })
    }
}

impl<'a> Alone<'a> {
    pub fn transitions(&self) -> &'a [Transition] {
        let state = &self.machine.states[usize::from(self.cells[0])];
        &self.machine.transitions[state.transitions.clone()]
    }

    fn content(&self, cell: usize) -> ValueSet {
        let own = cell.checked_sub(self.machine.control);
        own.and_then(|index| self.cells.get(index))
            .map_or(ValueSet::ALL, |value| ValueSet::only(*value))
    }

    /// At least the values that a term can have, for labels whose slots lie in `slots`.
    pub fn outcomes(&self, term: &Term, slots: &[ValueSet]) -> ValueSet {
        let of = |term: &Term| self.outcomes(term, slots);
        let may = |wanted: bool, term: &Term| self.may_be(wanted, term, slots);
        match term {
            Term::Constant(value) => ValueSet::only(*value),
            Term::Slot(slot) => slots.get(*slot).copied().unwrap_or(ValueSet::ALL),
            Term::Sender => ValueSet::ALL,
            Term::Read(address) => match &address.key {
                None => self.content(address.cell),
                Some(key) => of(&key.term).iter().fold(ValueSet::EMPTY, |all, value| {
                    all | key.among.rank(value).map_or(ValueSet::only(NONE), |rank| {
                        self.content(address.cell + rank * key.stride)
                    })
                }),
            },
            Term::At(control, state) => {
                membership(self.content(*control), ValueSet::only(*state as Value))
            }
            Term::Lookup(table, key) => {
                let entries = &self.program.tables[*table].entries;
                let keys = of(key).iter();
                keys.map(|key| entries[usize::from(key)]).collect()
            }
            Term::Apply(function, arguments) => {
                let ranges = Vec::from_iter(arguments.iter().map(of));
                self.program.functions[*function].range_over(&ranges)
            }
            Term::Not(inner) => truths(may(false, inner), may(true, inner)),
            Term::And(parts) => truths(
                parts.iter().all(|part| may(true, part)),
                parts.iter().any(|part| may(false, part)),
            ),
            Term::Or(parts) => truths(
                parts.iter().any(|part| may(true, part)),
                parts.iter().all(|part| may(false, part)),
            ),
            Term::Equal(sides) => {
                let (left, right) = (of(&sides[0]), of(&sides[1]));
                truths(left.meets(right), left != right || left.single().is_none())
            }
            Term::In(member, values) => membership(of(member), *values),
            Term::If(parts) => {
                let branch = |wanted, term| match may(wanted, &parts[0]) {
                    true => of(term),
                    false => ValueSet::EMPTY,
                };
                branch(true, &parts[1]) | branch(false, &parts[2])
            }
            Term::Knows(_) => truths(true, true),
        }
    }

    pub fn may_be(&self, wanted: bool, condition: &Term, slots: &[ValueSet]) -> bool {
        let (outcomes, holds) = (self.outcomes(condition, slots), ValueSet::only(TRUE));
        match wanted {
            true => outcomes.meets(holds),
            false => !holds.includes(outcomes),
        }
    }

    fn may_match(&self, trigger: &Trigger, slots: &[ValueSet]) -> bool {
        let mut pairs = trigger.pattern.iter().zip(slots);
        pairs.all(|(term, values)| {
            term.as_ref()
                .is_none_or(|term| self.outcomes(term, slots).meets(*values))
        }) && self.may_be(true, &trigger.guard, slots)
    }

    /// For each slot, the values of `slots` that a pattern and its guard may allow there.
    pub fn allowed(&self, trigger: &Trigger, mut slots: Vec<ValueSet>) -> Vec<ValueSet> {
        for slot in 0..slots.len() {
            if let Some(term) = &trigger.pattern[slot] {
                slots[slot] = slots[slot] & self.outcomes(term, &slots);
            }
        }
        for slot in 0..slots.len() {
            let values = slots[slot].iter().filter(|value| {
                slots[slot] = ValueSet::only(*value);
                self.may_match(trigger, &slots)
            });
            slots[slot] = values.collect();
        }
        slots
    }

    /// The labels within `slots` that a trigger matches. `None` if it would have to try over `most`.
    pub fn labels(
        &self,
        trigger: &Trigger,
        slots: Vec<ValueSet>,
        most: usize,
    ) -> Option<Vec<Vec<Value>>> {
        let allowed = self.allowed(trigger, slots);
        (tuple_count(allowed.iter().copied()) <= most).then(|| {
            let matching = tuples(allowed).filter(|label| self.may_match(trigger, &only(label)));
            matching.collect()
        })
    }

    /// The cells of a [self-contained](Machine::is_self_contained) machine after a step, unless one
    /// cannot hold its new value.
    pub fn after(&self, transition: &Transition, label: &[Value]) -> Option<Vec<Value>> {
        let (slots, first) = (only(label), self.machine.control);
        let value = |term: &Term| self.outcomes(term, &slots).single();
        let (mut next, mut target) = (self.cells.to_vec(), &transition.target);
        while let Target::If(test, yes, no) = target {
            target = if value(test)? == TRUE { yes } else { no };
        }
        let mut arguments = &vec![];
        if let Target::State(state, updates) = target {
            next[0] = *state as Value;
            next[self.machine.arguments.start - first..].fill(NONE);
            arguments = updates;
        }
        for update in transition.updates.iter().chain(arguments) {
            let offset = match &update.address.key {
                Some(key) => key.among.rank(value(&key.term)?)? * key.stride,
                None => 0,
            };
            next[update.address.cell + offset - first] =
                value(&update.value).filter(|value| update.domain.contains(*value))?;
        }
        Some(next)
    }
}

fn only(label: &[Value]) -> Vec<ValueSet> {
    label.iter().copied().map(ValueSet::only).collect()
}
