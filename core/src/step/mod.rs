//! The steps of a system, for all the candidates of a space at once. docs/semantics.md has the rules.
//!
//! Labels are never listed. A step starts as a *draft* whose slots may hold anything; patterns,
//! the mapping and knowledge narrow it, and it is split only where a value is read or stored.
//! Each finished step carries the set of candidates under which it happens.

mod coverage;
mod draft;
mod drawing;
mod effects;
mod envelopes;
mod eval;
mod generator;
mod images;
mod knowledge;
mod learning;
mod memo;
mod placements;
mod rules;
mod starts;
mod state;
mod system;

pub use coverage::Coverage;
pub use state::{Word, byte};
pub use system::{Precision, System};

use crate::budget::bytes_of;
use crate::diagram::{Diagrams, Set};
use crate::program::{Goal, Label, Marks, Program, TRUE};
use crate::report::Error;
use crate::{Budget, FastMap, limits};
use alloc::{format, vec::Vec};
use core::ops::Range;
use draft::Draft;
use effects::Outcome;
use generator::Generator;
use images::Images;
use memo::Memo;
use starts::Course;
use state::Reader;

/// One event in full: what a replay needs to check it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Witness {
    pub sender: usize,
    /// The request is only overheard. The labels' results are then some that the sender would take.
    pub unanswered: bool,
    pub design: Option<Label>,
    pub platform: Option<Label>,
    /// Each with the node that it is handed to.
    pub handed: Vec<(usize, Label)>,
    /// Machines, each with the transition that it takes. Observers are not listed.
    pub moves: Vec<(usize, usize)>,
}

#[derive(Clone, Copy)]
pub struct Step {
    /// The candidates under which it happens.
    pub condition: Set,
    /// The event goals that it meets.
    pub marks: Marks,
    pub actors: Actors,
    /// Where its masks start: the bits of the state that it keeps, then those that it sets.
    masks: u32,
}

/// Who a step is owed to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Actors {
    sender: u8,
    /// The node that a `using` names.
    lender: Option<u8>,
}

impl Actors {
    /// `moves` are machines, each with the transition that it takes.
    pub fn of(
        program: &Program,
        sender: usize,
        moves: impl IntoIterator<Item = (usize, usize)>,
    ) -> Self {
        let using =
            |(machine, number): (usize, usize)| program.machines[machine].transitions[number].using;
        Actors {
            sender: sender as u8,
            lender: moves.into_iter().find_map(using).map(|node| node as u8),
        }
    }

    pub fn lender(self) -> Option<usize> {
        self.lender.map(usize::from)
    }

    pub fn include_any(self, nodes: &[usize]) -> bool {
        nodes
            .iter()
            .any(|node| *node == usize::from(self.sender) || Some(*node) == self.lender())
    }
}

/// Finds steps, and remembers them by the parts of the state that were read to find them.
pub struct Stepper<'a> {
    pub system: System<'a>,
    pub coverage: Coverage,
    images: Images,
    /// One tree for each way to start a step. A leaf is a range of `steps`.
    by_start: Memo<(u32, u32)>,
    state_marks: Memo<Marks>,
    steps: Vec<Step>,
    masks: Vec<Word>,
}

impl<'a> Stepper<'a> {
    pub fn new(system: System<'a>) -> Self {
        Stepper {
            coverage: Coverage::new(system.program),
            images: Images::default(),
            by_start: Memo::new(system.starts.len(), system.words),
            state_marks: Memo::new(1, system.words),
            steps: Vec::new(),
            masks: Vec::new(),
            system,
        }
    }

    pub fn bytes(&self) -> usize {
        self.by_start.bytes()
            + self.state_marks.bytes()
            + bytes_of(&self.steps)
            + bytes_of(&self.masks)
            + self.images.bytes()
    }

    /// Gives `found` the numbers of the steps from a state. Returns how many drafts that took.
    #[inline]
    pub fn steps(
        &mut self,
        sets: &mut Diagrams,
        state: &[Word],
        budget: &mut Budget,
        mut found: impl FnMut(Range<u32>),
    ) -> Result<usize, Error> {
        const DRAFTS_BETWEEN_POLLS: usize = 4096;
        let (mut drafts, mut polled) = (0, 0);
        for sender in 0..self.system.senders.len() {
            for start in self.system.starts_of(sender, state) {
                let (first, end) = match self.by_start.get(start, state) {
                    Some(range) => range,
                    None => self.work_out(sets, start, state, &mut drafts)?,
                };
                // One state alone can have more steps than the budget allows.
                if drafts > polled + DRAFTS_BETWEEN_POLLS {
                    polled = drafts;
                    budget.poll(self.bytes() + sets.bytes())?;
                }
                found(first..end);
            }
        }
        Ok(drafts)
    }

    #[inline]
    pub fn step(&self, number: u32) -> Step {
        self.steps[number as usize]
    }

    #[inline(never)]
    fn work_out(
        &mut self,
        sets: &mut Diagrams,
        start: usize,
        state: &[Word],
        effort: &mut usize,
    ) -> Result<(u32, u32), Error> {
        let mut generator = Generator::new(&self.system, sets, &mut self.images, state);
        let mut drafts = generator.drafts(start);
        if self.system.starts[start].course == Course::Probe {
            generator.probe(core::mem::take(&mut drafts), &mut self.coverage);
        }
        let outcomes = generator.outcomes(drafts, Some(&mut self.coverage));
        self.coverage
            .unstorable
            .extend(generator.unstorable.drain(..));
        *effort += 1 + generator.made;
        let reads = generator.finish()?;
        // Steps keep the order of their values, so that a trace uses `session1` before `session2`.
        let first = self.steps.len();
        let mut by_effect = FastMap::with_capacity_and_hasher(outcomes.len(), Default::default());
        for Outcome {
            condition,
            marks,
            masks,
            actors,
            ..
        } in &outcomes
        {
            let index = *by_effect
                .entry((marks, masks, actors))
                .or_insert(self.steps.len());
            match self.steps.get_mut(index) {
                Some(same) => same.condition = sets.or(same.condition, *condition),
                None => {
                    self.steps.push(Step {
                        condition: *condition,
                        marks: *marks,
                        actors: *actors,
                        masks: self.masks.len() as u32,
                    });
                    self.masks.extend(masks);
                }
            }
        }
        if self.masks.len() > u32::MAX as usize / 2 {
            return Err(Error::Limit("the limit of 16 GiB of steps".into()));
        }
        let range = (first as u32, self.steps.len() as u32);
        self.by_start.insert(start, &reads, range);
        Ok(range)
    }

    /// Returns `false` when the step writes nothing new.
    #[inline]
    pub fn apply(&self, step: Step, state: &[Word], next: &mut [Word]) -> bool {
        self.system.apply(
            &self.masks[step.masks as usize..][..2 * state.len()],
            state,
            next,
        )
    }

    /// The state goals that a state meets.
    pub fn marks(&mut self, state: &[Word]) -> Marks {
        if let Some(marks) = self.state_marks.get(0, state) {
            return marks;
        }
        let (mut reader, draft) = (Reader::new(&self.system, state), Draft::new(0));
        let goals = self.system.program.goals[..self.system.goals]
            .iter()
            .enumerate();
        let met = goals.filter(|(_, goal)| matches!(goal, Goal::State(term) if reader.eval(term, &draft, 0) == Ok(TRUE)));
        let marks = met.fold(0, |marks, (goal, _)| marks | 1 << goal);
        self.state_marks.insert(0, &reader.into_reads(), marks);
        marks
    }

    /// The steps of one mapping from a state, each with its labels, its marks and the next state.
    ///
    /// Where a step has more than `spelt_out` labels with one effect, the first stands for all.
    /// With `None` it always does.
    pub fn witnesses(
        &mut self,
        state: &[Word],
        spelt_out: Option<usize>,
    ) -> Result<Vec<(Witness, Marks, Vec<Word>)>, Error> {
        let (mut sets, mut found, mut made) = (Diagrams::new(&[], u64::MAX), Vec::new(), 0);
        for start in (0..self.system.senders.len())
            .flat_map(|sender| self.system.starts_of(sender, state))
            .filter(|start| self.system.starts[*start].course != Course::Probe)
        {
            let mut generator = Generator::new(&self.system, &mut sets, &mut self.images, state);
            let mut drafts = generator.drafts(start);
            if let Some(most) = spelt_out {
                drafts = generator.spell_out(drafts, most);
            }
            let outcomes = generator.outcomes(drafts, None);
            made += generator.made;
            generator.finish()?;
            if made > limits::DRAFTS {
                return Err(Error::Limit(format!(
                    "the limit of {} steps to list from one state, weighted by size",
                    limits::DRAFTS
                )));
            }
            for Outcome {
                masks,
                marks,
                witness,
                ..
            } in outcomes
            {
                let mut next = state.to_vec();
                self.system.apply(&masks, state, &mut next);
                found.extend(witness.map(|witness| (*witness, marks, next)));
            }
        }
        Ok(found)
    }
}
