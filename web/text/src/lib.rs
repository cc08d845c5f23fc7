//! What the playground does with text. It needs no browser, so it is tested without building the page.
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

pub mod numbers;
pub mod offsets;
pub mod pasted;
pub mod styles;
pub mod urls;
