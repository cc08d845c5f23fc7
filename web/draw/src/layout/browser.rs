//! Asks dagre through `web/glue/workers/layout.ts`, which describes the lists of numbers.

use super::{Direction, EDGE_GAP, Link, NODE_GAP};
use crate::canvas::Point;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "glue:layout")]
extern "C" {
    #[wasm_bindgen(js_name = layOut)]
    fn lay_out(across: bool, gaps: &[i32], boxes: &[i32], links: &[i32]) -> Vec<i32>;
}

pub(super) fn place(sizes: &[Point], links: &[Link], direction: Direction) -> Vec<Vec<Point>> {
    let boxes: Vec<i32> = sizes.iter().flat_map(|size| [size.0, size.1]).collect();
    let numbers = |link: &Link| [link.from as i32, link.to as i32, link.label.0, link.label.1];
    let links: Vec<i32> = links.iter().flat_map(numbers).collect();
    let gaps = [NODE_GAP, EDGE_GAP, direction.rank_gap()];
    let mut answer = lay_out(direction == Direction::Across, &gaps, &boxes, &links).into_iter();
    let mut lists = Vec::new();
    while let Some(length) = answer.next() {
        lists.push(
            (0..length)
                .filter_map(|_| answer.next().zip(answer.next()))
                .collect(),
        );
    }
    lists
}
