//! The handle between the panes, moved by dragging or with the arrow keys.

use gloo::utils::document_element;
use std::rc::Rc;
use web_sys::Element;
use yew::prelude::*;

const LEAST_PERCENT: i32 = 20;
const MOST_PERCENT: i32 = 70;

/// The source's share of the page. It changes by steps, so that keys which come fast all count.
#[derive(PartialEq)]
struct Percent(i32);

impl Reducible for Percent {
    type Action = i32;

    fn reduce(self: Rc<Self>, step: i32) -> Rc<Self> {
        Percent((self.0 + step).clamp(LEAST_PERCENT, MOST_PERCENT)).into()
    }
}

#[component]
pub(super) fn Splitter() -> Html {
    let percent = use_reducer_eq(|| Percent(41));
    let now = percent.0;
    use_effect_with(now, |percent| {
        let style = format!("--source-width: {percent}%");
        document_element().set_attribute("style", &style).ok();
    });

    let handle = |event: &PointerEvent| event.target_unchecked_into::<Element>();
    let across =
        |event: &PointerEvent| 100 * event.client_x() / document_element().client_width().max(1);
    let (pointer, dragged) = (use_mut_ref(|| 0), percent.dispatcher());
    let pressed = pointer.clone();
    let onpointerdown = move |event: PointerEvent| {
        event.prevent_default();
        pressed.replace(across(&event));
        handle(&event).set_pointer_capture(event.pointer_id()).ok();
    };
    let onpointermove = move |event: PointerEvent| {
        if handle(&event).has_pointer_capture(event.pointer_id()) {
            dragged.dispatch(across(&event) - pointer.replace(across(&event)));
        }
    };
    let onkeydown = move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowLeft" => percent.dispatch(-3),
        "ArrowRight" => percent.dispatch(3),
        _ => {}
    };
    html! {
        <div
            class="splitter"
            role="separator"
            tabindex="0"
            aria-label="Width of the source"
            aria-orientation="vertical"
            aria-valuemin={LEAST_PERCENT.to_string()}
            aria-valuemax={MOST_PERCENT.to_string()}
            aria-valuenow={now.to_string()}
            {onpointerdown}
            {onpointermove}
            {onkeydown}
        />
    }
}
