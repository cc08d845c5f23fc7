//! Matches written arguments to the fields of a label, and reads them as patterns.

use super::{Checker, all_of};
use crate::program::{NONE, Part, Record, Route, TRUE, Term, Trigger, Type, Value};
use crate::source::{Problem, Span};
use crate::suggest::{did_you_mean, look_alike};
use crate::syntax::ast::{self, Arguments, Call, Direction, Expr, ExprKind, Name};
use alloc::{format, string::String, vec, vec::Vec};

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

impl Checker {
    pub(super) fn list_item(&mut self, list: &Part, index: &Expr) -> Option<Part> {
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

    pub(super) fn record_field(&mut self, outer: &Part, name: &Name) -> Option<Part> {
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

    fn field_index(&mut self, record: &Record, name: &Name) -> Option<usize> {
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

    pub(super) fn destructure<'e>(
        &mut self,
        expr: &'e Expr,
        part: Part,
        omitted: Omitted,
        pieces: &mut Vec<Piece<'e>>,
    ) -> Option<()> {
        match (&expr.kind, &part.ty) {
            (ExprKind::Wildcard, ty) => pieces.push(Piece::Free(ty.width(), expr.span)),
            (_, ty) if expr.is_none() && ty.admits_none() => {
                pieces.push(Piece::Values(vec![NONE; ty.width()]))
            }
            (ExprKind::List(items), Type::List(_, length)) => {
                if items.len() != *length {
                    return self.error(
                        expr.span,
                        format!("this list needs {length} items, and has {}", items.len()),
                        "fill the unused places with `none`",
                    );
                }
                all_of(
                    items
                        .iter()
                        .zip(part.inner())
                        .map(|(item, part)| self.destructure(item, part, omitted, pieces)),
                )?;
            }
            (ExprKind::Call(call), Type::Record { record, optional })
                if call.name.text == record.name =>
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
    pub(super) fn match_arguments<'e>(
        &mut self,
        arguments: &'e Arguments,
        record: &Record,
    ) -> Option<Vec<Option<&'e Expr>>> {
        let mut bound = vec![None; record.fields.len()];
        let mut named = false;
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
                        None if position < bound.len() => position,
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

    pub(super) fn event_named(&mut self, name: &Name) -> Option<usize> {
        self.look_up(|checker| &mut checker.events, name, "event")?
    }

    /// For each parameter and result of the event, the argument that is written for it.
    pub(super) fn label_arguments<'e>(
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
    pub(super) fn label_pieces<'e>(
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

    /// Binds the pattern's variables in the current scope.
    pub(super) fn trigger(
        &mut self,
        written: &ast::Trigger,
        call: &Call,
        direction: Direction,
    ) -> Option<Trigger> {
        let event = self.event_named(&call.name)?;
        let omitted = match direction {
            Direction::Send => [Omitted::Default, Omitted::Free],
            Direction::Receive => [Omitted::Free, Omitted::Default],
            Direction::Observe => [Omitted::Free; 2],
        };
        // Variables are bound first, so that a field can use one that a later field binds.
        let mut pieces = self.label_pieces(call, event, omitted)?;
        for piece in &mut pieces {
            if let Piece::Written(
                Expr {
                    kind: ExprKind::Name(name),
                    ..
                },
                part,
            ) = piece
                && !self.is_bound(&name.text)
            {
                self.bind_field(name, part);
                *piece = Piece::Free(part.ty.width(), name.span);
            }
        }
        let sender = written
            .from
            .as_ref()
            .map(|from| self.sender_test(from, direction));
        let pattern = all_of(pieces.into_iter().map(|piece| {
            match piece {
                Piece::Free(width, _) => Some(vec![None; width]),
                Piece::Values(values) => Some(
                    values
                        .into_iter()
                        .map(|value| Some(Term::Constant(value)))
                        .collect(),
                ),
                Piece::Written(expr, part) => Some(
                    self.convert(expr, &part.ty)?
                        .into_iter()
                        .map(Some)
                        .collect(),
                ),
            }
        }));
        let guard = written.guard.as_ref().map(|guard| self.condition(guard));
        if written.route == Route::Handed
            && self.program.events[event].layer != crate::report::Layer::Design
        {
            return self.error(
                call.name.span,
                "only design labels are handed over",
                "remove `handed`",
            );
        }
        let guard = Term::And(all_of(sender.into_iter().chain(guard))?);
        self.spend(self.program.events[event].slots.len(), call.span)?;
        Some(Trigger {
            event,
            route: written.route,
            pattern: pattern?.concat(),
            guard,
        })
    }

    fn sender_test(&mut self, from: &Expr, direction: Direction) -> Option<Term> {
        if direction != Direction::Observe {
            return self.error(
                from.span,
                "a process does not see who sends an event",
                "only observers and properties can use `from`",
            );
        }
        let ty = self.node_type()?;
        match from.as_name().filter(|name| !self.is_bound(&name.text)) {
            Some(name) => {
                self.warn_if_misspelt(name, "", &ty);
                self.bind_terms(name, [Term::Sender], &ty);
                Some(Term::TRUE)
            }
            None => Some(Term::equal(Term::Sender, self.plain(from, &ty)?)),
        }
    }

    pub(super) fn bind_field(&mut self, name: &Name, part: &Part) {
        self.warn_if_misspelt(name, &part.name, &part.ty);
        self.bind_terms(name, part.slots().map(Term::Slot), &part.ty);
    }

    /// A misspelt value in a pattern is a variable, which matches everything.
    fn warn_if_misspelt(&mut self, name: &Name, field: &str, ty: &Type) {
        let values = ty.values().unwrap_or_default().iter();
        let locals = self
            .locals
            .iter()
            .map(|local| local.0.as_str())
            .filter(|local| local.len() > 2);
        // `x` and `x2` beside `x1` are meant as other names.
        let is_digit = |c: char| c.is_ascii_digit();
        let numbered = |other: &str| {
            let stem = other.trim_end_matches(is_digit);
            stem == name.text
                || (stem == name.text.trim_end_matches(is_digit) && self.local(other).is_some())
        };
        let known: Vec<&str> = values
            .map(|value| self.program.value_name(value))
            .chain(locals)
            .filter(|other| !numbered(other))
            .collect();
        let message = format!(
            "`{}` is not a value, so here it is a variable that matches anything",
            name.text
        );
        if let Some(help) = known.iter().find_map(|value| look_alike(&name.text, value)) {
            self.reject(name.span, message, help);
        } else if let Some(help) = did_you_mean(&name.text, known).filter(|_| name.text != field) {
            self.problems
                .add(Problem::warning(name.span, message).help(help));
        }
    }
}

/// A field with its default, and what is written for it.
pub type Argument<'e> = ((Part, Option<Vec<Value>>), Option<&'e Expr>);
