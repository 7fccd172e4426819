//! Curves and label positions for a diagram, chosen to keep clear of states and of each other.

use super::geometry::{Curve, Extent, point};
use super::layered::{Arrangement, arrange};
use crate::render::sketch::{Sketch, SketchEdge};
use theory::place::Point;

const SLANT: f64 = std::f64::consts::FRAC_1_SQRT_2;
/// Up, down, right, left, and the diagonals.
const DIRECTIONS: [Point; 8] = [
    point(0.0, -1.0),
    point(0.0, 1.0),
    point(1.0, 0.0),
    point(-1.0, 0.0),
    point(SLANT, -SLANT),
    point(-SLANT, -SLANT),
    point(SLANT, SLANT),
    point(-SLANT, SLANT),
];

#[derive(Default)]
pub struct RoutedDiagram {
    pub nodes: Vec<Extent>,
    /// For each edge, its curves and its label.
    pub edges: Vec<(Vec<Curve>, Extent)>,
    pub start_arrows: Vec<Curve>,
    /// The labels that a layout has put on their own lines.
    pub on_lines: Vec<Extent>,
    /// Points along all that is drawn so far.
    pub ink: Vec<Point>,
    labels: Vec<Extent>,
}

/// The author's positions, spread until states and labels have room; `None` if states coincide.
fn as_drawn(sketch: &Sketch) -> Option<Arrangement> {
    let at = &sketch.positions;
    let half_width = |node: usize| Extent::of_node(&sketch.nodes[node], Point::default()).half.x;
    let spread = |a: usize, b: usize, gap: f64| {
        (half_width(a) + half_width(b) + gap) / (at[a] - at[b]).length()
    };
    let apart = (0..at.len())
        .flat_map(|a| (0..a).map(move |b| (a, b)))
        .map(|(a, b)| spread(a, b, 54.0))
        .fold(0.5, f64::max);
    if at.is_empty() || apart > 4.0 {
        return None;
    }
    let joins = sketch.edges.iter().filter(|edge| edge.from != edge.to);
    let labelled = joins
        .map(|edge| {
            spread(
                edge.from,
                edge.to,
                24.0 + 2.0 * Extent::of_label(&edge.labels, Point::default()).half.x,
            )
        })
        .fold(0.0, f64::max);
    let scale = apart.max(labelled.min(1.8));
    Some(Arrangement {
        centres: at.iter().map(|&centre| centre * scale).collect(),
        routes: vec![None; sketch.edges.len()],
    })
}

/// The first candidate that costs nothing, or else the cheapest.
fn cheapest<T>(candidates: impl Iterator<Item = (f64, T)>) -> Option<T> {
    let mut best = (f64::INFINITY, None);
    for (cost, candidate) in candidates {
        if cost < best.0 {
            best = (cost, Some(candidate));
        }
        if cost == 0.0 {
            break;
        }
    }
    best.1
}

impl RoutedDiagram {
    pub fn of(sketch: &Sketch) -> Self {
        let Arrangement { centres, routes } = as_drawn(sketch).unwrap_or_else(|| arrange(sketch));
        let nodes = sketch
            .nodes
            .iter()
            .zip(centres)
            .map(|(node, centre)| Extent::of_node(node, centre))
            .collect();
        let mut routed = Self { nodes, ..Self::default() };
        let joins: Vec<Vec<Curve>> =
            sketch
                .edges
                .iter()
                .zip(&routes)
                .map(|(edge, route)| match route {
                    _ if edge.from == edge.to => Vec::new(),
                    Some((between, _)) => routed.through(edge, between),
                    None => vec![
                        routed.arc(
                            edge,
                            sketch
                                .edges
                                .iter()
                                .any(|other| (other.from, other.to) == (edge.to, edge.from)),
                        ),
                    ],
                })
                .collect();
        routed.ink.extend(joins.iter().flatten().flat_map(|curve| curve.samples()));
        routed.labels.extend(
            sketch.edges.iter().zip(&routes).filter_map(|(edge, route)| {
                Some(Extent::of_label(&edge.labels, route.as_ref()?.1))
            }),
        );
        routed.on_lines.clone_from(&routed.labels);
        (0..sketch.nodes.len())
            .filter(|&node| sketch.nodes[node].is_start)
            .for_each(|node| routed.add_start_arrow(node));
        let loops: Vec<_> = sketch
            .edges
            .iter()
            .map(|edge| (edge.from == edge.to).then(|| routed.add_loop(edge)))
            .collect();
        for (((edge, curves), self_loop), route) in
            sketch.edges.iter().zip(joins).zip(loops).zip(routes)
        {
            let drawn = match (self_loop, route) {
                (Some((curve, label)), _) => (vec![curve], label),
                (None, Some((_, centre))) => (curves, Extent::of_label(&edge.labels, centre)),
                (None, None) => {
                    let label = routed.add_label(edge, curves[0]);
                    (curves, label)
                }
            };
            routed.edges.push(drawn);
        }
        routed
    }

    /// A Catmull–Rom spline through the points of a layout.
    fn through(&self, edge: &SketchEdge, between: &[Point]) -> Vec<Curve> {
        let (from, to) = (self.nodes[edge.from], self.nodes[edge.to]);
        let ends = [
            from.rim(*between.first().unwrap_or(&to.centre)),
            to.rim(*between.last().unwrap_or(&from.centre)),
        ];
        let points = [&ends[..1], between, &ends[1..]].concat();
        let tangent = |index: usize| {
            (points[(index + 1).min(points.len() - 1)] - points[index.saturating_sub(1)]).unit()
        };
        let curve = |index: usize| {
            let (a, b) = (points[index], points[index + 1]);
            let reach = (b - a).length() / 3.0;
            Curve([a, a + tangent(index) * reach, b - tangent(index + 1) * reach, b])
        };
        (0..points.len() - 1).map(curve).collect()
    }

    /// The least bent arc that passes no other state. Two opposite edges both bend to their left.
    fn arc(&self, edge: &SketchEdge, has_opposite: bool) -> Curve {
        let (from, to) = (self.nodes[edge.from], self.nodes[edge.to]);
        let bends: &[f64] = if has_opposite {
            &[26.0, 64.0, 96.0, 140.0, 190.0]
        } else {
            &[0.0, 56.0, -56.0, 90.0, -90.0, 130.0, -130.0, 190.0, -190.0]
        };
        cheapest(bends.iter().map(|&bend| {
            let control =
                (from.centre + to.centre) * 0.5 + (to.centre - from.centre).unit().left() * bend;
            let (start, end) = (from.rim(control), to.rim(control));
            let curve = Curve([
                start,
                start + (control - start) * (2.0 / 3.0),
                end + (control - end) * (2.0 / 3.0),
                end,
            ]);
            // The curve stays within half its bend of the line between the two states.
            let across = (to.centre - from.centre).unit().left();
            let is_near = |node: &Extent| {
                (node.centre - from.centre).dot(across).abs()
                    < bend.abs() / 2.0 + 1.5 * (node.half.x + 10.0)
            };
            let others =
                self.nodes.iter().enumerate().filter(|&(index, node)| {
                    index != edge.from && index != edge.to && is_near(node)
                });
            let span = Extent::around([start, control, end]);
            let others: Vec<&Extent> = others
                .map(|(_, node)| node)
                .filter(|node| span.holds(node.centre, node.half.x + 10.0))
                .collect();
            let is_blocked = |at: &Point| others.iter().any(|node| node.holds(*at, 10.0));
            (
                if others.is_empty() {
                    0.0
                } else {
                    curve.samples().filter(is_blocked).count() as f64
                },
                curve,
            )
        }))
        .unwrap_or(Curve([from.centre; 4]))
    }

    /// How much of what is drawn lies in this box.
    fn clutter(&self, area: Extent) -> f64 {
        let boxes: f64 =
            self.nodes.iter().chain(&self.labels).map(|other| other.overlap(area)).sum();
        boxes + 40.0 * self.ink.iter().filter(|&&at| area.holds(at, 1.0)).count() as f64
    }

    fn add_start_arrow(&mut self, node: usize) {
        let state = self.nodes[node];
        let arrow = cheapest([3, 5, 7, 0, 1].into_iter().map(|side| {
            let tip = state.rim(state.centre + DIRECTIONS[side]);
            let tail = tip + DIRECTIONS[side] * 28.0;
            (
                self.clutter(Extent {
                    centre: tip + DIRECTIONS[side] * 22.0,
                    half: point(9.0, 9.0),
                }),
                Curve([tail, tail, tail, tip]),
            )
        }));
        self.ink.extend(arrow.iter().flat_map(|arrow| [0.0, 0.7, 0.9].map(|t| arrow.at(t))));
        self.start_arrows.extend(arrow);
    }

    fn add_loop(&mut self, edge: &SketchEdge) -> (Curve, Extent) {
        let (state, size) =
            (self.nodes[edge.from], Extent::of_label(&edge.labels, Point::default()));
        let (curve, label) = cheapest(DIRECTIONS.into_iter().map(|out| {
            let (foot, side) = (state.rim(state.centre + out), out.left());
            let ends = [1.0, -1.0].map(|sign| state.rim(foot + side * (10.0 * sign)));
            let curve = Curve([
                ends[0],
                foot + out * 38.0 + side * 24.0,
                foot + out * 38.0 - side * 24.0,
                ends[1],
            ]);
            let label = Extent {
                centre: foot + out * (31.0 + out.x.abs() * size.half.x + out.y.abs() * size.half.y),
                ..size
            };
            (
                self.clutter(Extent { centre: foot + out * 21.0, half: point(14.0, 14.0) })
                    + self.clutter(label),
                (curve, label),
            )
        }))
        .unwrap_or((Curve([state.centre; 4]), size));
        self.ink.extend(curve.samples());
        self.labels.push(label);
        (curve, label)
    }

    /// Beside the middle of the curve, on the outside of its bend, unless something is there.
    fn add_label(&mut self, edge: &SketchEdge, curve: Curve) -> Extent {
        let size = Extent::of_label(&edge.labels, Point::default());
        let bulge = curve.at(0.5) - (curve.0[0] + curve.0[3]) * 0.5;
        let outwards = if bulge.length() > 1.0 { bulge } else { point(0.2, -1.0) };
        let places = [1.0, -1.0]
            .into_iter()
            .flat_map(|side| [0.5, 0.38, 0.62, 0.26, 0.74, 0.16].map(|t| (t, side)));
        let label = cheapest(places.map(|(t, side)| {
            let normal = (curve.at(t + 0.02) - curve.at(t - 0.02)).unit().left();
            let normal = normal * (side * normal.dot(outwards).signum());
            let label = Extent {
                centre: curve.at(t)
                    + normal * (3.0 + normal.x.abs() * size.half.x + normal.y.abs() * size.half.y),
                ..size
            };
            (self.clutter(label), label)
        }))
        .unwrap_or(size);
        self.labels.push(label);
        label
    }
}
