//! Looks for text that is accepted and probably wrong. `crate::warnings` words what is found.

mod loopholes;
mod misreadings;
mod network;
mod public_tables;
