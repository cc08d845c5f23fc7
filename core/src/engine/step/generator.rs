//! Works out the steps of one state: it splits sketches on demand, and counts them against their limit.

use super::rules::images::Images;
use super::sketch::{Need, Sketch};
use super::state::{Read, Reader};
use super::system::System;
use super::witnesses::Aim;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::*;
use crate::report::Error;
use crate::text::limits;
use alloc::{format, vec::Vec};

/// In the units of `SetStore::spent`.
const EFFORT_OF_A_SKETCH: usize = 20;

pub struct Generator<'a> {
    pub system: &'a System<'a>,
    pub program: &'a Program,
    pub sets: &'a mut SetStore,
    pub reader: Reader<'a>,
    pub images: &'a mut Images,
    /// Set when the steps are wanted with their labels.
    pub aim: Option<Aim<'a>>,
    /// If only some transitions are wanted: those, each with its machine.
    pub allowed: Option<&'a [(usize, usize)]>,
    /// Whether a list of such steps has left some out.
    pub abridged: bool,
    /// Set when a run is imitated: the label that travelled in it.
    pub model_label: Option<&'a Label>,
    /// Whether the reader's tables are exact, as in an imitation, and not the outer bound of an estimate.
    pub exact_tables: bool,
    /// Whether it [puts off](super::reductions::debts) asking what a sender knows.
    pub defers: bool,
    /// Whether it leaves out the steps that have a [twin](super::reductions::twins).
    pub skips_twins: bool,
    pub made: usize,
    /// Machines and transitions that a value outside a variable's type has blocked.
    pub unstorable: Vec<(usize, usize)>,
}

impl<'a> Generator<'a> {
    pub fn new(reader: Reader<'a>, sets: &'a mut SetStore, images: &'a mut Images) -> Self {
        Generator {
            system: reader.system,
            program: reader.system.program,
            sets,
            reader,
            aim: None,
            model_label: None,
            allowed: None,
            exact_tables: false,
            images,
            abridged: false,
            defers: false,
            skips_twins: false,
            made: 0,
            unstorable: Vec::new(),
        }
    }

    /// What was read; or an error if sketches were dropped at a limit.
    pub fn finish(self) -> Result<Vec<Read>, Error> {
        self.sets.spend(EFFORT_OF_A_SKETCH);
        self.sets.check_ration()?;
        match self.made <= limits::SKETCHES {
            true => Ok(self.reader.into_reads()),
            false => Err(Error::Limit(format!(
                "the limit of {} ways to take one transition, weighted by size",
                limits::SKETCHES
            ))),
        }
    }

    /// A wide sketch or state counts as several, so that the limit bounds memory too.
    pub fn may_branch(&mut self, sketch: &Sketch) -> bool {
        let size = 1 + (sketch.width() + 4 * self.system.words) / limits::SKETCH_WIDTH;
        self.made += size;
        self.sets.spend(size * EFFORT_OF_A_SKETCH);
        self.made <= limits::SKETCHES && !self.sets.is_spent()
    }

    /// Whether any of these candidates is asked about.
    pub(super) fn matters(&mut self, candidates: Set) -> bool {
        self.sets.meets(candidates, self.images.scope)
    }

    /// A copy of the sketch, if `change` leaves it possible.
    pub(super) fn variant(
        &mut self,
        sketch: &Sketch,
        change: impl FnOnce(&mut Self, &mut Sketch) -> bool,
    ) -> Option<Sketch> {
        let mut copy = self.may_branch(sketch).then(|| sketch.clone())?;
        let before = copy.condition;
        (change(self, &mut copy) && (copy.condition == before || self.matters(copy.condition)))
            .then_some(copy)
    }

    pub(super) fn copy(&mut self, sketch: &Sketch) -> Option<Sketch> {
        self.variant(sketch, |_, _| true)
    }

    /// Runs `work` on each sketch, splitting it until `work` can answer. `None` drops the sketch.
    pub fn settle<T>(
        &mut self,
        mut sketches: Vec<Sketch>,
        mut work: impl FnMut(&mut Self, &mut Sketch) -> Result<Option<T>, Need>,
    ) -> Vec<(Sketch, T)> {
        let mut settled = Vec::with_capacity(sketches.len());
        sketches.reverse();
        while let Some(mut sketch) = sketches.pop() {
            match work(self, &mut sketch) {
                Ok(result) => settled.extend(result.map(|result| (sketch, result))),
                Err(Need::Load(cell)) => {
                    let contents = self.contents(cell);
                    sketches.extend(sketch.load(self.sets, cell, &contents).then_some(sketch));
                }
                Err(Need::Knowledge) => {
                    sketches.extend(self.pay_debts(&mut sketch, |_| true).then_some(sketch));
                }
                Err(Need::Split(unknown, part)) if self.pays_first(&sketch, unknown, part) => {
                    sketches.extend(self.pay_for(&mut sketch, unknown).then_some(sketch));
                }
                Err(Need::Split(unknown, part)) => {
                    let (values, start) = (sketch.values(unknown), sketches.len());
                    let mut rest = values;
                    while let Some(first) = rest.first() {
                        let piece = part.map_or(ValueSet::only(first), |part| {
                            if rest == values { values & part } else { rest }
                        });
                        rest = rest - piece;
                        if rest.is_empty() {
                            sketches
                                .extend(sketch.narrow(self.sets, unknown, piece).then_some(sketch));
                            break;
                        }
                        sketches.extend(
                            self.variant(&sketch, |this, copy| {
                                copy.narrow(this.sets, unknown, piece)
                            }),
                        );
                    }
                    sketches[start..].reverse();
                }
            }
        }
        settled
    }

    pub fn keep(
        &mut self,
        sketches: Vec<Sketch>,
        mut test: impl FnMut(&mut Self, &mut Sketch) -> Result<bool, Need>,
    ) -> Vec<Sketch> {
        self.settle(sketches, |this, sketch| {
            Ok(test(this, sketch)?.then_some(()))
        })
        .into_iter()
        .map(|settled| settled.0)
        .collect()
    }

    pub(super) fn each(
        &mut self,
        sketches: Vec<Sketch>,
        mut stage: impl FnMut(&mut Self, Sketch) -> Vec<Sketch>,
    ) -> Vec<Sketch> {
        let mut all = Vec::new();
        for sketch in sketches {
            let mut more = stage(self, sketch);
            if all.is_empty() {
                all = more
            } else {
                all.append(&mut more)
            }
        }
        all
    }
}
