//! The forward search: which candidates reach each state, and which meet each goal.

use super::store::{Store, same};
use crate::Budget;
use crate::budget::bytes_of;
use crate::diagram::{Diagrams, Set};
use crate::program::{Claim, Marks};
use crate::report::Error;
use crate::step::{Step, Stepper, Word};
use alloc::collections::VecDeque;
use alloc::{vec, vec::Vec};

#[derive(Clone, Copy, PartialEq)]
pub enum Pruning {
    /// A candidate leaves the search once it is unsafe. Its other clauses then have no meaning.
    DropUnsafe,
    KeepAll,
}

#[derive(Clone, Copy)]
pub(super) struct Visit {
    pub reached: Set,
    /// Those of `reached` whose steps are still to be followed.
    pending: Set,
    pub marks: Marks,
}

pub struct Graph<'s, 'a> {
    pub stepper: &'s mut Stepper<'a>,
    pub(super) store: Store,
    pub(super) visits: Vec<Visit>,
    /// By goal.
    pub(super) met: Vec<Set>,
    /// The candidates that were not dropped.
    pub(super) alive: Set,
    /// The goals at which a candidate is dropped.
    fatal: Marks,
    queue: VecDeque<u32>,
    pub most_bytes: usize,
    /// Since the budget was last polled.
    effort: usize,
}

/// The state whose steps are being followed, and room for the work.
pub(super) struct Cursor {
    state: Vec<Word>,
    next: Vec<Word>,
    pub steps: Vec<Step>,
}

impl<'s, 'a> Graph<'s, 'a> {
    pub fn explore(
        stepper: &'s mut Stepper<'a>,
        sets: &mut Diagrams,
        within: Set,
        pruning: Pruning,
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let (program, initial) = (stepper.system.program, stepper.system.initial_state());
        let fatal = program
            .clauses
            .iter()
            .fold(0, |fatal, clause| match clause.claim {
                Claim::Never(goal) if pruning == Pruning::DropUnsafe => fatal | 1 << goal,
                _ => fatal,
            });
        let mut graph = Graph {
            store: Store::new(initial.len()),
            met: vec![Set::EMPTY; program.goals.len()],
            visits: Vec::new(),
            queue: VecDeque::new(),
            alive: within,
            most_bytes: 0,
            effort: 0,
            stepper,
            fatal,
        };
        graph.reach(sets, &initial, within);
        let mut cursor = graph.cursor();
        while let Some(number) = graph.queue.pop_front() {
            let pending = core::mem::take(&mut graph.visits[number as usize].pending);
            let candidates = sets.and(pending, graph.alive);
            if !candidates.is_empty() {
                graph.expand(sets, number as usize, candidates, &mut cursor, budget)?;
            }
        }
        graph.poll(sets, 0, budget)?;
        Ok(graph)
    }

    pub fn len(&self) -> usize {
        self.store.len()
    }

    fn expand(
        &mut self,
        sets: &mut Diagrams,
        number: usize,
        candidates: Set,
        cursor: &mut Cursor,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        self.visit(sets, number, cursor, 0, budget)?;
        for step in &cursor.steps {
            let taking = sets.and(candidates, step.condition);
            if taking.is_empty() {
                continue;
            }
            self.meet(sets, step.marks, taking);
            self.stepper.apply(*step, &cursor.state, &mut cursor.next);
            if !same(&cursor.next, &cursor.state) {
                self.reach(sets, &cursor.next, taking);
            }
        }
        budget.check_states(self.len())
    }

    #[inline]
    fn reach(&mut self, sets: &mut Diagrams, state: &[Word], candidates: Set) {
        let number = self.store.add(state);
        if number == self.visits.len() {
            self.visits.push(Visit {
                reached: Set::EMPTY,
                pending: Set::EMPTY,
                marks: self.stepper.marks(state),
            });
        }
        let Visit {
            reached,
            pending,
            marks,
        } = self.visits[number];
        let new = sets.minus(candidates, reached);
        if new.is_empty() {
            return;
        }
        self.visits[number] = Visit {
            reached: sets.or(reached, new),
            pending: sets.or(pending, new),
            marks,
        };
        if pending.is_empty() {
            self.queue.push_back(number as u32);
        }
        self.meet(sets, marks, new);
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

    pub(super) fn cursor(&self) -> Cursor {
        let state = vec![0; self.stepper.system.words];
        Cursor {
            next: state.clone(),
            state,
            steps: Vec::new(),
        }
    }

    /// Moves the cursor to a state. `held` is the caller's own memory.
    pub(super) fn visit(
        &mut self,
        sets: &mut Diagrams,
        number: usize,
        cursor: &mut Cursor,
        held: usize,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        const BETWEEN_POLLS: usize = 8192;
        cursor.state.copy_from_slice(self.store.get(number));
        let worked = self.stepper.steps(sets, &cursor.state, &mut cursor.steps)?;
        self.effort += (1 + cursor.steps.len()) * if worked { 16 } else { 1 };
        if self.effort >= BETWEEN_POLLS {
            self.poll(sets, held, budget)
        } else {
            Ok(())
        }
    }

    /// Where the cursor's step with this index leads, if the search went there.
    pub(super) fn target(&self, cursor: &mut Cursor, step: usize) -> Option<usize> {
        self.stepper
            .apply(cursor.steps[step], &cursor.state, &mut cursor.next);
        self.store.find(&cursor.next)
    }

    pub(super) fn poll(
        &mut self,
        sets: &Diagrams,
        held: usize,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let bytes = held
            + self.store.bytes()
            + bytes_of(&self.visits)
            + 4 * self.queue.capacity()
            + self.stepper.bytes()
            + sets.bytes();
        (self.effort, self.most_bytes) = (0, self.most_bytes.max(bytes));
        budget.progress.states = self.len() as u64;
        sets.check()?;
        budget.poll(bytes)
    }
}
