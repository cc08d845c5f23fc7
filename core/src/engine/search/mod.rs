//! Family-based model checking: one search for all the candidates of a space.
//!
//! Each state carries the set of candidates that reach it. One named mapping is a space with one
//! member. There is no bound on the length of traces.

mod bounds;
mod covering;
mod graph;
mod halves;
mod narrowing;
mod parts;
mod progress;
mod questions;
mod restricted;
mod sampling;
mod seeker;
mod shortest;
mod sieve;
mod stage;
mod standing;
mod store;

pub use graph::{Graph, Order, Pruning};
pub use questions::Search;
pub use seeker::{Quest, Seeker, Sought};
pub use shortest::Path;
#[cfg(test)]
pub use sieve::Sieve;
pub use sieve::VAST;
pub use standing::Standing;

use crate::engine::step::{Precision, System};

/// From the fastest to search to one that decides everything. Each is made only when it is needed.
pub fn systems<'a>(
    for_after: bool,
    system: impl Fn(Precision) -> System<'a>,
) -> impl Iterator<Item = System<'a>> {
    let mut next = Some(Precision::Lazy);
    core::iter::from_fn(move || {
        let system = system(next?);
        next = system.fallback(for_after);
        Some(system)
    })
}
