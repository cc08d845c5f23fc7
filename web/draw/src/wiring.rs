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
/// In an event with so few fields, that one holds `none` is worth a row.
const SMALL: usize = 4;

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
    let shows_all = rule.fields.len() <= SMALL;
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

/// Where the two cards of a rule go, across.
#[derive(Clone, Copy)]
struct Lane {
    left: i32,
    left_width: i32,
    right: i32,
    right_width: i32,
}

impl Lane {
    /// `wanted` is the width of the design's longest text.
    fn new(left: i32, width: i32, wanted: i32, gap: i32) -> Self {
        let left_width = (wanted + 2 * PADDING).min(width / 3).max(70);
        let right = MARGIN + left_width + gap;
        Lane {
            left: left + MARGIN,
            left_width,
            right: left + right,
            right_width: width - right - MARGIN - ECHOES,
        }
    }

    /// Gives its height. `parameters` are the indexes of those that get a row.
    fn draw(
        self,
        canvas: &mut Canvas,
        y: i32,
        rule: &WiredRule,
        parameters: impl Iterator<Item = usize>,
        has_decisions: bool,
    ) -> i32 {
        let platform = platform_card(rule, self.right_width, has_decisions);
        let right = Rect::new((self.right, y), (self.right_width, platform.height()));
        if is_switch(rule) {
            platform.draw(canvas, right);
            return right.height;
        }
        let mut design = Card::new("of-design", &rule.label, self.left_width);
        for index in parameters {
            let port = &rule.parameters[index];
            let name = Block::of(self.left_width - 2 * PADDING, "code", &port.name);
            design.add(index, port.is_result, name, None);
        }
        let left = Rect::new((self.left, y), (self.left_width, design.height()));
        canvas.arrow(
            "edge maps-to",
            &[(left.right() + 4, y + 14), (right.x - 4, y + 14)],
        );
        let ports = [
            (left, design.draw(canvas, left)),
            (right, platform.draw(canvas, right)),
        ];
        wires(canvas, rule, &ports);
        left.height.max(right.height)
    }
}

/// Text wraps to fit `width`.
pub fn wiring(wiring: &Wiring, width: i32) -> Picture {
    let width = width.clamp(420, 760);
    let labels = wiring
        .rules
        .iter()
        .map(|rule| text::width("code", &rule.label));
    let lane = Lane::new(0, width, labels.max().unwrap_or(0).max(90), width / 7);
    let has_decisions = wiring
        .rules
        .iter()
        .flat_map(|rule| &rule.fields)
        .any(|field| field.freedom != Freedom::Fixed);

    let mut canvas = Canvas::default();
    canvas.text("strong faint", (lane.left + PADDING, 22), "Design");
    canvas.text("strong faint", (lane.right + PADDING, 22), "Platform");
    let mut y = 32;
    for rule in &wiring.rules {
        y += lane.draw(
            &mut canvas,
            y,
            rule,
            0..rule.parameters.len(),
            has_decisions,
        ) + 16;
    }
    canvas.finish(width, y)
}

/// One mapping, small enough for a first screen: the `marked` decisions in bold and, if they are
/// few, the other fields that have a wire.
pub fn wiring_in_brief(wiring: &Wiring, marked: &[usize], width: i32) -> Picture {
    const FEW: usize = 6;
    let is_marked = |field: &WiredField| field.decision.is_some_and(|it| marked.contains(&it));
    let is_wired = |field: &WiredField| field.fillings.iter().any(|it| !it.parameters.is_empty());
    let mut rules = Vec::new();
    for rule in wiring.rules.iter().filter(|rule| !is_switch(rule)) {
        let mut brief = rule.clone();
        if wiring
            .rules
            .iter()
            .filter(|it| it.event == rule.event)
            .count()
            == 1
        {
            brief.label.clone_from(&rule.event);
        }
        for field in &mut brief.fields {
            field.freedom = if is_marked(field) {
                Freedom::Required
            } else {
                Freedom::Fixed
            };
        }
        let is_echoed = |index| {
            let mut fillings = rule
                .fields
                .iter()
                .filter(|it| is_marked(it))
                .flat_map(|it| &it.fillings);
            fillings.any(|it| it.echoes == Some(index))
        };
        for (index, field) in brief
            .fields
            .iter_mut()
            .enumerate()
            .filter(|_| rule.fields.len() > SMALL)
        {
            if !(is_marked(field) || is_echoed(index) || (marked.len() <= FEW && is_wired(field))) {
                field.fillings.clear();
            }
        }
        let has_mark = rule.fields.iter().any(is_marked);
        rules.extend((has_mark || marked.len() <= FEW).then_some(brief));
    }

    let width = width.clamp(340, 900);
    let mut bottoms = vec![
        MARGIN;
        if width >= 700 && rules.len() > 1 {
            2
        } else {
            1
        }
    ];
    let (mut canvas, column) = (Canvas::default(), width / bottoms.len() as i32);
    for rule in &rules {
        let fillings = || rule.fields.iter().flat_map(|it| &it.fillings);
        let wired = (0..rule.parameters.len())
            .filter(|index| fillings().any(|it| it.parameters.contains(index)));
        let names = wired.clone().map(|index| &rule.parameters[index].name);
        let wanted = names
            .chain([&rule.label])
            .map(|it| text::width("code", it))
            .max();
        let shortest = (0..bottoms.len())
            .min_by_key(|it| bottoms[*it])
            .unwrap_or(0);
        let lane = Lane::new(column * shortest as i32, column, wanted.unwrap_or(0), 28);
        bottoms[shortest] += lane.draw(&mut canvas, bottoms[shortest], rule, wired, false) + MARGIN;
    }
    canvas.finish(width, bottoms.into_iter().max().unwrap_or(MARGIN))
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
