use crate::{MAX_INFLATED_BYTES, VERSION};
use std::fmt;

/// Why a link or a draft cannot be read or written.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The text names no model at all.
    NoModel,
    Cut,
    Damaged,
    TooLarge,
    NewerLink(u32),
    DamagedDraft,
    NewerDraft(u32),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let newer = |f: &mut fmt::Formatter<'_>, what: &str, version: &u32| {
            write!(
                f,
                "This {what} was made by a newer mapsynth: its format is version {version}, and \
                 this release reads up to version {VERSION}. Open it in the latest release."
            )
        };
        match self {
            Error::NoModel => f.write_str("This link holds no model. It may have been cut short."),
            Error::Cut => f.write_str(
                "This link is cut short: its end is missing. Copy all of it, or ask for it again.",
            ),
            Error::Damaged => f.write_str(
                "This link is damaged: part of it was changed or lost on the way. Ask for it again.",
            ),
            Error::TooLarge => write!(
                f,
                "This model is too large for a link, which holds at most {} MiB. Share it as a file.",
                MAX_INFLATED_BYTES >> 20
            ),
            Error::NewerLink(version) => newer(f, "link", version),
            Error::DamagedDraft => f.write_str("This draft is damaged and cannot be read."),
            Error::NewerDraft(version) => newer(f, "draft", version),
        }
    }
}

impl std::error::Error for Error {}
