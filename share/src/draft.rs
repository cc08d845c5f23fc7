//! A document as the playground saves it in the browser.

use crate::{Document, Error, VERSION};
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Draft {
    version: u32,
    /// Milliseconds since 1970.
    pub saved: u64,
    pub document: Document,
}

impl Draft {
    pub fn new(document: Document, saved: u64) -> Self {
        Draft {
            version: VERSION,
            saved,
            document,
        }
    }

    pub fn parse(json: &str) -> Result<Self, Error> {
        // The version is read by itself, as nothing else need have kept its shape.
        #[derive(Deserialize)]
        struct Header {
            version: u32,
        }
        let json = json.as_bytes();
        match serde_json::from_slice(json) {
            Ok(Header { version }) if version > VERSION => Err(Error::NewerDraft(version)),
            _ => serde_json::from_slice(json).map_err(|_| Error::DamagedDraft),
        }
    }

    pub fn to_json(&self) -> String {
        serde_json::to_string(self).expect("a draft has only string keys")
    }
}
