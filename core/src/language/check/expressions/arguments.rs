//! Matches written arguments to the fields of a label or a record.

use crate::language::check::{Checker, all_of};
use crate::language::program::{NONE, Part, Record, TRUE, Type, Value};
use crate::language::syntax::ast::{Arguments, Call, Expr, ExprKind, Name};
use crate::text::source::Span;
use alloc::{format, vec, vec::Vec};

/// What a field means when it is not written.
#[derive(Clone, Copy, PartialEq)]
pub enum Omitted {
    Default,
    Free,
}

/// Consecutive slots, once record and list literals are taken apart.
pub enum Piece<'e> {
    Written(&'e Expr, Part),
    Values(Vec<Value>),
    /// A number of slots.
    Free(usize, Span),
}

/// A field with its default, and what is written for it.
pub type Argument<'e> = ((Part, Option<Vec<Value>>), Option<&'e Expr>);

impl Checker {
    pub fn destructure<'e>(
        &mut self,
        expr: &'e Expr,
        part: Part,
        omitted: Omitted,
        pieces: &mut Vec<Piece<'e>>,
    ) -> Option<()> {
        match (&expr.kind, &part.ty) {
            (ExprKind::Wildcard | ExprKind::Rest, ty) => {
                pieces.push(Piece::Free(ty.width(), expr.span))
            }
            (_, ty) if expr.is_none() && ty.admits_none() => {
                pieces.push(Piece::Values(vec![NONE; ty.width()]))
            }
            (ExprKind::List(items), Type::List(_, length)) => {
                let dots = items
                    .iter()
                    .position(|item| matches!(item.kind, ExprKind::Rest));
                if items.len() != *length && (dots.is_none() || items.len() > length + 1) {
                    return self.error(
                        expr.span,
                        format!("this list needs {length} items, and has {}", items.len()),
                        "fill the unused places with `none`",
                    );
                }
                let item = |index: usize| match dots {
                    Some(dots) if index >= dots => {
                        &items[(index + items.len()).saturating_sub(*length).max(dots)]
                    }
                    _ => &items[index],
                };
                let parts = part.inner().into_iter().enumerate();
                all_of(
                    parts.map(|(index, part)| self.destructure(item(index), part, omitted, pieces)),
                )?;
            }
            (ExprKind::Call(call), Type::Record { record, optional })
                if call.name.text == record.name && call.arguments.each.is_none() =>
            {
                self.look_up(|checker| &mut checker.types, &call.name, "record");
                if let Some(results) = &call.results {
                    return self.error(
                        results.span,
                        "a record has no results",
                        "remove `returns (…)`",
                    );
                }
                pieces.extend(optional.then(|| Piece::Values(vec![TRUE])));
                let bound = self.match_arguments(&call.arguments, record)?;
                let fields = part
                    .inner()
                    .into_iter()
                    .zip(record.fields.iter().map(|field| field.default.clone()));
                self.spread(
                    &call.arguments,
                    fields.zip(bound).collect(),
                    omitted,
                    pieces,
                )?;
            }
            _ => pieces.push(Piece::Written(expr, part)),
        }
        Some(())
    }

    /// For each field, the argument that is written for it.
    pub fn match_arguments<'e>(
        &mut self,
        arguments: &'e Arguments,
        record: &Record,
    ) -> Option<Vec<Option<&'e Expr>>> {
        if let Some((binder, _)) = arguments.each.as_deref() {
            return self.error(
                binder.span,
                "only a record can be filled with `for`",
                "give each field a value",
            );
        }
        self.match_listed(arguments, record)
    }

    pub(super) fn match_listed<'e>(
        &mut self,
        arguments: &'e Arguments,
        record: &Record,
    ) -> Option<Vec<Option<&'e Expr>>> {
        let mut bound = vec![None; record.fields.len()];
        let mut named = false;
        // The values after a `..` go to the last fields that are not given by name.
        let list = &arguments.list;
        let (before_rest, in_order) = (
            list.len() - arguments.after_rest,
            list.iter().take_while(|entry| entry.0.is_none()).count(),
        );
        let is_named = |field: &usize| {
            let mut labels = list.iter().filter_map(|entry| entry.0.as_ref());
            labels.any(|label| label.text == record.fields[*field].name)
        };
        let last: Vec<usize> = (0..bound.len())
            .rev()
            .filter(|field| !is_named(field) && !record.fields[*field].by_name)
            .collect();
        all_of(
            arguments
                .list
                .iter()
                .enumerate()
                .map(|(position, (label, expr))| {
                    named |= label.is_some();
                    let index = match label {
                        Some(label) => self.field_index(record, label)?,
                        None if named => {
                            return self.error(
                                expr.span,
                                "a value without a field's name follows a named one",
                                "name this field too",
                            );
                        }
                        None if position >= before_rest && in_order <= last.len() => {
                            last[in_order - 1 - position]
                        }
                        None if record.fields.get(position).is_some_and(|it| !it.by_name) => {
                            position
                        }
                        None => {
                            let fields: Vec<&str> = record
                                .fields
                                .iter()
                                .map(|field| field.name.as_str())
                                .collect();
                            return self.error(
                                expr.span,
                                format!("`{}` has no field for this value", record.name),
                                format!("its fields here are ({})", fields.join(", ")),
                            );
                        }
                    };
                    match bound[index].replace(expr) {
                        None => Some(()),
                        Some(_) => self.error(
                            expr.span,
                            format!("`{}` is given twice", record.fields[index].name),
                            "remove one of the two",
                        ),
                    }
                }),
        )?;
        Some(bound)
    }

    fn spread<'e>(
        &mut self,
        arguments: &Arguments,
        fields: Vec<Argument<'e>>,
        omitted: Omitted,
        pieces: &mut Vec<Piece<'e>>,
    ) -> Option<()> {
        let each = fields.into_iter().map(|((part, default), written)| {
            pieces.push(match (written, default) {
                (Some(expr), _) => return self.destructure(expr, part, omitted, pieces),
                _ if arguments.rest || omitted == Omitted::Free => {
                    Piece::Free(part.ty.width(), arguments.span)
                }
                (None, Some(values)) => Piece::Values(values),
                (None, None) => {
                    return self.error(
                        arguments.span,
                        format!("`{}` is missing, and has no default", part.name),
                        format!("add `{}: …`", part.name),
                    );
                }
            });
            Some(())
        });
        all_of(each).map(drop)
    }

    pub fn event_named(&mut self, name: &Name) -> Option<usize> {
        self.look_up(|checker| &mut checker.events, name, "event")?
    }

    /// For each parameter and result of the event, the argument that is written for it.
    pub fn label_arguments<'e>(
        &mut self,
        call: &'e Call,
        event: usize,
    ) -> Option<Vec<Argument<'e>>> {
        let declared = self.program.events[event].clone();
        let parameters = self.match_arguments(&call.arguments, &declared.parameters);
        let results = match &call.results {
            Some(results) => self.match_arguments(results, &declared.results)?,
            None => vec![None; declared.results.fields.len()],
        };
        let fields = declared
            .parts()
            .into_iter()
            .zip(declared.fields().map(|(_, field)| field.default.clone()));
        Some(fields.zip([parameters?, results].concat()).collect())
    }

    /// `omitted` is for the parameters, then for the results.
    pub fn label_pieces<'e>(
        &mut self,
        call: &'e Call,
        event: usize,
        omitted: [Omitted; 2],
    ) -> Option<Vec<Piece<'e>>> {
        let mut parameters = self.label_arguments(call, event)?;
        let results = parameters.split_off(self.program.events[event].parameters.fields.len());
        let unwritten = Arguments {
            span: call.span,
            ..Arguments::default()
        };
        let mut pieces = Vec::new();
        let first = self.spread(&call.arguments, parameters, omitted[0], &mut pieces);
        first.and(self.spread(
            call.results.as_ref().unwrap_or(&unwritten),
            results,
            omitted[1],
            &mut pieces,
        ))?;
        Some(pieces)
    }
}
