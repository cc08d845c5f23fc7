//! A platform process can mostly send an image by itself, and the receiver is then handed the same
//! design label. Where the sender's design process neither changes nor is watched, that step is a *twin*
//! of the design's own, with the same effect. A search that only asks what is reachable needs one of them.

use crate::engine::step::Stepper;
use crate::engine::step::starts::{Course, Start};
use crate::engine::step::system::System;
use crate::language::program::*;
use crate::report::Layer;

/// Which steps of a start have a twin.
#[derive(Clone, Copy, PartialEq)]
pub enum Twins {
    None,
    /// Those whose image does not go out by a `mapped send`.
    Unmapped,
    All,
}

impl System<'_> {
    pub fn twins_of(&self, start: &Start) -> Twins {
        let (program, machine) = (self.program, &self.program.machines[start.machine]);
        let event = machine.transitions[start.transition].trigger.event;
        let platform = machine.node.and_then(|node| program.nodes[node].platform);
        let Some(platform) = platform.filter(|_| machine.layer == Layer::Design) else {
            return Twins::None;
        };
        let needs_design = |other: &Transition| {
            let mut images = self.envelopes[event].iter();
            other.mapped
                && other.direction == Direction::Send
                && images.any(|image| image.event == other.trigger.event)
        };
        let mut sends = program.machines[platform].transitions.iter();
        match self.is_unnoticed(start) {
            false => Twins::None,
            true if sends.any(needs_design) => Twins::Unmapped,
            true => Twins::All,
        }
    }

    /// Whether nothing shows that a design label was sent, and not just its image.
    fn is_unnoticed(&self, start: &Start) -> bool {
        let program = self.program;
        let transition = &program.machines[start.machine].transitions[start.transition];
        let event = transition.trigger.event;
        let transitions = || program.machines.iter().flat_map(|other| &other.transitions);
        // Without an answer no process moves, and only the platform label is seen.
        if start.course == Course::Unanswered && !transitions().any(|other| other.intercepts) {
            return true;
        }
        let observed = transitions().filter(|other| other.direction == Direction::Observe);
        let asked = program.goals.iter().filter_map(|goal| match goal {
            Goal::Event(trigger) => Some(trigger),
            Goal::State(_) => None,
        });
        let mut watched = observed.map(|other| &other.trigger).chain(asked);
        // A node without a platform process cannot be handed a label.
        let takes_it_directly = |node: &Node| {
            let listens = |design: usize| program.machines[design].listens_to(event).is_some();
            node.platform.is_none() && node.design.is_some_and(listens)
        };
        self.always_mapped[event]
            && !self.may_divert(event)
            && transition.updates.is_empty()
            && matches!(transition.target, Target::Stay)
            && !watched.any(|trigger| trigger.event == event)
            && !program.nodes.iter().any(takes_it_directly)
    }
}

impl Stepper<'_> {
    /// The warnings of a verification need to see each transition happen once.
    #[inline]
    pub fn may_skip_twins(&self, start: usize) -> bool {
        let (system, start) = (&self.system, &self.system.starts[start]);
        start.twins != Twins::None
            && (!system.surveys || start.course == Course::Unanswered || {
                let transition =
                    &system.program.machines[start.machine].transitions[start.transition];
                self.coverage.fired[start.machine][transition.written]
            })
    }
}
