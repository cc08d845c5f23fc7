//! What an exercise locks. It is known from the exercise alone, so a text with errors is locked too.

use super::Report;
use crate::{App, TextState, engine::requests::Locks};
use futures_util::future::abortable;
use mapsynth_teach::LockedPart;
use std::rc::Rc;
use yew::{platform::spawn_local, prelude::*};

/// The locked parts, and the rule about them that the present text breaks.
#[hook]
pub(crate) fn use_locks(
    app: &App,
    report: &Option<Rc<Report>>,
) -> (Vec<LockedPart>, Option<String>) {
    let found = use_state(|| None);
    let (engine, setter) = (app.engine.clone(), found.setter());
    let exercise = app.document.exercise.clone();
    let checked = report.as_ref().map(|report| report.sources.clone());
    use_effect_with(checked, move |checked| {
        let asked = checked.clone().zip(exercise);
        let (ask, handle) = abortable(async move {
            if let Some((sources, exercise)) = asked
                && let Ok(locks) = engine
                    .ask(
                        &sources,
                        Locks {
                            exercise: *exercise,
                        },
                    )
                    .await
            {
                setter.set(Some((sources, locks)));
            }
        });
        spawn_local(async { ask.await.unwrap_or_default() });
        move || handle.abort()
    });
    let Some((sources, (parts, broken_rule))) = &*found else {
        return (Vec::new(), None);
    };
    // An error can hide a declaration, which then seems to be missing.
    let is_fresh = *sources == app.sources && app.text_state == TextState::Sound;
    (parts.clone(), broken_rule.clone().filter(|_| is_fresh))
}
