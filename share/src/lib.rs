//! The formats of share links and saved drafts, which `docs/formats.md` describes.
//!
//! ```
//! use mapsynth_share::{Document, Link};
//!
//! let mut document = Document::default();
//! document.source = "data Msg = public | secret".into();
//! let link = Link::Document(document);
//! let url = format!("https://example.org/mapsynth/#{}", link.to_fragment()?);
//! assert_eq!(Link::parse(&url)?, link);
//! # Ok::<(), mapsynth_share::Error>(())
//! ```
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod document;
mod draft;
mod error;
mod exercise;
mod link;
mod packed;
mod parameters;

pub use document::{Document, Focus, Trace};
pub use draft::Draft;
pub use error::Error;
pub use exercise::{Exercise, Goal};
pub use link::Link;

/// The version of the formats. It goes up only when older releases would misread the new ones:
/// a new optional field needs no new version.
const VERSION: u32 = 1;

/// The most bytes that a link may inflate to.
pub const MAX_INFLATED_BYTES: usize = 4 << 20;
