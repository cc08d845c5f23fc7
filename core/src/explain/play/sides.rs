//! Who attacks, and whose move a step is. The language has no word for an attacker, so this goes by
//! what the model lets a node do.

use crate::language::program::{Direction, Program, Target, Witness};
use alloc::vec::Vec;

/// The nodes that lend their knowledge, eavesdrop, or are left out of a goal by `without`.
pub fn attackers(program: &Program) -> Vec<usize> {
    let overhearers = program.machines.iter().filter(|machine| {
        let transitions = || machine.transitions.iter();
        // A server sees what it refuses, but keeps to its design.
        transitions().any(|it| it.direction == Direction::Overhear)
            && !transitions().any(|it| it.mapped)
    });
    let mut nodes = program.lenders();
    nodes.extend(overhearers.filter_map(|machine| machine.node));
    nodes.extend(program.absent.iter().flatten());
    nodes.sort_unstable();
    nodes.dedup();
    nodes
}

/// The sender, unless another node forges the request or lures the sender to where it can.
pub fn mover(program: &Program, witness: &Witness) -> usize {
    (witness.lender(program))
        .or_else(|| lurer(program, witness))
        .unwrap_or(witness.sender)
}

/// A lure takes a process from rest to where the receiver can forge its requests, and does nothing
/// for the design.
fn lurer(program: &Program, witness: &Witness) -> Option<usize> {
    let platform = program.nodes[witness.sender].platform;
    let transition = witness.transition_of(program, platform)?;
    let machine = &program.machines[platform?];
    if witness.design.is_some() || machine.written[transition.written].from != 0 {
        return None;
    }
    let (receivers, mut lurer) = (witness.receivers(program), None);
    transition.target.walk(&mut |_| {}, &mut |target| {
        if let Target::State(state, _) = target {
            let next = &machine.transitions[machine.states[*state].transitions.clone()];
            let mut lenders = next.iter().filter_map(|it| it.using);
            lurer = lurer.or(lenders.find(|it| witness.unanswered || receivers.contains(it)));
        }
    });
    lurer
}

/// What honest parties do next: a step of the design, or else one that reaches somebody. Servers,
/// whose requests nobody can forge, finish their work before users begin something new.
pub fn honest_move<'w>(
    program: &Program,
    attackers: &[usize],
    moves: impl Iterator<Item = (usize, &'w Witness)>,
) -> Option<usize> {
    let honest = moves.filter(|(_, witness)| {
        !attackers.contains(&mover(program, witness))
            && (witness.design_labels().next().is_some()
                || witness.unanswered
                || !witness.receivers(program).is_empty())
    });
    let best = honest.min_by_key(|(_, witness)| {
        let receivers = witness.receivers(program);
        let platform = program.nodes[witness.sender].platform;
        let mut transitions = platform
            .iter()
            .flat_map(|it| &program.machines[*it].transitions);
        (
            witness.unanswered,
            witness.design.is_none(),
            witness.handed.is_empty() && witness.design.is_none(),
            transitions.any(|it| it.using.is_some()),
            receivers.iter().any(|node| attackers.contains(node)),
        )
    });
    best.map(|(index, _)| index)
}
