//! Shares a space between threads. Each part works out its own steps and finds its own attacks, so two
//! halves are about a third more work than the whole.

use super::narrowing::decision_order;
use super::questions::Search;
use super::sieve::FEW;
use crate::Budget;
use crate::engine::sets::{Set, SetStore};
use crate::report::Error;
use alloc::{vec, vec::Vec};

impl Search<'_> {
    /// Like [`valid`](Self::valid), or with a ration like [`try_valid`](Self::try_valid), on all the
    /// threads of the budget's crew.
    pub fn valid_in_parts(
        &mut self,
        sets: &mut SetStore,
        within: Set,
        ration: Option<u64>,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        let parts = self.parts(sets, within, budget.threads());
        if parts.len() > 1 {
            // Parts that finish with so little show that the whole would have finished too.
            let share = ration.map(|it| it / (2 * parts.len() as u64));
            let (this, outer, all) = (&*self, &*sets, sets.count(within));
            let decided = budget.each(&parts, |part, budget| {
                let mut own = SetStore::new(outer.arities(), budget.byte_limit());
                let (mut search, part) = (this.clone(), own.import(outer, *part));
                search.elsewhere = all - own.count(part);
                match search.rationed(&mut own, part, share, budget) {
                    // The whole is searched then, so that a limit gives the answer that one thread gives.
                    Err(Error::Limit(_)) => Ok(None),
                    valid => Ok(valid?.map(|valid| (search, own, valid))),
                }
            });
            if let Some(decided) = decided.into_iter().collect::<Result<Option<Vec<_>>, _>>()? {
                let mut valid = Set::EMPTY;
                for (search, own, found) in decided {
                    let found = sets.import(&own, found);
                    valid = sets.or(valid, found);
                    self.most_states = self.most_states.max(search.most_states);
                    self.most_bytes = self.most_bytes.max(search.most_bytes);
                }
                return sets.check().map(|()| Some(valid));
            }
        }
        self.rationed(sets, within, ration, budget)
    }

    fn rationed(
        &mut self,
        sets: &mut SetStore,
        within: Set,
        ration: Option<u64>,
        budget: &mut Budget,
    ) -> Result<Option<Set>, Error> {
        match ration {
            Some(ration) => self.try_valid(sets, within, ration, budget),
            None => self.valid(sets, within, budget).map(Some),
        }
    }

    /// Halves them by the decisions at the top of the diagrams, whose branches share least.
    fn parts(&self, sets: &mut SetStore, within: Set, threads: usize) -> Vec<Set> {
        /// Past this, the work that parts repeat outweighs what they save.
        const MOST: usize = 4;
        let mut parts = vec![within];
        while 2 * parts.len() <= threads.min(MOST) && sets.count(within) > FEW {
            let mut halves = Vec::new();
            for part in parts {
                let options = sets.options_taken(part);
                let mut order = decision_order(self.space).into_iter();
                let Some(split) = order.find(|it| options[*it].len() > 1) else {
                    return vec![within];
                };
                let even = Vec::from_iter(options[split].iter().step_by(2).copied());
                let half = sets.product(|it, option| it != split || even.contains(&option));
                halves.extend([sets.and(part, half), sets.minus(part, half)]);
            }
            parts = halves;
        }
        parts
    }
}
