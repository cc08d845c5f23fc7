//! The mapsynth playground. It draws what the engine reports, and holds no semantics.
//!
//! - [`frame`] is the page around the views, and gives them an [`App`].
//! - [`views`] are the tabs of results, built from [`widgets`].
//! - [`engine`] sends requests to the workers.
//! - `documents` keeps the open document, its draft and its address in step.
//! - `editor` puts CodeMirror in the page.
//! - `teach` has the course, exercises and the presentation and embed modes; `export` the Export dialog.
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod app;
mod documents;
mod editor;
pub mod engine;
mod export;
pub mod frame;
mod teach;
pub mod views;
pub mod widgets;

pub use app::{App, Checked, TextState, use_app};
