//! Sets, tables, records and events.

use super::names::Global;
use super::types::{extensions, scalar};
use super::{Checker, all_of};
use crate::limits;
use crate::program::{Event, Field, NONE, Record, Segment, Table, Type, Value, ValueSet};
use crate::report::TokenClass;
use crate::source::Span;
use crate::syntax::ast::{self, Expr, ExprKind, Fields, Item, ItemKind, Member, Name};
use alloc::{format, string::String, vec::Vec};

impl Checker {
    pub(super) fn declare_constants(&mut self, items: &[Item]) {
        let added = extensions(items);
        let mut extensible = alloc::collections::BTreeMap::new();
        for item in items {
            match &item.kind {
                ItemKind::Type { name, open, .. } => {
                    extensible.insert(&name.text, (*open, name.span));
                }
                ItemKind::Set {
                    name,
                    open,
                    element,
                    members,
                } => {
                    extensible.insert(&name.text, (*open, name.span));
                    let extra = added
                        .get(name.text.as_str())
                        .filter(|_| *open)
                        .into_iter()
                        .flatten()
                        .map(|entry| entry.0);
                    let set = self.constant_set(element, members.iter().chain(extra));
                    self.define(
                        |checker| &mut checker.globals,
                        name,
                        TokenClass::Value,
                        item.span,
                        set,
                    );
                }
                ItemKind::Table(table) => {
                    let checked = self.table(table);
                    self.define(
                        |checker| &mut checker.globals,
                        &table.name,
                        TokenClass::Value,
                        item.span,
                        checked,
                    );
                }
                ItemKind::Record(name, fields) => {
                    let ty = self.record_type(name, fields);
                    self.define(
                        |checker| &mut checker.types,
                        name,
                        TokenClass::Type,
                        item.span,
                        ty,
                    );
                }
                _ => {}
            }
        }
        for item in items {
            match &item.kind {
                ItemKind::Event {
                    name,
                    parameters,
                    results,
                } => {
                    let event = self.event(item, name, parameters, results);
                    self.define(
                        |checker| &mut checker.events,
                        name,
                        TokenClass::Event,
                        item.span,
                        event,
                    );
                }
                ItemKind::Extend(name, _) => match extensible.get(&name.text) {
                    Some((true, definition)) => self.symbols.refer(name, *definition),
                    Some(_) => self.reject(
                        name.span,
                        format!("`{}` is not open", name.text),
                        "put `open` before its declaration",
                    ),
                    None => {
                        let open = extensible
                            .iter()
                            .filter(|entry| entry.1.0)
                            .map(|entry| String::clone(entry.0));
                        self.unknown::<()>(name, "open type or set", &open.collect::<Vec<_>>());
                    }
                },
                _ => {}
            }
        }
    }

    fn named_value(&mut self, name: &Name, ty: &Type) -> Option<Value> {
        Some(
            self.constant(
                &Expr {
                    kind: ExprKind::Name(name.clone()),
                    span: name.span,
                },
                ty,
            )?[0],
        )
    }

    fn constant_set<'a>(
        &mut self,
        element: &Name,
        members: impl Iterator<Item = &'a Member>,
    ) -> Option<Global> {
        let ty = self.range(element)?;
        let names = all_of(members.map(|member| self.spell_out(member)))?;
        let values = all_of(
            names
                .iter()
                .flatten()
                .map(|name| self.named_value(name, &ty)),
        )?;
        Some(Global::Set(scalar(&element.text, values)))
    }

    fn table(&mut self, table: &ast::Table) -> Option<Global> {
        let ((key_type, keys), (value_type, values)) = (
            self.resolve_plain_type(&table.key)?,
            self.resolve_plain_type(&table.value)?,
        );
        let pairs: Vec<(Value, Value)> = match &table.entries {
            None => keys
                .iter()
                .zip((values - ValueSet::only(NONE)).iter())
                .collect(),
            Some(entries) => {
                let mut seen = ValueSet::EMPTY;
                all_of(entries.iter().map(|(key_name, value)| {
                    let (key, value) = (
                        self.named_value(key_name, &key_type),
                        self.named_value(value, &value_type),
                    );
                    if seen.contains(key?) {
                        return self.error(
                            key_name.span,
                            format!("`{}` has two entries", key_name.text),
                            "remove one of them",
                        );
                    }
                    seen = seen | ValueSet::only(key?);
                    key.zip(value)
                }))?
            }
        };
        let missing = keys - pairs.iter().map(|pair| pair.0).collect();
        if let Some(key) = missing.first().filter(|_| !values.contains(NONE)) {
            let message = format!(
                "the table `{}` has no entry for `{}`",
                table.name.text,
                self.program.value_name(key)
            );
            return self.error(
                table.name.span,
                message,
                format!("give it one, or make the table's type `{value_type}?`"),
            );
        }
        let mut entries = alloc::vec![NONE; 256];
        pairs
            .iter()
            .for_each(|(key, value)| entries[usize::from(*key)] = *value);
        let range = pairs.iter().map(|pair| pair.1).collect();
        self.program.tables.push(Table {
            name: table.name.text.clone(),
            keys,
            range,
            entries,
        });
        Some(Global::Table(
            self.program.tables.len() - 1,
            key_type,
            value_type,
        ))
    }

    fn record_type(&mut self, name: &Name, fields: &Fields) -> Option<Type> {
        if fields.fields.is_empty() {
            return self.error(
                name.span,
                "a record needs a field",
                format!("write `record {}(name: Type)`", name.text),
            );
        }
        let record = self.record(name, &fields.fields, fields.shown.as_ref())?;
        self.bounded(
            Type::Record {
                record: record.into(),
                optional: false,
            },
            name.span,
        )
    }

    pub(super) fn record(
        &mut self,
        name: &Name,
        fields: &[ast::Field],
        shown: Option<&Name>,
    ) -> Option<Record> {
        self.within_limit(fields.len(), limits::LABEL_FIELDS, name.span, "fields")?;
        self.distinct(fields.iter());
        let mut width = 0;
        let fields = all_of(fields.iter().map(|field| {
            self.symbols.declare(
                &field.name,
                TokenClass::Name,
                field.span,
                Some(Span::default()),
            );
            let ty = self.resolve_type(&field.ty)?;
            let default = match &field.default {
                Some(default) => Some(self.constant(default, &ty)?),
                None => None,
            };
            let offset = width;
            width += ty.width();
            Some(Field {
                name: field.name.text.clone(),
                ty,
                offset,
                default,
                name_span: field.name.span,
            })
        }))?;
        let shown = match shown {
            Some(text) => Some(self.template(text, &fields)?),
            None => None,
        };
        Some(Record {
            name: name.text.clone(),
            fields,
            shown,
            width,
        })
    }

    fn distinct<'a>(&mut self, fields: impl Iterator<Item = &'a ast::Field> + Clone) {
        for (index, field) in fields.clone().enumerate() {
            if let Some(earlier) = fields
                .clone()
                .take(index)
                .find(|earlier| earlier.name.text == field.name.text)
            {
                self.declared_twice(&field.name, earlier.name.span);
            }
        }
    }

    /// `{field}` stands for a field, and `[…]` is left out when its fields are `none`.
    fn template(&mut self, text: &Name, fields: &[Field]) -> Option<Vec<Segment>> {
        let (mut segments, mut outer) = (Vec::new(), None);
        let mut rest = text.text.as_str();
        let unbalanced = |checker: &mut Self| {
            checker.error(
                text.span,
                "the brackets in this text do not pair up",
                "write `{field}` and `[optional {field}]`, and do not nest `[ ]`",
            )
        };
        while let Some(at) = rest.find(['{', '}', '[', ']']) {
            segments.push(Segment::Text(rest[..at].into()));
            let bracket = &rest[at..=at];
            rest = &rest[at + 1..];
            match (bracket, outer.is_some(), rest.split_once('}')) {
                ("[", false, _) => outer = Some(core::mem::take(&mut segments)),
                ("]", true, _) => {
                    let inner = core::mem::replace(&mut segments, outer.take()?);
                    segments.push(Segment::Optional(inner));
                }
                ("{", _, Some((name, after))) => {
                    let Some(field) = fields.iter().position(|field| field.name == name) else {
                        let known: Vec<String> =
                            fields.iter().map(|field| field.name.clone()).collect();
                        return self.unknown(
                            &Name {
                                text: name.into(),
                                span: text.span,
                            },
                            "field",
                            &known,
                        );
                    };
                    segments.push(Segment::Field(field));
                    rest = after;
                }
                _ => return unbalanced(self),
            }
        }
        segments.push(Segment::Text(rest.into()));
        if outer.is_some() {
            unbalanced(self)
        } else {
            Some(segments)
        }
    }

    fn event(
        &mut self,
        item: &Item,
        name: &Name,
        parameters: &Fields,
        results: &Fields,
    ) -> Option<usize> {
        let Some(layer) = item.layer else {
            return self.error(
                name.span,
                "an event belongs to the design or to the platform",
                "move it into `design { … }` or `platform { … }`",
            );
        };
        // A property could not tell a call of the table from a label.
        if let Some((earlier, Some(Global::Table(..)))) = self.globals.get(&name.text) {
            self.declared_twice(name, *earlier);
        }
        let written = parameters.fields.iter().chain(&results.fields);
        let [parameters, results] =
            [parameters, results].map(|half| self.record(name, &half.fields, half.shown.as_ref()));
        let (parameters, results) = (parameters?, results?);
        self.distinct(written);
        self.within_limit(
            parameters.width + results.width,
            limits::LABEL_FIELDS,
            name.span,
            "fields in one label",
        )?;
        let slots = [parameters.slots(""), results.slots("")].concat();
        self.program.events.push(
            Event {
                name: name.text.clone(),
                layer,
                parameters,
                results,
                slots,
                span: name.span,
            }
            .into(),
        );
        Some(self.program.events.len() - 1)
    }
}
