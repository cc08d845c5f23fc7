//! Remembers results by the reads that led to them.
//!
//! The work is deterministic, so what it reads next depends only on what it has read. Its runs
//! therefore form a tree, and a state that agrees with one run on those reads has the same result.

use super::state::{Read, Word, byte};
use crate::budget::bytes_of;
use alloc::{vec, vec::Vec};

const MISSING: u32 = u32::MAX;

/// One outcome of its parent's read. It reads in turn, or with no `mask` is a leaf.
#[derive(Clone, Copy)]
struct Node {
    value: u8,
    mask: u8,
    cell: u16,
    /// The first child, or a leaf's result.
    below: u32,
    sibling: u32,
}

/// The sibling, from `index` on, for a value.
#[inline]
fn find(nodes: &[Node], mut index: u32, value: u8) -> Option<(u32, Node)> {
    loop {
        let node = *nodes.get(index as usize)?;
        if node.value == value {
            return Some((index, node));
        }
        index = node.sibling;
    }
}

pub struct Memo<T> {
    roots: Vec<u32>,
    nodes: Vec<Node>,
    results: Vec<T>,
    /// For each tree, the result that it last gave. States come in runs of near neighbours.
    latest: Vec<u32>,
    /// For each tree and each word of a state: the bits read for that result, and what they held.
    latest_reads: Vec<(Word, Word)>,
}

impl<T: Copy> Memo<T> {
    pub fn new(trees: usize, words: usize) -> Self {
        let (roots, latest_reads) = (vec![MISSING; trees], vec![(0, 0); trees * words]);
        Memo {
            latest: roots.clone(),
            roots,
            nodes: Vec::new(),
            results: Vec::new(),
            latest_reads,
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.nodes) + bytes_of(&self.results) + bytes_of(&self.latest_reads)
    }

    #[inline]
    pub fn get(&mut self, tree: usize, state: &[Word]) -> Option<T> {
        let reads = &self.latest_reads[tree * state.len()..][..state.len()];
        let differences = reads
            .iter()
            .zip(state)
            .fold(0, |all, ((mask, held), word)| all | (word & mask) ^ held);
        if differences != 0 || self.latest[tree] == MISSING {
            self.latest[tree] = self.descend(tree, state).unwrap_or(MISSING);
        }
        self.results.get(self.latest[tree] as usize).copied()
    }

    fn descend(&mut self, tree: usize, state: &[Word]) -> Option<u32> {
        let reads = &mut self.latest_reads[tree * state.len()..][..state.len()];
        reads.fill((0, 0));
        let mut node = *self.nodes.get(self.roots[tree] as usize)?;
        while node.mask != 0 {
            let cell = usize::from(node.cell);
            reads[cell / 8].0 |= Word::from(node.mask) << (cell % 8 * 8);
            node = find(&self.nodes, node.below, byte(state, cell) & node.mask)?.1;
        }
        reads
            .iter_mut()
            .zip(state)
            .for_each(|((mask, held), word)| *held = word & *mask);
        Some(node.below)
    }

    pub fn insert(&mut self, tree: usize, reads: &[Read], result: T) {
        let mut parent: Option<usize> = None;
        for depth in 0..=reads.len() {
            let first = parent.map_or(self.roots[tree], |parent| self.nodes[parent].below);
            let value = depth
                .checked_sub(1)
                .map_or(0, |previous| reads[previous].value);
            if let Some((index, _)) = find(&self.nodes, first, value) {
                parent = Some(index as usize);
                continue;
            }
            let index = self.nodes.len();
            self.nodes.push(match reads.get(depth) {
                Some(read) => Node {
                    value,
                    mask: read.mask,
                    cell: read.cell as u16,
                    below: MISSING,
                    sibling: first,
                },
                None => Node {
                    value,
                    mask: 0,
                    cell: 0,
                    below: self.results.len() as u32,
                    sibling: first,
                },
            });
            *parent.map_or(&mut self.roots[tree], |parent| {
                &mut self.nodes[parent].below
            }) = index as u32;
            parent = Some(index);
        }
        self.results.push(result);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A bit of cell 0 says whether a bit of cell 1 or of cell 9 is read next.
    fn reads_of(state: &[Word]) -> [Read; 2] {
        let read = |cell| Read {
            cell,
            mask: 1,
            value: byte(state, cell) & 1,
        };
        [read(0), read(if read(0).value == 0 { 1 } else { 9 })]
    }

    #[test]
    fn a_result_comes_back_for_exactly_the_states_that_agree_on_its_reads() {
        let (mut memo, mut known) = (Memo::new(2, 2), Vec::new());
        // Each state is asked for right after each other one.
        for bits in (0..256).flat_map(|pair: Word| [pair / 16, pair % 16]) {
            let state = [bits & 3 | (bits >> 2 & 1) << 8, bits >> 3 << 8];
            let reads = reads_of(&state);
            let result = reads.map(|read| read.value);
            assert_eq!(
                memo.get(1, &state),
                known.contains(&result).then_some(result)
            );
            assert_eq!(memo.get(0, &state), None);
            if !known.contains(&result) {
                memo.insert(1, &reads, result);
                known.push(result);
            }
        }
        assert_eq!(known.len(), 4);
    }
}
