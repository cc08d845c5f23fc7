//! The forward search: which candidates reach each state, and which meet each goal.

use super::covering::Covering;
use super::store::Store;
use crate::Budget;
use crate::budget::bytes_of;
use crate::engine::ablation::uses;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::{Actors, Step, Stepper, Word};
use crate::language::program::{Claim, Marks};
use crate::report::Error;
use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};

const UNKNOWN: u32 = u32::MAX;

/// Which states have their steps taken, and which first.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Order {
    /// All, breadth first.
    #[default]
    Every,
    /// Breadth first, but for those that an earlier state [covers](super::covering). Paths stay shortest.
    Nearest,
    /// Those with most knowledge first, so that they cover as many as can be.
    Richest,
    /// Likewise, but a guess covers what is sure. A goal that is surely met may then seem to need a guess.
    Boldest,
}

impl Order {
    fn is_by_knowledge(self) -> bool {
        matches!(self, Order::Richest | Order::Boldest)
    }
}

/// What a search leaves out. What a candidate would have met after it has left is unknown.
#[derive(Clone, Copy, Default)]
pub struct Pruning<'p> {
    /// A candidate leaves once it meets one of these goals.
    pub fatal: Marks,
    /// Or once it has met all of these, if it is `content` with that.
    pub wanted: Marks,
    pub content: Set,
    /// The steps of these nodes are not taken.
    pub absent: &'p [usize],
    /// Nor any step with `using`.
    pub unaided: bool,
    pub order: Order,
    /// Only which goals are met is asked, so the steps on a [network](crate::engine::step) need no interleaving.
    pub needs_no_paths: bool,
}

impl<'p> Pruning<'p> {
    /// With the goals of these claims as the fatal and the wanted ones.
    pub fn deciding(mut self, claims: &[Claim]) -> Self {
        for claim in claims {
            match claim {
                Claim::Never(goal) => self.fatal |= 1 << goal,
                Claim::Possible(goal) => self.wanted |= 1 << goal,
                Claim::After(..) => {}
            }
        }
        self
    }

    /// Each candidate leaves when it has met these goals.
    pub fn until(wanted: Marks, absent: &'p [usize], order: Order) -> Self {
        Pruning {
            wanted,
            content: Set::ALL,
            absent,
            order,
            ..Pruning::default()
        }
    }

    fn leaves_out(&self, actors: Actors) -> bool {
        actors.include_any(self.absent) || (self.unaided && actors.lender().is_some())
    }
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
    pub met: Vec<Set>,
    /// The candidates that were asked about, and not dropped.
    pub(super) alive: Set,
    pub(super) pruning: Pruning<'a>,
    covering: Option<Covering>,
    /// The last that has any goes first. There are several only in an order by knowledge.
    queues: Vec<VecDeque<u32>>,
    pub most_bytes: usize,
}

impl<'s, 'a> Graph<'s, 'a> {
    pub fn explore(
        stepper: &'s mut Stepper<'a>,
        sets: &mut SetStore,
        within: Set,
        pruning: Pruning<'a>,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let mut graph = Graph::start(stepper, sets, within, pruning);
        graph.run(sets, u64::MAX, budget).map(|_| graph)
    }

    pub fn start(
        stepper: &'s mut Stepper<'a>,
        sets: &mut SetStore,
        within: Set,
        pruning: Pruning<'a>,
    ) -> Self {
        let (program, state) = (stepper.system.program, stepper.system.initial_state());
        let mut graph = Graph {
            store: Store::new(state.len()),
            met: vec![Set::EMPTY; program.goals.len()],
            visits: Vec::new(),
            edges: Vec::new(),
            covering: (pruning.order != Order::Every && uses("covering"))
                .then(|| Covering::new(&stepper.system, pruning.order == Order::Boldest)),
            queues: Vec::new(),
            alive: within,
            most_bytes: 0,
            stepper,
            pruning,
        };
        let initial = graph.number(&state);
        graph.reach(sets, initial, Set::ALL);
        graph
    }

    /// Returns `false` if it pauses, after about this `effort`. What has been met so far is right
    /// then, and also if a limit ends it.
    pub fn run(
        &mut self,
        sets: &mut SetStore,
        effort: u64,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        const EFFORT_BETWEEN_POLLS: u64 = 32_768;
        let mut state = self.store.get(0).to_vec();
        let pause = sets.spent().saturating_add(effort);
        let (mut next, mut polled) = (state.clone(), sets.spent());
        while let Some(number) = self.queues.iter_mut().rev().find_map(VecDeque::pop_front) {
            let number = number as usize;
            self.visits[number].queued = false;
            let candidates = self.uncovered(sets, number);
            if !sets.meets(candidates, self.alive) {
                continue;
            }
            state.copy_from_slice(self.store.get(number));
            self.list_edges(sets, number, &state, budget)?;
            let edges = self.expand(sets, number, candidates, &state, &mut next);
            sets.spend(8 + edges);
            self.drop_loops(number);
            budget.check_states(self.len())?;
            if sets.spent() >= polled + EFFORT_BETWEEN_POLLS {
                polled = sets.spent();
                self.poll(sets, 0, budget)?;
                sets.check_ration()?;
                if polled >= pause {
                    return Ok(false);
                }
            }
        }
        self.stepper.mirror_coverage();
        self.poll(sets, 0, budget).map(|()| true)
    }

    /// The candidates that reach a state, and none that covers it.
    fn uncovered(&self, sets: &mut SetStore, number: usize) -> Set {
        let mut left = self.visits[number].reached;
        let above = self
            .covering
            .iter()
            .flat_map(|covering| covering.above(&self.stepper.system, &self.store, number));
        for other in above.filter(|other| self.pruning.order.is_by_knowledge() || *other < number) {
            left = sets.minus(left, self.visits[other].reached);
            if left.is_empty() {
                break;
            }
        }
        left
    }

    /// For some of the states found last, the candidates that are still in the search there.
    pub fn frontier(&self, sets: &mut SetStore) -> Vec<Set> {
        const SAMPLES: usize = 32;
        let latest = self.visits[self.len() / 2..]
            .iter()
            .step_by(1 + self.len() / 2 / SAMPLES);
        let present = latest.map(|visit| sets.and(sets.maybe(visit.reached), self.alive));
        present.filter(|set| !set.is_empty()).collect()
    }

    pub fn len(&self) -> usize {
        self.store.len()
    }

    fn list_edges(
        &mut self,
        sets: &mut SetStore,
        number: usize,
        state: &[Word],
        budget: &mut Budget,
    ) -> Result<(), Error> {
        if self.visits[number].edges.0 != UNKNOWN {
            return Ok(());
        }
        let (first, edges) = (self.edges.len(), &mut self.edges);
        let thorough = !self.pruning.order.is_by_knowledge();
        let edge = |step| Edge {
            step,
            target: UNKNOWN,
        };
        let urgent = self
            .pruning
            .needs_no_paths
            .then(|| self.stepper.urgent_steps(sets, state));
        match urgent.transpose()?.flatten() {
            Some(steps) => edges.extend(steps.into_iter().map(edge)),
            None => self.stepper.steps(sets, state, thorough, budget, |steps| {
                edges.extend(steps.map(edge))
            })?,
        }
        if self.edges.len() >= UNKNOWN as usize {
            return Err(Error::Limit(
                "the limit of 2^32 steps between states".into(),
            ));
        }
        self.visits[number].edges = (first as u32, self.edges.len() as u32);
        Ok(())
    }

    /// Returns the number of edges.
    fn expand(
        &mut self,
        sets: &mut SetStore,
        number: usize,
        candidates: Set,
        state: &[Word],
        next: &mut [Word],
    ) -> usize {
        let (first, end) = self.visits[number].edges;
        let backwards = self.pruning.order.is_by_knowledge();
        for index in first as usize..end as usize {
            // The attacker's steps come last, and what she learns by them may cover this state.
            let index = if backwards {
                (first + end - 1) as usize - index
            } else {
                index
            };
            let Edge { step, mut target } = self.edges[index];
            let step = self.stepper.step(step);
            if self.pruning.leaves_out(step.actors) {
                continue;
            }
            let taking = sets.and(candidates, step.condition);
            if taking.is_empty() || (target == UNKNOWN && !sets.meets(taking, self.alive)) {
                continue;
            }
            self.meet(sets, step.marks, taking);
            if target == UNKNOWN {
                target = if self.stepper.apply(step, state, next) {
                    self.reduce(next);
                    self.number(next)
                } else {
                    number as u32
                };
                self.edges[index].target = target;
            }
            self.reach(sets, target, taking);
            let is_akin = |covering: &Covering| covering.are_akin(number, target as usize);
            if backwards
                && self.covering.as_ref().is_some_and(is_akin)
                && self.uncovered(sets, number).is_empty()
            {
                break;
            }
        }
        (end - first) as usize
    }

    /// Replaces a new state by one that stands for it.
    #[inline]
    fn reduce(&self, state: &mut [Word]) {
        let system = &self.stepper.system;
        if self.pruning.needs_no_paths {
            system.clear_spent_values(state);
        }
        if self.len() >= system.mirrors_from {
            system.lessen(state, |_| {});
        }
    }

    /// Most steps change nothing. They are dropped while the state's edges are the last of all.
    fn drop_loops(&mut self, number: usize) {
        let (first, end) = &mut self.visits[number].edges;
        if *end as usize != self.edges.len() {
            return;
        }
        let mut kept = *first as usize;
        for index in *first as usize..self.edges.len() {
            let edge = self.edges[index];
            if edge.target as usize != number || self.stepper.step(edge.step).marks != 0 {
                self.edges[kept] = edge;
                kept += 1;
            }
        }
        self.edges.truncate(kept);
        *end = kept as u32;
    }

    #[inline]
    fn number(&mut self, state: &[Word]) -> u32 {
        let number = self.store.add(state);
        if number == self.visits.len() {
            let marks = self.stepper.marks(state);
            self.covering
                .iter_mut()
                .for_each(|covering| covering.add(&self.stepper.system, &self.store));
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
    fn reach(&mut self, sets: &mut SetStore, number: u32, candidates: Set) {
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
                let richest = self
                    .covering
                    .as_ref()
                    .filter(|_| self.pruning.order.is_by_knowledge());
                let rank = richest.map_or(0, |covering| covering.richness(number as usize));
                self.queues
                    .resize(self.queues.len().max(rank + 1), VecDeque::new());
                self.queues[rank].push_back(number);
            }
        }
        self.meet(sets, marks, candidates);
    }

    #[inline]
    fn meet(&mut self, sets: &mut SetStore, mut marks: Marks, candidates: Set) {
        while marks != 0 {
            let goal = marks.trailing_zeros() as usize;
            marks &= marks - 1;
            let grown = sets.or(self.met[goal], candidates);
            if core::mem::replace(&mut self.met[goal], grown) != grown {
                self.prune(sets, goal, sets.surely(candidates));
            }
        }
    }

    /// These candidates have just met a goal.
    fn prune(&mut self, sets: &mut SetStore, goal: usize, candidates: Set) {
        let Pruning {
            fatal,
            wanted,
            content,
            ..
        } = self.pruning;
        if fatal >> goal & 1 == 1 {
            self.alive = sets.minus(self.alive, candidates);
        } else if wanted >> goal & 1 == 1 {
            let mut done = sets.and(content, candidates);
            for other in (0..self.met.len()).filter(|other| wanted >> other & 1 == 1) {
                done = sets.and(done, sets.surely(self.met[other]));
            }
            self.alive = sets.minus(self.alive, done);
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
        sets: &SetStore,
        held: usize,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let own = self.store.bytes()
            + bytes_of(&self.visits)
            + bytes_of(&self.edges)
            + self.covering.as_ref().map_or(0, Covering::bytes)
            + self
                .queues
                .iter()
                .map(|queue| 4 * queue.capacity())
                .sum::<usize>();
        let bytes = held + own + self.stepper.bytes() + sets.bytes();
        self.most_bytes = self.most_bytes.max(bytes);
        budget.progress.states = self.len() as u64;
        sets.check()?;
        budget.poll(bytes)
    }
}
