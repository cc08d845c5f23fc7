//! Leaves out the states in which the nodes merely know less than in another.
//!
//! The attacker can learn the same values in any order, and stop at any point, so most states differ
//! only in which part she has. Whatever can follow from knowing less can follow from knowing more.
//! So of the states that are otherwise alike, only those with most knowledge need their steps taken.
//! The same goes for the values of an open cell.
//!
//! That keeps which goals are met. It is wrong for `after`, where knowing less can be the dead end.

use super::store::{Index, Store, are_equal, hash};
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
    /// States that agree on their fixed bits are of one kind.
    kinds: Index,
    /// By kind, its latest state.
    latest: Vec<u32>,
    entries: Vec<Entry>,
    /// By state, the helpful bits that count.
    knowledge: Vec<Word>,
    scratch: [Vec<Word>; 2],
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
            kinds: Index::new(),
            latest: Vec::new(),
            entries: Vec::new(),
            knowledge: Vec::new(),
            scratch: [vec![0; free.len()], vec![0; free.len()]],
        }
    }

    pub fn bytes(&self) -> usize {
        self.kinds.bytes()
            + bytes_of(&self.latest)
            + bytes_of(&self.entries)
            + bytes_of(&self.knowledge)
    }

    /// Takes the state that the store has got last.
    pub fn add(&mut self, system: &System, store: &Store) {
        let (number, [own, other]) = (self.entries.len() as u32, &mut self.scratch);
        let load = |scratch: &mut [Word], number: u32| {
            scratch.copy_from_slice(store.get(number as usize));
            if self.trusts_guesses {
                system.take_guesses_as_known(scratch);
            }
        };
        let helpful = self.helpful.iter();
        let count = |state: &[Word]| {
            let known = helpful.clone().map(|(word, bits)| state[*word] & bits);
            known.map(Word::count_ones).sum()
        };
        let keep_fixed = |state: &mut [Word]| {
            state
                .iter_mut()
                .zip(&self.fixed)
                .for_each(|(word, fixed)| *word &= fixed)
        };
        load(own, number);
        let (richness, certainty) = (count(own), count(store.get(number as usize)));
        self.knowledge
            .extend(helpful.map(|(word, bits)| own[*word] & bits));
        keep_fixed(own);
        let kind = self.kinds.number(hash(own), |kind| {
            load(other, self.latest[kind]);
            keep_fixed(other);
            are_equal(own, other)
        });
        self.latest.resize(self.latest.len().max(kind + 1), NONE);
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
