//! Collects from a model's text what an implementer needs: the messages, and what each party
//! checks and stores.

use crate::explain::play;
use crate::language::program::{Event, FALSE, Machine, Mapping, Naming, Program, Rule, Source};
use crate::language::syntax::ast::{Item, ItemKind};
use crate::report::{Briefing, Definition, Duty, Layer, Message, Operation, Store, Switch};
use crate::text::source::{Problems, Span, is_line_break};
use alloc::{format, string::String, vec::Vec};

fn items(program: &Program) -> Vec<Item> {
    let texts = program.sources.texts().enumerate();
    texts
        .flat_map(|(file, text)| {
            crate::language::syntax::parse(file, text, &mut Problems::default())
        })
        .collect()
}

pub fn briefing(program: &Program, mapping: &Mapping) -> Briefing {
    let items = items(program);
    let attackers = play::attackers(program);
    let honest: Vec<(&str, &Machine)> = (program.nodes.iter().enumerate())
        .filter(|(index, _)| !attackers.contains(index))
        .filter_map(|(_, node)| Some((node.name.as_str(), &program.machines[node.design?])))
        .collect();
    let operation = |(index, event): (usize, &Event)| Operation {
        event: event.name.clone(),
        description: (items.iter())
            .find(|it| matches!(&it.kind, ItemKind::Event { name, .. } if name.text == event.name))
            .map_or(String::new(), |it| program.sources.comment_above(it.span)),
        messages: (mapping.rules.iter().filter(|it| it.event == index))
            .filter_map(|rule| message(program, rule))
            .collect(),
        duties: (honest.iter())
            .flat_map(|(node, machine)| duties(program, node, machine, index))
            .collect(),
    };
    let events = program.events.iter().map(|it| &**it).enumerate();
    let is_defined_here = |item: &&Item| {
        use ItemKind::*;
        item.span.file == 0
            && matches!(
                item.kind,
                Type { data: true, .. } | Set { .. } | Table(_) | Function(_) | Const(..)
            )
    };
    let powers = |is_off: bool| {
        let all = program.assumptions.powers.iter();
        let chosen = all.filter(|power| power.is_off_under(Some(mapping)) == is_off);
        // A `power not` only lifts a limit, which says nothing unless the limit is there.
        let chosen = chosen.filter(|power| is_off || !power.strong.contains(FALSE));
        chosen.map(|power| power.description.clone()).collect()
    };
    Briefing {
        powers_held: powers(false),
        powers_lacked: powers(true),
        introduction: opening_comment(program.sources.texts().next().unwrap_or_default()),
        switches: switches(program),
        operations: events
            .filter(|(_, event)| event.layer == Layer::Design && !event.is_switch)
            .map(operation)
            .collect(),
        definitions: (items.iter().filter(is_defined_here))
            .map(|item| definition(program, item.span))
            .collect(),
        stores: (honest.iter())
            .filter_map(|(node, machine)| store(program, &items, node, machine))
            .collect(),
    }
}

/// One that runs into a declaration is about that alone.
fn opening_comment(text: &str) -> Vec<String> {
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n");
    let lines: Vec<&str> = text
        .trim_start()
        .split(is_line_break)
        .map(str::trim)
        .collect();
    let comment: Vec<&str> = lines
        .iter()
        .map_while(|it| it.strip_prefix("//"))
        .map(str::trim)
        .collect();
    if lines.get(comment.len()).is_some_and(|it| !it.is_empty()) {
        return Vec::new();
    }
    let paragraphs = comment.split(|line| line.is_empty());
    paragraphs
        .filter(|it| !it.is_empty())
        .map(|it| it.join(" "))
        .collect()
}

fn definition(program: &Program, span: Span) -> Definition {
    Definition {
        text: program.sources.quote(span),
        description: program.sources.comment_above(span),
    }
}

pub fn switches(program: &Program) -> Vec<Switch> {
    let items = items(program);
    let declared = items.iter().filter_map(|item| {
        let ItemKind::Switch(name, Some(_), default) = &item.kind else {
            return None;
        };
        let set = items.iter().find_map(|other| match &other.kind {
            ItemKind::Switch(other, None, value) if other.text == name.text => Some(value),
            _ => None,
        });
        Some(Switch {
            name: name.text.clone(),
            description: program.sources.comment_above(item.span),
            is_power: (program.assumptions.powers.iter()).any(|it| it.switch == name.text),
            default: program.sources.quote(set.unwrap_or(default).span),
        })
    });
    declared.collect()
}

fn message(program: &Program, rule: &Rule) -> Option<Message> {
    let image = rule.images[0].as_ref()?;
    let event = &program.events[image.event];
    let open_by_default = |slot: usize| {
        event.fields().any(|(start, field)| {
            let default = field
                .default
                .as_ref()
                .and_then(|it| it.get(slot.checked_sub(start)?));
            default.is_some_and(|value| Source::by_default(*value) == Source::Any)
        })
    };
    let leaf = |(slot, source): (usize, &Source)| {
        let text = program.source_text(source, rule.event, image.event, Naming::Bare);
        match source {
            Source::Constant(_) => text,
            Source::Any if open_by_default(slot) => "none".into(),
            Source::Any => "*".into(),
            _ => format!("<{text}>"),
        }
    };
    let leaves: Vec<String> = image.sources.iter().enumerate().map(leaf).collect();
    let (request, response) = event.halves(&leaves, &[]);
    Some(Message {
        label: program.pattern_text(rule.event, &rule.domains),
        request,
        response,
    })
}

fn duties(program: &Program, node: &str, machine: &Machine, event: usize) -> Vec<Duty> {
    let quote = |span: &Span| program.sources.quote(*span);
    let written = machine.written.iter().enumerate().filter(|(index, _)| {
        let mut transitions = machine.transitions.iter();
        transitions.any(|it| it.written == *index && it.trigger.event == event)
    });
    let duties = written.map(|(_, written)| Duty {
        node: node.into(),
        state: (machine.states.len() > 1)
            .then(|| machine.states[written.from].declaration.name.clone()),
        head: quote(&written.head),
        guard: written.guard.as_ref().map(quote),
        updates: written.updates.iter().map(quote).collect(),
        target: written.target.as_ref().map(quote),
    });
    duties.collect()
}

fn store(program: &Program, items: &[Item], node: &str, machine: &Machine) -> Option<Store> {
    let ItemKind::Process(process) = &items.iter().find(|it| it.span == machine.span)?.kind else {
        return None;
    };
    let variables = process
        .variables
        .iter()
        .map(|it| definition(program, it.span));
    (!process.variables.is_empty()).then(|| Store {
        node: node.into(),
        variables: variables.collect(),
    })
}
