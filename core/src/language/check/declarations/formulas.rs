//! Functions with a formula. Each use is replaced by the formula, with the arguments filled in.

use crate::language::check::names::{Global, Local};
use crate::language::check::{Checker, Typed, all_of};
use crate::language::program::*;
use crate::language::syntax::ast::{self, Call};
use crate::report::TokenClass;
use crate::text::limits;
use alloc::{rc::Rc, vec::Vec};

/// The same term, without the parts that constants decide.
pub fn folded(term: &Term) -> Term {
    let joined = |parts: &[Term], neutral: Term, join: fn(Vec<Term>) -> Term| {
        let mut parts: Vec<Term> = parts
            .iter()
            .map(folded)
            // A missing `Bool` counts as false.
            .map(|part| {
                part.constant()
                    .map_or(part, |it| Term::Constant(truth(it == TRUE)))
            })
            .filter(|part| *part != neutral)
            .collect();
        match parts.iter().position(|part| part.constant().is_some()) {
            Some(decisive) => parts.swap_remove(decisive),
            None if parts.is_empty() => neutral,
            None => join(parts),
        }
    };
    match term {
        Term::And(parts) => joined(parts, Term::TRUE, Term::And),
        Term::Or(parts) => joined(parts, Term::FALSE, Term::Or),
        Term::Not(inner) => match folded(inner) {
            Term::Constant(value) => Term::Constant(truth(value != TRUE)),
            inner => inner.negated(),
        },
        Term::Equal(sides) => match sides.each_ref().map(folded) {
            [Term::Constant(a), Term::Constant(b)] => Term::Constant(truth(a == b)),
            [a, b] => Term::equal(a, b),
        },
        Term::In(member, values) => match folded(member) {
            Term::Constant(value) => Term::Constant(truth(values.contains(value))),
            _ if values.is_empty() => Term::FALSE,
            member => Term::In(member.into(), *values),
        },
        Term::If(parts) => match parts.each_ref().map(folded) {
            [Term::Constant(TRUE), yes, _] => yes,
            [Term::Constant(_), _, no] => no,
            parts => Term::If(parts.into()),
        },
        other => other.clone(),
    }
}

impl Checker {
    /// A function's parameter hides a value of the same name, as no pattern can mistake it.
    pub fn bind_parameter(&mut self, parameter: &ast::Field, terms: Vec<Term>, ty: &Type) {
        let (name, typed) = (
            &parameter.name,
            Typed {
                terms,
                ty: ty.clone(),
            },
        );
        self.symbols
            .declare(name, TokenClass::Name, parameter.span, Some(self.scope));
        self.locals
            .push((name.text.clone(), name.span, Some(Local::Value(typed))));
    }

    /// Checks the formula once, so that its errors show even if nothing uses it.
    pub fn declare_formula(&mut self, written: &Rc<ast::Function>) -> Option<Global> {
        if let Some(default) = written
            .parameters
            .iter()
            .find_map(|parameter| parameter.default.as_ref())
        {
            return self.error(
                default.span,
                "a function's parameter has no default",
                "remove it",
            );
        }
        let parameters = self.formula_parameters(written)?;
        let arguments = parameters
            .iter()
            .map(|part| part.slots().map(Term::Slot).collect());
        self.terms.only_tests = true;
        let (expanded, _) = self.with_default_switches(|checker| {
            checker.expand(written, &parameters, arguments.collect())
        });
        self.terms.only_tests = false;
        expanded?;
        Some(Global::Formula(written.clone()))
    }

    fn formula_parameters(&mut self, written: &ast::Function) -> Option<Vec<Part>> {
        let record = self.record(&written.name, &written.parameters, None)?;
        let part = |field: Field| Part {
            name: field.name,
            start: field.offset,
            ty: field.ty,
        };
        Some(record.fields.into_iter().map(part).collect())
    }

    pub fn use_formula(&mut self, written: &ast::Function, call: &Call) -> Option<Typed> {
        let parameters = self.formula_parameters(written)?;
        let arguments = self
            .arguments_for(call, &parameters, &[])?
            .into_iter()
            .zip(&parameters);
        let arguments = all_of(arguments.map(|(argument, part)| {
            let terms = self.expect(argument?, &part.ty)?;
            self.warn_of_wider_argument(argument?, part);
            Some(terms)
        }))?;
        let size: usize = arguments.iter().flatten().map(Term::size).sum();
        self.within_limit(
            size,
            limits::FORMULA_ARGUMENTS,
            call.span,
            "parts in the arguments of a formula",
        )?;
        self.expand(written, &parameters, arguments)
    }

    fn expand(
        &mut self,
        written: &ast::Function,
        parameters: &[Part],
        arguments: Vec<Vec<Term>>,
    ) -> Option<Typed> {
        let (formula, ty) = (
            written.formula.as_ref()?,
            self.resolve_type(&written.result)?,
        );
        self.within_limit(
            self.formula_depth + 1,
            limits::FORMULA_NESTING,
            written.name.span,
            "formulas inside each other",
        )?;
        let outer = core::mem::take(&mut self.locals);
        self.formula_depth += 1;
        let terms = self.scoped(formula.span, |checker| {
            for ((written, part), terms) in written.parameters.iter().zip(parameters).zip(arguments)
            {
                checker.bind_parameter(written, terms, &part.ty);
            }
            checker.expect(formula, &ty)
        });
        self.formula_depth -= 1;
        self.locals = outer;
        let terms: Vec<Term> = terms?.iter().map(folded).collect();
        self.spend(terms.iter().map(Term::size).sum(), formula.span)?;
        Some(Typed { terms, ty })
    }
}
