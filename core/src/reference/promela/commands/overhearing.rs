//! Requests that are overheard, and those that go out unanswered.

use super::{Command, is_in_state};
use crate::language::program::*;
use crate::reference::promela::fields::among;
use crate::report::Layer;
use alloc::{vec, vec::Vec};

impl<'a> Command<'a> {
    /// Each `overhear` of another node, with when it matches the request.
    pub fn overhearing(&self) -> Vec<(usize, &'a Transition, Term)> {
        let (program, mut heard) = (self.program(), Vec::new());
        for node in (0..program.nodes.len()).filter(|node| *node != self.sender) {
            for (machine, transition) in
                self.transitions(program.nodes[node].platform, Direction::Overhear)
            {
                let label = self.sent(Layer::Platform);
                if let Some(label) = label.filter(|label| label.event == transition.trigger.event) {
                    let when = vec![
                        is_in_state(machine, transition),
                        self.matches(label, &transition.trigger),
                    ];
                    heard.push((node, transition, Term::And(when)));
                }
            }
        }
        heard
    }

    pub(super) fn overheard(self) -> Vec<Self> {
        let one_way = self
            .labels
            .iter()
            .all(|label| !self.program().events[label.event].has_results());
        let (taking, hearing): (Vec<_>, Vec<_>) = self
            .overhearing()
            .into_iter()
            .partition(|heard| one_way && heard.1.intercepts);
        let [taken, heard] =
            [taking, hearing].map(|ways| Term::Or(ways.into_iter().map(|heard| heard.2).collect()));
        let lost = Command {
            intercepted: true,
            ..self.clone()
        }
        .require(taken.clone());
        lost.into_iter()
            .chain(self.require(Term::And(vec![heard, taken.negated()])))
            .filter_map(Self::without_response)
            .collect()
    }

    /// Whether its processes stay as they are.
    pub fn stays(&self) -> bool {
        self.unanswered && !self.intercepted
    }

    /// Nobody sees the response that a sender would take, so its optional records may be absent.
    fn without_response(self) -> Option<Self> {
        let label = self.carrier();
        let event = &self.program().events[label.event];
        let records = event.result_slots().filter_map(|slot| {
            let first = label.first + slot;
            Some(first..=first + event.slots[slot].guards.as_ref()?.len())
        });
        let unread = records.filter(|fields| fields.clone().all(|it| self.fields.may_be_empty(it)));
        let absent = unread
            .flatten()
            .map(|field| among(Term::Slot(field), ValueSet::only(NONE)));
        let absent = Term::And(absent.collect());
        self.require(absent)
    }
}
