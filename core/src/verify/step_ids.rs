//! Reads back the label that a step's id ends with, so that the step can be found without listing all.

use crate::language::program::*;
use alloc::{format, vec::Vec};

struct Cursor<'a> {
    program: &'a Program,
    rest: &'a str,
    values: Vec<Value>,
}

impl Cursor<'_> {
    fn eat(&mut self, text: &str) -> Option<()> {
        self.rest = self.rest.strip_prefix(text)?;
        Some(())
    }

    fn sequence<'t>(
        &mut self,
        types: impl Iterator<Item = &'t Type>,
        [open, close]: [&str; 2],
    ) -> Option<()> {
        self.eat(open)?;
        for (index, ty) in types.enumerate() {
            self.eat(if index == 0 { "" } else { ", " })?;
            self.literal(ty)?;
        }
        self.eat(close)
    }

    fn fields(&mut self, record: &Record) -> Option<()> {
        let in_order = record.fields.iter().take_while(|field| !field.by_name);
        let rest = &record.fields[in_order.clone().count()..];
        self.sequence(in_order.map(|field| &field.ty), ["(", ""])?;
        self.eat(", ");
        self.named_fields(rest)
    }

    /// An open record names its fields, and leaves out those that are `none` by default.
    fn named_fields(&mut self, fields: &[Field]) -> Option<()> {
        for field in fields {
            if self.eat(&format!("{}: ", field.name)).is_some() {
                self.literal(&field.ty)?;
                self.eat(", ");
            } else {
                self.values
                    .extend(core::iter::repeat_n(NONE, field.ty.width()));
            }
        }
        self.eat(")")
    }

    fn value(&mut self, among: ValueSet) -> Option<Value> {
        let name = |value: Value| self.program.value_name(value);
        let is_next = |value: &Value| {
            let after = self.rest.strip_prefix(name(*value));
            after.is_some_and(|after| after.starts_with([',', ')', ']']))
        };
        let value = among.iter().find(is_next)?;
        self.eat(name(value)).map(|()| value)
    }

    fn literal(&mut self, ty: &Type) -> Option<()> {
        match ty {
            Type::Scalar { values, .. } => self.value(*values).map(|value| self.values.push(value)),
            Type::List(item, length) => {
                self.sequence(core::iter::repeat_n(&**item, *length), ["[", "]"])
            }
            Type::Record { record, optional } => {
                if *optional && self.value(ValueSet::only(NONE)).is_some() {
                    self.values.extend(core::iter::repeat_n(NONE, ty.width()));
                    return Some(());
                }
                self.values.extend(optional.then_some(TRUE));
                self.eat(&record.name)?;
                if record.is_open {
                    self.eat("(")?;
                    self.named_fields(&record.fields)
                } else {
                    self.fields(record)
                }
            }
        }
    }
}

/// The sender, and the label that travels. That has no results if it gets no answer.
pub fn read_id(program: &Program, id: &str) -> Option<(usize, Label)> {
    let (sender, labels) = id.split_once(": ")?;
    let last = labels.rsplit("; ").find(|label| label.contains('('))?;
    let name = last.split('(').next()?;
    let event = program.events.iter().position(|event| event.name == name)?;
    let mut cursor = Cursor {
        program,
        rest: &last[name.len()..],
        values: Vec::new(),
    };
    cursor.fields(&program.events[event].parameters)?;
    cursor
        .values
        .resize(program.events[event].parameters.width, NONE);
    if cursor.eat(" returns ").is_some() {
        cursor.fields(&program.events[event].results)?;
    }
    let (sender, values) = (
        program.nodes.iter().position(|node| node.name == sender)?,
        cursor.values,
    );
    Some((sender, Label { event, values }))
}
