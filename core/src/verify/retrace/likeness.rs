//! When a step of one system stands for a step of another.

use crate::language::program::{Direction, Label, Program, Transition, Value, Witness};
use crate::reference::replay::Replay;
use crate::report::Layer;
use alloc::vec::Vec;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Likeness {
    /// The same processes move on the same events, with other values.
    Loose,
    /// The same but for values that a switch decides, such as a challenge that is now hashed.
    Switched,
    Same,
}

/// A label that was sent may now be handed over, as when a browser follows a redirect by itself.
pub fn likeness(replay: Replay, wanted: &Witness, offered: &Witness) -> Option<Likeness> {
    let program = replay.program;
    let (lender, receivers) = (offered.lender(program), offered.receivers(program));
    let same_lender = lender == wanted.lender(program);
    let same_parties = offered.sender == wanted.sender
        && (wanted.unanswered || !offered.unanswered)
        && (lender.is_none() || same_lender)
        && (wanted.receivers(program).iter()).all(|node| receivers.contains(node));
    if !same_parties {
        return None;
    }
    if wanted.design_labels().next().is_none() {
        let written = |witness: &Witness| -> Vec<(usize, usize)> {
            let moves = witness.moves.iter();
            moves
                .map(|(machine, it)| {
                    (
                        *machine,
                        program.machines[*machine].transitions[*it].written,
                    )
                })
                .collect()
        };
        return (offered.platform == wanted.platform)
            .then_some(Likeness::Same)
            .or((written(offered) == written(wanted)).then_some(Likeness::Loose));
    }
    let between = |label: &Label, other: &Label| {
        let mut changed =
            (0..label.values.len()).filter(|it| label.values[*it] != other.values[*it]);
        if label == other {
            Some(Likeness::Same)
        } else if changed.all(|slot| is_switched(replay, wanted, label.event, slot)) {
            Some(Likeness::Switched)
        } else {
            same_lender.then_some(Likeness::Loose)
        }
    };
    let best = |label: &Label| {
        let of_event = offered.design_labels().filter(|it| it.event == label.event);
        of_event.filter_map(|other| between(label, other)).max()
    };
    wanted.design_labels().map(best).min()?
}

/// Whether the slot was filled by a design transition that reads a switch which is now set otherwise.
fn is_switched(replay: Replay, wanted: &Witness, event: usize, slot: usize) -> bool {
    let program = replay.program;
    let fills = |it: &Transition| {
        it.trigger.event == event
            && (it.direction == Direction::Receive) == program.events[event].is_result(slot)
            && !it.leaves_open(slot)
    };
    wanted.moves.iter().any(|(machine, number)| {
        let machine = &program.machines[*machine];
        let transition = &machine.transitions[*number];
        machine.layer == Layer::Design
            && !transition.exists_under(program, replay.mapping)
            && fills(transition)
    })
}

/// The values that switches have changed so far. Later steps pass the new one on under the same name.
#[derive(Default)]
pub struct Renaming<'a>(Vec<(&'a str, Value, Value)>);

impl<'a> Renaming<'a> {
    pub fn learn(&mut self, program: &'a Program, wanted: &Witness, taken: &Witness) {
        let Some(old) = wanted.design_labels().next() else {
            return;
        };
        for new in taken
            .design_labels()
            .filter(|it| it.event == old.event)
            .take(1)
        {
            let slots = program.events[old.event].slots.iter();
            let pairs = slots.zip(old.values.iter().zip(&new.values));
            let changed = pairs.filter(|(_, (old, new))| old != new);
            (self.0).extend(changed.map(|(slot, (old, new))| (slot.name.as_str(), *old, *new)));
        }
    }

    pub fn applied_to(&self, program: &Program, step: &Witness) -> Witness {
        let mut step = step.clone();
        let handed = step.handed.iter_mut().map(|it| &mut it.1);
        for label in step.design.iter_mut().chain(handed) {
            let event = &program.events[label.event];
            for (slot, value) in event
                .slots
                .iter()
                .zip(&mut label.values)
                .take(event.parameters.width)
            {
                let renamed = self
                    .0
                    .iter()
                    .rfind(|it| it.0 == slot.name && it.1 == *value);
                *value = renamed
                    .map(|it| it.2)
                    .filter(|it| slot.domain.contains(*it))
                    .unwrap_or(*value);
            }
        }
        step
    }
}
