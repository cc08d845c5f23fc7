//! A program under a space of mappings, or its design alone, with the layout of its states.

use super::Change;
use super::reductions::closures::Closures;
use super::reductions::envelopes::{Envelope, ambiguous_events, envelopes, is_always_mapped};
use super::reductions::knowledge::{self, Knower};
use super::reductions::network::Party;
use super::reductions::open_cells::OpenCells;
use super::reductions::symmetry::Swap;
use super::rules::fitting::Attention;
use super::starts::{Sender, Start};
use super::state::{Bits, Masks, Word, Words, set_byte};
use crate::FastMap;
use crate::engine::ablation::uses;
use crate::language::program::*;
use alloc::{vec, vec::Vec};
use core::cell::{OnceCell, RefCell};

/// Which of the reductions in `knowledge` and `open_cells` are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    /// Neither: the reference that tests hold the others against.
    #[cfg(test)]
    Plain,
    /// Relevance.
    Exact,
    /// Relevance and forgetting.
    Coarse,
    /// Both, and choices are left open in cells.
    Lazy,
}

pub struct System<'a> {
    pub program: &'a Program,
    pub space: Option<&'a Space>,
    pub precision: Precision,
    /// Of a state.
    pub words: usize,
    pub open_cells: OpenCells,
    pub(super) attention: Attention,
    /// By cell: the node whose process has it.
    pub(super) owners: Vec<Option<usize>>,
    pub(super) knowers: Vec<Knower>,
    pub(super) lenders: Vec<usize>,
    forgetters: Vec<usize>,
    closures: Closures<'a>,
    /// For some knowledge of a node, the values that are spent with it.
    spent: RefCell<FastMap<(Knowledge, usize), Knowledge>>,
    /// By machine and transition: the parts of its guard that do not look at the label. They are tested first.
    pub(super) preconditions: Vec<Vec<Vec<&'a Term>>>,
    pub(super) starts: Vec<Start>,
    pub(super) senders: Vec<Sender>,
    /// By design event.
    pub(super) envelopes: Vec<Envelope>,
    /// For each design event: whether one of its labels may have the image of another label.
    pub(super) ambiguous: Vec<bool>,
    /// By design event.
    pub(super) always_mapped: Vec<bool>,
    /// Whether it also looks for what the warnings of a verification need.
    pub(super) surveys: bool,
    /// How many of the program's goals it looks out for.
    pub(super) goals: usize,
    /// The machines that can overhear.
    pub(super) overhearers: Vec<usize>,
    /// A search of fewer states is not worth looking for [swaps](super::reductions::symmetry).
    pub mirrors_from: usize,
    pub(super) swaps: OnceCell<Vec<Swap>>,
    pub(super) parties: OnceCell<Vec<Party>>,
}

impl<'a> System<'a> {
    /// For verifying one mapping, with all that its warnings need.
    pub fn new(program: &'a Program, space: Option<&'a Space>, precision: Precision) -> Self {
        System::build(program, space, precision, true)
    }

    /// For deciding clauses, and nothing else.
    pub fn deciding(program: &'a Program, space: &'a Space, precision: Precision) -> Self {
        System::build(program, Some(space), precision, false)
    }

    fn build(
        program: &'a Program,
        space: Option<&'a Space>,
        precision: Precision,
        surveys: bool,
    ) -> Self {
        let mut lenders = program.lenders();
        lenders.retain(|_| space.is_some() && precision >= Precision::Coarse && uses("forgetting"));

        let (asked, needed) = (
            knowledge::asked_about(program),
            knowledge::needed(program, space),
        );
        let mut cells = program.initial_cells.len();
        let knowers = program.nodes.iter().enumerate().map(|(index, node)| {
            let initial = program.initial_knowledge(index, space.is_some());
            let tracked = match precision < Precision::Exact || !uses("relevance") {
                true => program.data,
                false => program.with_ingredients(asked[index] | needed[index], initial),
            } - initial;
            // A node with no design process sends what it likes, so it would send every guess.
            let remembers = lenders.contains(&index) || node.design.is_none();
            let forgettable = match lenders.is_empty() || remembers {
                true => Knowledge::EMPTY,
                false => tracked - program.with_ingredients(asked[index], initial),
            };
            let spendable = match precision < Precision::Exact
                || !uses("spending")
                || !uses("relevance")
            {
                true => Knowledge::EMPTY,
                false => tracked - needed[index] - program.with_ingredients(asked[index], initial),
            };
            let derives = !forgettable.is_empty() && !program.derivations.is_empty();
            let recorded = Bits::new(tracked, &mut cells);
            let mut own = vec![0; cells.div_ceil(8)];
            recorded.add(&mut own, tracked);
            Knower {
                initial,
                tracked,
                recorded,
                spendable,
                forgettable,
                possible: derives.then(|| Bits::new(tracked, &mut cells)),
                cells: Masks::of(&cells_holding(program, node, forgettable)),
                own: Masks::of(&own),
            }
        });
        let knowers: Vec<Knower> = knowers.collect();
        let open_cells = match precision {
            Precision::Lazy if uses("open-cells") => OpenCells::new(program, &mut cells),
            _ => OpenCells::default(),
        };
        let mut owners = vec![None; program.initial_cells.len()];
        for machine in &program.machines {
            owners[machine.value_cells()].fill(machine.node);
        }
        let envelopes = envelopes(program, space);
        let overhears = |machine: &usize| {
            let mut transitions = program.machines[*machine].transitions.iter();
            transitions.any(|transition| transition.direction == Direction::Overhear)
        };
        let mut system = System {
            surveys,
            open_cells,
            attention: Attention::of(program),
            owners,
            closures: Closures::new(program),
            spent: RefCell::default(),
            mirrors_from: if uses("symmetry") { 20_000 } else { usize::MAX },
            swaps: OnceCell::new(),
            parties: OnceCell::new(),
            goals: if surveys {
                program.goals.len()
            } else {
                program.clause_goals
            },
            overhearers: (0..program.machines.len()).filter(overhears).collect(),
            always_mapped: (0..program.events.len())
                .map(|event| space.is_some_and(|space| is_always_mapped(program, space, event)))
                .collect(),
            ambiguous: ambiguous_events(program, space, &envelopes),
            program,
            space,
            precision,
            lenders,
            words: cells.div_ceil(8).max(1),
            forgetters: (0..knowers.len())
                .filter(|node| knowers[*node].forgets())
                .collect(),
            knowers,
            preconditions: program
                .machines
                .iter()
                .map(|it| it.transitions.iter().map(preconditions).collect())
                .collect(),
            starts: Vec::new(),
            senders: Vec::new(),
            envelopes,
        };
        system.list_starts();
        system
    }

    /// Its steps tell apart all that a node may learn, as a list of steps for people should.
    pub fn without_spending(mut self) -> Self {
        for knower in &mut self.knowers {
            knower.spendable = Knowledge::EMPTY;
        }
        self
    }

    pub fn forgets(&self) -> bool {
        !self.forgetters.is_empty()
    }

    /// The bits of a state that record knowledge of which more can only let more happen.
    pub fn helpful_bits(&self) -> Vec<Word> {
        let mut bits = vec![0; self.words];
        for (knower, hindering) in self.knowers.iter().zip(knowledge::hindering(self.program)) {
            let helpful = knower.tracked - self.program.with_ingredients(hindering, knower.initial);
            knower.recorded.add(&mut bits, helpful);
            knower
                .possible
                .iter()
                .for_each(|possible| possible.add(&mut bits, helpful));
        }
        bits
    }

    /// The precision to try next, if a search of this system may leave a clause undecided.
    pub fn fallback(&self, for_after: bool) -> Option<Precision> {
        match for_after && !self.open_cells.is_empty() {
            true => Some(Precision::Coarse),
            false => self.forgets().then_some(Precision::Exact),
        }
    }

    pub fn initial_state(&self) -> Vec<Word> {
        let mut state = self.state_of(&self.program.initial_cells, &[]);
        for node in &self.forgetters {
            self.forget(&self.knowers[*node], &mut state);
        }
        state
    }

    pub fn state_of(&self, cells: &[Value], knowledge: &[Knowledge]) -> Vec<Word> {
        let mut state = vec![0; self.words];
        cells
            .iter()
            .enumerate()
            .for_each(|(cell, value)| set_byte(&mut state, cell, *value));
        knowledge
            .iter()
            .enumerate()
            .for_each(|(node, known)| self.record(&mut state, node, *known));
        for (node, knower) in self.knowers.iter().enumerate() {
            let known = knower.initial | knower.recorded.get(&state);
            self.record(
                &mut state,
                node,
                self.digested(node, known) & knower.spendable,
            );
        }
        state
    }

    /// Adds to what a node is recorded to know.
    pub(super) fn record(&self, state: &mut [Word], node: usize, learned: Knowledge) {
        self.knowers[node].recorded.add(state, learned);
    }

    /// What a node is recorded to have learned.
    #[inline]
    fn learned(&self, state: &[Word], node: usize) -> Knowledge {
        self.knowers[node].recorded.get(state)
    }

    /// Whether each node knows in `state` what it does in `other`. One that forgets may know more.
    pub fn knows_as_much(&self, state: &[Word], other: &[Word]) -> bool {
        self.knowers.iter().all(|knower| {
            let [known, least] = [state, other].map(|state| knower.recorded.get(state));
            known.includes(least) && knower.forgettable.includes(known - least)
        })
    }

    #[inline]
    fn lent(&self, state: &[Word]) -> Knowledge {
        self.lenders.iter().fold(Knowledge::EMPTY, |all, lender| {
            all | self.knowers[*lender].initial | self.learned(state, *lender)
        })
    }

    /// These values, with all that can be derived from them.
    pub(super) fn closed(&self, known: Knowledge) -> Knowledge {
        self.closures.closed(known)
    }

    /// Likewise, and with the values that are then spent for a node.
    fn digested(&self, node: usize, known: Knowledge) -> Knowledge {
        const REMEMBERED: usize = 1 << 14;
        let (known, knower) = (self.closed(known), &self.knowers[node]);
        if knower.spendable.is_empty() {
            return known;
        }
        let mut spent = self.spent.borrow_mut();
        if spent.len() == REMEMBERED {
            spent.clear();
        }
        known
            | *spent.entry((known, node)).or_insert_with(|| {
                let wanted = knower.tracked - knower.spendable;
                knower.spendable - self.program.with_ingredients(wanted, known)
            })
    }

    /// Returns `false`, and leaves `next` alone, when the changes write nothing new.
    #[inline]
    pub(super) fn apply(
        &self,
        changes: impl Iterator<Item = Change>,
        state: &[Word],
        next: &mut [Word],
    ) -> bool {
        let mut changed: Words = 0;
        for change in changes {
            let word = state[change.word] & change.keep | change.set;
            if word != state[change.word] {
                if changed == 0 {
                    next.copy_from_slice(state);
                }
                (next[change.word], changed) = (word, changed | 1 << (change.word % 64));
            }
        }
        if changed != 0 {
            self.revise_knowledge(state, next, changed);
        }
        changed != 0
    }

    /// Lets the nodes derive and forget, after a step has `changed` some words of `state` into `next`.
    #[inline]
    fn revise_knowledge(&self, state: &[Word], next: &mut [Word], changed: Words) {
        let has_learned = |knower: &Knower, next: &[Word]| knower.own.differ(state, next, changed);
        if !self.program.derivations.is_empty() {
            for (node, knower) in self.knowers.iter().enumerate() {
                if has_learned(knower, next) {
                    let known = knower.initial | knower.recorded.get(next);
                    knower.recorded.add(next, self.digested(node, known));
                }
            }
        }
        let mut lenders = self.lenders.iter().map(|node| &self.knowers[*node]);
        let is_more_lent = lenders.any(|lender| has_learned(lender, next));
        for knower in self.forgetters.iter().map(|node| &self.knowers[*node]) {
            if is_more_lent
                || has_learned(knower, next)
                || knower.cells.differ(state, next, changed)
            {
                self.forget(knower, next);
            }
        }
    }

    /// Has each node that forgets know all that it may know.
    pub fn take_guesses_as_known(&self, state: &mut [Word]) {
        for knower in self.forgetters.iter().map(|node| &self.knowers[*node]) {
            let guessed = match &knower.possible {
                Some(possible) => possible.get(state),
                None => self.lent(state) & knower.forgettable,
            };
            knower.recorded.add(state, guessed);
        }
    }

    /// It works a word at a time, as this is the hottest loop of a search.
    #[inline]
    fn forget(&self, knower: &Knower, next: &mut [Word]) {
        let learned = knower.possible.as_ref().map(|_| knower.recorded.get(next));
        let lent = self.lent(next) & knower.forgettable;
        knower.recorded.remove(next, |state, index, recorded| {
            match lent.word(index) & recorded {
                0 => 0,
                known_to_both => known_to_both & !knower.cells.held(state, index),
            }
        });
        if let Some((possible, learned)) = knower.possible.as_ref().zip(learned) {
            let kept = knower.recorded.get(next);
            if learned != kept {
                knower
                    .recorded
                    .set(next, self.closed(knower.initial | kept));
            }
            // It only grows, and is closed already.
            if !possible.get(next).includes(learned | lent) {
                possible.set(next, self.closed(knower.initial | learned | lent));
            }
        }
    }
}

/// As bits of a state.
fn cells_holding(program: &Program, node: &Node, values: Knowledge) -> Vec<Word> {
    let mut bits = vec![0; program.initial_cells.len().div_ceil(8)];
    let machines = node.machines().map(|machine| &program.machines[machine]);
    for (cell, domain) in machines.flat_map(Machine::cell_domains) {
        if domain.meets(values) {
            set_byte(&mut bits, cell, u8::MAX);
        }
    }
    bits
}

fn preconditions(transition: &Transition) -> Vec<&Term> {
    let parts = match &transition.trigger.guard {
        Term::And(parts) => &parts[..],
        guard => core::slice::from_ref(guard),
    };
    let ignores_label = |part: &&Term| slots_in([*part]) == 0 && part.constant().is_none();
    parts.iter().filter(ignores_label).collect()
}
