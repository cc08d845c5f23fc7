//! Conditions to terms: connectives, comparisons and membership.

use crate::language::check::names::{Local, NOWHERE};
use crate::language::check::{Checker, all_of};
use crate::language::program::{NONE, Term, Type};
use crate::language::syntax::ast::{Expr, ExprKind};
use crate::text::source::Span;
use alloc::{boxed::Box, format, vec, vec::Vec};

fn is_literal(expr: &Expr) -> bool {
    expr.is_none() || matches!(expr.kind, ExprKind::List(_))
}

impl Checker {
    pub fn logic(&mut self, expr: &Expr) -> Option<Term> {
        Some(match &expr.kind {
            ExprKind::Not(inner) => self.condition(inner)?.negated(),
            ExprKind::And(parts) => {
                Term::And(all_of(parts.iter().map(|part| self.condition(part)))?)
            }
            ExprKind::Or(parts) => Term::Or(all_of(parts.iter().map(|part| self.condition(part)))?),
            ExprKind::Implies(premise, conclusion) => {
                self.refuse_arrow_to_state(premise, conclusion)?;
                let (premise, conclusion) = (self.condition(premise), self.condition(conclusion));
                Term::Or(vec![premise?.negated(), conclusion?])
            }
            ExprKind::Equal(left, right) if is_literal(left) => self.equality(right, left)?,
            ExprKind::Equal(left, right) => self.equality(left, right)?,
            ExprKind::In(member, set) => self.membership(member, set)?,
            ExprKind::Knows(node, value) => {
                let (node, (term, ty)) = (
                    self.plain(node, &self.node_type()?),
                    self.infer_plain(value)?,
                );
                if !ty.values()?.meets(self.program.data) {
                    return self.error(
                        value.span,
                        "everybody knows this value",
                        format!("declare `{ty}` with `data` instead of `type`"),
                    );
                }
                Term::Knows(Box::new([node?, term]))
            }
            ExprKind::At(owner, state) => self.state_test(owner, state)?,
            ExprKind::Quantified { all, binder, body } => {
                if !all {
                    self.warn_of_sought_implication(body);
                }
                let cases =
                    self.for_each(core::slice::from_ref(binder), expr.span, |checker, _| {
                        checker.condition(body)
                    })?;
                if *all {
                    Term::And(cases)
                } else {
                    Term::Or(cases)
                }
            }
            _ => return None,
        })
    }

    /// `if ready => Done` reads as an implication.
    fn refuse_arrow_to_state(&mut self, premise: &Expr, conclusion: &Expr) -> Option<()> {
        let name = match &conclusion.kind {
            ExprKind::Name(name) => &name.text,
            ExprKind::Call(call) => &call.name.text,
            _ => return Some(()),
        };
        let mut states = self
            .machine
            .iter()
            .flat_map(|machine| &self.program.machines[*machine].states);
        if self.local(name).is_some()
            || self.globals.contains_key(name)
            || states.all(|state| state.declaration.name != *name)
        {
            return Some(());
        }
        self.error(
            Span {
                start: premise.span.end,
                ..conclusion.span
            },
            format!("`=>` joins conditions, and `{name}` is a state"),
            "the arrow to a state is `->`",
        )
    }

    fn equality(&mut self, left: &Expr, right: &Expr) -> Option<Term> {
        let typed = self.infer(left)?;
        let ty = match &typed.ty {
            Type::Record { optional: true, .. } if right.is_none() => {
                return Some(Term::equal(typed.terms[0].clone(), Term::Constant(NONE)));
            }
            ty if right.is_none() && ty.admits_none() => ty.clone(),
            Type::Record { record, .. } => Type::Record {
                record: record.clone(),
                optional: true,
            },
            other => other.clone(),
        };
        let sides = self
            .coerce(typed, &ty, left.span)?
            .into_iter()
            .zip(self.expect(right, &ty)?);
        let mut tests: Vec<Term> = sides
            .map(|(left, right)| Term::equal(left, right))
            .collect();
        if tests.len() == 1 {
            tests.pop()
        } else {
            Some(Term::And(tests))
        }
    }

    fn membership(&mut self, member: &Expr, set: &Expr) -> Option<Term> {
        match &set.kind {
            ExprKind::Set(options) => {
                let (term, ty) = self.infer_plain(member)?;
                self.spend(term.size() * options.len(), set.span)?;
                let tests = options
                    .iter()
                    .map(|option| Some(Term::equal(term.clone(), self.plain(option, &ty)?)));
                Some(Term::Or(all_of(tests)?))
            }
            ExprKind::Name(name)
                if self
                    .local(&name.text)
                    .is_none_or(|local| local.1 == NOWHERE) =>
            {
                let range = self.range(name)?;
                Some(Term::In(
                    self.plain(member, &range)?.into(),
                    range.values()?,
                ))
            }
            _ => Some(Term::equal(self.set_entry(set, member)?, Term::TRUE)),
        }
    }

    /// The cell that says whether `member` is in a set variable.
    pub fn set_entry(&mut self, set: &Expr, member: &Expr) -> Option<Term> {
        match self.resolve(set)? {
            Local::Collection(variable) if variable.is_set => {
                let key = self.plain(member, variable.keys.as_ref()?)?;
                variable.read(Some(key)).terms.pop()
            }
            _ => self.error(
                set.span,
                "this is not a set",
                "declare one with `var NAME: set of TYPE`",
            ),
        }
    }
}
