//! The steps of one mapping with their labels, for traces and the simulator.

use super::generator::Generator;
use super::reductions::open_cells::OPEN;
use super::rules::images::Images;
use super::sketch::{Need, Placed, Sketch};
use super::starts::Course;
use super::state::{Reader, Word, byte};
use super::{Actors, Change, Step, Stepper};
use crate::engine::sets::{Set, SetStore};
use crate::language::program::*;
use crate::report::{Error, Layer};
use crate::text::limits;
use alloc::{format, vec::Vec};

/// Which steps are wanted. Of several labels with one effect, the first stands for all.
#[derive(Clone, Copy, Default)]
pub struct Aim<'a> {
    /// Unless there are at most this many.
    pub spelt_out: Option<usize>,
    /// Whether a very long list may be cut down.
    pub abridged: bool,
    /// Whether each way to start a step gets only its share of the limit, and lists what fits in that.
    pub rationed: bool,
    pub sender: Option<usize>,
    /// The label that travels, perhaps without its results.
    pub label: Option<&'a Label>,
    /// What the cells hold afterwards, where the step has a choice.
    pub cells: Option<&'a [Value]>,
}

pub struct Listed {
    pub witness: Witness,
    pub marks: Marks,
    actors: Actors,
    pub next: Vec<Word>,
    /// Open cells, each with the value that the step takes it to have held.
    before: Vec<(usize, Value)>,
}

impl Generator<'_> {
    /// Narrows a sent label to the one that is wanted. Returns `false` if it cannot be.
    pub(super) fn aim_at(&mut self, sketch: &mut Sketch, sent: Placed) -> bool {
        let Some(wanted) = self.aim.and_then(|aim| aim.label) else {
            return true;
        };
        if sent.event != wanted.event {
            let layer = |event: usize| self.program.events[event].layer;
            return (layer(sent.event), layer(wanted.event)) == (Layer::Design, Layer::Platform);
        }
        let mut slots = wanted.values.iter().enumerate();
        slots.all(|(slot, value)| {
            sketch.narrow(self.sets, sent.first + slot, ValueSet::only(*value))
        })
    }

    /// Splits sketches until their labels are concrete, where that gives at most `most` for a sketch.
    fn spell_out(&mut self, sketches: Vec<Sketch>, most: usize) -> Vec<Sketch> {
        /// People choose between design labels, so those are listed more generously.
        const DESIGN_LABELS: usize = 256;
        self.keep(sketches, |_, sketch| {
            let most = if sketch.platform.is_none() {
                most.max(DESIGN_LABELS)
            } else {
                most
            };
            let count = tuple_count(sketch.open().map(|unknown| sketch.values(unknown)));
            match sketch.open().next() {
                Some(unknown) if count <= most => Err(Need::Split(unknown, None)),
                _ => Ok(true),
            }
        })
    }

    fn listed(&mut self, sketches: Vec<Sketch>, state: &[Word]) -> Vec<Listed> {
        let (events, mut listed) = (&self.program.events, Vec::new());
        for (sketch, effect) in self.settle(sketches, |this, sketch| this.effect(sketch)) {
            for ending in self.endings(&sketch, &effect) {
                let value = |unknown| {
                    let pick = ending
                        .picks
                        .iter()
                        .find(|pick| pick.0 == sketch.root(unknown));
                    pick.map(|pick| pick.1)
                        .or(sketch.values(unknown).first())
                        .unwrap_or(UNDEFINED)
                };
                let label = |Placed { event, first, .. }| Label {
                    event,
                    values: (first..first + events[event].slots.len())
                        .map(value)
                        .collect(),
                };
                let handed = sketch
                    .labels()
                    .filter_map(|placed| Some((placed.handed_to?, label(placed))));
                let mut next = state.to_vec();
                self.system
                    .apply(Change::all_of(&ending.masks), state, &mut next);
                listed.push(Listed {
                    witness: Witness {
                        sender: sketch.sender,
                        unanswered: sketch.unanswered,
                        design: sketch.design.map(label),
                        platform: sketch.platform.map(label),
                        handed: handed.collect(),
                        moves: sketch
                            .moves
                            .iter()
                            .map(|step| (step.machine, step.transition))
                            .collect(),
                    },
                    marks: effect.marks,
                    actors: Actors::of_step(self.system.program, &sketch, &effect),
                    next,
                    before: sketch
                        .loaded
                        .iter()
                        .map(|loaded| (loaded.cell, value(loaded.unknown)))
                        .collect(),
                });
            }
        }
        listed
    }
}

impl Stepper<'_> {
    /// For each way to start a step: those that surely happen, whether that list was abridged, and
    /// how many sketches it took.
    fn each_start<'s>(
        &'s self,
        state: &'s [Word],
        aim: Aim<'s>,
    ) -> impl Iterator<Item = Result<(Vec<Listed>, bool, usize), Error>> {
        let (system, mut images, mut sets) = (
            &self.system,
            Images::new(Set::ALL),
            SetStore::new(&[], u64::MAX),
        );
        let is_wanted = move |number: &usize| {
            let start = &system.starts[*number];
            let sender = system.program.machines[start.machine].node;
            start.course != Course::Probe && aim.sender.is_none_or(|wanted| Some(wanted) == sender)
        };
        let starts = (0..system.senders.len()).flat_map(|sender| system.starts_of(sender, state));
        let starts = Vec::from_iter(starts.filter(is_wanted));
        let withheld = match aim.rationed {
            true => limits::SKETCHES - limits::SKETCHES / starts.len().max(1),
            false => 0,
        };
        starts.into_iter().map(move |number| {
            let mut generator = Generator::new(Reader::new(system, state), &mut sets, &mut images);
            (generator.aim, generator.made) = (Some(aim), withheld);
            let mut sketches = generator.sketches(number);
            if let Some(most) = aim.spelt_out {
                sketches = generator.spell_out(sketches, most);
            }
            let listed = generator.listed(sketches, state);
            if aim.rationed && generator.made > limits::SKETCHES {
                (generator.abridged, generator.made) = (true, limits::SKETCHES);
            }
            let found = (listed, generator.abridged, generator.made - withheld);
            generator.finish().map(|_| found)
        })
    }

    /// The steps that surely happen from a state, and whether the list was abridged.
    pub fn witnesses(&self, state: &[Word], aim: Aim) -> Result<(Vec<Listed>, bool), Error> {
        let whole = self.all_witnesses(state, aim);
        match whole.is_err() && aim.abridged && aim.spelt_out.is_none() {
            true => self.all_witnesses(
                state,
                Aim {
                    rationed: true,
                    ..aim
                },
            ),
            false => whole,
        }
    }

    fn all_witnesses(&self, state: &[Word], aim: Aim) -> Result<(Vec<Listed>, bool), Error> {
        let (mut found, mut made, mut abridged) = (Vec::new(), 0, false);
        for start in self.each_start(state, aim) {
            let (mut listed, is_abridged, sketches) = start?;
            found.append(&mut listed);
            (made, abridged) = (made + sketches, abridged || is_abridged);
            if made > limits::SKETCHES {
                return Err(Error::Limit(format!(
                    "the limit of {} steps to list from one state, weighted by size",
                    limits::SKETCHES
                )));
            }
        }
        let is_wanted = |sent: &Label| aim.label.is_none_or(|wanted| wanted.event == sent.event);
        found.retain(|listed| listed.witness.carrier().is_some_and(is_wanted));
        Ok((found, abridged))
    }

    /// Some cells that a state stands for.
    fn an_instance(&self, state: &[Word]) -> Vec<Value> {
        let content = |cell| match byte(state, cell) {
            OPEN => self
                .system
                .open_cells
                .values(cell, |cell| byte(state, cell))
                .first()
                .unwrap_or(UNDEFINED),
            value => value,
        };
        (0..self.system.program.initial_cells.len())
            .map(content)
            .collect()
    }

    /// The events of a path from the first state, each with the cells that it leads to.
    ///
    /// What was left open in a cell is settled by the step that reads it, so this works backwards.
    pub fn events_of(
        &self,
        path: &[(Step, Vec<Word>)],
    ) -> Result<Vec<(Witness, Vec<Value>)>, Error> {
        let (system, first, mut events) = (&self.system, self.system.initial_state(), Vec::new());
        let mut cells = self.an_instance(path.last().map_or(&first, |last| &last.1));
        for (index, (step, searched)) in path.iter().enumerate().rev() {
            let state = index
                .checked_sub(1)
                .map_or(&first, |previous| &path[previous].1);
            let aim = Aim {
                sender: Some(step.actors.sender()),
                cells: Some(&cells),
                ..Aim::default()
            };
            let fits = |Listed {
                            actors,
                            marks,
                            next,
                            ..
                        }: &Listed| {
                let holds = |(cell, value): (usize, &Value)| match byte(next, cell) {
                    OPEN => system
                        .open_cells
                        .values(cell, |cell| byte(next, cell))
                        .contains(*value),
                    held => held == *value,
                };
                *marks == step.marks
                    && *actors == step.actors
                    && cells.iter().enumerate().all(holds)
                    && system.knows_as_much(next, searched)
            };
            let first_fit = |start: Result<(Vec<Listed>, _, _), _>| {
                start.map(|it| it.0.into_iter().find(fits)).transpose()
            };
            let found = self.each_start(state, aim).find_map(first_fit);
            let found = found
                .ok_or_else(|| Error::Internal("a step of a trace has no labels".into()))??;
            let mut earlier = self.an_instance(state);
            for cell in (0..cells.len()).filter(|cell| byte(&found.next, *cell) == OPEN) {
                earlier[cell] = cells[cell];
            }
            found
                .before
                .iter()
                .for_each(|(cell, value)| earlier[*cell] = *value);
            events.push((found.witness, core::mem::replace(&mut cells, earlier)));
        }
        events.reverse();
        Ok(events)
    }
}
