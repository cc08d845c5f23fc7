//! Shares a space between threads. Each part works out its own steps and finds its own attacks, so two
//! halves are about a third more work than the whole. That pays only if a thread is idle.

use super::parts::Parts;
use super::questions::Search;
use super::sieve::{Estimated, FEW, Sieve};
use crate::Budget;
use crate::engine::sets::{Set, SetStore};
use crate::report::Error;
use alloc::{sync::Arc, vec, vec::Vec};
use core::cmp::Reverse;
use core::sync::atomic::{AtomicBool, Ordering};

impl Search<'_> {
    /// Like [`valid`](Self::valid), or with a ration like [`try_valid`](Self::try_valid), on the
    /// threads of the budget's crew.
    pub fn valid_in_parts(
        &mut self,
        sets: &mut SetStore,
        within: Set,
        ration: Option<u64>,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let (first_ration, splits) = (ration.unwrap_or(self.ration), self.splits);
        let finish = |sieve: &mut Sieve, shared_by: u64, budget: &mut Budget| match ration {
            Some(ration) => sieve.sift(Set::ALL, ration / shared_by, budget),
            None => (Parts::new(sieve, false).decide(first_ration, splits, budget)).map(|()| true),
        };
        let work = |sieve: &mut Sieve, budget: &mut Budget| {
            if budget.threads() > 1 && sieve.begin(first_ration, budget)? != Estimated::Hopeless {
                let parts = sieve.halves(1 + budget.idle_threads());
                // Parts that finish with so little show that the whole would have finished too.
                let part =
                    |it: &mut Sieve, own: &mut Budget| finish(it, 2 * parts.len() as u64, own);
                if parts.len() > 1 && sieve.decide_apart(&parts, part, budget)? {
                    return Ok(true);
                }
            }
            finish(sieve, 1, budget)
        };
        self.sieved(sets, &self.claims(), within, work, budget)
    }
}

impl Sieve<'_> {
    /// Unless all parts finish, it keeps nothing, so that a limit gives the answer that one thread gives.
    fn decide_apart(
        &mut self,
        parts: &[Set],
        finish: impl Fn(&mut Sieve, &mut Budget) -> Result<bool, Error> + Sync,
        budget: &mut Budget,
    ) -> Result<bool, Error> {
        let (whole, has_failed) = (&*self, &Arc::new(AtomicBool::new(false)));
        let decided = budget.each(parts, |part, budget| {
            let mut own = whole.clone();
            own.elsewhere = own.sets.count(own.undecided) - own.sets.count(*part);
            (own.undecided, own.sets.byte_limit) = (*part, budget.byte_limit());
            match budget.unless(has_failed, |budget| finish(&mut own, budget)) {
                Ok(true) => return Ok(Some(own)),
                Ok(false) | Err(Error::Limit(_)) => has_failed.store(true, Ordering::Relaxed),
                Err(Error::Cancelled) if has_failed.load(Ordering::Relaxed) => {}
                Err(other) => {
                    own.tell(budget);
                    return Err(other);
                }
            }
            Ok(None)
        });
        // The parts have told more than is known here.
        let decided = decided.into_iter().collect::<Result<Option<Vec<_>>, _>>();
        let Some(decided) = decided.inspect_err(|_| self.report = None)? else {
            return Ok(false);
        };
        for part in decided {
            let holding = self.sets.import(&part.sets, part.holding);
            self.holding = self.sets.or(self.holding, holding);
            self.most_states = self.most_states.max(part.most_states);
            self.most_bytes = self.most_bytes.max(part.most_bytes);
        }
        self.undecided = Set::EMPTY;
        self.sets.check().map(|()| true)
    }

    /// Halves the undecided by the decisions at the top of the diagrams, whose branches share least.
    fn halves(&mut self, threads: usize) -> Vec<Set> {
        /// Past this, the work that parts repeat outweighs what they save.
        const MOST: usize = 4;
        let (sets, mut parts) = (&mut self.sets, vec![self.undecided]);
        while 2 * parts.len() <= threads.min(MOST) && sets.count(self.undecided) > FEW {
            let mut halves = Vec::new();
            for part in &parts {
                let options = sets.options_taken(*part);
                let Some(split) = self.order.iter().find(|it| options[**it].len() > 1) else {
                    return parts;
                };
                let mut pieces = Vec::from_iter(options[*split].iter().map(|option| {
                    let taking = sets.option(*split, *option);
                    sets.and(*part, taking)
                }));
                pieces.sort_by_cached_key(|piece| Reverse(sets.count(*piece)));
                let mut two = [Set::EMPTY; 2];
                for piece in pieces {
                    let smaller = usize::from(sets.count(two[1]) < sets.count(two[0]));
                    two[smaller] = sets.or(two[smaller], piece);
                }
                halves.extend(two);
            }
            parts = halves;
        }
        parts
    }
}
