//! Checking a text as it is typed.

use crate::{
    Checked, TextState,
    engine::{Engine, Failure, requests::Check},
};
use futures_util::future::abortable;
use gloo::timers::future::TimeoutFuture;
use mapsynth_core::report::{Analysis, Diagnostic};
use mapsynth_worker::protocol::Sources;
use std::rc::Rc;
use yew::{platform::spawn_local, prelude::*};

/// Long enough that a word half typed is not yet called an error.
const PAUSE_MS: u32 = 200;

/// What the latest check to finish found.
#[derive(PartialEq)]
pub(crate) struct Report {
    pub sources: Rc<Sources>,
    pub analysis: Result<Analysis, Failure>,
    /// The latest text that had no errors: this one, or one before.
    pub model: Option<Rc<Checked>>,
}

impl Report {
    pub(crate) fn diagnostics(&self) -> &[Diagnostic] {
        self.analysis
            .as_ref()
            .map_or(&[], |analysis| &analysis.diagnostics)
    }

    pub(crate) fn state_of(&self, sources: &Rc<Sources>) -> TextState {
        match &self.model {
            _ if self.sources != *sources => TextState::Unchecked,
            Some(model) if model.sources == *sources => TextState::Sound,
            _ => TextState::Broken,
        }
    }
}

#[hook]
pub(crate) fn use_check(engine: &Engine, sources: &Rc<Sources>) -> Option<Rc<Report>> {
    let report = use_state(|| None::<Rc<Report>>);
    let (engine, latest) = (engine.clone(), report.clone());
    use_effect_with(sources.clone(), |sources| {
        let sources = sources.clone();
        let (check, handle) = abortable(async move {
            if latest.is_some() {
                TimeoutFuture::new(PAUSE_MS).await;
            }
            let (analysis, parsed) = match engine.ask(&sources, Check {}).await {
                Ok((analysis, parsed)) => (Ok(analysis), parsed),
                Err(failure) => (Err(failure), None),
            };
            let model = parsed.map(|parsed| Checked {
                sources: sources.clone(),
                outline: parsed.outline,
                libraries: parsed.libraries,
            });
            let model = model
                .map(Rc::new)
                .or_else(|| latest.as_ref()?.model.clone());
            latest.set(Some(Rc::new(Report {
                sources,
                analysis,
                model,
            })));
        });
        spawn_local(async { check.await.unwrap_or_default() });
        move || handle.abort()
    });
    (*report).clone()
}
