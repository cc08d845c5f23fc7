//! Questions about a set of candidates. The set must not depend on the guess flag.

use super::{Set, SetStore};
use crate::FastMap;
use alloc::vec::Vec;

impl SetStore {
    /// The checker has made sure that the whole space fits in 128 bits.
    pub fn count(&self, set: Set) -> u128 {
        self.count_from(set, 1, &mut FastMap::default())
    }

    /// The number of combinations of the levels from `from` up to `to`.
    pub(super) fn span(&self, from: usize, to: usize) -> u128 {
        self.arities[from..to]
            .iter()
            .map(|arity| *arity as u128)
            .product()
    }

    fn count_from(&self, set: Set, from: usize, known: &mut FastMap<Set, u128>) -> u128 {
        let level = self.level(set);
        let below = match (set, known.get(&set)) {
            (Set::EMPTY, _) => return 0,
            (Set::ALL, _) => 1,
            (_, Some(count)) => *count,
            (_, None) => {
                let count = (0..self.arities[level])
                    .map(|option| self.count_from(self.child(set, level, option), level + 1, known))
                    .sum();
                *known.entry(set).or_insert(count)
            }
        };
        below * self.span(from, level)
    }

    pub fn contains(&self, set: Set, member: &[usize]) -> bool {
        member
            .iter()
            .enumerate()
            .fold(set, |rest, (decision, option)| {
                self.child(rest, decision + 1, *option)
            })
            == Set::ALL
    }

    /// The member that takes the earliest options.
    pub fn first(&self, set: Set) -> Option<Vec<usize>> {
        self.nearest(set, |_, _| 0)
    }

    /// The member whose options cost least in total; of several, the one with the earliest options.
    pub fn nearest(&self, set: Set, cost: impl Fn(usize, usize) -> usize) -> Option<Vec<usize>> {
        let mut known = FastMap::default();
        self.cheapest(set, 0, &cost, &mut known)?;
        let mut rest = set;
        let member = (0..self.arities().len()).map(|decision| {
            let option = known[&(rest, decision)].1;
            rest = self.child(rest, decision + 1, option);
            option
        });
        Some(member.collect())
    }

    fn cheapest(
        &self,
        set: Set,
        decision: usize,
        cost: &impl Fn(usize, usize) -> usize,
        known: &mut FastMap<(Set, usize), (usize, usize)>,
    ) -> Option<usize> {
        if set.is_empty() || decision == self.arities().len() {
            return (!set.is_empty()).then_some(0);
        }
        if let Some((total, _)) = known.get(&(set, decision)) {
            return Some(*total);
        }
        let totals = (0..self.arities()[decision]).filter_map(|option| {
            Some((
                cost(decision, option)
                    + self.cheapest(
                        self.child(set, decision + 1, option),
                        decision + 1,
                        cost,
                        known,
                    )?,
                option,
            ))
        });
        let best = totals.min()?;
        known.insert((set, decision), best);
        Some(best.0)
    }

    /// The member after `previous`, in the order of their options.
    pub fn next(&self, set: Set, previous: &[usize]) -> Option<Vec<usize>> {
        let mut path = alloc::vec![set];
        for (decision, option) in previous.iter().enumerate() {
            path.push(self.child(path[decision], decision + 1, *option));
        }
        let first_from = |rest: Set, decision: usize, from: usize| {
            (from..self.arities()[decision])
                .map(|option| (option, self.child(rest, decision + 1, option)))
                .find(|next| !next.1.is_empty())
        };
        let (turn, (option, mut rest)) = (0..previous.len()).rev().find_map(|decision| {
            Some((
                decision,
                first_from(path[decision], decision, previous[decision] + 1)?,
            ))
        })?;
        let mut member = [&previous[..turn], &[option]].concat();
        for decision in turn + 1..previous.len() {
            let (option, below) = first_from(rest, decision, 0)?;
            member.push(option);
            rest = below;
        }
        Some(member)
    }

    /// The combinations that agree with some member on all decisions but this one.
    pub fn freed(&mut self, set: Set, decision: usize) -> Set {
        self.free_level(set, decision + 1, &mut FastMap::default())
    }

    fn free_level(&mut self, set: Set, freed: usize, known: &mut FastMap<Set, Set>) -> Set {
        let level = self.level(set);
        if level > freed {
            return set;
        }
        if let Some(result) = known.get(&set) {
            return *result;
        }
        let result = match level == freed {
            true => (0..self.arities[level]).fold(Set::EMPTY, |any, option| {
                self.or(any, self.child(set, level, option))
            }),
            false => self.node_with(level, |sets, option| {
                sets.free_level(sets.child(set, level, option), freed, known)
            }),
        };
        *known.entry(set).or_insert(result)
    }
}
