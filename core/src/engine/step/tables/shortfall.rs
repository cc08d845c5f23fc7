//! Why a candidate cannot meet a goal, as a condition that all which do meet it must satisfy.
//!
//! It is the [estimate](super::estimate) of one candidate. Each value that a table may hold is a
//! *fact*, and steps are worked out once, as circuits over facts and options. More facts never
//! prevent a step. So if the goal is not met, it stays unmet while the facts and options that it
//! lacked stay false, and those facts stay false while what would give them does.

use super::estimate::{Detail, number_at};
use super::{Tables, Way};
use crate::budget::bytes_of;
use crate::engine::sets::{Circuit, Gate, Options, Set, SetStore, Valuation};
use crate::engine::step::System;
use crate::engine::step::generator::Generator;
use crate::engine::step::reductions::memo::Memo;
use crate::engine::step::rules::images::Images;
use crate::engine::step::state::{Reader, Word, set_byte};
use crate::language::program::*;
use crate::report::Error;
use crate::{Budget, FastMap};
use alloc::collections::BTreeSet;
use alloc::{rc::Rc, vec, vec::Vec};

/// A bit for each fact.
#[derive(Clone, Default, PartialEq)]
struct Facts(Vec<u64>);

impl Facts {
    fn has(&self, fact: usize) -> bool {
        self.word(fact / 64) >> (fact % 64) & 1 == 1
    }

    fn word(&self, index: usize) -> u64 {
        self.0.get(index).copied().unwrap_or_default()
    }

    /// Returns whether it is new.
    fn add(&mut self, fact: usize) -> bool {
        let is_new = !self.has(fact);
        self.0.resize(self.0.len().max(fact / 64 + 1), 0);
        self.0[fact / 64] |= 1 << (fact % 64);
        is_new
    }

    fn except<'f>(&'f self, others: &'f Facts) -> impl Iterator<Item = (usize, u64)> + 'f {
        let words = self.0.iter().enumerate();
        words.map(|(index, word)| (index, word & !others.word(index)))
    }

    /// Returns whether any is new.
    fn add_except(&mut self, more: &Facts, others: &Facts) -> bool {
        self.0.resize(self.0.len().max(more.0.len()), 0);
        more.except(others).fold(false, |grew, (index, word)| {
            let before = self.0[index];
            self.0[index] |= word;
            grew || self.0[index] != before
        })
    }
}

/// All the ways of one start that set the explicit cells alike, and overwrite the same tables.
struct Move {
    under: Set,
    marks: Marks,
    cells: Vec<(usize, Value)>,
    erases: Facts,
    gives: Vec<(usize, Set)>,
}

/// What can happen where the explicit cells hold certain values.
struct Place {
    state: Vec<Word>,
    is_listed: bool,
    /// Moves, each with the place that it leads to.
    exits: Vec<(usize, usize)>,
    /// By goal, when the place itself meets it.
    meets: Vec<Set>,
}

pub struct Shortfalls<'a> {
    system: Rc<System<'a>>,
    absent: &'a [usize],
    images: Images,
    tables: Tables,
    /// By entry: the values that it holds under any candidate, each with its fact.
    facts: Vec<Vec<(Value, usize)>>,
    fact_count: usize,
    initial: Facts,
    /// A fact of knowledge, with those that it follows from.
    derivations: Vec<(usize, Vec<usize>)>,
    by_start: Memo<(usize, usize)>,
    by_goal: Memo<Set>,
    moves: Vec<Move>,
    places: Vec<Place>,
    by_cells: FastMap<Vec<Word>, usize>,
    valuation: Valuation,
}

impl<'a> Shortfalls<'a> {
    /// For runs without the `absent` nodes. The system must not forget, and `sets` are circuits.
    pub fn new(
        system: &Rc<System<'a>>,
        sets: &mut SetStore,
        absent: &'a [usize],
        budget: &mut Budget,
    ) -> Result<Self, Error> {
        let tables = Tables::start(system, Detail::Flat.explicit(system.program));
        let mut this = Shortfalls {
            system: system.clone(),
            absent,
            images: Images::new(Set::ALL),
            facts: vec![Vec::new(); tables.entries.len()],
            tables,
            fact_count: 0,
            initial: Facts::default(),
            derivations: Vec::new(),
            by_start: Memo::new(system.starts.len()),
            by_goal: Memo::new(system.goals),
            moves: Vec::new(),
            places: Vec::new(),
            by_cells: FastMap::default(),
            valuation: Valuation::default(),
        };
        for (cell, value) in system.program.initial_cells.iter().enumerate() {
            let fact = this.fact(sets, cell, *value);
            this.initial.add(fact);
        }
        let mut counted = None;
        while counted.replace(this.fact_count) != Some(this.fact_count) {
            for start in 0..system.starts.len() {
                this.moves_of(sets, start, &this.first_state(), budget)?;
            }
            this.list_derivations(sets);
        }
        this.place(this.first_state());
        Ok(this)
    }

    /// The same, with more cells that tell places apart.
    pub fn refined(&self, detail: Detail) -> Self {
        let mut refined = Shortfalls {
            system: self.system.clone(),
            images: Images::new(Set::ALL),
            tables: Tables {
                entries: self.tables.entries.clone(),
                explicit: detail.explicit(self.system.program),
            },
            facts: self.facts.clone(),
            initial: self.initial.clone(),
            derivations: self.derivations.clone(),
            by_start: Memo::new(self.system.starts.len()),
            by_goal: Memo::new(self.system.goals),
            moves: Vec::new(),
            places: Vec::new(),
            by_cells: FastMap::default(),
            valuation: Valuation::default(),
            ..*self
        };
        refined.place(self.first_state());
        refined
    }

    pub fn bytes(&self) -> usize {
        const SMALL_LISTS: usize = 400;
        let exits = self.places.iter().map(|place| bytes_of(&place.exits));
        self.by_start.bytes()
            + (self.moves.len() + self.places.len()) * SMALL_LISTS
            + exits.sum::<usize>()
    }

    /// A table's number is its count of facts, so that a step is worked out again if that grows.
    fn first_state(&self) -> Vec<Word> {
        let mut state = self.system.initial_state();
        state.resize(number_at(&self.system, self.facts.len()).div_ceil(8), 0);
        for (entry, facts) in self.facts.iter().enumerate() {
            set_byte(
                &mut state,
                number_at(&self.system, entry),
                facts.len() as u8,
            );
        }
        state
    }

    fn known_fact(&self, entry: usize, value: Value) -> Option<usize> {
        let mut facts = self.facts[entry].iter();
        facts.find(|fact| fact.0 == value).map(|fact| fact.1)
    }

    fn fact(&mut self, sets: &mut SetStore, entry: usize, value: Value) -> usize {
        if let Some(fact) = self.known_fact(entry, value) {
            return fact;
        }
        self.facts[entry].push((value, self.fact_count));
        self.fact_count += 1;
        let is_cell = entry < self.tables.knowledge(0);
        if !is_cell || self.facts[entry].len() > 1 {
            let anyway = self.tables.entries[entry].first().filter(|_| !is_cell);
            let facts = self.facts[entry].iter();
            let facts = facts.map(|(value, fact)| (ValueSet::only(*value), sets.fact(*fact)));
            self.tables.entries[entry] = anyway.copied().into_iter().chain(facts).collect();
        }
        self.fact_count - 1
    }

    fn list_derivations(&mut self, sets: &mut SetStore) {
        let (system, mut derivations) = (self.system.clone(), Vec::new());
        for (node, knower) in system.knowers.iter().enumerate() {
            let (entry, rules) = (self.tables.knowledge(node), &system.program.derivations);
            for rule in rules.iter().filter(|it| knower.tracked.contains(it.gives)) {
                let needs = ((rule.needs & system.program.data) - knower.initial).iter();
                if let Some(needs) = needs.map(|value| self.known_fact(entry, value)).collect() {
                    derivations.push((self.fact(sets, entry, rule.gives), needs));
                }
            }
        }
        self.derivations = derivations;
    }

    fn moves_of(
        &mut self,
        sets: &mut SetStore,
        start: usize,
        state: &[Word],
        budget: &mut Budget,
    ) -> Result<(usize, usize), Error> {
        if let Some(range) = self.by_start.get(start, state) {
            return Ok(range);
        }
        let begun = &self.system.starts[start];
        let sender = self.system.program.machines[begun.machine].node;
        let lender =
            self.system.program.machines[begun.machine].transitions[begun.transition].using;
        if sender
            .iter()
            .chain(&lender)
            .any(|it| self.absent.contains(it))
        {
            return Ok((0, 0));
        }
        budget.poll(sets.bytes())?;
        let reader = Reader::of_tables(&self.system, state, &self.tables);
        let mut generator = Generator::new(reader, sets, &mut self.images);
        let sketches = generator.sketches(start);
        let ways = generator.ways_without(sketches, self.absent);
        let (reads, first) = (generator.finish()?, self.moves.len());
        for way in ways {
            self.add_way(sets, way, first);
        }
        let range = (first, self.moves.len());
        self.by_start.insert(start, state, &reads, range);
        Ok(range)
    }

    /// It joins a like move from `first` on, if there is one.
    fn add_way(&mut self, sets: &mut SetStore, way: Way, first: usize) {
        let (mut cells, mut erases, mut given) = (Vec::new(), Facts::default(), Vec::new());
        for (cell, classes) in way.writes {
            if !self.tables.has(cell) {
                cells.extend(classes[0].0.first().map(|value| (cell, value)));
                continue;
            }
            // With one place, nothing that is erased stays so.
            for (_, fact) in self.facts[cell].iter().filter(|_| !self.is_flat()) {
                erases.add(*fact);
            }
            given.push((cell, classes));
        }
        let learned = way.learned.into_iter();
        given.extend(learned.map(|(node, classes)| (self.tables.knowledge(node), classes)));
        let is_alike =
            |old: &Move| (old.marks, &old.cells, &old.erases) == (way.marks, &cells, &erases);
        let alike = self.moves[first..].iter().position(is_alike);
        let index = alike.map_or(self.moves.len(), |index| first + index);
        self.moves.extend(alike.is_none().then_some(Move {
            under: Set::EMPTY,
            marks: way.marks,
            cells,
            erases,
            gives: Vec::new(),
        }));
        self.moves[index].under = sets.or(self.moves[index].under, way.under);
        for (entry, classes) in given {
            for (values, under) in classes {
                let under = sets.and(under, way.under);
                for value in values.iter().filter(|_| !under.is_empty()) {
                    let fact = self.fact(sets, entry, value);
                    let gives = &mut self.moves[index].gives;
                    match gives.iter_mut().find(|old| old.0 == fact) {
                        Some(old) => old.1 = sets.or(old.1, under),
                        None => gives.push((fact, under)),
                    }
                }
            }
        }
    }

    fn is_flat(&self) -> bool {
        !self.tables.explicit.contains(&true)
    }

    fn place(&mut self, state: Vec<Word>) -> usize {
        *self.by_cells.entry(state).or_insert_with_key(|state| {
            self.places.push(Place {
                state: state.clone(),
                is_listed: false,
                exits: Vec::new(),
                meets: Vec::new(),
            });
            self.places.len() - 1
        })
    }

    fn list(
        &mut self,
        sets: &mut SetStore,
        place: usize,
        budget: &mut Budget,
    ) -> Result<(), Error> {
        let (system, state) = (&self.system.clone(), self.places[place].state.clone());
        let (mut exits, mut meets) = (Vec::new(), Vec::new());
        for start in self.tables.starts(system, &state) {
            let (first, end) = self.moves_of(sets, start, &state, budget)?;
            for number in first..end {
                let mut next = state.clone();
                for (cell, value) in &self.moves[number].cells {
                    set_byte(&mut next, *cell, *value);
                }
                exits.push((number, self.place(next)));
            }
        }
        for (goal, kind) in system.program.goals[..system.goals].iter().enumerate() {
            meets.push(match (kind, self.by_goal.get(goal, &state)) {
                (Goal::State(term), None) => {
                    let reader = Reader::of_tables(system, &state, &self.tables);
                    let mut generator = Generator::new(reader, sets, &mut self.images);
                    let meeting = generator.satisfying(term);
                    self.by_goal
                        .insert(goal, &state, &generator.finish()?, meeting);
                    meeting
                }
                (_, known) => known.unwrap_or_default(),
            });
        }
        self.places[place] = Place {
            state,
            is_listed: true,
            exits,
            meets,
        };
        budget.check_states(self.places.len())
    }

    /// By place, the facts that may hold there under the member. `None` if it may meet the goal.
    fn reach(
        &mut self,
        sets: &mut SetStore,
        member: &[usize],
        goal: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Option<Facts>>>, Error> {
        let (mut reached, mut queue) = (vec![Some(self.initial.clone())], BTreeSet::from([0]));
        while let Some(place) = queue.pop_first() {
            if !self.places[place].is_listed {
                self.list(sets, place, budget)?;
            }
            reached.resize(self.places.len(), None);
            let facts = reached[place].get_or_insert_default();
            while (self.derivations.iter()).fold(false, |grew, (fact, needs)| {
                (needs.iter().all(|need| facts.has(*need)) && facts.add(*fact)) || grew
            }) {}
            let (facts, Place { exits, meets, .. }) = (facts.clone(), &self.places[place]);
            sets.spend(exits.len() + core::mem::take(&mut self.valuation.work) / 8);
            sets.check_ration()?;
            if place % 64 == 63 {
                budget.poll(sets.bytes())?;
            }
            self.valuation.forget();
            let circuit = sets.circuit()?;
            let mut holds = |set| {
                self.valuation
                    .holds(circuit, set, member, |it| facts.has(it))
            };
            if holds(meets[goal]) {
                return Ok(None);
            }
            for (number, target) in exits {
                let step = &self.moves[*number];
                if !holds(step.under) {
                    continue;
                }
                if step.marks >> goal & 1 == 1 {
                    return Ok(None);
                }
                let mut grew = reached[*target].is_none();
                let there = reached[*target].get_or_insert_default();
                grew |= there.add_except(&facts, &step.erases);
                for (fact, under) in &step.gives {
                    grew |= !there.has(*fact) && holds(*under) && there.add(*fact);
                }
                queue.extend(grew.then_some(*target));
            }
        }
        Ok(Some(reached))
    }

    /// A set that has every candidate which meets the goal, but not the member. `None` if the member
    /// may meet it.
    pub fn of(
        &mut self,
        sets: &mut SetStore,
        member: &[usize],
        goal: usize,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let Some(reached) = self.reach(sets, member, goal, budget)? else {
            return Ok(None);
        };
        let mut hopeful = Set::ALL;
        // Blaming options says what to change next; blaming facts, what must change in the end.
        for blames_options in [true, false] {
            let mut blame = Blame {
                member,
                blames_options,
                options: vec![Options::EMPTY; member.len()],
                blamed: FastMap::default(),
            };
            self.trace_back(sets, &reached, goal, &mut blame)?;
            let options = blame.options.into_iter().enumerate();
            let changes = Vec::from_iter(options.map(|(it, options)| sets.takes(it, options)));
            let any = sets.union(changes);
            hopeful = sets.and(hopeful, any);
        }
        sets.spend(core::mem::take(&mut self.valuation.work) / 4);
        Ok(Some(hopeful))
    }

    /// Finds the facts and options that must stay false, so that the goal stays unmet and the places
    /// that were not reached stay so.
    fn trace_back(
        &mut self,
        sets: &SetStore,
        reached: &[Option<Facts>],
        goal: usize,
        blame: &mut Blame,
    ) -> Result<(), Error> {
        let mut lacking = vec![Facts::default(); reached.len()];
        // By place: when it was last looked at, and when its lacking facts last grew.
        let (mut now, mut seen, mut grown) = (1, vec![0; reached.len()], vec![1; reached.len()]);
        let mut last_sweep = 0;
        while core::mem::replace(&mut last_sweep, now) != now {
            for (place, facts) in reached.iter().enumerate().rev() {
                let Place { exits, meets, .. } = &self.places[place];
                let targets = exits.iter().map(|exit| exit.1);
                let mut targets = targets.filter(|it| reached[*it].is_some()).chain([place]);
                let is_due = |_: &&Facts| targets.any(|it| grown[it] > seen[place]);
                let Some(facts) = facts.as_ref().filter(is_due) else {
                    continue;
                };
                now += 1;
                seen[place] = now;
                self.valuation.forget();
                blame.blamed.clear();
                let mut here = Scene {
                    circuit: sets.circuit()?,
                    valuation: &mut self.valuation,
                    facts,
                    lacking: lacking[place].clone(),
                    blame,
                };
                here.keep_false(meets[goal])?;
                for (number, target) in exits {
                    let (step, wanted) = (&self.moves[*number], &lacking[*target]);
                    let mut carried = wanted.except(&step.erases);
                    if step.marks >> goal & 1 == 1
                        || reached[*target].is_none()
                        || carried.any(|(index, word)| word & facts.word(index) != 0)
                    {
                        here.keep_false(step.under)?;
                        continue;
                    }
                    here.lacking.add_except(wanted, &step.erases);
                    for (_, under) in step.gives.iter().filter(|given| wanted.has(given.0)) {
                        here.keep_false(*under)?;
                    }
                }
                for (fact, needs) in &self.derivations {
                    if here.lacking.has(*fact) && !needs.iter().any(|it| here.lacking.has(*it)) {
                        let missing = needs.iter().find(|need| !facts.has(**need));
                        here.lacking.add(*missing.ok_or_else(not_false)?);
                    }
                }
                if lacking[place].add_except(&here.lacking, &Facts::default()) {
                    now += 1;
                    grown[place] = now;
                }
            }
        }
        Ok(())
    }
}

fn not_false() -> Error {
    Error::Internal("an estimate blamed what a candidate does have".into())
}

struct Blame<'b> {
    member: &'b [usize],
    /// Which is blamed where an option and a fact are both missing.
    blames_options: bool,
    /// By decision, the options that might help.
    options: Vec<Options>,
    /// The gates that are kept false at the present place.
    blamed: FastMap<Set, ()>,
}

/// One place, while it is traced back.
struct Scene<'s, 'b> {
    circuit: &'s Circuit,
    valuation: &'s mut Valuation,
    facts: &'s Facts,
    lacking: Facts,
    blame: &'s mut Blame<'b>,
}

impl Scene<'_, '_> {
    /// How unwelcome it is to blame a set. `None` if it is not false.
    fn price(&mut self, set: Set) -> Option<u8> {
        let (blame, facts) = (&self.blame, |fact| self.facts.has(fact));
        let is_false = !self.valuation.holds(self.circuit, set, blame.member, facts);
        is_false.then(|| match self.circuit.gates()[set.gate()] {
            Gate::Fact(fact) if self.lacking.has(fact as usize) => 0,
            Gate::Takes(it) if blame.options[it as usize].includes(self.circuit.options(set)) => 0,
            Gate::And(..) if blame.blamed.contains_key(&set) => 0,
            Gate::Takes(_) if blame.blames_options => 1,
            Gate::Takes(_) => 3,
            _ => 2,
        })
    }

    fn keep_false(&mut self, set: Set) -> Result<(), Error> {
        let mut open = vec![set];
        while let Some(set) = open.pop() {
            if self.price(set).ok_or_else(not_false)? == 0 {
                continue;
            }
            match self.circuit.gates()[set.gate()] {
                Gate::Never => {}
                Gate::Fact(_) if set.is_complement() => return Err(not_false()),
                Gate::Fact(fact) => drop(self.lacking.add(fact as usize)),
                Gate::Takes(it) => self.blame.options[it as usize] |= self.circuit.options(set),
                Gate::And(a, b) => {
                    self.blame.blamed.insert(set, ());
                    if set.is_complement() {
                        open.extend([!a, !b]);
                    } else {
                        let prices = [a, b].map(|part| Some((self.price(part)?, part)));
                        open.extend(prices.into_iter().flatten().min().map(|it| it.1));
                    }
                }
            }
        }
        Ok(())
    }
}
