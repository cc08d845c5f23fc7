//! The questions that can be asked about the candidates of a space.

use super::parts::Parts;
use super::sieve::Sieve;
use super::standing::Report;
use crate::Budget;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::Detail;
use crate::language::program::{Claim, Program, Space};
use crate::report::Error;
use alloc::vec::Vec;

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
    pub spent: u64,
    pub most_states: usize,
    pub most_bytes: usize,
}

impl<'a> Search<'a> {
    pub fn new(program: &'a Program, space: &'a Space) -> Self {
        Search {
            program,
            space,
            splits: true,
            ration: 60_000_000,
            report: None,
            spent: 0,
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
        sets: &mut SetStore,
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        self.satisfying(sets, &self.claims(), within, budget)
    }

    /// Like `valid`, but `None` if one attempt, with this `ration` for each stage, does not tell.
    pub fn try_valid(
        &mut self,
        sets: &mut SetStore,
        within: Set,
        ration: u64,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let sift = |sieve: &mut Sieve, budget: &mut Budget| sieve.sift(Set::ALL, ration, budget);
        self.sieved(sets, &self.claims(), within, sift, budget)
    }

    /// Like `valid`, but it stops for an `interlude` if an attempt with this `ration` does not tell.
    pub fn valid_unless_slow(
        &mut self,
        sets: &mut SetStore,
        within: Set,
        ration: u64,
        interlude: impl FnOnce(&mut Budget),
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let (whole_ration, splits) = (self.ration, self.splits);
        let decide = |sieve: &mut Sieve, budget: &mut Budget| {
            if !sieve.sift(Set::ALL, ration, budget)? {
                budget.beside(sieve.sets.bytes(), interlude);
                Parts::new(sieve, false).decide(whole_ration, splits, budget)?;
            }
            Ok(true)
        };
        let valid = self.sieved(sets, &self.claims(), within, decide, budget)?;
        Ok(valid.unwrap_or_default())
    }

    /// One member is tried first, as that is often enough to say no.
    pub fn all_valid(
        &mut self,
        sets: &mut SetStore,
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
        sets: &mut SetStore,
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
        sets: &mut SetStore,
        claims: &[Claim],
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        self.decide(sets, claims, within, false, budget)
    }

    /// Some of those, unless there are none.
    pub fn some_satisfying(
        &mut self,
        sets: &mut SetStore,
        claims: &[Claim],
        within: Set,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        self.decide(sets, claims, within, true, budget)
    }

    /// At least those for which the claims hold. It is quick to find, and has few others.
    pub fn hopeful(
        &mut self,
        sets: &mut SetStore,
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
        sets: &mut SetStore,
        claims: &[Claim],
        within: Set,
        wants_one: bool,
        budget: &mut Budget,
    ) -> Result<Set, Error> {
        let (ration, splits) = (self.ration, self.splits);
        let decide = |sieve: &mut Sieve, budget: &mut Budget| {
            let decided = Parts::new(sieve, wants_one).decide(ration, splits, budget);
            decided.map(|()| true)
        };
        let holding = self.sieved(sets, claims, within, decide, budget)?;
        Ok(holding.unwrap_or_default())
    }

    /// The candidates that `work` has shown to hold, if it says that it has finished.
    pub(super) fn sieved(
        &mut self,
        sets: &mut SetStore,
        claims: &[Claim],
        within: Set,
        work: impl FnOnce(&mut Sieve, &mut Budget) -> Result<bool, Error>,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let mut sieve = Sieve::new(self.program, self.space, claims, sets, within);
        sieve.report = self.report;
        let is_finished = work(&mut sieve, budget).inspect_err(|_| sieve.tell(budget))?;
        self.spent += sieve.spent;
        self.most_states = self.most_states.max(sieve.most_states);
        self.most_bytes = self.most_bytes.max(sieve.most_bytes);
        let holding = is_finished.then(|| sets.import(&sieve.sets, sieve.holding));
        sets.check().map(|()| holding)
    }
}
