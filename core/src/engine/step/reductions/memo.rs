//! Remembers results by the reads that led to them.
//!
//! A state that agrees with a run of the work on its reads has the same result. What the work reads
//! next mostly depends only on what it has read, so the runs form a tree, of which only the forks are
//! kept. They lead to the one run that a state can agree with, and all its reads are then compared.

use crate::budget::bytes_of;
use crate::engine::step::state::{Read, Word, byte};
use alloc::{vec, vec::Vec};

const MISSING: u32 = u32::MAX;

/// One outcome of its parent's read. It is a fork in turn, or with no `mask` a leaf.
#[derive(Clone, Copy)]
struct Node {
    value: u8,
    mask: u8,
    cell: u16,
    /// How many reads come before the fork's.
    position: u32,
    /// The first child, or a leaf's run.
    below: u32,
    sibling: u32,
}

/// The bits of one word that a run has read, and what they held.
struct Seen {
    word: usize,
    mask: Word,
    held: Word,
}

struct Run<T> {
    result: T,
    seen: (u32, u32),
}

pub struct Memo<T> {
    roots: Vec<u32>,
    /// By tree, the run that was tried last.
    latest: Vec<u32>,
    nodes: Vec<Node>,
    runs: Vec<Run<T>>,
    seen: Vec<Seen>,
}

impl<T: Copy> Memo<T> {
    pub fn new(trees: usize) -> Self {
        Memo {
            roots: vec![MISSING; trees],
            latest: vec![MISSING; trees],
            nodes: Vec::new(),
            runs: Vec::new(),
            seen: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.nodes) + bytes_of(&self.runs) + bytes_of(&self.seen)
    }

    /// The child of a fork that a state takes.
    #[inline(always)]
    fn child(&self, fork: Node, state: &[Word]) -> Option<usize> {
        let (value, mut index) = (
            byte(state, fork.cell.into()) & fork.mask,
            fork.below as usize,
        );
        while self.nodes.get(index)?.value != value {
            index = self.nodes[index].sibling as usize;
        }
        Some(index)
    }

    #[inline(always)]
    fn seen_by(&self, run: &Run<T>) -> &[Seen] {
        &self.seen[run.seen.0 as usize..run.seen.1 as usize]
    }

    #[inline(always)]
    fn agreeing(&self, run: u32, state: &[Word]) -> Option<T> {
        let run = self.runs.get(run as usize)?;
        let agrees = |seen: &Seen| state[seen.word] & seen.mask == seen.held;
        self.seen_by(run).iter().all(agrees).then_some(run.result)
    }

    #[inline]
    pub fn get(&mut self, tree: usize, state: &[Word]) -> Option<T> {
        // A state is mostly like the one before it.
        if let Some(result) = self.agreeing(self.latest[tree], state) {
            return Some(result);
        }
        let mut node = *self.nodes.get(self.roots[tree] as usize)?;
        while node.mask != 0 {
            node = self.nodes[self.child(node, state)?];
        }
        self.latest[tree] = node.below;
        self.agreeing(node.below, state)
    }

    /// Where a state first parts from the nearest run under a node, with the value that the run has there.
    ///
    /// The work may not have read what that run did, as when fewer candidates are asked about by now.
    /// Any other bits on which they differ serve then.
    fn parting(&self, mut node: Node, state: &[Word], reads: &[Read]) -> Option<(Read, u32, u8)> {
        while node.mask != 0 {
            node = self.nodes[self.child(node, state).unwrap_or(node.below as usize)];
        }
        let (mut masks, mut held) = (vec![0; state.len()], vec![0; state.len()]);
        for seen in self.seen_by(&self.runs[node.below as usize]) {
            (masks[seen.word], held[seen.word]) = (seen.mask, seen.held);
        }
        let others = (0..8 * state.len()).map(|cell| Read { cell, mask: 0xff });
        let mut all = (0..).zip(reads.iter().copied().chain(others));
        all.find_map(|(position, Read { cell, mask })| {
            let mask = mask & byte(&masks, cell);
            let value = byte(&held, cell) & mask;
            (byte(state, cell) & mask != value).then_some((Read { cell, mask }, position, value))
        })
    }

    /// Files a result for a state that had none.
    pub fn insert(&mut self, tree: usize, state: &[Word], reads: &[Read], result: T) {
        let mut leaf = self.leaf(state, reads, result);
        let (mut index, end) = (self.roots[tree] as usize, self.nodes.len() as u32);
        let Some(root) = self.nodes.get(index) else {
            self.roots[tree] = end;
            return self.nodes.push(leaf);
        };
        let parting = self.parting(*root, state, reads);
        let comes_first = |fork: Node| parting.is_none_or(|parting| fork.position <= parting.1);
        while self.nodes[index].mask != 0 && comes_first(self.nodes[index]) {
            let fork = self.nodes[index];
            let Some(child) = self.child(fork, state) else {
                leaf.value = byte(state, fork.cell.into()) & fork.mask;
                leaf.sibling = core::mem::replace(&mut self.nodes[index].below, end);
                return self.nodes.push(leaf);
            };
            index = child;
        }
        let Some((Read { cell, mask }, position, value)) = parting else {
            return;
        };
        let (old, sibling) = (self.nodes[index], MISSING);
        (leaf.value, leaf.sibling) = (byte(state, cell) & mask, end + 1);
        self.nodes.extend([
            leaf,
            Node {
                value,
                sibling,
                ..old
            },
        ]);
        self.nodes[index] = Node {
            mask,
            cell: cell as u16,
            position,
            below: end,
            ..old
        };
    }

    fn leaf(&mut self, state: &[Word], reads: &[Read], result: T) -> Node {
        let (mut masks, first) = (vec![0; state.len()], self.seen.len() as u32);
        for read in reads {
            masks[read.cell / 8] |= Word::from(read.mask) << (read.cell % 8 * 8);
        }
        for (word, mask) in masks.into_iter().enumerate().filter(|word| word.1 != 0) {
            let held = state[word] & mask;
            self.seen.push(Seen { word, mask, held });
        }
        let seen = (first, self.seen.len() as u32);
        self.runs.push(Run { result, seen });
        Node {
            value: 0,
            mask: 0,
            cell: 0,
            position: 0,
            below: self.runs.len() as u32 - 1,
            sibling: MISSING,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A bit of cell 0 says whether a bit of cell 1 or of cell 9 is read next.
    fn reads_of(state: &[Word]) -> [Read; 2] {
        let next = if byte(state, 0) & 1 == 0 { 1 } else { 9 };
        [0, next].map(|cell| Read { cell, mask: 1 })
    }

    #[test]
    fn a_result_is_filed_under_its_own_reads_if_earlier_ones_read_other_cells() {
        let mut memo = Memo::new(1);
        memo.insert(0, &[0x00_00], &[Read { cell: 0, mask: 1 }], "first");
        memo.insert(0, &[0x01_01], &[Read { cell: 1, mask: 1 }], "second");
        assert_eq!(
            [0x00_00, 0x01_00, 0x01_01, 0x00_01].map(|word| memo.get(0, &[word])),
            [Some("first"), Some("first"), Some("second"), None]
        );
    }

    #[test]
    fn a_result_comes_back_for_exactly_the_states_that_agree_on_its_reads() {
        let (mut memo, mut known) = (Memo::new(2), Vec::new());
        // Each state is asked for right after each other one.
        for bits in (0..256).flat_map(|pair: Word| [pair / 16, pair % 16]) {
            let state = [bits & 3 | (bits >> 2 & 1) << 8, bits >> 3 << 8];
            let reads = reads_of(&state);
            let result = reads.map(|read| byte(&state, read.cell) & 1);
            assert_eq!(
                memo.get(1, &state),
                known.contains(&result).then_some(result)
            );
            assert_eq!(memo.get(0, &state), None);
            if !known.contains(&result) {
                memo.insert(1, &state, &reads, result);
                known.push(result);
            }
        }
        assert_eq!(known.len(), 4);
    }
}
