//! How far an unfinished search of a space has got.

use super::sieve::Sieve;
use crate::Budget;
use crate::engine::sets::Region;
use crate::language::program::{Program, Space};
use alloc::vec::Vec;
use core::cmp::Reverse;

pub struct Standing {
    pub asked: u128,
    pub undecided: u128,
    pub holding: u128,
    /// Some boxes of those that hold.
    pub boxes: Vec<Region>,
    /// Decisions, the costliest first, each with the number of its options that are still undecided.
    pub costly: Vec<(usize, usize)>,
}

pub type Report = fn(&Program, &Space, Standing, &mut Budget);

impl Sieve<'_> {
    pub(super) fn tell(&mut self, budget: &mut Budget) {
        const BOXES: usize = 3;
        let Some(report) = self.report.filter(|_| !self.undecided.is_empty()) else {
            return;
        };
        let options = self.sets.options_taken(self.undecided);
        let mut costly = Vec::from_iter(
            options
                .iter()
                .map(Vec::len)
                .enumerate()
                .filter(|field| field.1 > 1),
        );
        costly.sort_by_cached_key(|(decision, options)| Reverse((self.costs[*decision], *options)));
        let standing = Standing {
            asked: self.asked,
            undecided: self.sets.count(self.undecided) + self.elsewhere,
            holding: self.sets.count(self.holding),
            boxes: self.sets.some_boxes(self.holding, BOXES),
            costly,
        };
        if self.sets.check().is_ok() {
            report(self.program, self.space, standing, budget);
        }
    }
}
