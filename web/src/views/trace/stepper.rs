use crate::{engine::Shown, widgets::Icon};
use gloo::{
    events::{EventListener, EventListenerOptions, EventListenerPhase},
    utils::window,
};
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

/// These have their own use for the arrow keys.
const KEEPS_ARROWS: &str =
    "input, select, textarea, dialog, .cm-editor, .pannable, [role=tab], [role=separator]";

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    /// From 0 to `steps`.
    pub position: usize,
    pub steps: usize,
    pub onchange: Callback<usize>,
}

/// Steps forward and back, by its buttons or by the arrow keys. A view has at most one.
#[component]
pub(crate) fn Stepper(props: &Props) -> Html {
    let Props {
        position, steps, ..
    } = *props;
    let (back, forward) = (position.saturating_sub(1), (position + 1).min(steps));
    let (is_shown, onchange) = (use_context() != Some(Shown(false)), props.onchange.clone());
    use_effect(move || {
        let options = EventListenerOptions {
            phase: EventListenerPhase::Bubble,
            passive: false,
        };
        let listener =
            EventListener::new_with_options(&window(), "keydown", options, move |event| {
                let Some(event) = event
                    .dyn_ref::<KeyboardEvent>()
                    .filter(|event| is_shown && is_free(event))
                else {
                    return;
                };
                match event.key().as_str() {
                    "ArrowLeft" => onchange.emit(back),
                    "ArrowRight" => onchange.emit(forward),
                    _ => return,
                }
                event.prevent_default();
            });
        move || drop(listener)
    });
    // A button that is truly disabled would drop the keyboard's focus.
    let button = |name: &'static str, icon: Icon, to: usize| {
        html! {
            <button class="quiet" aria-label={name} title={name} aria-disabled={(to == position).to_string()} onclick={props.onchange.reform(move |_| to)}>
                { icon.html() }
            </button>
        }
    };
    html! {
        <div class="stepper" role="group" aria-label="Steps">
            { button("Go to the start", Icon::First, 0) }
            { button("Step back", Icon::Previous, back) }
            <span aria-live="polite">{ format!("Step {position} of {steps}") }</span>
            { button("Step forward", Icon::Next, forward) }
        </div>
    }
}

fn is_free(event: &KeyboardEvent) -> bool {
    let target = event.target_dyn_into::<Element>();
    let is_kept = target.is_some_and(|target| matches!(target.closest(KEEPS_ARROWS), Ok(Some(_))));
    !(is_kept
        || event.default_prevented()
        || event.alt_key()
        || event.meta_key()
        || event.ctrl_key())
}
