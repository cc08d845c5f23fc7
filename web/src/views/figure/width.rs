use gloo::{
    timers::callback::Timeout,
    utils::{document_element, window},
};
use wasm_bindgen::prelude::*;
use web_sys::{Element, ResizeObserver};
use yew::prelude::*;

/// Widths are rounded down to this, so that a picture is not redrawn for every pixel.
const STEP: i32 = 10;

/// How wide a picture inside the element can be, in the picture's units, which grow with the type.
/// `None` until it has been measured: a picture drawn to a guess would jump.
#[hook]
pub(crate) fn use_width() -> (NodeRef, Option<i32>) {
    let (node, width) = (use_node_ref(), use_state_eq(|| None));
    let setter = width.setter();
    use_effect_with(node.clone(), |node| {
        let element = node.cast::<Element>();
        let measured = element.clone();
        let measure = move || {
            // A hidden element has no width. The border takes two pixels.
            if let Some(pixels @ 1..) = measured.as_ref().map(Element::client_width) {
                let units = (pixels - 2) * 16 / type_size().unwrap_or(16);
                setter.set(Some(units / STEP * STEP));
            }
        };
        measure();
        // Redrawing inside the observer's call would resize what it observes.
        let resized = Closure::<dyn Fn()>::new(move || {
            Timeout::new(0, measure.clone()).forget();
        });
        let observer = ResizeObserver::new(resized.as_ref().unchecked_ref()).ok();
        if let (Some(observer), Some(element)) = (&observer, &element) {
            observer.observe(element);
        }
        move || {
            observer.inspect(ResizeObserver::disconnect);
            drop(resized);
        }
    });
    (node, *width)
}

/// In whole pixels.
fn type_size() -> Option<i32> {
    let style = window().get_computed_style(&document_element()).ok()??;
    let size = style.get_property_value("font-size").ok()?;
    size.split(['.', 'p'])
        .next()?
        .parse()
        .ok()
        .filter(|size| *size > 0)
}
