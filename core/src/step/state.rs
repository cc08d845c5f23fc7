//! A state is a row of bytes packed into words: the program's cells, then what each node knows.

use super::system::System;
use crate::program::Knowledge;
use alloc::{vec, vec::Vec};

pub type Word = u64;

#[inline]
pub fn byte(state: &[Word], cell: usize) -> u8 {
    (state[cell / 8] >> (cell % 8 * 8)) as u8
}

pub fn set_byte(state: &mut [Word], cell: usize, value: u8) {
    let shift = cell % 8 * 8;
    state[cell / 8] = state[cell / 8] & !(0xff << shift) | Word::from(value) << shift;
}

/// Some bits of a cell, and what they held.
#[derive(Clone, Copy)]
pub struct Read {
    pub cell: usize,
    pub mask: u8,
    pub value: u8,
}

/// The only way to a state while steps are worked out, so that their log of reads is complete.
pub struct Reader<'a> {
    pub system: &'a System<'a>,
    state: &'a [Word],
    seen: Vec<u8>,
    reads: Vec<Read>,
}

impl<'a> Reader<'a> {
    pub fn new(system: &'a System<'a>, state: &'a [Word]) -> Self {
        Reader {
            system,
            state,
            seen: vec![0; state.len() * 8],
            reads: Vec::new(),
        }
    }

    fn bits(&mut self, cell: usize, mask: u8) -> u8 {
        let (held, new) = (byte(self.state, cell), mask & !self.seen[cell]);
        if new != 0 {
            self.seen[cell] |= new;
            self.reads.push(Read {
                cell,
                mask: new,
                value: held & new,
            });
        }
        held & mask
    }

    pub fn cell(&mut self, cell: usize) -> u8 {
        self.bits(cell, 0xff)
    }

    /// Those of the given values that a node is recorded to know.
    pub fn known(&mut self, node: usize, among: Knowledge) -> Knowledge {
        let knower = &self.system.knowers[node];
        let (wanted, mut known) = (among & knower.tracked, among & knower.initial);
        for index in 0..8 - wanted.leading_zeros() as usize / 8 {
            known |= Knowledge::from(
                self.bits(knower.first_cell + index, (wanted >> (index * 8)) as u8),
            ) << (index * 8);
        }
        known
    }

    /// Those of the given values that a node may have learned and forgotten.
    pub fn guessable(&mut self, node: usize, among: Knowledge) -> Knowledge {
        let system = self.system;
        let among = if system.knowers[node].forgets {
            among & system.knowers[node].tracked
        } else {
            0
        };
        system
            .lenders
            .iter()
            .fold(0, |all, lender| all | self.known(*lender, among))
    }

    pub fn into_reads(self) -> Vec<Read> {
        self.reads
    }
}
