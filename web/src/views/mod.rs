//! The tabs of results. A view is a component with no properties, an entry in [`VIEWS`], and a
//! stylesheet in `static/styles` (all are bundled; colours and sizes come from `base.css`).
//!
//! - [`crate::use_app`] gives the text, its outline, and the *focus*: the view, subject, trace,
//!   position and settings that links and reloads keep. It can also reveal a place in the editor,
//!   and append to the model.
//! - [`crate::jobs::use_query`] asks a worker, and again whenever the request or the model
//!   changes. [`crate::jobs::use_action`] asks on demand. Both give a job, which
//!   [`crate::widgets::JobView`] shows with its progress, Stop, failure and stale mark.
//!   [`crate::jobs::use_verification`] is the job that verifies the chosen subject.
//! - Requests are listed in `web/worker/src/requests.rs`. Whatever searches or lays out goes there.
//! - Indexes and places in an answer refer to `answer.model`, which may be older than the text.
//!
//! Views share [`figure`] (the frame of every picture), [`trace`] (charts and stepping) and
//! `mapping` (wires, options and flaws). The pictures themselves come from `mapsynth_draw`.
//!
//! A view is first drawn once the text has had no errors. It stays alive while another tab is on
//! show, with its queries paused, until another document opens. The frame reports errors in the text.

mod algorithm;
mod explore;
pub(crate) mod figure;
mod machines;
mod mapping;
mod reach;
mod segments;
mod simulate;
mod synthesize;
pub(crate) mod trace;
mod verify;

pub(crate) use mapping::Adopt;

use yew::prelude::*;

pub(crate) struct View {
    /// Links hold it, so it never changes.
    pub id: &'static str,
    pub title: &'static str,
    pub draw: fn() -> Html,
}

/// The first is the default.
pub(crate) const VIEWS: &[View] = &[
    View {
        id: "verify",
        title: "Verify",
        draw: || html! { <verify::VerifyView /> },
    },
    View {
        id: "machines",
        title: "Machines",
        draw: || html! { <machines::MachinesView /> },
    },
    View {
        id: "simulate",
        title: "Simulate",
        draw: || html! { <simulate::SimulateView /> },
    },
    View {
        id: "synthesize",
        title: "Synthesize",
        draw: || html! { <synthesize::SynthesizeView /> },
    },
    View {
        id: "explore",
        title: "Explore",
        draw: || html! { <explore::ExploreView /> },
    },
    View {
        id: "algorithm",
        title: "Algorithm",
        draw: || html! { <algorithm::AlgorithmView /> },
    },
];
