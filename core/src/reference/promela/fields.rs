//! The fields of a command's labels, and what is asked of them.
//!
//! Here `Term::Slot` numbers the fields of all the labels together. An equation defines a field
//! where it can, so that Spin has to choose only those that stay free.

use super::layout::Layout;
use crate::language::program::*;
use alloc::{boxed::Box, vec, vec::Vec};

#[derive(Clone)]
pub struct Fields<'a> {
    pub layout: &'a Layout<'a>,
    pub domains: Vec<ValueSet>,
    definitions: Vec<Option<Term>>,
    /// What is left to test at run time.
    pub conditions: Vec<Term>,
}

pub fn among(term: Term, values: ValueSet) -> Term {
    Term::In(Box::new(term), values)
}

/// The same term, with each of its operands changed.
pub fn map_operands(term: &Term, change: &impl Fn(&Term) -> Term) -> Term {
    match term {
        Term::Constant(_) | Term::Slot(_) | Term::Sender | Term::At(..) => term.clone(),
        Term::Read(address) => Term::Read(Box::new(map_key(address, change))),
        Term::Lookup(table, key) => Term::Lookup(*table, change(key).into()),
        Term::Apply(function, arguments) => {
            Term::Apply(*function, arguments.iter().map(change).collect())
        }
        Term::Not(inner) => change(inner).negated(),
        Term::And(parts) => Term::And(parts.iter().map(change).collect()),
        Term::Or(parts) => Term::Or(parts.iter().map(change).collect()),
        Term::Equal(sides) => Term::Equal(sides.each_ref().map(change).into()),
        Term::In(member, values) => among(change(member), *values),
        Term::If(parts) => Term::If(parts.each_ref().map(change).into()),
        Term::Knows(operands) => Term::Knows(operands.each_ref().map(change).into()),
    }
}

/// With a key that is constant and in the map, the entry's own cell.
pub fn map_key(address: &Address, change: &impl Fn(&Term) -> Term) -> Address {
    let key = address.key.as_ref().map(|key| Key {
        term: change(&key.term),
        ..*key
    });
    let offset = key
        .as_ref()
        .and_then(|key| Some(key.among.rank(key.term.constant()?)? * key.stride));
    Address {
        cell: address.cell + offset.unwrap_or(0),
        key: key.filter(|_| offset.is_none()),
    }
}

/// Each time that a field occurs.
pub fn fields_in(term: &Term) -> Vec<usize> {
    let mut found = Vec::new();
    term.walk(&mut |term| {
        found.extend(if let Term::Slot(field) = term {
            Some(*field)
        } else {
            None
        })
    });
    found
}

impl<'a> Fields<'a> {
    pub fn new(layout: &'a Layout<'a>) -> Self {
        Fields {
            layout,
            domains: Vec::new(),
            definitions: Vec::new(),
            conditions: Vec::new(),
        }
    }

    /// Adds the fields of a label, and returns the first.
    pub fn add(&mut self, event: &Event) -> usize {
        self.domains.extend(event.domains());
        self.definitions.resize(self.domains.len(), None);
        self.domains.len() - event.slots.len()
    }

    pub fn free(&self) -> impl Iterator<Item = usize> {
        (0..self.domains.len())
            .filter(|field| self.definitions[*field].is_none() && self.domains[*field].len() != 1)
    }

    /// `None` when the condition is seen never to hold.
    pub fn require(mut self, condition: Term) -> Option<Self> {
        let mut open = vec![condition];
        while let Some(condition) = open.pop() {
            match self.test(&condition) {
                Term::Constant(TRUE) => {}
                Term::Constant(_) => return None,
                Term::And(parts) => open.extend(parts.into_iter().rev()),
                condition => match self.absorb(&condition) {
                    Some(rest) => open.extend(
                        self.conditions
                            .drain(..)
                            .rev()
                            .chain([rest])
                            .collect::<Vec<_>>(),
                    ),
                    None => self.keep(condition)?,
                },
            }
        }
        Some(self)
    }

    /// Leaves a condition to run time. `None` when it contradicts another.
    fn keep(&mut self, condition: Term) -> Option<()> {
        for kept in &mut self.conditions {
            match (kept, &condition) {
                (Term::In(member, values), Term::In(other, more)) if member == other => {
                    *values = *values & *more;
                    return (!values.is_empty()).then_some(());
                }
                (kept, _) if *kept == condition => return Some(()),
                _ => {}
            }
        }
        self.conditions.push(condition);
        Some(())
    }

    /// Defines the fields that equal a term of several others, where that starts no chain.
    pub fn with_last_definitions(mut self) -> Option<Self> {
        let (mut defined, mut read, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for condition in core::mem::take(&mut self.conditions) {
            if let Term::Equal(sides) = &condition
                && let [Term::Slot(field), value] = &**sides
                && let used = fields_in(value)
                && ![&defined, &read, &used].iter().any(|it| it.contains(field))
                && !used.iter().any(|other| defined.contains(other))
            {
                rest.push(among(value.clone(), self.domains[*field]));
                self.definitions[*field] = Some(value.clone());
                defined.push(*field);
                read.extend(used);
            } else {
                rest.push(condition);
            }
        }
        self.require(Term::And(rest))
    }

    /// Whether nothing stops a field from being `none`, or depends on it.
    pub fn may_be_empty(&self, field: usize) -> bool {
        let mut terms = self.definitions.iter().flatten().chain(&self.conditions);
        self.domains[field].contains(NONE)
            && self.definitions[field].is_none()
            && !terms.any(|term| fields_in(term).contains(&field))
    }

    /// Narrows or defines a field by the condition, if it can, and returns what is left of it.
    fn absorb(&mut self, condition: &Term) -> Option<Term> {
        if let Term::In(member, values) = condition
            && let Term::Slot(field) = **member
        {
            self.domains[field] = self.domains[field] & *values;
            return Some(Term::TRUE);
        }
        let Term::Equal(sides) = condition else {
            return None;
        };
        let mut both_ways = [(&sides[0], &sides[1]), (&sides[1], &sides[0])].into_iter();
        both_ways.find_map(|(field, value)| match (field, &fields_in(value)[..]) {
            // With more fields in them, a chain of definitions could grow exponentially.
            (Term::Slot(field), used @ ([] | [_])) if !used.contains(field) => {
                self.definitions[*field] = Some(value.clone());
                Some(among(value.clone(), self.domains[*field]))
            }
            _ => None,
        })
    }

    /// At least all the values that a simplified term can have.
    pub fn values(&self, term: &Term) -> ValueSet {
        match term {
            Term::Constant(value) => ValueSet::only(*value),
            Term::Slot(field) => self.domains[*field],
            Term::Read(address) => match &address.key {
                Some(key) if key.among.is_empty() => ValueSet::only(NONE),
                Some(_) => self.layout.contents[address.cell] | ValueSet::only(NONE),
                None => self.layout.contents[address.cell],
            },
            Term::Lookup(table, key) => {
                let entries = &self.layout.program.tables[*table].entries;
                self.values(key)
                    .iter()
                    .map(|key| entries[usize::from(key)])
                    .collect()
            }
            Term::Apply(function, arguments) => {
                let ranges: Vec<ValueSet> = arguments
                    .iter()
                    .map(|argument| self.values(argument))
                    .collect();
                self.layout.program.functions[*function].range_over(&ranges)
            }
            Term::If(parts) => self.values(&parts[1]) | self.values(&parts[2]),
            _ => [FALSE, TRUE].into_iter().collect(),
        }
    }

    /// A term as a condition, simplified.
    pub fn test(&self, term: &Term) -> Term {
        self.as_test(self.simplify(term))
    }

    /// Fills in the definitions, and works out what does not depend on the state or a free field.
    pub fn simplify(&self, term: &Term) -> Term {
        let simpler = match map_operands(term, &|operand| self.simplify(operand)) {
            Term::Slot(field) => self.definitions[field]
                .as_ref()
                .map_or(Term::Slot(field), |term| self.simplify(term)),
            Term::Read(address)
                if address
                    .key
                    .as_ref()
                    .is_some_and(|key| (self.values(&key.term) & key.among).is_empty()) =>
            {
                Term::Constant(NONE)
            }
            Term::Not(inner) => self.opposite(*inner),
            Term::And(parts) => self.joined(parts, true),
            Term::Or(parts) => self.joined(parts, false),
            Term::In(member, values) => self.membership(*member, values),
            Term::Equal(sides) => match *sides {
                [a, b] if a == b => Term::TRUE,
                [a, b] if (self.values(&a) & self.values(&b)).is_empty() => Term::FALSE,
                [a, Term::Constant(b)] | [Term::Constant(b), a] => {
                    self.membership(a, ValueSet::only(b))
                }
                [a, b] => Term::equal(a, b),
            },
            Term::If(parts) => {
                let [test, yes, no] = *parts;
                match self.as_test(test) {
                    Term::Constant(TRUE) => yes,
                    Term::Constant(_) => no,
                    _ if yes == no => yes,
                    test => Term::If([test, yes, no].into()),
                }
            }
            Term::Knows(operands) => self.knowledge(*operands),
            other => other,
        };
        self.values(&simpler)
            .single()
            .map_or(simpler, Term::Constant)
    }

    fn as_test(&self, term: Term) -> Term {
        match term {
            Term::Constant(_)
            | Term::Slot(_)
            | Term::Read(_)
            | Term::Lookup(..)
            | Term::Apply(..)
            | Term::If(_) => self.membership(term, ValueSet::only(TRUE)),
            test => test,
        }
    }

    fn membership(&self, member: Term, values: ValueSet) -> Term {
        let possible = self.values(&member);
        match possible & values {
            both if both.is_empty() => Term::FALSE,
            both if both == possible => Term::TRUE,
            both => both
                .single()
                .and_then(|term| self.is_term(&member, term))
                .or_else(|| self.by_branch(&member, both))
                .unwrap_or_else(|| among(member, both)),
        }
    }

    /// Membership of an `if`, where one of its branches settles it.
    fn by_branch(&self, member: &Term, values: ValueSet) -> Option<Term> {
        let Term::If(parts) = member else {
            return None;
        };
        let [test, yes, no] = &**parts;
        let [yes, no] = [yes, no].map(|branch| self.membership(branch.clone(), values));
        let (holds, fails) = (test.clone(), self.opposite(test.clone()));
        Some(match (yes, no) {
            (Term::Constant(TRUE), no) => self.joined(vec![holds, no], false),
            (Term::Constant(_), no) => self.joined(vec![fails, no], true),
            (yes, Term::Constant(TRUE)) => self.joined(vec![fails, yes], false),
            (yes, Term::Constant(_)) => self.joined(vec![holds, yes], true),
            _ => return None,
        })
    }

    fn opposite(&self, test: Term) -> Term {
        match self.as_test(test) {
            Term::Constant(value) => Term::Constant(truth(value != TRUE)),
            Term::In(member, values) => among(*member, ValueSet::ALL - values),
            Term::Not(inner) => *inner,
            inner => inner.negated(),
        }
    }

    /// That an application gives this term, as a condition on its arguments.
    pub fn is_term(&self, application: &Term, term: Value) -> Option<Term> {
        let Term::Apply(function, arguments) = application else {
            return None;
        };
        let (values, _) = self.layout.program.functions[*function]
            .terms
            .iter()
            .find(|entry| *entry.1 == term)?;
        let pairs = arguments.iter().zip(values);
        let tests = pairs
            .map(|(argument, value)| self.membership(argument.clone(), ValueSet::only(*value)));
        Some(self.joined(tests.collect(), true))
    }

    /// A conjunction if `all`, or else a disjunction.
    fn joined(&self, parts: Vec<Term>, all: bool) -> Term {
        let mut kept = Vec::new();
        for part in parts {
            match self.as_test(part) {
                Term::Constant(value) if value == truth(all) => {}
                Term::Constant(value) => return Term::Constant(value),
                part => kept.push(part),
            }
        }
        match kept.len() {
            0 => Term::Constant(truth(all)),
            1 => kept.remove(0),
            _ if all => Term::And(kept),
            _ => Term::Or(kept),
        }
    }

    /// Afterwards `Knows` is about one named node.
    fn knowledge(&self, [node, value]: [Term; 2]) -> Term {
        let (nodes, possible) = (self.layout.program.nodes.iter(), self.values(&value));
        let cases = nodes.zip(&self.layout.given).map(|(named, given)| {
            let knows = match (possible - *given).is_empty() {
                true => self.membership(value.clone(), *given - ValueSet::only(NONE)),
                false => Term::Knows([Term::Constant(named.value), value.clone()].into()),
            };
            self.joined(
                vec![
                    self.membership(node.clone(), ValueSet::only(named.value)),
                    knows,
                ],
                true,
            )
        });
        self.joined(cases.collect(), false)
    }
}
