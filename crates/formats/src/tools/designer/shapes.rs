//! The machine in a plain drawing. The states come first and then the arrows, one at a time, so
//! only which states an arrow joins must be worked out from coordinates.

use crate::code::Code;
use crate::lexical::latex::line::{self as latex, LineKind};
use crate::reading::reader::Reader;
use crate::tools::picture::Picture;
use theory::machine::Model;
use theory::place::{Line, Point};
use theory::state::StateId;

/// An arrow's end may miss its circle by this share of the radius.
const TOLERANCE: f64 = 0.06;

pub const HOW_TO_START: &str = "Draw an arrow to it from an empty place.";

/// Coordinates are in pixels, with y pointing down.
pub enum Stroke {
    Circle(Point, f64),
    /// The name of the last state, or the label of the last arrow.
    Text(String),
    Shaft([Point; 2]),
    /// With its tip.
    Head(Point),
}

struct Link {
    ends: [Point; 2],
    tip: Option<Point>,
    label: Option<String>,
    line: Line,
}

fn distance(a: Point, b: Point) -> f64 {
    (a.x - b.x).hypot(a.y - b.y)
}

/// What was typed into the designer as plain text, with a line for each move.
pub fn plain(typed: &str) -> String {
    let typed =
        typed.replace("\\$", "$").replace('$', "\\$").replace("\\|", "|").replace("||", "\\\\");
    latex::plain(&typed, LineKind::Label)
}

/// The state whose circle a point is on. Circles may overlap, so the best fit wins.
fn state_at(point: Point, circles: &[(Point, f64)]) -> Option<StateId> {
    let misses =
        circles.iter().map(|&(centre, radius)| (distance(point, centre) / radius - 1.0).abs());
    let (state, miss) =
        StateId::all(circles.len()).zip(misses).min_by(|a, b| a.1.total_cmp(&b.1))?;
    (miss <= TOLERANCE).then_some(state)
}

pub fn machine(marks: Vec<(Stroke, Line)>, reader: &mut Reader) -> Option<Model> {
    let (mut picture, mut circles) = (Picture::default(), Vec::<(Point, f64)>::new());
    let (mut names, mut links) = (Vec::<String>::new(), Vec::<Link>::new());
    for (mark, line) in marks {
        match (mark, links.last_mut(), names.last_mut()) {
            (Stroke::Circle(centre, radius), ..) => {
                let is_outer = |&(middle, outer): &(Point, f64)| {
                    distance(middle, centre) < TOLERANCE * outer && radius < outer
                };
                match circles.iter().rposition(is_outer) {
                    Some(state) => picture.states.accept(StateId(state as u32)),
                    None => {
                        picture.states.add(&format!("s{}", circles.len()), line);
                        circles.push((centre, radius));
                        names.push(String::new());
                    }
                }
            }
            (Stroke::Shaft(ends), ..) => links.push(Link { ends, tip: None, label: None, line }),
            (Stroke::Head(tip), Some(Link { tip: free @ None, .. }), _) => *free = Some(tip),
            (Stroke::Text(text), Some(Link { label: free @ None, .. }), _) => {
                *free = Some(plain(&text))
            }
            (Stroke::Text(text), None, Some(name)) if name.is_empty() => *name = plain(&text),
            _ => {
                return reader.fail(
                    Code::NotUnderstood,
                    line,
                    "This text or arrowhead belongs to no state and no arrow.",
                );
            }
        }
        reader.room_for_states(circles.len())?;
        reader.room_for_rules(links.len())?;
    }
    picture.rename(names);
    for link in links {
        link.draw(&circles, &mut picture, reader)?;
    }
    reader.positions = circles.into_iter().map(|(centre, _)| centre).collect();
    picture.finish(HOW_TO_START, reader)
}

impl Link {
    /// The end nearer the tip is the target. An arrow from nowhere marks the start.
    fn draw(
        self,
        circles: &[(Point, f64)],
        picture: &mut Picture,
        reader: &mut Reader,
    ) -> Option<()> {
        let ends = self.tip.map(|tip| {
            let [a, b] = self.ends;
            if distance(a, tip) < distance(b, tip) { [b, a] } else { [a, b] }
                .map(|end| state_at(end, circles))
        });
        match ends {
            Some([Some(from), Some(to)]) => {
                picture.connect((from, to), self.label.as_deref(), self.line, reader)
            }
            Some([None, Some(start)]) => {
                picture.states.start(start);
                Some(())
            }
            _ => reader.fail(
                Code::NotUnderstood,
                self.line,
                "This arrow has no head, or its head touches no state.",
            ),
        }
    }
}
