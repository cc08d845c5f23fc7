//! Files on the user's computer.

use super::{Notice, Workspace, backup::Backup};
use crate::engine::{Engine, explain, requests::DecodeSource};
use gloo::{
    file::{Blob, BlobContents, File, ObjectUrl, futures::read_as_bytes},
    timers::callback::Timeout,
    utils::document,
};
use mapsynth_worker::protocol::Sources;
use wasm_bindgen::JsCast;
use web_sys::HtmlAnchorElement;
use yew::platform::spawn_local;

/// Far above any model. It keeps a film that is dropped by mistake out of memory.
const MAX_FILE_BYTES: u64 = 4 << 20;

/// A browser's whole storage, with room to spare.
const MAX_BACKUP_BYTES: u64 = 64 << 20;

/// A recording that was offered for an audit. Offered again, it is another.
pub(crate) struct Recording {
    /// `None` for the bundled example.
    pub file: Option<web_sys::File>,
}

impl PartialEq for Recording {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// A recording holds secrets, so it must never become a draft, whatever it is called.
async fn is_recording(file: &web_sys::File) -> bool {
    let file = File::from(file.clone());
    let beginning = read_as_bytes(&file.slice(0, file.size().min(1024))).await;
    file.name().to_ascii_lowercase().ends_with(".har")
        || beginning.is_ok_and(|bytes| mapsynth_audit::is_recording(&bytes))
}

/// Opens the file as a new draft or audits it, or says why not.
pub(crate) fn open_file(workspace: &Workspace, engine: &Engine, file: web_sys::File) {
    let name = file.name();
    if name.starts_with("mapsynth-backup") {
        return restore_file(workspace, file);
    }
    let (workspace, engine) = (workspace.clone(), engine.clone());
    spawn_local(async move {
        if is_recording(&file).await {
            return workspace.audit(Some(file));
        }
        match read_text(&engine, file).await {
            Ok(text) => workspace.create(name.strip_suffix(".msyn").unwrap_or(&name), &text),
            Err(reason) => refuse(&workspace, &name, &reason),
        }
    });
}

/// Adds a backup's drafts and progress to those of this browser.
pub(crate) fn restore_file(workspace: &Workspace, file: web_sys::File) {
    let (workspace, name) = (workspace.clone(), file.name());
    spawn_local(async move {
        let bytes = read_bytes(file, MAX_BACKUP_BYTES).await;
        match bytes.and_then(|bytes| Backup::parse(&String::from_utf8_lossy(&bytes))) {
            Ok(backup) => workspace.restore(backup),
            Err(reason) => refuse(&workspace, &name, &reason),
        }
    });
}

fn refuse(workspace: &Workspace, name: &str, reason: &str) {
    let problem = format!("“{name}” could not be opened. {reason}");
    workspace.notify(Some(Notice::Problem(problem)));
}

pub(crate) async fn read_bytes(file: web_sys::File, most: u64) -> Result<Vec<u8>, String> {
    let file = File::from(file);
    if file.size() > most {
        return Err(format!("It is larger than {} MiB.", most >> 20));
    }
    read_as_bytes(&file)
        .await
        .map_err(|error| error.to_string())
}

/// A file's text, in whatever encoding it was saved, or why it has none.
pub(crate) async fn read_text(engine: &Engine, file: web_sys::File) -> Result<String, String> {
    let bytes = read_bytes(file, MAX_FILE_BYTES).await?;
    let text = engine
        .ask(&Sources::default(), DecodeSource { bytes })
        .await;
    text.map_err(|failure| explain(&failure))
}

/// Hands the browser a file to save.
pub(crate) fn download(name: &str, media_type: &str, contents: impl BlobContents) {
    let url = ObjectUrl::from(Blob::new_with_options(contents, Some(media_type)));
    if let Ok(link) = document().create_element("a") {
        let link: HtmlAnchorElement = link.unchecked_into();
        link.set_href(&url);
        link.set_download(name);
        link.click();
    }
    // The browser reads the URL a moment later.
    Timeout::new(60_000, move || drop(url)).forget();
}
