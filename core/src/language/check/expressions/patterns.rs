//! Reads a label as a pattern, which binds variables.

use super::arguments::{Omitted, Piece};
use super::term_patterns::only_among;
use crate::language::check::names::{Local, NOWHERE};
use crate::language::check::{Checker, Typed, all_of};
use crate::language::program::{Part, Route, TRUE, Term, Trigger, Type, UNDEFINED, ValueSet};
use crate::language::syntax::ast::{self, Call, Direction, Expr, ExprKind, Name};
use crate::warnings;
use alloc::{format, vec, vec::Vec};

impl Checker {
    /// Binds the pattern's variables in the current scope.
    pub fn trigger(
        &mut self,
        written: &ast::Trigger,
        call: &Call,
        direction: Direction,
    ) -> Option<Trigger> {
        let event = self.event_named(&call.name)?;
        let omitted = match direction {
            Direction::Send => [Omitted::Default, Omitted::Free],
            Direction::Receive => [Omitted::Free, Omitted::Default],
            Direction::Overhear | Direction::Observe => [Omitted::Free; 2],
        };
        // Variables are bound first, so that a field can use one that a later field binds.
        let mut pieces = self.label_pieces(call, event, omitted)?;
        pieces = self.name_whole_fields(pieces)?;
        let mut narrowed = Vec::new();
        for piece in &mut pieces {
            let Piece::Written(expr, part) = piece else {
                continue;
            };
            let is_request = !self.program.events[event].is_result(part.start);
            let Some(name) = expr.as_name() else {
                let is_given =
                    direction != Direction::Observe && is_request != (direction == Direction::Send);
                self.bind_arguments(expr, &Term::Slot(part.start), is_given);
                continue;
            };
            if let Some(members) = self.members_meant(name, &part.ty) {
                self.bind_if_new(name, part.slots().map(Term::Slot), &part.ty);
                narrowed.push((part.start, among(part.start, members, part.ty.domains()[0])));
                *piece = Piece::Free(part.ty.width(), name.span);
            } else if !self.is_bound(&name.text) {
                self.bind_field(name, part);
                let chosen = direction == Direction::Send && is_request;
                self.doubt_variable(name, &part.name, &part.ty, chosen);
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
                        .map(|value| (value != UNDEFINED).then_some(Term::Constant(value)))
                        .collect(),
                ),
                Piece::Written(expr, part) if self.applied(expr).is_some() => {
                    let (term, _) = self.term_pattern(expr, &Term::Slot(part.start), &part.ty)?;
                    Some(vec![Some(term)])
                }
                Piece::Written(expr, part) => Some(
                    self.convert(expr, &part.ty)?
                        .into_iter()
                        .map(Some)
                        .collect(),
                ),
            }
        }));
        let fields = pattern.iter().flatten().flatten().enumerate();
        let mut results = fields.filter(|it| self.program.events[event].is_result(it.0));
        self.terms.only_tests = direction == Direction::Receive && results.all(|it| it.1.is_some());
        let guard = written.guard.as_ref().map(|guard| self.condition(guard));
        self.terms.only_tests = false;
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
        let mut pattern = pattern?.concat();
        for (slot, term) in narrowed {
            pattern[slot] = term;
        }
        Some(Trigger {
            event,
            route: written.route,
            pattern,
            guard,
        })
    }

    /// `x = v` in a field matches `v`, and binds `x` to what the field holds.
    fn name_whole_fields<'e>(&mut self, written: Vec<Piece<'e>>) -> Option<Vec<Piece<'e>>> {
        let mut pieces = Vec::new();
        for piece in written {
            if let Piece::Written(expr, part) = &piece
                && let ExprKind::Equal(left, pattern) = &expr.kind
                && part.ty.values().is_none_or(|values| !values.contains(TRUE))
                && let Some(name) = left.as_name().filter(|name| !self.is_bound(&name.text))
            {
                self.bind_field(name, part);
                self.destructure(pattern, part.clone(), Omitted::Default, &mut pieces)?;
            } else {
                pieces.push(piece);
            }
        }
        Some(pieces)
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
        if let Some(name) = from.as_name()
            && let Some(members) = self.members_meant(name, &ty)
        {
            self.bind_if_new(name, [Term::Sender], &ty);
            return Some(Term::In(Term::Sender.into(), members));
        }
        match from.as_name().filter(|name| !self.is_bound(&name.text)) {
            Some(name) => {
                self.warn_if_misspelt(name, "", &ty);
                self.doubt_variable(name, "sender", &ty, false);
                self.bind_terms(name, [Term::Sender], &ty);
                Some(Term::TRUE)
            }
            None => Some(Term::equal(Term::Sender, self.plain(from, &ty)?)),
        }
    }

    pub fn bind_field(&mut self, name: &Name, part: &Part) {
        self.warn_if_misspelt(name, &part.name, &part.ty);
        self.bind_terms(name, part.slots().map(Term::Slot), &part.ty);
    }

    /// The name of a set also stands for the member that is matched, for the rest of the transition.
    pub fn bind_if_new(&mut self, name: &Name, terms: impl IntoIterator<Item = Term>, ty: &Type) {
        if self.local(&name.text).is_none() {
            let typed = Typed {
                terms: terms.into_iter().collect(),
                ty: ty.clone(),
            };
            self.locals
                .push((name.text.clone(), NOWHERE, Some(Local::Value(typed))));
        }
    }

    /// What the first slot of a field may hold, when the pattern has the name of a set or a type there.
    pub fn members_meant(&mut self, name: &Name, field: &Type) -> Option<ValueSet> {
        let is_variable = self
            .local(&name.text)
            .is_some_and(|local| local.1 != NOWHERE);
        if !self.is_range(&name.text) || is_variable || self.global_value(&name.text).is_some() {
            return None;
        }
        if let Type::Record { record, optional } = field
            && record.name == name.text
        {
            self.look_up(|checker| &mut checker.types, name, "record");
            return Some(if *optional {
                ValueSet::only(TRUE)
            } else {
                ValueSet::ALL
            });
        }
        let (range, _) = self.aside(|checker| checker.range(name));
        let members = range.as_ref().and_then(Type::values).zip(field.values());
        match members {
            Some((members, _)) if members.is_empty() => {
                self.problems
                    .add(warnings::empty_range(name.span, &name.text, "matches"));
                Some(members)
            }
            Some((members, values)) if !(members & values).is_empty() => Some(members & values),
            _ => {
                let why = format!("no member of `{}` is of the type `{field}`", name.text);
                self.problems.add(warnings::accidental_variable(
                    name.span,
                    why,
                    "write `_` for any value",
                ));
                None
            }
        }
    }
}

/// The pattern for a slot that holds one of `members`.
fn among(slot: usize, members: ValueSet, domain: ValueSet) -> Option<Term> {
    if (domain - members).is_empty() {
        return None;
    }
    let any_member = only_among(Term::Slot(slot), members, Term::Slot(slot));
    Some(members.single().map_or(any_member, Term::Constant))
}
