//! Simplified terms as Promela expressions.

use super::fields::{Fields, among};
use crate::language::program::*;
use alloc::{format, string::String, string::ToString, vec::Vec};

#[derive(Clone, Copy)]
pub struct Printer<'a> {
    pub fields: &'a Fields<'a>,
    /// The free fields. Each is held in the scratch variable of its place in this list.
    pub chosen: &'a [usize],
    /// For each node, the values whose learning the state records.
    pub recorded: &'a [ValueSet],
}

/// The first and the last of each stretch of consecutive values.
fn stretches(values: ValueSet) -> Vec<(Value, Value)> {
    let values: Vec<Value> = values.iter().collect();
    let stretches = values.chunk_by(|a, b| b - a == 1);
    stretches
        .map(|stretch| (stretch[0], stretch[stretch.len() - 1]))
        .collect()
}

fn joined(mut parts: Vec<String>, operator: &str) -> String {
    match parts.len() {
        0 => "false".into(),
        1 => parts.remove(0),
        _ => format!("({})", parts.join(operator)),
    }
}

impl Printer<'_> {
    pub fn value(&self, term: &Term) -> String {
        let layout = self.fields.layout;
        match term {
            Term::Constant(value) => layout.value(*value),
            Term::Slot(field) => format!(
                "field{}",
                self.chosen.partition_point(|other| other < field)
            ),
            Term::Read(address) => {
                let Some(key) = &address.key else {
                    return self.cell(address.cell, None);
                };
                let entry = self.cell(address.cell, Some(self.offset(key)));
                match (self.fields.values(&key.term) - key.among).is_empty() {
                    true => entry,
                    false => format!(
                        "({} -> {entry} : {})",
                        self.among(&key.term, key.among),
                        layout.value(NONE)
                    ),
                }
            }
            Term::Lookup(table, key) => format!("{}[{}]", layout.table(*table), self.value(key)),
            Term::Apply(function, arguments) => {
                self.application(term, &layout.program.functions[*function], arguments)
            }
            Term::If(parts) => format!(
                "({} -> {} : {})",
                self.test(&parts[0]),
                self.value(&parts[1]),
                self.value(&parts[2])
            ),
            test => format!(
                "({} -> {} : {})",
                self.test(test),
                layout.value(TRUE),
                layout.value(FALSE)
            ),
        }
    }

    /// One case for each term that it can give.
    fn application(&self, term: &Term, function: &Function, arguments: &[Term]) -> String {
        let (layout, none) = (self.fields.layout, ValueSet::only(NONE));
        let pairs = || arguments.iter().zip(&function.parameters);
        let fits =
            pairs().map(|(argument, parameter)| among(argument.clone(), parameter.domain | none));
        let lacks =
            pairs().map(|(argument, parameter)| among(argument.clone(), none - parameter.domain));
        let gives_none = Term::And(fits.chain([Term::Or(lacks.collect())]).collect());
        let cases = self.fields.values(term).iter();
        let cases = cases.filter_map(|value| Some((self.fields.is_term(term, value)?, value)));
        cases.chain([(self.fields.test(&gives_none), NONE)]).fold(
            layout.value(UNDEFINED),
            |rest, (test, value)| {
                format!("({} -> {} : {rest})", self.test(&test), layout.value(value))
            },
        )
    }

    pub fn test(&self, term: &Term) -> String {
        let (layout, each) = (self.fields.layout, |parts: &[Term]| {
            parts.iter().map(|part| self.test(part)).collect()
        });
        match term {
            Term::Constant(value) => (*value == TRUE).to_string(),
            Term::At(control, state) => format!(
                "({} == {})",
                self.cell(*control, None),
                self.content(*control, &Term::Constant(*state as Value))
            ),
            Term::Not(inner) => format!("(!{})", self.test(inner)),
            Term::And(parts) => joined(each(parts), " && "),
            Term::Or(parts) => joined(each(parts), " || "),
            Term::Equal(sides) => {
                format!("({} == {})", self.value(&sides[0]), self.value(&sides[1]))
            }
            Term::In(member, values) => self.among(member, *values),
            Term::Knows(operands) => match operands[0]
                .constant()
                .and_then(|node| layout.program.node_of(node))
            {
                Some(node) => self.knows(node, &operands[1]),
                None => "false".into(),
            },
            value => self.among(value, ValueSet::only(TRUE)),
        }
    }

    fn knows(&self, node: usize, value: &Term) -> String {
        let (layout, possible) = (self.fields.layout, self.fields.values(value));
        let (given, learned) = (
            layout.given[node] - ValueSet::only(NONE),
            format!("{}[{}]", layout.knowledge(node), self.value(value)),
        );
        let learned = match (possible - self.recorded[node]).is_empty() {
            true => learned,
            false => format!("({} && {learned})", self.among(value, self.recorded[node])),
        };
        match (possible & given).is_empty() {
            true => learned,
            false => format!("({} || {learned})", self.among(value, given)),
        }
    }

    pub fn among(&self, member: &Term, values: ValueSet) -> String {
        let (layout, possible, text) = (
            self.fields.layout,
            self.fields.values(member),
            self.value(member),
        );
        if let Some(excluded) = (possible - values)
            .single()
            .filter(|_| (possible & values).len() > 1)
        {
            return format!("({text} != {})", layout.value(excluded));
        }
        let within = |(first, last): (Value, Value)| match first == last {
            true => format!("({text} == {})", layout.value(first)),
            false => format!(
                "({text} >= {} && {text} <= {})",
                layout.value(first),
                layout.value(last)
            ),
        };
        joined(
            stretches(possible & values)
                .into_iter()
                .map(within)
                .collect(),
            " || ",
        )
    }

    /// How far the entry of a key that is in the map lies from the first entry.
    pub fn offset(&self, key: &Key) -> String {
        let (layout, text) = (self.fields.layout, self.value(&key.term));
        let rank = stretches(key.among)
            .into_iter()
            .fold(String::new(), |earlier, (first, _)| {
                let (before, first) = (key.among.rank(first).unwrap_or(0), layout.value(first));
                match before {
                    0 => format!("({text} - {first})"),
                    _ => format!("({text} < {first} -> {earlier} : {text} - {first} + {before})"),
                }
            });
        if key.stride == 1 {
            rank
        } else {
            format!("{rank} * {}", key.stride)
        }
    }

    pub fn cell(&self, cell: usize, offset: Option<String>) -> String {
        let store = self.fields.layout.store(cell);
        match (cell - store.cells.start, offset) {
            _ if store.cells.len() == 1 => store.name.clone(),
            (index, None) => format!("{}[{index}]", store.name),
            (0, Some(offset)) => format!("{}[{offset}]", store.name),
            (index, Some(offset)) => format!("{}[{index} + {offset}]", store.name),
        }
    }

    /// A value for this cell, which may be a state's number.
    pub fn content(&self, cell: usize, value: &Term) -> String {
        let layout = self.fields.layout;
        match layout.store(cell).control_of.zip(value.constant()) {
            Some((machine, state)) => layout.state(machine, state.into()),
            None => self.value(value),
        }
    }
}
