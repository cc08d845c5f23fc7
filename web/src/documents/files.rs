//! Files on the user's computer.

use super::{Notice, Workspace};
use crate::engine::{Engine, requests::DecodeSource};
use crate::widgets::explain;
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

/// Opens the file as a new draft, or says why not.
pub(crate) fn open_file(workspace: &Workspace, engine: &Engine, file: web_sys::File) {
    let (workspace, engine, file) = (workspace.clone(), engine.clone(), File::from(file));
    spawn_local(async move {
        let name = file.name();
        match read(&engine, &file).await {
            Ok(text) => workspace.create(name.strip_suffix(".msyn").unwrap_or(&name), &text),
            Err(reason) => {
                let problem = format!("“{name}” could not be opened. {reason}");
                workspace.notify(Some(Notice::Problem(problem)));
            }
        }
    });
}

async fn read(engine: &Engine, file: &File) -> Result<String, String> {
    if file.size() > MAX_FILE_BYTES {
        return Err(format!("It is larger than {} MiB.", MAX_FILE_BYTES >> 20));
    }
    let bytes = read_as_bytes(file)
        .await
        .map_err(|error| error.to_string())?;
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
