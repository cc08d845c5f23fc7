//! The open document, kept in step with its draft and with the browser's address and history.
//!
//! Opening anything gives it a new id, which the history entry remembers. The first edit saves a
//! draft under that id. So a reload, or Back, finds the edits; a link that is opened afresh never
//! does; and no document writes over another.

mod address;
mod backup;
mod drafts;
mod files;
mod lesson_record;
mod open;
mod workspace;

pub(crate) use drafts::Summary;
pub(crate) use files::{Recording, download, open_file, read_bytes, read_text, restore_file};
pub(crate) use lesson_record::LessonRecord;
pub(crate) use open::{Open, Origin};
pub(crate) use workspace::{Documents, Notice, Workspace};

use std::sync::Once;
use wasm_bindgen::prelude::*;
use web_sys::Storage;

#[wasm_bindgen(raw_module = "glue:page")]
extern "C" {
    #[wasm_bindgen(js_name = askToKeepStorage)]
    fn ask_to_keep_storage();
}

/// A browser may put the question to the user, so it is asked once, when there is something to keep.
fn keep_storage() {
    static ASKED: Once = Once::new();
    ASKED.call_once(ask_to_keep_storage);
}

/// `None` where the browser blocks it.
pub(crate) fn storage() -> Option<Storage> {
    gloo::utils::window().local_storage().ok().flatten()
}
