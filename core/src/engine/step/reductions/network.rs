//! Two reductions for a network whose attacker intercepts every message, and can pass it on later.
//! Both keep which goals some run meets, and neither keeps paths.
//!
//! **Urgent sends.** A process that can only send loses nothing by doing so at once, into her hands:
//! she learns sooner, and can still deliver whenever it might have. So no other step is taken
//! meanwhile, unless a goal could need the process to lag behind.
//!
//! **Spent values.** A variable that nothing will read again is cleared, and so is the knowledge of a
//! node that will send no more. States that differ only in those then become one.

use super::knowledge::{asked_about, hindering};
use super::open_cells::OPEN;
use crate::FastMap;
use crate::engine::sets::SetStore;
use crate::engine::step::starts::Course;
use crate::engine::step::state::{Word, byte, set_byte};
use crate::engine::step::{Stepper, System, tree};
use crate::language::program::*;
use crate::report::{Error, Layer};
use alloc::vec::Vec;
use core::cell::RefCell;

/// A state with more ways to send is not worth the test.
const MOST_LABELS: usize = 1024;

/// A design process on a platform process that only carries its labels.
pub struct Party {
    node: usize,
    machine: usize,
    /// By state.
    states: Vec<Prospect>,
    /// By its own cells: whether it must send at once.
    urgency: RefCell<FastMap<Vec<Value>, bool>>,
}

struct Prospect {
    /// It can only send, unwatched, what the attacker intercepts, and never comes back here.
    only_sends: bool,
    spent_cells: Vec<usize>,
    is_knowledge_spent: bool,
}

fn is_inert(transition: &Transition) -> bool {
    transition.updates.is_empty() && matches!(transition.target, Target::Stay)
}

fn is_blind(transition: &Transition) -> bool {
    transition.requires.is_empty()
        && transition.trigger.is_unconditional()
        && transition.trigger.pattern.iter().all(Option::is_none)
}

/// Whether a node can take each label of a platform event off the wire, and send it later.
fn relays(program: &Program, node: &Node, event: usize) -> bool {
    let Some(machine) = node.platform.map(|it| &program.machines[it]) else {
        return false;
    };
    let own = || {
        let transitions = machine.transitions.iter();
        transitions.filter(|it| it.trigger.event == event && is_blind(it) && is_inert(it))
    };
    let (slots, machines) = (program.events[event].slots.len(), node.machines());
    let mut transitions = machines.flat_map(|it| &program.machines[it].transitions);
    machine.states.len() == 1
        && own().any(|it| it.intercepts && (0..slots).all(|slot| it.heard.contains(&slot)))
        && own().any(|it| it.direction == Direction::Send && !it.mapped)
        // She cannot pass a message on to herself.
        && transitions.all(|it| it.direction != Direction::Receive || is_inert(it))
}

impl System<'_> {
    /// None, unless an attacker runs the network.
    fn parties(&self) -> &[Party] {
        self.parties.get_or_init(|| {
            let program = self.program;
            let transitions = || program.machines.iter().flat_map(|it| &it.transitions);
            let hears_always = |machine: &usize| {
                let machine = &program.machines[*machine];
                let mut transitions = machine.transitions.iter();
                machine.states.len() == 1
                    && transitions.all(|it| it.direction != Direction::Overhear || is_blind(it))
            };
            let applies = self.space.is_some()
                && transitions().any(|it| it.intercepts)
                && transitions().all(|it| !it.instead)
                && program.lenders().is_empty()
                && self.overhearers.iter().all(hears_always)
                && hindering(program).iter().all(|values| values.is_empty());
            let nodes = (0..program.nodes.len()).filter(|_| applies);
            nodes.filter_map(|node| self.party(node)).collect()
        })
    }

    fn observing(&self) -> impl Iterator<Item = &Transition> {
        let transitions = self.program.machines.iter().flat_map(|it| &it.transitions);
        transitions.filter(|it| it.direction == Direction::Observe)
    }

    fn party(&self, node: usize) -> Option<Party> {
        let program = self.program;
        let (index, below) = program.nodes[node]
            .design
            .zip(program.nodes[node].platform)?;
        let (machine, below) = (&program.machines[index], &program.machines[below]);
        let only_carries = |it: &Transition| it.mapped && is_inert(it);
        if !below.transitions.iter().all(only_carries) || !machine.is_self_contained() {
            return None;
        }
        let observed = || self.observing().flat_map(Transition::terms);
        let is_observed = observed().any(|it| it.reads(|cell| machine.own_cells().contains(&cell)));
        let (is_asked, of) = (!asked_about(program)[node].is_empty(), |state: usize| {
            &machine.transitions[machine.states[state].transitions.clone()]
        });
        let states = (0..machine.states.len()).map(|state| {
            let later = machine.states_after(state);
            let coming = || later.iter().chain([&state]).flat_map(|state| of(*state));
            let is_needed = |cell: &usize| {
                let terms = coming().flat_map(Transition::terms).chain(observed());
                let mut terms = terms.chain(program.goals.iter().flat_map(Goal::terms));
                terms.any(|term| term.reads(|other| other == *cell))
            };
            let takes_only = |it: &Transition| {
                it.direction == Direction::Receive
                    && !program.events[it.trigger.event].has_results()
            };
            let is_relayed = |it: &Transition| {
                it.direction == Direction::Send && self.is_relayed(it.trigger.event)
            };
            Prospect {
                only_sends: !of(state).is_empty()
                    && !later.contains(&state)
                    && !is_observed
                    && of(state).iter().all(is_relayed),
                spent_cells: machine.value_cells().filter(|it| !is_needed(it)).collect(),
                is_knowledge_spent: !is_asked && coming().all(takes_only),
            }
        });
        Some(Party {
            node,
            machine: index,
            states: states.collect(),
            urgency: RefCell::default(),
        })
    }

    /// Whether nothing can tell that a design label went by way of the attacker.
    fn is_relayed(&self, event: usize) -> bool {
        let program = self.program;
        let images = || self.envelopes[event].iter().map(|image| image.event);
        let asked = program.goals.iter().filter_map(|goal| match goal {
            Goal::Event(trigger) => Some(trigger),
            Goal::State(_) => None,
        });
        let mut watched = self.observing().map(|it| &it.trigger).chain(asked);
        let takes_it_directly = |node: &Node| {
            let listens = |design: usize| program.machines[design].listens_to(event).is_some();
            node.platform.is_none() && node.design.is_some_and(listens)
        };
        self.always_mapped[event]
            && images()
                .chain([event])
                .all(|it| !program.events[it].has_results())
            && images().all(|it| program.nodes.iter().any(|node| relays(program, node, it)))
            && !watched.any(|it| it.event == event || images().any(|image| image == it.event))
            && !program.nodes.iter().any(takes_it_directly)
    }

    fn must_send(&self, party: &Party, state: &[Word]) -> bool {
        let (program, machine) = (self.program, &self.program.machines[party.machine]);
        if !party.states[usize::from(byte(state, machine.control))].only_sends {
            return false;
        }
        let cells = Vec::from_iter(machine.own_cells().map(|cell| byte(state, cell)));
        let mut urgency = party.urgency.borrow_mut();
        *urgency.entry(cells).or_insert_with_key(|cells| {
            let before = Alone {
                program,
                machine,
                cells,
            };
            !cells.contains(&OPEN)
                && before.transitions().iter().all(|transition| {
                    let domains = program.events[transition.trigger.event].domains();
                    let labels = before.labels(&transition.trigger, domains, MOST_LABELS);
                    labels.is_some_and(|labels| {
                        let mut labels = labels.into_iter();
                        labels.all(|it| self.loses_nothing(party, before, transition, it))
                    })
                })
        })
    }

    fn loses_nothing(
        &self,
        party: &Party,
        before: Alone,
        transition: &Transition,
        values: Vec<Value>,
    ) -> bool {
        let Some(cells) = before.after(transition, &values) else {
            return true;
        };
        let after = Alone {
            cells: &cells,
            ..before
        };
        let keeps_goal = |goal: &Goal| match goal {
            Goal::State(term) => keeps(true, term, before, after),
            Goal::Event(trigger) => {
                let mut pattern = trigger.pattern.iter().flatten();
                pattern.all(|term| !is_touched(term, before, after))
                    && keeps(true, &trigger.guard, before, after)
            }
        };
        let event = transition.trigger.event;
        self.program.goals[..self.goals].iter().all(keeps_goal)
            && !self.may_hear_itself(party, before, &Label { event, values })
    }

    /// A node does not listen to what it sends, but would to the same message from the attacker.
    fn may_hear_itself(&self, party: &Party, alone: Alone, label: &Label) -> bool {
        let program = self.program;
        let rules = self.space.iter().flat_map(|space| &space.mapping.rules);
        let slots = Vec::from_iter(label.values.iter().copied().map(ValueSet::only));
        rules.filter(|rule| rule.covers(label)).any(|rule| {
            rule.images.iter().flatten().any(|image| {
                let fields = Vec::from_iter((0..image.sources.len()).map(|slot| {
                    let sources = rule.sources_at(image, slot).into_iter();
                    ValueSet::from_iter(sources.map(|source| source.range(program, &slots)))
                }));
                let own = program.nodes[party.node].machines();
                let own = own.map(|it| &program.machines[it]);
                own.filter(|it| it.layer == Layer::Platform)
                    .filter_map(|it| it.listens_to(image.event))
                    .any(|listens| alone.may_be(true, listens, &fields))
            })
        })
    }

    pub fn clear_spent_values(&self, state: &mut [Word]) {
        for party in self.parties() {
            let machine = &self.program.machines[party.machine];
            let prospect = &party.states[usize::from(byte(state, machine.control))];
            for cell in &prospect.spent_cells {
                // Its node knows what an open cell holds, and nothing else records that.
                if byte(state, *cell) != OPEN {
                    set_byte(state, *cell, NONE);
                }
            }
            if prospect.is_knowledge_spent {
                self.knowers[party.node]
                    .recorded
                    .set(state, Knowledge::EMPTY);
            }
        }
    }
}

fn is_touched(term: &Term, before: Alone, after: Alone) -> bool {
    let own = before.machine.own_cells();
    term.reads(|cell| {
        own.contains(&cell) && before.cells[cell - own.start] != after.cells[cell - own.start]
    })
}

/// Whether a condition that is as `wanted` before a step surely is so after it.
fn keeps(wanted: bool, term: &Term, before: Alone, after: Alone) -> bool {
    !is_touched(term, before, after)
        || !before.may_be(wanted, term, &[])
        || !after.may_be(!wanted, term, &[])
        || match term {
            Term::Not(inner) => keeps(!wanted, inner, before, after),
            Term::And(parts) | Term::Or(parts) => {
                parts.iter().all(|part| keeps(wanted, part, before, after))
            }
            _ => false,
        }
}

impl Stepper<'_> {
    /// The numbers of some steps that stand for all from a state, if it has such.
    pub fn urgent_steps(
        &mut self,
        sets: &mut SetStore,
        state: &[Word],
    ) -> Result<Option<Vec<u32>>, Error> {
        for index in 0..self.system.parties().len() {
            let (system, party) = (&self.system, &self.system.parties()[index]);
            if !system.must_send(party, state) {
                continue;
            }
            let starts = (0..system.senders.len()).flat_map(|it| system.starts_of(it, state));
            let starts = Vec::from_iter(starts.filter(|start| {
                let start = &system.starts[*start];
                start.machine == party.machine && start.course == Course::Unanswered
            }));
            let mut steps = Vec::new();
            for start in starts {
                let (first, end) = match self.by_start.get(tree(start, false), state) {
                    Some(range) => range,
                    None => self.work_out(sets, start, false, state, &mut 0)?,
                };
                steps.extend(first..end);
            }
            let sending = sets.union(steps.iter().map(|step| self.step(*step).condition));
            if sets.includes(sending, self.scope()) {
                return Ok(Some(steps));
            }
        }
        Ok(None)
    }
}
