//! Two plain statements of the rules, which the engine is held against. They share nothing with it
//! but the program, or they would agree with its mistakes.

pub mod promela;
pub mod replay;
