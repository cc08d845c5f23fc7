//! `with VALUE in FIELD`: that field is a form, which holds only what some rule has it hold.
//!
//! What the node's own design process fixes in it is typed in, and nobody else chooses it. The
//! rest comes with the form, so it is anything that the node or its lender knows. So is a field
//! that a response passes on under the same name, as a page copies its address into its form.

use super::variants::{also_ask, condition_for, given};
use crate::language::check::declarations::formulas::folded;
use crate::language::check::expressions::term_patterns::only_among;
use crate::language::program::*;
use alloc::vec::Vec;
use core::ops::Range;

/// Past so many, the further secrets of a form all come from the node, or all from its lender.
const SECRETS_APART: usize = 4;

/// Slots of a platform label, each with what it can hold.
#[derive(PartialEq)]
pub struct Form {
    /// The label's plain parameters, such as an address. They say which form it is.
    address: Vec<(usize, ValueSet)>,
    fields: Vec<(usize, ValueSet)>,
}

fn last_name(event: &Event, slot: usize) -> Option<&str> {
    event.slots[slot].name.rsplit('.').next()
}

/// Whether another rule's response holds a field of this name that is no result of its design label.
fn is_passed_on(
    program: &Program,
    mapping: &Mapping,
    own: &Rule,
    image: &Image,
    slot: usize,
) -> bool {
    let event = &program.events[image.event];
    let namesakes = event.result_slots();
    let namesakes = namesakes.filter(|other| last_name(event, *other) == last_name(event, slot));
    let mut others = mapping.rules.iter().filter(|rule| rule.event != own.event);
    others.any(|rule| {
        let is_result = |slot: &usize| program.events[rule.event].is_result(*slot);
        let passes = |source: &Source| {
            ![Source::Constant(NONE), Source::Any].contains(source)
                && !source.parameters().iter().any(is_result)
        };
        // An open field holds `any` here.
        let mut images = rule
            .images
            .iter()
            .flatten()
            .filter(|it| it.event == image.event);
        images.any(|image| namesakes.clone().any(|slot| passes(&image.sources[slot])))
    })
}

/// What a plain variable can hold, if its process only ever gives it fixed values.
fn fixed_values(program: &Program, machine: &Machine, term: &Term) -> Option<ValueSet> {
    let Term::Read(address) = term else {
        return None;
    };
    let mut updates: Vec<&Update> = Vec::new();
    for transition in &machine.transitions {
        updates.extend(&transition.updates);
        transition.target.walk(&mut |_| {}, &mut |target| {
            if let Target::State(_, arguments) = target {
                updates.extend(arguments);
            }
        });
    }
    let writes = updates.iter().filter(|it| it.address.cell == address.cell);
    let first = Some(program.initial_cells[address.cell]).filter(|_| address.key.is_none());
    writes
        .map(|it| it.value.constant())
        .chain([first])
        .collect()
}

/// For each `send` that a node's design process has for a rule, what its slots can hold.
fn intentions(program: &Program, design: Option<usize>, rule: &Rule) -> Vec<Vec<ValueSet>> {
    let transitions = design
        .iter()
        .flat_map(|it| &program.machines[*it].transitions);
    let sends =
        transitions.filter(|it| it.direction == Direction::Send && it.trigger.event == rule.event);
    let narrowed = sends.map(|send| {
        let allowed = |(slot, domain): (usize, &ValueSet)| {
            let is_allowed = |it: &Value| condition_for(&send.trigger, slot, *it) != Term::FALSE;
            let held = design.zip(send.trigger.pattern[slot].as_ref());
            let held =
                held.and_then(|(it, term)| fixed_values(program, &program.machines[it], term));
            (*domain & held.unwrap_or(*domain))
                .iter()
                .filter(is_allowed)
                .collect()
        };
        Vec::<ValueSet>::from_iter(rule.domains.iter().enumerate().map(allowed))
    });
    let possible = narrowed.filter(|domains| domains.iter().all(|domain| !domain.is_empty()));
    let mut intentions = Vec::from_iter(possible);
    // With no wish of her own, the user types whatever the form suggests.
    intentions.extend(intentions.is_empty().then(|| rule.domains.clone()));
    intentions
}

impl Form {
    /// The forms that a trigger can send, of the rules that can hold one of the `typed` values, if there are any.
    pub fn all(
        program: &Program,
        machine: usize,
        trigger: &Trigger,
        slots: Range<usize>,
        typed: ValueSet,
    ) -> Vec<Form> {
        let (event, mut forms) = (&program.events[trigger.event], Vec::<Form>::new());
        let design = program.machines[machine]
            .node
            .and_then(|it| program.nodes[it].design);
        let plain = event
            .parameters
            .fields
            .iter()
            .filter(|it| it.ty.values().is_some());
        for mapping in program.all_mappings() {
            let images = mapping.rules.iter().flat_map(|rule| {
                let images = rule.images.iter().flatten();
                images.map(move |image| (rule, image))
            });
            for (rule, image) in images.filter(|it| it.1.event == trigger.event) {
                let range = |slot: usize, domains: &[ValueSet]| {
                    let domain = event.slots[slot].domain;
                    let ranges =
                        rule.sources_at(image, slot)
                            .into_iter()
                            .map(|source| match source {
                                // The receiver does not look at it.
                                Source::Any if slots.contains(&slot) && domain.contains(NONE) => {
                                    ValueSet::only(NONE)
                                }
                                _ => source.range(program, domains),
                            });
                    (
                        slot,
                        domain & ranges.fold(ValueSet::EMPTY, |all, more| all | more),
                    )
                };
                let holds_typed = |slot| range(slot, &rule.domains).1.meets(typed);
                if !typed.is_empty() && !event.parameter_slots().any(holds_typed) {
                    continue;
                }
                for meant in intentions(program, design, rule) {
                    let field = |slot| match is_passed_on(program, mapping, rule, image, slot) {
                        true => range(slot, &rule.domains),
                        false => range(slot, &meant),
                    };
                    let form = Form {
                        address: plain
                            .clone()
                            .map(|it| range(it.offset, &rule.domains))
                            .collect(),
                        fields: slots.clone().map(field).collect(),
                    };
                    if !forms.iter().any(|other| other.includes(&form)) {
                        forms.retain(|other| !form.includes(other));
                        forms.push(form);
                    }
                }
            }
        }
        forms
    }

    fn slots(&self) -> impl Iterator<Item = &(usize, ValueSet)> {
        self.address.iter().chain(&self.fields)
    }

    fn includes(&self, other: &Form) -> bool {
        self.slots()
            .zip(other.slots())
            .all(|(a, b)| a.1.includes(b.1))
    }

    /// The variants of a transition that send this form. The `typed` values are placed already.
    pub fn filled_in(
        &self,
        program: &Program,
        machine: usize,
        transition: &Transition,
        typed: ValueSet,
    ) -> Vec<Transition> {
        let node = program.machines[machine].node;
        let own = node.map_or(Knowledge::EMPTY, |node| {
            program.initial_knowledge(node, true)
        });
        let (mut narrowed, mut secrets) = (transition.clone(), Vec::new());
        for (index, (slot, values)) in self.slots().copied().enumerate() {
            let trigger = &mut narrowed.trigger;
            let others = values - typed;
            let is_secret = transition.using.is_some() && others.meets(program.data - own);
            match (&trigger.pattern[slot], others.single()) {
                (Some(Term::Constant(value)), _) if values.contains(*value) => {}
                (Some(Term::Constant(_)), _) => return Vec::new(),
                _ if others.is_empty() => return Vec::new(),
                (Some(_), _) => also_ask(trigger, Term::In(Term::Slot(slot).into(), others)),
                (None, Some(value)) if !is_secret => {
                    trigger.pattern[slot] = Some(Term::Constant(value));
                    if folded(&given(&trigger.guard, slot, value)) == Term::FALSE {
                        return Vec::new();
                    }
                }
                (None, _) => {
                    trigger.pattern[slot] =
                        Some(only_among(Term::Slot(slot), others, Term::Slot(slot)));
                    match (index >= self.address.len(), is_secret) {
                        (true, true) => secrets.push(slot),
                        (true, false) => narrowed.unlent.push(slot),
                        (false, _) => {}
                    }
                }
            }
        }
        let apart = secrets.len().min(SECRETS_APART);
        let variant = |own: usize| {
            let mut variant = narrowed.clone();
            let is_own = |(index, _): &(usize, &usize)| own >> (*index).min(apart - 1) & 1 == 1;
            let own = secrets.iter().enumerate().filter(is_own);
            variant.unlent.extend(own.map(|slot| *slot.1));
            variant
        };
        (0..1 << apart).map(variant).collect()
    }
}
