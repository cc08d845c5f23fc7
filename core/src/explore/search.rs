//! Which candidates satisfy some clauses. A space that is too large to decide at once is split.

use super::sieve::Sieve;
use super::standing::Report;
use crate::Budget;
use crate::diagram::{Diagrams, Set};
use crate::program::{Claim, Program, Space};
use crate::report::Error;
use crate::step::Detail;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// Once a limit forces a split, the search gives up if it would take more parts than this.
const MOST_PARTS: u128 = 256;

/// Answers questions about the candidates of one space.
///
/// Its answers mean nothing for a combination of options that does not carry what it must.
pub struct Search<'a> {
    program: &'a Program,
    space: &'a Space,
    /// Whether it goes on in parts after a limit.
    pub splits: bool,
    /// The effort that each stage gets in the first attempt.
    pub ration: u64,
    pub report: Option<Report>,
    pub most_states: usize,
    pub most_bytes: usize,
}

/// One question under way.
struct Campaign<'a> {
    sieve: Sieve<'a>,
    /// Whether one candidate that holds is enough.
    wants_one: bool,
    /// How many decisions a part fixes.
    fixed: usize,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, space: &'a Space) -> Self {
        Search {
            program,
            space,
            splits: true,
            ration: 60_000_000,
            report: None,
            most_states: 0,
            most_bytes: 0,
        }
    }

    pub fn claims(&self) -> Vec<Claim> {
        self.program
            .clauses
            .iter()
            .map(|clause| clause.claim)
            .collect()
    }

    /// The candidates of `within` that have every property.
    pub fn valid(
        &mut self,
        sets: &mut Diagrams,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        self.satisfying(sets, &self.claims(), within, budget)
    }

    /// One member is tried first, as that is often enough to say no.
    pub fn all_valid(
        &mut self,
        sets: &mut Diagrams,
        candidates: Set,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let one = sets
            .first(candidates)
            .map_or(Set::EMPTY, |member| sets.only(&member));
        let rest = sets.minus(candidates, one);
        Ok(self.valid(sets, one, budget)? == one && self.valid(sets, rest, budget)? == rest)
    }

    /// For each clause, the candidates of `within` for which it holds.
    pub fn each_clause(
        &mut self,
        sets: &mut Diagrams,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Vec<Set>, Error> {
        let claims = self.claims().into_iter();
        claims
            .map(|claim| self.satisfying(sets, &[claim], within, budget))
            .collect()
    }

    /// The candidates of `within` for which all of the claims hold.
    pub fn satisfying(
        &mut self,
        sets: &mut Diagrams,
        claims: &[Claim],
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        self.decide(sets, claims, within, false, budget)
    }

    /// Some of those, unless there are none.
    pub fn some_satisfying(
        &mut self,
        sets: &mut Diagrams,
        claims: &[Claim],
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        self.decide(sets, claims, within, true, budget)
    }

    /// At least those for which the claims hold. It is quick to find, and has few others.
    pub fn hopeful(
        &mut self,
        sets: &mut Diagrams,
        claims: &[Claim],
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let mut sieve = Sieve::new(self.program, self.space, claims, sets, within);
        sieve.estimate(Set::ALL, Detail::Flat, self.ration, budget)?;
        let left = sieve.sets.or(sieve.undecided, sieve.holding);
        let left = sets.import(&sieve.sets, left);
        sets.check().map(|()| left)
    }

    fn decide(
        &mut self,
        sets: &mut Diagrams,
        claims: &[Claim],
        within: Set,
        wants_one: bool,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let mut campaign = Campaign {
            sieve: Sieve::new(self.program, self.space, claims, sets, within),
            wants_one,
            fixed: 1,
        };
        campaign.sieve.report = self.report;
        if let Err(error) = self.conduct(&mut campaign, budget) {
            campaign.sieve.tell(budget);
            return Err(error);
        }
        let Campaign { sieve, .. } = campaign;
        self.most_states = self.most_states.max(sieve.most_states);
        self.most_bytes = self.most_bytes.max(sieve.most_bytes);
        let holding = sets.import(&sieve.sets, sieve.holding);
        sets.check().map(|()| holding)
    }

    /// Parts give results early, but repeat each other's work. So attempts on the whole, each
    /// with more effort than the last, take turns with parts.
    fn conduct(&self, campaign: &mut Campaign, budget: &mut Budget) -> Result<(), Error> {
        let takes_turns = campaign.sieve.asked > 1 && (self.report.is_some() || campaign.wants_one);
        let mut ration = if campaign.sieve.asked > 1 {
            self.ration
        } else {
            u64::MAX
        };
        while !campaign.sieve.sift(Set::ALL, ration, budget)? {
            match campaign.sieve.limit.take() {
                Some(limit) if !self.splits || campaign.sieve.asked <= 1 => return Err(limit),
                Some(limit) => return self.finish_in_parts(campaign, ration, limit, budget),
                None if takes_turns => {
                    campaign.decide_samples(ration / 4, budget)?;
                    let until = campaign.sieve.spent
                        + if campaign.wants_one {
                            4 * ration
                        } else {
                            ration / 2
                        };
                    while !campaign.is_done() && campaign.sieve.spent < until {
                        campaign.try_part(ration / 8, budget)?;
                    }
                }
                None => {}
            }
            if campaign.is_done() {
                break;
            }
            ration = ration.saturating_mul(4);
        }
        Ok(())
    }

    fn finish_in_parts(
        &self,
        campaign: &mut Campaign,
        ration: u64,
        limit: Error,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let (mut parts, began_with) = (0, campaign.sieve.count_undecided(Set::ALL));
        campaign.decide_samples(ration, budget)?;
        while !campaign.is_done() {
            let was_single = campaign.fixed >= campaign.sieve.order.len();
            let finished = campaign.try_part(ration.saturating_mul(4), budget)?;
            parts += u128::from(finished);
            let decided = began_with - campaign.sieve.count_undecided(Set::ALL);
            let is_hopeless = parts >= 8 && decided / parts < began_with / MOST_PARTS;
            if is_hopeless || (was_single && !finished) {
                return Err(limit);
            }
        }
        Ok(())
    }
}

impl Campaign<'_> {
    fn is_done(&self) -> bool {
        self.sieve.undecided.is_empty() || (self.wants_one && !self.sieve.holding.is_empty())
    }

    /// The samples that had no attack are the likeliest to hold.
    fn decide_samples(&mut self, ration: u64, budget: &mut Budget) -> Result<(), Error> {
        let sieve = &mut self.sieve;
        let members = core::mem::take(&mut sieve.sampler.harmless);
        let members = Vec::from_iter(members.iter().map(|member| sieve.sets.only(member)));
        let part = sieve.sets.union(members);
        sieve.explore(part, ration, budget).map(drop)
    }

    /// The next part is smaller if this one was too hard, and larger if it was easy.
    fn try_part(&mut self, ration: u64, budget: &mut Budget) -> Result<bool, Error> {
        let sieve = &mut self.sieve;
        let Some(member) = sieve.sets.pick(sieve.undecided, |_, option| option as u64) else {
            return Ok(true);
        };
        let mut decisions = sieve.order.clone();
        decisions.sort_by_key(|decision| Reverse(sieve.costs[*decision]));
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
