//! Sets of candidates, as reduced ordered decision diagrams with one branch for each option.
//!
//! Equal sets have equal handles. Above all the decisions stands one more variable, the *guess*
//! flag, which is set on paths that rely on a guess at what a node knows (see `step::knowledge`).

mod boxes;
mod circuit;
mod queries;
mod regions;
#[cfg(test)]
mod tests;
mod transfer;

pub use boxes::Boxes;
pub use circuit::{Circuit, Gate, Options, Valuation};
pub use regions::Region;

use crate::budget::{Deadline, bytes_of, memory_limit};
use crate::report::Error;
use alloc::{boxed::Box, vec, vec::Vec};
use core::hash::BuildHasher;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Set(u32);

impl Set {
    pub const EMPTY: Set = Set(0);
    pub const ALL: Set = Set(1);
    /// Every candidate, but only with the guess flag.
    pub const GUESS: Set = Set(2);

    pub fn is_empty(self) -> bool {
        self == Set::EMPTY
    }
}

/// Level 0 is the guess flag, and decision `d` is at level `d + 1`.
#[derive(Clone, Copy)]
struct Node {
    level: u32,
    first_child: u32,
    hash: u32,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Operator {
    #[default]
    And,
    Or,
    Minus,
    /// Only a key for memos, whose result is `ALL` or `EMPTY`.
    Meets,
}

#[derive(Clone, Copy, Default)]
struct Memo {
    operands: (Set, Set),
    operator: Operator,
    result: Set,
}

#[derive(Clone)]
pub struct SetStore {
    /// By level.
    arities: Vec<usize>,
    /// By decision. See `transfer` for when they are out of order.
    levels: Vec<usize>,
    nodes: Vec<Node>,
    children: Vec<Set>,
    unique: HashTable<Set>,
    /// Lossy: a newer result overwrites an older one with the same hash.
    memos: Vec<Memo>,
    /// Results worked out since `memos` last grew.
    misses: usize,
    stack: Vec<Set>,
    pub byte_limit: u64,
    overflowed: bool,
    /// The work done with them, and how much is allowed. A unit takes about a tenth of a microsecond.
    spent: u64,
    ration: u64,
    /// One operation can take many seconds, so it looks at the clock itself.
    pub deadline: Option<Deadline>,
    /// What `option` is cut down to.
    confines: Set,
    /// If there is one, sets are its gates, and there are no diagrams.
    circuit: Option<Box<Circuit>>,
}

impl SetStore {
    pub fn new(arities: &[usize], byte_limit: u64) -> Self {
        let terminal = Node {
            level: arities.len() as u32 + 1,
            first_child: 0,
            hash: 0,
        };
        let mut store = SetStore {
            arities: [&[2], arities].concat(),
            levels: (1..=arities.len()).collect(),
            nodes: vec![terminal; 2],
            misses: 0,
            children: Vec::new(),
            unique: HashTable::new(),
            memos: vec![Memo::default(); 64],
            stack: Vec::new(),
            byte_limit,
            overflowed: false,
            spent: 0,
            ration: u64::MAX,
            confines: Set::ALL,
            circuit: None,
            deadline: None,
        };
        store.node(0, |option| if option == 1 { Set::ALL } else { Set::EMPTY });
        store
    }

    /// The number of options of each decision.
    pub fn arities(&self) -> &[usize] {
        &self.arities[1..]
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.nodes)
            + bytes_of(&self.children)
            + bytes_of(&self.memos)
            + self.unique.allocation_size()
            + self.circuit.as_ref().map_or(0, |circuit| circuit.bytes())
    }

    /// Once memory or time has run out, every result is meaningless. Nothing may be reported without asking this.
    pub fn check(&self) -> Result<(), Error> {
        match self.overflowed {
            true if self.deadline.is_some_and(Deadline::has_passed) => Err(Error::Cancelled),
            true => Err(memory_limit(self.byte_limit)),
            false => Ok(()),
        }
    }

    /// Unlike a clock, this count is the same on every machine, and so is the course of a search.
    pub fn spent(&self) -> u64 {
        self.spent
    }

    pub fn spend(&mut self, effort: usize) {
        self.spent += effort as u64;
    }

    pub fn is_spent(&self) -> bool {
        self.spent > self.ration
    }

    /// Runs `work` with a ration of its own. `None` if that, or another limit, stops it.
    pub fn attempt<T>(
        &mut self,
        ration: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let before = core::mem::replace(&mut self.ration, self.spent + ration);
        let result = work(self).and_then(|done| self.check_ration().map(|()| done));
        self.ration = before;
        match result {
            Err(Error::Limit(_)) => self.check().map(|()| None),
            result => result.map(Some),
        }
    }

    /// Like `check`, but also fails once the ration is spent.
    pub fn check_ration(&self) -> Result<(), Error> {
        match self.is_spent() {
            true => Err(Error::Limit("the effort allowed for one attempt".into())),
            false => self.check(),
        }
    }

    fn level(&self, set: Set) -> usize {
        self.nodes[set.0 as usize].level as usize
    }

    /// `level` must not be below the set's own.
    fn child(&self, set: Set, level: usize, option: usize) -> Set {
        let first = self.first_child(set, level);
        first.map_or(set, |first| self.children[first + option])
    }

    /// `None` if the set does not depend on this level.
    fn first_child(&self, set: Set, level: usize) -> Option<usize> {
        let node = self.nodes[set.0 as usize];
        (node.level as usize == level).then_some(node.first_child as usize)
    }

    fn node(&mut self, level: usize, child: impl Fn(usize) -> Set) -> Set {
        self.node_with(level, |_, option| child(option))
    }

    fn node_with(&mut self, level: usize, mut child: impl FnMut(&mut Self, usize) -> Set) -> Set {
        let start = self.stack.len();
        for option in 0..self.arities[level] {
            let child = child(self, option);
            self.stack.push(child);
        }
        let set = self.intern(level, start);
        self.stack.truncate(start);
        set
    }

    fn intern(&mut self, level: usize, start: usize) -> Set {
        let SetStore {
            nodes,
            children,
            unique,
            stack,
            ..
        } = self;
        let wanted = &stack[start..];
        if wanted.iter().all(|child| *child == wanted[0]) {
            return wanted[0];
        }
        let hash = FxBuildHasher.hash_one((level, wanted)) as u32;
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let is_wanted = |set: &Set| {
            let node = nodes[set.0 as usize];
            let held = children[node.first_child as usize..].iter();
            (node.hash, node.level) == (hash, level as u32) && held.zip(wanted).all(|(a, b)| a == b)
        };
        if let Some(set) = unique.find(spread(hash), is_wanted) {
            return *set;
        }
        let set = Set(nodes.len() as u32);
        unique.insert_unique(spread(hash), set, |set| spread(nodes[set.0 as usize].hash));
        nodes.push(Node {
            level: level as u32,
            first_child: children.len() as u32,
            hash,
        });
        children.extend_from_slice(wanted);
        // One operation can take very long, so far past the ration it is abandoned midway.
        self.overflowed |= self.bytes() as u64 > self.byte_limit
            || self.children.len() > 1 << 31
            || self.spent / 2 > self.ration;
        set
    }

    #[inline]
    pub fn and(&mut self, a: Set, b: Set) -> Set {
        match (a.min(b), a.max(b)) {
            (Set::EMPTY, _) => Set::EMPTY,
            (low, high) if low == Set::ALL || low == high => high,
            (low, high) => self.apply(Operator::And, low, high),
        }
    }

    #[inline]
    pub fn or(&mut self, a: Set, b: Set) -> Set {
        match (a.min(b), a.max(b)) {
            (low, high) if low == Set::EMPTY || low == high => high,
            (Set::ALL, _) => Set::ALL,
            (low, high) => self.apply(Operator::Or, low, high),
        }
    }

    #[inline]
    pub fn minus(&mut self, a: Set, b: Set) -> Set {
        match (a, b) {
            _ if a == Set::EMPTY || b == Set::ALL || a == b => Set::EMPTY,
            (_, Set::EMPTY) => a,
            _ => self.apply(Operator::Minus, a, b),
        }
    }

    /// Whether two sets have a member in common. It builds nothing, and stops at the first.
    #[inline]
    pub fn meets(&mut self, a: Set, b: Set) -> bool {
        match (a.min(b), a.max(b)) {
            (Set::EMPTY, _) => false,
            (low, high) => low == Set::ALL || low == high || self.search_common(low, high),
        }
    }

    fn search_common(&mut self, a: Set, b: Set) -> bool {
        if let Some(circuit) = &self.circuit {
            return !circuit.are_apart(a, b);
        }
        if let Some(result) = self.recall(Operator::Meets, a, b) {
            return result == Set::ALL;
        }
        let level = self.level(a).min(self.level(b));
        let found = (0..self.arities[level])
            .any(|option| self.meets(self.child(a, level, option), self.child(b, level, option)));
        self.remember(
            Operator::Meets,
            a,
            b,
            if found { Set::ALL } else { Set::EMPTY },
        );
        found
    }

    pub fn includes(&mut self, outer: Set, inner: Set) -> bool {
        self.minus(inner, outer).is_empty()
    }

    pub fn intersection(&mut self, sets: impl IntoIterator<Item = Set>) -> Set {
        sets.into_iter()
            .fold(Set::ALL, |all, set| self.and(all, set))
    }

    pub fn union(&mut self, sets: impl IntoIterator<Item = Set>) -> Set {
        sets.into_iter()
            .fold(Set::EMPTY, |any, set| self.or(any, set))
    }

    fn memo_index(&self, operator: Operator, a: Set, b: Set) -> usize {
        let key = (u64::from(a.0) << 32 | u64::from(b.0) << 2) ^ operator as u64;
        (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - self.memos.len().trailing_zeros()))
            as usize
    }

    #[inline]
    fn recall(&self, operator: Operator, a: Set, b: Set) -> Option<Set> {
        let memo = self.memos[self.memo_index(operator, a, b)];
        (memo.operands == (a, b) && memo.operator == operator).then_some(memo.result)
    }

    #[inline]
    fn remember(&mut self, operator: Operator, a: Set, b: Set, result: Set) {
        let (index, operands) = (self.memo_index(operator, a, b), (a, b));
        self.memos[index] = Memo {
            operands,
            operator,
            result,
        };
        self.misses += 1;
        if self.misses.is_multiple_of(4096) {
            self.overflowed |= self.deadline.is_some_and(Deadline::has_passed);
        }
        self.spent += 2;
        if self.misses > self.memos.len() {
            self.grow_memos();
        }
    }

    #[cold]
    fn grow_memos(&mut self) {
        /// A larger table saves less than it loses to the processor's caches.
        const MOST_MEMOS: usize = 1 << 20;
        self.misses = 0;
        if self.memos.len() < MOST_MEMOS && 16 * bytes_of(&self.memos) as u64 <= self.byte_limit {
            let larger = vec![Memo::default(); 2 * self.memos.len()];
            for memo in core::mem::replace(&mut self.memos, larger) {
                let index = self.memo_index(memo.operator, memo.operands.0, memo.operands.1);
                self.memos[index] = memo;
            }
        }
    }

    #[inline]
    fn apply(&mut self, operator: Operator, a: Set, b: Set) -> Set {
        self.recall(operator, a, b)
            .unwrap_or_else(|| self.work_out(operator, a, b))
    }

    fn work_out(&mut self, operator: Operator, a: Set, b: Set) -> Set {
        if self.overflowed {
            return Set::EMPTY;
        }
        if let Some(circuit) = &mut self.circuit {
            let result = match operator {
                Operator::Or => !circuit.and(!a, !b),
                Operator::Minus => circuit.and(a, !b),
                _ => circuit.and(a, b),
            };
            self.remember(operator, a, b, result);
            self.overflowed |= self.bytes() as u64 > self.byte_limit;
            return result;
        }
        let level = self.level(a).min(self.level(b));
        // Neighbouring options often have the same children.
        let mut latest = ((Set::EMPTY, Set::EMPTY), Set::EMPTY);
        let operands = [a, b].map(|set| (set, self.first_child(set, level)));
        let result = self.node_with(level, |sets, option| {
            let child = |(set, first): (Set, Option<usize>)| {
                first.map_or(set, |first| sets.children[first + option])
            };
            let (a, b) = (child(operands[0]), child(operands[1]));
            if latest.0 != (a, b) {
                let result = match operator {
                    Operator::And => sets.and(a, b),
                    Operator::Or => sets.or(a, b),
                    Operator::Minus => sets.minus(a, b),
                    Operator::Meets => unreachable!("`meets` builds nothing"),
                };
                latest = ((a, b), result);
            }
            latest.1
        });
        self.remember(operator, a, b, result);
        result
    }

    /// The candidates of a set that need no guess.
    pub fn surely(&self, set: Set) -> Set {
        self.child(set, 0, 0)
    }

    /// The candidates of a set when guesses are allowed.
    pub fn maybe(&self, set: Set) -> Set {
        self.child(set, 0, 1)
    }

    pub fn option(&mut self, decision: usize, option: usize) -> Set {
        if self.circuit.is_some() {
            return self.takes(decision, Options::only(option as u8));
        }
        let taking = self.node(self.levels[decision], |other| {
            if other == option {
                Set::ALL
            } else {
                Set::EMPTY
            }
        });
        self.and(taking, self.confines)
    }

    /// From now on, sets built from options are right only within `candidates`. Where those are a
    /// thin slice of a vast space, that keeps them small.
    pub fn confine(&mut self, candidates: Set) {
        self.confines = candidates;
    }

    /// Every combination of the options that `allows` accepts for each decision.
    pub fn product(&mut self, allows: impl Fn(usize, usize) -> bool) -> Set {
        (0..self.arities().len()).rfold(Set::ALL, |rest, decision| {
            self.node(decision + 1, |option| {
                if allows(decision, option) {
                    rest
                } else {
                    Set::EMPTY
                }
            })
        })
    }
}
