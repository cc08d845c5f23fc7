//! What a node is certain to know, so that Spin need neither record it nor ask.
//!
//! A browser sends on what it was given. Were each such value recorded, every subset of the
//! attacker's values would make states of its own.

use super::commands::Command;
use super::effects::{Change, Effect};
use super::layout::Layout;
use crate::language::program::*;
use alloc::{vec, vec::Vec};

/// For each cell, the node that always knows its value, if its own node does.
pub type Holders = Vec<Option<usize>>;

/// Starts from all the cells whose first value is known, and strikes out each that some command
/// can fill with an unknown one.
pub fn holders(layout: &Layout, commands: &[Command]) -> Holders {
    let program = layout.program;
    let mut holders = vec![None; program.initial_cells.len()];
    for machine in &program.machines {
        for cell in machine.value_cells() {
            let first = program.initial_cells[cell];
            holders[cell] = machine.node.filter(|it| layout.given[*it].contains(first));
        }
    }
    let effects: Vec<Vec<Effect>> = commands.iter().map(Command::effects).collect();
    loop {
        let before = holders.clone();
        for (command, effects) in commands.iter().zip(&effects) {
            for effect in effects {
                let Change::Store(address, value) = &effect.change else {
                    continue;
                };
                for cell in cells(address).filter(|cell| !command.plants_in(*cell)) {
                    holders[cell] = holders[cell].filter(|node| {
                        let known = [command.used_by(*node), learned_by(effects, *node)].concat();
                        command.is_certain(&before, *node, value, &known)
                    });
                }
            }
        }
        if holders == before {
            return holders;
        }
    }
}

fn cells(address: &Address) -> impl Iterator<Item = usize> {
    let key = address.key.as_ref();
    let (count, stride) = key.map_or((1, 0), |key| (key.among.len(), key.stride));
    (0..count).map(move |index| address.cell + index * stride)
}

fn learned_by(effects: &[Effect], node: usize) -> Vec<Term> {
    let learned = effects.iter().filter_map(|effect| match &effect.change {
        Change::Learn(learner, value) if *learner == node && effect.when == Term::TRUE => {
            Some(value.clone())
        }
        _ => None,
    });
    learned.collect()
}

impl Command<'_> {
    /// Whether the node knows a simplified term's value before the step.
    pub fn knows_already(&self, node: usize, term: &Term) -> bool {
        let holders = &self.fields.layout.holders;
        self.is_certain(holders, node, term, &self.used_by(node))
    }

    /// The fields that the command requires the node to know.
    fn used_by(&self, node: usize) -> Vec<Term> {
        let own = self.used.iter().filter(|used| used.0 == node);
        own.map(|used| self.fields.simplify(&used.1)).collect()
    }

    /// A node learns all that its `using` step stores.
    fn plants_in(&self, cell: usize) -> bool {
        let mut lent = self.moves.iter().filter(|it| it.transition.using.is_some());
        lent.any(|taken| taken.machine.value_cells().contains(&cell))
    }

    /// Whether the term, or one that the command requires to equal it, is made of what the node
    /// was given, of cells that it holds, and of the `known` terms.
    fn is_certain(&self, holders: &Holders, node: usize, term: &Term, known: &[Term]) -> bool {
        let equal = self.fields.conditions.iter().filter_map(|it| match it {
            Term::Equal(sides) if sides.contains(term) => Some(&sides[..]),
            _ => None,
        });
        equal.flatten().chain([term]).any(|term| {
            let mut open = vec![term];
            while let Some(term) = open.pop() {
                let is_given =
                    (self.fields.values(term) - self.fields.layout.given[node]).is_empty();
                match term {
                    _ if is_given || known.contains(term) => {}
                    Term::Read(address) if cells(address).all(|it| holders[it] == Some(node)) => {}
                    Term::If(parts) => open.extend(&parts[1..]),
                    _ => return false,
                }
            }
            true
        })
    }
}
