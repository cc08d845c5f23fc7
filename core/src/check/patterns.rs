//! Reads a label as a pattern, which binds variables.

use super::arguments::{Omitted, Piece};
use super::{Checker, all_of};
use crate::program::{Part, Route, Term, Trigger, Type};
use crate::source::Problem;
use crate::suggest::{did_you_mean, look_alike};
use crate::syntax::ast::{self, Call, Direction, Expr, ExprKind, Name};
use alloc::{format, vec, vec::Vec};

impl Checker {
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
            Direction::Overhear | Direction::Observe => [Omitted::Free; 2],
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
