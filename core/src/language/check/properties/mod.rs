//! Properties, as clauses over goals: the events and states that a search has to look out for.

mod owners;
mod premises;
mod shared_names;

use super::Checker;
use super::names::Namespace;
use crate::language::program::{Claim, Clause, Declaration, Direction, Goal, Route, Term};
use crate::language::syntax::ast::{self, Call, Expr, ExprKind, Item, ItemKind, Name};
use crate::report::TokenClass;
use crate::text::limits;
use crate::text::source::Span;
use alloc::{format, string::String, vec, vec::Vec};

impl Checker {
    pub fn check_doubts(&mut self, items: &[Item]) {
        for item in items {
            let ItemKind::Doubt(written, text) = &item.kind else {
                continue;
            };
            let trigger = self.scoped(item.span, |checker| match &written.subject.kind {
                ExprKind::Call(call) => {
                    checker.event_of_layer(&call.name, crate::report::Layer::Platform)?;
                    checker.trigger(written, call, Direction::Overhear)
                }
                _ => checker.error(
                    written.subject.span,
                    "this is not a label",
                    "write `EVENT(…)`",
                ),
            });
            self.program
                .doubts
                .extend(trigger.map(|it| (it, text.text.clone())));
        }
    }

    /// `seen` holds the names of the same kind so far.
    pub(super) fn declaration(
        &mut self,
        seen: &mut Namespace<()>,
        name: &Name,
        span: Span,
    ) -> Declaration {
        self.symbols.declare(name, TokenClass::Name, span, None);
        if let Some((earlier, ())) = seen.insert(name.text.clone(), (name.span, ())) {
            self.declared_twice(name, earlier);
        }
        Declaration {
            name: name.text.clone(),
            name_span: name.span,
            span,
        }
    }

    pub(super) fn check_properties(&mut self, items: &[Item]) {
        let (mut seen, mut written) = (Namespace::new(), Vec::new());
        for item in items {
            if let ItemKind::Property(name, clauses) = &item.kind {
                let declaration = self.declaration(&mut seen, name, item.span);
                self.program.properties.push(declaration);
                written.push(&clauses[..]);
            }
        }
        // The goals that shared names add must not take a model past the limit.
        let has_after = written
            .iter()
            .copied()
            .flatten()
            .any(|clause| matches!(clause.claim, ast::Claim::After(..)));
        if !has_after || !self.attempt(|checker| checker.add_clauses(&written, true)) {
            self.add_clauses(&written, false);
        }
        self.add_premises();
    }

    fn add_clauses(&mut self, properties: &[&[ast::Clause]], sharing: bool) {
        for (property, clauses) in properties.iter().enumerate() {
            for clause in *clauses {
                self.for_each(&clause.binders, clause.span, |checker, values| {
                    let names = clause.binders.iter().map(|binder| &binder.name.text);
                    let cases = names.zip(values).map(|(name, value)| {
                        format!("{name} = {}", checker.program.value_name(*value))
                    });
                    checker.add_for_shared_names(
                        property,
                        clause,
                        &cases.collect::<Vec<_>>(),
                        sharing,
                    )
                });
                self.ended_binders
                    .extend(clause.binders.iter().map(|binder| binder.name.text.clone()));
            }
            self.ended_binders.clear();
        }
    }

    /// `cases` says what the clause's names stand for.
    pub(super) fn add_clause(
        &mut self,
        property: usize,
        clause: &ast::Clause,
        cases: &[String],
    ) -> Option<()> {
        let mut text = self.program.sources.quote(clause.span);
        if !cases.is_empty() {
            text = format!("{text}, for {}", cases.join(", "));
        }
        let claim = self.claim(&clause.claim, clause.span)?;
        self.program.clauses.push(Clause {
            property,
            text,
            claim,
            premise: None,
            forgery: None,
        });
        Some(())
    }

    fn claim(&mut self, written: &ast::Claim, span: Span) -> Option<Claim> {
        if let ast::Claim::Never(trigger) | ast::Claim::Always(trigger) = written
            && let Some(node) = trigger.without.first()
        {
            return self.error(
                node.span,
                "a safety property is about every run, so it cannot leave a node out",
                "`without` goes with `possible` and `after`",
            );
        }
        let mut goal = |trigger: &ast::Trigger, opposite| {
            let absent = super::all_of(trigger.without.iter().map(|name| {
                let node = self.constant(&name.to_expr(), &self.node_type()?)?;
                self.program.node_of(node[0])
            }))?;
            let goal = self.scoped(span, |checker| {
                if opposite {
                    checker.exception(trigger)
                } else {
                    checker.warn_of_sought_implication(&trigger.subject);
                    checker.goal(trigger, &trigger.subject)
                }
            })?;
            self.within_limit(
                self.program.goals.len() + 1,
                limits::GOALS,
                span,
                "events and conditions in all the properties together",
            )?;
            self.program.goals.push(goal);
            self.program.absent.push(absent);
            Some(self.program.goals.len() - 1)
        };
        Some(match written {
            ast::Claim::Never(trigger) => Claim::Never(goal(trigger, false)?),
            ast::Claim::Always(trigger) => Claim::Never(goal(trigger, true)?),
            ast::Claim::Possible(trigger) => Claim::Possible(goal(trigger, false)?),
            ast::Claim::After(first, then) => {
                let (first, then) = (goal(first, false), goal(then, false));
                Claim::After(first?, then?)
            }
        })
    }

    fn as_label<'e>(&self, expr: &'e Expr) -> Option<&'e Call> {
        match &expr.kind {
            ExprKind::Call(call) if self.events.contains_key(&call.name.text) => Some(call),
            _ => None,
        }
    }

    pub(super) fn goal(&mut self, written: &ast::Trigger, subject: &Expr) -> Option<Goal> {
        if let Some(call) = self.as_label(subject) {
            return self
                .trigger(written, call, Direction::Observe)
                .map(Goal::Event);
        }
        let condition = self.condition(subject)?;
        if written.route != Route::Either || written.from.is_some() || written.guard.is_some() {
            return self.error(
                subject.span,
                "`sent`, `handed`, `from` and `if` go with a label, and this is a condition",
                "join conditions with `and`",
            );
        }
        Some(Goal::State(condition))
    }

    /// What breaks an `always`.
    fn exception(&mut self, written: &ast::Trigger) -> Option<Goal> {
        let (subject, conclusion) = match &written.subject.kind {
            ExprKind::Implies(label, conclusion) if self.as_label(label).is_some() => {
                (&**label, Some(conclusion))
            }
            _ => (&written.subject, None),
        };
        match (self.goal(written, subject)?, conclusion) {
            (Goal::State(condition), _) => Some(Goal::State(condition.negated())),
            (Goal::Event(mut trigger), Some(conclusion)) => {
                trigger.guard =
                    Term::And(vec![trigger.guard, self.condition(conclusion)?.negated()]);
                Some(Goal::Event(trigger))
            }
            // `always LABEL if C => D`, where the guard has taken in the `=>`.
            (Goal::Event(mut trigger), None)
                if written
                    .guard
                    .as_ref()
                    .is_some_and(|guard| matches!(guard.kind, ExprKind::Implies(..))) =>
            {
                if let Term::And(tests) = &mut trigger.guard {
                    let claimed = tests.pop()?;
                    tests.push(claimed.negated());
                }
                Some(Goal::Event(trigger))
            }
            (Goal::Event(_), None) => self.error(
                subject.span,
                "this does not say what always holds of the label",
                "write `always LABEL => CONDITION`",
            ),
        }
    }
}
