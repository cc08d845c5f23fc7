//! The modelling language: `syntax` reads text, and `check` turns the tree into a `program`.

pub mod check;
pub mod program;
pub mod syntax;
