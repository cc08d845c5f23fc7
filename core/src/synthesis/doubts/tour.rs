//! Picks the members of a set to verify for their warnings, beginning with the best.

use crate::engine::sets::{Set, SetStore};
use crate::language::program::Space;
use alloc::vec::Vec;

/// A set of at most so many mappings is verified whole.
const SMALL_SET: u128 = 8;

#[derive(Clone)]
pub struct Tour<'a> {
    pub best: &'a [usize],
    left: Set,
    is_small: bool,
    /// By decision and option, whether a member without warnings has taken it.
    seen: Vec<Vec<bool>>,
    /// And whether it is part of some cause.
    pub suspect: Vec<Vec<bool>>,
}

impl<'a> Tour<'a> {
    pub fn new(sets: &SetStore, members: Set, best: &'a [usize], space: &Space) -> Self {
        let unseen = space.arities().into_iter().map(|it| alloc::vec![false; it]);
        Tour {
            best,
            left: members,
            is_small: sets.count(members) <= SMALL_SET,
            seen: unseen.clone().collect(),
            suspect: unseen.collect(),
        }
    }

    /// As many new options as can be, and otherwise those of the best. The suspect come last, and one
    /// at a time, as each further difference takes a verification to undo.
    pub fn next(&self, sets: &SetStore) -> Option<Vec<usize>> {
        let (best, many) = (self.best, self.best.len() + 1);
        if sets.contains(self.left, best) {
            return Some(best.to_vec());
        }
        let distance = |it: usize, option: usize| usize::from(best[it] != option);
        let is_fresh =
            |it: usize, option: usize| !self.seen[it][option] && !self.suspect[it][option];
        let cost = |it: usize, option: usize| match is_fresh(it, option) {
            true => 0,
            false => many + distance(it, option) + usize::from(!self.seen[it][option]),
        };
        let packed = sets.nearest(self.left, cost)?;
        if self.is_small || (0..best.len()).any(|it| is_fresh(it, packed[it])) {
            return Some(packed);
        }
        let mut taken = sets.options_taken(self.left).into_iter().enumerate();
        let (decision, unseen) = taken.find_map(|(it, options)| {
            Some((
                it,
                options.into_iter().find(|option| !self.seen[it][*option])?,
            ))
        })?;
        sets.nearest(self.left, |it, option| {
            distance(it, option) + many * usize::from(it == decision && option != unseen)
        })
    }

    /// Leaves out the members that differ from the best as this one does, and returns all that do.
    pub fn doubt(&mut self, sets: &mut SetStore, member: &[usize]) -> Set {
        let best = self.best;
        for (decision, option) in member.iter().enumerate() {
            self.suspect[decision][*option] |= best[decision] != *option;
        }
        let alike = sets.product(|it, option| member[it] == best[it] || member[it] == option);
        self.left = sets.minus(self.left, alike);
        alike
    }

    pub fn clear(&mut self, sets: &mut SetStore, member: &[usize]) {
        for (option, seen) in member.iter().zip(&mut self.seen) {
            seen[*option] = true;
        }
        let itself = sets.only(member);
        self.left = sets.minus(self.left, itself);
    }
}
