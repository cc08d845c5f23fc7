//! Presentation and embed modes. They are in the URL's query, so they go with a link of any kind.
//! The stylesheet does the rest, by the root's `data-mode`.

use gloo::{
    events::EventListener,
    utils::{history, window},
};
use mapsynth_text::urls::with_parameter;
use yew::prelude::*;

const CHANGED: &str = "mapsynth-mode";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Mode {
    Full,
    Present,
    Embed,
}

impl Mode {
    pub(crate) fn current() -> Self {
        let query = window().location().search().unwrap_or_default();
        let mut pairs = query.split(['?', '&']);
        match pairs.find_map(|pair| pair.strip_prefix("mode=")) {
            Some("present") => Mode::Present,
            Some("embed") => Mode::Embed,
            _ => Mode::Full,
        }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Mode::Full => "full",
            Mode::Present => "present",
            Mode::Embed => "embed",
        }
    }

    /// The URL in this mode. Its other parameters stay.
    pub(crate) fn applied_to(self, url: &str) -> String {
        with_parameter(url, "mode", (self != Mode::Full).then(|| self.name()))
    }

    pub(crate) fn enter(self) {
        let url = self.applied_to(&window().location().href().unwrap_or_default());
        let state = history().state().unwrap_or_default();
        history().push_state_with_url(&state, "", Some(&url)).ok();
        if let Ok(event) = Event::new(CHANGED) {
            window().dispatch_event(&event).ok();
        }
    }
}

#[hook]
pub(crate) fn use_mode() -> Mode {
    let redraw = use_force_update();
    use_effect_with((), move |()| {
        let listeners = ["popstate", CHANGED].map(|name| {
            let redraw = redraw.clone();
            EventListener::new(&window(), name, move |_| redraw.force_update())
        });
        move || drop(listeners)
    });
    Mode::current()
}

/// The HTML that puts a link's page into course notes.
pub(crate) fn embed_snippet(url: &str, title: &str) -> String {
    let quoted = |text: &str| {
        text.replace('&', "&amp;")
            .replace('"', "&quot;")
            .replace('<', "&lt;")
    };
    format!(
        "<iframe src=\"{}\" title=\"{}\" width=\"100%\" height=\"640\" loading=\"lazy\" allow=\"clipboard-write\"></iframe>",
        quoted(&Mode::Embed.applied_to(url)),
        quoted(title)
    )
}
