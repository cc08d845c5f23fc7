//! Says how the values of a step were derived: which terms were computed, and which were opened.

use crate::language::program::*;
use crate::reference::replay::World;
use alloc::{format, string::String, vec::Vec};

pub fn sentences(program: &Program, event: &Witness, before: &World, after: &World) -> Vec<String> {
    let Some(label) = event
        .platform
        .as_ref()
        .or(event.design.as_ref())
        .filter(|_| !program.functions.is_empty())
    else {
        return Vec::new();
    };
    let (request, results) = label
        .values
        .split_at(program.events[label.event].parameters.width);
    let moves = event.moves.iter().map(|(machine, number)| {
        let machine = &program.machines[*machine];
        (machine.node, &machine.transitions[*number])
    });
    let responder = moves
        .clone()
        .filter_map(|(node, _)| node)
        .find(|node| *node != event.sender);
    let lender = |slot| {
        moves
            .clone()
            .find_map(|(_, transition)| transition.using.and_then(|_| transition.lender_for(slot)))
    };

    let mut sentences = Vec::new();
    let mut say =
        |sentence: String| sentences.extend((!sentences.contains(&sentence)).then_some(sentence));
    for (slot, value) in request.iter().enumerate() {
        let maker = lender(slot).unwrap_or(event.sender);
        computing(program, maker, before.knowledge[maker], *value).map(&mut say);
    }
    if let Some(node) = responder.filter(|_| !event.unanswered) {
        let made = results.iter().filter(|value| !request.contains(value));
        made.filter_map(|value| computing(program, node, after.knowledge[node], *value))
            .for_each(&mut say);
    }
    let travelled: ValueSet = label.values.iter().copied().collect();
    for (node, (before, after)) in before.knowledge.iter().zip(&after.knowledge).enumerate() {
        opening(program, node, *before | (travelled & *after), *after)
            .into_iter()
            .for_each(&mut say);
    }
    sentences
}

fn computing(program: &Program, node: usize, known: Knowledge, value: Value) -> Option<String> {
    let (node, term) = (&program.nodes[node].name, program.value_name(value));
    program
        .computable(known)
        .contains(value)
        .then(|| format!("{node} computes {term}"))
}

/// How a node gets from the values in `known` to those in `after`, in an order that it could take.
fn opening(program: &Program, node: usize, mut known: Knowledge, after: Knowledge) -> Vec<String> {
    let mut sentences = Vec::new();
    while !known.includes(after) {
        let usable = program
            .derivations
            .iter()
            .filter(|rule| known.includes(rule.needs) && !known.contains(rule.gives));
        let opens = usable.clone().find_map(|rule| match rule.how {
            How::Opens(term) => Some((term, rule.needs)),
            How::Computes => None,
        });
        let Some((term, needs)) = opens else {
            let computed: Knowledge = usable.map(|rule| rule.gives).collect();
            if computed.is_empty() {
                break;
            }
            known |= computed;
            continue;
        };
        let alike = usable.filter(|rule| rule.how == How::Opens(term) && rule.needs == needs);
        let learned: Knowledge = alike.map(|rule| rule.gives).collect();
        let key = (needs - ValueSet::only(term)).first();
        sentences.push(format!(
            "{} opens {}{}, and learns {}",
            program.nodes[node].name,
            program.value_name(term),
            key.map_or(String::new(), |key| format!(
                " with {}",
                program.value_name(key)
            )),
            program.names_of(learned.iter()).join(" and ")
        ));
        known |= learned;
    }
    sentences
}
