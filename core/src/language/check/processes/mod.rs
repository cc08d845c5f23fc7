//! Processes and observers, and the nodes that run them.

mod cells;
pub mod deploy;
pub mod filled;
mod forms;
mod fresh;
mod listening;
mod nodes;
mod transitions;
pub mod typed;
mod updates;
mod variants;
