use crate::{
    jobs::Shown,
    mode::Mode,
    widgets::{Icon, count},
};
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
const KEEPS_PAGES: &str = "dialog, .cm-editor, .manual";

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
                    .filter(|event| is_shown && !has_other_use(event))
                else {
                    return;
                };
                let is_presenting = Mode::current() == Mode::Present;
                match event.key().as_str() {
                    "ArrowLeft" if !is_within(event, KEEPS_ARROWS) => onchange.emit(Stride::Back),
                    "ArrowRight" if !is_within(event, KEEPS_ARROWS) => {
                        onchange.emit(Stride::Forward)
                    }
                    // A clicker sends these, wherever the focus was left.
                    "PageUp" if is_presenting && !is_within(event, KEEPS_PAGES) => {
                        onchange.emit(Stride::Back)
                    }
                    "PageDown" if is_presenting && !is_within(event, KEEPS_PAGES) => {
                        onchange.emit(Stride::Forward)
                    }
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
            <span aria-live="polite">
                { if position == 0 { count(steps, "step") } else { format!("Step {position} of {steps}") } }
            </span>
            { button("Step forward", Icon::Next, Stride::Forward) }
        </div>
    }
}

fn is_within(event: &KeyboardEvent, selector: &str) -> bool {
    let target = event.target_dyn_into::<Element>();
    target.is_some_and(|target| matches!(target.closest(selector), Ok(Some(_))))
}

fn has_other_use(event: &KeyboardEvent) -> bool {
    event.default_prevented() || event.alt_key() || event.meta_key() || event.ctrl_key()
}
