//! The mapsynth playground. It draws what the engine reports, and holds no semantics.
//!
//! - `frame` is the page around the views, and gives them an `App`. Nothing imports it.
//! - `teach` has the course, exercises and marking.
//! - `views` are the tabs of results, built from `widgets`.
//! - `editor` puts CodeMirror in the page.
//! - `documents` keeps the open document, its draft and its address in step.
//! - `engine` sends requests to the workers.
//! - `mode` tells a presentation and an embedded page from the full one.
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod app;
mod documents;
mod editor;
mod engine;
mod frame;
mod mode;
mod teach;
mod views;
mod widgets;

pub use frame::Root;

use app::{App, Checked, TextState, use_app};
