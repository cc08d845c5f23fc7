//! What a finished search says of its candidates. Guesses at knowledge can leave some in doubt.

use super::Graph;
use crate::Budget;
use crate::engine::sets::{Set, SetStore};
use crate::language::program::Claim;
use crate::report::Error;

/// The candidates for which some clauses surely hold, and those for which they may.
#[derive(Clone, Copy)]
pub(super) struct Bounds {
    pub surely: Set,
    pub maybe: Set,
}

impl Graph<'_, '_> {
    /// `scope` may hold no candidate that left the search before the clause was settled for it.
    fn bounds(
        &mut self,
        sets: &mut SetStore,
        claim: Claim,
        scope: Set,
        budget: &mut Budget,
    ) -> Result<Bounds, Error> {
        let (surely_fails, may_fail) = match claim {
            Claim::Never(goal) => (sets.surely(self.met[goal]), sets.maybe(self.met[goal])),
            Claim::Possible(goal) => {
                let met = self.meeting(sets, goal, budget)?;
                (
                    sets.minus(scope, sets.maybe(met)),
                    sets.minus(scope, sets.surely(met)),
                )
            }
            Claim::After(first, then) => self
                .prospects(sets, first, then, scope, budget)?
                .failures(sets),
        };
        Ok(Bounds {
            surely: sets.minus(scope, may_fail),
            maybe: sets.minus(scope, surely_fails),
        })
    }

    /// Safety comes first, as the unsafe have left the search.
    pub(super) fn bounds_of_all(
        &mut self,
        sets: &mut SetStore,
        claims: &[Claim],
        scope: Set,
        budget: &mut Budget,
    ) -> Result<Bounds, Error> {
        let mut claims = claims.to_vec();
        claims.sort_by_cached_key(|claim| !matches!(claim, Claim::Never(_)));
        let mut all = Bounds {
            surely: scope,
            maybe: scope,
        };
        for claim in claims {
            if all.maybe.is_empty() {
                break;
            }
            let Bounds { surely, maybe } = self.bounds(sets, claim, all.maybe, budget)?;
            all = Bounds {
                surely: sets.and(all.surely, surely),
                maybe,
            };
        }
        Ok(all)
    }
}
