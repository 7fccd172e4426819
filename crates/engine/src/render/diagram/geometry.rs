//! Vectors, boxes and the sizes of things in a diagram.

use crate::render::sketch::SketchNode;
use theory::place::Point;

pub const RADIUS: f64 = 20.0;
pub const LINE_HEIGHT: f64 = 16.0;
/// The width of a character of the fixed-width font at 13 pixels.
pub const CHARACTER: f64 = 7.9;

pub const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

/// A box or an ellipse: a centre, and half its width and height.
#[derive(Clone, Copy)]
pub struct Extent {
    pub centre: Point,
    pub half: Point,
}

impl Extent {
    pub fn of_node(node: &SketchNode, centre: Point) -> Self {
        Self {
            centre,
            half: point(
                RADIUS.max(node.name.chars().count() as f64 * CHARACTER / 2.0 + 9.0),
                RADIUS,
            ),
        }
    }

    pub fn of_label(lines: &[String], centre: Point) -> Self {
        let longest = lines.iter().map(|line| line.chars().count()).max().unwrap_or(0);
        Self {
            centre,
            half: point(
                longest as f64 * CHARACTER / 2.0 + 2.0,
                lines.len() as f64 * LINE_HEIGHT / 2.0,
            ),
        }
    }

    /// The smallest box that holds the points.
    pub fn around(points: impl IntoIterator<Item = Point>) -> Self {
        let widen = |(low, high): (Point, Point), at: Point| {
            (point(low.x.min(at.x), low.y.min(at.y)), point(high.x.max(at.x), high.y.max(at.y)))
        };
        let (low, high) =
            points.into_iter().fold((point(f64::MAX, f64::MAX), point(f64::MIN, f64::MIN)), widen);
        Self { centre: (low + high) * 0.5, half: (high - low) * 0.5 }
    }

    /// The point of the ellipse in the direction of `towards`.
    pub fn rim(self, towards: Point) -> Point {
        let direction = (towards - self.centre).unit();
        self.centre
            + direction
                * (1.0 / point(direction.x / self.half.x, direction.y / self.half.y).length())
    }

    /// The area that two boxes share.
    pub fn overlap(self, other: Self) -> f64 {
        let gap = self.centre - other.centre;
        (self.half.x + other.half.x - gap.x.abs()).max(0.0)
            * (self.half.y + other.half.y - gap.y.abs()).max(0.0)
    }

    pub fn holds(self, at: Point, margin: f64) -> bool {
        // Without a branch, a count over many points is vectorised.
        ((at.x - self.centre.x).abs() < self.half.x + margin)
            & ((at.y - self.centre.y).abs() < self.half.y + margin)
    }
}

/// A cubic Bézier curve.
#[derive(Clone, Copy)]
pub struct Curve(pub [Point; 4]);

impl Curve {
    pub fn at(&self, t: f64) -> Point {
        let ([a, b, c, d], s) = (self.0, 1.0 - t);
        a * (s * s * s) + b * (3.0 * s * s * t) + c * (3.0 * s * t * t) + d * (t * t * t)
    }

    /// Points along the curve, about ten pixels apart.
    pub fn samples(self) -> impl Iterator<Item = Point> {
        let [a, b, c, d] = self.0;
        let count = (((b - a).length() + (c - b).length() + (d - c).length()) / 11.0)
            .clamp(2.0, 60.0) as usize;
        (0..=count).map(move |step| self.at(step as f64 / count as f64))
    }
}
