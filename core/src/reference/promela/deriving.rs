//! What a receiver can answer with: what it knows, what it was just sent, and what follows from both.

use super::commands::Command;
use super::fields::among;
use crate::language::program::*;
use alloc::{vec, vec::Vec};

struct Deriving<'c, 'a> {
    command: &'c Command<'a>,
    node: usize,
    request: &'c [Term],
    /// At least the values that the request can add to what the node knows.
    news: ValueSet,
}

impl Command<'_> {
    pub fn may_answer(&self, node: usize, result: Term, request: &[Term]) -> Term {
        let (fields, program) = (&self.fields, self.program());
        let request: Vec<Term> = request.iter().map(|it| fields.simplify(it)).collect();
        let given = fields.layout.given[node];
        let sent = request.iter().map(|field| fields.values(field));
        let mut news = sent.fold(ValueSet::EMPTY, |all, values| all | values) - given;
        loop {
            let helped = program.derivations.iter();
            let helped = helped.filter(|rule| !(rule.needs & news).is_empty());
            let more = helped.map(|rule| rule.gives).collect::<ValueSet>() - given - news;
            if more.is_empty() {
                break;
            }
            news |= more;
        }
        let deriving = Deriving {
            command: self,
            node,
            request: &request,
            news,
        };
        let mut ways = vec![deriving.has(result.clone())];
        for value in (fields.values(&fields.simplify(&result)) & news).iter() {
            ways.push(Term::And(vec![
                among(result.clone(), ValueSet::only(value)),
                deriving.derives(value, ValueSet::EMPTY, true),
            ]));
        }
        Term::Or(ways)
    }
}

impl Deriving<'_, '_> {
    fn has(&self, value: Term) -> Term {
        let sent = self.request.iter();
        let sent = sent.map(|field| Term::equal(value.clone(), field.clone()));
        let known = self.command.may_use(self.node, value.clone());
        Term::Or([known].into_iter().chain(sent).collect())
    }

    /// No derivation needs the `goals` that it serves, or computes a term only to open it. What
    /// the node knows is closed already, so each rule must need something new.
    fn derives(&self, value: Value, goals: ValueSet, may_compute: bool) -> Term {
        let (layout, goals) = (self.command.fields.layout, goals | ValueSet::only(value));
        let rules = layout.program.derivations.iter().filter(|rule| {
            rule.gives == value
                && (may_compute || rule.how != How::Computes)
                && (rule.needs & goals).is_empty()
                && !(rule.needs & self.news).is_empty()
        });
        let ways = rules.take_while(|_| layout.may_unfold()).map(|rule| {
            let each = (rule.needs - layout.given[self.node]).iter().map(|need| {
                let derived = self.derives(need, goals, rule.how != How::Opens(need));
                Term::Or(vec![self.has(Term::Constant(need)), derived])
            });
            Term::And(each.collect())
        });
        Term::Or(ways.collect())
    }
}
