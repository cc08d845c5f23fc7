//! Numbers states, and keeps each once.

use crate::budget::bytes_of;
use crate::step::Word;
use alloc::vec::Vec;
use hashbrown::{HashTable, hash_table::Entry};

pub struct Store {
    width: usize,
    words: Vec<Word>,
    numbers: HashTable<u32>,
}

fn hash(state: &[Word]) -> u64 {
    let mixed = state.iter().fold(0, |hash: u64, word| {
        (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15)
    });
    (mixed ^ mixed >> 32)
        .wrapping_mul(0xd6e8_feb8_6659_fd93)
        .rotate_left(32)
}

#[inline]
fn same(a: &[Word], b: &[Word]) -> bool {
    // States are a few words long, and calling `memcmp` for each costs more than the comparison.
    a.iter().zip(b).all(|(a, b)| a == b)
}

impl Store {
    pub fn new(width: usize) -> Self {
        Store {
            width,
            words: Vec::new(),
            numbers: HashTable::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.words) + self.numbers.allocation_size()
    }

    pub fn get(&self, number: usize) -> &[Word] {
        &self.words[number * self.width..][..self.width]
    }

    /// A new state gets the next number.
    #[inline]
    pub fn add(&mut self, state: &[Word]) -> usize {
        let (
            next,
            Store {
                width,
                words,
                numbers,
            },
        ) = (self.len(), self);
        let get = |number: &u32| &words[*number as usize * *width..][..*width];
        match numbers.entry(
            hash(state),
            |number| same(get(number), state),
            |number| hash(get(number)),
        ) {
            Entry::Occupied(entry) => *entry.get() as usize,
            Entry::Vacant(entry) => {
                entry.insert(next as u32);
                words.extend_from_slice(state);
                next
            }
        }
    }
}
