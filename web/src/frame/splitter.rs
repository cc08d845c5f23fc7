//! The handle between the panes, moved by dragging or with the arrow keys.

use gloo::utils::document_element;
use web_sys::Element;
use yew::prelude::*;

const LEAST_PERCENT: i32 = 20;
const MOST_PERCENT: i32 = 70;

#[component]
pub(super) fn Splitter() -> Html {
    let percent = use_state_eq(|| 41);
    use_effect_with(*percent, |percent| {
        let style = format!("--source-width: {percent}%");
        document_element().set_attribute("style", &style).ok();
    });
    let setter = percent.setter();
    let resize = Callback::from(move |to: i32| setter.set(to.clamp(LEAST_PERCENT, MOST_PERCENT)));

    let handle = |event: &PointerEvent| event.target_unchecked_into::<Element>();
    let onpointerdown = move |event: PointerEvent| {
        event.prevent_default();
        handle(&event).set_pointer_capture(event.pointer_id()).ok();
    };
    let drag = resize.clone();
    let onpointermove = move |event: PointerEvent| {
        if handle(&event).has_pointer_capture(event.pointer_id()) {
            drag.emit(100 * event.client_x() / document_element().client_width().max(1));
        }
    };
    let now = *percent;
    let onkeydown = move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowLeft" => resize.emit(now - 3),
        "ArrowRight" => resize.emit(now + 3),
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
