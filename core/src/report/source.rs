//! What the engine says about model text.

use super::Layer;
use alloc::{string::String, vec::Vec};

reports! {
    /// A stretch of the model, or of a library that it uses.
    pub struct Place {
        /// `None` for the model itself.
        pub library: Option<String>,
        /// Byte offsets into the text as it was given.
        pub start: usize,
        pub end: usize,
        /// Both count from 1; the column counts characters.
        pub line: usize,
        pub column: usize,
    }

    #[derive(Copy, Eq)]
    pub enum Severity {
        Error,
        Warning,
    }

    pub struct Diagnostic {
        pub severity: Severity,
        /// Which warning it is, such as `idle_transition`. Unlike the message, it never changes.
        /// An error has none.
        pub name: Option<String>,
        pub message: String,
        /// How to mend it.
        pub help: Option<String>,
        pub place: Place,
    }

    #[derive(Copy, Eq)]
    pub enum TokenClass {
        Keyword,
        Comment,
        Text,
        Number,
        Operator,
        /// `?`, `any` and `echo`.
        Decision,
        Type,
        Value,
        Event,
        Process,
        State,
        Name,
    }

    pub struct Highlight {
        pub start: usize,
        pub end: usize,
        pub class: TokenClass,
    }

    /// What an editor shows for a text, however broken.
    pub struct Analysis {
        pub diagnostics: Vec<Diagnostic>,
        pub highlights: Vec<Highlight>,
    }

    pub struct Completion {
        pub text: String,
        pub class: TokenClass,
        pub detail: String,
    }

    /// A top-level declaration, as it is written.
    #[derive(Eq)]
    pub struct Item {
        /// Its keyword, without `open`: `process`, `deploy`, `mapping` and so on.
        pub kind: String,
        /// For `deploy` the node's name; empty for `synthesize`.
        pub name: String,
        /// The `design` or `platform` block that it stands in.
        pub layer: Option<Layer>,
        pub start: usize,
        pub end: usize,
        /// Its words and symbols, each in one spelling, without comments.
        pub words: Vec<String>,
    }

    /// The word under the cursor.
    pub struct Hover {
        pub start: usize,
        pub end: usize,
        /// Its declaration, or for a keyword the keyword.
        pub signature: String,
        /// The comment above the declaration, or what the keyword means.
        pub description: String,
        pub definition: Option<Place>,
    }
}
