//! Puts off asking what a sender knows.
//!
//! Steps are remembered by what was read to find them, and what the attacker knows differs from state
//! to state. So a slot that she fills is only marked with a *debt*. Most sketches are refused before
//! it is paid, and the others ask only about the values that make a difference.

use crate::engine::ablation::uses;
use crate::engine::step::generator::Generator;
use crate::engine::step::rules::effects::Effect;
use crate::engine::step::sketch::{Operand, Sketch};
use crate::language::program::*;
use alloc::vec::Vec;

/// Trying so few values costs less than asking which are known.
const FEW_SECRETS: usize = 3;
/// Past so many sketches, values that nobody knows are not worth trying.
const MANY_SKETCHES: usize = 1000;

impl Generator<'_> {
    /// Returns `false` if the node must be asked at once.
    pub fn defer(&self, sketch: &mut Sketch, unknown: usize, node: usize) -> bool {
        let secrets = self.program.data - self.system.knowers[node].initial;
        let defers = uses("debts") && self.defers && sketch.values(unknown).meets(secrets);
        if defers && !self.holds_open(sketch, unknown, node) {
            sketch.set_debtor(unknown, Some(node));
        }
        defers
    }

    /// Whether to pay an unknown's debts before it is split, in two by `part` or else by value.
    pub fn pays_first(&self, sketch: &Sketch, unknown: usize, part: Option<ValueSet>) -> bool {
        let (root, secrets) = (
            sketch.root(unknown),
            sketch.values(unknown) & self.program.data,
        );
        (self.made > MANY_SKETCHES || (part.is_none() && secrets.len() > FEW_SECRETS))
            && sketch.debts().any(|debt| sketch.root(debt.0) == root)
    }

    // Each method below that returns `false` has left the sketch impossible.

    pub fn pay_for(&mut self, sketch: &mut Sketch, unknown: usize) -> bool {
        let root = sketch.root(unknown);
        self.pay_debts(sketch, |other| other == root)
    }

    /// `is_due` picks among the roots.
    pub fn pay_debts(&mut self, sketch: &mut Sketch, is_due: impl Fn(usize) -> bool) -> bool {
        loop {
            let Some((unknown, node)) = sketch.debts().find(|debt| is_due(sketch.root(debt.0)))
            else {
                return true;
            };
            sketch.set_debtor(unknown, None);
            if !self.draw(sketch, unknown, node) {
                return false;
            }
        }
    }

    /// Pays what a finished sketch still owes.
    pub fn pay_up(&mut self, sketch: &mut Sketch, effect: &mut Effect) -> bool {
        let debts = Vec::from_iter(sketch.debts());
        if debts.is_empty() {
            return true;
        }
        let learned = self.learned(sketch, effect);
        for (unknown, _) in &debts {
            if let Operand::Open(root) = sketch.operand(*unknown) {
                let telling = self.telling_values(sketch, effect, root, &learned);
                if !sketch.narrow(self.sets, root, telling) {
                    return false;
                }
            }
        }
        if !self.pay_debts(sketch, |_| true) {
            return false;
        }
        let written = effect.writes.iter_mut().map(|write| &mut write.1);
        for operand in written.chain(&mut effect.planted) {
            if let Operand::Open(root) = *operand {
                *operand = sketch.operand(root);
            }
        }
        true
    }

    /// The values of a root, but for those that have the same effect as one that needs no asking.
    fn telling_values(
        &mut self,
        sketch: &Sketch,
        effect: &Effect,
        root: usize,
        learned: &[(usize, Operand)],
    ) -> ValueSet {
        let (system, values) = (self.system, sketch.values(root));
        let is_root = |operand: &Operand| matches!(operand, Operand::Open(other) if *other == root);
        let mut stored = ValueSet::EMPTY;
        let loaded = sketch
            .loaded
            .iter()
            .map(|cell| sketch.operand(cell.unknown));
        for operand in loaded.chain(effect.writes.iter().map(|write| write.1)) {
            match operand {
                Operand::Value(value) => stored |= ValueSet::only(value),
                open if is_root(&open) => return values,
                Operand::Open(_) => {}
            }
        }
        let debts = || sketch.debts().filter(|debt| sketch.root(debt.0) == root);
        let is_lent = debts().any(|debt| system.lenders.contains(&debt.1));
        let mut news = Knowledge::EMPTY;
        for (node, _) in learned.iter().filter(|learned| is_root(&learned.1)) {
            let knower = &system.knowers[*node];
            news |= match is_lent {
                true if debts().any(|debt| debt.1 == *node) && !knower.forgets() => {
                    Knowledge::EMPTY
                }
                true => knower.tracked - (knower.forgettable - stored),
                false => knower.tracked,
            };
        }
        let free = debts().fold(values, |free, (_, node)| {
            free - (self.program.data - system.knowers[node].initial)
        });
        // Each candidate keeps a value that it can send.
        let classes = sketch.classes(self.sets, root, values).into_iter();
        classes.fold(ValueSet::EMPTY, |all, (class, _)| {
            all | if (class - news).meets(free) {
                class & (free | news)
            } else {
                class
            }
        })
    }
}
