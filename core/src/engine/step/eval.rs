//! Evaluates terms over a sketch, asking for a split only when the answer depends on one.

use super::sketch::{Need, Operand, Sketch};
use super::state::Reader;
use crate::language::program::{Address, NONE, TRUE, Term, Value, ValueSet, truth};

impl Operand {
    pub fn value(self, sketch: &Sketch) -> Result<Value, Need> {
        match self {
            Operand::Value(value) => Ok(value),
            Operand::Open(unknown) => sketch.value(unknown),
        }
    }

    pub fn is_among(self, values: ValueSet, sketch: &Sketch) -> Result<bool, Need> {
        match self {
            Operand::Value(value) => Ok(values.contains(value)),
            Operand::Open(unknown) => sketch.is_among(unknown, values),
        }
    }
}

impl Reader<'_> {
    /// `first` is the unknown of the label's first slot.
    pub fn eval(&mut self, term: &Term, sketch: &Sketch, first: usize) -> Result<Value, Need> {
        let program = self.system.program;
        Ok(match term {
            Term::Constant(value) => *value,
            Term::Slot(slot) => sketch.value(first + slot)?,
            Term::Sender => program.nodes[sketch.sender].value,
            Term::Read(_) | Term::If(_) => self.operand(term, sketch, first)?.value(sketch)?,
            Term::At(control, state) => truth(
                self.content(*control, sketch)?
                    .is_among(ValueSet::only(*state as Value), sketch)?,
            ),
            Term::Lookup(table, key) => {
                program.tables[*table].entries[usize::from(self.eval(key, sketch, first)?)]
            }
            Term::Apply(function, arguments) => {
                let values = arguments
                    .iter()
                    .map(|argument| self.eval(argument, sketch, first));
                program.functions[*function]
                    .apply(&values.collect::<Result<alloc::vec::Vec<_>, _>>()?)
            }
            Term::Not(inner) => truth(!self.holds(inner, sketch, first)?),
            Term::And(terms) => truth(!self.some_is(false, terms, sketch, first)?),
            Term::Or(terms) => truth(self.some_is(true, terms, sketch, first)?),
            Term::Equal(sides) => truth(self.equal(&sides[0], &sides[1], sketch, first)?),
            Term::In(member, values) => truth(
                self.operand(member, sketch, first)?
                    .is_among(*values, sketch)?,
            ),
            Term::Knows(operands) => {
                let (node, value) = (
                    self.eval(&operands[0], sketch, first)?,
                    self.eval(&operands[1], sketch, first)?,
                );
                let secret = ValueSet::only(value) & program.data;
                match (program.node_of(node).filter(|_| value != NONE), self.tables) {
                    (Some(node), Some(tables)) if !secret.is_empty() => self
                        .content(tables.question(node, value), sketch)?
                        .value(sketch)?,
                    (node, _) => truth(node.is_some_and(|node| self.known(node, secret) == secret)),
                }
            }
        })
    }

    /// Like `eval`, but a term that only passes a value on need not know which it is.
    pub fn operand(&mut self, term: &Term, sketch: &Sketch, first: usize) -> Result<Operand, Need> {
        match term {
            Term::Slot(slot) => Ok(sketch.operand(first + slot)),
            Term::Read(address) => match self.locate(address, sketch, first)? {
                Some(cell) => self.content(cell, sketch),
                None => Ok(Operand::Value(NONE)),
            },
            Term::If(parts) => {
                let branch = if self.holds(&parts[0], sketch, first)? {
                    1
                } else {
                    2
                };
                self.operand(&parts[branch], sketch, first)
            }
            _ => self.eval(term, sketch, first).map(Operand::Value),
        }
    }

    pub fn holds(&mut self, term: &Term, sketch: &Sketch, first: usize) -> Result<bool, Need> {
        Ok(self.eval(term, sketch, first)? == TRUE)
    }

    fn some_is(
        &mut self,
        wanted: bool,
        terms: &[Term],
        sketch: &Sketch,
        first: usize,
    ) -> Result<bool, Need> {
        for term in terms {
            if self.holds(term, sketch, first)? == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn equal(
        &mut self,
        left: &Term,
        right: &Term,
        sketch: &Sketch,
        first: usize,
    ) -> Result<bool, Need> {
        let (open, other) = match (
            self.operand(left, sketch, first)?,
            self.operand(right, sketch, first)?,
        ) {
            (Operand::Open(a), Operand::Open(b)) if a == b => return Ok(true),
            (left @ Operand::Open(_), right) => (left, right),
            (left, right) => (right, left),
        };
        open.is_among(ValueSet::only(other.value(sketch)?), sketch)
    }

    /// `None` for a key that the map lacks.
    pub fn locate(
        &mut self,
        address: &Address,
        sketch: &Sketch,
        first: usize,
    ) -> Result<Option<usize>, Need> {
        let Some(key) = &address.key else {
            return Ok(Some(address.cell));
        };
        Ok(key
            .among
            .rank(self.eval(&key.term, sketch, first)?)
            .map(|rank| address.cell + rank * key.stride))
    }
}
