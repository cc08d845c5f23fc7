//! A mapping or a constraint, field by field, for drawing.

use crate::language::program::*;
use crate::report::{Filling, Freedom, Port, WiredField, WiredRule, Wiring};
use alloc::{vec, vec::Vec};

/// `allowed` has the options of each decision.
pub fn wiring(program: &Program, space: &Space, allowed: &[Vec<usize>]) -> Wiring {
    let mut rules = Vec::new();
    for (index, rule) in space.mapping.rules.iter().enumerate() {
        let event = &program.events[rule.event];
        for (domains, label) in rule.cases() {
            let decision_of = |choice: usize| space.decision_for(index, choice, &label);
            let between_images = rule
                .choices
                .first()
                .filter(|choice| choice.part.is_none())
                .map(|_| decision_of(0));
            for image in between_images
                .map_or(vec![0], |decision| allowed[decision].clone())
                .into_iter()
                .map(|option| rule.images[option].as_ref())
            {
                let fields = image.map(|image| {
                    let field_decision =
                        |slot| rule.choice_at(slot).map(|(choice, _)| decision_of(choice));
                    let sources = |slot| match (rule.sources_at(image, slot), field_decision(slot))
                    {
                        (sources, Some(decision)) => allowed[decision]
                            .iter()
                            .map(|option| sources[*option])
                            .collect(),
                        (sources, None) => sources,
                    };
                    let freedom = |decision: usize| {
                        if allowed[decision].len() == space.choice(decision).options.len() {
                            Freedom::Free
                        } else {
                            Freedom::Required
                        }
                    };
                    let platform = &program.events[image.event];
                    let shown = shown_slots(platform, sources);
                    let field = |slot: &usize| {
                        let decision = field_decision(*slot).or(between_images);
                        let fillings =
                            fillings(program, rule, image, &domains, &shown, sources(*slot));
                        WiredField {
                            port: port(platform, *slot),
                            freedom: decision.map_or(Freedom::Fixed, freedom),
                            decision,
                            fillings,
                        }
                    };
                    shown.iter().map(field).collect()
                });
                rules.push(WiredRule {
                    label: program.pattern_text(rule.event, &domains),
                    event: event.name.clone(),
                    parameters: (0..event.slots.len())
                        .map(|slot| port(event, slot))
                        .collect(),
                    target: image.map(|image| program.events[image.event].name.clone()),
                    fields: fields.unwrap_or_default(),
                });
            }
        }
    }
    Wiring { rules }
}

fn port(event: &Event, slot: usize) -> Port {
    Port {
        name: event.slots[slot].name.clone(),
        is_result: event.is_result(slot),
    }
}

/// A record that is always there shows only its fields, and one that never is only itself.
fn shown_slots<'a>(event: &Event, sources: impl Fn(usize) -> Vec<&'a Source>) -> Vec<usize> {
    let (mut shown, mut slot) = (Vec::new(), 0);
    while let Some(declared) = event.slots.get(slot) {
        let always = |value| {
            declared.guards.as_ref().filter(|_| {
                sources(slot)
                    .iter()
                    .all(|source| **source == Source::Constant(value))
            })
        };
        shown.extend(always(TRUE).is_none().then_some(slot));
        slot += 1 + always(NONE).map_or(0, Vec::len);
    }
    shown
}

fn fillings(
    program: &Program,
    rule: &Rule,
    image: &Image,
    domains: &[ValueSet],
    shown: &[usize],
    sources: Vec<&Source>,
) -> Vec<Filling> {
    let mut fillings = Vec::new();
    for source in sources {
        let spelt_out = domains.iter().position(|domain| {
            domain
                .single()
                .is_some_and(|value| value != NONE && *source == Source::Constant(value))
        });
        let filling = Filling {
            text: program.source_text(source, rule.event, image.event, Naming::Bare),
            parameters: source.parameters().into_iter().chain(spelt_out).collect(),
            echoes: shown.iter().position(|slot| *source == Source::Echo(*slot)),
        };
        if !fillings.contains(&filling) {
            fillings.push(filling);
        }
    }
    fillings
}
