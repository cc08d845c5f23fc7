//! The address bar, and what each entry of the browser's history remembers.

use crate::mode::Mode;
use gloo::utils::{history, window};
use mapsynth_share::Focus;
use serde::{Deserialize, Serialize};

#[derive(Serialize, Deserialize)]
pub(super) struct Entry {
    pub id: String,
    /// All of it, where the address may hold only part.
    pub focus: Focus,
}

#[derive(Clone, Copy)]
pub(super) enum Visit {
    Push,
    Replace,
}

/// `None` when the address was typed or followed, and not returned to.
pub(super) fn entry() -> Option<Entry> {
    serde_json::from_slice(history().state().ok()?.as_string()?.as_bytes()).ok()
}

/// With its `#`, or empty.
pub(super) fn fragment() -> String {
    window().location().hash().unwrap_or_default()
}

pub(super) fn url(fragment: &str) -> String {
    let here = window().location().href().unwrap_or_default();
    let page = here.split('#').next().unwrap_or_default();
    format!("{page}#{fragment}")
}

/// Without a fragment, the address stays as it is.
pub(super) fn record(visit: Visit, entry: &Entry, fragment: Option<&str>) {
    let state = serde_json::to_string(entry).unwrap_or_default().into();
    let url = fragment.map(url);
    // Browsers refuse changes that come too fast. The next one makes up for it.
    match visit {
        // A frame shares its history with the page around it, whose Back is not ours to fill.
        Visit::Push if Mode::current() != Mode::Embed => {
            history().push_state_with_url(&state, "", url.as_deref())
        }
        _ => history().replace_state_with_url(&state, "", url.as_deref()),
    }
    .ok();
}
