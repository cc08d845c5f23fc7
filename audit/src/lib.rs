//! Reads a browser's recording of a login, a HAR file, as a mapping, and has `mapsynth-core` judge it.
//!
//! A recording shows what is sent, and not what a receiver checks. So a [`Reading`] leaves the checks
//! open, and its [`Verdict`] says which of them make the login secure, if any do:
//!
//! ```
//! use mapsynth_core::Budget;
//! use mapsynth_examples::LIBRARIES;
//!
//! let logins = mapsynth_audit::read(mapsynth_audit::EXAMPLE.as_bytes())?;
//! let verdict = logins[0].judge(LIBRARIES, &mut Budget::default())?;
//! assert_eq!(verdict.attack.unwrap().property, "NoLoginCsrf");
//! # Ok::<(), mapsynth_core::report::Error>(())
//! ```
//!
//! Nothing that this crate returns holds a password, cookie value, code or token of the recording.
#![cfg_attr(not(test), deny(clippy::unwrap_used, clippy::expect_used))]

mod judge;
mod names;
mod oauth;
mod own;
mod recording;
mod report;
mod stress;

pub use oauth::read;
pub use own::{Comparison, compare};
pub use recording::is_recording;
pub use report::{Attack, Check, Reading, Stress, Verdict};

/// The size of the largest recording that is read.
pub const MAX_BYTES: usize = 100 << 20;

/// A limit for [`Reading::stress`] that keeps each try to a few seconds.
pub const STRESS_STATES: u64 = 20_000;

/// A small recording of a login that sends no `state`.
pub const EXAMPLE: &str = include_str!("../example.har");

pub const HOW_TO_RECORD: &str = "To record a login, open a private window and its developer tools, \
    and in the Network tab turn on “Preserve log” (Firefox: “Persist Logs”). Log in, starting from your \
    site's own page, and export all requests as a HAR file. In Chrome, first allow “HAR with sensitive \
    data” in the tools' settings, or the cookies are left out.";

/// The name of the mapping that says what was recorded.
const RECORDED: &str = "recorded";

/// Why there is nothing to judge, and what to do about it.
fn refusal(reason: String) -> mapsynth_core::report::Error {
    mapsynth_core::report::Error::Input(format!("{reason}\n\n{HOW_TO_RECORD}"))
}
