//! What steps do to a state. Most do the same as some other, so each list is kept once.

use super::state::Word;
use crate::budget::bytes_of;
use alloc::vec::Vec;
use core::hash::BuildHasher;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// What a step does to one word of the state.
#[derive(Clone, Copy, PartialEq, Hash)]
pub struct Change {
    pub word: usize,
    pub keep: Word,
    pub set: Word,
}

impl Change {
    /// `masks` are the bits to keep of each word, then the bits to set.
    pub fn all_of(masks: &[Word]) -> impl Iterator<Item = Change> {
        let (keep, set) = masks.split_at(masks.len() / 2);
        let words = keep.iter().zip(set).enumerate();
        words.filter_map(|(word, (&keep, &set))| {
            (!keep | set != 0).then_some(Change { word, keep, set })
        })
    }
}

/// A range of all changes.
#[derive(Clone, Copy)]
pub struct List(u32, u32);

impl List {
    fn within(self, all: &[Change]) -> &[Change] {
        &all[self.0 as usize..self.1 as usize]
    }
}

#[derive(Default)]
pub struct Changes {
    all: Vec<Change>,
    lists: HashTable<List>,
}

impl Changes {
    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn bytes(&self) -> usize {
        bytes_of(&self.all) + self.lists.allocation_size()
    }

    #[inline]
    pub fn get(&self, list: List) -> &[Change] {
        list.within(&self.all)
    }

    pub fn add(&mut self, masks: &[Word]) -> List {
        let (start, all) = (self.all.len(), &mut self.all);
        all.extend(Change::all_of(masks));
        let new = List(start as u32, all.len() as u32);
        let hash = |list: &List| FxBuildHasher.hash_one(list.within(all));
        let is_same = |list: &List| list.within(all) == new.within(all);
        let list = *self
            .lists
            .entry(hash(&new), is_same, hash)
            .or_insert(new)
            .get();
        if (list.0, list.1) != (new.0, new.1) {
            all.truncate(start);
        }
        list
    }
}
