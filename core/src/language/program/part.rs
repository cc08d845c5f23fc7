//! The parts of a label: its fields, and the fields and items inside those.

use super::{Event, Field, Type};
use alloc::{format, string::String, vec::Vec};
use core::ops::Range;

/// A field of a platform label, or a part of one.
#[derive(Clone, Debug)]
pub struct Part {
    pub name: String,
    pub start: usize,
    pub ty: Type,
}

impl Part {
    /// A value of a type, by itself.
    pub fn whole(ty: Type) -> Part {
        Part {
            name: String::new(),
            start: 0,
            ty,
        }
    }

    /// The fields of a record, or the items of a list.
    pub fn inner(&self) -> Vec<Part> {
        match &self.ty {
            Type::Scalar { .. } => Vec::new(),
            Type::List(element, length) => {
                let item = |index| Part {
                    name: format!("{}[{index}]", self.name),
                    start: self.start + index * element.width(),
                    ty: (**element).clone(),
                };
                (0..*length).map(item).collect()
            }
            Type::Record { record, optional } => {
                let (prefix, start) = (
                    if self.name.is_empty() { "" } else { "." },
                    self.start + usize::from(*optional),
                );
                let part = |field: &Field| Part {
                    name: format!("{}{prefix}{}", self.name, field.name),
                    start: start + field.offset,
                    ty: field.ty.clone(),
                };
                record.fields.iter().map(part).collect()
            }
        }
    }

    /// The parts inside it that hold one plain value each.
    pub fn leaves(&self) -> Vec<Part> {
        match self.ty {
            Type::Scalar { .. } => alloc::vec![self.clone()],
            _ => self.inner().iter().flat_map(Part::leaves).collect(),
        }
    }

    pub fn slots(&self) -> Range<usize> {
        self.start..self.start + self.ty.width()
    }
}

impl Event {
    /// Its parameters, then its results.
    pub fn parts(&self) -> Vec<Part> {
        self.fields()
            .map(|(start, field)| Part {
                name: field.name.clone(),
                start,
                ty: field.ty.clone(),
            })
            .collect()
    }
}
