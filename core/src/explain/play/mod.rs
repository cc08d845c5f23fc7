//! The simulator as a game: who attacks, whose move each step is, and the forms in which a user
//! fills a request. Nothing here bears on a verdict.

mod forms;
mod sides;

pub use forms::{Blank, blanks};
pub use sides::{attackers, mover};

use crate::language::program::{Claim, Program, Witness};
use crate::reference::replay::{Replay, World};
use crate::report::{Simulation, Target};
use alloc::vec::Vec;

/// `moves` are those of `simulation.enabled`, in order.
pub fn arrange(replay: Replay, world: &World, moves: &[&Witness], simulation: &mut Simulation) {
    let program = replay.program;
    let attackers = attackers(program);
    for blank in blanks(replay, world, moves) {
        for index in &blank.moves {
            simulation.enabled[*index].fields = blank.values_of(program, moves[*index]);
        }
        simulation.forms.push(blank.report(program));
    }
    let onward = (moves.iter().copied().enumerate())
        .filter(|(index, _)| simulation.enabled[*index].target != simulation.state.id);
    simulation.honest = sides::honest_move(program, &attackers, onward);
    simulation.targets = targets(program);
    simulation.attackers = (attackers.iter())
        .map(|node| program.nodes[*node].name.clone())
        .collect();
}

fn targets(program: &Program) -> Vec<Target> {
    let is_safety = |property: usize| {
        let mut clauses = program.clauses.iter();
        clauses.any(|it| it.property == property && matches!(it.claim, Claim::Never(_)))
    };
    let properties = program.properties.iter().enumerate();
    properties
        .filter(|(index, _)| is_safety(*index))
        .map(|(_, property)| Target {
            property: property.name.clone(),
            description: program.sources.comment_above(property.span),
        })
        .collect()
}
