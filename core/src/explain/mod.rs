//! A model and its steps in words and forms. Nothing here bears on a verdict.

pub mod briefing;
pub mod narrate;
pub mod play;
