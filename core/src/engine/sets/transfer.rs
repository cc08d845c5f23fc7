//! Stores for the use of one search, and how sets get in and out of them.
//!
//! A search makes many sets that its caller never needs, and they can be far smaller with the
//! decisions in another order. In such diagrams only the set operations, `option`, `count` and the
//! methods here know which level is which decision.

use super::{Region, Set, SetStore};
use crate::FastMap;
use alloc::{vec, vec::Vec};

impl SetStore {
    /// Empty diagrams, with an allowance of effort. `order` lists decisions from the top down.
    pub fn reordered(&self, order: &[usize], ration: u64) -> SetStore {
        let arities: Vec<usize> = order
            .iter()
            .map(|decision| self.arities[self.levels[*decision]])
            .collect();
        let mut sets = SetStore::new(&arities, self.byte_limit);
        sets.ration = ration;
        for (place, decision) in order.iter().enumerate() {
            sets.levels[*decision] = place + 1;
        }
        sets
    }

    fn decision_at(&self, level: usize) -> usize {
        self.levels
            .iter()
            .position(|other| *other == level)
            .unwrap_or_default()
    }

    /// A set of other diagrams, which must not depend on the guess flag.
    pub fn import(&mut self, from: &SetStore, set: Set) -> Set {
        self.overflowed |= from.overflowed;
        self.import_with(from, set, &mut FastMap::default())
    }

    fn import_with(&mut self, from: &SetStore, set: Set, known: &mut FastMap<Set, Set>) -> Set {
        if let Some(result) = known
            .get(&set)
            .copied()
            .or((set <= Set::ALL).then_some(set))
        {
            return result;
        }
        let theirs = from.level(set);
        let (level, options) = (
            self.levels[from.decision_at(theirs)],
            0..from.arities[theirs],
        );
        let children: Vec<Set> = options
            .map(|option| self.import_with(from, from.child(set, theirs, option), known))
            .collect();
        let result = self.select(level, children, &mut FastMap::default());
        *known.entry(set).or_insert(result)
    }

    /// The candidates that are in the set which their option at `level` picks.
    fn select(&mut self, level: usize, sets: Vec<Set>, known: &mut FastMap<Vec<Set>, Set>) -> Set {
        let top = sets
            .iter()
            .map(|set| self.level(*set))
            .min()
            .unwrap_or(usize::MAX);
        if top > level || self.overflowed {
            return self.node(level, |option| sets[option]);
        }
        if let Some(result) = known.get(&sets) {
            return *result;
        }
        let result = self.node_with(top, |this, option| {
            let below = sets
                .iter()
                .map(|set| this.child(*set, top, option))
                .collect();
            this.select(level, below, known)
        });
        *known.entry(sets).or_insert(result)
    }

    /// For each decision, the options that some member takes.
    pub fn options_taken(&self, set: Set) -> Region {
        let mut by_level: Vec<Vec<bool>> = self
            .arities
            .iter()
            .map(|arity| vec![false; *arity])
            .collect();
        let (mut open, mut seen) = (
            vec![(set, 1)],
            hashbrown::HashSet::with_hasher(rustc_hash::FxBuildHasher),
        );
        while let Some((set, from)) = open.pop() {
            if set.is_empty() {
                continue;
            }
            let level = self.level(set);
            by_level[from..level]
                .iter_mut()
                .for_each(|skipped| skipped.fill(true));
            if set != Set::ALL && seen.insert(set) {
                for (option, taken) in by_level[level].iter_mut().enumerate() {
                    *taken |= !self.child(set, level, option).is_empty();
                    open.push((self.child(set, level, option), level + 1));
                }
            }
        }
        self.levels
            .iter()
            .map(|level| {
                (0..self.arities[*level])
                    .filter(|option| by_level[*level][*option])
                    .collect()
            })
            .collect()
    }

    /// A member that takes, decision by decision, the open option that `rank` puts lowest.
    pub fn pick(
        &self,
        mut set: Set,
        mut rank: impl FnMut(usize, usize) -> u64,
    ) -> Option<Vec<usize>> {
        let mut member = vec![0; self.levels.len()];
        for level in 1..self.arities.len() {
            let decision = self.decision_at(level);
            let open = (0..self.arities[level])
                .filter(|option| !self.child(set, level, *option).is_empty());
            member[decision] = open.min_by_key(|option| rank(decision, *option))?;
            set = self.child(set, level, member[decision]);
        }
        (!set.is_empty()).then_some(member)
    }

    /// The candidates that take a member's options for these decisions.
    pub fn agreeing(&mut self, member: &[usize], decisions: &[usize]) -> Set {
        let options: Vec<Set> = decisions
            .iter()
            .map(|decision| self.option(*decision, member[*decision]))
            .collect();
        self.intersection(options.into_iter().rev())
    }

    pub fn only(&mut self, member: &[usize]) -> Set {
        self.agreeing(member, &Vec::from_iter(0..member.len()))
    }

    /// At most `most` maximal boxes of a set, each grown from a member that the others lack.
    pub fn some_boxes(&mut self, set: Set, most: usize) -> Vec<Region> {
        let (mut boxes, mut left) = (Vec::new(), set);
        while let Some(member) = self.first(left).filter(|_| boxes.len() < most) {
            let by_level = self.grown(set, member.into_iter().map(|option| vec![option]).collect());
            let members = self.region(&by_level);
            left = self.minus(left, members);
            boxes.push(
                self.levels
                    .iter()
                    .map(|level| by_level[level - 1].clone())
                    .collect(),
            );
        }
        boxes
    }
}
