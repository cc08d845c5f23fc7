//! Reports in, SVG out. Text is measured by counting characters, so no page is needed.
//!
//! A picture has classes and no colours; `static/styles/pictures.css` gives it its look. A part that
//! can be picked or marked has a `data-key`, which each drawing function describes.
//!
//! [`machine`] and [`state_graph`] lay out a graph, which can take long, so they belong in a worker.
#![cfg_attr(not(test), deny(clippy::unwrap_used))]

mod canvas;
mod deployment;
mod layout;
mod machine;
mod portrait;
mod sequence;
mod space;
mod state_graph;
mod text;
mod wiring;

pub use canvas::Picture;
pub use deployment::deployment;
pub use machine::machine;
pub use sequence::{ChartOptions, Ending, parties, remarks, sequence_chart};
pub use space::{Cell, MOST_CELLS, combinations, space};
pub use state_graph::{StateGraph, state_graph};
pub use wiring::{wiring, wiring_in_brief};
