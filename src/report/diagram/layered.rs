//! Positions for a machine that its author did not draw. This is the only user of `dugong`.

use dugong::graphlib::{Graph, GraphOptions};
use dugong::{EdgeLabel, GraphLabel, NodeLabel, RankDir};

use super::geometry::{Extent, RADIUS, point};
use crate::report::sketch::{Sketch, SketchEdge};
use crate::theory::place::Point;

/// Above this the layout takes too long, and the states go on a circle.
const MOST_EDGES: usize = 400;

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

/// A loop is left out of the layout; its state's box is made taller instead.
fn node_box(sketch: &Sketch, index: usize) -> NodeLabel {
    let node = &sketch.nodes[index];
    let own_loop = sketch.edges.iter().find(|edge| edge.from == index && edge.to == index);
    let label = own_loop.map(|edge| Extent::of_label(&edge.labels, Point::default()).half);
    let width = 2.0
        * Extent::of_node(node, Point::default())
            .half
            .x
            .max(label.map_or(0.0, |half| half.x - 20.0));
    let height = 2.0 * RADIUS + label.map_or(0.0, |half| 50.0 + 4.0 * half.y);
    NodeLabel { width, height, ..NodeLabel::default() }
}

fn in_layers(sketch: &Sketch) -> Option<Arrangement> {
    let mut graph: Graph<NodeLabel, EdgeLabel, GraphLabel> =
        Graph::new(GraphOptions { multigraph: true, compound: true, directed: true });
    graph.set_graph(GraphLabel {
        rankdir: RankDir::LR,
        nodesep: 24.0,
        edgesep: 18.0,
        ranksep: 56.0,
        ..GraphLabel::default()
    });
    for index in 0..sketch.nodes.len() {
        graph.set_node(index.to_string(), node_box(sketch, index));
    }
    // Each edge points away from the start for the layout, and is turned back afterwards.
    let rank = |node: usize| (sketch.nodes[node].depth.unwrap_or(usize::MAX), node);
    let ends = |edge: &SketchEdge| {
        if rank(edge.from) < rank(edge.to) { (edge.from, edge.to) } else { (edge.to, edge.from) }
    };
    for (index, edge) in sketch.edges.iter().enumerate().filter(|(_, edge)| edge.from != edge.to) {
        let (half, (from, to)) =
            (Extent::of_label(&edge.labels, Point::default()).half, ends(edge));
        let label = EdgeLabel {
            width: 2.0 * half.x,
            height: 2.0 * half.y,
            weight: 1.0,
            ..EdgeLabel::default()
        };
        graph.set_edge_named(
            from.to_string(),
            to.to_string(),
            Some(index.to_string()),
            Some(label),
        );
    }
    dugong::layout(&mut graph).ok()?;
    let centre = |index: usize| {
        graph.node(&index.to_string()).and_then(|node| Some(point(node.x?, node.y?)))
    };
    let route = |(index, edge): (usize, &SketchEdge)| {
        let (from, to) = ends(edge);
        let laid = graph.edge(&from.to_string(), &to.to_string(), Some(&index.to_string()))?;
        let mut between: Vec<Point> = laid
            .points
            .get(1..laid.points.len().checked_sub(1)?)?
            .iter()
            .map(|at| point(at.x, at.y))
            .collect();
        if from != edge.from {
            between.reverse();
        }
        Some((between, point(laid.x?, laid.y?)))
    };
    Some(Arrangement {
        centres: (0..sketch.nodes.len()).map(centre).collect::<Option<_>>()?,
        routes: sketch.edges.iter().enumerate().map(route).collect(),
    })
}
