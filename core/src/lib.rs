//! Verifies and synthesizes property-preserving mappings from a design to a platform.
#![no_std]
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

extern crate alloc;

pub mod report;

/// A model text that others can bring in with `use NAME`.
#[derive(Clone, Copy, Debug)]
pub struct Library<'a> {
    pub name: &'a str,
    pub source: &'a str,
}
