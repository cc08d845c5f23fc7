//! Evaluates terms over a draft, asking for a split only when the answer depends on one.

use super::draft::{Draft, Need};
use super::state::Reader;
use crate::program::{Address, NONE, TRUE, Term, Value, ValueSet, truth};

impl Reader<'_> {
    /// `first` is the unknown of the label's first slot.
    pub fn eval(&mut self, term: &Term, draft: &Draft, first: usize) -> Result<Value, Need> {
        let program = self.system.program;
        Ok(match term {
            Term::Constant(value) => *value,
            Term::Slot(slot) => draft.value(first + slot)?,
            Term::Sender => program.nodes[draft.sender].value,
            Term::Read(address) => self
                .locate(address, draft, first)?
                .map_or(NONE, |cell| self.cell(cell)),
            Term::At(control, state) => truth(usize::from(self.cell(*control)) == *state),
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
            Term::In(member, values) => truth(self.is_among(member, *values, draft, first)?),
            Term::If(parts) => {
                let branch = if self.holds(&parts[0], draft, first)? {
                    1
                } else {
                    2
                };
                self.eval(&parts[branch], draft, first)?
            }
            Term::Knows(operands) => {
                let (node, value) = (
                    self.eval(&operands[0], draft, first)?,
                    self.eval(&operands[1], draft, first)?,
                );
                let secret = ValueSet::only(value) & program.data;
                truth(
                    value != NONE
                        && program
                            .node_of(node)
                            .is_some_and(|node| self.known(node, secret) == secret),
                )
            }
        })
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
        let (lazy, eager) = match (left, right) {
            (Term::Slot(a), Term::Slot(b)) if draft.root(first + a) == draft.root(first + b) => {
                return Ok(true);
            }
            (Term::Slot(_), _) => (left, right),
            _ => (right, left),
        };
        let value = self.eval(eager, draft, first)?;
        self.is_among(lazy, ValueSet::only(value), draft, first)
    }

    fn is_among(
        &mut self,
        term: &Term,
        values: ValueSet,
        draft: &Draft,
        first: usize,
    ) -> Result<bool, Need> {
        match term {
            Term::Slot(slot) => draft.is_among(first + slot, values),
            _ => Ok(values.contains(self.eval(term, draft, first)?)),
        }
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
