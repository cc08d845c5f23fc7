//! A shortest attack on one mapping, without the verdicts on its other properties.

use super::Walker;
use crate::Budget;
use crate::engine::search::{self, Graph, Order, Pruning};
use crate::engine::sets::{Set, SetStore};
use crate::engine::step::{Stepper, System};
use crate::language::program::{Claim, Program, Space};
use crate::report::{Error, Step};
use alloc::vec::Vec;

/// With the index of the clause that it breaks. `None` is no verdict: it says only that this found none.
pub fn first_attack(
    program: &Program,
    space: &Space,
    budget: &mut Budget,
) -> Result<Option<(usize, Vec<Step>)>, Error> {
    let claims = Vec::from_iter(program.clauses.iter().map(|clause| clause.claim));
    let pruning = Pruning {
        order: Order::Nearest,
        wanted: 0,
        ..Pruning::default().deciding(&claims)
    };
    for system in search::systems(false, |precision| {
        System::new(program, Some(space), precision)
    }) {
        let (mut stepper, sets) = (
            Stepper::new(system),
            &mut SetStore::new(&[], budget.byte_limit()),
        );
        let mut graph = Graph::explore(&mut stepper, sets, Set::ALL, pruning, budget)?;
        for (index, claim) in claims.iter().enumerate() {
            if let Claim::Never(goal) = *claim
                && let Some((false, Some(path))) = graph.judge(sets, *claim, budget)?
            {
                let system = &graph.stepper.system;
                let mut walker = Walker::new(program, system.space, system.precision);
                return Ok(Some((index, walker.follow(graph.stepper, &path, goal)?)));
            }
        }
    }
    Ok(None)
}
