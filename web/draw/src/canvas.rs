//! Writes SVG. All text passes through [`Canvas::escape`], so none of a model's becomes markup.

use serde::{Deserialize, Serialize};

/// An `svg` element, and its size in pixels at the usual size of type.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Picture {
    pub svg: String,
    pub width: i32,
    pub height: i32,
}

pub(crate) type Point = (i32, i32);

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    pub x: i32,
    pub y: i32,
    pub width: i32,
    pub height: i32,
}

impl Rect {
    pub fn new((x, y): Point, (width, height): Point) -> Self {
        Rect {
            x,
            y,
            width,
            height,
        }
    }

    pub fn right(self) -> i32 {
        self.x + self.width
    }

    pub fn bottom(self) -> i32 {
        self.y + self.height
    }

    pub fn overlaps(self, other: Rect) -> bool {
        self.x < other.right()
            && other.x < self.right()
            && self.y < other.bottom()
            && other.y < self.bottom()
    }
}

#[derive(Default)]
pub(crate) struct Canvas(String);

impl Canvas {
    fn escape(&mut self, text: &str) {
        for c in text.chars() {
            match c {
                '&' => self.0.push_str("&amp;"),
                '<' => self.0.push_str("&lt;"),
                '>' => self.0.push_str("&gt;"),
                '"' => self.0.push_str("&quot;"),
                // XML cannot hold these at all.
                '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => self.0.push(' '),
                _ => self.0.push(c),
            }
        }
    }

    fn attribute(&mut self, name: &str, value: &str) {
        self.0.extend([" ", name, "=\""]);
        self.escape(value);
        self.0.push('"');
    }

    fn start(&mut self, tag: &str, class: &str, numbers: &[(&str, i32)]) {
        self.0.extend(["<", tag]);
        self.attribute("class", class);
        for (name, number) in numbers {
            self.attribute(name, &number.to_string());
        }
    }

    pub fn rect(
        &mut self,
        class: &str,
        Rect {
            x,
            y,
            width,
            height,
        }: Rect,
        radius: i32,
    ) {
        self.start(
            "rect",
            class,
            &[
                ("x", x),
                ("y", y),
                ("width", width),
                ("height", height),
                ("rx", radius),
            ],
        );
        self.0.push_str("/>");
    }

    pub fn circle(&mut self, class: &str, (x, y): Point, radius: i32) {
        self.start("circle", class, &[("cx", x), ("cy", y), ("r", radius)]);
        self.0.push_str("/>");
    }

    /// `moves` are relative path commands that begin at the point.
    pub fn shape(&mut self, class: &str, (x, y): Point, moves: &str) {
        self.start("path", class, &[]);
        self.attribute("d", &format!("M{x} {y}{moves}"));
        self.0.push_str("/>");
    }

    pub fn line(&mut self, class: &str, from: Point, (x, y): Point) {
        self.shape(class, from, &format!("L{x} {y}"));
    }

    /// A smooth line near the points, with a head at the last.
    pub fn arrow(&mut self, class: &str, points: &[Point]) {
        let [.., before, tip] = *points else { return };
        let mut moves = String::new();
        for pair in points[1..].windows(2) {
            let [(x, y), next] = [pair[0], pair[1]];
            moves += &format!("Q{x} {y} {} {}", (x + next.0) / 2, (y + next.1) / 2);
        }
        self.shape(class, points[0], &format!("{moves}L{} {}", tip.0, tip.1));
        self.head(before, tip);
    }

    pub fn head(&mut self, from: Point, tip: Point) {
        let (x, y) = (f64::from(tip.0 - from.0), f64::from(tip.1 - from.1));
        let length = (x * x + y * y).sqrt().max(1.0);
        let corner = |side: f64| {
            let [x, y] =
                [-9.0 * x + side * y, -9.0 * y - side * x].map(|far| (far / length).round() as i32);
            format!("L{} {}", tip.0 + x, tip.1 + y)
        };
        self.shape(
            "head",
            tip,
            &[corner(4.0), corner(-4.0), "Z".into()].concat(),
        );
    }

    /// The point is on the baseline.
    pub fn text(&mut self, class: &str, (x, y): Point, text: &str) {
        self.start("text", class, &[("x", x), ("y", y)]);
        self.0.push('>');
        self.escape(text);
        // The space keeps lines apart for screen readers, and when they are copied.
        self.0.push_str("</text> ");
    }

    /// Of the group that this canvas becomes.
    pub fn tooltip(&mut self, text: &str) {
        self.0.push_str("<title>");
        self.escape(text);
        self.0.push_str("</title>");
    }

    pub fn group(&mut self, class: &str, content: Canvas) {
        self.start("g", class, &[]);
        self.close(content);
    }

    /// A group that the user can pick, by pointer or keyboard. Its text is its name.
    pub fn button(&mut self, class: &str, key: &str, content: Canvas) {
        self.start("g", class, &[("tabindex", 0)]);
        self.attribute("role", "button");
        self.attribute("data-key", key);
        self.close(content);
    }

    fn close(&mut self, content: Canvas) {
        self.0.extend([">", &content.0, "</g>"]);
    }

    pub fn append(&mut self, above: Canvas) {
        self.0 += &above.0;
    }

    pub fn finish(self, width: i32, height: i32) -> Picture {
        let svg = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" class="picture" viewBox="0 0 {width} {height}">{}</svg>"#,
            self.0
        );
        Picture { svg, width, height }
    }
}
