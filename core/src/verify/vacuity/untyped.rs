//! A process that is deployed with a value to type, such as a browser with its user's password,
//! types it only where a mapping has a field for it. With no such field, the attacks in which the
//! user is led to type it are missing.

use crate::engine::step::Coverage;
use crate::language::program::{Image, Mapping, Program, Rule, Source, Transition};
use crate::text::source::Problems;
use crate::warnings;

pub fn warn_of_untyped_values(
    program: &Program,
    mapping: &Mapping,
    coverage: &Coverage,
    problems: &mut Problems,
) {
    for typed in &program.typed {
        let machine = &program.machines[typed.machine];
        let alike = program
            .typed
            .iter()
            .filter(|it| (it.machine, it.value) == (typed.machine, typed.value));
        let is_typing = |it: &&Transition| alike.clone().any(|typed| typed.written == it.written);
        let mut transitions = machine.transitions.iter().filter(is_typing);
        let goes_somewhere = transitions.any(|transition| {
            let fits = |rule: &Rule| {
                rule.images
                    .iter()
                    .flatten()
                    .any(|image| takes(program, rule, image, transition))
            };
            mapping.rules.iter().any(fits)
        });
        // A transition that has happened has typed it, unless it also has a form without the value.
        let mut forms = machine
            .transitions
            .iter()
            .filter(|it| it.written == typed.written);
        let was_typed =
            coverage.fired[typed.machine][typed.written] && forms.all(|it| !it.requires.is_empty());
        if let Some(node) = machine.node.filter(|_| !goes_somewhere && !was_typed) {
            let value = program.value_name(typed.value);
            problems.add(warnings::untyped_value(
                typed.deployed,
                value,
                &program.nodes[node].name,
                &machine.name,
            ));
        }
    }
}

/// Whether an image agrees with all that a transition fixes, and holds a secret that it types.
fn takes(program: &Program, rule: &Rule, image: &Image, transition: &Transition) -> bool {
    let trigger = &transition.trigger;
    if image.event != trigger.event {
        return false;
    }
    let slots = program.events[image.event].parameter_slots();
    let fixed = slots.filter_map(|slot| Some((slot, trigger.constant_at(slot)?)));
    let is_free = |slot: usize| matches!(image.sources[slot], Source::Any | Source::Echo(_));
    let holds = |slot: usize, value| {
        !is_free(slot)
            && image.sources[slot]
                .range(program, &rule.domains)
                .contains(value)
    };
    let is_placed = |slot: usize| {
        transition
            .requires
            .iter()
            .any(|it| (it.event, it.slot) == (image.event, slot))
    };
    fixed
        .clone()
        .all(|(slot, value)| is_free(slot) || holds(slot, value))
        && fixed
            .into_iter()
            .any(|(slot, value)| is_placed(slot) && holds(slot, value))
}
