//! One sentence for a step.

use super::names::kind_of;
use super::template;
use crate::language::program::*;
use crate::reference::replay::{Replay, Scene};
use crate::report::Layer;
use crate::text::words::listed;
use alloc::{format, string::String, vec::Vec};

pub fn story(
    program: &Program,
    witness: &Witness,
    overhearers: &[usize],
    intercepted: bool,
) -> String {
    let name = |node: usize| program.nodes[node].name.clone();
    let Some(main) = witness.design_labels().chain(&witness.platform).next() else {
        return String::new();
    };
    let addressees = addressees(program, witness);
    // Whoever is handed another event was not meant to get this one.
    let is_stray = |node: usize| {
        let mut handed = witness.handed.iter();
        handed.any(|it| it.0 == node && it.1.event != main.event)
    };
    let receivers = Vec::from_iter(addressees.iter().copied().filter(|node| !is_stray(*node)));

    let (text, own) = wording(program, witness).unwrap_or_else(|| {
        let reaches_nobody = addressees.is_empty() && overhearers.is_empty();
        let text = match witness.lender(program) {
            Some(_) => "{lender} makes {sender} send {message}[ to {receiver}]",
            None if reaches_nobody => "{sender} does {message}",
            None => "{sender} sends {message}[ to {receiver}]",
        };
        (text, main)
    });
    let field = |name: &str| template::field(&program.events[own.event], name);
    let told: ValueSet = template::names_in(text)
        .filter(|name| !template::ROLES.contains(name))
        .filter_map(field)
        .flat_map(|part| own.values[part.slots()].to_vec())
        .collect();
    let mut sentence = template::fill(text, |part| match part {
        "sender" => Some(name(witness.sender)),
        "receiver" if receivers.is_empty() => None,
        "receiver" => Some(listed(
            &receivers.iter().copied().map(name).collect::<Vec<_>>(),
        )),
        "lender" => witness.lender(program).map(name),
        "message" => Some(message(program, main, told)),
        _ => field(part)
            .filter(|part| !(witness.unanswered && program.events[own.event].is_result(part.start)))
            .and_then(|part| value_text(program, own, &part)),
    });
    sentence.truncate(sentence.trim_end_matches(['.', ' ']).len());

    let answer = answer(program, witness, told);
    if witness.unanswered && !intercepted {
        sentence += "; nobody answers";
    } else if !answer.is_empty() {
        sentence += &format!("; the answer holds {}", listed(&answer));
    }
    for (node, label) in witness.handed.iter().filter(|it| it.1 != *main) {
        sentence += &format!("; {} {}", name(*node), misreading(program, main, label));
    }
    let listeners = overhearers.iter().filter(|node| !addressees.contains(node));
    let verb = if intercepted { "intercept" } else { "overhear" };
    match &listeners.copied().map(name).collect::<Vec<_>>()[..] {
        [] => {}
        [one] => sentence += &format!("; {one} {verb}s it"),
        several => sentence += &format!("; {} {verb} it", listed(several)),
    }
    sentence + "."
}

/// What a node makes of the label `sent`, when it is handed another.
fn misreading(program: &Program, sent: &Label, handed: &Label) -> String {
    let event = &program.events[handed.event];
    if handed.event != sent.event {
        let shared = sent.values.iter().copied().collect();
        return format!("receives it as {}", message(program, handed, shared));
    }
    let parts = event.parts().into_iter();
    let others = parts.filter(|part| sent.values[part.slots()] != handed.values[part.slots()]);
    let beliefs = others.map(|part| {
        let value = program.typed_text(&part.ty, &handed.values[part.slots()]);
        format!("the {} is {value}", part.name)
    });
    format!("believes that {}", listed(&beliefs.collect::<Vec<_>>()))
}

/// The receivers; where nobody answers, those who listen to the request.
fn addressees(program: &Program, witness: &Witness) -> Vec<usize> {
    let Some(label) = witness.platform.as_ref().filter(|_| witness.unanswered) else {
        return witness.receivers(program);
    };
    // What a process listens to is the same in every state.
    let (mapping, sender) = (None, witness.sender);
    let scene = Scene {
        program,
        world: &Replay { program, mapping }.start(),
        sender,
        label: &label.values,
    };
    let listens = |node: &usize| {
        let machine = program.nodes[*node]
            .platform
            .map(|it| &program.machines[it]);
        let pattern = machine.and_then(|it| it.listens_to(label.event));
        *node != sender && pattern.is_some_and(|it| scene.holds(it))
    };
    (0..program.nodes.len()).filter(listens).collect()
}

/// The `told` text of one of the step's transitions, with the label that the transition takes.
/// The sender's goes before a receiver's, and the design's before the platform's.
fn wording<'a>(program: &'a Program, witness: &'a Witness) -> Option<(&'a str, &'a Label)> {
    let worded = witness.moves.iter().filter_map(|(machine, number)| {
        let machine = &program.machines[*machine];
        let (text, _) = machine.written[machine.transitions[*number].written]
            .told
            .as_ref()?;
        let handed = witness.handed.iter().find(|it| Some(it.0) == machine.node);
        let label = match machine.layer {
            Layer::Design => handed.map(|it| &it.1).or(witness.design.as_ref()),
            _ => witness.platform.as_ref(),
        };
        let rank = (
            machine.node != Some(witness.sender),
            machine.layer != Layer::Design,
        );
        Some((rank, (text.as_str(), label?)))
    });
    worded.min_by_key(|it| it.0).map(|it| it.1)
}

fn value_text(program: &Program, label: &Label, part: &Part) -> Option<String> {
    let values = &label.values[part.slots()];
    let is_there = values.iter().any(|value| *value != NONE);
    is_there.then(|| program.typed_text(&part.ty, values))
}

/// `authorize with userid eve and evePwd`, without the values that the sentence has `told` already.
fn message(program: &Program, label: &Label, told: ValueSet) -> String {
    let event = &program.events[label.event];
    if event.parameters.shown.is_some() {
        let mut untold = label.clone();
        let is_told = |value: &&mut Value| (told & program.data).contains(**value);
        untold
            .values
            .iter_mut()
            .filter(is_told)
            .for_each(|it| *it = NONE);
        let keys: Vec<_> = label
            .values
            .iter()
            .map(|it| kind_of(program, *it))
            .collect();
        return program.keyed_halves(&untold, &keys).0;
    }
    let parameters = event
        .parts()
        .into_iter()
        .filter(|part| !event.is_result(part.start));
    let untold = parameters.filter(|part| {
        !label.values[part.slots()]
            .iter()
            .all(|it| told.contains(*it))
    });
    let values = untold.filter_map(|part| {
        let value = value_text(program, label, &part)?;
        // A name of a letter or two tells nothing, and `code eveCode` tells it twice.
        let is_telling = part.name.chars().count() > 2
            && !value.to_lowercase().contains(&part.name.to_lowercase());
        let is_truth =
            [TRUE, FALSE].contains(&label.values[part.start]) && part.ty.values().is_some();
        Some(if is_telling || is_truth {
            format!("{} {value}", part.name)
        } else {
            value
        })
    });
    match &values.collect::<Vec<_>>()[..] {
        [] => event.name.clone(),
        values => format!("{} with {}", event.name, listed(values)),
    }
}

/// The design's results, and the other secrets that the platform's response holds.
fn answer(program: &Program, witness: &Witness, told: ValueSet) -> Vec<String> {
    let results = |label: &Label| label.values[program.events[label.event].result_slots()].to_vec();
    let secrets = witness
        .platform
        .iter()
        .flat_map(results)
        .filter(|it| program.data.contains(*it));
    let mut values: Vec<Value> = Vec::new();
    if let Some(label) = witness.design_labels().next() {
        let event = &program.events[label.event];
        let plain = event
            .result_slots()
            .filter(|slot| event.slots[*slot].guards.is_none());
        values.extend(plain.map(|slot| label.values[slot]));
    }
    let mut seen = told | ValueSet::only(NONE);
    let fresh = values.into_iter().chain(secrets).filter(|value| {
        let is_new = !seen.contains(*value);
        seen |= ValueSet::only(*value);
        is_new
    });
    program.names_of(fresh)
}
