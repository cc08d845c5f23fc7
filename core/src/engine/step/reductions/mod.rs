//! All that only saves work. None of it changes a verdict, and the rules can be read without it.

pub mod answerable;
pub mod closures;
pub mod debts;
pub mod envelopes;
pub mod knowledge;
pub mod memo;
pub mod network;
pub mod open_cells;
pub mod symmetry;
pub mod twins;
