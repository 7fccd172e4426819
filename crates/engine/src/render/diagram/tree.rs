//! A parse tree as SVG: leaves side by side, and each parent above the middle of its children.

use maud::{Markup, html};

use super::geometry::{CHARACTER, point};
use super::svg::framed;
use crate::outcome::figure::Branch;

const LEVEL: f64 = 44.0;

pub fn svg(branches: &[Branch]) -> Markup {
    let parents: Vec<Option<usize>> = (0..branches.len())
        .map(|index| {
            branches[..index].iter().rposition(|above| above.depth < branches[index].depth)
        })
        .collect();
    let is_leaf = |index: usize| !parents.contains(&Some(index));
    let width = |index: usize| branches[index].label.chars().count() as f64 * CHARACTER + 20.0;
    let (mut xs, mut next) = (vec![0.0; branches.len()], 0.0);
    for leaf in (0..branches.len()).filter(|&index| is_leaf(index)) {
        // An only child needs room for the names above it too.
        let is_only_child =
            |child: usize| parents.iter().filter(|&&parent| parent == parents[child]).count() == 1;
        let above = std::iter::successors(Some(leaf), |&child| {
            parents[child].filter(|_| is_only_child(child))
        });
        let room = above.map(width).fold(0.0, f64::max);
        (xs[leaf], next) = (next + room / 2.0, next + room);
    }
    for index in (0..branches.len()).rev().filter(|&index| !is_leaf(index)) {
        let children: Vec<f64> = (index..branches.len())
            .filter(|&child| parents[child] == Some(index))
            .map(|child| xs[child])
            .collect();
        xs[index] = (children[0] + children[children.len() - 1]) / 2.0;
    }
    let at = |index: usize| point(xs[index].round(), branches[index].depth as f64 * LEVEL);
    let twig = |(child, parent): (usize, &Option<usize>)| {
        parent.map(|parent| {
            format!(
                "M{} {} {} {}",
                at(parent).x,
                at(parent).y + 6.0,
                at(child).x,
                at(child).y - 14.0
            )
        })
    };
    let body = html! {
        path.line d=(parents.iter().enumerate().filter_map(twig).collect::<String>()) {}
        @for (index, branch) in branches.iter().enumerate() {
            text class=[is_leaf(index).then_some("marked")] x=(at(index).x) y=(at(index).y) { (branch.label) }
        }
    };
    let corners = (0..branches.len()).flat_map(|index| {
        [at(index) - point(width(index) / 2.0, 10.0), at(index) + point(width(index) / 2.0, 2.0)]
    });
    framed(corners, "A parse tree", body)
}
