//! Sets of candidates as circuits of and-gates, for conditions whose diagrams would be too large.
//!
//! An operation adds one gate at most. The price is that equal sets may have different handles, and
//! that an empty set may not be seen to be so. Each gate keeps a box around its members, which
//! shows most emptiness.

use super::{Set, SetStore};
use crate::FastMap;
use crate::budget::bytes_of;
use crate::language::program::ValueSet;
use crate::report::Error;
use alloc::{boxed::Box, sync::Arc, vec, vec::Vec};
use core::ops::Not;

/// Some options of one decision, by their numbers.
pub type Options = ValueSet;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Gate {
    Never,
    /// The decision takes one of some options. [`Circuit::options`] says which.
    Takes(u32),
    /// An input whose meaning is up to whoever made it.
    Fact(u32),
    And(Set, Set),
}

/// The decisions that a box narrows, in order, each with the options that it leaves.
type Hull = Arc<[(u32, Options)]>;

const EVERYTHING: u32 = 0;

/// In a circuit, a set is a gate or its complement.
impl Set {
    pub fn gate(self) -> usize {
        (self.0 / 2) as usize
    }

    pub fn is_complement(self) -> bool {
        self.0 % 2 == 1
    }
}

impl Not for Set {
    type Output = Set;

    fn not(self) -> Set {
        Set(self.0 ^ 1)
    }
}

impl SetStore {
    /// Only `option`, the set operations and the methods here work on it. `meets` may then say yes,
    /// and `is_empty` no, where the truth is otherwise.
    pub fn of_circuits(arities: &[usize], byte_limit: u64) -> Self {
        SetStore {
            circuit: Some(Box::new(Circuit::new(arities))),
            ..SetStore::new(arities, byte_limit)
        }
    }

    pub fn has_circuits(&self) -> bool {
        self.circuit.is_some()
    }

    pub fn circuit(&self) -> Result<&Circuit, Error> {
        self.check()?;
        let circuit = self.circuit.as_deref();
        circuit.ok_or_else(|| Error::Internal("diagrams were taken for circuits".into()))
    }

    pub fn fact(&mut self, number: usize) -> Set {
        let circuit = self.circuit.as_mut();
        circuit.map_or(Set::ALL, |circuit| circuit.fact(number))
    }

    /// The candidates that take one of these options.
    pub fn takes(&mut self, decision: usize, options: Options) -> Set {
        if let Some(circuit) = &mut self.circuit {
            return circuit.takes(decision, options);
        }
        let each = Vec::from_iter(options.iter().map(|it| self.option(decision, it.into())));
        self.union(each)
    }

    /// Like `contains`, for circuits too.
    pub fn has(&self, set: Set, member: &[usize]) -> bool {
        match &self.circuit {
            Some(circuit) => Valuation::default().holds(circuit, set, member, |_| false),
            None => self.contains(set, member),
        }
    }
}

#[derive(Clone)]
pub struct Circuit {
    /// By decision.
    all_options: Vec<Options>,
    gates: Vec<Gate>,
    /// By set, the number of its hull.
    hull_of: Vec<u32>,
    hulls: Vec<Hull>,
    hull_numbers: FastMap<Hull, u32>,
    hull_bytes: usize,
    /// A `Takes` is told from the others of its decision by its hull.
    unique: FastMap<(Gate, u32), Set>,
}

impl Circuit {
    fn new(arities: &[usize]) -> Self {
        let all = |arity: &usize| (0..*arity).map(|option| option as u8).collect();
        let mut circuit = Circuit {
            all_options: arities.iter().map(all).collect(),
            gates: vec![Gate::Never],
            hull_of: vec![EVERYTHING; 2],
            hulls: Vec::new(),
            hull_numbers: FastMap::default(),
            hull_bytes: 0,
            unique: FastMap::default(),
        };
        circuit.number(&[]);
        circuit
    }

    pub(super) fn bytes(&self) -> usize {
        bytes_of(&self.gates)
            + bytes_of(&self.hull_of)
            + bytes_of(&self.hulls)
            + self.hull_numbers.allocation_size()
            + self.hull_bytes
            + self.unique.allocation_size()
    }

    pub fn gates(&self) -> &[Gate] {
        &self.gates
    }

    /// The options that a `Takes`, or its complement, allows.
    pub fn options(&self, set: Set) -> Options {
        self.hull(set)[0].1
    }

    fn hull(&self, set: Set) -> &[(u32, Options)] {
        &self.hulls[self.hull_of[set.0 as usize] as usize]
    }

    fn number(&mut self, hull: &[(u32, Options)]) -> u32 {
        if let Some(number) = self.hull_numbers.get(hull) {
            return *number;
        }
        let (number, hull) = (self.hulls.len() as u32, Hull::from(hull));
        self.hull_bytes += size_of_val(&*hull);
        self.hulls.push(hull.clone());
        self.hull_numbers.insert(hull, number);
        number
    }

    fn add(&mut self, gate: Gate, key: u32, hulls: impl FnOnce(&mut Self) -> [u32; 2]) -> Set {
        if let Some(set) = self.unique.get(&(gate, key)) {
            return *set;
        }
        let (set, hulls) = (Set(2 * self.gates.len() as u32), hulls(self));
        self.gates.push(gate);
        self.hull_of.extend(hulls);
        self.unique.insert((gate, key), set);
        set
    }

    fn fact(&mut self, number: usize) -> Set {
        self.add(Gate::Fact(number as u32), 0, |_| [EVERYTHING; 2])
    }

    fn takes(&mut self, decision: usize, options: Options) -> Set {
        let options = options & self.all_options[decision];
        let others = self.all_options[decision] - options;
        if options.contains(0) {
            return !self.takes(decision, others);
        }
        if options.is_empty() {
            return Set::EMPTY;
        }
        let hulls = [options, others].map(|options| self.number(&[(decision as u32, options)]));
        self.add(Gate::Takes(decision as u32), hulls[0], |_| hulls)
    }

    /// Whether it is plain that two sets, neither of them `EMPTY`, have no member in common.
    pub(super) fn are_apart(&self, a: Set, b: Set) -> bool {
        let mut others = self.hull(b).iter().peekable();
        a == !b
            || self.hull(a).iter().any(|(decision, options)| {
                while others.next_if(|other| other.0 < *decision).is_some() {}
                others
                    .peek()
                    .is_some_and(|other| other.0 == *decision && !other.1.meets(*options))
            })
    }

    /// A box around what two sets share.
    fn meet(&mut self, a: Set, b: Set) -> u32 {
        match [a, b].map(|set| self.hull_of[set.0 as usize]) {
            [EVERYTHING, hull] | [hull, EVERYTHING] => hull,
            [first, second] if first == second => first,
            _ => {
                let mut hull = [self.hull(a), self.hull(b)].concat();
                hull.sort_by_key(|entry| entry.0);
                hull.dedup_by(|next, kept| {
                    kept.1 = if next.0 == kept.0 {
                        kept.1 & next.1
                    } else {
                        kept.1
                    };
                    next.0 == kept.0
                });
                self.number(&hull)
            }
        }
    }

    /// A box around two sets.
    fn join(&mut self, a: Set, b: Set) -> u32 {
        let widened = self.hull(a).iter().filter_map(|(decision, options)| {
            let other = self.hull(b).iter().find(|other| other.0 == *decision)?;
            let both = *options | other.1;
            (both != self.all_options[*decision as usize]).then_some((*decision, both))
        });
        match &widened.collect::<Vec<_>>()[..] {
            [] => EVERYTHING,
            hull => self.number(hull),
        }
    }

    /// Neither set is `EMPTY` or `ALL`.
    pub(super) fn and(&mut self, a: Set, b: Set) -> Set {
        if self.are_apart(a, b) {
            return Set::EMPTY;
        }
        for (one, other) in [(a, b), (b, a)] {
            if self.are_apart(one, !other) {
                return one;
            }
            match (self.gates[one.gate()], self.gates[other.gate()]) {
                (Gate::Takes(decision), Gate::Takes(same)) if decision == same => {
                    return self.takes(decision as usize, self.options(a) & self.options(b));
                }
                (_, Gate::And(left, right)) => {
                    for (part, rest) in [(left, right), (right, left)] {
                        match other.is_complement() {
                            false if part == one => return other,
                            false if part == !one => return Set::EMPTY,
                            true if part == !one => return one,
                            true if part == one => return self.and(one, !rest),
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
        self.add(Gate::And(a.min(b), a.max(b)), 0, |this| {
            [this.meet(a, b), this.join(!a, !b)]
        })
    }
}

/// The gates' values for one candidate and some facts, each worked out when it is first asked for.
#[derive(Default)]
pub struct Valuation {
    /// By gate: twice the round in which it was worked out, plus its value.
    known: Vec<u64>,
    round: u64,
    stack: Vec<Set>,
    /// How many values have been worked out.
    pub work: usize,
}

impl Valuation {
    /// The inputs are about to change.
    pub fn forget(&mut self) {
        self.round += 1;
    }

    fn value(&self, set: Set) -> Option<bool> {
        let known = self.known[set.gate()];
        (known / 2 == self.round + 1).then_some((known % 2 == 1) != set.is_complement())
    }

    pub fn holds(
        &mut self,
        circuit: &Circuit,
        set: Set,
        member: &[usize],
        facts: impl Fn(usize) -> bool,
    ) -> bool {
        if self.known.len() <= set.gate() {
            self.known.resize(set.gate() + 1, 0);
        }
        let mut top = set;
        loop {
            if let Some(value) = self.value(top) {
                match self.stack.pop() {
                    Some(waiting) => top = waiting,
                    None => return value,
                }
            }
            let value = match circuit.gates[top.gate()] {
                Gate::Never => false,
                Gate::Fact(fact) => facts(fact as usize),
                Gate::Takes(decision) => {
                    let option = member[decision as usize] as u8;
                    circuit.options(top).contains(option) != top.is_complement()
                }
                Gate::And(a, b) => match (self.value(a), self.value(b)) {
                    (Some(false), _) | (_, Some(false)) => false,
                    (Some(true), Some(true)) => true,
                    (first, _) => {
                        self.stack.push(top);
                        top = if first.is_none() { a } else { b };
                        continue;
                    }
                },
            };
            self.work += 1;
            self.known[top.gate()] = 2 * (self.round + 1) + u64::from(value);
        }
    }
}
