//! The element that holds a picture. Panning is its own scrolling, so touch and keys work as ever.

use super::MarkedPart;
use gloo::utils::document;
use mapsynth_draw::Picture;
use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement, ScrollIntoViewOptions, ScrollLogicalPosition, SvgElement};
use yew::prelude::*;

#[derive(Clone, PartialEq)]
pub(super) struct Viewport(pub NodeRef);

pub(super) fn all_within(parent: &Element, selector: &str) -> Vec<Element> {
    let Ok(nodes) = parent.query_selector_all(selector) else {
        return Vec::new();
    };
    (0..nodes.length())
        .filter_map(|index| nodes.item(index))
        .map(JsCast::unchecked_into)
        .collect()
}

pub(super) fn key_at(event: &Event) -> Option<String> {
    let part = event
        .target_dyn_into::<Element>()?
        .closest("[data-key]")
        .ok()??;
    part.get_attribute("data-key")
}

impl Viewport {
    pub fn svg(&self) -> Option<Element> {
        self.0.cast::<Element>()?.first_element_child()
    }

    fn parts(&self, selector: &str) -> Vec<Element> {
        self.svg()
            .map_or_else(Vec::new, |svg| all_within(&svg, selector))
    }

    /// The stylesheet reads it, on the figure and below.
    fn set(&self, variable: &str, value: &str) {
        if let Some(figure) = self.0.get().and_then(|node| node.parent_element()) {
            figure
                .unchecked_into::<HtmlElement>()
                .style()
                .set_property(variable, value)
                .ok();
        }
    }

    /// Keeps the keyboard's place.
    pub fn show(&self, picture: &Picture) {
        let Some(element) = self.0.cast::<Element>() else {
            return;
        };
        let focused = document()
            .active_element()
            .filter(|active| element.contains(Some(active)));
        let key = focused.and_then(|part| part.get_attribute("data-key"));
        element.set_inner_html(&picture.svg);
        self.set("--natural", &picture.width.to_string());
        let mut parts = self.parts("[data-key]").into_iter();
        if let Some(part) = parts.find(|part| part.get_attribute("data-key") == key) {
            part.unchecked_into::<SvgElement>().focus().ok();
        }
    }

    pub fn mark(&self, marks: &[MarkedPart]) {
        for part in self.parts("[data-key]") {
            let key = part.get_attribute("data-key").unwrap_or_default();
            let mark = marks
                .iter()
                .find(|mark| mark.0 == key)
                .map_or("", |mark| mark.1);
            if part.get_attribute("data-mark").unwrap_or_default() != mark {
                part.set_attribute("data-mark", mark).ok();
                part.set_attribute("aria-current", if mark == "now" { "true" } else { "false" })
                    .ok();
            }
        }
    }

    /// Slides a chart's names down to the top of what can be seen of it.
    pub fn keep_names_in_view(&self) {
        let (Some(frame), Some(svg), Some(names)) = (
            self.0.cast::<Element>(),
            self.svg(),
            self.parts(".names .backing").pop(),
        ) else {
            return;
        };
        let Some(bar) = frame.previous_element_sibling() else {
            return;
        };
        let (picture, height) = (svg.get_bounding_client_rect(), view_box(&svg).1);
        let hidden = (bar.get_bounding_client_rect().bottom() - picture.top()) * height
            / picture.height().max(1.0);
        let number = |name| {
            names
                .get_attribute(name)
                .and_then(|it| it.parse::<i32>().ok())
                .unwrap_or(0)
        };
        let shift = (hidden as i32).min(height as i32 - number("height")) - number("y");
        self.set("--names-shift", &format!("{}px", shift.max(0)));
    }

    fn first_marked(&self) -> Option<Element> {
        self.parts("[data-mark=now], [data-mark=later]")
            .into_iter()
            .next()
    }

    pub fn reveal_marked(&self) {
        if let Some(part) = self.first_marked() {
            let options = ScrollIntoViewOptions::new();
            options.set_block(ScrollLogicalPosition::Nearest);
            part.scroll_into_view_with_scroll_into_view_options(&options);
        }
    }

    /// Puts it half way down the frame, and this fraction of the way across.
    pub fn pan_to_marked(&self, across: f64) {
        if let (Some(frame), Some(part)) = (self.0.cast::<Element>(), self.first_marked()) {
            let [frame, part] = [(frame, across), (part, 0.5)].map(|(element, across)| {
                let rect = element.get_bounding_client_rect();
                (
                    (rect.left() + rect.width() * across) as i32,
                    (rect.top() + rect.height() / 2.0) as i32,
                )
            });
            self.pan(part.0 - frame.0, part.1 - frame.1);
        }
    }

    pub fn pan(&self, x: i32, y: i32) {
        if let Some(element) = self.0.cast::<Element>() {
            element.scroll_by_with_x_and_y(x.into(), y.into());
        }
    }

    /// What is in the middle stays there.
    pub fn zoom(&self, factor: f64) {
        let (Some(element), Some(svg)) = (self.0.cast::<Element>(), self.svg()) else {
            return;
        };
        let natural = view_box(&svg).0;
        let scale = svg.get_bounding_client_rect().width() / natural;
        let wanted = (scale * factor).clamp(0.15, 4.0);
        let half = (element.client_width() / 2, element.client_height() / 2);
        let shift = |middle: i32| (f64::from(middle) * (wanted / scale - 1.0)) as i32;
        let (x, y) = (
            shift(element.scroll_left() + half.0),
            shift(element.scroll_top() + half.1),
        );
        self.set(
            "--zoomed",
            &format!(
                "calc(var(--natural) * {}px / 1000)",
                (wanted * 1000.0) as i32
            ),
        );
        self.pan(x, y);
    }

    /// Shows all of the picture.
    pub fn fit(&self) {
        if let Some(svg) = self.svg() {
            let (width, height) = view_box(&svg);
            let tallest = format!("var(--tallest) * {} / {}", width as i32, height as i32);
            self.set(
                "--zoomed",
                &format!("min(100%, var(--natural) * 1rem / 16, {tallest})"),
            );
        }
    }
}

/// The picture's own width and height.
pub(super) fn view_box(svg: &Element) -> (f64, f64) {
    let text = svg.get_attribute("viewBox").unwrap_or_default();
    let mut sides = text
        .split(' ')
        .skip(2)
        .filter_map(|side| side.parse::<u32>().ok());
    (
        sides.next().unwrap_or(1).into(),
        sides.next().unwrap_or(1).into(),
    )
}
