//! Saves a picture as it looks now, in a file that needs no stylesheet.

use super::viewport::{Viewport, all_within, view_box};
use crate::documents::download;
use gloo::{
    events::EventListener,
    file::{Blob, ObjectUrl},
    utils::{document, window},
};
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
/// The page's fonts, and then the usual ones that are no wider than the layout allows for.
const SANS: &str = "Inter, Arial, Helvetica, 'Liberation Sans', 'DejaVu Sans', sans-serif";
const MONO: &str =
    "'JetBrains Mono', Menlo, Consolas, 'DejaVu Sans Mono', 'Liberation Mono', monospace";

/// A computed value in the terms of SVG 1.1. Other programs draw what they cannot read in black.
fn portable(property: &str, value: &str) -> String {
    match property {
        "fill" | "stroke" => colour(value).unwrap_or_else(|| value.into()),
        "font-family" => if value.contains("mono") { MONO } else { SANS }.into(),
        "font-weight" => if value < "600" { "normal" } else { "bold" }.into(),
        _ => value.replace("px", ""),
    }
}

/// Reads `rgb(1, 2, 3)`, `rgba(0, 0, 0, 0)` and `color(srgb 0.1 0.2 1)`. Pictures have no translucent colour.
fn colour(value: &str) -> Option<String> {
    let (function, arguments) = value.trim_end_matches(')').split_once('(')?;
    let numbers = arguments
        .split([',', ' ', '/'])
        .filter(|part| part.starts_with(|c: char| c.is_ascii_digit()));
    let thousandths = |number: &str| {
        let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
        format!("{whole}{fraction:0<3.3}").parse::<u32>().ok()
    };
    let numbers = numbers.map(thousandths).collect::<Option<Vec<_>>>()?;
    if numbers.get(3) == Some(&0) {
        return Some("none".into());
    }
    let scale = if function == "color" { 255 } else { 1 };
    let channels = numbers
        .get(..3)?
        .iter()
        .map(|channel| (channel * scale + 500) / 1000);
    Some(format!(
        "#{:06x}",
        channels.fold(0, |all, channel| all << 8 | channel)
    ))
}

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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_colour_that_a_browser_computes_is_written_as_svg_1_1_has_it() {
        for (computed, written) in [
            ("rgb(52, 80, 200)", "#3450c8"),
            ("color(srgb 0.948235 0.957647 1)", "#f2f4ff"),
            ("rgba(0, 0, 0, 0)", "none"),
            ("color(srgb 0 0 0 / 0)", "none"),
            ("none", "none"),
        ] {
            assert_eq!(portable("fill", computed), written);
        }
    }
}
