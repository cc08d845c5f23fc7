//! A neighbourhood of the composed system's states: those that the user has expanded, and the next.

use crate::{
    canvas::{Canvas, Picture, Point, Rect},
    layout::{Direction, Link, lay_out},
    machine::bare_name,
    text::Block,
};
use mapsynth_core::report::{Enabled, Layer, Outline, Simulation, Step};
use serde::{Deserialize, Serialize};

const TEXT_WIDTH: i32 = 220;
/// How many more of a state's successors each expansion of it shows.
const SUCCESSORS: usize = 5;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StateGraph {
    /// A state's key is its index in `paths`.
    pub picture: Picture,
    /// For each state, the ids of steps that lead to it.
    pub paths: Vec<Vec<String>>,
    /// For each state, whether it may have successors that are not drawn.
    pub has_more: Vec<bool>,
}

struct State<'a> {
    id: &'a str,
    path: Vec<String>,
    /// What the step that first led here made so.
    news: Vec<String>,
    breaks: &'a [String],
    /// Successors that are not drawn; unknown until it is expanded.
    hidden: Option<usize>,
    idle_steps: usize,
}

struct Arrow<'a> {
    ends: (usize, usize),
    steps: Vec<&'a Enabled>,
}

#[derive(Default)]
struct Graph<'a> {
    states: Vec<State<'a>>,
    arrows: Vec<Arrow<'a>>,
}

impl<'a> Graph<'a> {
    fn index(
        &mut self,
        id: &'a str,
        path: Vec<String>,
        news: Vec<String>,
        breaks: &'a [String],
    ) -> usize {
        self.states
            .iter()
            .position(|state| state.id == id)
            .unwrap_or_else(|| {
                self.states.push(State {
                    id,
                    path,
                    news,
                    breaks,
                    hidden: None,
                    idle_steps: 0,
                });
                self.states.len() - 1
            })
    }

    fn expand(&mut self, outline: &Outline, at: &'a Simulation) {
        let path: Vec<String> = at.trace.iter().map(|step| step.id.clone()).collect();
        let from = self.index(&at.state.id, path.clone(), Vec::new(), &at.broken);
        let is_idle = |next: &&Enabled| next.target == at.state.id && next.breaks.is_empty();
        let is_drawn = |next: &Enabled| {
            let mut leaving = self.arrows.iter().filter(|arrow| arrow.ends.0 == from);
            leaving.any(|arrow| arrow.steps[0].target == next.target)
        };
        let mut targets: Vec<Vec<&Enabled>> = Vec::new();
        // Attacks first, then the protocol's own steps, then what happens on the platform alone.
        for wanted in 0..3 {
            for next in at
                .enabled
                .iter()
                .filter(|next| rank(next) == wanted && !is_idle(next) && !is_drawn(next))
            {
                match targets
                    .iter_mut()
                    .find(|steps| steps[0].target == next.target)
                {
                    Some(steps) => steps.push(next),
                    None => targets.push(vec![next]),
                }
            }
        }
        self.states[from].hidden = Some(targets.len().saturating_sub(SUCCESSORS));
        self.states[from].idle_steps = at.enabled.iter().filter(is_idle).count();
        for steps in targets.into_iter().take(SUCCESSORS) {
            let first = steps[0];
            let path = path.iter().chain([&first.step.id]).cloned().collect();
            let to = self.index(
                &first.target,
                path,
                news(outline, &at.state.states, &first.step),
                &[],
            );
            self.arrows.push(Arrow {
                ends: (from, to),
                steps,
            });
        }
    }
}

fn rank(next: &Enabled) -> u8 {
    let is_designed = next
        .step
        .details
        .iter()
        .any(|label| label.layer == Layer::Design);
    if next.breaks.is_empty() {
        2 - u8::from(is_designed)
    } else {
        0
    }
}

fn news(outline: &Outline, before: &[usize], step: &Step) -> Vec<String> {
    let mut news = Vec::new();
    for moved in step
        .moves
        .iter()
        .filter(|moved| moved.state != before[moved.machine])
    {
        let machine = &outline.machines[moved.machine];
        let name = bare_name(machine);
        news.push(format!("{name} at {}", machine.states[moved.state].name));
    }
    for learned in &step.learned {
        news.push(format!(
            "{} knows {}",
            learned.node,
            learned.values.join(", ")
        ));
    }
    for change in &step.changes {
        news.push(format!("{} = {}", change.variable, change.to));
    }
    news
}

fn state_label(index: usize, state: &State) -> Block {
    let title = if state.path.is_empty() {
        "Start".into()
    } else {
        format!("State {index}")
    };
    let mut label = Block::of(TEXT_WIDTH, "strong", &title);
    match state.hidden {
        None => label.follow(0, "link", "+ expand"),
        Some(0) => {}
        Some(hidden) => label.follow(0, "link", &format!("+ {hidden} more")),
    }
    for fact in &state.news {
        label.add("plain", fact);
    }
    if !state.breaks.is_empty() {
        label.add("danger", &format!("broken: {}", state.breaks.join(", ")));
    }
    match state.idle_steps {
        0 => {}
        1 => label.add("faint", "1 step stays here"),
        steps => label.add("faint", &format!("{steps} steps stay here")),
    }
    label
}

fn arrow_label(arrow: &Arrow) -> Block {
    let first = arrow.steps[0];
    let mut label = Block::of(TEXT_WIDTH, "faint", &crate::parties(&first.step));
    // The platform's label is long, so it is there only where the design has none.
    let labels = first.step.details.iter().enumerate();
    for (_, shown) in labels.filter(|(index, label)| *index == 0 || label.layer == Layer::Design) {
        label.add(
            if shown.layer == Layer::Design {
                "code design"
            } else {
                "code platform"
            },
            &shown.request,
        );
        if let Some(node) = &shown.handed_to {
            label.follow(14, "remark", &format!("as {node} takes it"));
        }
    }
    for remark in crate::remarks(&first.step) {
        label.add("remark", &remark);
    }
    if !first.breaks.is_empty() {
        label.add("danger", &format!("breaks {}", first.breaks.join(", ")));
    }
    if arrow.steps.len() > 1 {
        label.add("faint", &format!("or {} more", arrow.steps.len() - 1));
    }
    label
}

/// An arrow that leaves by the top or bottom of a box would cut through the boxes beside it.
fn side_to_side(from: Rect, to: Rect, points: &[Point]) -> Vec<Point> {
    let side = |rect: Rect, other: Rect| {
        let (x, out) = if rect.x < other.x {
            (rect.right(), 16)
        } else {
            (rect.x, -16)
        };
        // Arrows that go back run a little lower, apart from those that go on.
        let y = rect.y + rect.height / 2 + if from.x < to.x { 0 } else { 10 };
        [(x, y), (x + out, y)]
    };
    let ([start, out], [end, before]) = (side(from, to), side(to, from));
    let between = points
        .get(1..points.len().saturating_sub(1))
        .unwrap_or_default();
    [&[start, out], between, &[before, end]].concat()
}

/// Each expansion ends at a state to expand; the first is the root. A repeat shows more successors.
pub fn state_graph(outline: &Outline, expansions: &[Simulation]) -> StateGraph {
    let mut graph = Graph::default();
    for expansion in expansions {
        graph.expand(outline, expansion);
    }
    let mut boxes: Vec<Block> = graph
        .states
        .iter()
        .enumerate()
        .map(|(index, state)| state_label(index, state))
        .collect();
    let (mut links, mut labels) = (Vec::new(), Vec::new());
    for arrow in &graph.arrows {
        let ((from, to), label) = (arrow.ends, arrow_label(arrow));
        if from == to {
            boxes[from].add(
                "danger",
                &format!(
                    "a step that stays breaks {}",
                    arrow.steps[0].breaks.join(", ")
                ),
            );
        } else {
            links.push(Link {
                from,
                to,
                label: (label.width() + 12, label.height() + 6),
            });
            labels.push(label);
        }
    }
    let sizes: Vec<_> = boxes
        .iter()
        .map(|label| (label.width() + 24, label.height() + 14))
        .collect();
    let layout = lay_out(&sizes, &links, Direction::Across);

    let mut canvas = Canvas::default();
    for (link, route) in links.iter().zip(&layout.routes) {
        canvas.arrow(
            "edge",
            &side_to_side(
                layout.boxes[link.from],
                layout.boxes[link.to],
                &route.points,
            ),
        );
    }
    for (label, route) in labels.iter().zip(&layout.routes) {
        canvas.rect("card", route.label, 6);
        label.draw(&mut canvas, (route.label.x + 6, route.label.y + 3));
    }
    for (index, (label, rect @ Rect { x, y, .. })) in boxes.iter().zip(&layout.boxes).enumerate() {
        let mut button = Canvas::default();
        button.rect("box", *rect, 10);
        label.draw(&mut button, (x + 12, y + 7));
        canvas.button("composed", &index.to_string(), button);
    }
    StateGraph {
        picture: canvas.finish(layout.size.0, layout.size.1),
        has_more: graph
            .states
            .iter()
            .map(|state| state.hidden != Some(0))
            .collect(),
        paths: graph.states.into_iter().map(|state| state.path).collect(),
    }
}
