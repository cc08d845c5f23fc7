//! A small mapping space as a grid: the first decisions choose the row, and the others the column.

use crate::{
    canvas::{Canvas, Picture, Rect},
    text,
};
use mapsynth_core::report::Decision;

/// A larger space would be a blur.
pub const MOST_CELLS: usize = 400;
const ROW: i32 = 24;

/// What is known of one combination of options.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub valid: Option<bool>,
    /// It is in the region that is being looked at.
    pub is_current: bool,
}

/// How many ways there are to take one option for each decision. It stops at `usize::MAX`.
pub fn combinations(decisions: &[Decision]) -> usize {
    decisions.iter().fold(1, |count, decision| {
        count.saturating_mul(decision.options.len())
    })
}

/// The options of the combination with this number, where the last decision varies fastest.
fn combination(decisions: &[Decision], number: usize) -> Vec<usize> {
    let option = |index: usize| {
        number / combinations(&decisions[index + 1..]) % decisions[index].options.len()
    };
    (0..decisions.len()).map(option).collect()
}

fn widest(decision: &Decision) -> i32 {
    decision
        .options
        .iter()
        .map(|option| text::width("code", option))
        .max()
        .unwrap_or(0)
}

/// `None` if the space has more than [`MOST_CELLS`] combinations.
pub fn space(decisions: &[Decision], cell: &dyn Fn(&[usize]) -> Cell) -> Option<Picture> {
    if combinations(decisions) > MOST_CELLS {
        return None;
    }
    let (down, across) = decisions.split_at(decisions.len() / 2);
    let (rows, columns) = (combinations(down), combinations(across));
    let column = across.iter().map(widest).max().unwrap_or(0).max(24) + 10;
    let heading =
        |decision: &Decision| text::width("code", &decision.name).max(widest(decision)) + 14;
    let left = 12
        + down
            .iter()
            .map(heading)
            .sum::<i32>()
            .max(across.iter().map(heading).max().unwrap_or(0));
    let top = 10 + ROW * (across.len() as i32 + 1);
    let mut canvas = Canvas::default();

    for (index, decision) in across.iter().enumerate() {
        let (y, span) = (10 + ROW * index as i32, combinations(&across[index + 1..]));
        canvas.text(
            "code faint",
            (left - heading(decision), y + 16),
            &decision.name,
        );
        for first in (0..columns).step_by(span) {
            let rect = Rect::new(
                (left + column * first as i32, y),
                (column * span as i32 - 2, ROW - 2),
            );
            option_heading(
                &mut canvas,
                rect,
                &decision.options[combination(across, first)[index]],
            );
        }
    }
    let mut x = 12;
    for (index, decision) in down.iter().enumerate() {
        let span = combinations(&down[index + 1..]);
        canvas.text("code faint", (x + 5, top - 8), &decision.name);
        for first in (0..rows).step_by(span) {
            let rect = Rect::new(
                (x, top + ROW * first as i32),
                (heading(decision) - 2, ROW * span as i32 - 2),
            );
            option_heading(
                &mut canvas,
                rect,
                &decision.options[combination(down, first)[index]],
            );
        }
        x += heading(decision);
    }
    for number in 0..rows * columns {
        let Cell { valid, is_current } = cell(&combination(decisions, number));
        let (x, y) = (
            left + column * (number % columns) as i32,
            top + ROW * (number / columns) as i32,
        );
        let (class, sign) = match valid {
            Some(true) => ("valid", "m-5 0l4 4l7-8"),
            Some(false) => ("invalid", "m-4-4l8 8m0-8l-8 8"),
            None => ("unknown", ""),
        };
        let current = if is_current { " current" } else { "" };
        canvas.rect(
            &format!("cell {class}{current}"),
            Rect::new((x + 1, y + 1), (column - 4, ROW - 4)),
            4,
        );
        canvas.shape(
            &format!("sign {class}"),
            (x + column / 2 - 1, y + ROW / 2 - 1),
            sign,
        );
    }
    Some(canvas.finish(
        left + column * columns as i32 + 10,
        top + ROW * rows as i32 + 10,
    ))
}

fn option_heading(canvas: &mut Canvas, rect: Rect, option: &str) {
    canvas.rect("heading", rect, 4);
    canvas.text(
        "code centred",
        (rect.x + rect.width / 2, rect.y + rect.height / 2 + 4),
        option,
    );
}
