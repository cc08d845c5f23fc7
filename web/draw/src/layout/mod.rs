//! Places boxes and labelled arrows, with dagre.
//!
//! The browser runs dagre itself, as its Rust port would add 100 kB gzipped to the site. Elsewhere the
//! port runs. Either one's `place` gives a list of points for each box and then for each link: the
//! centre of the box or label, followed by a link's route.

#[cfg_attr(target_arch = "wasm32", path = "browser.rs")]
#[cfg_attr(not(target_arch = "wasm32"), path = "native.rs")]
mod library;

use crate::canvas::{Point, Rect};

const NODE_GAP: i32 = 22;
const EDGE_GAP: i32 = 14;
/// How far beyond a rank a route turns.
const BEND: i32 = 12;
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

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Direction {
    Down,
    Across,
}

impl Direction {
    fn rank_gap(self) -> i32 {
        match self {
            Direction::Down => 72,
            Direction::Across => 90,
        }
    }
}

pub(crate) fn lay_out(sizes: &[Point], links: &[Link], direction: Direction) -> Layout {
    let placed = library::place(sizes, links, direction);
    let around = |points: &[Point], size: Point| {
        Rect::new((points[0].0 - size.0 / 2, points[0].1 - size.1 / 2), size)
    };
    let boxes = placed
        .iter()
        .zip(sizes)
        .map(|(points, size)| around(points, *size));
    let routes = placed[sizes.len()..]
        .iter()
        .zip(links)
        .map(|(points, link)| Route {
            points: points[1..].to_vec(),
            label: around(points, link.label),
        });
    let (boxes, mut routes): (Vec<Rect>, Vec<Route>) = (boxes.collect(), routes.collect());
    let obstacles: Vec<Rect> = boxes
        .iter()
        .copied()
        .chain(routes.iter().map(|route| route.label))
        .collect();
    for route in &mut routes {
        route.points = straight_through_ranks(&route.points, &obstacles, direction);
    }
    framed(boxes, routes)
}

/// dagre gives a route one point in each rank, and a line from one to the next can pass behind a
/// neighbour's label. This one crosses each rank straight, and turns only between ranks.
fn straight_through_ranks(
    points: &[Point],
    obstacles: &[Rect],
    direction: Direction,
) -> Vec<Point> {
    // Turns a point, so that ranks always follow one another downwards.
    let turn = |(x, y): Point| {
        if direction == Direction::Down {
            (x, y)
        } else {
            (y, x)
        }
    };
    let mut route = Vec::from_iter(points.first().copied());
    for window in points.windows(3) {
        let ((x, middle), (_, next)) = (turn(window[1]), turn(window[2]));
        let depths = obstacles
            .iter()
            .map(|rect| (turn((rect.x, rect.y)).1, turn((rect.width, rect.height)).1));
        let in_rank = depths.filter(|(top, depth)| (top + depth / 2 - middle).abs() <= 1);
        let half = in_rank.map(|(_, depth)| depth / 2).max().unwrap_or(0);
        for offset in [-half - BEND, -half, half, half + BEND] {
            route.push(turn((x, middle + offset * (next - middle).signum())));
        }
    }
    route.extend(points.last());
    route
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
