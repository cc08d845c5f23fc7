//! The transitions of a machine, and what it listens to.

use super::{Checker, all_of};
use crate::limits;
use crate::program::*;
use crate::report::Layer;
use crate::source::Problem;
use crate::syntax::ast::{self, Expr, ExprKind, UpdateKind};
use alloc::{collections::BTreeMap, format, string::String, vec, vec::Vec};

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

/// The slots of an optional record admit `none`, but only when it is absent. One that is there
/// with a field outside its type becomes undefined, so that it cannot be stored.
fn whole_or_undefined(mut values: Vec<Term>, ty: &Type) -> Vec<Term> {
    for (slot, declared) in ty.slots("").iter().enumerate() {
        let Some(inner) = &declared.guards else {
            continue;
        };
        let fields = values[slot + 1..].iter().zip(inner);
        let whole = Term::And(
            fields
                .map(|(value, domain)| Term::In(value.clone().into(), *domain))
                .collect(),
        );
        let fits = Term::Or(vec![values[slot].clone().negated(), whole]);
        values[slot] = Term::If([fits, values[slot].clone(), Term::Constant(UNDEFINED)].into());
    }
    values
}

fn stores(terms: Vec<Term>, values: Vec<Term>, domains: Vec<ValueSet>) -> Option<Vec<Update>> {
    let store = |((place, value), domain)| match place {
        Term::Read(address) => Some(Update {
            address: *address,
            value,
            domain,
        }),
        _ => None,
    };
    terms
        .into_iter()
        .zip(values)
        .zip(domains)
        .map(store)
        .collect()
}

impl Checker {
    pub(super) fn check_transitions(&mut self, machine: usize, process: &ast::Process) {
        for (from, state) in process.states.iter().enumerate() {
            let first = self.program.machines[machine].transitions.len();
            self.scoped(state.span, |checker| {
                let parameters = checker.program.machines[machine].states[from]
                    .parameters
                    .clone();
                for (written, parameter) in state.parameters.iter().zip(parameters) {
                    checker.bind(&written.name, written.span, Some(parameter.as_local()));
                }
                for transition in &state.transitions {
                    checker.add_transition(machine, from, transition);
                }
            });
            let machine = &mut self.program.machines[machine];
            machine.states[from].transitions = first..machine.transitions.len();
        }
        let mut patterns: BTreeMap<usize, Vec<Term>> = BTreeMap::new();
        for transition in self.program.machines[machine]
            .transitions
            .iter()
            .filter(|transition| transition.direction == Direction::Receive)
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
        self.program.machines[machine].listens = patterns
            .into_iter()
            .map(|(event, tests)| (event, Term::Or(tests)))
            .collect();
    }

    fn add_transition(
        &mut self,
        machine: usize,
        from: usize,
        written: &ast::Transition,
    ) -> Option<()> {
        let expanded = self.for_each(&written.binders, written.span, |checker, _| {
            checker.transition(machine, written)
        })?;
        let total: usize = self
            .program
            .machines
            .iter()
            .map(|machine| machine.transitions.len())
            .sum();
        self.within_limit(
            total + expanded.len(),
            limits::TRANSITIONS,
            written.head,
            "transitions",
        )?;
        let mut targets = Vec::new();
        expanded.first()?.target.walk(&mut |_| {}, &mut |target| {
            let to = if let Target::State(state, _) = target {
                *state
            } else {
                from
            };
            if !targets.contains(&to) {
                targets.push(to);
            }
        });
        let machine = &mut self.program.machines[machine];
        machine.transitions.extend(expanded);
        machine.written.push(Written {
            from,
            targets,
            head: written.head,
            guard: written.trigger.guard.as_ref().map(|guard| guard.span),
            updates: written
                .updates
                .iter()
                .map(|update| update.target.span.to(update.value.span))
                .collect(),
            target: written.target.as_ref().map(|target| target.span),
            span: written.span,
        });
        Some(())
    }

    fn transition(&mut self, machine: usize, written: &ast::Transition) -> Option<Transition> {
        let ExprKind::Call(call) = &written.trigger.subject.kind else {
            return None;
        };
        let (layer, direction) = (self.program.machines[machine].layer, written.direction);
        let event = self.event_named(&call.name)?;
        if layer != Layer::Observer && self.program.events[event].layer != layer {
            let (own, other) = if layer == Layer::Design {
                ("design", "platform")
            } else {
                ("platform", "design")
            };
            let message = format!(
                "`{}` is a {other} event, and this is a {own} process",
                call.name.text
            );
            return self.error(
                call.name.span,
                message,
                "only a mapping joins the design to the platform",
            );
        }
        if written.mapped && layer != Layer::Platform {
            return self.error(
                written.head,
                "only a platform transition can be `mapped`",
                "remove `mapped`",
            );
        }
        let using = match &written.using {
            None => None,
            Some(name) if layer == Layer::Platform && direction == Direction::Send => {
                let node = self.constant(
                    &Expr {
                        kind: ExprKind::Name(name.clone()),
                        span: name.span,
                    },
                    &self.node_type()?,
                )?;
                Some(self.program.node_of(node[0])?)
            }
            Some(name) => {
                return self.error(
                    name.span,
                    "only a platform `send` can have `using`",
                    "remove it",
                );
            }
        };
        let trigger = self.trigger(&written.trigger, call, direction)?;
        let updates = all_of(
            written
                .updates
                .iter()
                .map(|update| self.update(machine, update)),
        );
        let target = written
            .target
            .as_ref()
            .map_or(Some(Target::Stay), |target| self.target(machine, target));
        Some(Transition {
            written: self.program.machines[machine].written.len(),
            direction,
            using,
            trigger,
            mapped: written.mapped,
            updates: updates?.into_iter().flatten().collect(),
            target: target?,
        })
    }

    fn update(&mut self, machine: usize, written: &ast::Update) -> Option<Vec<Update>> {
        let updates = match written.kind {
            UpdateKind::Assign => {
                let place = self.infer(&written.target)?;
                stores(
                    place.terms,
                    whole_or_undefined(self.expect(&written.value, &place.ty)?, &place.ty),
                    place.ty.domains(),
                )
            }
            kind => {
                let mark = Term::Constant(if kind == UpdateKind::Insert {
                    TRUE
                } else {
                    NONE
                });
                stores(
                    vec![self.set_entry(&written.target, &written.value)?],
                    vec![mark],
                    vec![ValueSet::ALL],
                )
            }
        };
        let machine = &self.program.machines[machine];
        let own = machine.control + 1..machine.arguments.start;
        updates
            .filter(|updates| {
                updates
                    .iter()
                    .all(|update| own.contains(&update.address.cell))
            })
            .or_else(|| {
                self.error(
                    written.target.span,
                    "this is not a variable of this process",
                    "only what the process declares with `var` can change",
                )
            })
    }

    fn target(&mut self, machine: usize, expr: &Expr) -> Option<Target> {
        let (name, arguments) = match &expr.kind {
            ExprKind::If(parts) => {
                let (test, yes, no) = (
                    self.condition(&parts[0]),
                    self.target(machine, &parts[1]),
                    self.target(machine, &parts[2]),
                );
                return Some(Target::If(test?, yes?.into(), no?.into()));
            }
            ExprKind::Name(name) => (name, &[][..]),
            ExprKind::Call(call) if call.results.is_none() => {
                (&call.name, &call.arguments.list[..])
            }
            _ => {
                return self.error(
                    expr.span,
                    "this is not a state",
                    "after `->` comes a state, or `if … then STATE else STATE`",
                );
            }
        };
        let states = &self.program.machines[machine].states;
        let Some(index) = states
            .iter()
            .position(|state| state.declaration.name == name.text)
        else {
            let known: Vec<String> = states
                .iter()
                .map(|state| state.declaration.name.clone())
                .collect();
            return self.unknown(name, "state", &known);
        };
        self.symbols
            .refer(name, states[index].declaration.name_span);
        let parameters = states[index].parameters.clone();
        let in_order = arguments
            .iter()
            .zip(&parameters)
            .all(|((label, _), parameter)| {
                label
                    .as_ref()
                    .is_none_or(|label| label.text == parameter.name)
            });
        if arguments.len() != parameters.len() || !in_order {
            let names: Vec<&str> = parameters
                .iter()
                .map(|parameter| parameter.name.as_str())
                .collect();
            return self.error(
                expr.span,
                format!("these values do not fit the state `{}`", name.text),
                format!("it takes ({}), in that order", names.join(", ")),
            );
        }
        let updates = parameters
            .iter()
            .zip(arguments)
            .map(|(parameter, (_, value))| {
                stores(
                    parameter.read(None).terms,
                    whole_or_undefined(self.expect(value, &parameter.ty)?, &parameter.ty),
                    parameter.ty.domains(),
                )
            });
        Some(Target::State(
            index,
            all_of(updates)?.into_iter().flatten().collect(),
        ))
    }

    /// An event's results are chosen by its one receiver, so no two nodes may listen to what a third sends.
    pub(super) fn check_receivers(&mut self) {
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
                let constant = |transition: &Transition, slot: usize| {
                    transition.trigger.pattern[slot]
                        .as_ref()
                        .and_then(Term::constant)
                };
                event.parameter_slots().any(|slot| {
                    constant(a, slot)
                        .zip(constant(b, slot))
                        .is_some_and(|(a, b)| a != b)
                })
            };
            let mut pairs = receives.iter().enumerate().flat_map(|(index, later)| {
                receives[..index]
                    .iter()
                    .map(move |earlier| (earlier, later))
            });
            let clash = pairs.find(|(a, b)| {
                a.0.node != b.0.node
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
                        "tell them apart by a constant in their patterns, such as an address; to let a node overhear, use two events without results",
                    ),
                );
            }
        }
    }
}
