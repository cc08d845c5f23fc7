//! A program under a space of mappings, or its design alone, with the layout of its states.

use super::envelopes::{Envelope, ambiguous_events, envelopes};
use super::knowledge::{self, Knower};
use super::starts::{Sender, Start};
use super::state::{Word, byte, set_byte};
use crate::program::*;
use alloc::{collections::BTreeSet, vec, vec::Vec};

/// Which of the reductions in `knowledge` are used.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    /// Neither: the reference that tests hold the others against.
    #[cfg(test)]
    Plain,
    /// Relevance.
    Exact,
    /// Relevance and forgetting.
    Coarse,
}

pub struct System<'a> {
    pub program: &'a Program,
    pub space: Option<&'a Space>,
    pub precision: Precision,
    /// Of a state.
    pub words: usize,
    pub(super) knowers: Vec<Knower>,
    pub(super) lenders: Vec<usize>,
    forgetters: Vec<usize>,
    pub(super) starts: Vec<Start>,
    pub(super) senders: Vec<Sender>,
    /// By design event.
    pub(super) envelopes: Vec<Envelope>,
    /// For each design event: whether one of its labels may have the image of another label.
    pub(super) ambiguous: Vec<bool>,
    /// Whether it also looks for what the warnings of a verification need.
    pub(super) surveys: bool,
    /// How many of the program's goals it looks out for.
    pub(super) goals: usize,
    /// The machines that can overhear.
    pub(super) overhearers: Vec<usize>,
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
        lenders.retain(|_| space.is_some() && precision == Precision::Coarse);

        let (asked, needed) = (
            knowledge::asked_about(program),
            knowledge::needed(program, space),
        );
        let mut cells = program.initial_cells.len();
        let knowers = program.nodes.iter().enumerate().map(|(index, node)| {
            let initial = program.initial_knowledge(index, space.is_some());
            let tracked = if precision < Precision::Exact {
                program.data
            } else {
                asked[index] | needed[index]
            } & !initial;
            // What one node knows stays within one word.
            let bytes = 8 - tracked.leading_zeros() as usize / 8;
            cells = if cells % 8 + bytes > 8 {
                cells.next_multiple_of(8)
            } else {
                cells
            } + bytes;
            let first_cell = if bytes == 0 { 0 } else { cells - bytes };
            let forgets = tracked != 0
                && asked[index] == 0
                && !lenders.is_empty()
                && !lenders.contains(&index);
            Knower {
                initial,
                tracked,
                first_cell,
                forgets,
                cells: cells_holding(program, node, tracked),
            }
        });
        let knowers: Vec<Knower> = knowers.collect();
        let envelopes = envelopes(program, space);
        let overhears = |machine: &usize| {
            let mut transitions = program.machines[*machine].transitions.iter();
            transitions.any(|transition| transition.direction == Direction::Overhear)
        };
        let mut system = System {
            surveys,
            goals: if surveys {
                program.goals.len()
            } else {
                program.clause_goals
            },
            overhearers: (0..program.machines.len()).filter(overhears).collect(),
            ambiguous: ambiguous_events(program, space, &envelopes),
            program,
            space,
            precision,
            lenders,
            words: cells.div_ceil(8).max(1),
            forgetters: (0..knowers.len())
                .filter(|node| knowers[*node].forgets)
                .collect(),
            knowers,
            starts: Vec::new(),
            senders: Vec::new(),
            envelopes,
        };
        system.list_starts();
        system
    }

    pub fn forgets(&self) -> bool {
        !self.forgetters.is_empty()
    }

    pub fn initial_state(&self) -> Vec<Word> {
        self.state_of(&self.program.initial_cells, &[])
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
        state
    }

    /// Adds to what a node is recorded to know.
    pub(super) fn record(&self, state: &mut [Word], node: usize, learned: Knowledge) {
        let knower = &self.knowers[node];
        state[knower.first_cell / 8] |= knower.placed(learned);
    }

    /// What a node is recorded to have learned.
    #[inline]
    pub fn learned(&self, state: &[Word], node: usize) -> Knowledge {
        self.knowers[node].read(state)
    }

    /// What a node may have learned without it being recorded.
    pub fn unrecorded(&self, state: &[Word], node: usize) -> Knowledge {
        if self.knowers[node].forgets {
            self.lent(state)
        } else {
            0
        }
    }

    #[inline]
    fn lent(&self, state: &[Word]) -> Knowledge {
        self.lenders.iter().fold(0, |all, lender| {
            all | self.knowers[*lender].initial | self.learned(state, *lender)
        })
    }

    /// Returns `false` when the masks change nothing.
    #[inline]
    pub(super) fn apply(&self, masks: &[Word], state: &[Word], next: &mut [Word]) -> bool {
        let ((keep, set), mut changed) = (masks.split_at(state.len()), 0);
        for (((next, word), keep), set) in next.iter_mut().zip(state).zip(keep).zip(set) {
            *next = word & keep | set;
            changed |= *next ^ word;
        }
        if changed != 0 && self.forgets() {
            self.forget(next);
        }
        changed != 0
    }

    #[inline]
    fn forget(&self, next: &mut [Word]) {
        let lent = self.lent(next);
        for knower in self.forgetters.iter().map(|node| &self.knowers[*node]) {
            let junk = knower.read(next) & lent;
            if junk != 0 {
                let held = knower.cells.iter().fold(0, |held, cell| {
                    held | (1 as Knowledge).unbounded_shl(byte(next, *cell).into())
                });
                next[knower.first_cell / 8] &= !knower.placed(junk & !held);
            }
        }
    }
}

impl Knower {
    #[inline]
    fn read(&self, state: &[Word]) -> Knowledge {
        state[self.first_cell / 8] >> (self.first_cell % 8 * 8) & self.tracked
    }

    /// Some values, placed as in the word of a state that records them.
    #[inline]
    fn placed(&self, values: Knowledge) -> Word {
        (values & self.tracked) << (self.first_cell % 8 * 8)
    }
}

fn cells_holding(program: &Program, node: &Node, values: Knowledge) -> Vec<usize> {
    let machines = node.machines().map(|machine| &program.machines[machine]);
    let variables = machines.flat_map(|machine| {
        machine
            .variables
            .iter()
            .chain(machine.states.iter().flat_map(|state| &state.parameters))
    });
    let domains = variables.flat_map(|variable| {
        variable
            .cells()
            .zip(variable.ty.domains().into_iter().cycle())
    });
    domains
        .filter(|(_, domain)| domain.among(values) != 0)
        .map(|(cell, _)| cell)
        .collect::<BTreeSet<_>>()
        .into_iter()
        .collect()
}
