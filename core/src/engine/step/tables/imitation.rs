//! Finds the candidates under which a run of one candidate can be imitated, step for step.
//!
//! One attack so rules out a whole class of candidates, at the cost of one path. The same
//! transitions are taken with the same design labels, but the platform labels are each candidate's
//! own. [Tables](super) serve as the state. Here they are exact: wherever a candidate
//! leaves a choice, one value is picked for it, so each cell has one value for each candidate.

use super::{Classes, Tables, Way, closed, joined};
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::System;
use crate::engine::step::generator::Generator;
use crate::engine::step::rules::images::Images;
use crate::engine::step::sketch::{Placed, Sketch, Weight};
use crate::engine::step::starts::{Course, Start};
use crate::engine::step::state::Reader;
use crate::language::program::*;
use crate::report::Error;
use alloc::{vec, vec::Vec};

pub struct Imitator<'a> {
    system: System<'a>,
    images: Images,
}

fn may_be(sketch: &Sketch, placed: Option<Placed>, label: Option<&Label>) -> bool {
    match (placed, label) {
        (Some(placed), Some(label)) => {
            let mut slots = label.values.iter().enumerate();
            placed.event == label.event
                && slots.all(|(slot, value)| sketch.values(placed.first + slot).contains(*value))
        }
        (placed, label) => placed.is_none() && label.is_none(),
    }
}

fn imitates(sketch: &Sketch, model: &Witness) -> bool {
    let moves = sketch
        .moves
        .iter()
        .map(|step| (step.machine, step.transition));
    let handed = sketch.labels().filter(|label| label.handed_to.is_some());
    moves.eq(model.moves.iter().copied())
        && (sketch.platform.is_none() || may_be(sketch, sketch.design, model.design.as_ref()))
        && handed
            .zip(&model.handed)
            .all(|(placed, label)| may_be(sketch, Some(placed), Some(&label.1)))
}

impl Generator<'_> {
    /// What a cell may hold. An estimate lets a node be ignorant of anything, which is not so here.
    pub fn contents(&mut self, cell: usize) -> Weight {
        let contents = self.reader.contents(cell);
        let is_question = self
            .reader
            .tables
            .is_some_and(|tables| cell >= tables.question(0, 0));
        match &contents[..] {
            [known, unknown] if self.exact_tables && is_question => {
                [*known, (unknown.0, self.sets.minus(Set::ALL, known.1))].into()
            }
            _ => contents,
        }
    }

    /// Leaves an unknown one value for each candidate: the imitated run's, where that is possible.
    pub fn pin(&mut self, sketch: &mut Sketch, unknown: usize) -> bool {
        let (root, values) = (sketch.root(unknown), sketch.values(unknown));
        if values.single().is_some() {
            return true;
        }
        let preferred = sketch
            .carrier()
            .zip(self.model_label)
            .and_then(|(carrier, model)| {
                let mut slots = model
                    .values
                    .iter()
                    .enumerate()
                    .filter(|_| carrier.event == model.event);
                slots
                    .find(|(slot, _)| sketch.root(carrier.first + slot) == root)
                    .map(|slot| *slot.1)
            });
        let mut classes = sketch.classes(self.sets, root, values);
        let has_preferred = |values: ValueSet| preferred.filter(|value| values.contains(*value));
        classes.sort_by_cached_key(|class| has_preferred(class.0).is_none());
        let (mut served, mut cases) = (Set::EMPTY, Vec::new());
        for (values, weight) in classes.iter().copied() {
            let value = has_preferred(values).or(values.first()).map(ValueSet::only);
            let under = self.sets.minus(weight, served);
            served = self.sets.or(served, weight);
            cases.extend(
                value
                    .filter(|_| !under.is_empty())
                    .map(|value| (value, under)),
            );
        }
        cases == classes || sketch.weigh(self.sets, root, &cases.into())
    }

    fn ways(&mut self, start: usize, model: &Witness) -> Vec<Way> {
        let mut sketches = self.sketches(start);
        sketches.retain(|sketch| imitates(sketch, model));
        let mut settled = self.settle(sketches, |this, sketch| this.effect(sketch));
        // The first way that fits a candidate counts, and the run's own candidate must keep its own.
        settled
            .sort_by_cached_key(|(sketch, _)| !may_be(sketch, sketch.carrier(), model.carrier()));
        let mut ways = Vec::new();
        for (mut sketch, effect) in settled {
            let open: Vec<usize> = sketch.open().collect();
            if open.into_iter().all(|root| self.pin(&mut sketch, root)) {
                ways.push(self.way(&sketch, &effect));
            }
        }
        ways
    }
}

impl<'a> Imitator<'a> {
    /// Its answers are right only for the candidates of `scope`. The system must not forget.
    pub fn new(system: System<'a>, scope: Set) -> Self {
        Imitator {
            system,
            images: Images::new(scope),
        }
    }

    /// Some candidates that have a run like this one, which ends at the goal.
    pub fn imitating(
        &mut self,
        sets: &mut SetStore,
        run: &[Witness],
        goal: usize,
    ) -> Result<Set, Error> {
        let (system, scope) = (&self.system, self.images.scope);
        let (mut tables, state) = (
            Tables::start(system, vec![false; system.program.initial_cells.len()]),
            system.initial_state(),
        );
        let (mut following, mut meeting) = (Set::ALL, Set::EMPTY);
        for model in run {
            let begins_it = |(_, start): &(usize, &Start)| {
                let course = if model.unanswered {
                    Course::Unanswered
                } else {
                    Course::Answered
                };
                let sent = model.design.as_ref().or(model.platform.as_ref());
                Some(&(start.machine, start.transition)) == model.moves.first()
                    && start.course == course
                    && start
                        .only
                        .zip(sent)
                        .is_none_or(|((slot, values), sent)| values.contains(sent.values[slot]))
            };
            let Some((start, _)) = system.starts.iter().enumerate().find(begins_it) else {
                return Ok(Set::EMPTY);
            };
            let mut generator = Generator::new(
                Reader::of_tables(system, &state, &tables),
                sets,
                &mut self.images,
            );
            generator.exact_tables = true;
            generator.model_label = model.carrier();
            generator.allowed = Some(&model.moves);
            let mut ways = generator.ways(start, model);
            generator.finish()?;
            let mut served = Set::EMPTY;
            ways.retain_mut(|way| {
                way.under = sets.minus(way.under, served);
                let matters = sets.meets(way.under, following);
                served = if matters {
                    sets.or(served, way.under)
                } else {
                    served
                };
                matters
            });
            following = sets.and(following, served);
            meeting = sets.union(
                ways.iter()
                    .filter(|way| way.marks >> goal & 1 == 1)
                    .map(|way| way.under),
            );
            for way in &ways {
                // What the tables hold for a candidate that has dropped out does not matter.
                let under = if ways.len() == 1 { Set::ALL } else { way.under };
                let taken = |sets: &mut SetStore, classes: &Classes| -> Classes {
                    classes
                        .iter()
                        .map(|class| (class.0, sets.and(class.1, under)))
                        .collect()
                };
                for (cell, classes) in &way.writes {
                    let others = tables.entries[*cell]
                        .iter()
                        .map(|class| (class.0, sets.minus(class.1, under)));
                    let (others, classes) = (others.collect::<Classes>(), taken(sets, classes));
                    tables.entries[*cell] =
                        joined(sets, &[], &[others, classes].concat(), scope).into();
                }
                for (node, classes) in &way.learned {
                    let (entry, classes) = (tables.knowledge(*node), taken(sets, classes));
                    let known = joined(sets, &tables.entries[entry], &classes, scope);
                    tables.entries[entry] = closed(system, sets, *node, known, scope).into();
                }
            }
        }
        if let Goal::State(term) = &system.program.goals[goal] {
            let mut generator = Generator::new(
                Reader::of_tables(system, &state, &tables),
                sets,
                &mut self.images,
            );
            generator.exact_tables = true;
            generator.model_label = run.last().and_then(Witness::carrier);
            meeting = generator.satisfying(term);
            generator.finish()?;
        }
        let found = sets.and(following, meeting);
        sets.check().map(|()| found)
    }
}
