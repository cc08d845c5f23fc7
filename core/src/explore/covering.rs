//! Leaves out the states in which the nodes merely know less than in another.
//!
//! The attacker can learn the same values in any order, and stop at any point, so most states differ
//! only in which part she has. Whatever can follow from knowing less can follow from knowing more.
//! So of the states that are otherwise alike, only those with most knowledge need their steps taken.
//!
//! That keeps which goals are met. It is wrong for `after`, where knowing less can be the dead end.

use super::store::Store;
use crate::budget::bytes_of;
use crate::step::{System, Word};
use alloc::vec::Vec;

pub struct Covering {
    helpful: Vec<Word>,
    /// States with their helpful bits cleared.
    kinds: Store,
    /// By kind, its latest state; and by state, its kind and the state of that kind before it.
    latest: Vec<u32>,
    links: Vec<(u32, u32)>,
    scratch: Vec<Word>,
}

const NONE: u32 = u32::MAX;

impl Covering {
    pub fn new(system: &System) -> Self {
        let helpful = system.helpful_bits();
        Covering {
            kinds: Store::new(helpful.len()),
            scratch: helpful.clone(),
            helpful,
            latest: Vec::new(),
            links: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        self.kinds.bytes() + bytes_of(&self.latest) + bytes_of(&self.links)
    }

    /// Takes each new state, in the order of their numbers.
    pub fn add(&mut self, state: &[Word]) {
        for ((rest, word), helpful) in self.scratch.iter_mut().zip(state).zip(&self.helpful) {
            *rest = word & !helpful;
        }
        let (kind, number) = (self.kinds.add(&self.scratch), self.links.len() as u32);
        self.latest.resize(self.kinds.len(), NONE);
        self.links.push((
            kind as u32,
            core::mem::replace(&mut self.latest[kind], number),
        ));
    }

    /// How many values the nodes have learned.
    pub fn richness(&self, state: &[Word]) -> usize {
        state
            .iter()
            .zip(&self.helpful)
            .map(|(word, helpful)| (word & helpful).count_ones() as usize)
            .sum()
    }

    /// The states that are like this one, with more knowledge.
    pub fn above<'c>(
        &'c self,
        store: &'c Store,
        number: usize,
    ) -> impl Iterator<Item = usize> + 'c {
        let link = |state: u32| (state != NONE).then_some(state as usize);
        let first = link(self.latest[self.links[number].0 as usize]);
        let state = store.get(number);
        core::iter::successors(first, move |other| link(self.links[*other].1)).filter(
            move |other| {
                *other != number
                    && state
                        .iter()
                        .zip(store.get(*other))
                        .all(|(own, other)| own & !other == 0)
            },
        )
    }
}
