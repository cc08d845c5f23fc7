//! `Record(for f: EXPR)` works out every other field from the fields of that name: `jar.f`.
//! So a library treats the fields that a model adds like its own.

use crate::language::check::{Checker, Typed, all_of};
use crate::language::program::{Field, NONE, Record, Term, Type, UNDEFINED};
use crate::language::syntax::ast::{Arguments, Expr, Name};
use crate::warnings;
use alloc::{vec, vec::Vec};

impl Checker {
    pub(super) fn record_by_fields(
        &mut self,
        arguments: &Arguments,
        (binder, body): &(Name, Expr),
        record: &Record,
        ty: Type,
    ) -> Option<Typed> {
        let written = self.match_listed(arguments, record)?;
        let fields = record
            .fields
            .iter()
            .zip(written)
            .map(|(field, written)| match written {
                Some(written) => self.expect(written, &field.ty),
                None => self.field_by_name(binder, body, field),
            });
        let terms = all_of(fields)?.into_iter().flatten().collect();
        Some(Typed { terms, ty })
    }

    fn field_by_name(&mut self, binder: &Name, body: &Expr, field: &Field) -> Option<Vec<Term>> {
        let outer = self
            .each_field
            .replace((binder.text.clone(), field.name.clone()));
        let (terms, problems) = self.aside(|checker| checker.expect(body, &field.ty));
        self.each_field = outer;
        if terms.is_some() || field.name_span.file == body.span.file {
            self.problems.append(problems);
            return terms;
        }
        self.problems
            .add(warnings::unusable_field(field.name_span, &field.name));
        let default = field
            .default
            .clone()
            .unwrap_or(vec![NONE; field.ty.width()]);
        let constant = |value| Term::Constant(if value == UNDEFINED { NONE } else { value });
        Some(default.into_iter().map(constant).collect())
    }

    /// The field that a name stands for after a `.`.
    pub(super) fn field_meant(&self, name: &Name) -> Name {
        let meant = self.each_field.as_ref().filter(|each| each.0 == name.text);
        Name {
            text: meant.map_or(&name.text, |each| &each.1).clone(),
            span: name.span,
        }
    }
}
