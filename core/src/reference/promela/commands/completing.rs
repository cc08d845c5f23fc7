//! What every command asks, whoever takes part: knowledge, whole records and values that fit.

use super::{Command, Move};
use crate::language::program::*;
use crate::reference::promela::fields::among;
use alloc::{vec, vec::Vec};

impl Command<'_> {
    pub fn may_use(&self, node: usize, field: Term) -> Term {
        if self.knows_already(node, &self.fields.simplify(&field)) {
            return Term::TRUE;
        }
        let knower = Term::Constant(self.program().nodes[node].value);
        Term::Or(vec![
            among(field.clone(), self.fields.layout.given[node]),
            Term::Knows([knower, field].into()),
        ])
    }

    /// Records are whole or absent, results have one receiver, and nobody uses what it does not
    /// know or stores what its variable cannot hold.
    pub(super) fn complete(mut self) -> Option<Self> {
        self.fields = self.fields.with_last_definitions()?;
        let (program, carrier, mut used) = (self.program(), self.carrier(), Vec::new());
        let mut conditions: Vec<Term> = self
            .moves
            .iter()
            .filter(|_| !self.stays())
            .map(|taken| self.can_store(*taken))
            .collect();
        for label in &self.labels {
            let event = &program.events[label.event];
            for (slot, declared) in event.slots.iter().enumerate() {
                for (inner, domain) in (slot + 1..).zip(declared.guards.iter().flatten()) {
                    let [whole, absent] = [*domain, ValueSet::only(NONE)]
                        .map(|values| among(label.field(inner), values));
                    conditions.push(Term::If([label.field(slot), whole, absent].into()));
                }
            }
            let takers = self.moves.iter().filter(|taken| taken.label == *label);
            let (sends, receives): (Vec<&Move>, Vec<&Move>) =
                takers.partition(|taken| taken.transition.direction == Direction::Send);
            for slot in event
                .parameter_slots()
                .filter(|_| label.route == Route::Sent)
            {
                if sends
                    .iter()
                    .any(|send| program.passes_on(self.sender, send.transition, slot))
                {
                    continue;
                }
                let lender = sends
                    .first()
                    .and_then(|send| send.transition.lender_for(slot));
                let knower = lender.unwrap_or(self.sender);
                conditions.push(self.may_use(knower, label.field(slot)));
                used.push((knower, label.field(slot)));
            }
            for slot in event.result_slots().filter(|_| !self.unanswered) {
                let is_taken = self
                    .moves
                    .iter()
                    .any(|taken| taken.machine.node != Some(self.sender));
                let receiver = match receives[..] {
                    [receiver] => receiver,
                    // Its results come with those of its image.
                    [] if *label != carrier && is_taken => continue,
                    _ => return None,
                };
                let request = program.events[carrier.event].parameter_slots();
                let request: Vec<Term> = request.map(|sent| carrier.field(sent)).collect();
                let node = receiver.machine.node?;
                conditions.push(self.may_answer(node, label.field(slot), &request));
            }
        }
        Command { used, ..self }.require(Term::And(conditions))
    }
}
