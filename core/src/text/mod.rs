//! Text, in and out: files, places in them, the sizes that are refused, and pieces of English.

pub mod decode;
pub mod limits;
pub mod source;
pub mod suggest;
pub mod words;
