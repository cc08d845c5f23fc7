//! An outer bound on what can ever happen, for all candidates at once.
//!
//! It is a search in which only some cells tell states apart. For the other cells, and for what the
//! nodes know, each state has [tables](super) of all that they may hold there. As that loses
//! which values go together, it finds more than can happen. So a goal that it does not meet is met by
//! no run.

use super::{Classes, Tables, Way, closed, joined};
use crate::budget::bytes_of;
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::System;
use crate::engine::step::generator::Generator;
use crate::engine::step::reductions::memo::Memo;
use crate::engine::step::rules::images::Images;
use crate::engine::step::sketch::Weight;
use crate::engine::step::state::{Reader, Word, byte, set_byte};
use crate::language::program::*;
use crate::report::{Error, Layer};
use crate::{Budget, FastMap};
use alloc::collections::BTreeSet;
use alloc::{vec, vec::Vec};

/// Which cells tell states apart.
#[derive(Clone, Copy, PartialEq)]
pub enum Detail {
    /// None, so there is one state.
    Flat,
    /// All but the variables of the platform.
    Design,
}

impl Detail {
    /// By cell, whether it tells states apart.
    pub(super) fn explicit(self, program: &Program) -> Vec<bool> {
        let mut explicit = vec![self == Detail::Design; program.initial_cells.len()];
        for machine in &program.machines {
            if machine.layer == Layer::Platform {
                explicit[machine.value_cells()].fill(false);
            }
        }
        explicit
    }
}

/// Tables are numbered, so that a state can name them and steps from it can be remembered.
type Number = u16;

/// All the ways of one start that set the explicit cells alike.
struct Move {
    under: Set,
    marks: Marks,
    cells: Vec<(usize, Value)>,
    /// Entries, with their new tables.
    writes: Vec<(usize, Number)>,
    learned: Vec<(usize, Number)>,
}

struct Visit {
    /// The explicit cells, then two bytes for each entry.
    state: Vec<Word>,
    reached: Set,
}

struct Estimate<'a> {
    system: &'a System<'a>,
    sets: &'a mut SetStore,
    absent: &'a [usize],
    images: Images,
    /// Its entries are those of the state whose steps are being worked out.
    tables: Tables,
    numbered: Vec<Weight>,
    numbers: FastMap<Classes, Number>,
    /// Each with the node whose knowledge it is, if it is.
    joins: FastMap<(Number, Number, Option<usize>), Number>,
    by_start: Memo<(usize, usize)>,
    moves: Vec<Move>,
    visits: Vec<Visit>,
    by_cells: FastMap<Vec<Word>, usize>,
    /// The oldest state goes first, as what it adds flows on to the others.
    queue: BTreeSet<usize>,
    met: Vec<Set>,
}

/// Where a state has the number of an entry's table.
pub fn number_at(system: &System, entry: usize) -> usize {
    8 * system.words + 2 * entry
}

impl Estimate<'_> {
    fn get(&self, state: &[Word], entry: usize) -> Number {
        let at = number_at(self.system, entry);
        Number::from_le_bytes([byte(state, at), byte(state, at + 1)])
    }

    fn set(&self, state: &mut [Word], entry: usize, number: Number) {
        let (at, [low, high]) = (number_at(self.system, entry), number.to_le_bytes());
        set_byte(state, at, low);
        set_byte(state, at + 1, high);
    }

    fn number(&mut self, classes: Classes) -> Result<Number, Error> {
        if let Some(number) = self.numbers.get(&classes) {
            return Ok(*number);
        }
        let number = Number::try_from(self.numbered.len());
        let number =
            number.map_err(|_| Error::Limit("the limit of 65536 tables in an estimate".into()))?;
        self.numbered.push(classes[..].into());
        self.numbers.insert(classes, number);
        Ok(number)
    }

    fn join(&mut self, entry: usize, old: Number, new: Number) -> Result<Number, Error> {
        let node = entry
            .checked_sub(self.tables.knowledge(0))
            .filter(|_| !self.system.program.derivations.is_empty());
        if let Some(number) = (old == new)
            .then_some(old)
            .or_else(|| self.joins.get(&(old, new, node)).copied())
        {
            return Ok(number);
        }
        let [table, more] = [old, new].map(|number| &self.numbered[usize::from(number)]);
        let mut classes = joined(self.sets, table, more, self.images.scope);
        if let Some(node) = node {
            classes = closed(self.system, self.sets, node, classes, self.images.scope);
        }
        let number = self.number(classes)?;
        Ok(*self.joins.entry((old, new, node)).or_insert(number))
    }

    fn load_tables(&mut self, state: &[Word]) {
        for entry in 0..self.tables.entries.len() {
            self.tables.entries[entry] = self.numbered[usize::from(self.get(state, entry))].clone();
        }
    }

    /// Whether a write only empties a parameter that the process's next state does not have.
    fn is_tidying(&self, way: &Way, cell: usize) -> bool {
        let mut machines = self.system.program.machines.iter();
        machines
            .find(|machine| machine.arguments.contains(&cell))
            .is_some_and(|machine| {
                let state = way.writes.iter().find(|write| write.0 == machine.control);
                let state = state
                    .and_then(|write| write.1[0].0.first())
                    .unwrap_or_default();
                let mut parameters = machine.states[usize::from(state)].parameters.iter();
                parameters.all(|parameter| !parameter.cells().contains(&cell))
            })
    }

    fn as_move(&mut self, way: Way) -> Result<Move, Error> {
        let (mut cells, mut writes, mut learned) =
            (Vec::new(), Vec::new(), Vec::<(usize, Classes)>::new());
        let scope = self.images.scope;
        let taken = |sets: &mut SetStore, known: &[_], classes: &Classes| {
            let classes: Classes = classes
                .iter()
                .map(|class| (class.0, sets.and(class.1, way.under)))
                .collect();
            joined(sets, known, &classes, scope)
        };
        for (cell, classes) in &way.writes {
            if !self.tables.has(*cell) {
                cells.extend(classes[0].0.first().map(|value| (*cell, value)));
            } else if self.is_tidying(&way, *cell) {
                writes.push((*cell, self.number(classes.clone())?));
            } else {
                let classes = taken(self.sets, &[], classes);
                writes.push((*cell, self.number(classes)?));
            }
        }
        for (node, classes) in &way.learned {
            let entry = self.tables.knowledge(*node);
            match learned.iter_mut().find(|known| known.0 == entry) {
                Some(known) => known.1 = taken(self.sets, &known.1, classes),
                None => learned.push((entry, taken(self.sets, &[], classes))),
            }
        }
        let learned = learned
            .into_iter()
            .map(|(entry, classes)| Ok((entry, self.number(classes)?)));
        Ok(Move {
            under: way.under,
            marks: way.marks,
            cells,
            writes,
            learned: learned.collect::<Result<_, Error>>()?,
        })
    }

    fn work_out(&mut self, start: usize, state: &[Word]) -> Result<(usize, usize), Error> {
        self.load_tables(state);
        let (system, tables, first) = (self.system, &self.tables, self.moves.len());
        let mut generator = Generator::new(
            Reader::of_tables(system, state, tables),
            self.sets,
            &mut self.images,
        );
        let sketches = generator.sketches(start);
        let ways = generator.ways_without(sketches, self.absent);
        let reads = generator.finish()?;
        for way in ways {
            let new = self.as_move(way)?;
            let entries = |step: &Move| {
                [&step.writes, &step.learned]
                    .map(|list| Vec::from_iter(list.iter().map(|write| write.0)))
            };
            let is_alike = |old: &Move| {
                (old.marks, &old.cells) == (new.marks, &new.cells) && entries(old) == entries(&new)
            };
            let Some(index) = self.moves[first..].iter().position(is_alike) else {
                self.moves.push(new);
                continue;
            };
            let mut old = self.moves.remove(first + index);
            old.under = self.sets.or(old.under, new.under);
            for (old, new) in old
                .writes
                .iter_mut()
                .chain(&mut old.learned)
                .zip(new.writes.iter().chain(&new.learned))
            {
                old.1 = self.join(old.0, old.1, new.1)?;
            }
            self.moves.push(old);
        }
        let range = (first, self.moves.len());
        self.by_start.insert(start, state, &reads, range);
        Ok(range)
    }

    fn arrive(&mut self, state: &[Word], candidates: Set) -> Result<(), Error> {
        let cells = &state[..self.system.words];
        let Some(index) = self.by_cells.get(cells).copied() else {
            self.by_cells.insert(cells.to_vec(), self.visits.len());
            self.queue.insert(self.visits.len());
            self.visits.push(Visit {
                state: state.to_vec(),
                reached: candidates,
            });
            return Ok(());
        };
        let new = self.sets.minus(candidates, self.visits[index].reached);
        let mut grew = self.sets.meets(new, self.images.scope);
        if grew {
            self.visits[index].reached = self.sets.or(self.visits[index].reached, candidates);
        }
        let mut held = core::mem::take(&mut self.visits[index].state);
        for entry in (0..self.tables.entries.len())
            .filter(|_| held != state)
            .collect::<Vec<_>>()
        {
            let old = self.get(&held, entry);
            let number = self.join(entry, old, self.get(state, entry))?;
            grew |= number != old;
            self.set(&mut held, entry, number);
        }
        self.visits[index].state = held;
        self.queue.extend(grew.then_some(index));
        Ok(())
    }

    fn visit(&mut self, index: usize, budget: &mut Budget) -> Result<(), Error> {
        let (system, reached) = (self.system, self.visits[index].reached);
        let starts = self.tables.starts(system, &self.visits[index].state);
        let (mut state, mut next) = (Vec::new(), Vec::new());
        for start in starts {
            state.clone_from(&self.visits[index].state);
            let (first, end) = match self.by_start.get(start, &state) {
                Some(range) => range,
                None => {
                    budget.poll(self.bytes())?;
                    self.work_out(start, &state)?
                }
            };
            self.sets.spend(8 * (end - first));
            self.sets.check_ration()?;
            for number in first..end {
                let Move { under, marks, .. } = self.moves[number];
                let taking = self.sets.and(reached, under);
                if !self.sets.meets(taking, self.images.scope) {
                    continue;
                }
                for goal in (0..self.met.len()).filter(|goal| marks >> goal & 1 == 1) {
                    self.met[goal] = self.sets.or(self.met[goal], taking);
                }
                next.clone_from(&state);
                self.moves[number]
                    .cells
                    .iter()
                    .for_each(|(cell, value)| set_byte(&mut next, *cell, *value));
                self.moves[number]
                    .writes
                    .iter()
                    .for_each(|(entry, table)| self.set(&mut next, *entry, *table));
                for place in 0..self.moves[number].learned.len() {
                    let (entry, table) = self.moves[number].learned[place];
                    let known = self.join(entry, self.get(&next, entry), table)?;
                    self.set(&mut next, entry, known);
                }
                self.arrive(&next, taking)?;
            }
        }
        Ok(())
    }

    fn meet_state_goals(&mut self) -> Result<(), Error> {
        let goals = &self.system.program.goals[..self.met.len()];
        let mut by_goal: Memo<Set> = Memo::new(goals.len());
        for Visit { state, reached } in core::mem::take(&mut self.visits) {
            for (goal, kind) in goals.iter().enumerate() {
                let Goal::State(term) = kind else { continue };
                let meeting = match by_goal.get(goal, &state) {
                    Some(meeting) => meeting,
                    None => {
                        self.load_tables(&state);
                        let reader = Reader::of_tables(self.system, &state, &self.tables);
                        let mut generator = Generator::new(reader, self.sets, &mut self.images);
                        let meeting = generator.satisfying(term);
                        by_goal.insert(goal, &state, &generator.finish()?, meeting);
                        meeting
                    }
                };
                let meeting = self.sets.and(meeting, reached);
                self.met[goal] = self.sets.or(self.met[goal], meeting);
            }
        }
        Ok(())
    }

    fn bytes(&self) -> usize {
        const SMALL_LISTS: usize = 200;
        let state = 8 * self.visits[0].state.len();
        self.sets.bytes()
            + self.by_start.bytes()
            + self.joins.allocation_size()
            + bytes_of(&self.moves)
            + self.visits.len() * (2 * state + SMALL_LISTS)
            + (self.moves.len() + 4 * self.numbered.len()) * SMALL_LISTS
    }
}

/// For each goal, at least the candidates of `scope` that meet it by a run without the `absent` nodes.
/// The system must not forget.
pub fn may_meet(
    system: &System,
    sets: &mut SetStore,
    scope: Set,
    absent: &[usize],
    detail: Detail,
    budget: &mut Budget,
) -> Result<Vec<Set>, Error> {
    let explicit = detail.explicit(system.program);
    let (tables, mut first) = (Tables::start(system, explicit), system.initial_state());
    first.resize(number_at(system, tables.entries.len()).div_ceil(8), 0);
    let mut estimate = Estimate {
        system,
        sets,
        absent,
        images: Images::new(scope),
        tables,
        numbered: Vec::new(),
        numbers: FastMap::default(),
        joins: FastMap::default(),
        by_start: Memo::new(system.starts.len()),
        moves: Vec::new(),
        visits: Vec::new(),
        by_cells: FastMap::default(),
        queue: BTreeSet::new(),
        met: vec![Set::EMPTY; system.goals],
    };
    for entry in 0..estimate.tables.entries.len() {
        let number = estimate.number(estimate.tables.entries[entry].to_vec())?;
        estimate.set(&mut first, entry, number);
    }
    estimate.arrive(&first, Set::ALL)?;
    while let Some(index) = estimate.queue.pop_first() {
        estimate.visit(index, budget)?;
        estimate.sets.check()?;
        budget.check_states(estimate.visits.len())?;
        budget.poll(estimate.bytes())?;
    }
    estimate.meet_state_goals()?;
    estimate.sets.check().map(|()| estimate.met)
}
