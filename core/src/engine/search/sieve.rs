//! Sorts candidates into those that satisfy some claims and those that do not, cheapest means first.
//!
//! 1. An [estimate](crate::engine::step::may_meet) drops those under which the protocol cannot work.
//! 2. Attacks on [samples](super::sampling) drop most of the insecure.
//! 3. An exact search decides the rest.
//!
//! Each stage has a ration of effort, and what it has proven is kept even if it cannot finish.

use super::narrowing::{decision_order, narrowed};
use super::sampling::Sampler;
use super::stage::{Group, Stage};
use super::standing::Report;
use crate::Budget;
use crate::engine::ablation::uses;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::Detail;
use crate::language::program::{Claim, Program, Space};
use crate::report::Error;
use alloc::{vec, vec::Vec};

/// A search of so few candidates costs little more than one sample.
pub const FEW: u128 = 32;

/// An estimate pays only for more candidates than this.
const MANY: u128 = 4096;

/// Past this many candidates, an exact search has no chance where an estimate has none.
pub const VAST: u128 = 1 << 32;

/// What came of the first estimate.
#[derive(Clone, Copy, PartialEq)]
pub enum Estimated {
    Yes,
    No,
    /// It was too much work, and the candidates are vast in number.
    Hopeless,
}

#[derive(Clone)]
pub struct Sieve<'a> {
    pub program: &'a Program,
    pub space: &'a Space,
    claims: &'a [Claim],
    pub asked: u128,
    pub report: Option<Report>,
    /// The candidates that other threads decide. Its reports count them as undecided.
    pub elsewhere: u128,
    /// If the next sifting has [begun](Self::begin).
    begun: Option<Estimated>,
    /// What had been spent at the last report.
    told: u64,
    pub sets: SetStore,
    pub undecided: Set,
    pub holding: Set,
    /// By claim, undecided candidates that it is known to hold for.
    proven: Vec<Set>,
    pub sampler: Sampler,
    frontier: Vec<Set>,
    /// By decision, at how many states of frontiers only some of its options were present.
    pub costs: Vec<usize>,
    pub order: Vec<usize>,
    pub spent: u64,
    /// The limit of the budget that a stage last ran into.
    pub limit: Option<Error>,
    pub most_states: usize,
    pub most_bytes: usize,
}

impl<'a> Sieve<'a> {
    pub fn new(
        program: &'a Program,
        space: &'a Space,
        claims: &'a [Claim],
        outer: &SetStore,
        within: Set,
    ) -> Self {
        let order = decision_order(space);
        let mut sets = outer.reordered(&order, u64::MAX);
        let within = sets.import(outer, within);
        let (undecided, holding) = if claims.is_empty() {
            (Set::EMPTY, within)
        } else {
            (within, Set::EMPTY)
        };
        Sieve {
            program,
            space,
            claims,
            asked: sets.count(within),
            report: None,
            elsewhere: 0,
            begun: None,
            told: 0,
            sets,
            undecided,
            holding,
            proven: vec![Set::EMPTY; claims.len()],
            sampler: Sampler::new(space),
            frontier: Vec::new(),
            costs: vec![0; order.len()],
            order,
            spent: 0,
            limit: None,
            most_states: 0,
            most_bytes: 0,
        }
    }

    pub fn count_undecided(&mut self, part: Set) -> u128 {
        let open = self.sets.and(self.undecided, part);
        self.sets.count(open)
    }

    /// Runs `work` on the undecided candidates of `part`, and returns whether it could finish.
    fn stage(
        &mut self,
        part: Set,
        ration: u64,
        budget: &mut Budget,
        work: impl FnOnce(&mut Stage, &mut Sampler, &mut Budget) -> Result<(), Error>,
    ) -> Result<bool, Error> {
        const EFFORT_BETWEEN_REPORTS: u64 = 2_000_000;
        if self.spent - self.told > EFFORT_BETWEEN_REPORTS.min(ration) {
            self.told = self.spent;
            self.tell(budget);
        }
        let outer = &mut self.sets;
        let asked = outer.and(self.undecided, part);
        self.limit = None;
        if asked.is_empty() {
            return Ok(true);
        }
        let mut sets = outer.reordered(&self.order, ration);
        sets.deadline = budget.deadline();
        let mut bring = |set: &Set| sets.import(outer, *set);
        let mut stage = Stage {
            program: self.program,
            space: &narrowed(self.space, outer, asked),
            claims: self.claims,
            scope: bring(&asked),
            proven: self.proven.iter().map(&mut bring).collect(),
            frontier: core::mem::take(&mut self.frontier)
                .iter()
                .map(bring)
                .collect(),
            sets,
            most_states: self.most_states,
            most_bytes: self.most_bytes,
        };
        stage.sets.confine(stage.scope);
        let worked = work(&mut stage, &mut self.sampler, budget).and(stage.sets.check());
        self.spent += stage.sets.spent();
        // An estimate has at least one state.
        (self.most_states, self.most_bytes) = (
            stage.most_states.max(1),
            stage.most_bytes.max(stage.sets.bytes()),
        );
        if stage.sets.check().is_ok() {
            self.take_over(&mut stage, asked)?;
        }
        match worked {
            Ok(()) => Ok(true),
            Err(limit @ Error::Limit(_)) => {
                self.limit = (!stage.sets.is_spent()).then_some(limit);
                Ok(false)
            }
            Err(other) => Err(other),
        }
    }

    /// Records what a stage has found out about the candidates that it was asked about.
    fn take_over(&mut self, stage: &mut Stage, asked: Set) -> Result<(), Error> {
        let sets = &mut self.sets;
        let left = sets.import(&stage.sets, stage.scope);
        let (left, others) = (sets.and(asked, left), sets.minus(self.undecided, asked));
        for (proven, found) in self.proven.iter_mut().zip(&stage.proven) {
            let found = sets.import(&stage.sets, *found);
            let (found, before) = (sets.and(found, left), sets.minus(*proven, asked));
            let kept = sets.and(*proven, left);
            *proven = sets.union([before, kept, found]);
        }
        let holding = sets.intersection(self.proven.iter().copied().chain([left]));
        let left = sets.minus(left, holding);
        (self.undecided, self.holding) = (sets.or(others, left), sets.or(self.holding, holding));
        let options = sets.options_taken(left);
        for present in &stage.frontier {
            let present = sets.import(&stage.sets, *present);
            for ((cost, there), all) in self
                .costs
                .iter_mut()
                .zip(sets.options_taken(present))
                .zip(&options)
            {
                *cost += usize::from(!there.is_empty() && there.len() < all.len());
            }
            self.frontier.push(present);
        }
        sets.check()
    }

    /// A larger space is worth a longer try.
    pub fn estimate(
        &mut self,
        part: Set,
        detail: Detail,
        ration: u64,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        const EFFORT_FOR_A_CANDIDATE: u128 = 64;
        const LEAST_EFFORT: u128 = 200_000;
        let worth = self
            .asked
            .saturating_mul(EFFORT_FOR_A_CANDIDATE)
            .max(LEAST_EFFORT);
        let ration = worth.min(ration.into()) as u64;
        self.stage(part, ration, budget, |stage, _, budget| {
            stage.estimate(detail, budget)
        })
    }

    pub fn sample(&mut self, part: Set, ration: u64, budget: &mut Budget) -> Result<bool, Error> {
        self.stage(part, ration, budget, |stage, sampler, budget| {
            stage.sample(sampler, ration / 16, budget)
        })
    }

    /// Whether some undecided candidate is not yet known to satisfy a group of claims.
    fn is_open(&mut self, part: Set, group: Group) -> bool {
        let open = self.sets.and(self.undecided, part);
        let mut claims = self.claims.iter().zip(&self.proven);
        claims.any(|(claim, proven)| {
            Group::of(self.program, *claim) == group && !self.sets.includes(*proven, open)
        })
    }

    /// If it finishes, no candidate of `part` is left undecided.
    pub fn explore(&mut self, part: Set, ration: u64, budget: &mut Budget) -> Result<bool, Error> {
        let groups = Group::all(self.program, self.claims);
        for (index, group) in groups.iter().enumerate() {
            // The search for `after` decides the other claims too, and with few candidates none blows it up.
            let can_wait = groups[index + 1..].contains(&Group::After);
            if !(can_wait && self.count_undecided(part) <= FEW) && self.is_open(part, *group) {
                let explore = |stage: &mut Stage, _: &mut Sampler, budget: &mut Budget| {
                    stage.explore(Group::all(stage.program, stage.claims)[index], budget)
                };
                if !self.stage(part, ration, budget, explore)? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }

    /// Runs the first stage of sifting all candidates, which parts of them can then share.
    pub fn begin(&mut self, ration: u64, budget: &mut Budget) -> Result<Estimated, Error> {
        let estimated = self.first_estimate(Set::ALL, ration, budget)?;
        Ok(*self.begun.insert(estimated))
    }

    fn first_estimate(
        &mut self,
        part: Set,
        ration: u64,
        budget: &mut Budget,
    ) -> Result<Estimated, Error> {
        let count = self.count_undecided(part);
        let ration = if count > VAST { ration / 12 } else { ration };
        Ok(match count {
            _ if !uses("estimate") => Estimated::Yes,
            ..=MANY => Estimated::No,
            _ if self.estimate(part, Detail::Flat, ration, budget)? => Estimated::Yes,
            _ if count <= VAST => Estimated::No,
            _ => Estimated::Hopeless,
        })
    }

    /// Tries to decide all of `part`, with a `ration` of effort for each stage.
    pub fn sift(&mut self, part: Set, ration: u64, budget: &mut Budget) -> Result<bool, Error> {
        const SHORT_SEARCH: u64 = 400_000;
        let estimated = match self.begun.take() {
            Some(estimated) => estimated,
            None => self.first_estimate(part, ration, budget)?,
        };
        if estimated == Estimated::Hopeless {
            return Ok(false);
        }
        if self.count_undecided(part) > FEW {
            self.sample(part, ration, budget)?;
            // The finer estimate pays only for many candidates that a short exact search cannot decide.
            if estimated == Estimated::Yes
                && uses("finer-estimate")
                && self.count_undecided(part) > MANY
                && !self.explore(part, SHORT_SEARCH.min(ration), budget)?
            {
                self.estimate(part, Detail::Design, ration / 4, budget)?;
                self.sample(part, ration, budget)?;
            }
        }
        self.explore(part, ration, budget)
    }
}
