//! A mapping or a constraint: each design event beside its platform event, with a wire from each
//! parameter to the fields that it travels in.

use crate::{
    canvas::{Canvas, Picture, Rect},
    text::{self, Block, LINE},
};
use mapsynth_core::report::{Freedom, WiredField, WiredRule, Wiring};

const MARGIN: i32 = 10;
const PADDING: i32 = 10;
/// Room beside the platform event for the wires of echoes.
const ECHOES: i32 = 16;
const BADGE: i32 = 64;
const ROW_GAP: i32 = 5;

/// A parameter, a field, or the word `returns` between them.
struct Row {
    /// Its index among the rule's parameters or fields.
    port: Option<usize>,
    text: Block,
    badge: Option<Freedom>,
}

/// An event, as a box of rows.
struct Card {
    class: &'static str,
    title: Block,
    rows: Vec<Row>,
    has_results: bool,
}

impl Card {
    fn new(class: &'static str, title: &str, width: i32) -> Self {
        Card {
            class,
            title: Block::of(width - 2 * PADDING, "code layer", title),
            rows: Vec::new(),
            has_results: false,
        }
    }

    fn add(&mut self, port: usize, is_result: bool, text: Block, badge: Option<Freedom>) {
        if is_result && !self.has_results {
            self.has_results = true;
            self.rows.push(Row {
                port: None,
                text: Block::of(100, "tag", "returns"),
                badge: None,
            });
        }
        self.rows.push(Row {
            port: Some(port),
            text,
            badge,
        });
    }

    fn height(&self) -> i32 {
        let rows: i32 = self
            .rows
            .iter()
            .map(|row| row.text.height() + ROW_GAP)
            .sum();
        self.title.height() + 10 + if rows > 0 { rows + ROW_GAP } else { 0 }
    }

    /// Gives the height at which each port is drawn.
    fn draw(&self, canvas: &mut Canvas, rect: Rect) -> Vec<(usize, i32)> {
        let (mut card, mut ports) = (Canvas::default(), Vec::new());
        card.rect("box", rect, 8);
        card.rect(
            "title",
            Rect {
                height: self.title.height() + 10,
                ..rect
            },
            8,
        );
        self.title.draw(&mut card, (rect.x + PADDING, rect.y + 5));
        let mut y = rect.y + self.title.height() + 10 + ROW_GAP;
        for row in &self.rows {
            row.text.draw(&mut card, (rect.x + PADDING, y));
            if let Some(freedom) = row.badge {
                let (word, x) = (word(freedom), rect.right() - BADGE - 6);
                card.rect(
                    &format!("badge {word}"),
                    Rect::new((x, y), (BADGE, LINE)),
                    9,
                );
                card.text(
                    &format!("tag centred on-{word}"),
                    (x + BADGE / 2, y + 13),
                    word,
                );
            }
            ports.extend(row.port.map(|port| (port, y + LINE / 2)));
            y += row.text.height() + ROW_GAP;
        }
        canvas.group(self.class, card);
        ports
    }
}

fn word(freedom: Freedom) -> &'static str {
    match freedom {
        Freedom::Required => "required",
        Freedom::Free => "free",
        _ => "fixed",
    }
}

/// A field that is fixed to hold nothing would only hide the others.
fn is_unused(field: &WiredField) -> bool {
    field.freedom == Freedom::Fixed && field.fillings.iter().all(|filling| filling.text == "none")
}

/// The engine reports a switch's setting as a rule onto this keyword.
fn is_switch(rule: &WiredRule) -> bool {
    rule.target.as_deref() == Some("switch") && rule.parameters.is_empty()
}

fn platform_card(rule: &WiredRule, width: i32, has_decisions: bool) -> Card {
    let title = match &rule.target {
        _ if is_switch(rule) => &format!("switch {}", rule.event),
        target => target.as_deref().unwrap_or("unmapped"),
    };
    let mut card = Card::new("of-platform", title, width);
    let reserved = if has_decisions { BADGE } else { 0 };
    let is_echoed = |index| {
        rule.fields
            .iter()
            .flat_map(|field| &field.fillings)
            .any(|filling| filling.echoes == Some(index))
    };
    // In a small event, that a field holds `none` is worth a row.
    let shows_all = rule.fields.len() <= 4;
    for (index, field) in rule.fields.iter().enumerate() {
        if shows_all || !is_unused(field) || is_echoed(index) {
            let fillings: Vec<&str> = field
                .fillings
                .iter()
                .map(|filling| &*filling.text)
                .collect();
            let mut text = Block::reserving(width - 2 * PADDING, reserved);
            text.add("code faint", &format!("{}:", field.port.name));
            text.follow(
                14,
                if field.freedom == Freedom::Required {
                    "code strong"
                } else {
                    "code"
                },
                &fillings.join(" or "),
            );
            card.add(
                index,
                field.port.is_result,
                text,
                has_decisions.then_some(field.freedom),
            );
        }
    }
    card
}

/// Text wraps to fit `width`.
pub fn wiring(wiring: &Wiring, width: i32) -> Picture {
    let width = width.clamp(420, 760);
    let labels = wiring
        .rules
        .iter()
        .map(|rule| text::width("code", &rule.label));
    let left_width = (labels.max().unwrap_or(0) + 2 * PADDING).clamp(110, width / 3);
    let right_x = MARGIN + left_width + width / 7;
    let right_width = width - right_x - MARGIN - ECHOES;
    let has_decisions = wiring
        .rules
        .iter()
        .flat_map(|rule| &rule.fields)
        .any(|field| field.freedom != Freedom::Fixed);

    let mut canvas = Canvas::default();
    canvas.text("strong faint", (MARGIN + PADDING, 22), "Design");
    canvas.text("strong faint", (right_x + PADDING, 22), "Platform");
    let mut y = 32;
    for rule in &wiring.rules {
        let platform = platform_card(rule, right_width, has_decisions);
        let right = Rect::new((right_x, y), (right_width, platform.height()));
        if is_switch(rule) {
            platform.draw(&mut canvas, right);
            y += right.height + 16;
            continue;
        }
        let mut design = Card::new("of-design", &rule.label, left_width);
        for (index, port) in rule.parameters.iter().enumerate() {
            design.add(
                index,
                port.is_result,
                Block::of(left_width - 2 * PADDING, "code", &port.name),
                None,
            );
        }
        let left = Rect::new((MARGIN, y), (left_width, design.height()));
        canvas.arrow(
            "edge maps-to",
            &[(left.right() + 8, y + 14), (right.x - 8, y + 14)],
        );
        let ports = [
            (left, design.draw(&mut canvas, left)),
            (right, platform.draw(&mut canvas, right)),
        ];
        wires(&mut canvas, rule, &ports);
        y += left.height.max(right.height) + 16;
    }
    canvas.finish(width, y)
}

fn wires(
    canvas: &mut Canvas,
    rule: &WiredRule,
    [(left, parameters), (right, fields)]: &[(Rect, Vec<(usize, i32)>); 2],
) {
    let height = |ports: &[(usize, i32)], index: usize| {
        ports.iter().find(|port| port.0 == index).map(|port| port.1)
    };
    for (index, y) in fields {
        let field = &rule.fields[*index];
        // A wire that only some of the mappings have is dashed.
        let class = if field.fillings.len() > 1 {
            "wire optional"
        } else {
            "wire"
        };
        for filling in &field.fillings {
            for from in filling
                .parameters
                .iter()
                .filter_map(|parameter| height(parameters, *parameter))
            {
                let middle = (left.right() + right.x) / 2;
                canvas.shape(
                    class,
                    (left.right(), from),
                    &format!("C{middle} {from} {middle} {y} {} {y}", right.x),
                );
                canvas.circle("plug", (left.right(), from), 4);
                canvas.circle("plug", (right.x, *y), 4);
            }
            if let Some(from) = filling.echoes.and_then(|echoed| height(fields, echoed)) {
                let (x, far) = (right.right(), right.right() + ECHOES + 12);
                canvas.shape(
                    class,
                    (x, from),
                    &format!("C{far} {from} {far} {y} {x} {y}"),
                );
                canvas.circle("plug", (x, from), 4);
                canvas.circle("plug", (x, *y), 4);
            }
        }
    }
}
