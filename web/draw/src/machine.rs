//! A process as a state machine. Transitions with the same ends share an arrow, and those that stay
//! in a state are listed inside it, so that many of them remain legible.

use crate::{
    canvas::{Canvas, Picture, Point, Rect},
    layout::{Direction, Link, lay_out},
    text::{self, Block},
};
use mapsynth_core::report::{Layer, Machine, Transition};

const TEXT_WIDTH: i32 = 260;
const TITLE_HEIGHT: i32 = 30;
const PADDING: i32 = 6;
const APPROACH: i32 = 20;
/// Room for the looping arrow before a transition that stays.
const LOOP: i32 = 20;

struct Label {
    /// Among the machine's transitions.
    index: usize,
    text: Block,
    /// The code of a transition that is labelled with words.
    tooltip: Option<String>,
}

/// The transitions from one state to another, one below the other.
struct Stack {
    ends: (usize, usize),
    labels: Vec<Label>,
}

impl Stack {
    fn indent(&self) -> i32 {
        if self.ends.0 == self.ends.1 { LOOP } else { 0 }
    }

    fn size(&self) -> Point {
        let sizes = self
            .labels
            .iter()
            .map(|label| (label.text.width(), label.text.height() + PADDING));
        let (width, height) = sizes.fold((0, 0), |all, one| (all.0.max(one.0), all.1 + one.1));
        (width + self.indent() + 2 * PADDING + 4, height + 4)
    }

    fn draw(&self, canvas: &mut Canvas, rect: Rect) {
        let mut y = rect.y + 2;
        for label in &self.labels {
            let (mut button, height) = (Canvas::default(), label.text.height() + PADDING);
            if let Some(tooltip) = &label.tooltip {
                button.tooltip(tooltip);
            }
            button.rect(
                "spot",
                Rect::new((rect.x + 2, y), (rect.width - 4, height)),
                5,
            );
            if self.indent() > 0 {
                button.shape(
                    "loop",
                    (rect.x + 20, y + 9),
                    "a5.5 5.5 0 1 0 .5 5m.5-10v5h-5",
                );
            }
            label.text.draw(
                &mut button,
                (rect.x + 2 + PADDING + self.indent(), y + PADDING / 2),
            );
            canvas.button("transition", &format!("t{}", label.index), button);
            y += height;
        }
    }
}

/// A transition as it is written, each part with its class.
fn code(machine: &Machine, transition: &Transition) -> Vec<(&'static str, String)> {
    let mut parts = vec![("code layer", transition.event.clone())];
    parts.extend((transition.guard.iter()).map(|guard| ("code", format!("if {guard}"))));
    if !transition.updates.is_empty() {
        parts.push((
            "code faint",
            format!("do {}", transition.updates.join(", ")),
        ));
    }
    let target = transition.target.iter();
    let target = target.filter(|target| **target != machine.states[transition.to].name);
    parts.extend(target.map(|target| ("code", format!("-> {target}"))));
    parts
}

fn label(machine: &Machine, index: usize) -> Label {
    let (transition, mut text) = (&machine.transitions[index], Block::new(TEXT_WIDTH));
    let code = code(machine, transition);
    let tooltip = match &transition.shown {
        Some(words) => {
            text.add("layer", words);
            let code = Vec::from_iter(code.into_iter().map(|part| part.1));
            Some(format!("{words}: {}", code.join(" ")))
        }
        None => {
            code.iter().for_each(|(class, part)| text.add(class, part));
            None
        }
    };
    Label {
        index,
        text,
        tooltip,
    }
}

fn stacks(machine: &Machine) -> Vec<Stack> {
    let mut stacks: Vec<Stack> = Vec::new();
    for (index, transition) in machine.transitions.iter().enumerate() {
        let label = label(machine, index);
        let ends = (transition.from, transition.to);
        match stacks.iter_mut().find(|stack| stack.ends == ends) {
            Some(stack) => stack.labels.push(label),
            None => stacks.push(Stack {
                ends,
                labels: vec![label],
            }),
        }
    }
    stacks
}

/// An arrow that grazed the top or bottom of its state would hide half of its head.
fn head_on(points: &[Point], state: Rect) -> Vec<Point> {
    let mut points = points.to_vec();
    if let Some(&(x, y)) = points.last() {
        for (side, out) in [(state.y, -APPROACH), (state.bottom(), APPROACH)] {
            if (y - side).abs() <= 1 {
                points.insert(points.len() - 1, (x, y + out));
            }
        }
    }
    points
}

/// Without its arguments.
pub(crate) fn bare_name(machine: &Machine) -> &str {
    machine.name.split('(').next().unwrap_or_default()
}

pub(crate) fn layer_class(layer: Layer) -> &'static str {
    match layer {
        Layer::Design => "of-design",
        Layer::Platform => "of-platform",
        _ => "of-observer",
    }
}

/// The keys are `s` and a state's index, and `t` and a transition's index.
pub fn machine(machine: &Machine) -> Picture {
    let (loops, arrows): (Vec<Stack>, Vec<Stack>) = stacks(machine)
        .into_iter()
        .partition(|stack| stack.indent() > 0);
    let loops_of = |state: usize| loops.iter().find(|stack| stack.ends.0 == state);
    let sizes = machine.states.iter().enumerate().map(|(index, state)| {
        let (width, height) = loops_of(index).map_or((0, 0), Stack::size);
        (
            width.max(text::width("strong", &state.name) + 36),
            height + TITLE_HEIGHT,
        )
    });
    let links: Vec<Link> = arrows
        .iter()
        .map(|stack| Link {
            from: stack.ends.0,
            to: stack.ends.1,
            label: stack.size(),
        })
        .collect();
    let layout = lay_out(&sizes.collect::<Vec<_>>(), &links, Direction::Down);

    let mut canvas = Canvas::default();
    for (link, route) in links.iter().zip(&layout.routes) {
        canvas.arrow("edge", &head_on(&route.points, layout.boxes[link.to]));
    }
    for (index, (state, rect)) in machine.states.iter().zip(&layout.boxes).enumerate() {
        canvas.rect("box", *rect, 10);
        let mut title = Canvas::default();
        title.rect(
            "title",
            Rect {
                height: TITLE_HEIGHT,
                ..*rect
            },
            10,
        );
        title.text(
            "strong centred",
            (rect.x + rect.width / 2, rect.y + 20),
            &state.name,
        );
        canvas.button("state", &format!("s{index}"), title);
        if let Some(stack) = loops_of(index) {
            stack.draw(
                &mut canvas,
                Rect {
                    y: rect.y + TITLE_HEIGHT,
                    ..*rect
                },
            );
        }
        for (stack, route) in arrows
            .iter()
            .zip(&layout.routes)
            .filter(|(stack, _)| stack.ends.0 == index)
        {
            canvas.rect("card", route.label, 6);
            stack.draw(&mut canvas, route.label);
        }
    }
    if let Some(first) = layout.boxes.first() {
        let y = first.y + TITLE_HEIGHT / 2;
        canvas.circle("head", (first.x - 17, y), 4);
        canvas.arrow("edge", &[(first.x - 17, y), (first.x, y)]);
    }
    let mut picture = Canvas::default();
    picture.group(layer_class(machine.layer), canvas);
    picture.finish(layout.size.0, layout.size.1)
}
