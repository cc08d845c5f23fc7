//! A trace as a sequence chart: a lifeline for each node, and a row for each step.

mod labels;
mod notes;
mod obstacle;

pub use labels::{parties, remarks};

use crate::{
    canvas::{Canvas, Picture, Rect},
    machine::bare_name,
    portrait,
    text::{self, Block, LINE},
};
use labels::{eavesdroppers, labels};
use mapsynth_core::report::{Node, Obstacle, Outline, Step};

/// Holds the steps' numbers.
const GUTTER: i32 = 34;
const MARGIN: i32 = 10;
const NARROWEST_COLUMN: i32 = 70;
const WIDEST_COLUMN: i32 = 280;
/// A longer run needs their room, to be in sight as a whole.
const STEPS_WITH_PORTRAITS: usize = 5;

/// What the last step of a trace comes to, in a few words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Attack(String),
    DeadEnd(String),
    Goal(String),
}

/// How to draw a trace.
#[derive(Clone, Copy, Debug, Default)]
pub struct ChartOptions<'a> {
    /// Labels wrap to fit it, and only many nodes exceed it.
    pub width: i32,
    /// So many of the first steps are not drawn.
    pub skipped: usize,
    pub ending: Option<&'a Ending>,
    /// Drawn as one more step, which does not happen.
    pub obstacle: Option<&'a Obstacle>,
    pub on_platform: bool,
    pub hides_changes: bool,
    /// The number of the step that has its labels and notes. The others have only a sentence and
    /// an arrow, so that a whole run is in sight.
    pub opened: Option<usize>,
}

/// A step's key is its number, from 1. The group `names` is drawn last, so that it can slide over the steps.
pub fn sequence_chart(outline: &Outline, steps: &[Step], options: ChartOptions) -> Picture {
    let ChartOptions {
        width,
        skipped,
        ending,
        obstacle,
        on_platform,
        hides_changes,
        opened,
    } = options;
    let nodes: Vec<&Node> = outline
        .nodes
        .iter()
        .filter(|node| on_platform || node.design.is_some())
        .collect();
    let count = nodes.len().max(1) as i32;
    let column = ((width - GUTTER - MARGIN) / count).clamp(NARROWEST_COLUMN, WIDEST_COLUMN);
    let mut chart = Chart {
        outline,
        nodes,
        column,
        width: (GUTTER + column * count + MARGIN).max(width.min(560)),
        states: vec![0; outline.machines.len()],
        y: MARGIN,
        hides_changes,
        opened,
    };
    let mut canvas = Canvas::default();
    let names = chart.heads(
        &mut canvas,
        on_platform,
        steps.len() <= STEPS_WITH_PORTRAITS,
    );
    chart.lifelines(&mut canvas, chart.y, chart.y + 4);
    chart.y += 4;
    for (index, step) in steps.iter().enumerate() {
        if index >= skipped {
            chart.row(
                &mut canvas,
                index + 1,
                step,
                ending.filter(|_| index + 1 == steps.len()),
            );
        }
        for moved in &step.moves {
            chart.states[moved.machine] = moved.state;
        }
    }
    if let Some(obstacle) = obstacle {
        chart.blocked_row(&mut canvas, steps.len() + 1, obstacle);
    }
    chart.lifelines(&mut canvas, chart.y, chart.y + MARGIN);
    canvas.group("names", names);
    canvas.finish(chart.width, chart.y + MARGIN)
}

struct Chart<'a> {
    outline: &'a Outline,
    nodes: Vec<&'a Node>,
    column: i32,
    width: i32,
    /// Of each machine, before the step that is drawn next.
    states: Vec<usize>,
    y: i32,
    hides_changes: bool,
    opened: Option<usize>,
}

impl Chart<'_> {
    fn x(&self, node: &str) -> i32 {
        let index = self
            .nodes
            .iter()
            .position(|other| other.name == node)
            .unwrap_or(0);
        GUTTER + self.column * index as i32 + self.column / 2
    }

    /// The widest that a block of text can be.
    fn room(&self) -> i32 {
        self.width - GUTTER - 2 * MARGIN
    }

    /// The nearest place to `left` where something this wide is inside the chart.
    fn inside(&self, left: i32, width: i32) -> i32 {
        left.min(self.width - MARGIN - width).max(GUTTER)
    }

    /// Draws the portraits, and gives the names that go under them.
    fn heads(&mut self, canvas: &mut Canvas, on_platform: bool, has_portraits: bool) -> Canvas {
        let top = if has_portraits {
            self.y + portrait::SIZE + 4
        } else {
            4
        };
        let (mut height, mut names) = (0, Canvas::default());
        for node in &self.nodes {
            let x = self.x(&node.name);
            if has_portraits {
                portrait::draw(canvas, &node.name, (x, self.y + portrait::SIZE / 2));
            }
            let is_roomy = self.column >= 120;
            let mut name = Block::of(
                self.column + 6,
                if is_roomy { "name" } else { "strong" },
                &node.name,
            );
            if let Some(platform) = node.platform.filter(|_| on_platform && is_roomy) {
                let machine = &self.outline.machines[platform];
                let whole = format!("on {}", machine.name);
                match text::width("faint", &whole) <= self.column {
                    true => name.add("faint", &whole),
                    false => name.add("faint", &format!("on {}", bare_name(machine))),
                }
            }
            name.draw_centred(&mut names, (x, top));
            height = height.max(name.height());
        }
        self.y = top + height + 2;
        let mut backed = Canvas::default();
        backed.rect(
            "backing",
            Rect::new((0, top - 3), (self.width, height + 5)),
            0,
        );
        backed.append(names);
        backed
    }

    fn lifelines(&self, canvas: &mut Canvas, top: i32, bottom: i32) {
        for node in &self.nodes {
            let x = self.x(&node.name);
            canvas.line("lifeline", (x, top), (x, bottom));
        }
    }

    fn row(&mut self, canvas: &mut Canvas, number: usize, step: &Step, ending: Option<&Ending>) {
        let class = match ending {
            Some(Ending::Attack(_)) => "step breaking",
            _ => "step",
        };
        self.band(canvas, class, number, |chart, content| {
            let mut effects = Canvas::default();
            let is_opened = chart.opened == Some(number);
            chart.message(content, step, is_opened);
            if is_opened {
                chart.derivations(&mut effects, step);
                chart.notes(&mut effects, step);
            }
            if let Some(ending) = ending {
                chart.ending(&mut effects, ending);
            }
            content.group("effects", effects);
        });
    }

    /// A numbered row that can be clicked, around whatever `draw` puts in it.
    fn band(
        &mut self,
        canvas: &mut Canvas,
        class: &str,
        number: usize,
        draw: impl FnOnce(&mut Self, &mut Canvas),
    ) {
        let (top, mut content) = (self.y, Canvas::default());
        self.y += 4;
        content.circle("number", (GUTTER / 2 + 2, self.y + LINE / 2), 11);
        content.text(
            "strong centred on-number",
            (GUTTER / 2 + 2, self.y + 14),
            &number.to_string(),
        );
        draw(self, &mut content);
        self.y += 2;

        let mut row = Canvas::default();
        row.rect(
            "band",
            Rect::new((2, top), (self.width - 4, self.y - top)),
            8,
        );
        self.lifelines(&mut row, top, self.y);
        row.append(content);
        canvas.button(class, &number.to_string(), row);
    }

    fn message(&mut self, canvas: &mut Canvas, step: &Step, is_opened: bool) {
        let from = self.x(&step.sender);
        let targets: Vec<i32> = step.receivers.iter().map(|node| self.x(node)).collect();
        let listeners: Vec<i32> = eavesdroppers(step).map(|node| self.x(node)).collect();
        let left = targets
            .iter()
            .chain(&listeners)
            .fold(from, |left, x| left.min(*x));
        let (request, response) = labels(step, self.room(), is_opened);
        self.label(canvas, left, &request);

        let y = self.y + 7;
        for to in &listeners {
            canvas.line("overheard", (from, y), (*to, y));
            canvas.circle("ear", (*to, y), 5);
        }
        for to in &targets {
            canvas.arrow("message", &[(from, y), (*to, y)]);
        }
        if step.unanswered {
            // A line that ends in a cross, on the side where it covers no other.
            let side = if left < from { 1 } else { -1 };
            canvas.line("message", (from, y), (from + 22 * side, y));
            canvas.shape(
                "message lost",
                (from + 22 * side - 4, y - 4),
                "l8 8m0-8l-8 8",
            );
        } else if targets.is_empty() {
            canvas.shape("message", (from, y), "h20a7 7 0 0 1 0 14h-20");
            canvas.head((from + 9, y + 14), (from, y + 14));
            self.y += 14;
        }
        canvas.circle("head", (from, y), 4);
        self.y += 14;
        if !response.is_empty() {
            if let Some(to) = targets.first() {
                canvas.arrow("message reply", &[(*to, self.y + 5), (from, self.y + 5)]);
                self.y += 11;
            }
            self.label(canvas, left, &response);
        }
    }

    fn label(&mut self, canvas: &mut Canvas, left: i32, block: &Block) {
        let x = self.inside(left + 8, block.width() + 8);
        canvas.rect(
            "mask",
            Rect::new((x, self.y), (block.width() + 8, block.height())),
            0,
        );
        block.draw(canvas, (x + 4, self.y));
        self.y += block.height();
    }

    fn ending(&mut self, canvas: &mut Canvas, ending: &Ending) {
        let (class, words) = match ending {
            Ending::Attack(words) => ("ending attack", words),
            Ending::DeadEnd(words) => ("ending dead-end", words),
            Ending::Goal(words) => ("ending goal", words),
        };
        let block = Block::of(self.room() - 24, "strong on-ending", words);
        let rect = Rect::new(
            (MARGIN, self.y + 4),
            (self.width - 2 * MARGIN, block.height() + 8),
        );
        canvas.rect(class, rect, 6);
        block.draw_centred(canvas, (self.width / 2, rect.y + 4));
        self.y = rect.bottom() + 2;
    }
}
