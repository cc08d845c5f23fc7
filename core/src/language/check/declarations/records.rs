//! Records and events: named fields, with the form in which they are shown.

use super::types::scalar;
use crate::language::check::names::Global;
use crate::language::check::{Checker, all_of};
use crate::language::program::{Event, Field, NONE, Record, Type, UNDEFINED};
use crate::language::syntax::ast::{self, ExprKind, Fields, Item, ItemKind, Name};
use crate::report::TokenClass;
use crate::text::limits;
use crate::text::source::Span;
use alloc::{format, string::String, vec, vec::Vec};

impl Checker {
    pub fn record_type(&mut self, name: &Name, fields: &Fields) -> Option<Type> {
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

    /// Its own fields, then those of each `extend`. An optional one defaults to `none`, or to `any`
    /// if all its own do.
    pub fn open_record_type(&mut self, name: &Name, own: &Fields, items: &[Item]) -> Option<Type> {
        let added = items.iter().flat_map(|item| match &item.kind {
            ItemKind::ExtendRecord(other, fields) if other.text == name.text => &fields[..],
            _ => &[],
        });
        let as_query = Name {
            text: "{*&}".into(),
            span: name.span,
        };
        let shown = own.shown.as_ref().unwrap_or(&as_query);
        let mut record = self.record(name, own.fields.iter().chain(added), Some(shown))?;
        // Every type takes a slot.
        if record.fields.is_empty() {
            record.fields.push(Field {
                name: "empty".into(),
                ty: scalar("none", [NONE]),
                offset: 0,
                default: None,
                by_name: false,
                name_span: name.span,
            });
            record.width = 1;
        }
        let is_any = |field: &ast::Field| matches!(&field.default, Some(it) if matches!(it.kind, ExprKind::Any));
        let unchecked = !own.fields.is_empty() && own.fields.iter().all(is_any);
        let default = if unchecked { UNDEFINED } else { NONE };
        for field in record
            .fields
            .iter_mut()
            .filter(|field| field.ty.admits_none())
        {
            field
                .default
                .get_or_insert_with(|| vec![default; field.ty.width()]);
        }
        record.is_open = true;
        self.bounded(
            Type::Record {
                record: record.into(),
                optional: false,
            },
            name.span,
        )
    }

    pub fn record<'a>(
        &mut self,
        name: &Name,
        fields: impl IntoIterator<Item = &'a ast::Field, IntoIter: Clone>,
        shown: Option<&Name>,
    ) -> Option<Record> {
        let fields = fields.into_iter();
        self.within_limit(
            fields.clone().count(),
            limits::LABEL_FIELDS,
            name.span,
            "fields",
        )?;
        self.distinct(fields.clone());
        let shown_name =
            |field: &ast::Field| field.shown.as_ref().unwrap_or(&field.name).text.clone();
        let names: Vec<String> = fields.clone().map(shown_name).collect();
        let mut width = 0;
        let fields = all_of(fields.map(|field| {
            self.symbols.declare(
                &field.name,
                TokenClass::Name,
                field.span,
                Some(Span::default()),
            );
            let ty = self.resolve_type(&field.ty)?;
            let default = match &field.default {
                Some(default) if matches!(default.kind, ExprKind::Any) => {
                    Some(vec![UNDEFINED; ty.width()])
                }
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
                by_name: field.by_name,
                name_span: field.name.span,
            })
        }))?;
        let shown = match shown {
            Some(text) => Some(self.template(text, &fields, &names)?),
            None => None,
        };
        Some(Record {
            name: name.text.clone(),
            fields,
            shown,
            is_open: false,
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

    pub fn event(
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
        if let Some((
            earlier,
            Some(Global::Table(..) | Global::Function(_) | Global::Formula(_) | Global::Switch(_)),
        )) = self.globals.get(&name.text)
        {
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
                is_switch: false,
                span: name.span,
            }
            .into(),
        );
        Some(self.program.events.len() - 1)
    }
}
