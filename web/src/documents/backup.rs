//! All drafts and all progress in one file, which outlasts the browser's storage.

use super::{LessonRecord, drafts::Drafts, open::new_id};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
pub(super) struct Backup {
    mapsynth_backup: u32,
    /// Each id, and the text that storage holds for it: a draft of a newer release is kept too.
    #[serde(default)]
    drafts: Vec<(String, String)>,
    #[serde(default)]
    lessons: Vec<(String, LessonRecord)>,
}

impl Backup {
    pub(super) fn of(drafts: &Drafts) -> Self {
        let lessons = mapsynth_teach::course()
            .map(|lesson| (lesson.name().into(), LessonRecord::of(lesson.name())));
        Backup {
            mapsynth_backup: VERSION,
            drafts: drafts.texts(),
            lessons: lessons
                .filter(|lesson| lesson.1 != LessonRecord::default())
                .collect(),
        }
    }

    pub(super) fn parse(json: &str) -> Result<Self, String> {
        match serde_json::from_slice::<Backup>(json.trim_start_matches('\u{feff}').as_bytes()) {
            Ok(backup) if backup.mapsynth_backup <= VERSION => Ok(backup),
            Ok(_) => Err("It was made by a newer mapsynth.".into()),
            Err(_) => Err("It is no backup of mapsynth’s, or it is damaged.".into()),
        }
    }

    pub(super) fn to_json(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }

    /// Adds to what is there, and replaces nothing. Gives how many drafts were new.
    pub(super) fn restore(self, drafts: &mut Drafts) -> usize {
        let (present, mut ids, mut added) = (drafts.texts(), BTreeMap::new(), 0);
        for (id, text) in self.drafts {
            let same = present.iter().find(|other| other.1 == text);
            let here = same.map(|same| same.0.clone()).unwrap_or_else(|| {
                let is_usable = !id.is_empty()
                    && id.bytes().all(|byte| byte.is_ascii_hexdigit())
                    && drafts.get(&id).is_none();
                let here = if is_usable { id.clone() } else { new_id() };
                drafts.write(&here, text);
                added += 1;
                here
            });
            ids.insert(id, here);
        }
        for (lesson, restored) in self.lessons {
            LessonRecord::update(&lesson, |progress| {
                progress.passed |= restored.passed;
                let own = progress.draft.take().filter(|id| drafts.get(id).is_some());
                progress.draft = own.or_else(|| ids.get(&restored.draft?).cloned());
            });
        }
        added
    }
}
