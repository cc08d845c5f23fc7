//! Finds a candidate that is in some circuits, with a solver for clauses.

mod activity;
mod solver;

use crate::FastMap;
use crate::engine::sets::{Circuit, Gate, Set};
use alloc::{vec, vec::Vec};
use solver::{Literal, Solver};

pub enum Choice {
    Member(Vec<usize>),
    None,
    /// The effort did not tell.
    Unknown,
}

/// Its sets are all of one circuit, and have no facts.
#[derive(Clone)]
pub struct Chooser {
    solver: Solver,
    /// By decision and option.
    takes: Vec<Vec<Literal>>,
    /// By gate.
    encoded: FastMap<usize, Literal>,
}

impl Chooser {
    pub fn new(arities: &[usize]) -> Self {
        let (mut solver, mut takes) = (Solver::default(), Vec::new());
        for arity in arities {
            let options = Vec::from_iter((0..*arity).map(|_| solver.literal()));
            solver.require(options.iter().copied());
            for (index, option) in options.iter().enumerate() {
                for other in &options[..index] {
                    solver.require([!*option, !*other]);
                }
            }
            takes.push(options);
        }
        Chooser {
            solver,
            takes,
            encoded: FastMap::default(),
        }
    }

    pub fn spent(&self) -> u64 {
        self.solver.spent
    }

    pub fn bytes(&self) -> usize {
        self.solver.bytes() + self.encoded.allocation_size()
    }

    /// From now on, only members of the set are chosen.
    pub fn require(&mut self, circuit: &Circuit, set: Set) {
        let literal = self.encode(circuit, set);
        self.solver.require([literal]);
    }

    /// A candidate that is in these sets too.
    pub fn choose(&mut self, circuit: &Circuit, within: &[Set], effort: u64) -> Choice {
        let assumed = Vec::from_iter(within.iter().map(|set| self.encode(circuit, *set)));
        match self.solver.solve(&assumed, effort) {
            Some(true) => {
                let taken = |options: &Vec<_>| options.iter().position(|it| self.solver.holds(*it));
                Choice::Member(self.takes.iter().filter_map(taken).collect())
            }
            Some(false) => Choice::None,
            None => Choice::Unknown,
        }
    }

    /// The next choice is looked for near this one.
    pub fn lean_to(&mut self, member: &[usize]) {
        let options = self
            .takes
            .iter()
            .zip(member)
            .map(|(all, taken)| all[*taken]);
        self.solver.solve(&Vec::from_iter(options), u64::MAX);
    }

    /// Tseitin's encoding, with one variable for each tree of and-gates that nothing else reads.
    fn encode(&mut self, circuit: &Circuit, root: Set) -> Literal {
        let (mut readers, mut open) = (FastMap::<usize, usize>::default(), vec![root]);
        while let Some(set) = open.pop() {
            if !self.encoded.contains_key(&set.gate()) {
                let count = readers.entry(set.gate()).or_default();
                *count += 1;
                if let (1, Gate::And(a, b)) = (*count, circuit.gates()[set.gate()]) {
                    open.extend([a, b]);
                }
            }
        }
        let mut undefined = Vec::new();
        let literal = self.literal_of(root, &mut undefined);
        while let Some((set, literal)) = undefined.pop() {
            match circuit.gates()[set.gate()] {
                Gate::Never | Gate::Fact(_) => self.solver.require([!literal]),
                Gate::Takes(decision) => self.define_options(circuit, set, decision, literal),
                Gate::And(a, b) => {
                    let (mut parts, mut open) = (Vec::new(), vec![a, b]);
                    while let Some(part) = open.pop() {
                        let is_own = !part.is_complement() && readers.get(&part.gate()) == Some(&1);
                        match circuit.gates()[part.gate()] {
                            Gate::And(a, b) if is_own => open.extend([a, b]),
                            _ => parts.push(self.literal_of(part, &mut undefined)),
                        }
                    }
                    for part in &parts {
                        self.solver.require([!literal, *part]);
                    }
                    let failing = parts.into_iter().map(|part| !part);
                    self.solver.require(failing.chain([literal]));
                }
            }
        }
        literal
    }

    fn literal_of(&mut self, set: Set, undefined: &mut Vec<(Set, Literal)>) -> Literal {
        if set.is_complement() {
            return !self.literal_of(!set, undefined);
        }
        *self.encoded.entry(set.gate()).or_insert_with(|| {
            let literal = self.solver.literal();
            undefined.push((set, literal));
            literal
        })
    }

    fn define_options(&mut self, circuit: &Circuit, set: Set, decision: u32, literal: Literal) {
        for (set, literal) in [(set, literal), (!set, !literal)] {
            let options = circuit.options(set).iter();
            let options = options.map(|option| self.takes[decision as usize][usize::from(option)]);
            for option in options.clone() {
                self.solver.require([!option, literal]);
            }
            self.solver.require(options.chain([!literal]));
        }
    }
}
