//! Measures and wraps text. A class that begins with `code` is set in the fixed-width font.

use crate::canvas::{Canvas, Point};

pub(crate) const LINE: i32 = 18;
/// From the top of a line.
pub(crate) const BASELINE: i32 = 13;
const HANGING_INDENT: i32 = 14;

/// The classes that the stylesheet sets in bold.
const BOLD: [&str; 5] = ["strong", "story", "learned", "danger", "link"];

/// In tenths of a pixel, for 13 pixel type. A saved picture is set in the viewer's own fonts, so
/// this allows for DejaVu Sans, the widest of the usual ones.
fn advance(class: &str, c: char) -> i32 {
    let advance = match c {
        '\u{2e80}'.. => 150,
        _ if class.starts_with("code") => return 79,
        ' ' | ',' | '.' | ':' | 'i' | 'j' | 'l' => 41,
        '(' | ')' | '[' | ']' | 'f' | 'r' | 't' => 52,
        'm' | 'w' | 'M' | 'W' | '\u{2000}'.. => 125,
        'a'..='z' => 80,
        _ => 94,
    };
    match class.split(' ').next() {
        Some("name") => advance * 7 / 5,
        Some(first) if BOLD.contains(&first) => advance * 8 / 7,
        _ => advance,
    }
}

pub(crate) fn width(class: &str, text: &str) -> i32 {
    (text.chars().map(|c| advance(class, c)).sum::<i32>() + 9) / 10
}

/// Splits off as much as fits: before `returns` if it can, else at a comma, a space or punctuation.
fn first_line<'a>(class: &str, text: &'a str, room: i32) -> (&'a str, &'a str) {
    let mut used = 0;
    let overflow = text.char_indices().find(|(index, c)| {
        used += advance(class, *c);
        *index > 0 && used > room * 10
    });
    let Some((end, _)) = overflow else {
        return (text, "");
    };
    let after = |marks: &[char]| {
        let mut marked = text[..end]
            .char_indices()
            .filter(|(_, c)| marks.contains(c));
        marked
            .next_back()
            .map(|(index, c)| index + c.len_utf8())
            .filter(|cut| cut * 3 > end)
    };
    let before_results = text[..end]
        .rfind(") r")
        .filter(|index| text[*index..].starts_with(") returns ") && index * 4 > end);
    let breaks: [&[char]; 3] = [&[',', '·'], &[' '], &['(', '?', '&', '/', '.', '[']];
    // A sentence fills its lines, so that more steps are in sight.
    let mut breaks = breaks.into_iter().skip(usize::from(class == "story"));
    let cut = before_results
        .map(|index| index + 1)
        .or_else(|| breaks.find_map(after));
    let (line, rest) = text.split_at(cut.unwrap_or(end));
    (line.trim_end(), rest.trim_start())
}

/// Lines of text, wrapped to a width.
pub(crate) struct Block {
    room: i32,
    /// How much of the first line is kept free, at its end.
    reserved: i32,
    /// Each piece has its class, and its place in pixels across and lines down.
    pieces: Vec<(&'static str, Point, String)>,
    lines: i32,
}

impl Block {
    pub fn new(room: i32) -> Self {
        Block {
            room,
            reserved: 0,
            pieces: Vec::new(),
            lines: 0,
        }
    }

    pub fn reserving(room: i32, reserved: i32) -> Self {
        Block {
            reserved,
            ..Block::new(room)
        }
    }

    fn room_on(&self, line: i32) -> i32 {
        self.room - if line == 0 { self.reserved } else { 0 }
    }

    pub fn of(room: i32, class: &'static str, text: &str) -> Self {
        let mut block = Block::new(room);
        block.add(class, text);
        block
    }

    pub fn add(&mut self, class: &'static str, text: &str) {
        self.add_at(0, class, text);
    }

    pub fn add_at(&mut self, left: i32, class: &'static str, text: &str) {
        let (mut rest, mut x) = (text.trim(), left);
        while !rest.is_empty() {
            let (line, next) = first_line(class, rest, self.room_on(self.lines) - x);
            self.pieces.push((class, (x, self.lines), line.into()));
            (rest, x, self.lines) = (next, left + HANGING_INDENT, self.lines + 1);
        }
    }

    /// Begins the next line, for [`Block::add_at`] to go on with.
    pub fn tag(&mut self, class: &'static str, text: &str) {
        self.pieces.push((class, (0, self.lines), text.into()));
    }

    /// Goes on with the last line if there is room, and else begins another at `left`.
    pub fn follow(&mut self, left: i32, class: &'static str, text: &str) {
        let end = self
            .pieces
            .last()
            .map(|(class, (x, _), text)| x + width(class, text) + 8);
        match end.filter(|x| x + width(class, text) <= self.room_on(self.lines - 1)) {
            Some(x) => self.pieces.push((class, (x, self.lines - 1), text.into())),
            None => self.add_at(left, class, text),
        }
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn width(&self) -> i32 {
        let ends = self
            .pieces
            .iter()
            .map(|(class, (x, _), text)| x + width(class, text));
        ends.max().unwrap_or(0)
    }

    pub fn height(&self) -> i32 {
        self.lines * LINE
    }

    pub fn draw(&self, canvas: &mut Canvas, (left, top): Point) {
        for (class, (x, line), text) in &self.pieces {
            canvas.text(class, (left + x, top + line * LINE + BASELINE), text);
        }
    }

    pub fn draw_centred(&self, canvas: &mut Canvas, (middle, top): Point) {
        for (class, (_, line), text) in &self.pieces {
            canvas.text(
                &format!("{class} centred"),
                (middle, top + line * LINE + BASELINE),
                text,
            );
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(room: i32, text: &str) -> Vec<String> {
        Block::of(room, "code", text)
            .pieces
            .into_iter()
            .map(|piece| piece.2)
            .collect()
    }

    #[test]
    fn a_line_breaks_after_a_comma_before_it_breaks_at_a_space() {
        assert_eq!(
            lines(160, "get(host: h, path: p, ..)"),
            ["get(host: h,", "path: p, ..)"]
        );
    }

    #[test]
    fn nothing_is_lost_however_little_room_there_is() {
        assert_eq!(lines(-5, "名前x"), ["名", "前", "x"]);
    }
}
