//! A warning that stays with the program, and the answers that it bears on.

use crate::report::Diagnostic;
use alloc::{string::String, vec::Vec};

/// A warning from reading the model.
#[derive(Debug)]
pub struct Caveat {
    pub warning: Diagnostic,
    pub concern: Concern,
}

#[derive(Debug)]
pub enum Concern {
    Everything,
    /// Everything but the design alone.
    Platform,
    /// The mappings that give this design event an image.
    Mapped(usize),
    /// These named mappings, and perhaps the space.
    Mappings {
        names: Vec<String>,
        space: bool,
    },
    Constraint(String),
}
