//! One name is one value throughout `after G possible H`: the clause is repeated for each value.

use crate::language::check::Checker;
use crate::language::check::names::{Local, NOWHERE};
use crate::language::program::{Term, Type, tuple_count, tuples};
use crate::language::syntax::ast::{self, Name};
use crate::text::limits;
use crate::warnings;
use alloc::{format, string::String, vec::Vec};

impl Checker {
    /// Keeps the clauses that `work` adds, unless it meets an error.
    pub fn attempt(&mut self, work: impl FnOnce(&mut Self)) -> bool {
        let (goals, clauses, terms) = (
            self.program.goals.len(),
            self.program.clauses.len(),
            self.terms_made,
        );
        let ((), problems) = self.aside(work);
        // Work that ran out of terms is not done again, so that the limit still bounds time.
        if problems.has_errors() && self.terms_made <= limits::TERMS {
            self.program.goals.truncate(goals);
            self.program.absent.truncate(goals);
            self.program.clauses.truncate(clauses);
            self.terms_made = terms + (self.terms_made - terms) / 2;
            return false;
        }
        self.problems.append(problems);
        true
    }

    /// The variables of the first goal's pattern that the second goal mentions.
    fn shared_names(&mut self, clause: &ast::Clause) -> Vec<(Name, Type)> {
        let ast::Claim::After(first, then) = &clause.claim else {
            return Vec::new();
        };
        let outer = self.locals.len();
        let bound = self.scoped(clause.span, |checker| {
            checker.goal(first, &first.subject);
            checker.locals[outer..].to_vec()
        });
        let parts = || {
            [&then.subject]
                .into_iter()
                .chain(&then.from)
                .chain(&then.guard)
        };
        let shared = bound
            .into_iter()
            .filter_map(|(text, span, local)| match local? {
                Local::Value(typed)
                    if span != NOWHERE && parts().any(|part| part.mentions(&text)) =>
                {
                    Some((Name { text, span }, typed.ty))
                }
                _ => None,
            });
        shared.collect()
    }

    pub fn add_for_shared_names(
        &mut self,
        property: usize,
        clause: &ast::Clause,
        cases: &[String],
        sharing: bool,
    ) -> Option<()> {
        let shared = self.shared_names(clause);
        let Some((first, _)) = shared.first() else {
            return self.add_clause(property, clause, cases);
        };
        let domains: Vec<_> = shared.iter().flat_map(|(_, ty)| ty.domains()).collect();
        let repeat = |checker: &mut Self| {
            tuples(domains.clone()).try_for_each(|values| {
                checker.scoped(clause.span, |checker| {
                    let (mut cases, mut rest) = (cases.to_vec(), &values[..]);
                    for (name, ty) in &shared {
                        let own;
                        (own, rest) = rest.split_at(ty.width());
                        checker.bind_terms(name, own.iter().copied().map(Term::Constant), ty);
                        cases.push(format!(
                            "{} = {}",
                            name.text,
                            checker.program.typed_text(ty, own)
                        ));
                    }
                    checker.add_clause(property, clause, &cases)
                })
            });
        };
        if sharing
            && 2 * tuple_count(domains.clone()).min(limits::GOALS) <= limits::GOALS
            && self.attempt(repeat)
        {
            return Some(());
        }
        self.problems
            .add(warnings::unshared_name(first.span, &first.text));
        self.add_clause(property, clause, cases)
    }
}
