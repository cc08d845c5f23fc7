//! One attempt on some candidates, in diagrams of its own, and the two searches that it can make.

use super::bounds::Bounds;
use super::{Graph, Order, Pruning, systems};
use crate::Budget;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::{Detail, Precision, Stepper, System, may_meet};
use crate::language::program::{Claim, Program, Space};
use crate::report::Error;
use alloc::vec::Vec;

pub struct Stage<'a> {
    pub program: &'a Program,
    /// Narrowed to the candidates that it began with.
    pub space: &'a Space,
    pub claims: &'a [Claim],
    pub sets: SetStore,
    /// The candidates that no claim is known to fail for.
    pub scope: Set,
    /// By claim, the candidates that it is known to hold for.
    pub proven: Vec<Set>,
    /// If a search was cut short: for some of its last states, the candidates there.
    pub frontier: Vec<Set>,
    pub most_states: usize,
    pub most_bytes: usize,
}

/// Claims that one search can decide together.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Group<'a> {
    /// Runs without these nodes are few, so they come first.
    Without(&'a [usize]),
    AnyRun,
    /// These need every state, so they come last, when fewest candidates are left.
    After,
}

impl<'a> Group<'a> {
    pub fn of(program: &'a Program, claim: Claim) -> Self {
        match claim {
            Claim::After(..) => Group::After,
            Claim::Possible(goal) if !program.absent[goal].is_empty() => {
                Group::Without(&program.absent[goal])
            }
            _ => Group::AnyRun,
        }
    }

    pub fn all(program: &'a Program, claims: &[Claim]) -> Vec<Self> {
        let mut groups = Vec::from_iter(claims.iter().map(|claim| Group::of(program, *claim)));
        groups.sort_unstable();
        groups.dedup();
        groups
    }

    pub fn absent(self) -> &'a [usize] {
        match self {
            Group::Without(absent) => absent,
            _ => &[],
        }
    }
}

impl<'a> Stage<'a> {
    fn members(&self, group: Group) -> Vec<usize> {
        let indexes = 0..self.claims.len();
        indexes
            .filter(|index| Group::of(self.program, self.claims[*index]) == group)
            .collect()
    }

    /// The candidates that are known to satisfy each of the claims that `wanted` picks.
    pub fn proven_for(&mut self, wanted: impl Fn(Claim) -> bool) -> Set {
        let proven = self
            .claims
            .iter()
            .zip(&self.proven)
            .filter(|pair| wanted(*pair.0));
        self.sets.intersection(proven.map(|pair| *pair.1))
    }

    pub fn reject(&mut self, candidates: Set) {
        self.scope = self.sets.minus(self.scope, candidates);
    }

    pub fn prove(&mut self, claim: usize, candidates: Set) {
        self.proven[claim] = self.sets.or(self.proven[claim], candidates);
    }

    /// A goal that an over-approximation does not meet fails a `possible`, and proves a `never`.
    pub fn estimate(&mut self, detail: Detail, budget: &mut Budget) -> Result<(), Error> {
        let system = System::deciding(self.program, self.space, Precision::Exact);
        for group in Group::all(self.program, self.claims) {
            let program = self.program;
            let known = self.proven_for(|claim| Group::of(program, claim) == group);
            if group == Group::After || self.sets.includes(known, self.scope) {
                continue;
            }
            let met = may_meet(
                &system,
                &mut self.sets,
                self.scope,
                group.absent(),
                detail,
                budget,
            )?;
            for index in self.members(group) {
                match self.claims[index] {
                    Claim::Possible(goal) => self.scope = self.sets.and(self.scope, met[goal]),
                    Claim::Never(goal) => {
                        let safe = self.sets.minus(Set::ALL, met[goal]);
                        self.prove(index, safe);
                    }
                    Claim::After(..) => {}
                }
            }
        }
        Ok(())
    }

    /// Decides a group of claims for every candidate. `Group::After` decides the other claims too.
    pub fn explore(&mut self, group: Group<'a>, budget: &mut Budget) -> Result<(), Error> {
        let (program, space) = (self.program, self.space);
        let mut members = self.members(group);
        let mut pruning = Pruning {
            absent: group.absent(),
            order: Order::Boldest,
            content: Set::ALL,
            ..Pruning::default()
        };
        match group {
            Group::Without(_) => {}
            Group::AnyRun => {
                pruning.content = self.proven_for(|claim| matches!(claim, Claim::Never(_)))
            }
            Group::After => {
                pruning = Pruning::default();
                members = Vec::from_iter(0..self.claims.len());
                members.retain(|index| !self.sets.includes(self.proven[*index], self.scope));
            }
        }
        let claims = Vec::from_iter(members.iter().map(|index| self.claims[*index]));
        let pruning = pruning.deciding(&claims);
        let known = self
            .sets
            .intersection(members.iter().map(|index| self.proven[*index]));
        let mut open = self.sets.minus(self.scope, known);
        let mut systems = systems(group == Group::After, |precision| {
            System::deciding(program, space, precision)
        });
        while !open.is_empty() {
            let undecided = || Error::Internal("an exact search left a candidate undecided".into());
            let mut stepper = Stepper::within(systems.next().ok_or_else(undecided)?, open);
            // What only a guess has covered may be sure after all, and is cheaper to find before the next system.
            let careful = (pruning.order == Order::Boldest && stepper.system.forgets())
                .then_some(Order::Richest);
            for order in [pruning.order].into_iter().chain(careful) {
                if open.is_empty() {
                    break;
                }
                stepper.narrow_scope(open);
                let mut graph = Graph::start(
                    &mut stepper,
                    &mut self.sets,
                    open,
                    Pruning { order, ..pruning },
                );
                let ran = graph.run(&mut self.sets, u64::MAX, budget);
                let bounds =
                    ran.and_then(|_| graph.bounds_of_all(&mut self.sets, &claims, open, budget));
                self.most_states = self.most_states.max(graph.len());
                self.most_bytes = self.most_bytes.max(graph.most_bytes);
                let Bounds { surely, maybe } = bounds.inspect_err(|_| self.salvage(&graph))?;
                members.iter().for_each(|index| self.prove(*index, surely));
                let failing = self.sets.minus(open, maybe);
                self.reject(failing);
                open = self.sets.minus(maybe, surely);
                self.sets.check()?;
            }
        }
        Ok(())
    }

    /// Keeps the attacks that an unfinished search has found.
    fn salvage(&mut self, graph: &Graph) {
        for goal in (0..graph.met.len()).filter(|goal| graph.pruning.fatal >> goal & 1 == 1) {
            // The search is right only for the candidates that it was asked about.
            let attacked = self
                .sets
                .and(self.sets.surely(graph.met[goal]), graph.stepper.scope());
            self.reject(attacked);
        }
        self.frontier = graph.frontier(&mut self.sets);
    }
}
