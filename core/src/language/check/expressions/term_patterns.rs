//! A function in a pattern, such as `enc(me, n)`, takes a term apart.

use crate::language::check::{Checker, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{Expr, ExprKind};
use crate::warnings;
use alloc::{format, vec, vec::Vec};

impl Checker {
    /// The argument of the term in `subject`; `none` if that is no term of this function.
    fn projection(&mut self, function: usize, parameter: usize, subject: &Term) -> Term {
        let program = &mut self.program;
        let table = self
            .projections
            .entry((function, parameter))
            .or_insert_with(|| {
                let (function, mut entries) = (&program.functions[function], vec![NONE; 256]);
                for (arguments, term) in &function.terms {
                    entries[usize::from(*term)] = arguments[parameter];
                }
                let Parameter { name, domain, .. } = &function.parameters[parameter];
                // With no keys, no `?` offers it.
                program.tables.push(Table {
                    name: format!("{}.{name}", function.name),
                    keys: ValueSet::EMPTY,
                    range: *domain,
                    entries,
                });
                program.tables.len() - 1
            });
        Term::Lookup(*table, subject.clone().into())
    }

    /// Binds the new names among a term's arguments. `reads` is for a process that is given the term.
    pub fn bind_arguments(&mut self, pattern: &Expr, subject: &Term, reads: bool) -> Option<()> {
        let (function, call) = self.applied(pattern)?;
        for (index, (written, part)) in self
            .function_arguments(function, call, true)?
            .into_iter()
            .enumerate()
        {
            let Some(written) = written else { continue };
            let inner = self.projection(function, index, subject);
            let Some(name) = written.as_name() else {
                self.bind_arguments(written, &inner, reads);
                continue;
            };
            if self.members_meant(name, &part.ty).is_some() || self.is_bound(&name.text) {
                continue;
            }
            self.warn_if_misspelt(name, &part.name, &part.ty);
            self.doubt_variable(name, &part.name, &part.ty, false);
            self.bind_terms(name, [inner], &part.ty);
            let parameter = &self.program.functions[function].parameters[index];
            if reads && !parameter.is_revealed && !(parameter.domain & self.program.data).is_empty()
            {
                self.problems.add(warnings::unrevealed_argument(
                    name.span,
                    &call.name.text,
                    &part.name,
                ));
            }
        }
        Some(())
    }

    /// A term that equals `subject` exactly when that matches, with the values that then can be there.
    pub fn term_pattern(
        &mut self,
        pattern: &Expr,
        subject: &Term,
        ty: &Type,
    ) -> Option<(Term, ValueSet)> {
        let (function, call) = self.applied(pattern)?;
        let written = self.function_arguments(function, call, true)?;
        let arguments: Vec<_> = all_of(written.into_iter().enumerate().map(
            |(index, (written, part))| {
                if written.is_none() && !call.arguments.rest {
                    return Some((Term::Constant(NONE), ValueSet::only(NONE)));
                }
                let (inner, domain) =
                    (self.projection(function, index, subject), part.ty.values()?);
                let Some(written) =
                    written.filter(|written| !matches!(written.kind, ExprKind::Wildcard))
                else {
                    return Some((inner, domain));
                };
                if let Some(members) = written
                    .as_name()
                    .and_then(|name| self.members_meant(name, &part.ty))
                {
                    return Some((only_among(inner.clone(), members, inner), members));
                }
                if self.applied(written).is_none() {
                    return self.argument(function, index, written);
                }
                self.term_pattern(written, &inner, &part.ty)
            },
        ))?;
        let typed = self.apply(function, arguments);
        let values = typed.ty.values()?;
        let term = self.coerce(typed, ty, pattern.span)?.pop()?;
        self.spend(term.size(), pattern.span)?;
        Some(match term.any(|inner| inner == subject) {
            true => (only_among(subject.clone(), values, term), values),
            false => (term, values),
        })
    }
}

/// `then` if `member` is among the values, and else what nothing equals.
pub fn only_among(member: Term, values: ValueSet, then: Term) -> Term {
    Term::If(
        [
            Term::In(member.into(), values),
            then,
            Term::Constant(UNDEFINED),
        ]
        .into(),
    )
}
