//! Boxes that are given rather than searched for. A region lists the options of each decision.

use super::{Set, SetStore};
use alloc::{vec, vec::Vec};

pub type Region = Vec<Vec<usize>>;

impl SetStore {
    pub fn region(&mut self, region: &[Vec<usize>]) -> Set {
        self.product(|decision, option| region[decision].contains(&option))
    }

    /// Whether every combination of the region is in the set. It builds nothing.
    pub fn covers(&self, set: Set, region: &[Vec<usize>]) -> bool {
        let (mut reached, mut next) = (vec![set], Vec::new());
        for (decision, options) in region.iter().enumerate() {
            for rest in reached.drain(..) {
                next.extend(options.iter().map(|it| self.child(rest, decision + 1, *it)));
            }
            next.sort_unstable();
            next.dedup();
            if next.first() == Some(&Set::EMPTY) {
                return false;
            }
            core::mem::swap(&mut reached, &mut next);
        }
        reached == [Set::ALL]
    }

    /// A maximal box of the set around a region that it covers, though perhaps not the largest.
    pub fn grown(&self, set: Set, mut region: Region) -> Region {
        for (decision, arity) in self.arities().iter().enumerate() {
            let fitting = (0..*arity).filter(|option| {
                region[decision] = vec![*option];
                self.covers(set, &region)
            });
            region[decision] = fitting.collect();
        }
        region
    }

    /// The combinations whose differences from `centre` weigh at most `radius` together.
    pub fn around(
        &mut self,
        centre: &[usize],
        radius: usize,
        weight: impl Fn(usize) -> usize,
    ) -> Set {
        // By what may still be spent.
        let mut below = vec![Set::ALL; radius + 1];
        for (decision, kept) in centre.iter().enumerate().rev() {
            let with = |left: usize| {
                let changed = left.checked_sub(weight(decision));
                let changed = changed.map_or(Set::EMPTY, |left| below[left]);
                let child = |option| {
                    if option == *kept {
                        below[left]
                    } else {
                        changed
                    }
                };
                self.node(decision + 1, child)
            };
            below = (0..=radius).map(with).collect();
        }
        below[radius]
    }
}
