//! The steps of a system, for all the candidates of a space at once. docs/semantics.md has the rules.
//!
//! Labels are never listed. A step starts as a *sketch* whose slots may hold anything; patterns,
//! the mapping and knowledge narrow it, and it is split only where a value is read or stored.
//! Each finished step carries the set of candidates under which it happens.

mod changes;
mod coverage;
mod endings;
mod eval;
mod generator;
mod reductions;
mod rules;
mod sketch;
mod starts;
mod state;
mod system;
mod tables;
mod witnesses;

pub use coverage::Coverage;
pub use reductions::open_cells::CellMask;
pub use state::Word;
pub use system::{Precision, System};
pub use tables::estimate::{Detail, may_meet};
pub use tables::imitation::Imitator;
pub use tables::rehearsal::rehearse;
pub use tables::shortfall::Shortfalls;
pub use witnesses::{Aim, Listed};

use crate::budget::bytes_of;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::{Goal, Marks, Program, TRUE};
use crate::report::Error;
use crate::{Budget, FastMap};
use alloc::vec::Vec;
use changes::{Change, Changes};
use core::ops::Range;
use endings::Ending;
use generator::Generator;
use hashbrown::hash_map::Entry;
use reductions::memo::Memo;
use reductions::twins::Twins;
use rules::effects::Effect;
use rules::images::Images;
use sketch::Sketch;
use starts::Course;
use state::Reader;

#[derive(Clone, Copy)]
pub struct Step {
    /// The candidates under which it happens.
    pub condition: Set,
    /// The event goals that it meets.
    pub marks: Marks,
    pub actors: Actors,
    /// The open cells of which it needs some values rather than others.
    pub narrows: CellMask,
    changes: changes::List,
}

/// Who a step is owed to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Actors {
    sender: u8,
    /// The node that a `using` names.
    lender: Option<u8>,
    /// The nodes that intercept it or take it `instead`, any one of which is enough. See [`node_bit`].
    interceptors: u32,
}

/// All nodes from the 32nd on share a bit, so leaving one of them out leaves out what they intercept.
fn node_bit(node: usize) -> u32 {
    1 << node.min(31)
}

impl Actors {
    fn of_sketch(program: &Program, sketch: &Sketch) -> Self {
        let mut moves = sketch.moves.iter();
        let lender =
            moves.find_map(|it| program.machines[it.machine].transitions[it.transition].using);
        let diverter = program.diverter(sketch.moves.iter().map(|it| (it.machine, it.transition)));
        Actors {
            sender: sketch.sender as u8,
            lender: lender.map(|node| node as u8),
            interceptors: diverter.map_or(0, node_bit),
        }
    }

    fn of_step(program: &Program, sketch: &Sketch, effect: &Effect) -> Self {
        let mut actors = Actors::of_sketch(program, sketch);
        for (machine, number) in effect
            .overheard
            .iter()
            .filter(|_| sketch.unanswered && effect.is_taken)
        {
            let machine = &program.machines[*machine];
            let node = machine
                .node
                .filter(|_| machine.transitions[*number].intercepts);
            actors.interceptors |= node.map_or(0, node_bit);
        }
        actors
    }

    pub fn sender(self) -> usize {
        self.sender.into()
    }

    pub fn lender(self) -> Option<usize> {
        self.lender.map(usize::from)
    }

    /// Whether the step cannot happen without these nodes.
    pub fn include_any(self, nodes: &[usize]) -> bool {
        let others = |left, node: &usize| left & !node_bit(*node);
        nodes
            .iter()
            .any(|node| *node == usize::from(self.sender) || Some(*node) == self.lender())
            || (self.interceptors != 0 && nodes.iter().fold(self.interceptors, others) == 0)
    }
}

/// Finds steps, and remembers them by the parts of the state that were read to find them.
pub struct Stepper<'a> {
    pub system: System<'a>,
    pub coverage: Coverage,
    images: Images,
    /// For each start, a tree for all its steps and one for those without a twin. A leaf is a range of `steps`.
    by_start: Memo<(u32, u32)>,
    state_marks: Memo<Marks>,
    steps: Vec<Step>,
    changes: Changes,
}

/// Where `Stepper::by_start` keeps the steps of a start.
fn tree(start: usize, skips_twins: bool) -> usize {
    2 * start + usize::from(skips_twins)
}

impl<'a> Stepper<'a> {
    pub fn new(system: System<'a>) -> Self {
        Stepper::within(system, Set::ALL)
    }

    /// Its steps are right only for the candidates of `scope`.
    pub fn within(system: System<'a>, scope: Set) -> Self {
        Stepper {
            coverage: Coverage::new(system.program),
            images: Images::new(scope),
            by_start: Memo::new(2 * system.starts.len()),
            state_marks: Memo::new(1),
            steps: Vec::new(),
            changes: Changes::default(),
            system,
        }
    }

    pub fn scope(&self) -> Set {
        self.images.scope
    }

    /// From now on, only these candidates are asked about.
    pub fn narrow_scope(&mut self, scope: Set) {
        self.images.scope = scope;
    }

    pub fn bytes(&self) -> usize {
        self.by_start.bytes()
            + self.state_marks.bytes()
            + bytes_of(&self.steps)
            + self.changes.bytes()
            + self.images.bytes()
    }

    /// Gives `found` the numbers of the steps from a state, but for some that do nothing. Unless it is
    /// `thorough`, it leaves out those that have a [twin](twins).
    #[inline]
    pub fn steps(
        &mut self,
        sets: &mut SetStore,
        state: &[Word],
        thorough: bool,
        budget: &mut Budget,
        mut found: impl FnMut(Range<u32>),
    ) -> Result<(), Error> {
        const SKETCHES_BETWEEN_POLLS: usize = 4096;
        let (mut sketches, mut polled) = (0, 0);
        for sender in 0..self.system.senders.len() {
            for start in self.system.starts_of(sender, state) {
                let skips_twins = !thorough && self.may_skip_twins(start);
                if skips_twins && self.system.starts[start].twins == Twins::All {
                    continue;
                }
                let (first, end) = match self.by_start.get(tree(start, skips_twins), state) {
                    Some(range) => range,
                    None => self.work_out(sets, start, skips_twins, state, &mut sketches)?,
                };
                // One state alone can have more steps than the budget allows.
                if sketches > polled + SKETCHES_BETWEEN_POLLS {
                    polled = sketches;
                    budget.poll(self.bytes() + sets.bytes())?;
                }
                if first < end {
                    found(first..end);
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub fn step(&self, number: u32) -> Step {
        self.steps[number as usize]
    }

    #[inline(never)]
    fn work_out(
        &mut self,
        sets: &mut SetStore,
        start: usize,
        skips_twins: bool,
        state: &[Word],
        effort: &mut usize,
    ) -> Result<(u32, u32), Error> {
        let system = &self.system;
        let is_probe = system.starts[start].course == Course::Probe;
        let mut generator = Generator::new(Reader::new(system, state), sets, &mut self.images);
        // With many candidates at once, the sketches that this adds cost more than it saves.
        generator.defers = !is_probe && system.space.is_none_or(|it| it.decisions.is_empty());
        generator.skips_twins = skips_twins;
        let mut sketches = generator.sketches(start);
        if is_probe {
            generator.probe(core::mem::take(&mut sketches), &mut self.coverage);
        }
        // Steps keep the order of their values, so that a trace uses `session1` before `session2`.
        let (first, mut by_effect) = (self.steps.len(), FastMap::default());
        for (mut sketch, mut effect) in
            generator.settle(sketches, |this, sketch| this.effect(sketch))
        {
            if !generator.pay_up(&mut sketch, &mut effect) {
                continue;
            }
            let (endings, actors) = (
                generator.endings(&sketch, &effect),
                Actors::of_step(system.program, &sketch, &effect),
            );
            if system.surveys && !endings.is_empty() {
                self.coverage.note_step(system.program, &sketch, &effect);
            }
            for Ending {
                condition,
                masks,
                narrows,
                ..
            } in endings
            {
                if effect.marks == 0 && generator.reader.is_unchanged_by(&masks) {
                    continue;
                }
                match by_effect.entry((effect.marks, actors, narrows, masks)) {
                    Entry::Occupied(same) => {
                        let same: &mut Step = &mut self.steps[*same.get()];
                        same.condition = generator.sets.or(same.condition, condition);
                    }
                    Entry::Vacant(new) => {
                        let changes = self.changes.add(&new.key().3);
                        new.insert(self.steps.len());
                        self.steps.push(Step {
                            condition,
                            marks: effect.marks,
                            actors,
                            narrows,
                            changes,
                        });
                    }
                }
            }
        }
        self.coverage
            .unstorable
            .extend(generator.unstorable.drain(..));
        *effort += 1 + generator.made;
        let reads = generator.finish()?;
        if self.changes.len().max(self.steps.len()) > u32::MAX as usize / 8 {
            return Err(Error::Limit("the limit of 12 GiB of steps".into()));
        }
        let range = (first as u32, self.steps.len() as u32);
        self.by_start
            .insert(tree(start, skips_twins), state, &reads, range);
        Ok(range)
    }

    /// Returns `false`, and leaves `next` alone, when the step writes nothing new.
    #[inline]
    pub fn apply(&self, step: Step, state: &[Word], next: &mut [Word]) -> bool {
        let changes = self.changes.get(step.changes);
        self.system.apply(changes.iter().copied(), state, next)
    }

    /// The state goals that a state meets.
    pub fn marks(&mut self, state: &[Word]) -> Marks {
        if let Some(marks) = self.state_marks.get(0, state) {
            return marks;
        }
        let (mut reader, sketch) = (Reader::new(&self.system, state), Sketch::new(0));
        let goals = self.system.program.goals[..self.system.goals]
            .iter()
            .enumerate();
        let met = goals.filter(|(_, goal)| matches!(goal, Goal::State(term) if reader.eval(term, &sketch, 0) == Ok(TRUE)));
        let marks = met.fold(0, |marks, (goal, _)| marks | 1 << goal);
        self.state_marks
            .insert(0, state, &reader.into_reads(), marks);
        marks
    }
}
