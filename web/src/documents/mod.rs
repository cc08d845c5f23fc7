//! The open document, kept in step with its draft and with the browser's address and history.
//!
//! Opening anything gives it a new id, which the history entry remembers. The first edit saves a
//! draft under that id. So a reload, or Back, finds the edits; a link that is opened afresh never
//! does; and no document writes over another.

mod address;
mod drafts;
mod files;
mod open;
mod workspace;

pub(crate) use drafts::Summary;
pub(crate) use files::{download, open_file};
pub(crate) use open::{Open, Origin};
pub(crate) use workspace::{Notice, Snapshot, Workspace};

use web_sys::Storage;

/// `None` where the browser blocks it.
pub(crate) fn storage() -> Option<Storage> {
    gloo::utils::window().local_storage().ok().flatten()
}
