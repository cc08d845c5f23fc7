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
    let mut term = term.clone();
    fold(&mut term);
    term
}

fn fold(term: &mut Term) {
    let take = |part: &mut Term| core::mem::replace(part, Term::FALSE);
    let decided = |holds| Term::Constant(truth(holds));
    let is_and = matches!(term, Term::And(_));
    *term = match term {
        Term::And(parts) | Term::Or(parts) => {
            parts.iter_mut().for_each(fold);
            // A missing `Bool` counts as false.
            parts.retain(|part| part.constant().is_none_or(|it| (it == TRUE) != is_and));
            match parts.iter().any(|part| part.constant().is_some()) {
                true => decided(!is_and),
                false if parts.is_empty() => decided(is_and),
                false => return,
            }
        }
        Term::Not(inner) => {
            fold(inner);
            let Some(value) = inner.constant() else {
                return;
            };
            decided(value != TRUE)
        }
        Term::Equal(sides) => {
            sides.iter_mut().for_each(fold);
            let [Term::Constant(a), Term::Constant(b)] = **sides else {
                return;
            };
            decided(a == b)
        }
        Term::In(member, values) => {
            fold(member);
            match member.constant() {
                Some(value) => decided(values.contains(value)),
                None if values.is_empty() => Term::FALSE,
                None => return,
            }
        }
        Term::If(parts) => {
            parts.iter_mut().for_each(fold);
            match parts[0].constant() {
                Some(TRUE) => take(&mut parts[1]),
                Some(_) => take(&mut parts[2]),
                None => return,
            }
        }
        _ => return,
    };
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
        let mut terms = terms?;
        terms.iter_mut().for_each(fold);
        self.spend(terms.iter().map(Term::size).sum(), formula.span)?;
        Some(Typed { terms, ty })
    }
}
