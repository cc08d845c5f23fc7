//! Places boxes and labelled arrows, with dagre.

use crate::canvas::{Point, Rect};
use dagre::{
    EdgeLabel, LayoutOptions, NodeLabel, RankDir,
    graph::{Graph, GraphOptions},
    layout::types::LabelPos,
};

/// It leaves room for the arrow into an initial state.
const MARGIN: Point = (30, 14);

/// An arrow between two different boxes. No two links have the same ends.
pub(crate) struct Link {
    pub from: usize,
    pub to: usize,
    pub label: Point,
}

pub(crate) struct Route {
    pub points: Vec<Point>,
    pub label: Rect,
}

pub(crate) struct Layout {
    pub boxes: Vec<Rect>,
    pub routes: Vec<Route>,
    pub size: Point,
}

pub(crate) fn lay_out(sizes: &[Point], links: &[Link], direction: RankDir) -> Layout {
    let mut graph = Graph::with_options(GraphOptions {
        directed: true,
        multigraph: true,
        compound: true,
    });
    let names: Vec<String> = (0..sizes.len()).map(|index| format!("n{index}")).collect();
    for (name, (width, height)) in names.iter().zip(sizes) {
        let (width, height) = (f64::from(*width), f64::from(*height));
        graph.set_node(
            name.clone(),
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
        graph.set_edge(
            names[link.from].clone(),
            names[link.to].clone(),
            Some(label),
            None,
        );
    }
    let options = LayoutOptions {
        rankdir: direction,
        nodesep: 22.0,
        edgesep: 14.0,
        ranksep: if direction == RankDir::LR { 90.0 } else { 56.0 },
        tie_keep_first: true,
        ..LayoutOptions::default()
    };
    dagre::layout(&mut graph, Some(options));

    let around = |x: Option<f64>, y: Option<f64>, size: Point| {
        let [x, y] = [x, y].map(|middle| middle.unwrap_or(0.0) as i32);
        Rect::new((x - size.0 / 2, y - size.1 / 2), size)
    };
    let placed = |(name, size): (&String, &Point)| {
        graph
            .node(name)
            .map_or_else(Rect::default, |node| around(node.x, node.y, *size))
    };
    let routed = |link: &Link| {
        let edge = graph.edge(&names[link.from], &names[link.to], None);
        let points = edge.iter().flat_map(|edge| &edge.points);
        Route {
            points: points
                .map(|point| (point.x as i32, point.y as i32))
                .collect(),
            label: edge.map_or_else(Rect::default, |edge| around(edge.x, edge.y, link.label)),
        }
    };
    framed(
        names.iter().zip(sizes).map(placed).collect(),
        links.iter().map(routed).collect(),
    )
}

/// Moves everything inside the margins.
fn framed(mut boxes: Vec<Rect>, mut routes: Vec<Route>) -> Layout {
    let rects = boxes.iter().chain(routes.iter().map(|route| &route.label));
    let corners = rects.flat_map(|rect| [(rect.x, rect.y), (rect.right(), rect.bottom())]);
    let points: Vec<Point> = corners
        .chain(routes.iter().flat_map(|route| route.points.clone()))
        .collect();
    let extreme = |pick: fn(i32, i32) -> i32| {
        points
            .iter()
            .copied()
            .reduce(|a, b| (pick(a.0, b.0), pick(a.1, b.1)))
            .unwrap_or_default()
    };
    let (least, most) = (extreme(i32::min), extreme(i32::max));
    let shift = |(x, y): Point| (x - least.0 + MARGIN.0, y - least.1 + MARGIN.1);
    for rect in boxes
        .iter_mut()
        .chain(routes.iter_mut().map(|route| &mut route.label))
    {
        (rect.x, rect.y) = shift((rect.x, rect.y));
    }
    for point in routes.iter_mut().flat_map(|route| &mut route.points) {
        *point = shift(*point);
    }
    let (right, bottom) = shift(most);
    Layout {
        boxes,
        routes,
        size: (right + MARGIN.1, bottom + MARGIN.1),
    }
}
