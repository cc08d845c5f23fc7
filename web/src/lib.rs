//! The mapsynth playground. It draws what the engine reports, and holds no semantics.
//!
//! - `frame` is the page around the views, and gives them an `App`.
//! - `views` are the tabs of results, built from `widgets`.
//! - `engine` sends requests to the workers.
//! - `documents` keeps the open document, its draft and its address in step.
//! - `editor` puts CodeMirror in the page.
//! - `teach` has the course, exercises and the presentation and embed modes; `export` the Export dialog.
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod app;
mod documents;
mod editor;
mod engine;
mod export;
mod frame;
mod teach;
mod views;
mod widgets;

pub use frame::Root;

use app::{App, Checked, TextState, use_app};
