//! Which labels each process listens to, and that no event with results has two listeners.

use crate::language::check::Checker;
use crate::language::program::*;
use crate::report::Layer;
use crate::text::source::Problem;
use crate::warnings;
use alloc::{collections::BTreeMap, format, vec::Vec};

/// What a `recv` pattern asks of each request slot in any state. The rest decides only whether it accepts.
fn listened_slots<'a>(
    event: &'a Event,
    trigger: &'a Trigger,
) -> impl Iterator<Item = (usize, &'a Term)> {
    let is_static = |term: &Term| {
        !term.reads_state()
            && !term.any(|term| matches!(term, Term::Slot(slot) if event.is_result(*slot)))
    };
    event.parameter_slots().filter_map(move |slot| {
        Some((
            slot,
            trigger.pattern[slot]
                .as_ref()
                .filter(|term| is_static(term))?,
        ))
    })
}

impl Checker {
    pub fn note_listening(&mut self, machine: usize) {
        let mut patterns: BTreeMap<usize, Vec<Term>> = BTreeMap::new();
        for transition in self.program.machines[machine]
            .transitions
            .iter()
            .filter(|transition| transition.listens())
        {
            let slots = listened_slots(
                &self.program.events[transition.trigger.event],
                &transition.trigger,
            );
            let tests = slots.map(|(slot, term)| Term::equal(Term::Slot(slot), term.clone()));
            patterns
                .entry(transition.trigger.event)
                .or_default()
                .push(Term::And(tests.collect()));
        }
        self.warn_of_attackers_who_cannot_drop(machine);
        self.program.machines[machine].listens = patterns
            .into_iter()
            .map(|(event, tests)| (event, Term::Or(tests)))
            .collect();
    }

    /// A process that reads and forges one-way messages is meant to run the network.
    fn warn_of_attackers_who_cannot_drop(&mut self, machine: usize) {
        let (events, machine) = (&self.program.events, &self.program.machines[machine]);
        for overhear in machine
            .transitions
            .iter()
            .filter(|it| it.direction == Direction::Overhear)
        {
            let event = overhear.trigger.event;
            let same = || {
                machine
                    .transitions
                    .iter()
                    .filter(|it| it.trigger.event == event)
            };
            let forges =
                same().any(|it| it.direction == Direction::Send) && !same().any(|it| it.mapped);
            if forges && !events[event].has_results() && !same().any(|it| it.intercepts) {
                self.problems.add(warnings::cannot_intercept(
                    machine.written[overhear.written].head,
                    &events[event].name,
                ));
            }
        }
    }

    /// An event's results are chosen by its one receiver, so no two nodes may listen to what a third sends.
    pub fn check_receivers(&mut self) {
        let program = &self.program;
        let mut uses: BTreeMap<usize, [Vec<(&Machine, &Transition)>; 2]> = BTreeMap::new();
        for machine in program
            .machines
            .iter()
            .filter(|machine| machine.node.is_some())
        {
            for transition in machine
                .transitions
                .iter()
                .filter(|it| it.direction != Direction::Overhear && !it.instead)
                .filter(|transition| program.events[transition.trigger.event].has_results())
            {
                uses.entry(transition.trigger.event).or_default()
                    [usize::from(transition.direction == Direction::Receive)]
                .push((machine, transition));
            }
        }
        for (event, [sends, receives]) in uses {
            let event = &program.events[event];
            let mut senders: Vec<Option<usize>> =
                sends.iter().map(|(machine, _)| machine.node).collect();
            // A design process without a platform process sends the images of its labels itself.
            let bare = program
                .nodes
                .iter()
                .enumerate()
                .filter(|(_, node)| node.platform.is_none() && event.layer == Layer::Platform);
            senders.extend(bare.map(|(node, _)| Some(node)));
            senders.dedup();
            let differ = |a: &Transition, b: &Transition| {
                event.parameter_slots().any(|slot| {
                    a.trigger
                        .constant_at(slot)
                        .zip(b.trigger.constant_at(slot))
                        .is_some_and(|(a, b)| a != b)
                })
            };
            let mut pairs = receives.iter().enumerate().flat_map(|(index, later)| {
                receives[..index]
                    .iter()
                    .map(move |earlier| (earlier, later))
            });
            let clash = pairs.find(|(a, b)| {
                let is_run =
                    |machine: &Machine| machine.node.is_some_and(|it| program.nodes[it].is_run);
                a.0.node != b.0.node
                    && !(is_run(a.0) && is_run(b.0))
                    && !differ(a.1, b.1)
                    && senders
                        .iter()
                        .any(|sender| ![a.0.node, b.0.node].contains(sender))
            });
            if let Some(((first, _), (second, transition))) = clash {
                let [first, other] = [first, second]
                    .map(|machine| machine.node.map_or("", |node| &program.nodes[node].name));
                let message = format!(
                    "`{first}` and `{other}` both listen to this label, but an event with results has one receiver"
                );
                let problem = Problem::error(second.written[transition.written].head, message);
                self.problems.add(
                    problem.help(
                        "tell them apart by a constant in their patterns, such as an address; a platform process that only listens in can `overhear`",
                    ),
                );
            }
        }
    }
}
