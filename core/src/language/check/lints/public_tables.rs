//! A table from public values to `data` reads like a hash, but nobody can compute it. A mapping
//! that sends one has an unguessable value that the real system may lack.

use crate::language::check::Checker;
use crate::language::check::names::Global;
use crate::language::program::*;
use crate::language::syntax::ast::{Expr, ExprKind};
use crate::text::source::Span;
use crate::warnings;

impl Checker {
    /// For what a mapping writes in a field.
    pub fn warn_of_public_tables(&mut self, filling: &Expr) {
        let ExprKind::Call(call) = &filling.kind else {
            return;
        };
        match self.globals.get(&call.name.text) {
            Some((_, Some(Global::Table(table, ..)))) => self.warn_if_public(*table, filling.span),
            // What a function hides is a key, which is rightly a table of its owner.
            Some((_, Some(Global::Function(function)))) => {
                let parameters = &self.program.functions[*function].parameters;
                if !parameters.iter().all(|parameter| parameter.is_revealed) {
                    return;
                }
            }
            _ => return,
        }
        for argument in call.arguments.values() {
            self.warn_of_public_tables(argument);
        }
    }

    /// For the options of a bare `?`, which offers every table. One that the design reads, such as
    /// each user's password, is taken to be the secret that it is there.
    pub fn warn_of_offered_tables(&mut self, options: &[Source], span: Span) {
        for option in options {
            let Source::Lookup(table, _) = option else {
                continue;
            };
            let looks_up = |term: &Term| matches!(term, Term::Lookup(other, _) if other == table);
            let machines = self.program.machines.iter();
            let is_read = machines
                .flat_map(|machine| &machine.transitions)
                .flat_map(Transition::terms)
                .any(|term| term.any(looks_up));
            // A library's table holds what its author says it does, such as keys.
            let declared = self.globals.get(&self.program.tables[*table].name);
            if !is_read && declared.is_none_or(|it| it.0.file == 0) {
                self.warn_if_public(*table, span);
            }
        }
    }

    fn warn_if_public(&mut self, table: usize, span: Span) {
        let (table, data) = (&self.program.tables[table], self.program.data);
        let mut public_keys = (table.keys - data).iter();
        if !self.sends_nothing
            && public_keys.any(|key| data.contains(table.entries[usize::from(key)]))
        {
            self.problems.add(warnings::secret_table(span, &table.name));
        }
    }
}
