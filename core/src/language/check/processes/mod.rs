//! Processes and observers, and the nodes that run them.

mod cells;
pub mod deploy;
mod listening;
mod nodes;
mod transitions;
mod updates;
