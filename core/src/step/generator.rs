//! Works out the steps of one state: it splits drafts on demand, and counts them against their limit.

use super::draft::{Draft, Need};
use super::images::Images;
use super::state::{Read, Reader, Word};
use super::system::System;
use crate::diagram::Diagrams;
use crate::limits;
use crate::program::*;
use crate::report::Error;
use alloc::{format, vec::Vec};

pub struct Generator<'a> {
    pub system: &'a System<'a>,
    pub program: &'a Program,
    pub sets: &'a mut Diagrams,
    pub reader: Reader<'a>,
    pub images: &'a mut Images,
    pub made: usize,
    /// Machines and transitions that a value outside a variable's type has blocked.
    pub unstorable: Vec<(usize, usize)>,
}

impl<'a> Generator<'a> {
    pub fn new(
        system: &'a System<'a>,
        sets: &'a mut Diagrams,
        images: &'a mut Images,
        state: &'a [Word],
    ) -> Self {
        Generator {
            system,
            program: system.program,
            sets,
            reader: Reader::new(system, state),
            images,
            made: 0,
            unstorable: Vec::new(),
        }
    }

    /// What was read; or an error if drafts were dropped at the limit.
    pub fn finish(self) -> Result<Vec<Read>, Error> {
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
        self.made += 1 + (draft.width() + 4 * self.system.words) / limits::DRAFT_WIDTH;
        self.made <= limits::DRAFTS
    }

    /// A copy of the draft, if `change` leaves it possible.
    pub(super) fn variant(
        &mut self,
        draft: &Draft,
        change: impl FnOnce(&mut Self, &mut Draft) -> bool,
    ) -> Option<Draft> {
        let mut copy = self.may_branch(draft).then(|| draft.clone())?;
        change(self, &mut copy).then_some(copy)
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
                Err(Need { unknown, part }) => {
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
