//! The rules of knowledge: which values a node can put in a request or a result.

use super::draft::{Draft, Placed, Weight};
use super::generator::Generator;
use crate::diagram::Set;
use crate::program::*;
use alloc::{vec, vec::Vec};

impl Generator<'_> {
    /// A node sends only what it knows, or what a `using` lends it.
    pub(super) fn draw_request(
        &mut self,
        draft: &mut Draft,
        label: Placed,
        transition: Option<&Transition>,
    ) -> bool {
        self.program.events[label.event]
            .parameter_slots()
            .all(|slot| {
                let node = transition
                    .and_then(|transition| transition.lender_for(slot))
                    .unwrap_or(draft.sender);
                self.draw(draft, label.first + slot, node)
            })
    }

    fn draw(&mut self, draft: &mut Draft, unknown: usize, node: usize) -> bool {
        let secrets = draft.values(unknown).among(self.program.data);
        let missing = secrets & !self.reader.known(node, secrets);
        let sure = ValueSet::ALL - ValueSet::of_knowledge(missing);
        match self.reader.guessable(node, missing) {
            0 => draft.narrow(self.sets, unknown, sure),
            guessed => draft.weigh(
                self.sets,
                unknown,
                &Weight::from([
                    (sure, Set::ALL),
                    (ValueSet::of_knowledge(guessed), Set::GUESS),
                ]),
            ),
        }
    }

    /// A result is known to its receiver, or has just been sent to it.
    pub(super) fn draw_result(
        &mut self,
        mut draft: Draft,
        unknown: usize,
        node: usize,
    ) -> Vec<Draft> {
        let Some(carrier) = draft.carrier() else {
            return Vec::new();
        };
        let request = self.program.events[carrier.event]
            .parameter_slots()
            .map(|slot| carrier.first + slot);
        if request
            .clone()
            .any(|sent| draft.root(sent) == draft.root(unknown))
        {
            return vec![draft];
        }
        let secrets = draft.values(unknown).among(self.program.data);
        let missing = ValueSet::of_knowledge(secrets & !self.reader.known(node, secrets));
        let repeats = request.filter(|sent| !(draft.values(*sent) & missing).is_empty());
        let repeats = repeats.filter_map(|sent| {
            self.variant(&draft, |this, copy| {
                copy.narrow(this.sets, unknown, missing) && copy.merge(this.sets, sent, unknown)
            })
        });
        let mut drafts: Vec<Draft> = repeats.collect();
        drafts.extend(self.draw(&mut draft, unknown, node).then_some(draft));
        drafts
    }
}
