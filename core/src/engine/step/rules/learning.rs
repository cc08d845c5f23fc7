//! Who learns what from a step.

use super::effects::Effect;
use crate::engine::step::generator::Generator;
use crate::engine::step::sketch::{Operand, Sketch};
use crate::language::program::*;
use alloc::vec::Vec;

impl Generator<'_> {
    /// Nodes, each with a value that it learns: receivers and overhearers the request, and the
    /// sender the results.
    pub fn learned(&self, sketch: &Sketch, effect: &Effect) -> Vec<(usize, Operand)> {
        let (program, Some(carrier)) = (self.program, sketch.carrier()) else {
            return Vec::new();
        };
        let event = &program.events[carrier.event];
        let takers = sketch.moves.iter().filter(|_| !sketch.unanswered);
        let takers = takers.filter_map(|step| program.machines[step.machine].node);
        let takers = takers.map(|node| match node == sketch.sender {
            true => (node, event.result_slots().collect()),
            false => (node, event.parameter_slots().collect()),
        });
        let overhearers = effect.overheard.iter().filter_map(|(machine, number)| {
            let machine = &program.machines[*machine];
            Some((
                machine.node?,
                machine.transitions[*number].heard_of(event, sketch.unanswered),
            ))
        });
        let mut learned: Vec<_> = effect
            .planted
            .iter()
            .map(|value| (sketch.sender, *value))
            .collect();
        for (node, slots) in takers.chain(overhearers) {
            let tracked = self.system.knowers[node].tracked;
            let unknowns = slots.into_iter().map(|slot| carrier.first + slot);
            let worthwhile = unknowns.filter(|unknown| sketch.values(*unknown).meets(tracked));
            learned.extend(worthwhile.map(|unknown| (node, sketch.operand(unknown))));
        }
        learned
    }

    /// Those of the values that would change what the state records of a node's knowledge.
    ///
    /// A node that forgets would drop at once what a lender knows too, unless the step has
    /// `stored` that value in one of its cells.
    pub fn news(
        &mut self,
        node: usize,
        values: ValueSet,
        learned: &[(usize, Operand)],
        stored: &[(usize, Value)],
    ) -> Knowledge {
        let mut tracked = values & self.system.knowers[node].tracked;
        // Listed steps keep their order, as links name some of them by it.
        for (learner, value) in learned.iter().filter(|_| self.aim.is_none()) {
            if let (true, Operand::Value(anyway)) = (*learner == node, value) {
                tracked = tracked - ValueSet::only(*anyway);
            }
        }
        let own = stored
            .iter()
            .filter(|it| self.system.owners[it.0] == Some(node));
        let held: ValueSet = own.map(|it| it.1).collect();
        let unforgotten = tracked - self.reader.guessable(node, tracked - held);
        unforgotten - self.reader.known(node, unforgotten)
    }
}
