//! Verifies single candidates, and lets each run that it finds stand for all that can imitate it.
//!
//! An attack on one candidate is found in milliseconds, and most insecure candidates fall to one of
//! a few. Left to the search of the whole space, they would be the ones with the most states.

use super::stage::{Group, Stage};
use super::{Graph, Order, Pruning, systems};
use crate::Budget;
use crate::engine::ablation::uses;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::{Imitator, Precision, Stepper, System};
use crate::language::program::{Claim, Marks, Program, Space, Witness};
use crate::report::Error;
use alloc::{vec, vec::Vec};

/// Chooses the candidates. It lasts from one stage to the next.
#[derive(Clone)]
pub struct Sampler {
    /// For each decision and option, whether a sample that had no attack has taken it.
    cleared: Vec<Vec<bool>>,
    drawn: u64,
    /// The samples that had no attack.
    pub harmless: Vec<Vec<usize>>,
}

/// Fixed, so that the same question always takes the same course.
fn scrambled(number: u64) -> u32 {
    let mixed = number.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

impl Sampler {
    pub fn new(space: &Space) -> Self {
        let cleared = space.arities().into_iter().map(|arity| vec![false; arity]);
        Sampler {
            cleared: cleared.collect(),
            drawn: 0,
            harmless: Vec::new(),
        }
    }

    /// An option that has not yet been seen to be harmless comes first.
    fn draw(&mut self, sets: &SetStore, among: Set) -> Option<Vec<usize>> {
        sets.pick(among, |decision, option| {
            self.drawn += 1;
            u64::from(self.cleared[decision][option]) << 32 | u64::from(scrambled(self.drawn))
        })
    }

    fn clear(&mut self, member: &[usize]) {
        for (cleared, option) in self.cleared.iter_mut().zip(member) {
            cleared[*option] = true;
        }
        self.harmless.push(member.to_vec());
    }
}

/// What the search of one candidate for some goals came to.
pub enum Found {
    /// A goal, and the events that lead to it.
    Run(usize, Vec<Witness>),
    NoRun,
    /// A run that is so hard to find is left to the search of all candidates.
    Unknown,
}

impl Stage<'_> {
    /// Goes on until a few samples in a row have decided no other candidate, or the `effort` is
    /// spent. Every second one is from the frontier, if there is one.
    pub fn sample(
        &mut self,
        sampler: &mut Sampler,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        const PATIENCE: usize = 3;
        let system = System::deciding(self.program, self.space, Precision::Exact);
        let (mut imitator, frontier) = (
            Imitator::new(system, self.scope),
            core::mem::take(&mut self.frontier),
        );
        let (until, mut idle) = (self.sets.spent() + effort, 0);
        for round in 0.. {
            let open = self.open_to_samples();
            let suspect = frontier
                .get(round / 2 % frontier.len().max(1))
                .filter(|_| round % 2 == 0);
            let suspects = self.sets.and(open, suspect.copied().unwrap_or_default());
            let among = if suspects.is_empty() { open } else { suspects };
            let goes_on = uses("samples") && idle < PATIENCE && self.sets.spent() < until;
            let Some(member) = sampler.draw(&self.sets, among).filter(|_| goes_on) else {
                break;
            };
            let (itself, safe) = (
                self.sets.only(&member),
                self.proven_for(|claim| matches!(claim, Claim::Never(_))),
            );
            // That others work like the member decides them only if they are known to be safe.
            if self.sets.meets(safe, itself) {
                self.witness(&mut imitator, &member, budget)?;
                sampler.clear(&member);
            } else if !self.attack(&mut imitator, &member, budget)? {
                sampler.clear(&member);
            }
            let left = self.open_to_samples();
            idle = if self.sets.or(left, itself) == open {
                idle + 1
            } else {
                0
            };
            self.sets.check_ration()?;
        }
        Ok(())
    }

    fn sample_run(
        &mut self,
        member: &[usize],
        goals: Marks,
        absent: &[usize],
        budget: &mut Budget,
    ) -> Result<Found, Error> {
        const EFFORT: u64 = 1_000_000;
        let (alone, sets) = (Space::of(self.space.member(member)), &mut self.sets);
        run_to(self.program, &alone, goals, absent, EFFORT, sets, budget)
    }

    fn open_to_samples(&mut self) -> Set {
        let known = self.proven_for(|claim| !matches!(claim, Claim::After(..)));
        self.sets.minus(self.scope, known)
    }

    /// Returns whether an attack on the member was found.
    fn attack(
        &mut self,
        imitator: &mut Imitator,
        member: &[usize],
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let fatal = Pruning::default().deciding(self.claims).fatal;
        let Found::Run(goal, run) = self.sample_run(member, fatal, &[], budget)? else {
            return Ok(false);
        };
        let (alike, itself) = (
            imitator.imitating(&mut self.sets, &run, goal)?,
            self.sets.only(member),
        );
        self.reject(alike);
        self.reject(itself);
        Ok(true)
    }

    fn witness(
        &mut self,
        imitator: &mut Imitator,
        member: &[usize],
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let itself = self.sets.only(member);
        for (index, claim) in self.claims.iter().enumerate() {
            let Claim::Possible(goal) = *claim else {
                continue;
            };
            if self.sets.meets(self.proven[index], itself) || !self.sets.meets(self.scope, itself) {
                continue;
            }
            match self.sample_run(
                member,
                1 << goal,
                Group::of(self.program, *claim).absent(),
                budget,
            )? {
                Found::Run(_, run) => {
                    let alike = imitator.imitating(&mut self.sets, &run, goal)?;
                    self.prove(index, alike);
                    self.prove(index, itself);
                }
                Found::NoRun => self.reject(itself),
                Found::Unknown => {}
            }
        }
        Ok(())
    }
}

/// Searches one mapping for a run to one of the goals. The work is charged to the `account`.
pub fn run_to(
    program: &Program,
    alone: &Space,
    goals: Marks,
    absent: &[usize],
    effort: u64,
    account: &mut SetStore,
    budget: &mut Budget,
) -> Result<Found, Error> {
    let each = || (0..program.goals.len()).filter(|goal| goals >> goal & 1 == 1);
    let pruning = Pruning {
        fatal: goals,
        absent,
        order: Order::Boldest,
        ..Pruning::default()
    };
    for system in systems(false, |precision| {
        System::deciding(program, alone, precision)
    }) {
        let (mut stepper, mut sets) = (
            Stepper::new(system),
            SetStore::new(&[], budget.byte_limit()),
        );
        let mut graph = Graph::start(&mut stepper, &mut sets, Set::ALL, pruning);
        let finished = graph.run(&mut sets, effort, budget)?;
        account.spend(sets.spent() as usize);
        if let Some(goal) = each().find(|goal| !sets.surely(graph.met[*goal]).is_empty()) {
            let lost = || Error::Internal("a goal was met, but no path leads to it".into());
            let events = graph
                .stepper
                .events_of(&graph.path_to(&sets, goal).ok_or_else(lost)?)?;
            return Ok(Found::Run(
                goal,
                events.into_iter().map(|event| event.0).collect(),
            ));
        }
        if !finished {
            break;
        }
        if each().all(|goal| graph.met[goal].is_empty()) {
            return Ok(Found::NoRun);
        }
    }
    Ok(Found::Unknown)
}
