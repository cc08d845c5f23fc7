//! Model checking for all the candidates of a space at once: `search` follows the edges that `step`
//! finds, and each edge carries one of the `sets` of candidates.

pub mod ablation;
mod sat;
pub mod search;
pub mod sets;
pub mod step;
