//! Drafts in the browser's storage, one key for each.

use super::{keep_storage, storage};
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

impl Summary {
    /// In local time: `2026-03-14 09:26`.
    pub(crate) fn saved_at(&self) -> String {
        let Some(saved) = self.saved else {
            return "no date".into();
        };
        let date = js_sys::Date::new(&(saved as f64).into());
        let (year, month, day) = (date.get_full_year(), date.get_month() + 1, date.get_date());
        format!(
            "{year}-{month:02}-{day:02} {:02}:{:02}",
            date.get_hours(),
            date.get_minutes()
        )
    }
}

#[derive(Default)]
pub(super) struct Drafts {
    /// Newest first.
    summaries: Vec<Summary>,
    /// What storage would not take. It lasts as long as the tab.
    unsaved: BTreeMap<String, String>,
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

    pub(super) fn is_unsaved(&self, id: &str) -> bool {
        self.unsaved.contains_key(id)
    }

    fn text(&self, id: &str) -> Option<String> {
        self.unsaved.get(id).cloned().or_else(|| stored(id))
    }

    /// Each draft's id and text.
    pub(super) fn texts(&self) -> Vec<(String, String)> {
        let ids = self.summaries.iter().map(|summary| &summary.id);
        ids.filter_map(|id| Some((id.clone(), self.text(id)?)))
            .collect()
    }

    pub(super) fn get(&self, id: &str) -> Option<Result<Draft, Error>> {
        Some(Draft::parse(&self.text(id)?))
    }

    pub(super) fn save(&mut self, id: &str, document: Document) {
        self.write(
            id,
            Draft::new(document, js_sys::Date::now() as u64).to_json(),
        );
    }

    pub(super) fn write(&mut self, id: &str, text: String) {
        keep_storage();
        self.list(id, Draft::parse(&text).as_ref());
        match storage().and_then(|storage| storage.set_item(&format!("{PREFIX}{id}"), &text).ok()) {
            Some(()) => self.unsaved.remove(id),
            None => self.unsaved.insert(id.into(), text),
        };
    }

    pub(super) fn delete(&mut self, id: &str) {
        if let Some(storage) = storage() {
            storage.remove_item(&format!("{PREFIX}{id}")).ok();
        }
        self.unsaved.remove(id);
        self.summaries.retain(|summary| summary.id != id);
    }

    /// Tries storage again with all that it would not take, but for one draft.
    pub(super) fn retry_all_but(&mut self, kept: &str) {
        for (id, text) in self.unsaved.clone() {
            if id != kept {
                self.write(&id, text);
            }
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
