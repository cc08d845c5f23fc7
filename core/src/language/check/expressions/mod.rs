//! Expressions to terms, with their types.

pub mod arguments;
mod each_field;
mod logic;
pub mod parts;
mod patterns;
mod references;
pub mod term_patterns;

use super::declarations::types::{boolean, scalar};
use super::names::Local;
use super::{Checker, Typed, all_of};
use crate::language::check::declarations::formulas::folded;
use crate::language::program::{
    NONE, Part, TRUE, Term, Type, UNDEFINED, Value, ValueSet, Variable,
};
use crate::language::syntax::ast::{Expr, ExprKind};
use crate::text::source::Span;
use crate::text::suggest::one_of;
use alloc::{boxed::Box, format, string::ToString, vec, vec::Vec};
use arguments::{Omitted, Piece};

/// Whether some value is of both types. `none` counts only when it is all that one of them has.
pub fn can_meet(a: &Type, b: &Type) -> bool {
    match (a, b) {
        // A constant's type has that one value, under the name of the type that declares it.
        (Type::Scalar { name: a, .. }, Type::Scalar { name: b, .. }) if a == b => true,
        (Type::Scalar { values: a, .. }, Type::Scalar { values: b, .. }) => {
            let none = ValueSet::only(NONE);
            !((*a & *b) - none).is_empty() || ((*a - *b).is_empty() || (*b - *a).is_empty())
        }
        (Type::List(a, length), Type::List(b, other)) => {
            length == other && a.width() == b.width() && can_meet(a, b)
        }
        (Type::Record { record: a, .. }, Type::Record { record: b, .. }) => a.name == b.name,
        _ => false,
    }
}

impl Checker {
    pub(super) fn condition(&mut self, expr: &Expr) -> Option<Term> {
        self.plain(expr, &boolean())
    }

    pub(super) fn plain(&mut self, expr: &Expr, ty: &Type) -> Option<Term> {
        self.expect(expr, ty)?.pop()
    }

    pub(super) fn constant(&mut self, expr: &Expr, ty: &Type) -> Option<Vec<Value>> {
        let values: Option<Vec<Value>> =
            self.expect(expr, ty)?.iter().map(Term::constant).collect();
        match values {
            Some(values)
                if values
                    .iter()
                    .zip(ty.domains())
                    .all(|(value, domain)| domain.contains(*value)) =>
            {
                Some(values)
            }
            _ => self.error(
                expr.span,
                format!("this must be a constant of the type `{ty}`"),
                "write a value's name",
            ),
        }
    }

    pub(super) fn expect(&mut self, expr: &Expr, ty: &Type) -> Option<Vec<Term>> {
        let mut pieces = Vec::new();
        self.destructure(expr, Part::whole(ty.clone()), Omitted::Default, &mut pieces)?;
        let is_open =
            matches!(ty, Type::Record { record, .. } if record.is_open) && ty.admits_none();
        let or_none = |value| Term::Constant(if value == UNDEFINED { NONE } else { value });
        let terms = all_of(pieces.into_iter().map(|piece| match piece {
            // A library cannot name the fields that a model adds.
            Piece::Values(values) if values.contains(&UNDEFINED) && !is_open => self.error(
                expr.span,
                "a field whose default is `any` needs a value here",
                "give each field a value",
            ),
            Piece::Values(values) => Some(values.into_iter().map(or_none).collect()),
            Piece::Written(expr, part) => self.convert(expr, &part.ty),
            Piece::Free(_, span) => self.error(
                span,
                "a field cannot be left free here",
                "give each field a value",
            ),
        }))?;
        Some(terms.into_iter().flatten().collect())
    }

    /// For an expression that is no literal of a record or a list.
    pub(super) fn convert(&mut self, expr: &Expr, ty: &Type) -> Option<Vec<Term>> {
        if let ExprKind::If(parts) = &expr.kind {
            let (test, yes, no) = (
                self.condition(&parts[0]),
                self.expect(&parts[1], ty),
                self.expect(&parts[2], ty),
            );
            let test = test?;
            if let Some(value) = folded(&test).constant().filter(|_| ty.width() > 1) {
                let (yes, no) = (yes?, no?);
                return Some(if value == TRUE { yes } else { no });
            }
            self.spend(test.size() * ty.width(), expr.span)?;
            return Some(
                yes?.into_iter()
                    .zip(no?)
                    .map(|(yes, no)| Term::If(Box::new([test.clone(), yes, no])))
                    .collect(),
            );
        }
        let typed = match &expr.kind {
            // A table may share its name with a record.
            ExprKind::Call(call)
                if ty.values().is_some() && self.globals.contains_key(&call.name.text) =>
            {
                self.table_or_function(call)?
            }
            _ => self.infer(expr)?,
        };
        self.coerce(typed, ty, expr.span)
    }

    pub(super) fn coerce(&mut self, typed: Typed, to: &Type, span: Span) -> Option<Vec<Term>> {
        let Typed { mut terms, ty } = typed;
        if !can_meet(&ty, to) {
            let help = match to.values() {
                Some(values) => format!(
                    "use {}",
                    one_of(values.iter().map(|value| self.program.value_name(value)))
                ),
                None => match to {
                    Type::List(_, length) => {
                        format!("write a list, such as `[x{}]`", ", none".repeat(length - 1))
                    }
                    _ => format!("use a value of the type `{to}`"),
                },
            };
            return self.error(
                span,
                format!("this is of the type `{ty}`, but `{to}` is needed here"),
                help,
            );
        }
        match (ty, to) {
            (
                Type::Record {
                    optional: false, ..
                },
                Type::Record { optional: true, .. },
            ) => terms.insert(0, Term::TRUE),
            (
                Type::Record { optional: true, .. },
                Type::Record {
                    optional: false, ..
                },
            ) => {
                let present = Term::equal(terms.remove(0), Term::TRUE);
                terms[0] = Term::If(Box::new([
                    present,
                    terms[0].clone(),
                    Term::Constant(UNDEFINED),
                ]));
            }
            _ => {}
        }
        Some(terms)
    }

    pub(super) fn infer(&mut self, expr: &Expr) -> Option<Typed> {
        match self.resolve(expr)? {
            Local::Value(typed) => self.spend(typed.terms.len(), expr.span).map(|()| typed),
            Local::Collection(Variable {
                name, is_set: true, ..
            }) => self.error(
                expr.span,
                format!("`{name}` is a set, not one value"),
                format!("ask `x in {name}`, or change it with `+=` and `-=`"),
            ),
            Local::Collection(Variable { name, .. }) => self.error(
                expr.span,
                format!("`{name}` is a map, not one value"),
                format!("give it a key: `{name}[key]`"),
            ),
        }
    }

    pub(super) fn infer_plain(&mut self, expr: &Expr) -> Option<(Term, Type)> {
        let Typed { mut terms, ty } = self.infer(expr)?;
        self.plain_values(&ty, expr.span)?;
        Some((terms.pop()?, ty))
    }

    pub(super) fn resolve(&mut self, expr: &Expr) -> Option<Local> {
        let misplaced = |checker: &mut Self, what: &str, help: &str| {
            checker.error(expr.span, format!("{what} cannot stand here"), help)
        };
        match &expr.kind {
            ExprKind::Name(name) => self.resolve_name(name),
            ExprKind::Field(base, field) => self.resolve_field(base, field),
            ExprKind::Index(base, index) => self.resolve_index(base, index).map(Local::Value),
            ExprKind::Call(call) => self.resolve_call(call, expr).map(Local::Value),
            ExprKind::If(parts) => {
                let [(_, yes), (_, no)] =
                    [self.infer_plain(&parts[1])?, self.infer_plain(&parts[2])?];
                let ty = scalar(&yes.to_string(), (yes.values()? | no.values()?).iter());
                Some(Local::Value(Typed {
                    terms: self.convert(expr, &ty)?,
                    ty,
                }))
            }
            ExprKind::Number(_) => misplaced(
                self,
                "a number",
                "numbers only size types and index lists; use a value's name",
            ),
            ExprKind::Wildcard | ExprKind::Rest => misplaced(
                self,
                "`_`",
                "it leaves a field of a pattern free; write a value",
            ),
            ExprKind::List(_) => misplaced(self, "a list", "write a plain value"),
            ExprKind::Set(_) => misplaced(self, "a set", "a set follows `in`"),
            ExprKind::Any => misplaced(
                self,
                "`any`",
                "it fills a field in a mapping, or an argument of a function there; in a pattern, write `_`",
            ),
            ExprKind::Echo(_) => misplaced(self, "`echo`", "it fills a whole field in a mapping"),
            ExprKind::Decision { .. } => {
                misplaced(self, "`?`", "it fills a field in the `synthesize` block")
            }
            ExprKind::Unmapped => misplaced(
                self,
                "`unmapped`",
                "it follows the `->` of a mapping's rule",
            ),
            _ => Some(Local::Value(Typed {
                terms: vec![self.logic(expr)?],
                ty: boolean(),
            })),
        }
    }
}
