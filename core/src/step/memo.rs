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

pub struct Memo<T> {
    roots: Vec<u32>,
    nodes: Vec<Node>,
    results: Vec<T>,
}

impl<T: Copy> Memo<T> {
    pub fn new(trees: usize) -> Self {
        Memo {
            roots: vec![MISSING; trees],
            nodes: Vec::new(),
            results: Vec::new(),
        }
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.nodes) + bytes_of(&self.results)
    }

    #[inline]
    fn find(&self, mut index: u32, value: u8) -> Option<(u32, Node)> {
        loop {
            let node = *self.nodes.get(index as usize)?;
            if node.value == value {
                return Some((index, node));
            }
            index = node.sibling;
        }
    }

    #[inline]
    pub fn get(&self, tree: usize, state: &[Word]) -> Option<T> {
        let mut node = *self.nodes.get(self.roots[tree] as usize)?;
        while node.mask != 0 {
            node = self
                .find(node.below, byte(state, usize::from(node.cell)) & node.mask)?
                .1;
        }
        Some(self.results[node.below as usize])
    }

    pub fn insert(&mut self, tree: usize, reads: &[Read], result: T) {
        let mut parent: Option<usize> = None;
        for depth in 0..=reads.len() {
            let first = parent.map_or(self.roots[tree], |parent| self.nodes[parent].below);
            let value = depth
                .checked_sub(1)
                .map_or(0, |previous| reads[previous].value);
            if let Some((index, _)) = self.find(first, value) {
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
