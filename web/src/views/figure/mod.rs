//! The frame of every picture: its title, picking and marking of parts, pan and zoom, and downloads.

mod save;
mod viewport;
mod width;

pub(crate) use width::use_width;

use gloo::{
    events::{EventListener, EventListenerOptions},
    utils::window,
};
use mapsynth_draw::Picture;
use std::rc::Rc;
use viewport::Viewport;
use wasm_bindgen::JsCast;
use yew::prelude::*;

const ZOOM_STEP: f64 = 1.25;
/// A pointer that has moved further than this was dragging, and not clicking.
const DRAG_PIXELS: i32 = 5;

/// The key of a part of a picture, and its `data-mark`: `now` or `later`.
pub(crate) type MarkedPart = (String, &'static str);

#[derive(Properties, PartialEq)]
pub(crate) struct Props {
    pub title: AttrValue,
    pub picture: Rc<Picture>,
    #[prop_or_default]
    pub marks: Vec<MarkedPart>,
    /// Hears the key of a part that is clicked.
    #[prop_or_default]
    pub onpick: Callback<String>,
    #[prop_or_default]
    pub zoomable: bool,
    /// Scrolls to the part that is marked `now`, when that changes.
    #[prop_or_default]
    pub follows: bool,
    #[prop_or_default]
    pub class: &'static str,
    /// Controls beside the title.
    #[prop_or_default]
    pub tools: Html,
    /// Goes before the buttons that save it.
    #[prop_or_default]
    pub options: Html,
    /// Goes under the picture.
    #[prop_or_default]
    pub children: Html,
}

#[component]
pub(crate) fn Figure(props: &Props) -> Html {
    let viewport = Viewport(use_node_ref());
    let dragged = use_mut_ref(|| 0);
    use_effect_with(
        (viewport.clone(), props.picture.clone()),
        |(viewport, picture)| viewport.show(picture),
    );
    let (marked, marks, follows) = (viewport.clone(), props.marks.clone(), props.follows);
    use_effect(move || marked.mark(&marks));
    let shown = use_mut_ref(|| None);
    let drawn = (viewport.clone(), props.picture.clone(), props.marks.clone());
    use_effect_with(drawn, move |(viewport, picture, _)| {
        // A new picture must not move the page; a step through the same one may.
        match shown.replace(Some(picture.clone())).as_ref() == Some(picture) {
            true if follows => viewport.reveal_marked(),
            // What follows a state of the graph is drawn to its right.
            _ => viewport.pan_to_marked(if follows { 0.25 } else { 0.5 }),
        }
    });
    use_effect_with(
        (viewport.clone(), props.zoomable),
        |(viewport, zoomable)| {
            let listener = zoomable.then(|| zoom_by_wheel(viewport));
            move || drop(listener)
        },
    );

    use_effect_with(
        (viewport.clone(), props.picture.clone()),
        |(viewport, _)| {
            viewport.keep_names_in_view();
            // Scrolling does not bubble, and either the picture or the view around it may scroll.
            let (viewport, options) = (
                viewport.clone(),
                EventListenerOptions::run_in_capture_phase(),
            );
            let listener =
                EventListener::new_with_options(&window(), "scroll", options, move |_| {
                    viewport.keep_names_in_view()
                });
            move || drop(listener)
        },
    );

    let (onpick, moved) = (props.onpick.clone(), dragged.clone());
    let onclick = move |event: MouseEvent| {
        if moved.take() <= DRAG_PIXELS
            && let Some(key) = viewport::key_at(&event)
        {
            onpick.emit(key);
        }
    };
    let (panned, zoomable) = (viewport.clone(), props.zoomable);
    let onmousemove = move |event: MouseEvent| {
        if zoomable && event.buttons() == 1 {
            *dragged.borrow_mut() += event.movement_x().abs() + event.movement_y().abs();
            panned.pan(-event.movement_x(), -event.movement_y());
        } else {
            dragged.take();
        }
    };
    let (onpick, zoomed) = (props.onpick.clone(), viewport.clone());
    let onkeydown = move |event: KeyboardEvent| {
        match (event.key().as_str(), viewport::key_at(&event)) {
            _ if event.ctrl_key() || event.meta_key() => return,
            ("Enter" | " ", Some(key)) => onpick.emit(key),
            ("+" | "=", _) if zoomable => zoomed.zoom(ZOOM_STEP),
            ("-", _) if zoomable => zoomed.zoom(1.0 / ZOOM_STEP),
            ("0", _) if zoomable => zoomed.fit(),
            _ => return,
        }
        event.prevent_default();
    };
    let tool = |text: &'static str, name: &'static str, act: fn(&Viewport, &str)| {
        let (viewport, title) = (viewport.clone(), props.title.clone());
        html! { <button class="quiet" aria-label={name} title={name} onclick={move |_| act(&viewport, &title)}>{ text }</button> }
    };
    html! {
        <figure class={classes!("figure", props.class)} aria-label={&props.title}>
            <div class="figure-bar">
                <h3>{ &props.title }</h3>
                { props.tools.clone() }
                <div class="figure-tools">
                    { props.options.clone() }
                    if zoomable {
                        { tool("−", "Zoom out", |viewport, _| viewport.zoom(1.0 / ZOOM_STEP)) }
                        { tool("+", "Zoom in", |viewport, _| viewport.zoom(ZOOM_STEP)) }
                        { tool("Fit", "Fit to the frame", |viewport, _| viewport.fit()) }
                    }
                    { tool("SVG", "Download as SVG", save::svg) }
                    { tool("PNG", "Download as PNG", save::png) }
                </div>
            </div>
            <div
                ref={&viewport.0}
                class={classes!("viewport", zoomable.then_some("pannable"))}
                tabindex="0"
                role="group"
                aria-label="Picture"
                {onclick}
                {onmousemove}
                {onkeydown}
            />
            { props.children.clone() }
        </figure>
    }
}

/// A pinch on a touchpad arrives as the wheel with Ctrl.
fn zoom_by_wheel(viewport: &Viewport) -> Option<EventListener> {
    let (target, viewport) = (viewport.0.get()?, viewport.clone());
    let options = EventListenerOptions::enable_prevent_default();
    Some(EventListener::new_with_options(
        &target,
        "wheel",
        options,
        move |event| {
            let event: &WheelEvent = event.unchecked_ref();
            if event.ctrl_key() {
                event.prevent_default();
                viewport.zoom(1.0 - event.delta_y().clamp(-20.0, 20.0) / 100.0);
            }
        },
    ))
}
