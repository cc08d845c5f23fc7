//! Lists the maximal boxes of a set, largest first. A box gives each decision a set of options,
//! so the maximal boxes of the valid set are the paper's maximal constraints.
//!
//! It is a best-first search over the decisions in order. The bound is exact: the size of the
//! largest box that fits in what remains.

use super::{Set, SetStore};
use crate::report::Error;
use crate::{Budget, FastMap};
use alloc::collections::{BTreeSet, BinaryHeap};
use alloc::{vec, vec::Vec};
use core::cmp::Reverse;

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Partial {
    bound: u128,
    /// Among equal bounds the deepest goes first, so that the search does not fan out.
    depth: usize,
    options: Reverse<Vec<Vec<usize>>>,
    /// What the remaining decisions must stay within.
    rest: Set,
    /// For each option left out so far: were the remaining decisions within this, it could be added.
    rivals: Vec<Set>,
}

pub struct Boxes {
    queue: BinaryHeap<Partial>,
    largest: FastMap<Set, u128>,
}

impl Boxes {
    pub fn of(set: Set) -> Self {
        let start = Partial {
            bound: 0,
            depth: 0,
            options: Reverse(Vec::new()),
            rest: set,
            rivals: Vec::new(),
        };
        Boxes {
            queue: (!set.is_empty()).then_some(start).into_iter().collect(),
            largest: FastMap::default(),
        }
    }

    pub fn next(
        &mut self,
        sets: &mut SetStore,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Vec<usize>>>, Error> {
        while let Some(Partial {
            depth,
            options: Reverse(options),
            rest,
            rivals,
            ..
        }) = self.queue.pop()
        {
            if depth == sets.arities().len() {
                return sets.check().map(|()| Some(options));
            }
            let level = depth + 1;
            let size: u128 = options
                .iter()
                .map(|options| options.len() as u128)
                .product();
            for (taken, below) in self.branches(sets, rest, level, budget)? {
                let left_out = (0..sets.arities[level]).filter(|option| !taken.contains(option));
                let mut next_rivals: Vec<Set> = left_out
                    .map(|option| sets.child(rest, level, option))
                    .collect();
                for rival in &rivals {
                    next_rivals.push(taken.iter().fold(Set::ALL, |all, option| {
                        sets.and(all, sets.child(*rival, level, *option))
                    }));
                }
                if next_rivals.iter().any(|rival| sets.includes(*rival, below)) {
                    continue;
                }
                next_rivals.retain(|rival| !sets.and(*rival, below).is_empty());
                let bound = size
                    * taken.len() as u128
                    * self.largest_from(sets, below, level + 1, budget)?;
                let options = Reverse([&options[..], &[taken]].concat());
                self.queue.push(Partial {
                    bound,
                    depth: level,
                    options,
                    rest: below,
                    rivals: next_rivals,
                });
            }
        }
        sets.check().map(|()| None)
    }

    /// The sets of options that a maximal box can give a level, each with what it leaves for those below.
    fn branches(
        &self,
        sets: &mut SetStore,
        set: Set,
        level: usize,
        budget: &mut Budget,
    ) -> Result<Vec<(Vec<usize>, Set)>, Error> {
        let children: Vec<Set> = (0..sets.arities[level])
            .map(|option| sets.child(set, level, option))
            .collect();
        let (mut seen, mut open, mut branches) =
            (BTreeSet::from([Set::EMPTY]), vec![Set::ALL], Vec::new());
        while let Some(common) = open.pop() {
            let partials = self.queue.len() * (size_of::<Partial>() + 48 * level);
            budget.poll(
                sets.bytes()
                    + partials
                    + self.largest.allocation_size()
                    + branches.len() * 8 * children.len(),
            )?;
            for child in &children {
                let below = sets.and(common, *child);
                if seen.insert(below) {
                    open.push(below);
                    branches.push((
                        (0..children.len())
                            .filter(|option| sets.includes(children[*option], below))
                            .collect(),
                        below,
                    ));
                }
            }
        }
        Ok(branches)
    }

    fn largest_from(
        &mut self,
        sets: &mut SetStore,
        set: Set,
        from: usize,
        budget: &mut Budget,
    ) -> Result<u128, Error> {
        let level = sets.level(set);
        let mut size = self
            .largest
            .get(&set)
            .copied()
            .unwrap_or(u128::from(set == Set::ALL));
        if size == 0 {
            for (taken, below) in self.branches(sets, set, level, budget)? {
                size = size
                    .max(taken.len() as u128 * self.largest_from(sets, below, level + 1, budget)?);
            }
            self.largest.insert(set, size);
        }
        Ok(size * sets.span(from, level))
    }
}
