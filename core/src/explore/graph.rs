//! The forward search: which candidates reach each state, and which meet each goal.

use super::store::Store;
use crate::Budget;
use crate::budget::bytes_of;
use crate::diagram::{Diagrams, Set};
use crate::program::{Claim, Marks};
use crate::report::Error;
use crate::step::{Step, Stepper, Word};
use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};

const UNKNOWN: u32 = u32::MAX;

#[derive(Clone, Copy, PartialEq)]
pub enum Pruning {
    /// A candidate leaves the search once it is unsafe. Its other clauses then have no meaning.
    DropUnsafe,
    KeepAll,
}

#[derive(Clone, Copy)]
pub(super) struct Visit {
    /// Exact for the candidates that are alive. Cutting it down to those would make the diagrams
    /// far larger, as it would then depend on every decision.
    pub reached: Set,
    queued: bool,
    pub marks: Marks,
    /// Its range of the graph's edges, once it has been expanded.
    edges: (u32, u32),
}

#[derive(Clone, Copy)]
struct Edge {
    step: u32,
    /// Worked out when some candidate first takes the step.
    target: u32,
}

pub struct Graph<'s, 'a> {
    pub stepper: &'s mut Stepper<'a>,
    pub(super) store: Store,
    pub(super) visits: Vec<Visit>,
    edges: Vec<Edge>,
    /// By goal.
    pub(super) met: Vec<Set>,
    /// The candidates that were asked about, and not dropped.
    pub(super) alive: Set,
    /// The goals at which a candidate is dropped.
    fatal: Marks,
    queue: VecDeque<u32>,
    pub most_bytes: usize,
}

impl<'s, 'a> Graph<'s, 'a> {
    pub fn explore(
        stepper: &'s mut Stepper<'a>,
        sets: &mut Diagrams,
        within: Set,
        pruning: Pruning,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        const EDGES_BETWEEN_POLLS: usize = 16_384;
        let (program, mut state) = (stepper.system.program, stepper.system.initial_state());
        let fatal = program
            .clauses
            .iter()
            .fold(0, |fatal, clause| match clause.claim {
                Claim::Never(goal) if pruning == Pruning::DropUnsafe => fatal | 1 << goal,
                _ => fatal,
            });
        let mut graph = Graph {
            store: Store::new(state.len()),
            met: vec![Set::EMPTY; program.goals.len()],
            visits: Vec::new(),
            edges: Vec::new(),
            queue: VecDeque::new(),
            alive: within,
            most_bytes: 0,
            stepper,
            fatal,
        };
        let initial = graph.number(&state);
        graph.reach(sets, initial, Set::ALL);
        let (mut next, mut effort) = (state.clone(), 0);
        while let Some(number) = graph.queue.pop_front() {
            let visit = &mut graph.visits[number as usize];
            visit.queued = false;
            let candidates = visit.reached;
            if !sets.meets(candidates, graph.alive) {
                continue;
            }
            state.copy_from_slice(graph.store.get(number as usize));
            effort += graph.list_edges(sets, number as usize, &state, budget)?;
            effort += graph.expand(sets, number as usize, candidates, &state, &mut next);
            budget.check_states(graph.len())?;
            if effort >= EDGES_BETWEEN_POLLS {
                effort = 0;
                graph.poll(sets, 0, budget)?;
            }
        }
        graph.poll(sets, 0, budget)?;
        Ok(graph)
    }

    pub fn len(&self) -> usize {
        self.store.len()
    }

    /// Returns roughly how much work it was, counted in edges.
    fn list_edges(
        &mut self,
        sets: &mut Diagrams,
        number: usize,
        state: &[Word],
        budget: &mut Budget,
    ) -> Result<usize, Error> {
        if self.visits[number].edges.0 != UNKNOWN {
            return Ok(0);
        }
        let (first, edges) = (self.edges.len(), &mut self.edges);
        let drafts = self.stepper.steps(sets, state, budget, |steps| {
            edges.extend(steps.map(|step| Edge {
                step,
                target: UNKNOWN,
            }))
        })?;
        if self.edges.len() >= UNKNOWN as usize {
            return Err(Error::Limit(
                "the limit of 2^32 steps between states".into(),
            ));
        }
        self.visits[number].edges = (first as u32, self.edges.len() as u32);
        Ok(1 + 16 * drafts)
    }

    /// Returns the number of edges.
    fn expand(
        &mut self,
        sets: &mut Diagrams,
        number: usize,
        candidates: Set,
        state: &[Word],
        next: &mut [Word],
    ) -> usize {
        let (first, end) = self.visits[number].edges;
        for index in first as usize..end as usize {
            let Edge { step, mut target } = self.edges[index];
            let step = self.stepper.step(step);
            let taking = sets.and(candidates, step.condition);
            if taking.is_empty() || (target == UNKNOWN && !sets.meets(taking, self.alive)) {
                continue;
            }
            self.meet(sets, step.marks, taking);
            if target == UNKNOWN {
                target = if self.stepper.apply(step, state, next) {
                    self.number(next)
                } else {
                    number as u32
                };
                self.edges[index].target = target;
            }
            self.reach(sets, target, taking);
        }
        (end - first) as usize
    }

    #[inline]
    fn number(&mut self, state: &[Word]) -> u32 {
        let number = self.store.add(state);
        if number == self.visits.len() {
            let marks = self.stepper.marks(state);
            self.visits.push(Visit {
                reached: Set::EMPTY,
                queued: false,
                marks,
                edges: (UNKNOWN, UNKNOWN),
            });
        }
        number as u32
    }

    #[inline]
    fn reach(&mut self, sets: &mut Diagrams, number: u32, candidates: Set) {
        let visit = &mut self.visits[number as usize];
        let (before, marks) = (visit.reached, visit.marks);
        visit.reached = sets.or(before, candidates);
        if visit.reached == before {
            return;
        }
        if !visit.queued {
            let new = sets.minus(candidates, before);
            if sets.meets(new, self.alive) {
                visit.queued = true;
                self.queue.push_back(number);
            }
        }
        self.meet(sets, marks, candidates);
    }

    #[inline]
    fn meet(&mut self, sets: &mut Diagrams, mut marks: Marks, candidates: Set) {
        if marks & self.fatal != 0 {
            self.alive = sets.minus(self.alive, sets.surely(candidates));
        }
        while marks != 0 {
            let goal = marks.trailing_zeros() as usize;
            self.met[goal] = sets.or(self.met[goal], candidates);
            marks &= marks - 1;
        }
    }

    /// The steps from a state that some candidate took, each with the state that it leads to.
    pub(super) fn edges_from(&self, number: usize) -> impl Iterator<Item = (Step, usize)> {
        let (first, end) = self.visits[number].edges;
        let edges = self
            .edges
            .get(first as usize..end as usize)
            .unwrap_or_default();
        edges
            .iter()
            .filter(|edge| edge.target != UNKNOWN)
            .map(|edge| (self.stepper.step(edge.step), edge.target as usize))
    }

    /// `held` is the caller's own memory.
    pub(super) fn poll(
        &mut self,
        sets: &Diagrams,
        held: usize,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let own = self.store.bytes()
            + bytes_of(&self.visits)
            + bytes_of(&self.edges)
            + 4 * self.queue.capacity();
        let bytes = held + own + self.stepper.bytes() + sets.bytes();
        self.most_bytes = self.most_bytes.max(bytes);
        budget.progress.states = self.len() as u64;
        sets.check()?;
        budget.poll(bytes)
    }
}
