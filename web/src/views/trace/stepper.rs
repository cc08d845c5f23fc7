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

/// A move from wherever the position is by now: keys can come faster than the page is drawn.
#[derive(Clone, Copy)]
pub(crate) enum Stride {
    Start,
    Back,
    Forward,
}

impl Stride {
    pub fn after(self, position: usize, steps: usize) -> usize {
        match self {
            Stride::Start => 0,
            Stride::Back => position.min(steps).saturating_sub(1),
            Stride::Forward => position.saturating_add(1).min(steps),
        }
    }
}

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    /// From 0 to `steps`.
    pub position: usize,
    pub steps: usize,
    pub onchange: Callback<Stride>,
}

/// Steps forward and back, by its buttons or by the arrow keys. A view has at most one.
#[component]
pub(crate) fn Stepper(props: &Props) -> Html {
    let Props {
        position, steps, ..
    } = *props;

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
                    "ArrowLeft" => onchange.emit(Stride::Back),
                    "ArrowRight" => onchange.emit(Stride::Forward),
                    _ => return,
                }
                event.prevent_default();
            });
        move || drop(listener)
    });
    // A button that is truly disabled would drop the keyboard's focus.
    let button = |name: &'static str, icon: Icon, stride: Stride| {
        let stays = stride.after(position, steps) == position;
        html! {
            <button class="quiet" aria-label={name} title={name} aria-disabled={stays.to_string()} onclick={props.onchange.reform(move |_| stride)}>
                { icon.html() }
            </button>
        }
    };
    html! {
        <div class="stepper" role="group" aria-label="Steps">
            { button("Go to the start", Icon::First, Stride::Start) }
            { button("Step back", Icon::Previous, Stride::Back) }
            <span aria-live="polite">{ format!("Step {position} of {steps}") }</span>
            { button("Step forward", Icon::Next, Stride::Forward) }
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
