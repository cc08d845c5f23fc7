//! Which design process runs on which platform process.

use crate::{
    canvas::{Canvas, Picture, Rect},
    machine::layer_class,
    portrait,
    text::{Block, LINE},
};
use mapsynth_core::report::{Layer, Node, Outline};

const LEFT: i32 = 76;
const GAP: i32 = 30;

/// A process's key is its index among the outline's machines.
pub fn deployment(outline: &Outline, width: i32) -> Picture {
    let count = outline.nodes.len().max(1) as i32;
    let column = ((width - LEFT - 8) / count).clamp(118, 220);
    let middle = |index: usize| LEFT + column * index as i32 + column / 2;
    let (mut canvas, mut names) = (Canvas::default(), 0);
    for (index, node) in outline.nodes.iter().enumerate() {
        portrait::draw(
            &mut canvas,
            &node.name,
            (middle(index), 10 + portrait::SIZE / 2),
        );
        let name = Block::of(column, "name", &node.name);
        name.draw_centred(&mut canvas, (middle(index), portrait::SIZE + 14));
        names = names.max(name.height());
    }
    let mut y = portrait::SIZE + names + 22;
    for (layer, title) in [(Layer::Design, "Design"), (Layer::Platform, "Platform")] {
        let machine_of = |node: &Node| {
            if layer == Layer::Design {
                node.design
            } else {
                node.platform
            }
        };
        let label =
            |machine: usize| Block::of(column - 20, "code layer", &outline.machines[machine].name);
        let heights = outline
            .nodes
            .iter()
            .filter_map(machine_of)
            .map(|machine| label(machine).height());
        let Some(height) = heights.max().map(|height| height + 14) else {
            continue;
        };
        canvas.text("strong faint", (12, y + height / 2 + 4), title);
        for (index, node) in outline.nodes.iter().enumerate() {
            let Some(machine) = machine_of(node) else {
                continue;
            };
            let (x, label, mut button) = (middle(index), label(machine), Canvas::default());
            button.rect(
                "title",
                Rect::new((x - column / 2 + 6, y), (column - 12, height)),
                8,
            );
            label.draw_centred(&mut button, (x, y + (height - label.height()) / 2));
            canvas.button(layer_class(layer), &machine.to_string(), button);
            if layer == Layer::Platform && node.design.is_some() {
                canvas.arrow("edge", &[(x, y - GAP), (x, y)]);
                canvas.text("tag", (x + 9, y - GAP + LINE), "runs on");
            }
        }
        y += height + GAP;
    }
    canvas.finish(LEFT + column * count + 8, y - GAP + 12)
}
