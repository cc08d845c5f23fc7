//! What links and drafts hold. Readers skip fields that they do not know, and default missing ones.

use crate::Exercise;
use mapsynth_core::{Library, report::Subject};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// A model, with all that is needed to read it the same way later.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Document {
    #[serde(default)]
    pub title: String,
    pub source: String,
    /// The text of each library that the model uses, by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub libraries: BTreeMap<String, String>,
    /// The bundled example that it began as.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub example: Option<String>,
    /// The exercise that `source` answers.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exercise: Option<Box<Exercise>>,
    #[serde(default)]
    pub focus: Focus,
}

impl Document {
    /// The libraries to read the model with: its own, and those of `bundled` that they do not replace.
    pub fn libraries_over<'a>(&'a self, bundled: &[Library<'a>]) -> Vec<Library<'a>> {
        let own = self.libraries.iter();
        let others = bundled.iter().copied();
        own.map(|(name, source)| Library { name, source })
            .chain(others.filter(|library| !self.libraries.contains_key(library.name)))
            .collect()
    }
}

/// What is on show. `None` leaves the choice to the page.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Focus {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub view: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub subject: Option<Subject>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<Trace>,
    /// How many steps of the trace have been taken.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub position: Option<usize>,
    /// Anything else that a view wants a link to keep, by name. Short links can hold letters,
    /// digits, `_` and `-`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub settings: BTreeMap<String, String>,
}

impl Focus {
    /// The ids of the chosen steps, those beyond the position too.
    pub fn steps(&self) -> &[String] {
        match &self.trace {
            Some(Trace::Steps(path)) => path,
            _ => &[],
        }
    }

    /// The ids of the chosen steps, up to the position.
    pub fn steps_taken(&self) -> &[String] {
        let steps = self.steps();
        &steps[..self.position.unwrap_or(usize::MAX).min(steps.len())]
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Trace {
    /// The attack or witness that verification gives for a clause, counted from 0.
    Clause { property: String, clause: usize },
    /// Chosen steps, by their ids.
    Steps(Vec<String>),
}
