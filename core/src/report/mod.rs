//! Plain data that the engine hands out. Front ends draw or print it, and hold no semantics.
//!
//! Counts of mappings are decimal strings, as they can exceed what JSON numbers hold.

/// Declares report types. They are `non_exhaustive` so that a release can add to them.
macro_rules! reports {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
        #[serde(rename_all = "snake_case")]
        #[non_exhaustive]
        $item
    )*};
}

mod advice;
mod briefing;
mod outline;
mod run;
mod source;
mod stress;
mod synthesis;
mod verification;

pub use advice::*;
pub use briefing::*;
pub use outline::*;
pub use run::*;
pub use source::*;
pub use stress::*;
pub use synthesis::*;
pub use verification::*;
