//! Verifies and synthesizes property-preserving mappings from a design to a platform, after
//! Kang, Lafortune and Tripakis, "Synthesis of Property-Preserving Mappings" (arXiv 1705.03618).
//!
//! A [`Model`] is read from text. It can verify a mapping, or find all the valid ones:
//!
//! ```
//! use mapsynth_core::report::{Strategy, Subject};
//! use mapsynth_core::{Budget, Model};
//!
//! let source = "
//!     data Pin = pin
//!     type Medium = radio | wire
//!     design {
//!       event unlock(p: Pin)
//!       process Key knows pin { state Ready { send unlock(p) } }
//!       process Lock { state Ready { recv unlock(p) } }
//!     }
//!     platform {
//!       event signal(p: Pin, over: Medium)
//!       process Sender { state On { mapped send signal(..) } }
//!       process Receiver { state On { recv signal(..) } }
//!       process Antenna { state On { recv signal(over: radio) } }
//!     }
//!     deploy Key on Sender
//!     deploy Lock on Receiver
//!     deploy Thief = Antenna
//!     property Secrecy: never Thief knows pin
//!     mapping wireless { unlock(p) -> signal(p, radio) }
//!     synthesize { unlock(p) -> signal(p, over: ?) }
//! ";
//! let model = Model::parse(source, &[]).expect("the model has no errors");
//!
//! let wireless = model.verify(&Subject::Mapping("wireless".into()), &mut Budget::default())?;
//! assert!(!wireless.valid);
//! assert_eq!(wireless.properties[0].trace[0].labels, ["unlock(pin)", "signal(pin, radio)"]);
//!
//! let synthesis = model.synthesize(Strategy::Family, false, &mut Budget::default())?;
//! assert_eq!(synthesis.constraints[0].text, "unlock: b.over = wire");
//! # Ok::<(), mapsynth_core::report::Error>(())
//! ```
//!
//! Work that is cut short ends in an [`Error`](report::Error), never in a verdict.
#![no_std]
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used))]

extern crate alloc;
#[cfg(test)]
extern crate std;

pub mod algebra;
mod answer;
mod budget;
pub mod editor;
mod engine;
mod explain;
mod language;
mod model;
mod reference;
pub mod report;
mod synthesis;
#[cfg(test)]
mod tests;
mod text;
mod verify;
mod warnings;

pub use budget::{Budget, Task};
pub use model::Model;
pub use synthesis::Solutions;
pub use text::decode::decode_source;

type FastMap<K, V> = hashbrown::HashMap<K, V, rustc_hash::FxBuildHasher>;

/// A model text that others can bring in with `use NAME`.
#[derive(Clone, Copy, Debug)]
pub struct Library<'a> {
    pub name: &'a str,
    pub source: &'a str,
}
