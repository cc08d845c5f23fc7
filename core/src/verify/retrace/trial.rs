//! Holds the platform label that a mapping asks for against each party's transitions, and finds what
//! is wrong with the one that comes nearest.

use crate::language::program::*;
use crate::reference::replay::{Replay, Scene, World};
use crate::text::source::Span;
use crate::text::words::listed;
use alloc::{format, string::String, vec, vec::Vec};

/// One thing that is in the way.
pub struct Snag {
    /// How far it leaves the step from happening.
    pub weight: usize,
    pub reason: String,
    pub line: Option<Span>,
}

pub const ONE_FIELD: usize = 2;
pub const A_GUARD: usize = 5;
pub const NO_TRANSITION: usize = 50;

pub fn weight(snags: &[Snag]) -> usize {
    snags.iter().map(|snag| snag.weight).sum()
}

pub fn snag(weight: usize, reason: String, line: Option<Span>) -> Snag {
    Snag {
        weight,
        reason,
        line,
    }
}

/// The platform event, and each of its slots that the design label decides.
pub fn image_values(
    program: &Program,
    image: &Image,
    label: &Label,
) -> (usize, Vec<Option<Value>>) {
    let value = |source: &Source| match source {
        Source::Echo(slot) => image.sources[*slot].value(program, &label.values),
        _ => source.value(program, &label.values),
    };
    (image.event, image.sources.iter().map(value).collect())
}

pub fn current<'a>(machine: &'a Machine, world: &World) -> (&'a State, &'a [Transition]) {
    let state = &machine.states[usize::from(world.cells[machine.control])];
    (state, &machine.transitions[state.transitions.clone()])
}

/// The platform label of one step, as far as it is decided.
pub struct Trial<'a> {
    pub replay: Replay<'a>,
    pub world: &'a World,
    pub wanted: &'a Witness,
    /// The design label whose image it is, and the rule that says so.
    pub design: Option<&'a Label>,
    pub rule: Option<&'a Rule>,
    pub event: usize,
    pub values: Vec<Option<Value>>,
}

impl Trial<'_> {
    pub fn snags(mut self) -> Vec<Snag> {
        if let Some(snag) = self.ill_typed() {
            return vec![snag];
        }
        let (program, wanted) = (self.replay.program, self.wanted);
        let receivers = wanted.receivers(program);
        let mut snags = self.party(wanted.sender);
        for node in &receivers {
            snags.extend(self.party(*node));
        }
        snags.extend(self.misread());
        let others =
            (0..program.nodes.len()).filter(|it| *it != wanted.sender && !receivers.contains(it));
        for node in others {
            let is_run = |node: &usize| program.nodes[*node].is_run;
            let is_left_out = is_run(&node) && receivers.iter().any(is_run);
            if snags.is_empty() && !wanted.unanswered && !is_left_out && self.listens(node) {
                snags.extend(self.party(node).into_iter().map(|it| Snag {
                    reason: format!(
                        "it also reaches {}, and {}",
                        program.nodes[node].name, it.reason
                    ),
                    ..it
                }));
            }
        }
        if snags.is_empty()
            && !wanted.unanswered
            && receivers.is_empty()
            && program.events[self.event].has_results()
        {
            snags.push(snag(
                A_GUARD,
                "nobody answers it".into(),
                self.rule.map(|it| it.span),
            ));
        }
        snags
    }

    /// With what the sender's process fills in. The rest is as it was in the wanted step.
    pub fn label(mut self) -> Label {
        self.party(self.wanted.sender);
        let before = self
            .wanted
            .platform
            .iter()
            .filter(|it| it.event == self.event);
        for (value, old) in self.values.iter_mut().zip(before.flat_map(|it| &it.values)) {
            value.get_or_insert(*old);
        }
        Label {
            event: self.event,
            values: self.filled(&self.values),
        }
    }

    fn kind(&self) -> &Event {
        &self.replay.program.events[self.event]
    }

    /// `` `forward`'s `query[1]` ``
    fn field(&self, slot: usize) -> String {
        let event = self.design.map_or(self.event, |label| label.event);
        format!(
            "`{}`'s `{}`",
            self.replay.program.events[event].name,
            self.kind().slots[slot].name
        )
    }

    fn at(&self, slot: usize, reason: String) -> Snag {
        snag(ONE_FIELD, reason, self.rule.map(|rule| rule.line_of(slot)))
    }

    /// Who insists on a value: the one that is given that half of the label.
    fn demand(&self, slot: usize, value: Value) -> String {
        let program = self.replay.program;
        let nodes = match self.kind().is_result(slot) {
            true => vec![self.wanted.sender],
            false => self.wanted.receivers(program),
        };
        let names: Vec<String> = nodes
            .iter()
            .map(|it| program.nodes[*it].name.clone())
            .collect();
        let who = match (self.design, names.len()) {
            (None, _) => "the step needs".into(),
            (_, 0) => "the mapping requires".into(),
            (_, 1) => format!("{} requires", names[0]),
            _ => format!("{} require", listed(&names)),
        };
        format!("{who} {}", wanted_in(program, value, &self.field(slot)))
    }

    fn ill_typed(&self) -> Option<Snag> {
        self.values.iter().enumerate().find_map(|(slot, value)| {
            let value = value.filter(|value| !self.kind().slots[slot].domain.contains(*value))?;
            let value = self.replay.program.value_name(value);
            Some(self.at(
                slot,
                format!(
                    "{} would be {value}, which its type does not allow",
                    self.field(slot)
                ),
            ))
        })
    }

    /// A label that was handed over beside the one that was sent must still have the same image.
    fn misread(&self) -> Option<Snag> {
        let (program, mapping) = (self.replay.program, self.replay.mapping?);
        let sent = program.label_halves(self.design?).0;
        self.wanted.design_labels().skip(1).find_map(|label| {
            let text = program.label_halves(label).0;
            let image = mapping.image_of(label).map(|it| image_values(program, it, label));
            let Some((_, values)) = image.filter(|it| it.0 == self.event) else {
                let reason = format!("`{sent}` and `{text}` no longer travel as the same event");
                return Some(snag(A_GUARD, reason, self.rule.map(|it| it.span)));
            };
            values.iter().zip(&self.values).enumerate().find_map(|(slot, pair)| {
                let (other, own) = pair.0.zip(*pair.1).filter(|(a, b)| a != b)?;
                let [other, own] = [other, own].map(|it| something(program, it));
                let field = &self.kind().slots[slot].name;
                Some(self.at(slot, format!("`{sent}` has {own} in `{field}`, so it cannot pass for `{text}`, which has {other} there")))
            })
        })
    }

    fn filled(&self, values: &[Option<Value>]) -> Vec<Value> {
        let slots = values.iter().zip(&self.kind().slots);
        slots
            .map(|(value, slot)| value.or(slot.domain.first()).unwrap_or(NONE))
            .collect()
    }

    fn scene<'s>(&'s self, label: &'s [Value]) -> Scene<'s> {
        Scene {
            program: self.replay.program,
            world: self.world,
            sender: self.wanted.sender,
            label,
        }
    }

    fn listens(&self, node: usize) -> bool {
        let program = self.replay.program;
        let pattern = program.nodes[node]
            .platform
            .and_then(|it| program.machines[it].listens_to(self.event));
        pattern.is_some_and(|it| {
            !reads_open(it, &self.values) && self.scene(&self.filled(&self.values)).holds(it)
        })
    }

    /// What keeps a node's platform process from its part. What the nearest transition fills in stays.
    fn party(&mut self, node: usize) -> Vec<Snag> {
        let (program, sends) = (self.replay.program, node == self.wanted.sender);
        let Some(machine) = program.nodes[node].platform.map(|it| &program.machines[it]) else {
            return (0..self.values.len())
                .filter_map(|slot| self.unknown(node, None, slot))
                .collect();
        };
        let (state, transitions) = current(machine, self.world);
        let lender = self.wanted.lender(program);
        let usable = transitions.iter().filter(|it| {
            it.trigger.event == self.event
                && it.direction
                    == if sends {
                        Direction::Send
                    } else {
                        Direction::Receive
                    }
                && it.exists_under(program, self.replay.mapping)
                && (it.using.is_none() || it.using == lender)
                && !(sends && it.mapped && self.wanted.design.is_none())
        });
        let mut who = format!(
            "{}'s {}",
            program.nodes[node].name,
            machine.name.split('(').next().unwrap_or_default()
        );
        if machine.states.len() > 1 {
            who += &format!(", in the state {},", state.declaration.name);
        }
        let tried = usable.map(|it| {
            (
                self.try_transition(node, machine, it, &who),
                it.using != lender,
            )
        });
        let Some(((snags, values), _)) =
            tried.min_by_key(|((snags, _), unlent)| (weight(snags), *unlent))
        else {
            let verb = if sends { "sends" } else { "takes" };
            let reason = format!("{who} {verb} no `{}` for this", self.kind().name);
            return vec![snag(NO_TRANSITION, reason, self.rule.map(|it| it.span))];
        };
        self.values = values;
        snags
    }

    fn try_transition(
        &self,
        node: usize,
        machine: &Machine,
        transition: &Transition,
        who: &str,
    ) -> (Vec<Snag>, Vec<Option<Value>>) {
        let (program, sends) = (self.replay.program, node == self.wanted.sender);
        let (mut snags, mut values) = (Vec::new(), self.values.clone());
        for (slot, term) in transition.trigger.pattern.iter().enumerate() {
            let term = term.as_ref().filter(|term| !reads_open(term, &values));
            let own = term.map(|term| self.scene(&self.filled(&values)).value(term));
            if let Some(unknown) = self.unknown(node, Some(transition), slot) {
                snags.push(unknown);
            } else if let Some((value, own)) = values[slot].zip(own).filter(|(a, b)| a != b) {
                let has = something(program, own);
                let reason = match sends == self.kind().is_result(slot) {
                    true => format!(
                        "{} holds {}, but {who} takes only {has} there",
                        self.field(slot),
                        something(program, value)
                    ),
                    false => format!("{}, but {who} puts {has} there", self.demand(slot, value)),
                };
                snags.push(self.at(slot, reason));
            }
            values[slot] = values[slot].or(own);
        }
        if sends {
            snags.extend(self.unmatched_echo(node, transition, &mut values));
        }
        let (guard, label) = (&transition.trigger.guard, self.filled(&values));
        if !reads_open(guard, &values) && !self.scene(&label).holds(guard) {
            let written = &machine.written[transition.written];
            let condition = match written.guard {
                Some(guard) => format!("if `{}`", program.sources.quote(guard)),
                None => format!("as `{}`", program.sources.quote(written.head)),
            };
            let event = &program.events[self.design.map_or(self.event, |it| it.event)].name;
            let verb = if sends { "send" } else { "take" };
            let mut read = None;
            guard.walk(&mut |term| {
                if let Term::Slot(slot) = term {
                    read.get_or_insert(*slot);
                }
            });
            let found = read.map_or("that does not hold".into(), |slot| {
                format!(
                    "its `{}` holds {}",
                    self.kind().slots[slot].name,
                    something(program, label[slot])
                )
            });
            let line = self
                .rule
                .map(|rule| read.map_or(rule.span, |slot| rule.line_of(slot)));
            snags.push(snag(
                A_GUARD,
                format!("{who} can {verb} `{event}` only {condition}, and {found}"),
                line,
            ));
        }
        (snags, values)
    }

    /// A field of the request that must repeat another, which the sender's process has filled in.
    fn unmatched_echo(
        &self,
        node: usize,
        transition: &Transition,
        values: &mut [Option<Value>],
    ) -> Option<Snag> {
        let (program, image) = (self.replay.program, self.rule?.images[0].as_ref()?);
        self.kind().parameter_slots().find_map(|slot| {
            let Source::Echo(other) = image.sources[slot] else {
                return None;
            };
            let (open, value) = match (values[slot], values[other]) {
                (None, Some(value)) => (slot, value),
                (Some(value), None) => (other, value),
                _ => return None,
            };
            values[open] = Some(value);
            let supplier = transition.lender_for(open).unwrap_or(node);
            let unknown = program.data - self.world.knowledge[supplier];
            unknown.contains(value).then(|| {
                let reason = format!(
                    "{}, to match `{}`, and {} never learned it",
                    self.demand(open, value),
                    self.kind().slots[slot + other - open].name,
                    program.nodes[supplier].name
                );
                self.at(slot, reason)
            })
        })
    }

    /// A secret that the node has to supply in this slot, and lacks.
    fn unknown(&self, node: usize, transition: Option<&Transition>, slot: usize) -> Option<Snag> {
        let (program, is_result) = (self.replay.program, self.kind().is_result(slot));
        let supplies = match is_result {
            true => self.wanted.receivers(program).contains(&node),
            false => node == self.wanted.sender,
        };
        let value = self.values[slot].filter(|value| supplies && program.data.contains(*value))?;
        let source = transition
            .and_then(|it| it.lender_for(slot))
            .unwrap_or(node);
        let request = self.values[self.kind().parameter_slots()].iter().flatten();
        let just_sent: ValueSet = request.copied().filter(|_| is_result).collect();
        if program
            .closed(self.world.knowledge[source] | (just_sent & program.data))
            .contains(value)
        {
            return None;
        }
        let (demand, name) = (self.demand(slot, value), &program.nodes[source].name);
        Some(self.at(slot, format!("{demand}, and {name} never learned it")))
    }
}

/// What follows "requires".
pub fn wanted_in(program: &Program, value: Value, field: &str) -> String {
    match value {
        NONE => format!("{field} to be empty"),
        _ => format!("{} in {field}", program.value_name(value)),
    }
}

pub fn something(program: &Program, value: Value) -> &str {
    if [NONE, UNDEFINED].contains(&value) {
        "nothing"
    } else {
        program.value_name(value)
    }
}

fn reads_open(term: &Term, values: &[Option<Value>]) -> bool {
    term.any(|term| matches!(term, Term::Slot(slot) if values[*slot].is_none()))
}
