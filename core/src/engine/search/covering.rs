//! Leaves out the states in which the nodes merely know less than in another.
//!
//! The attacker can learn the same values in any order, and stop at any point, so most states differ
//! only in which part she has. Whatever can follow from knowing less can follow from knowing more.
//! So of the states that are otherwise alike, only those with most knowledge need their steps taken.
//! The same goes for the values of an open cell.
//!
//! That keeps which goals are met. It is wrong for `after`, where knowing less can be the dead end.

use super::store::Store;
use crate::budget::bytes_of;
use crate::engine::step::{System, Word};
use alloc::{vec, vec::Vec};

pub struct Covering {
    /// Whether a value that a node may know counts like one that it knows. Then the goals that may be
    /// met are all found, but perhaps only by way of a guess.
    trusts_guesses: bool,
    /// The words that have helpful bits, with those bits.
    helpful: Vec<(usize, Word)>,
    /// The other bits, but for those that number the sets of open cells.
    fixed: Vec<Word>,
    /// States with only their fixed bits.
    kinds: Store,
    /// By kind, its latest state.
    latest: Vec<u32>,
    entries: Vec<Entry>,
    /// By state, the helpful bits that count.
    knowledge: Vec<Word>,
    scratch: Vec<Word>,
}

struct Entry {
    kind: u32,
    /// The state of that kind before it.
    previous: u32,
    /// How many values the nodes have learned, and how many of those are no guesses.
    richness: u32,
    certainty: u32,
}

const NONE: u32 = u32::MAX;

impl Covering {
    pub fn new(system: &System, trusts_guesses: bool) -> Self {
        let mut free = system.helpful_bits();
        let helpful = free
            .iter()
            .copied()
            .enumerate()
            .filter(|word| word.1 != 0)
            .collect();
        system.open_cells.mark_numbers(&mut free);
        Covering {
            trusts_guesses,
            helpful,
            fixed: free.iter().map(|word| !word).collect(),
            kinds: Store::new(free.len()),
            latest: Vec::new(),
            entries: Vec::new(),
            knowledge: Vec::new(),
            scratch: vec![0; free.len()],
        }
    }

    pub fn bytes(&self) -> usize {
        self.kinds.bytes()
            + bytes_of(&self.latest)
            + bytes_of(&self.entries)
            + bytes_of(&self.knowledge)
    }

    /// Takes each new state, in the order of their numbers.
    pub fn add(&mut self, system: &System, state: &[Word]) {
        let count = |state: &[Word]| {
            self.helpful
                .iter()
                .map(|(word, bits)| (state[*word] & bits).count_ones())
                .sum()
        };
        self.scratch.copy_from_slice(state);
        if self.trusts_guesses {
            system.take_guesses_as_known(&mut self.scratch);
        }
        let (richness, certainty) = (count(&self.scratch), count(state));
        let known = self
            .helpful
            .iter()
            .map(|(word, bits)| self.scratch[*word] & bits);
        self.knowledge.extend(known);
        for (word, fixed) in self.scratch.iter_mut().zip(&self.fixed) {
            *word &= fixed;
        }
        let (kind, number) = (self.kinds.add(&self.scratch), self.entries.len() as u32);
        self.latest.resize(self.kinds.len(), NONE);
        self.entries.push(Entry {
            kind: kind as u32,
            previous: core::mem::replace(&mut self.latest[kind], number),
            richness,
            certainty,
        });
    }

    /// Whether one of two states may cover the other.
    pub fn are_akin(&self, number: usize, other: usize) -> bool {
        number != other && self.entries[number].kind == self.entries[other].kind
    }

    pub fn richness(&self, number: usize) -> usize {
        self.entries[number].richness as usize
    }

    fn knowledge_of(&self, number: usize) -> &[Word] {
        &self.knowledge[number * self.helpful.len()..][..self.helpful.len()]
    }

    /// The states that are like this one, with more knowledge or more open values. No state is above itself,
    /// however many lie between.
    pub fn above<'c>(
        &'c self,
        system: &'c System,
        store: &'c Store,
        number: usize,
    ) -> impl Iterator<Item = usize> + 'c {
        let includes = move |more: usize, less: usize| {
            let mut words = self.knowledge_of(more).iter().zip(self.knowledge_of(less));
            words.all(|(more, less)| less & !more == 0)
                && system.open_cells.include(store.get(more), store.get(less))
        };
        let rank = |number: usize| (self.entries[number].certainty, usize::MAX - number);
        let link = |state: u32| (state != NONE).then_some(state as usize);
        let first = link(self.latest[self.entries[number].kind as usize]);
        core::iter::successors(first, move |other| link(self.entries[*other].previous)).filter(
            move |other| {
                *other != number
                    && includes(*other, number)
                    && (rank(*other) > rank(number) || !includes(number, *other))
            },
        )
    }
}
