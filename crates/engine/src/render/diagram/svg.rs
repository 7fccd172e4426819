//! A state diagram as SVG.

use maud::{Markup, PreEscaped, html};

use super::geometry::{Curve, Extent, LINE_HEIGHT, point};
use super::routing::RoutedDiagram;
use crate::render::sketch::Sketch;
use formats::wording::counted;
use theory::place::Point;

/// How diagrams look. A page sets the colours; on its own, a diagram is dark on white.
pub const STYLE: &str = include_str!("diagram.css");

fn whole(value: f64) -> i32 {
    value.round() as i32
}

fn push(path: &mut String, command: char, points: &[Point]) {
    for (index, at) in points.iter().enumerate() {
        let mut digits = itoa::Buffer::new();
        for (gap, value) in [(if index == 0 { command } else { ' ' }, at.x), (' ', at.y)] {
            path.push(gap);
            path.push_str(digits.format(whole(value)));
        }
    }
}

/// The lines and the arrowheads of several arrows, as two paths.
fn arrows<'a>(all: impl Iterator<Item = &'a [Curve]>) -> Markup {
    let (mut lines, mut heads) = (String::new(), String::new());
    for curves in all {
        let (Some(first), Some(last)) = (curves.first(), curves.last()) else { continue };
        let (tip, back) = (last.0[3], (last.at(0.9) - last.0[3]).unit());
        push(&mut lines, 'M', &first.0[..1]);
        curves[..curves.len() - 1].iter().for_each(|curve| push(&mut lines, 'C', &curve.0[1..]));
        push(&mut lines, 'C', &[last.0[1], last.0[2], tip + back * 5.0]);
        push(
            &mut heads,
            'M',
            &[tip, tip + back * 10.0 + back.left() * 4.0, tip + back * 10.0 - back.left() * 4.0],
        );
    }
    html! {
        @if !lines.is_empty() {
            path.line d=(PreEscaped(lines)) {} path.head d=(PreEscaped(heads)) {}
        }
    }
}

/// An `<svg>` element around `body`, sized to hold the points.
pub(super) fn framed(
    points: impl Iterator<Item = Point>,
    description: &str,
    body: Markup,
) -> Markup {
    let Extent { centre, half } = Extent::around(points);
    let (corner, size) = (centre - half - point(8.0, 8.0), (half + point(8.0, 8.0)) * 2.0);
    let view =
        format!("{} {} {} {}", whole(corner.x), whole(corner.y), whole(size.x), whole(size.y));
    // On a narrow screen it shrinks only so far, and then scrolls.
    html! {
        svg.diagram xmlns="http://www.w3.org/2000/svg" viewBox=(view) width=(whole(size.x)) height=(whole(size.y))
            style={ "min-width:" (whole(size.x * 0.6)) "px" } role="img" aria-label=(description) { (body) }
    }
}

/// `extra` goes inside the element, before the drawing.
fn drawn(sketch: &Sketch, extra: Markup) -> Markup {
    let routed = RoutedDiagram::of(sketch);
    let edges = |is_marked: bool| {
        sketch.edges.iter().zip(&routed.edges).filter(move |(edge, _)| edge.is_marked == is_marked)
    };
    let body = html! {
        (extra)
        (arrows(edges(false).map(|(_, (curves, _))| &curves[..]).chain(routed.start_arrows.chunks(1))))
        g.marked { (arrows(edges(true).map(|(_, (curves, _))| &curves[..]))) }
        @for Extent { centre, half } in &routed.on_lines {
            rect x=(whole(centre.x - half.x)) y=(whole(centre.y - half.y)) width=(whole(2.0 * half.x)) height=(whole(2.0 * half.y)) {}
        }
        @for (node, extent) in sketch.nodes.iter().zip(&routed.nodes) {
            @let (x, y) = (whole(extent.centre.x), whole(extent.centre.y));
            @for inset in [0.0, 4.0].iter().take(1 + usize::from(node.accepts)) {
                ellipse class=[node.is_marked.then_some("marked")] cx=(x) cy=(y) rx=(whole(extent.half.x - inset)) ry=(whole(extent.half.y - inset)) {}
            }
            text x=(x) y=(y + 4) { (node.name) }
        }
        @for (edge, (_, label)) in sketch.edges.iter().zip(&routed.edges) {
            @for (row, line) in edge.labels.iter().enumerate() {
                @let y = label.centre.y - label.half.y + LINE_HEIGHT * row as f64 + 12.0;
                text class=(if edge.is_marked { "label marked" } else { "label" }) x=(whole(label.centre.x)) y=(whole(y)) { (line) }
            }
        }
    };
    let boxes = routed.nodes.iter().chain(routed.edges.iter().map(|(_, label)| label));
    let corners =
        boxes.flat_map(|extent| [extent.centre - extent.half, extent.centre + extent.half]);
    framed(
        corners.chain(routed.ink.iter().copied()),
        &format!("A state diagram with {}", counted(sketch.nodes.len(), "state")),
        body,
    )
}

/// For a page that has [`STYLE`].
pub fn inline(sketch: &Sketch) -> Markup {
    drawn(sketch, html! {})
}

/// A file of its own.
pub fn svg_document(sketch: &Sketch) -> String {
    drawn(sketch, html! { style { (PreEscaped(STYLE)) ".diagram{background:#fff}" } }).into_string()
        + "\n"
}
