//! The LaTeX export: a picture of `\draw` and `\fill` alone, a tenth as large as on the screen.

use super::shapes::Stroke;
use crate::code::Code;
use crate::lexical::latex::tokens::without_comments;
use crate::reading::reader::Reader;
use crate::tools::picture::Lines;
use crate::tools::tikz::syntax::{Cursor, last_picture};
use crate::wording::code;
use theory::place::{Line, Point};

const SCALE: f64 = 10.0;

pub fn recognises(text: &str) -> bool {
    let picture = text.rfind("\\begin{tikzpicture}").map_or(text, |start| &text[start..]);
    picture.contains("\\draw")
        && picture.contains("circle")
        && !picture.contains("\\node")
        && !picture.contains("state")
}

fn numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let number = |text: &str| text.trim().parse().ok().filter(|value: &f64| value.abs() < 1e7);
    text.split([',', ':']).map(number).collect::<Option<Vec<f64>>>()?.try_into().ok()
}

fn place(cursor: &mut Cursor) -> Option<Point> {
    let [x, y] = numbers(cursor.place()?)?;
    Some(Point { x: SCALE * x, y: -SCALE * y })
}

/// The shape that follows `\draw` or `\fill`.
fn mark(statement: &str, is_filled: bool) -> Option<Stroke> {
    let cursor = &mut Cursor { text: statement, at: 0 };
    cursor.group('[', ']');
    let start = place(cursor)?;
    let mark = if is_filled {
        return Some(Stroke::Head(start));
    } else if cursor.take("node") {
        // Nothing in a label is escaped, so only its ends can be trusted.
        let label = cursor.rest().split_once('{')?.1.rsplit_once('}')?.0;
        let inside = label.strip_prefix('$').and_then(|rest| rest.strip_suffix('$'));
        return Some(Stroke::Text(inside.unwrap_or(label).to_owned()));
    } else if cursor.take("circle") {
        let [radius] = numbers(cursor.place()?)?;
        Stroke::Circle(start, SCALE * radius)
    } else if cursor.take("arc") {
        let [from, to, radius] = numbers(cursor.place()?)?;
        let ((from_sin, from_cos), (to_sin, to_cos)) =
            (from.to_radians().sin_cos(), to.to_radians().sin_cos());
        let end = Point {
            x: start.x + SCALE * radius * (to_cos - from_cos),
            y: start.y - SCALE * radius * (to_sin - from_sin),
        };
        Stroke::Shaft([start, end])
    } else {
        cursor.take("--").then_some(())?;
        Stroke::Shaft([start, place(cursor)?])
    };
    (cursor.take(";") && cursor.is_done()).then_some(mark)
}

pub fn marks(text: &str, reader: &mut Reader) -> Option<Vec<(Stroke, Line)>> {
    let text = &without_comments(text);
    let lines = Lines::of(text);
    let body = last_picture(text, "\\draw", &lines, reader);
    let commands = ["\\draw", "\\fill"]
        .into_iter()
        .flat_map(|command| text[body.clone()].match_indices(command));
    let mut starts: Vec<usize> =
        commands.map(|(at, _)| body.start + at).chain([body.end]).collect();
    starts.sort_unstable();
    let read = |pair: &[usize]| {
        let ((command, rest), line) =
            (text[pair[0]..pair[1]].split_at("\\draw".len()), lines.at(pair[0]));
        let message = || {
            format!(
                "{} is not a shape that the FSM designer draws.",
                code(text[pair[0]..pair[1]].trim())
            )
        };
        Some((
            mark(rest, command == "\\fill")
                .or_else(|| reader.fail(Code::NotUnderstood, line, message()))?,
            line,
        ))
    };
    starts.windows(2).map(read).collect()
}
