//! What a command changes. Every term here reads the state before the step.

use super::commands::{Command, Move, OpenLabel, is_in_state};
use super::fields::{among, map_key};
use crate::language::program::*;
use crate::report::Layer;
use alloc::{vec, vec::Vec};

pub enum Change {
    Store(Address, Term),
    /// A node, and a value.
    Learn(usize, Term),
    /// The event meets the goal of this clause.
    Meet(usize),
    /// A node that this clause leaves out sends or lends.
    Help(usize),
}

pub struct Effect {
    pub when: Term,
    pub change: Change,
}

impl Effect {
    /// All but the value that is learned.
    pub fn reads(&self) -> Vec<&Term> {
        match &self.change {
            Change::Store(address, value) => [&self.when, value]
                .into_iter()
                .chain(address.key.as_ref().map(|key| &key.term))
                .collect(),
            _ => vec![&self.when],
        }
    }
}

/// The clauses that Spin checks, each with its goal.
pub fn checked_clauses(program: &Program) -> impl Iterator<Item = (usize, &Goal)> {
    program
        .clauses
        .iter()
        .enumerate()
        .filter_map(|(index, clause)| match clause.claim {
            Claim::Never(goal) | Claim::Possible(goal) => Some((index, &program.goals[goal])),
            Claim::After(..) => None,
        })
}

/// The nodes that a clause's run leaves out.
pub fn left_out(program: &Program, clause: usize) -> &[usize] {
    match program.clauses[clause].claim {
        Claim::Possible(goal) => &program.absent[goal],
        _ => &[],
    }
}

/// Each branch that names a state, with the condition under which it is taken.
fn branches(target: &Target, when: Term) -> Vec<(Term, usize, &[Update])> {
    match target {
        Target::Stay => Vec::new(),
        Target::State(state, arguments) => vec![(when, *state, arguments)],
        Target::If(test, yes, no) => {
            let mut all = branches(yes, Term::And(vec![when.clone(), test.clone()]));
            all.extend(branches(no, Term::And(vec![when, test.clone().negated()])));
            all
        }
    }
}

fn fit(updates: &[Update]) -> Term {
    let keys = updates
        .iter()
        .filter_map(|update| update.address.key.as_ref());
    let keys = keys.map(|key| among(key.term.clone(), key.among));
    let values = updates
        .iter()
        .map(|update| among(update.value.clone(), update.domain));
    Term::And(keys.chain(values).collect())
}

impl Command<'_> {
    /// Whether each key is in its map, and each value of its variable's type.
    pub fn can_store(
        &self,
        Move {
            transition, label, ..
        }: Move,
    ) -> Term {
        let branches = branches(&transition.target, Term::TRUE).into_iter();
        let arguments =
            branches.map(|(when, _, arguments)| Term::Or(vec![when.negated(), fit(arguments)]));
        self.reading(
            label,
            &Term::And(arguments.chain([fit(&transition.updates)]).collect()),
        )
    }

    fn stores(
        &self,
        Move {
            machine,
            transition,
            label,
        }: Move,
        when: &Term,
        effects: &mut Vec<Effect>,
    ) {
        let read = |term: &Term| self.fields.simplify(&self.reading(label, term));
        let mut store = |branch: &Term, address: &Address, value: &Term| {
            effects.push(Effect {
                when: Term::And(vec![when.clone(), read(branch)]),
                change: Change::Store(map_key(address, &read), read(value)),
            });
        };
        for update in &transition.updates {
            store(&Term::TRUE, &update.address, &update.value);
        }
        for (branch, state, arguments) in branches(&transition.target, Term::TRUE) {
            let cell = |cell| Address { cell, key: None };
            store(
                &branch,
                &cell(machine.control),
                &Term::Constant(state as Value),
            );
            for unused in machine.arguments.clone().skip(arguments.len()) {
                store(&branch, &cell(unused), &Term::Constant(NONE));
            }
            for update in arguments {
                store(&branch, &update.address, &update.value);
            }
        }
    }

    /// A node knows the values and keys that a `using` step stores.
    fn planting(
        &self,
        Move {
            transition, label, ..
        }: Move,
        effects: &mut Vec<Effect>,
    ) {
        let branches = branches(&transition.target, Term::TRUE).into_iter();
        let branches = branches.map(|(when, _, arguments)| (when, arguments));
        for (when, updates) in branches.chain([(Term::TRUE, &transition.updates[..])]) {
            for Update { address, value, .. } in updates {
                let filled = among(value.clone(), ValueSet::ALL - ValueSet::only(NONE));
                let keys = address.key.iter().map(|key| &key.term);
                effects.extend(keys.chain([value]).map(|stored| Effect {
                    when: self.reading(label, &Term::And(vec![when.clone(), filled.clone()])),
                    change: Change::Learn(
                        self.sender,
                        self.fields.simplify(&self.reading(label, stored)),
                    ),
                }));
            }
        }
    }

    /// The labels that an observer's transition or a goal is about, given all its terms.
    fn seen_by(&self, trigger: &Trigger, terms: Vec<&Term>) -> impl Iterator<Item = OpenLabel> {
        let event = &self.program().events[trigger.event];
        let on_the_wire = event.layer == Layer::Platform && !event.needs_results(trigger, terms);
        let is_seen = move |label: &OpenLabel| {
            (on_the_wire || !self.stays())
                && label.event == trigger.event
                && [Route::Either, label.route].contains(&trigger.route)
        };
        self.labels.iter().copied().filter(is_seen)
    }

    /// Where two change the same cell, the later wins.
    pub fn effects(&self) -> Vec<Effect> {
        let (program, mut effects) = (self.program(), Vec::new());
        let moves = if self.stays() { &[][..] } else { &self.moves };
        for taken in moves {
            self.stores(*taken, &Term::TRUE, &mut effects);
            if taken.transition.using.is_some() {
                self.planting(*taken, &mut effects);
            }
        }
        for machine in program
            .machines
            .iter()
            .filter(|machine| machine.layer == Layer::Observer)
        {
            for transition in &machine.transitions {
                for label in self.seen_by(&transition.trigger, transition.terms()) {
                    let observed = Move {
                        machine,
                        transition,
                        label,
                    };
                    let fires = vec![
                        is_in_state(machine, transition),
                        self.matches(label, &transition.trigger),
                        self.can_store(observed),
                    ];
                    self.stores(observed, &Term::And(fires), &mut effects);
                }
            }
        }
        for (clause, goal) in checked_clauses(program) {
            let mut actors = self
                .moves
                .iter()
                .flat_map(|taken| {
                    taken
                        .transition
                        .using
                        .into_iter()
                        .chain(taken.machine.node.filter(|_| taken.transition.instead))
                })
                .chain([self.sender]);
            if actors.any(|node| left_out(program, clause).contains(&node)) {
                effects.push(Effect {
                    when: Term::TRUE,
                    change: Change::Help(clause),
                });
            } else if self.intercepted && !left_out(program, clause).is_empty() {
                let present = self.overhearing().into_iter().filter(|heard| {
                    heard.1.intercepts && !left_out(program, clause).contains(&heard.0)
                });
                effects.push(Effect {
                    when: Term::Or(present.map(|heard| heard.2).collect()).negated(),
                    change: Change::Help(clause),
                });
            }
            let Goal::Event(trigger) = goal else { continue };
            let when = Term::Or(
                self.seen_by(trigger, goal.terms())
                    .map(|label| self.matches(label, trigger))
                    .collect(),
            );
            effects.push(Effect {
                when,
                change: Change::Meet(clause),
            });
        }
        // Receivers learn the request, and the sender learns the results.
        let (carrier, takes_part) = (self.carrier(), |node: &usize| {
            moves.iter().any(|taken| taken.machine.node == Some(*node))
        });
        let event = &program.events[carrier.event];
        for node in (0..program.nodes.len()).filter(takes_part) {
            let slots = if node == self.sender {
                event.result_slots()
            } else {
                event.parameter_slots()
            };
            let learned =
                slots.map(|slot| Change::Learn(node, self.fields.simplify(&carrier.field(slot))));
            effects.extend(learned.map(|change| Effect {
                when: Term::TRUE,
                change,
            }));
        }
        for (node, transition, when) in self.overhearing() {
            let slots = transition.heard_of(event, self.unanswered).into_iter();
            effects.extend(slots.map(|slot| Effect {
                when: when.clone(),
                change: Change::Learn(node, self.fields.simplify(&carrier.field(slot))),
            }));
        }
        effects.retain_mut(|effect| {
            effect.when = self.fields.test(&effect.when);
            effect.when != Term::FALSE
                && !matches!(&effect.change, Change::Learn(node, value) if self.knows_already(*node, value))
        });
        effects
    }
}
