//! Two ways to a wrong "Valid" on a network: nodes that veto each other's messages, and an attacker
//! who has nothing of her own to send.

use crate::language::check::Checker;
use crate::language::program::*;
use crate::report::Layer;
use crate::warnings;
use alloc::{collections::BTreeMap, vec::Vec};

/// A `recv` that may refuse what its process listens to.
struct Listener<'a> {
    node: usize,
    machine: &'a Machine,
    transition: &'a Transition,
    /// What it listens to, by slot.
    slots: Vec<ValueSet>,
}

impl Program {
    fn choosy_listeners(&self, node: usize) -> impl Iterator<Item = Listener<'_>> {
        let machines = self.nodes[node].machines().map(|it| &self.machines[it]);
        machines.flat_map(move |machine| {
            let may_refuse = move |it: &&Transition| {
                it.listens()
                    && !self.events[it.trigger.event].has_results()
                    && (it.mapped || machine.states.len() > 1 || !it.trigger.is_unconditional())
            };
            machine
                .transitions
                .iter()
                .filter(may_refuse)
                .map(move |transition| {
                    let alone = Alone {
                        program: self,
                        machine,
                        cells: &[],
                    };
                    let listened = Trigger {
                        guard: Term::TRUE,
                        ..transition.trigger.clone()
                    };
                    let slots = alone.allowed(&listened, self.events[listened.event].domains());
                    Listener {
                        node,
                        machine,
                        transition,
                        slots,
                    }
                })
        })
    }
}

impl Checker {
    /// Elsewhere than on a network, different processes may well be meant to share a message.
    pub fn warn_of_rival_listeners(&mut self) {
        /// Every pair of them is tried.
        const MOST_LISTENERS: usize = 200;
        let program = &self.program;
        let transitions = || program.machines.iter().flat_map(|it| &it.transitions);
        let is_network = transitions().any(|it| it.intercepts);
        let is_twin = |node: &usize| {
            let spans = |node: usize| {
                program.nodes[node]
                    .machines()
                    .map(|it| program.machines[it].span)
            };
            (0..program.nodes.len())
                .any(|other| other != *node && spans(other).take(1).eq(spans(*node).take(1)))
        };
        let mut by_event: BTreeMap<usize, Vec<Listener>> = BTreeMap::new();
        let nodes = (0..program.nodes.len()).filter(|node| is_network || is_twin(node));
        for listener in nodes
            .flat_map(|node| program.choosy_listeners(node))
            .take(MOST_LISTENERS)
        {
            by_event
                .entry(listener.transition.trigger.event)
                .or_default()
                .push(listener);
        }
        let mut told = Vec::new();
        for (event, listeners) in by_event {
            let has_other_sender = |nodes: [usize; 2]| {
                let mut others = program
                    .machines
                    .iter()
                    .filter(|it| it.node.is_some_and(|it| !nodes.contains(&it)));
                others.any(|it| {
                    it.transitions
                        .iter()
                        .any(|it| it.direction == Direction::Send && it.trigger.event == event)
                })
            };
            let are_rivals = |a: &Listener, b: &Listener| {
                a.node < b.node
                    && !(program.nodes[a.node].is_run && program.nodes[b.node].is_run)
                    && (is_network || a.machine.span == b.machine.span)
                    && a.slots.iter().zip(&b.slots).all(|(a, b)| a.meets(*b))
                    && has_other_sender([a.node, b.node])
            };
            for (a, b) in listeners
                .iter()
                .flat_map(|a| listeners.iter().map(move |b| (a, b)))
            {
                if !told.contains(&b.node) && are_rivals(a, b) {
                    told.push(b.node);
                    let [first, second] = [a, b].map(|it| &program.nodes[it.node].name);
                    let head = b.machine.written[b.transition.written].head;
                    self.problems.add(warnings::rival_listeners(
                        head,
                        first,
                        second,
                        &program.events[event].name,
                    ));
                }
            }
        }
    }

    /// For the types that runs make `fresh`. An attacker could make up such a value as well as they do.
    pub fn warn_of_types_that_attackers_lack(&mut self) {
        let program = &self.program;
        let fresh: ValueSet = self.fresh.values().copied().collect();
        let mut forgers = program.forgers().peekable();
        if fresh.is_empty() || forgers.peek().is_none() {
            return;
        }
        let known: Knowledge = forgers
            .map(|node| program.initial_knowledge(node, true))
            .collect();
        let mut told = ValueSet::EMPTY;
        let events = program.events.iter().filter(|it| it.layer == Layer::Design);
        for (_, field) in events.flat_map(|it| it.fields()) {
            let values = field.ty.values().unwrap_or_default() - ValueSet::only(NONE);
            if values.meets(fresh - told) && (program.data - known).includes(values) {
                told |= values;
                let ty = alloc::format!("{}", field.ty);
                self.problems.add(warnings::attacker_lacks_value(
                    field.name_span,
                    ty.trim_end_matches('?'),
                ));
            }
        }
    }
}
