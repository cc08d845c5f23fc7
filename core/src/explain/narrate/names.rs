//! Names for the items of a list, such as a query, which the platform only numbers.

use crate::language::program::*;
use crate::report::Layer;
use alloc::{string::String, vec::Vec};

/// As `Program::label_halves`. Where a platform label shows a list, each item is named after what the
/// mapping puts there, or else after what it holds.
pub fn named_halves(
    program: &Program,
    mapping: Option<&Mapping>,
    witness: &Witness,
    label: &Label,
) -> (String, Option<String>) {
    let carried = carried(program, mapping, witness, label).into_iter();
    let keys = carried
        .zip(&label.values)
        .map(|(key, value)| key.or_else(|| kind_of(program, *value)));
    program.keyed_halves(label, &keys.collect::<Vec<_>>())
}

/// For each slot of a platform label: the parameter or table that the mapping puts there.
pub fn carried<'a>(
    program: &'a Program,
    mapping: Option<&Mapping>,
    witness: &Witness,
    label: &Label,
) -> Vec<Option<&'a str>> {
    let event = &program.events[label.event];
    let mapped = witness.design_labels().find_map(|design| {
        let image = mapping?.image_of(design)?;
        (image.event == label.event).then_some((&*program.events[design.event], image))
    });
    (0..event.slots.len())
        .map(|slot| mapped.and_then(|(design, image)| key(program, design, image, slot)))
        .collect()
}

fn key<'a>(program: &'a Program, design: &'a Event, image: &Image, slot: usize) -> Option<&'a str> {
    let source = match &image.sources[slot] {
        Source::Echo(other) => &image.sources[*other],
        source => source,
    };
    match source {
        Source::Parameter(slot) => Some(&design.slots[*slot].name),
        Source::Lookup(table, _) => Some(&program.tables[*table].name),
        // An open field that the response repeats, as in `redirect.host`.
        Source::Any => {
            let echo = (image.sources.iter()).position(|it| *it == Source::Echo(slot))?;
            let name = &program.events[image.event].slots[echo].name;
            (!name.ends_with(']')).then_some(name)
        }
        _ => None,
    }
}

/// The design's parameter, or else the table, that has a secret among the fewest others.
pub fn kind_of(program: &Program, value: Value) -> Option<&str> {
    let design = program.events.iter().filter(|it| it.layer == Layer::Design);
    let slots = design
        .flat_map(|it| &it.slots)
        .map(|it| (it.domain, &it.name));
    let tables = program.tables.iter().map(|it| (it.range, &it.name));
    let kinds = slots
        .chain(tables)
        .map(|(values, name)| (values & program.data, name));
    let narrowest = kinds
        .filter(|(values, _)| values.contains(value))
        .min_by_key(|(values, _)| values.len());
    narrowest.map(|(_, name)| name.as_str())
}
