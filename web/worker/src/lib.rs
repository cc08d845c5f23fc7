//! The playground's worker: the requests that it answers, and how they travel.
//!
//! The page uses this crate for its types alone, so the linker leaves the engine out of the page.
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

pub mod protocol;
pub mod requests;
mod session;

pub use session::Session;
