//! The model with one change. It is made in the syntax tree, so places still point into the text.

use super::changes::{Change, chosen_slots};
use super::growth::{Growth, unused};
use super::runs::{deployment, reworded};
use crate::language::check::{self, Checked};
use crate::language::program::{Mapping, NamedType, Program, Term, Value, ValueSet};
use crate::language::syntax::ast::{Item, ItemKind, MappingLine, Name};
use crate::report::{ClauseVerdict, Layer, Subject};
use crate::{Library, warnings};
use alloc::{format, string::String, vec::Vec};

pub struct Variant {
    pub program: Program,
    pub mapping: Option<Mapping>,
}

/// An `Err` says why the change cannot be made.
pub fn of(
    original: &Program,
    subject: &Subject,
    mapping: Option<&Mapping>,
    change: &Change,
) -> Result<Variant, String> {
    let mut source = String::from(original.sources.texts().next().unwrap_or_default());
    let name = match (subject, mapping) {
        (Subject::Mapping(name), _) => Some(name.clone()),
        (_, Some(mapping)) => {
            let name = unused(original, "stressed".into());
            source += &format!("\n{}", original.mapping_text(mapping, &name));
            Some(name)
        }
        (_, None) => None,
    };
    let mut growth = match change {
        Change::Power(..) => Growth::of(original, &[], None),
        Change::OwnValue(ty, nodes) => Growth::of(
            original,
            &[ty],
            Some(original.nodes[nodes[0]].name.to_lowercase()),
        ),
        Change::OneMore(types) => {
            let growth = Growth::of(original, types, None);
            source += &further_nodes(original, &growth);
            growth
        }
        Change::Run(run) => {
            source += &format!("\ndeploy {}[1] = {run}", unused(original, "Another".into()));
            Growth::of(original, &[], None)
        }
    };
    let (names, texts) = (
        original.sources.libraries(),
        original.sources.texts().skip(1),
    );
    let libraries = Vec::from_iter(
        names
            .zip(texts)
            .map(|(name, source)| Library { name, source }),
    );
    let mut grown = Ok(());
    let checked = check::check_edited(&source, &libraries, &mut |items| {
        keep_only_mapping(items, name.as_deref());
        if let Change::Power(power, value) = change {
            set_switch(items, &power.switch, original.value_name(*value));
        }
        grown = growth.apply(items);
    });
    grown?;
    let mut program = accepted(original, checked)?;
    match change {
        Change::Power(..) | Change::Run(_) => {}
        Change::OwnValue(_, nodes) => give_to(&mut program, &growth, nodes),
        Change::OneMore(_) => give_to_holders(original, &mut program, &growth)?,
    }
    let named = program
        .mappings
        .iter()
        .find(|it| Some(&it.0.name) == name.as_ref());
    let mapping = named.map(|named| named.1.clone());
    Ok(Variant { program, mapping })
}

/// A label with no rule would keep the design's private channel, and pass for secure.
fn accepted(original: &Program, checked: Checked) -> Result<Program, String> {
    let is_old = |message: &str| {
        original
            .caveats
            .iter()
            .any(|it| it.warning.message == message)
    };
    let mut faults = checked.diagnostics.iter().filter(|it| {
        checked.has_errors || (it.is(warnings::unmapped_label::NAME) && !is_old(&it.message))
    });
    match faults.next() {
        Some(fault) => Err(format!("with this change, {}", fault.message)),
        None => Ok(checked.program),
    }
}

/// The other mappings and the space could only add errors, and terms.
fn keep_only_mapping(items: &mut Vec<Item>, name: Option<&str>) {
    let mut needed = Vec::from_iter(name.map(String::from));
    for item in items.iter().rev() {
        if let ItemKind::Mapping(name, body) = &item.kind
            && needed.contains(&name.text)
        {
            needed.extend(body.base.iter().map(|base| base.text.clone()));
        }
    }
    items.retain(|item| match &item.kind {
        ItemKind::Mapping(name, _) => needed.contains(&name.text),
        ItemKind::Synthesize(..) | ItemKind::Constraint(..) => false,
        _ => true,
    });
}

fn set_switch(items: &mut [Item], switch: &str, value: &str) {
    for item in items {
        let settings = match &mut item.kind {
            ItemKind::Switch(name, _, setting) => Vec::from([(name, setting)]),
            ItemKind::Mapping(_, body) => {
                Vec::from_iter(body.lines.iter_mut().filter_map(|line| match line {
                    MappingLine::Switch(name, setting) => Some((name, setting)),
                    _ => None,
                }))
            }
            _ => continue,
        };
        for (_, setting) in settings.into_iter().filter(|it| it.0.text == switch) {
            let (text, span) = (value.into(), setting.span);
            *setting = Name { text, span }.to_expr();
        }
    }
}

/// Where a node is deployed for the last session, a `deploy` line for the new one.
fn further_nodes(program: &Program, growth: &Growth) -> String {
    let renamed = |word: &str| {
        let is_last = |ty: &NamedType| {
            let mut numbered = ty.numbered.iter();
            numbered.any(|it| word == format!("{}{}", it.stem, it.count))
        };
        growth
            .added
            .iter()
            .find(|added| is_last(added.0))
            .map(|added| added.1.clone())
    };
    let mut lines = String::new();
    for node in &program.nodes {
        let old = deployment(program, node);
        let new = reworded(&old, renamed);
        if new != old {
            let name = unused(program, format!("Another{}", node.name));
            lines += &format!("\ndeploy {name} = {new}");
        }
    }
    lines
}

fn values_named(program: &Program, name: &str) -> ValueSet {
    let position = program.value_names.iter().position(|it| it == name);
    position.map(|value| value as Value).into_iter().collect()
}

/// The attackers get the first of the new values. A process that knows a whole type hands out its
/// values as fresh ones; it must not hand out hers, which no real process would chance upon.
fn give_to(program: &mut Program, growth: &Growth, attackers: &[usize]) {
    let added = Vec::from_iter(growth.added.iter().map(|it| values_named(program, &it.1)));
    let hers = added.iter().fold(ValueSet::EMPTY, |all, more| all | *more);
    for index in 0..program.machines.len() {
        let machine = &program.machines[index];
        if machine.node.is_some_and(|node| attackers.contains(&node)) {
            program.machines[index].knows |= added[0];
        } else if machine.layer == Layer::Design && machine.knows.meets(hers) {
            for number in 0..machine.transitions.len() {
                let transition = &program.machines[index].transitions[number];
                let guard = &transition.trigger.guard;
                let free = chosen_slots(program, transition).map(Term::Slot).filter(|slot| {
                    !guard.any(|test| matches!(test, Term::Equal(sides) if sides.contains(slot) && sides.iter().all(|it| it.constant().is_none())))
                });
                let avoiding = free.map(|slot| Term::In(slot.into(), hers).negated());
                let guard = Term::And(avoiding.chain([guard.clone()]).collect());
                program.machines[index].transitions[number].trigger.guard = guard;
            }
        }
    }
}

/// Whoever knew all of a sized type's numbered values knows the new one too.
fn give_to_holders(
    original: &Program,
    program: &mut Program,
    growth: &Growth,
) -> Result<(), String> {
    for (ty, name) in growth.added.iter().filter(|added| added.0.is_data) {
        let Some(numbered) = &ty.numbered else {
            continue;
        };
        let old = (1..=numbered.count)
            .map(|number| values_named(program, &format!("{}{number}", numbered.stem)));
        let old = old.fold(ValueSet::EMPTY, |all, more| all | more);
        let new = values_named(program, name);
        // A node that was deployed with one session's values has been copied instead.
        let was_copied = program.nodes.len() > original.nodes.len();
        for machine in &mut program.machines {
            if !was_copied && (old - machine.knows).is_empty() {
                machine.knows |= new;
            }
        }
        if !program.machines.iter().any(|it| it.knows.meets(new)) {
            return Err(format!("no process would know `{name}`"));
        }
    }
    Ok(())
}

/// Drops the places that lie in the text which a variant adds.
pub fn keep_places_within(original: &Program, clauses: &mut [ClauseVerdict]) {
    let length = original.sources.texts().next().map_or(0, str::len);
    let is_written = |place: &crate::report::Place| place.library.is_some() || place.end <= length;
    for clause in clauses {
        let mut steps = Vec::from_iter(clause.trace.iter_mut().flatten());
        if let Some(blocked) = &mut clause.blocked {
            blocked.obstacle.place.take_if(|place| !is_written(place));
            steps.extend(&mut blocked.trace);
        }
        for step in steps {
            step.places.retain(is_written);
        }
    }
}
