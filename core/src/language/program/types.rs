//! Types, and how they spread into slots.
//!
//! Every value of a record or list is a run of slots that each hold one plain value. An optional
//! record has one more slot in front, which is `true` when it is there; otherwise all are `none`.

use super::values::{NONE, TRUE, Value, ValueSet};
use crate::report::Layer;
use crate::text::source::Span;
use alloc::{boxed::Box, format, string::String, sync::Arc, vec::Vec};
use core::fmt;

#[derive(Clone, Debug)]
pub enum Type {
    Scalar { name: Arc<str>, values: ValueSet },
    List(Box<Type>, usize),
    Record { record: Arc<Record>, optional: bool },
}

#[derive(Debug, Default)]
pub struct Record {
    pub name: String,
    pub fields: Vec<Field>,
    pub shown: Option<Vec<Segment>>,
    /// Its fields are written by name, as other files may add some.
    pub is_open: bool,
    pub width: usize,
}

#[derive(Debug)]
pub struct Field {
    pub name: String,
    pub ty: Type,
    /// Its first slot, counted from the record's.
    pub offset: usize,
    /// A slot that is `UNDEFINED` here has the default `any`.
    pub default: Option<Vec<Value>>,
    /// It has no place among the values that are written in order.
    pub by_name: bool,
    pub name_span: Span,
}

/// A part of a `shown` text.
#[derive(Debug)]
pub enum Segment {
    Text(String),
    /// With the spellings of its values, by their names.
    Field(usize, Vec<(String, String)>),
    /// Each field that is not `none`, as `name=value`. It holds the fields' names, and what goes between two.
    Pairs(Vec<String>, String),
    /// It shows nothing, and says whether this field must have the value of this name, or must not.
    Test(usize, bool, String),
    /// Left out when all its fields are `none`, or a test fails.
    Optional(Vec<Segment>),
}

#[derive(Clone, Debug)]
pub struct Slot {
    /// `redirect.query[1]`
    pub name: String,
    pub domain: ValueSet,
    /// For the slot that says whether a record is there: the domains of the slots after it, if so.
    pub guards: Option<Vec<ValueSet>>,
}

impl Slot {
    /// Whether it holds a value of the model. One without a name stands for an unopened term.
    pub fn is_written(&self) -> bool {
        self.guards.is_none() && !self.name.is_empty()
    }
}

impl Type {
    pub fn width(&self) -> usize {
        match self {
            Type::Scalar { .. } => 1,
            Type::List(element, length) => element.width().saturating_mul(*length),
            Type::Record { record, optional } => record.width + usize::from(*optional),
        }
    }

    pub fn depth(&self) -> usize {
        match self {
            Type::Scalar { .. } => 0,
            Type::List(element, _) => 1 + element.depth(),
            Type::Record { record, .. } => {
                1 + record
                    .fields
                    .iter()
                    .map(|field| field.ty.depth())
                    .max()
                    .unwrap_or(0)
            }
        }
    }

    pub fn values(&self) -> Option<ValueSet> {
        match self {
            Type::Scalar { values, .. } => Some(*values),
            _ => None,
        }
    }

    pub fn slots(&self, name: &str) -> Vec<Slot> {
        match self {
            Type::Scalar { values, .. } => alloc::vec![Slot {
                name: name.into(),
                domain: *values,
                guards: None
            }],
            Type::List(element, length) => (0..*length)
                .flat_map(|index| element.slots(&format!("{name}[{index}]")))
                .collect(),
            Type::Record { record, optional } => {
                let mut slots = record.slots(&format!("{name}."));
                if *optional {
                    let guards = Some(slots.iter().map(|slot| slot.domain).collect());
                    slots
                        .iter_mut()
                        .for_each(|slot| slot.domain |= ValueSet::only(NONE));
                    slots.insert(
                        0,
                        Slot {
                            name: name.into(),
                            domain: [NONE, TRUE].into_iter().collect(),
                            guards,
                        },
                    );
                }
                slots
            }
        }
    }

    pub fn domains(&self) -> Vec<ValueSet> {
        self.slots("").iter().map(|slot| slot.domain).collect()
    }

    /// Whether a bare `?` stands for one in each of its parts.
    pub fn opens_by_parts(&self) -> bool {
        match self {
            Type::Scalar { .. } => false,
            Type::List(..) => true,
            Type::Record { record, optional } => record.is_open && !optional,
        }
    }

    pub fn admits_none(&self) -> bool {
        match self {
            Type::Scalar { values, .. } => values.contains(NONE),
            Type::List(element, _) => element.admits_none(),
            Type::Record { record, optional } => {
                *optional
                    || (record.is_open && record.fields.iter().all(|field| field.ty.admits_none()))
            }
        }
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Scalar { name, .. } => f.write_str(name),
            Type::List(element, length) => write!(f, "[{element}; {length}]"),
            Type::Record { record, optional } => {
                write!(f, "{}{}", record.name, if *optional { "?" } else { "" })
            }
        }
    }
}

impl Record {
    pub fn slots(&self, prefix: &str) -> Vec<Slot> {
        self.fields
            .iter()
            .flat_map(|field| field.ty.slots(&format!("{prefix}{}", field.name)))
            .collect()
    }
}

impl Field {
    pub fn range(&self) -> core::ops::Range<usize> {
        self.offset..self.offset + self.ty.width()
    }
}

/// A kind of label. Its slots are those of its parameters, then those of its results.
#[derive(Debug)]
pub struct Event {
    pub name: String,
    pub layer: Layer,
    pub parameters: Record,
    pub results: Record,
    pub slots: Vec<Slot>,
    /// Nobody sends it: it stands for a switch, or for the switch's value.
    pub is_switch: bool,
    pub span: Span,
}

impl Event {
    /// The values that each slot can hold.
    pub fn domains(&self) -> Vec<ValueSet> {
        self.slots.iter().map(|slot| slot.domain).collect()
    }

    pub fn has_results(&self) -> bool {
        self.results.width > 0
    }

    pub fn is_result(&self, slot: usize) -> bool {
        slot >= self.parameters.width
    }

    pub fn parameter_slots(&self) -> core::ops::Range<usize> {
        0..self.parameters.width
    }

    pub fn result_slots(&self) -> core::ops::Range<usize> {
        self.parameters.width..self.slots.len()
    }

    /// Each parameter and result, with its first slot.
    pub fn fields(&self) -> impl Iterator<Item = (usize, &Field)> {
        let results = self
            .results
            .fields
            .iter()
            .map(|field| (self.parameters.width + field.offset, field));
        self.parameters
            .fields
            .iter()
            .map(|field| (field.offset, field))
            .chain(results)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Label {
    pub event: usize,
    pub values: Vec<Value>,
}
