//! Splits a space that is too large to decide at once.
//!
//! Parts give results early, but repeat each other's work. So attempts on the whole, each with more
//! effort than the last, take turns with parts.

use super::narrowing::{named_points, starting_point};
use super::sieve::{Sieve, VAST};
use crate::Budget;
use crate::engine::sets::Set;
use crate::report::Error;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// Once a limit forces a split, the search gives up if it would take more parts than this.
const MOST_PARTS: u128 = 256;

pub struct Parts<'s, 'a> {
    sieve: &'s mut Sieve<'a>,
    /// Whether one candidate that holds is enough.
    wants_one: bool,
    /// In a vast space, the first parts are the candidates that differ from the mapping that it
    /// extends in at most so many decisions. Valid ones are likeliest there, and easiest to read.
    radius: Option<usize>,
    /// The other parts fix so many decisions.
    fixed: usize,
}

impl<'s, 'a> Parts<'s, 'a> {
    pub fn new(sieve: &'s mut Sieve<'a>, wants_one: bool) -> Self {
        let radius = (sieve.asked > VAST).then_some(1);
        Parts {
            sieve,
            wants_one,
            radius,
            fixed: 1,
        }
    }

    /// Unless it `splits`, a limit ends it at once.
    pub fn decide(
        &mut self,
        first_ration: u64,
        splits: bool,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let is_several = self.sieve.asked > 1;
        let mut ration = if is_several { first_ration } else { u64::MAX };
        if self.wants_one && self.radius.is_some() {
            self.take_turn(ration / 2, ration, budget)?;
        }
        while !self.is_done() && !self.sieve.sift(Set::ALL, ration, budget)? {
            match self.sieve.limit.take() {
                Some(limit) if splits && is_several => return self.finish(ration, limit, budget),
                Some(limit) => return Err(limit),
                None if self.wants_one => {
                    self.take_turn(ration / 2, ration.saturating_mul(4), budget)?
                }
                None if self.sieve.report.is_some() => {
                    self.take_turn(ration / 4, ration / 2, budget)?
                }
                None => {}
            }
            ration = ration.saturating_mul(4);
        }
        Ok(())
    }

    fn is_done(&self) -> bool {
        self.sieve.undecided.is_empty() || (self.wants_one && !self.sieve.holding.is_empty())
    }

    fn take_turn(&mut self, ration: u64, effort: u64, budget: &mut Budget) -> Result<(), Error> {
        let until = self.sieve.spent.saturating_add(effort);
        self.decide_samples(ration, budget)?;
        while !self.is_done() && self.sieve.spent < until {
            self.try_part(ration, budget)?;
        }
        Ok(())
    }

    /// The whole has run into a limit, so only parts are left.
    fn finish(&mut self, ration: u64, limit: Error, budget: &mut Budget) -> Result<(), Error> {
        let (mut parts, began_with) = (0, self.sieve.count_undecided(Set::ALL));
        self.decide_samples(ration, budget)?;
        while !self.is_done() {
            let is_single = self.radius.is_none() && self.fixed >= self.sieve.order.len();
            let finished = self.try_part(if is_single { u64::MAX } else { ration }, budget)?;
            parts += u128::from(finished);
            let decided = began_with - self.sieve.count_undecided(Set::ALL);
            let is_hopeless = parts >= 8 && decided / parts < began_with / MOST_PARTS;
            if !self.is_done() && (is_hopeless || (is_single && !finished)) {
                return Err(limit);
            }
        }
        Ok(())
    }

    /// The model's named mappings, and the samples that had no attack, are the likeliest to hold.
    fn decide_samples(&mut self, ration: u64, budget: &mut Budget) -> Result<(), Error> {
        let sieve = &mut self.sieve;
        let samples = core::mem::take(&mut sieve.sampler.harmless);
        for members in [named_points(sieve.program, sieve.space), samples] {
            let members = Vec::from_iter(members.iter().map(|member| sieve.sets.only(member)));
            let part = sieve.sets.union(members);
            sieve.explore(part, ration, budget)?;
        }
        sieve.tell(budget);
        Ok(())
    }

    fn try_part(&mut self, ration: u64, budget: &mut Budget) -> Result<bool, Error> {
        self.radius = self
            .radius
            .filter(|_| self.sieve.count_undecided(Set::ALL) > VAST);
        match self.radius {
            Some(radius) => self.try_circle(radius, ration, budget),
            None => self.try_fixing(ration, budget),
        }
    }

    fn try_circle(
        &mut self,
        radius: usize,
        ration: u64,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let sieve = &mut self.sieve;
        let centre = starting_point(sieve.space);
        let by_level = Vec::from_iter(sieve.order.iter().map(|decision| centre[*decision]));
        let part = sieve.sets.around(&by_level, radius, |_| 1);
        let finished = sieve.sift(part, ration, budget)?;
        self.radius = finished.then_some(radius + 1);
        self.fixed = sieve.order.len() / 3;
        Ok(finished)
    }

    /// The next part is smaller if this one was too hard, and larger if it was easy.
    fn try_fixing(&mut self, ration: u64, budget: &mut Budget) -> Result<bool, Error> {
        let sieve = &mut self.sieve;
        let centre = starting_point(sieve.space);
        let rank = |decision: usize, option| {
            if option == centre[decision] {
                0
            } else {
                1 + option as u64
            }
        };
        let Some(member) = sieve.sets.pick(sieve.undecided, rank) else {
            return Ok(true);
        };
        let mut decisions = sieve.order.clone();
        decisions.sort_by_cached_key(|decision| Reverse(sieve.costs[*decision]));
        let (all, before) = (decisions.len(), sieve.spent);
        let part = sieve
            .sets
            .agreeing(&member, &decisions[..self.fixed.min(all)]);
        let finished = sieve.sift(part, ration, budget)?;
        if !finished {
            self.fixed += 1 + all.saturating_sub(self.fixed) / 3;
        } else if sieve.spent - before < ration / 4 {
            self.fixed = self.fixed.min(all).saturating_sub(1).max(1);
        }
        Ok(finished)
    }
}
