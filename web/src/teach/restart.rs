//! "Start again", which asks before it takes anything away.

use crate::{App, app::Command, use_app, widgets::Dialog};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub(super) struct Props {
    /// The exercise's model, as it was given.
    pub start: String,
}

#[component]
pub(super) fn Restart(Props { start }: &Props) -> Html {
    let (app, is_asking) = (use_app(), use_state(|| false));
    let setter = is_asking.setter();
    let ask = Callback::from(move |shown| setter.set(shown));
    let is_edited = !app.sources.text.lines().eq(start.lines());
    let has_work = is_edited || !app.focus().steps().is_empty();
    let (start, close) = (start.clone(), ask.clone());
    let restart = app.callback(move |app: &App, _| {
        close.emit(false);
        if is_edited {
            let all = 0..app.sources.text.len();
            app.editor.emit(Command::Replace(all, start.clone()));
        }
        app.refocus(|focus| (focus.trace, focus.position) = (None, None));
    });
    html! {
        <>
            <button class="quiet" disabled={!has_work} onclick={ask.reform(|_| true)}>{ "Start again" }</button>
            if *is_asking {
                <Dialog title="Start again?" onclose={ask.reform(|()| false)}>
                    <p>{ if is_edited {
                        "Your text gives way to the one that you were given. Undo brings it back until you leave or reload this page."
                    } else {
                        "The steps that you have taken are forgotten."
                    } }</p>
                    <div class="row form-actions">
                        <button onclick={ask.reform(|_| false)}>{ "Keep my work" }</button>
                        <button class="danger" onclick={restart}>{ "Discard my work" }</button>
                    </div>
                </Dialog>
            }
        </>
    }
}
