//! Evaluates terms over a draft, asking for a split only when the answer depends on one.

use super::draft::{Draft, Need, Operand};
use super::state::Reader;
use crate::program::{Address, NONE, TRUE, Term, Value, ValueSet, truth};

impl Operand {
    pub fn value(self, draft: &Draft) -> Result<Value, Need> {
        match self {
            Operand::Value(value) => Ok(value),
            Operand::Open(unknown) => draft.value(unknown),
        }
    }

    pub fn is_among(self, values: ValueSet, draft: &Draft) -> Result<bool, Need> {
        match self {
            Operand::Value(value) => Ok(values.contains(value)),
            Operand::Open(unknown) => draft.is_among(unknown, values),
        }
    }
}

impl Reader<'_> {
    /// `first` is the unknown of the label's first slot.
    pub fn eval(&mut self, term: &Term, draft: &Draft, first: usize) -> Result<Value, Need> {
        let program = self.system.program;
        Ok(match term {
            Term::Constant(value) => *value,
            Term::Slot(slot) => draft.value(first + slot)?,
            Term::Sender => program.nodes[draft.sender].value,
            Term::Read(_) | Term::If(_) => self.operand(term, draft, first)?.value(draft)?,
            Term::At(control, state) => truth(
                self.content(*control, draft)?
                    .is_among(ValueSet::only(*state as Value), draft)?,
            ),
            Term::Lookup(table, key) => {
                program.tables[*table].entries[usize::from(self.eval(key, draft, first)?)]
            }
            Term::Apply(function, arguments) => {
                let values = arguments
                    .iter()
                    .map(|argument| self.eval(argument, draft, first));
                program.functions[*function]
                    .apply(&values.collect::<Result<alloc::vec::Vec<_>, _>>()?)
            }
            Term::Not(inner) => truth(!self.holds(inner, draft, first)?),
            Term::And(terms) => truth(!self.some_is(false, terms, draft, first)?),
            Term::Or(terms) => truth(self.some_is(true, terms, draft, first)?),
            Term::Equal(sides) => truth(self.equal(&sides[0], &sides[1], draft, first)?),
            Term::In(member, values) => truth(
                self.operand(member, draft, first)?
                    .is_among(*values, draft)?,
            ),
            Term::Knows(operands) => {
                let (node, value) = (
                    self.eval(&operands[0], draft, first)?,
                    self.eval(&operands[1], draft, first)?,
                );
                let secret = ValueSet::only(value) & program.data;
                match (program.node_of(node).filter(|_| value != NONE), self.tables) {
                    (Some(node), Some(tables)) if !secret.is_empty() => self
                        .content(tables.question(node, value), draft)?
                        .value(draft)?,
                    (node, _) => truth(node.is_some_and(|node| self.known(node, secret) == secret)),
                }
            }
        })
    }

    /// Like `eval`, but a term that only passes a value on need not know which it is.
    pub fn operand(&mut self, term: &Term, draft: &Draft, first: usize) -> Result<Operand, Need> {
        match term {
            Term::Slot(slot) => Ok(draft.operand(first + slot)),
            Term::Read(address) => match self.locate(address, draft, first)? {
                Some(cell) => self.content(cell, draft),
                None => Ok(Operand::Value(NONE)),
            },
            Term::If(parts) => {
                let branch = if self.holds(&parts[0], draft, first)? {
                    1
                } else {
                    2
                };
                self.operand(&parts[branch], draft, first)
            }
            _ => self.eval(term, draft, first).map(Operand::Value),
        }
    }

    pub fn holds(&mut self, term: &Term, draft: &Draft, first: usize) -> Result<bool, Need> {
        Ok(self.eval(term, draft, first)? == TRUE)
    }

    fn some_is(
        &mut self,
        wanted: bool,
        terms: &[Term],
        draft: &Draft,
        first: usize,
    ) -> Result<bool, Need> {
        for term in terms {
            if self.holds(term, draft, first)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn equal(
        &mut self,
        left: &Term,
        right: &Term,
        draft: &Draft,
        first: usize,
    ) -> Result<bool, Need> {
        let (open, other) = match (
            self.operand(left, draft, first)?,
            self.operand(right, draft, first)?,
        ) {
            (Operand::Open(a), Operand::Open(b)) if a == b => return Ok(true),
            (left @ Operand::Open(_), right) => (left, right),
            (left, right) => (right, left),
        };
        open.is_among(ValueSet::only(other.value(draft)?), draft)
    }

    /// `None` for a key that the map lacks.
    pub fn locate(
        &mut self,
        address: &Address,
        draft: &Draft,
        first: usize,
    ) -> Result<Option<usize>, Need> {
        let Some(key) = &address.key else {
            return Ok(Some(address.cell));
        };
        Ok(key
            .among
            .rank(self.eval(&key.term, draft, first)?)
            .map(|rank| address.cell + rank * key.stride))
    }
}
