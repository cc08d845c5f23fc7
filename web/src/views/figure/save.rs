//! Saves a picture as it looks now, in a file that needs no stylesheet.

use super::viewport::{Viewport, all_within, view_box};
use crate::documents::download;
use gloo::{
    events::EventListener,
    file::{Blob, ObjectUrl},
    utils::{document, window},
};
use mapsynth_text::styles::{colour, portable};
use wasm_bindgen::prelude::*;
use web_sys::{
    CanvasRenderingContext2d, Element, HtmlCanvasElement, HtmlImageElement, XmlSerializer,
};

const SVG: &str = "image/svg+xml";
const PNG_SCALE: f64 = 2.0;
/// Browsers refuse canvases that are much larger.
const PNG_LONGEST_SIDE: f64 = 8000.0;

const OF_SHAPES: &[&str] = &[
    "fill",
    "stroke",
    "stroke-width",
    "stroke-dasharray",
    "stroke-linecap",
    "stroke-linejoin",
    "visibility",
];
const OF_TEXT: &[&str] = &[
    "fill",
    "font-family",
    "font-size",
    "font-style",
    "font-weight",
    "text-anchor",
    "visibility",
];

fn self_contained(svg: &Element) -> Option<String> {
    let copy: Element = svg.clone_node_with_deep(true).ok()?.unchecked_into();
    let look = |element: &Element| window().get_computed_style(element).ok().flatten();
    for (selector, properties) in [("rect, circle, path", OF_SHAPES), ("text", OF_TEXT)] {
        for (original, copied) in all_within(svg, selector)
            .iter()
            .zip(all_within(&copy, selector))
        {
            let look = look(original)?;
            for property in properties {
                copied
                    .set_attribute(
                        property,
                        &portable(property, &look.get_property_value(property).ok()?),
                    )
                    .ok()?;
            }
        }
    }
    let background = document()
        .create_element_ns(svg.namespace_uri().as_deref(), "rect")
        .ok()?;
    background
        .set_attribute(
            "fill",
            &colour(&look(svg)?.get_property_value("background-color").ok()?)?,
        )
        .ok()?;
    let (width, height) = view_box(svg);
    for element in [&copy, &background] {
        element
            .set_attribute("width", &(width as u32).to_string())
            .ok()?;
        element
            .set_attribute("height", &(height as u32).to_string())
            .ok()?;
    }
    copy.insert_before(&background, copy.first_child().as_ref())
        .ok()?;
    XmlSerializer::new().ok()?.serialize_to_string(&copy).ok()
}

fn file_name(title: &str, extension: &str) -> String {
    let words: Vec<&str> = title
        .split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    format!("{}.{extension}", words.join("-"))
}

pub(super) fn svg(viewport: &Viewport, title: &str) {
    if let Some(text) = viewport.svg().as_ref().and_then(self_contained) {
        download(&file_name(title, "svg"), SVG, text.as_str());
    }
}

pub(super) fn png(viewport: &Viewport, title: &str) {
    let Some(svg) = viewport.svg() else { return };
    let (Some(text), Ok(image)) = (self_contained(&svg), HtmlImageElement::new()) else {
        return;
    };
    let url = ObjectUrl::from(Blob::new_with_options(text.as_str(), Some(SVG)));
    image.set_src(&url);
    let (name, size, loaded) = (file_name(title, "png"), view_box(&svg), image.clone());
    EventListener::once(&image, "load", move |_| {
        rasterize(&loaded, size, name);
        drop(url);
    })
    .forget();
}

fn rasterize(image: &HtmlImageElement, (width, height): (f64, f64), name: String) -> Option<()> {
    let scale = PNG_SCALE.min(PNG_LONGEST_SIDE / width.max(height));
    let (width, height) = (width * scale, height * scale);
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    canvas.set_width(width as u32);
    canvas.set_height(height as u32);
    let context: CanvasRenderingContext2d = canvas.get_context("2d").ok()??.unchecked_into();
    context
        .draw_image_with_html_image_element_and_dw_and_dh(image, 0.0, 0.0, width, height)
        .ok()?;
    let save = Closure::once_into_js(move |blob: web_sys::Blob| {
        download(&name, "image/png", Blob::from(blob))
    });
    canvas.to_blob(save.unchecked_ref()).ok()
}
