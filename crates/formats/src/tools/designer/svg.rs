//! The SVG export, by itself or pasted into a page.

use roxmltree::{Document, Node};

use super::shapes::Stroke;
use crate::code::Code;
use crate::reading::reader::Reader;
use crate::tools::picture::Lines;
use crate::wording::{code, shortened};
use theory::place::{Line, Point};

/// Graphviz draws ellipses too, but puts each into a group.
pub fn recognises(text: &str) -> bool {
    text.trim_start().starts_with('<')
        && text.contains("<svg")
        && text.contains("<ellipse")
        && !text.contains("<g ")
}

/// The numbers in an attribute, without the letters of a path between them.
fn numbers(element: Node, name: &str) -> Vec<f64> {
    let pieces = element.attribute(name).unwrap_or("").split([' ', ',', 'M', 'A']);
    pieces.filter_map(|piece| piece.parse().ok()).filter(|value: &f64| value.abs() < 1e7).collect()
}

fn mark(element: Node) -> Option<Stroke> {
    let one = |name: &str| numbers(element, name).first().copied();
    let outline = [numbers(element, "points"), numbers(element, "d")].concat();
    Some(match (element.tag_name().name(), &outline[..]) {
        ("ellipse", _) => Stroke::Circle(Point { x: one("cx")?, y: one("cy")? }, one("rx")?),
        ("text", _) => Stroke::Text(element.text().unwrap_or("").to_owned()),
        ("polygon", &[x, y, _, _, _, _]) => Stroke::Head(Point { x, y }),
        ("polygon", &[x, y, to_x, to_y]) | ("path", &[x, y, _, _, _, _, _, to_x, to_y]) => {
            Stroke::Shaft([Point { x, y }, Point { x: to_x, y: to_y }])
        }
        _ => return None,
    })
}

pub fn marks(text: &str, reader: &mut Reader) -> Option<Vec<(Stroke, Line)>> {
    let (lines, start) = (Lines::of(text), text.find("<svg")?);
    if text.matches("<svg").count() > 1 {
        return reader.fail(
            Code::SeveralAnswers,
            lines.at(start),
            "The file has more than one drawing. Hand in one for each exercise.",
        );
    }
    // This leaves out the DOCTYPE, so no entity is ever defined.
    let end = text
        .rfind("</svg>")
        .filter(|&end| end > start)
        .map_or(text.len(), |end| end + "</svg>".len());
    let document = match Document::parse(&text[start..end]) {
        Ok(document) => document,
        Err(error) => {
            let message = format!(
                "The drawing's XML is broken: {}.",
                shortened(&error.to_string(), 120).replace('`', "'")
            );
            return reader.fail(
                Code::BrokenXml,
                lines.at(start).map(|line| line + error.pos().row - 1),
                message,
            );
        }
    };
    let read = |element: Node| {
        let line = lines.at(start + element.range().start);
        let message = || {
            format!(
                "This {} is not a shape that the FSM designer draws.",
                code(element.tag_name().name())
            )
        };
        Some((mark(element).or_else(|| reader.fail(Code::NotUnderstood, line, message()))?, line))
    };
    document.root_element().children().filter(Node::is_element).map(read).collect()
}
