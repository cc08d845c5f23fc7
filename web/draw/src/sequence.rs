//! A trace as a sequence chart: a lifeline for each node, and a row for each step.

use crate::{
    canvas::{Canvas, Picture, Rect},
    machine::bare_name,
    portrait,
    text::{Block, LINE},
};
use mapsynth_core::report::{Layer, Node, Outline, Step};

/// Holds the steps' numbers.
const GUTTER: i32 = 34;
const MARGIN: i32 = 10;
const NARROWEST_COLUMN: i32 = 70;
const WIDEST_COLUMN: i32 = 280;
/// Room for the word `platform` before a label.
const TAG: i32 = 58;

/// What the last step of a trace comes to, in a few words.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Ending {
    Attack(String),
    DeadEnd(String),
    Goal(String),
}

/// `Alice → Bob, Eve`
pub fn parties(step: &Step) -> String {
    match step.receivers.is_empty() {
        true => step.sender.clone(),
        false => format!("{} → {}", step.sender, step.receivers.join(", ")),
    }
}

/// The nodes that learned the request without taking part in it.
fn eavesdroppers(step: &Step) -> impl Iterator<Item = &String> {
    let overhearers = step.overheard_by.iter();
    overhearers.filter(|node| !step.receivers.contains(node))
}

/// What a step's labels do not tell: whose values it used, who overheard it, and whether it was answered.
pub fn remarks(step: &Step) -> Vec<String> {
    let lender = step
        .using
        .iter()
        .map(|node| format!("using what {node} knows"));
    let heard = eavesdroppers(step).map(|node| format!("overheard by {node}"));
    let silence = step.unanswered.then(|| "gets no answer".into());
    lender.chain(heard).chain(silence).collect()
}

/// Labels wrap to fit `width`, which only many nodes exceed. A step's key is its number, from 1.
/// The first `skipped` steps are not drawn.
pub fn sequence_chart(
    outline: &Outline,
    steps: &[Step],
    skipped: usize,
    ending: Option<&Ending>,
    on_platform: bool,
    width: i32,
) -> Picture {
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
    };
    let mut canvas = Canvas::default();
    chart.heads(&mut canvas, on_platform);
    chart.lifelines(&mut canvas, chart.y, chart.y + MARGIN);
    chart.y += MARGIN;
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
    chart.lifelines(&mut canvas, chart.y, chart.y + MARGIN);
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

    fn heads(&mut self, canvas: &mut Canvas, on_platform: bool) {
        let (top, mut height) = (self.y + portrait::SIZE + 4, 0);
        for node in &self.nodes {
            let x = self.x(&node.name);
            portrait::draw(canvas, &node.name, (x, self.y + portrait::SIZE / 2));
            let is_roomy = self.column >= 120;
            let mut name = Block::of(
                self.column + 6,
                if is_roomy { "name" } else { "strong" },
                &node.name,
            );
            if let Some(platform) = node.platform.filter(|_| on_platform && is_roomy) {
                name.add(
                    "faint",
                    &format!("on {}", self.outline.machines[platform].name),
                );
            }
            name.draw_centred(canvas, (x, top));
            height = height.max(name.height());
        }
        self.y = top + height + 2;
    }

    fn lifelines(&self, canvas: &mut Canvas, top: i32, bottom: i32) {
        for node in &self.nodes {
            let x = self.x(&node.name);
            canvas.line("lifeline", (x, top), (x, bottom));
        }
    }

    fn row(&mut self, canvas: &mut Canvas, number: usize, step: &Step, ending: Option<&Ending>) {
        let (top, mut content, mut effects) = (self.y, Canvas::default(), Canvas::default());
        self.y += 8;
        content.circle("number", (GUTTER / 2 + 2, self.y + LINE / 2), 11);
        content.text(
            "strong centred on-number",
            (GUTTER / 2 + 2, self.y + 14),
            &number.to_string(),
        );
        self.message(&mut content, step);
        self.notes(&mut effects, step);
        if let Some(ending) = ending {
            self.ending(&mut effects, ending);
        }
        content.group("effects", effects);
        self.y += 6;

        let mut row = Canvas::default();
        row.rect(
            "band",
            Rect::new((2, top), (self.width - 4, self.y - top)),
            8,
        );
        self.lifelines(&mut row, top, self.y);
        row.append(content);
        let class = if matches!(ending, Some(Ending::Attack(_))) {
            "step breaking"
        } else {
            "step"
        };
        canvas.button(class, &number.to_string(), row);
    }

    fn message(&mut self, canvas: &mut Canvas, step: &Step) {
        let from = self.x(&step.sender);
        let targets: Vec<i32> = step.receivers.iter().map(|node| self.x(node)).collect();
        let listeners: Vec<i32> = eavesdroppers(step).map(|node| self.x(node)).collect();
        let left = targets
            .iter()
            .chain(&listeners)
            .fold(from, |left, x| left.min(*x));
        let (request, response) = labels(step, self.room());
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

    /// A note goes on its node's lifeline, below any that it would cover.
    fn notes(&mut self, canvas: &mut Canvas, step: &Step) {
        let (top, mut placed) = (self.y + 4, Vec::<Rect>::new());
        for node in &self.nodes {
            let note = self.note(step, node);
            if note.is_empty() {
                continue;
            }
            let size = (note.width() + 16, note.height() + 6);
            let mut rect = Rect::new(
                (self.inside(self.x(&node.name) - size.0 / 2, size.0), top),
                size,
            );
            while let Some(other) = placed.iter().find(|other| other.overlaps(rect)) {
                rect.y = other.bottom() + 4;
            }
            canvas.rect("note", rect, 6);
            note.draw(canvas, (rect.x + 8, rect.y + 3));
            self.y = self.y.max(rect.bottom() + 2);
            placed.push(rect);
        }
    }

    /// What an observer records is noted with the sender.
    fn note(&self, step: &Step, node: &Node) -> Block {
        let mut note = Block::new((self.column + 30).max(200).min(self.room() - 16));
        let owner = |machine: usize| match &self.outline.machines[machine] {
            observer if observer.layer == Layer::Observer => {
                (node.name == step.sender).then(|| format!("{}.", observer.name))
            }
            _ => [node.design, node.platform]
                .contains(&Some(machine))
                .then(String::new),
        };
        for learned in step
            .learned
            .iter()
            .filter(|learned| learned.node == node.name)
        {
            note.add(
                "learned",
                &format!("{} learns {}", node.name, learned.values.join(", ")),
            );
        }
        for moved in step
            .moves
            .iter()
            .filter(|moved| moved.state != self.states[moved.machine])
        {
            if let Some(owner) = owner(moved.machine) {
                let state = &self.outline.machines[moved.machine].states[moved.state].name;
                let process = &self.outline.machines[moved.machine];
                let is_the_node =
                    owner.is_empty() && (process.layer == Layer::Design || node.design.is_none());
                let who = if is_the_node {
                    &node.name
                } else {
                    bare_name(process)
                };
                note.add("plain", &format!("{who} is at {state}"));
            }
        }
        for change in &step.changes {
            if let Some(owner) = owner(change.machine) {
                if note.is_empty() {
                    note.add("plain", &format!("{} sets", node.name));
                }
                note.add(
                    "code faint",
                    &format!("{owner}{} = {}", change.variable, change.to),
                );
            }
        }
        note
    }

    fn ending(&mut self, canvas: &mut Canvas, ending: &Ending) {
        let (class, words) = match ending {
            Ending::Attack(words) => ("ending attack", words),
            Ending::DeadEnd(words) => ("ending dead-end", words),
            Ending::Goal(words) => ("ending goal", words),
        };
        let block = Block::of(self.room() - 24, "strong on-ending", words);
        let rect = Rect::new(
            (MARGIN, self.y + 8),
            (self.width - 2 * MARGIN, block.height() + 8),
        );
        canvas.rect(class, rect, 6);
        block.draw_centred(canvas, (self.width / 2, rect.y + 4));
        self.y = rect.bottom() + 2;
    }
}

/// What goes above the arrow, and what goes below the arrow back: the lowest layer's response.
fn labels(step: &Step, room: i32) -> (Block, Block) {
    let (mut above, mut below) = (Block::of(room, "strong", &parties(step)), Block::new(room));
    for (index, remark) in remarks(step).iter().enumerate() {
        let mark = if index == 0 { "" } else { "· " };
        above.follow(0, "remark", &format!("{mark}{remark}"));
    }
    for (index, label) in step.details.iter().enumerate() {
        let (layer, class) = match label.layer {
            Layer::Platform => ("platform", "code platform"),
            _ => ("design", "code design"),
        };
        above.tag("tag", layer);
        above.add_at(TAG, class, &label.request);
        match &label.response {
            Some(response) if index + 1 == step.details.len() => {
                below.tag("tag", "returns");
                below.add_at(TAG, class, response);
            }
            Some(response) => above.follow(TAG, class, &format!("returns {response}")),
            None => {}
        }
        if let Some(node) = &label.handed_to {
            above.follow(TAG, "remark", &format!("as {node} takes it"));
        }
    }
    (above, below)
}
