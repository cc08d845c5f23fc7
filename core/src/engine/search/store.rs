//! Numbers states, and keeps each once.
//!
//! The table keeps half of each hash beside the number, so that a probe rarely touches another
//! state and growing touches none. With a general hash table, growing took a tenth of the search.

use crate::budget::bytes_of;
use crate::engine::step::Word;
use alloc::{vec, vec::Vec};

#[derive(Clone, Copy)]
struct Entry {
    hash: u32,
    number: u32,
}

const VACANT: Entry = Entry {
    hash: 0,
    number: u32::MAX,
};

/// Finds the numbers of things that are kept elsewhere.
pub struct Index {
    len: usize,
    /// Open addressing; its length is a power of two, and it is at most half full.
    table: Vec<Entry>,
}

pub struct Store {
    width: usize,
    /// Each but the last has `1 << shift` states. One list would be held twice while it grows.
    blocks: Vec<Vec<Word>>,
    shift: u32,
    index: Index,
}

#[inline]
pub fn hash(state: &[Word]) -> u32 {
    let mix =
        |hash: u64, word: &Word| (hash.rotate_left(29) ^ word).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    // The processor works on both lanes at once.
    let (pairs, last) = state.as_chunks();
    let (even, odd) =
        (pairs.iter()).fold((0, 1), |(even, odd), [a, b]| (mix(even, a), mix(odd, b)));
    let mixed = last.iter().fold(mix(even, &odd), mix);
    ((mixed ^ mixed >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as u32
}

/// States are a few words long, and calling `memcmp` costs more than comparing them.
#[inline]
pub fn are_equal(state: &[Word], other: &[Word]) -> bool {
    state.iter().zip(other).fold(0, |all, (a, b)| all | (a ^ b)) == 0
}

impl Index {
    pub fn new() -> Self {
        Index {
            len: 0,
            table: vec![VACANT; 256],
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.table)
    }

    /// The place of the first entry from a hash's own that is vacant or that `is_wanted`.
    #[inline]
    fn probe(&self, hash: u32, mut is_wanted: impl FnMut(Entry) -> bool) -> usize {
        let (mask, mut place) = (self.table.len() - 1, hash as usize);
        while self.table[place & mask].number != VACANT.number
            && !is_wanted(self.table[place & mask])
        {
            place = place.wrapping_add(1);
        }
        place & mask
    }

    /// The number with this hash that `is_wanted`, or else the next number.
    #[inline]
    pub fn number(&mut self, hash: u32, mut is_wanted: impl FnMut(usize) -> bool) -> usize {
        let place = self.probe(hash, |it| it.hash == hash && is_wanted(it.number as usize));
        if self.table[place].number != VACANT.number {
            return self.table[place].number as usize;
        }
        self.table[place] = Entry {
            hash,
            number: self.len as u32,
        };
        self.len += 1;
        if self.len * 2 > self.table.len() {
            self.grow();
        }
        self.len - 1
    }

    fn grow(&mut self) {
        let larger = vec![VACANT; self.table.len() * 2];
        for entry in core::mem::replace(&mut self.table, larger)
            .into_iter()
            .filter(|entry| entry.number != VACANT.number)
        {
            let place = self.probe(entry.hash, |_| false);
            self.table[place] = entry;
        }
    }
}

#[inline]
fn state_in(blocks: &[Vec<Word>], shift: u32, width: usize, number: usize) -> &[Word] {
    &blocks[number >> shift][(number & ((1 << shift) - 1)) * width..][..width]
}

impl Store {
    pub fn new(width: usize) -> Self {
        const WORDS_IN_A_BLOCK: usize = 1 << 15;
        Store {
            width,
            blocks: vec![Vec::new()],
            shift: (WORDS_IN_A_BLOCK / width).max(1).ilog2(),
            index: Index::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.index.len
    }

    pub fn bytes(&self) -> usize {
        (self.blocks.len() - 1) * ((size_of::<Word>() * self.width) << self.shift)
            + bytes_of(&self.blocks[0])
            + self.index.bytes()
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[Word] {
        state_in(&self.blocks, self.shift, self.width, number)
    }

    /// A new state gets the next number.
    #[inline]
    pub fn add(&mut self, state: &[Word]) -> usize {
        let (blocks, shift, width) = (&mut self.blocks, self.shift, self.width);
        let is_same = |number: usize| are_equal(state, state_in(blocks, shift, width, number));
        let (new, number) = (self.index.len, self.index.number(hash(state), is_same));
        if number == new {
            if number >> shift == blocks.len() {
                blocks.push(Vec::with_capacity(width << shift));
            }
            blocks[number >> shift].extend_from_slice(state);
        }
        number
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::FastMap;

    /// Taking them for one would hide whatever follows the second.
    #[test]
    fn states_with_the_same_hash_stay_apart() {
        let mut seen = FastMap::default();
        let mut states = (0..).map(|number| [7, number]);
        let (first, second) = states
            .find_map(|state| Some((seen.insert(hash(&state), state)?, state)))
            .unwrap();
        let mut store = Store::new(2);
        assert_eq!(
            [first, second, first, second].map(|state| store.add(&state)),
            [0, 1, 0, 1]
        );
    }

    #[test]
    fn states_keep_their_numbers_as_the_table_grows() {
        let mut store = Store::new(75);
        for number in (0..2000).chain(0..2000) {
            assert_eq!(store.add(&[number as Word; 75]), number);
            assert_eq!(store.get(number), [number as Word; 75]);
        }
        assert!(store.blocks.len() > 1);
    }
}
