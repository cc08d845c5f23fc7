//! Finds the part of a label or a value that a path such as `redirect.query[1]` names.

use crate::language::check::Checker;
use crate::language::program::{Part, Record, Type};
use crate::language::syntax::ast::{Expr, ExprKind, Name};
use crate::text::source::Span;
use alloc::{format, string::String, vec::Vec};

/// One step of `redirect.query[1]`.
#[derive(Clone, Copy)]
pub enum Access<'e> {
    Field(&'e Name),
    Item(&'e Expr),
}

impl Checker {
    pub fn path<'e>(&mut self, expr: &'e Expr) -> Option<(&'e Name, Vec<Access<'e>>)> {
        let (base, access) = match &expr.kind {
            ExprKind::Name(name) => return Some((name, Vec::new())),
            ExprKind::Field(base, name) => (base, Access::Field(name)),
            ExprKind::Index(base, index) => (base, Access::Item(index)),
            _ => {
                return self.error(
                    expr.span,
                    "this is not the name of a field",
                    "write one, such as `query[1]`",
                );
            }
        };
        let (root, mut path) = self.path(base)?;
        path.push(access);
        Some((root, path))
    }

    pub fn label_part(&mut self, event: usize, path: &[Access], span: Span) -> Option<Part> {
        let event = self.program.events[event].clone();
        let Some((Access::Field(name), rest)) = path.split_first() else {
            return self.error(
                span,
                "a field's name is missing",
                format!("name a field of `{}`", event.name),
            );
        };
        let Some((start, field)) = event.fields().find(|(_, field)| field.name == name.text) else {
            let known: Vec<String> = event
                .fields()
                .map(|(_, field)| field.name.clone())
                .collect();
            return self.unknown(name, "field", &known);
        };
        self.symbols.refer(name, field.name_span);
        rest.iter().try_fold(
            Part {
                name: field.name.clone(),
                start,
                ty: field.ty.clone(),
            },
            |part, access| match access {
                Access::Field(name) => self.record_field(&part, name),
                Access::Item(index) => self.list_item(&part, index),
            },
        )
    }

    pub fn list_item(&mut self, list: &Part, index: &Expr) -> Option<Part> {
        let Type::List(_, length) = &list.ty else {
            return self.error(
                index.span,
                format!("a value of the type `{}` has no items", list.ty),
                "only lists and maps are indexed",
            );
        };
        match index.kind {
            ExprKind::Number(number) if number < *length => list.inner().into_iter().nth(number),
            _ => self.error(
                index.span,
                format!("this list has {length} items"),
                format!("use a number from 0 to {}", length - 1),
            ),
        }
    }

    pub fn record_field(&mut self, outer: &Part, name: &Name) -> Option<Part> {
        let Type::Record { record, .. } = &outer.ty else {
            return self.error(
                name.span,
                format!("a value of the type `{}` has no fields", outer.ty),
                "only records have fields",
            );
        };
        outer
            .inner()
            .into_iter()
            .nth(self.field_index(record, name)?)
    }

    pub fn field_index(&mut self, record: &Record, name: &Name) -> Option<usize> {
        let Some(index) = record
            .fields
            .iter()
            .position(|field| field.name == name.text)
        else {
            let known: Vec<String> = record
                .fields
                .iter()
                .map(|field| field.name.clone())
                .collect();
            return self.unknown(name, "field", &known);
        };
        self.symbols.refer(name, record.fields[index].name_span);
        Some(index)
    }
}
