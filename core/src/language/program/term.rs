//! Expressions over one label and the state before a step. Each gives one plain value.

use super::{FALSE, TRUE, Value, ValueSet};
use alloc::{boxed::Box, vec::Vec};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Term {
    Constant(Value),
    /// A slot of the label at hand.
    Slot(usize),
    /// The node that sends the event.
    Sender,
    /// `none` when the address has a key that the map lacks.
    Read(Box<Address>),
    /// Whether a control cell holds this state.
    At(usize, usize),
    Lookup(usize, Box<Term>),
    /// A function, and its arguments.
    Apply(usize, Vec<Term>),
    Not(Box<Term>),
    And(Vec<Term>),
    Or(Vec<Term>),
    Equal(Box<[Term; 2]>),
    In(Box<Term>, ValueSet),
    If(Box<[Term; 3]>),
    /// A node, and a value.
    Knows(Box<[Term; 2]>),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Address {
    /// With a key, the cell for the map's first key.
    pub cell: usize,
    pub key: Option<Key>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key {
    pub term: Term,
    pub among: ValueSet,
    /// Cells from one entry to the next.
    pub stride: usize,
}

impl Term {
    pub const TRUE: Term = Term::Constant(TRUE);
    pub const FALSE: Term = Term::Constant(FALSE);

    pub fn equal(left: Term, right: Term) -> Term {
        Term::Equal(Box::new([left, right]))
    }

    pub fn negated(self) -> Term {
        Term::Not(Box::new(self))
    }

    pub fn constant(&self) -> Option<Value> {
        match self {
            Term::Constant(value) => Some(*value),
            _ => None,
        }
    }

    /// Calls `visit` with this term and each inside it.
    pub fn walk(&self, visit: &mut impl FnMut(&Term)) {
        visit(self);
        let inner: &[Term] = match self {
            Term::Constant(_) | Term::Slot(_) | Term::Sender | Term::At(..) => &[],
            Term::Read(address) => address
                .key
                .as_ref()
                .map_or(&[], |key| core::slice::from_ref(&key.term)),
            Term::Lookup(_, term) | Term::Not(term) | Term::In(term, _) => {
                core::slice::from_ref(term)
            }
            Term::And(terms) | Term::Or(terms) | Term::Apply(_, terms) => terms,
            Term::Equal(terms) | Term::Knows(terms) => &terms[..],
            Term::If(terms) => &terms[..],
        };
        inner.iter().for_each(|term| term.walk(visit));
    }

    pub fn any(&self, test: impl Fn(&Term) -> bool) -> bool {
        let mut found = false;
        self.walk(&mut |term| found |= test(term));
        found
    }

    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |_| size += 1);
        size
    }

    pub fn reads_state(&self) -> bool {
        self.any(|term| matches!(term, Term::Read(_) | Term::At(..) | Term::Knows(_)))
    }
}
