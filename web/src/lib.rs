//! The mapsynth playground. It draws what the engine reports, and holds no semantics.
//!
//! Each module imports only those after it:
//!
//! - `frame` is the page around the views, and gives them an `App`.
//! - `audit` is the dialog that judges a recorded login.
//! - `teach` has the course, exercises and marking.
//! - `views` are the tabs of results.
//! - `editor` puts CodeMirror in the page.
//! - `widgets` are the small parts that all of those share.
//! - `jobs` has the hooks by which a component asks a question about the model.
//! - `app` is what every component can read and change.
//! - `documents` keeps the open document, its draft and its address in step.
//! - `engine` sends requests to the workers.
//! - `mode` tells a presentation and an embedded page from the full one.
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod app;
mod audit;
mod documents;
mod editor;
mod engine;
mod frame;
mod jobs;
mod mode;
mod teach;
mod views;
mod widgets;

pub use frame::Root;

use app::{App, TextState, use_app};
use engine::Checked;
