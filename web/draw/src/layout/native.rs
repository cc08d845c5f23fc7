//! Asks dagre's Rust port.

use super::{Direction, EDGE_GAP, Link, NODE_GAP};
use crate::canvas::Point;
use dagre::{
    EdgeLabel, LayoutOptions, NodeLabel, RankDir,
    graph::{Graph, GraphOptions},
    layout::types::LabelPos,
};

pub(super) fn place(sizes: &[Point], links: &[Link], direction: Direction) -> Vec<Vec<Point>> {
    let mut graph = Graph::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: true,
    });
    let name = |index: usize| format!("n{index}");
    for (index, size) in sizes.iter().enumerate() {
        let (width, height) = (size.0.into(), size.1.into());
        graph.set_node(
            name(index),
            Some(NodeLabel {
                width,
                height,
                ..NodeLabel::default()
            }),
        );
    }
    for link in links {
        let (width, height) = (link.label.0.into(), link.label.1.into());
        let label = EdgeLabel {
            width,
            height,
            labelpos: LabelPos::Center,
            ..EdgeLabel::default()
        };
        graph.set_edge(name(link.from), name(link.to), Some(label), None);
    }
    let options = LayoutOptions {
        rankdir: if direction == Direction::Across {
            RankDir::LR
        } else {
            RankDir::TB
        },
        nodesep: NODE_GAP.into(),
        edgesep: EDGE_GAP.into(),
        ranksep: direction.rank_gap().into(),
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    let whole = |x: Option<f64>, y: Option<f64>| (x.unwrap_or(0.0) as i32, y.unwrap_or(0.0) as i32);
    let boxes = (0..sizes.len()).filter_map(|index| graph.node(&name(index)));
    let edges = links
        .iter()
        .filter_map(|link| graph.edge(&name(link.from), &name(link.to), None));
    let route = |edge: &EdgeLabel| {
        let points = edge
            .points
            .iter()
            .map(|point| (point.x as i32, point.y as i32));
        [whole(edge.x, edge.y)].into_iter().chain(points).collect()
    };
    boxes
        .map(|node| vec![whole(node.x, node.y)])
        .chain(edges.map(route))
        .collect()
}
