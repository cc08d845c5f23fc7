//! Drafts in the browser's storage, one key for each.

use super::storage;
use mapsynth_share::{Document, Draft, Error};
use std::collections::BTreeMap;

const PREFIX: &str = "mapsynth.draft.";

/// A line of the list of drafts.
#[derive(Clone, PartialEq)]
pub(crate) struct Summary {
    pub id: String,
    pub title: String,
    /// Milliseconds since 1970; `None` if the draft cannot be read.
    pub saved: Option<u64>,
}

#[derive(Default)]
pub(super) struct Drafts {
    /// Newest first.
    summaries: Vec<Summary>,
    /// What storage would not take. It lasts as long as the tab.
    unsaved: BTreeMap<String, Draft>,
}

/// The text that storage holds for a draft.
pub(super) fn stored(id: &str) -> Option<String> {
    storage()?.get_item(&format!("{PREFIX}{id}")).ok()?
}

impl Drafts {
    pub(super) fn summaries(&self) -> &[Summary] {
        &self.summaries
    }

    pub(super) fn all_saved(&self) -> bool {
        self.unsaved.is_empty()
    }

    pub(super) fn get(&self, id: &str) -> Option<Result<Draft, Error>> {
        let unsaved = self.unsaved.get(id).cloned().map(Ok);
        unsaved.or_else(|| Some(Draft::parse(&stored(id)?)))
    }

    pub(super) fn save(&mut self, id: &str, document: Document) {
        let draft = Draft::new(document, js_sys::Date::now() as u64);
        let write = |storage: web_sys::Storage| {
            storage
                .set_item(&format!("{PREFIX}{id}"), &draft.to_json())
                .ok()
        };
        self.list(id, Ok(&draft));
        match storage().and_then(write) {
            Some(()) => self.unsaved.remove(id),
            None => self.unsaved.insert(id.into(), draft),
        };
    }

    pub(super) fn delete(&mut self, id: &str) {
        if let Some(storage) = storage() {
            storage.remove_item(&format!("{PREFIX}{id}")).ok();
        }
        self.unsaved.remove(id);
        self.summaries.retain(|summary| summary.id != id);
        // There may be room now.
        for (id, draft) in std::mem::take(&mut self.unsaved) {
            self.save(&id, draft.document);
        }
    }

    /// Reads the list again, as other tabs change it too.
    pub(super) fn refresh(&mut self) {
        let mut ids: Vec<String> = self.unsaved.keys().cloned().collect();
        if let Some(storage) = storage() {
            let keys = (0..storage.length().unwrap_or(0)).filter_map(|i| storage.key(i).ok()?);
            ids.extend(keys.filter_map(|key| Some(key.strip_prefix(PREFIX)?.into())));
        }
        self.summaries.clear();
        for id in ids {
            if let Some(draft) = self.get(&id) {
                self.list(&id, draft.as_ref());
            }
        }
    }

    fn list(&mut self, id: &str, draft: Result<&Draft, &Error>) {
        let summary = Summary {
            id: id.into(),
            title: draft
                .map_or("Unreadable draft", |draft| &draft.document.title)
                .into(),
            saved: draft.ok().map(|draft| draft.saved),
        };
        self.summaries.retain(|other| other.id != id);
        let place = self
            .summaries
            .partition_point(|other| other.saved > summary.saved);
        self.summaries.insert(place, summary);
    }
}
