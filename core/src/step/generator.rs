//! Works out the steps of one state: it splits drafts on demand, and counts them against their limit.

use super::draft::{Draft, Need};
use super::images::Images;
use super::state::{Read, Reader};
use super::system::System;
use super::witnesses::Aim;
use crate::diagram::{Diagrams, Set};
use crate::limits;
use crate::program::*;
use crate::report::Error;
use alloc::{format, vec::Vec};

/// In the units of `Diagrams::spent`.
const EFFORT_OF_A_DRAFT: usize = 20;

pub struct Generator<'a> {
    pub system: &'a System<'a>,
    pub program: &'a Program,
    pub sets: &'a mut Diagrams,
    pub reader: Reader<'a>,
    pub images: &'a mut Images,
    /// Set when the steps are wanted with their labels.
    pub aim: Option<Aim<'a>>,
    /// Set when a run is imitated: the label that travelled in it.
    pub model_label: Option<&'a Label>,
    /// Whether a list of such steps has left some out.
    pub abridged: bool,
    pub made: usize,
    /// Machines and transitions that a value outside a variable's type has blocked.
    pub unstorable: Vec<(usize, usize)>,
}

impl<'a> Generator<'a> {
    pub fn new(reader: Reader<'a>, sets: &'a mut Diagrams, images: &'a mut Images) -> Self {
        Generator {
            system: reader.system,
            program: reader.system.program,
            sets,
            reader,
            aim: None,
            model_label: None,
            images,
            abridged: false,
            made: 0,
            unstorable: Vec::new(),
        }
    }

    /// What was read; or an error if drafts were dropped at a limit.
    pub fn finish(self) -> Result<Vec<Read>, Error> {
        self.sets.spend(EFFORT_OF_A_DRAFT);
        self.sets.check_ration()?;
        match self.made <= limits::DRAFTS {
            true => Ok(self.reader.into_reads()),
            false => Err(Error::Limit(format!(
                "the limit of {} ways to take one transition, weighted by size",
                limits::DRAFTS
            ))),
        }
    }

    /// A wide draft or state counts as several, so that the limit bounds memory too.
    pub fn may_branch(&mut self, draft: &Draft) -> bool {
        let size = 1 + (draft.width() + 4 * self.system.words) / limits::DRAFT_WIDTH;
        self.made += size;
        self.sets.spend(size * EFFORT_OF_A_DRAFT);
        self.made <= limits::DRAFTS && !self.sets.is_spent()
    }

    /// Whether any of these candidates is asked about.
    pub(super) fn matters(&mut self, candidates: Set) -> bool {
        self.sets.meets(candidates, self.images.scope)
    }

    /// A copy of the draft, if `change` leaves it possible.
    pub(super) fn variant(
        &mut self,
        draft: &Draft,
        change: impl FnOnce(&mut Self, &mut Draft) -> bool,
    ) -> Option<Draft> {
        let mut copy = self.may_branch(draft).then(|| draft.clone())?;
        let before = copy.condition;
        (change(self, &mut copy) && (copy.condition == before || self.matters(copy.condition)))
            .then_some(copy)
    }

    pub(super) fn copy(&mut self, draft: &Draft) -> Option<Draft> {
        self.variant(draft, |_, _| true)
    }

    /// Runs `work` on each draft, splitting it until `work` can answer. `None` drops the draft.
    pub fn settle<T>(
        &mut self,
        mut drafts: Vec<Draft>,
        mut work: impl FnMut(&mut Self, &mut Draft) -> Result<Option<T>, Need>,
    ) -> Vec<(Draft, T)> {
        let mut settled = Vec::with_capacity(drafts.len());
        drafts.reverse();
        while let Some(mut draft) = drafts.pop() {
            match work(self, &mut draft) {
                Ok(result) => settled.extend(result.map(|result| (draft, result))),
                Err(Need::Load(cell)) => {
                    let contents = self.contents(cell);
                    drafts.extend(draft.load(self.sets, cell, &contents).then_some(draft));
                }
                Err(Need::Split(unknown, part)) => {
                    let (values, start) = (draft.values(unknown), drafts.len());
                    let mut rest = values;
                    while let Some(first) = rest.first() {
                        let piece = part.map_or(ValueSet::only(first), |part| {
                            if rest == values { values & part } else { rest }
                        });
                        rest = rest - piece;
                        if rest.is_empty() {
                            drafts.extend(draft.narrow(self.sets, unknown, piece).then_some(draft));
                            break;
                        }
                        drafts.extend(
                            self.variant(&draft, |this, copy| {
                                copy.narrow(this.sets, unknown, piece)
                            }),
                        );
                    }
                    drafts[start..].reverse();
                }
            }
        }
        settled
    }

    pub fn keep(
        &mut self,
        drafts: Vec<Draft>,
        mut test: impl FnMut(&mut Self, &mut Draft) -> Result<bool, Need>,
    ) -> Vec<Draft> {
        self.settle(drafts, |this, draft| Ok(test(this, draft)?.then_some(())))
            .into_iter()
            .map(|settled| settled.0)
            .collect()
    }

    pub(super) fn each(
        &mut self,
        drafts: Vec<Draft>,
        mut stage: impl FnMut(&mut Self, Draft) -> Vec<Draft>,
    ) -> Vec<Draft> {
        let mut all = Vec::new();
        for draft in drafts {
            let mut more = stage(self, draft);
            if all.is_empty() {
                all = more
            } else {
                all.append(&mut more)
            }
        }
        all
    }
}
