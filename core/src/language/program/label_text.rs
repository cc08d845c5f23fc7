//! Values and labels as text.

use super::*;
use alloc::{format, string::ToString};

/// Puts the texts of a type's slots together as a literal.
pub fn literal(ty: &Type, leaves: &[String]) -> String {
    match ty {
        Type::Record { optional: true, .. } if leaves[0] != "true" => leaves[0].clone(),
        Type::Record { record, optional } if record.is_open => {
            let leaves = &leaves[usize::from(*optional)..];
            let fields = record
                .fields
                .iter()
                .filter(|field| !is_left_out(field, &leaves[field.range()]));
            let fields = fields.map(|field| {
                format!(
                    "{}: {}",
                    field.name,
                    literal(&field.ty, &leaves[field.range()])
                )
            });
            format!("{}({})", record.name, fields.collect::<Vec<_>>().join(", "))
        }
        Type::Record { record, optional } => format!(
            "{}{}",
            record.name,
            positional(record, &leaves[usize::from(*optional)..])
        ),
        Type::List(element, _) => {
            let items: Vec<String> = leaves
                .chunks(element.width())
                .map(|item| literal(element, item))
                .collect();
            format!("[{}]", items.join(", "))
        }
        Type::Scalar { .. } => leaves[0].clone(),
    }
}

/// Whether a field holds its default, where that is `none` or `any`.
fn is_left_out(field: &Field, leaves: &[String]) -> bool {
    field.default.as_ref().is_some_and(|default| {
        let mut pairs = default.iter().zip(leaves);
        pairs.all(|(value, leaf)| matches!((*value, &**leaf), (NONE, "none") | (UNDEFINED, "any")))
    })
}

fn positional(record: &Record, leaves: &[String]) -> String {
    let fields: Vec<String> = record
        .fields
        .iter()
        .filter(|field| !(field.by_name && is_left_out(field, &leaves[field.range()])))
        .map(
            |field| match (field.by_name, literal(&field.ty, &leaves[field.range()])) {
                (true, text) => format!("{}: {text}", field.name),
                (false, text) => text,
            },
        )
        .collect();
    format!("({})", fields.join(", "))
}

fn all_none(leaves: &[String]) -> bool {
    leaves.iter().all(|leaf| leaf == "none")
}

/// For each slot, what to call it as an item of a list. One that has no entry goes by its index.
type Keys<'a> = &'a [Option<&'a str>];

fn keys_from(keys: Keys<'_>, start: usize) -> Keys<'_> {
    keys.get(start..).unwrap_or_default()
}

/// As [`literal`], but records take their `shown` form, and lists in one read like a URL's query.
fn shown(ty: &Type, leaves: &[String], keys: Keys) -> String {
    match ty {
        Type::Record { record, optional } if !(*optional && all_none(leaves)) => {
            let start = usize::from(*optional);
            let (fields, keys) = (&leaves[start..], keys_from(keys, start));
            match &record.shown {
                Some(segments) => fill_in(segments, record, fields, keys),
                None => literal(ty, leaves),
            }
        }
        Type::List(element, _) => {
            let filled = leaves
                .chunks(element.width())
                .enumerate()
                .filter(|(_, item)| !all_none(item));
            let pairs = filled.map(|(index, item)| {
                let keys = keys_from(keys, index * element.width());
                match keys.first().filter(|_| item.len() == 1) {
                    Some(Some(key)) => format!("{key}={}", item[0]),
                    _ => format!("{index}={}", shown(element, item, keys)),
                }
            });
            pairs.collect::<Vec<_>>().join("&")
        }
        _ => leaves[0].clone(),
    }
}

fn shown_field(field: &Field, leaves: &[String], keys: Keys) -> String {
    shown(
        &field.ty,
        &leaves[field.range()],
        keys_from(keys, field.offset),
    )
}

/// A field that has no entry in `names` goes by its own.
fn pairs(record: &Record, names: &[String], joint: &str, leaves: &[String], keys: Keys) -> String {
    let fields = record.fields.iter().enumerate();
    let filled = fields.filter(|(_, field)| !all_none(&leaves[field.range()]));
    let pairs = filled.map(|(index, field)| {
        let name = names.get(index).unwrap_or(&field.name);
        format!("{name}={}", shown_field(field, leaves, keys))
    });
    pairs.collect::<Vec<_>>().join(joint)
}

/// Whether a part in brackets is shown.
fn applies(segments: &[Segment], record: &Record, leaves: &[String]) -> bool {
    let of = |field: &usize| &leaves[record.fields[*field].range()];
    let (mut has_value, mut has_test) = (None, false);
    for segment in segments {
        match segment {
            Segment::Test(field, wanted, value) if (of(field)[0] == *value) != *wanted => {
                return false;
            }
            Segment::Test(..) => has_test = true,
            Segment::Field(field, _) => *has_value.get_or_insert(false) |= !all_none(of(field)),
            Segment::Pairs(..) => {
                *has_value.get_or_insert(false) |= !all_none(&leaves[..record.width]);
            }
            Segment::Text(_) | Segment::Optional(_) => {}
        }
    }
    has_value.unwrap_or(has_test)
}

fn fill_in(segments: &[Segment], record: &Record, leaves: &[String], keys: Keys) -> String {
    let text = |segment: &Segment| match segment {
        Segment::Text(text) => text.clone(),
        Segment::Field(field, spellings) => {
            let text = shown_field(&record.fields[*field], leaves, keys);
            let spelt = spellings.iter().find(|spelling| spelling.0 == text);
            spelt.map_or(text, |spelling| spelling.1.clone())
        }
        Segment::Pairs(names, joint) => pairs(record, names, joint, leaves, keys),
        Segment::Optional(inner) if applies(inner, record, leaves) => {
            fill_in(inner, record, leaves, keys)
        }
        Segment::Optional(_) | Segment::Test(..) => String::new(),
    };
    segments.iter().map(text).collect()
}

impl Program {
    pub fn value_name(&self, value: Value) -> &str {
        self.value_names
            .get(usize::from(value))
            .map_or("undefined", String::as_str)
    }

    pub fn names_of(&self, values: impl IntoIterator<Item = Value>) -> Vec<String> {
        values
            .into_iter()
            .map(|value| self.value_name(value).to_string())
            .collect()
    }

    pub fn typed_text(&self, ty: &Type, values: &[Value]) -> String {
        let leaves = self.names_of(values.iter().copied());
        match ty {
            Type::Record { .. } if all_none(&leaves) && ty.admits_none() => "none".into(),
            Type::Record { .. } => shown(ty, &leaves, &[]),
            _ => literal(ty, &leaves),
        }
    }

    fn call_text(event: &Event, leaves: &[String]) -> String {
        let call = format!("{}{}", event.name, positional(&event.parameters, leaves));
        match event.has_results() {
            true => format!(
                "{call} returns {}",
                positional(&event.results, &leaves[event.result_slots()])
            ),
            false => call,
        }
    }

    pub fn label_text(&self, label: &Label) -> String {
        Self::call_text(
            &self.events[label.event],
            &self.names_of(label.values.iter().copied()),
        )
    }

    /// The request and the response, as a reader of traces sees them.
    pub fn label_halves(&self, label: &Label) -> (String, Option<String>) {
        self.keyed_halves(label, &[])
    }

    pub fn keyed_halves(&self, label: &Label, keys: Keys) -> (String, Option<String>) {
        let leaves = self.names_of(label.values.iter().copied());
        self.events[label.event].halves(&leaves, keys)
    }
}

impl Event {
    /// The request and the response, with a text for each slot.
    pub fn halves(&self, leaves: &[String], keys: Keys) -> (String, Option<String>) {
        let request = match &self.parameters.shown {
            Some(segments) => fill_in(segments, &self.parameters, leaves, keys),
            None => format!("{}{}", self.name, positional(&self.parameters, leaves)),
        };
        let results = &leaves[self.result_slots()];
        let response = self.has_results().then(|| match &self.results.shown {
            Some(segments) => fill_in(
                segments,
                &self.results,
                results,
                keys_from(keys, self.parameters.width),
            ),
            None => {
                let listed = positional(&self.results, results);
                listed[1..listed.len() - 1].to_string()
            }
        });
        (request, response)
    }
}
