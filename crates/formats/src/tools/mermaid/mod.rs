//! Mermaid's state diagrams and flowcharts.

mod flowchart;
mod source;
mod states;

use crate::code::Code;
use crate::reading::reader::Reader;
use theory::machine::Model;

fn is_state_diagram(line: &str) -> bool {
    let first = line.split([' ', ';']).next().unwrap_or("").to_lowercase();
    ["statediagram", "statediagram-v2", "@startuml"].contains(&&first[..])
}

/// Whether a line is the first of a diagram.
pub fn is_opened_by(line: &str) -> bool {
    let words: Vec<&str> =
        line.split(';').next().unwrap_or("").split_whitespace().take(3).collect();
    let is_flowchart = matches!(
        words[..],
        ["flowchart" | "graph"] | ["flowchart" | "graph", "LR" | "RL" | "TD" | "TB" | "BT"]
    );
    is_flowchart || is_state_diagram(line.trim())
}

pub fn recognises(text: &str) -> bool {
    // In DOT, a brace follows `graph`.
    let mut lines = source::lines(text).map(|(line, _)| line);
    lines.next().is_some_and(is_opened_by)
        && lines.next().is_none_or(|second| !second.starts_with('{'))
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let (first, line) = source::lines(text).next()?;
    let (picture, how_to_start) = match is_state_diagram(first) {
        true => (states::read(text, reader)?, "Add an arrow such as `[*] --> q0`."),
        false => (flowchart::read(text, reader)?, "Add an arrow such as `start[ ] --> q0`."),
    };
    if picture.states.list.iter().all(|state| !state.accepting) {
        let message = "No state is marked as accepting, by `q --> [*]` or `q(((q)))`, but a style may be meant to mark one.";
        reader.warn(Code::DoubtfulReading, line, message);
    }
    picture.finish(how_to_start, reader)
}
