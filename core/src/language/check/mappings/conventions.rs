//! `prefer` lines outside the `synthesize` block. They speak of the platform alone, so a library can have them.

use crate::language::check::{Checker, all_of};
use crate::language::program::{Content, ConventionLine, Part, Type, Value};
use crate::language::syntax::ast::{Item, ItemKind, Name};
use crate::report::Layer;
use alloc::{format, string::String, vec::Vec};

impl Checker {
    /// The model's own lines outweigh those of its libraries.
    pub(super) fn check_conventions(&mut self, items: &[Item]) {
        let (own, others): (Vec<_>, Vec<_>) = items.iter().partition(|item| item.span.file == 0);
        for item in own.into_iter().chain(others) {
            let ItemKind::Prefer(written) = &item.kind else {
                continue;
            };
            let places = written.places.iter();
            let leaves = all_of(places.map(|(whole, field)| self.leaves_of(whole, field.as_ref())));
            let contents = all_of(written.contents.iter().map(|it| self.content_named(it)));
            if let Some((leaves, contents)) = leaves.zip(contents) {
                self.program.conventions.push(ConventionLine {
                    avoids: written.avoids,
                    contents,
                    leaves: leaves.concat(),
                    span: item.span,
                });
            }
        }
    }

    fn content_named(&mut self, name: &Name) -> Option<Content> {
        match &*name.text {
            "any" => Some(Content::Any),
            "data" => Some(Content::Data),
            "repeat" => Some(Content::Repeat),
            text => match self.program.value_names.iter().position(|it| it == text) {
                Some(value) => Value::try_from(value).ok().map(Content::Value),
                None => self.unknown(name, "value", &self.program.value_names.clone()),
            },
        }
    }

    /// The plain fields inside a place, each with the platform event that has it.
    fn leaves_of(&mut self, whole: &Name, field: Option<&Name>) -> Option<Vec<(usize, Part)>> {
        let mut wholes: Vec<(usize, Vec<Part>)> = Vec::new();
        let fields: Vec<String> = if self.events.contains_key(&whole.text) {
            let event = self.event_of_layer(whole, Layer::Platform)?;
            let parts = self.program.events[event].parts();
            wholes.push((event, parts.clone()));
            parts.into_iter().map(|part| part.name).collect()
        } else {
            let what = "record or platform event";
            let Type::Record { record, .. } = self.look_up(|it| &mut it.types, whole, what)??
            else {
                let message = format!("`{}` is no {what}", whole.text);
                return self.error(whole.span, message, "name the field that has this type");
            };
            for (index, event) in self.program.events.iter().enumerate() {
                let mut parts = event.parts();
                while let Some(part) = parts.pop() {
                    if matches!(&part.ty, Type::Record { record: it, .. } if it.name == record.name)
                    {
                        wholes.push((index, part.inner()));
                    }
                    parts.extend(part.inner());
                }
            }
            record.fields.iter().map(|it| it.name.clone()).collect()
        };
        let chosen = match field {
            Some(name) => match fields.iter().position(|it| *it == name.text) {
                Some(index) => index..index + 1,
                None => return self.unknown(name, "field", &fields),
            },
            None => 0..fields.len(),
        };
        let leaves = wholes.iter().flat_map(|(event, parts)| {
            let leaves = parts[chosen.clone()].iter().flat_map(Part::leaves);
            leaves.map(|leaf| (*event, leaf))
        });
        Some(leaves.collect())
    }
}
