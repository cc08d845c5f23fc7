//! A browser's computed styles, as other programs can read them.

/// The page's fonts, and then the usual ones that are no wider than the layout allows for.
const SANS: &str = "Inter, Arial, Helvetica, 'Liberation Sans', 'DejaVu Sans', sans-serif";
const MONO: &str =
    "'JetBrains Mono', Menlo, Consolas, 'DejaVu Sans Mono', 'Liberation Mono', monospace";

/// A computed value in the terms of SVG 1.1. Other programs draw what they cannot read in black.
pub fn portable(property: &str, value: &str) -> String {
    match property {
        "fill" | "stroke" => colour(value).unwrap_or_else(|| value.into()),
        "font-family" => if value.contains("mono") { MONO } else { SANS }.into(),
        "font-weight" => if value < "600" { "normal" } else { "bold" }.into(),
        _ => value.replace("px", ""),
    }
}

/// Reads `rgb(1, 2, 3)`, `rgba(0, 0, 0, 0)` and `color(srgb 0.1 0.2 1)`. Pictures have no translucent colour.
pub fn colour(value: &str) -> Option<String> {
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
