//! Positions for a machine that its author did not draw. This is the only user of `dugong`.

use std::sync::{LazyLock, Mutex, PoisonError};

use dugong::graphlib::{Graph, GraphOptions};
use dugong::{EdgeLabel, GraphLabel, NodeLabel, RankDir};
use rustc_hash::FxHashMap;

use super::geometry::{Extent, RADIUS, point};
use crate::render::sketch::{Sketch, SketchEdge};
use theory::place::Point;

/// Above this the layout takes too long, and the states go on a circle.
const MOST_EDGES: usize = 400;

#[derive(Clone)]
pub struct Arrangement {
    pub centres: Vec<Point>,
    /// For each edge, the points between its ends and the centre of its label, where known.
    pub routes: Vec<Option<(Vec<Point>, Point)>>,
}

pub fn arrange(sketch: &Sketch) -> Arrangement {
    let is_small = sketch.nodes.len().max(sketch.edges.len()) <= MOST_EDGES;
    is_small.then(|| in_layers(sketch)).flatten().unwrap_or_else(|| {
        let count = sketch.nodes.len() as f64;
        let centre = |index: usize| {
            let (sin, cos) = (index as f64 / count * std::f64::consts::TAU).sin_cos();
            point(1.0 - cos, 1.0 - sin) * (count * 18.0)
        };
        Arrangement {
            centres: (0..sketch.nodes.len()).map(centre).collect(),
            routes: vec![None; sketch.edges.len()],
        }
    })
}

/// A width and a height, in whole units.
type Size = [u32; 2];

/// All that a layout depends on.
#[derive(PartialEq, Eq, Hash)]
struct LayoutTask {
    nodes: Vec<Size>,
    /// Sorted. Each points away from the start, and has whether it was turned for that, and its label's size.
    edges: Vec<([usize; 2], bool, Size)>,
}

/// A layout takes far longer than grading, and a class draws the same shapes again and again.
static LAYOUTS: LazyLock<Mutex<FxHashMap<LayoutTask, Arrangement>>> = LazyLock::new(Mutex::default);
const MOST_LAYOUTS: usize = 20_000;

fn size(width: f64, height: f64) -> Size {
    [width.ceil() as u32, height.ceil() as u32]
}

/// A loop is left out of the layout; its state's box is made taller instead.
fn node_box(sketch: &Sketch, index: usize) -> Size {
    let node_half = Extent::of_node(&sketch.nodes[index], Point::default()).half;
    let self_loop = sketch.edges.iter().find(|edge| edge.from == index && edge.to == index);
    let label = self_loop.map(|edge| Extent::of_label(&edge.labels, Point::default()).half);
    let width = 2.0 * node_half.x.max(label.map_or(0.0, |half| half.x - 20.0));
    size(width, 2.0 * RADIUS + label.map_or(0.0, |half| 50.0 + 4.0 * half.y))
}

/// States are numbered by their distance from the start, and an edge that leads back is turned round.
fn in_layers(sketch: &Sketch) -> Option<Arrangement> {
    let mut order: Vec<usize> = (0..sketch.nodes.len()).collect();
    order.sort_by_key(|&node| sketch.nodes[node].depth.unwrap_or(usize::MAX));
    let mut numbers = vec![0; order.len()];
    order.iter().enumerate().for_each(|(number, &node)| numbers[node] = number);
    let entry = |edge: &SketchEdge| {
        let (from, to) = (numbers[edge.from], numbers[edge.to]);
        let half = Extent::of_label(&edge.labels, Point::default()).half;
        ([from.min(to), from.max(to)], from > to, size(2.0 * half.x, 2.0 * half.y))
    };
    let mut edges: Vec<_> =
        sketch.edges.iter().filter(|edge| edge.from != edge.to).map(entry).collect();
    edges.sort_unstable();
    let nodes = order.iter().map(|&node| node_box(sketch, node)).collect();
    let laid = LayoutTask { nodes, edges: edges.clone() }.remembered()?;
    let route = |edge: &SketchEdge| laid.routes[edges.binary_search(&entry(edge)).ok()?].clone();
    Some(Arrangement {
        centres: numbers.iter().map(|&number| laid.centres[number]).collect(),
        routes: sketch.edges.iter().map(route).collect(),
    })
}

impl LayoutTask {
    fn remembered(self) -> Option<Arrangement> {
        let known = || LAYOUTS.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(arrangement) = known().get(&self) {
            return Some(arrangement.clone());
        }
        let arrangement = self.solve()?;
        let mut known = known();
        if known.len() < MOST_LAYOUTS {
            known.insert(self, arrangement.clone());
        }
        Some(arrangement)
    }

    fn solve(&self) -> Option<Arrangement> {
        let mut graph: Graph<NodeLabel, EdgeLabel, GraphLabel> =
            Graph::new(GraphOptions { multigraph: true, compound: true, directed: true });
        graph.set_graph(GraphLabel {
            rankdir: RankDir::LR,
            nodesep: 24.0,
            edgesep: 18.0,
            ranksep: 56.0,
            ..GraphLabel::default()
        });
        for (index, size) in self.nodes.iter().enumerate() {
            let [width, height] = size.map(f64::from);
            graph.set_node(index.to_string(), NodeLabel { width, height, ..NodeLabel::default() });
        }
        for (index, (ends, _, size)) in self.edges.iter().enumerate() {
            let ([from, to], [width, height]) =
                (ends.map(|end| end.to_string()), size.map(f64::from));
            let label = EdgeLabel { width, height, weight: 1.0, ..EdgeLabel::default() };
            graph.set_edge_named(from, to, Some(index.to_string()), Some(label));
        }
        dugong::layout(&mut graph).ok()?;
        let centre = |index: usize| {
            graph.node(&index.to_string()).and_then(|node| Some(point(node.x?, node.y?)))
        };
        let route = |index: usize| {
            let ([from, to], is_turned, _) = self.edges[index];
            let laid = graph.edge(&from.to_string(), &to.to_string(), Some(&index.to_string()))?;
            let inner = laid.points.get(1..laid.points.len().checked_sub(1)?)?;
            let mut between: Vec<Point> = inner.iter().map(|at| point(at.x, at.y)).collect();
            if is_turned {
                between.reverse();
            }
            Some((between, point(laid.x?, laid.y?)))
        };
        Some(Arrangement {
            centres: (0..self.nodes.len()).map(centre).collect::<Option<_>>()?,
            routes: (0..self.edges.len()).map(route).collect(),
        })
    }
}
