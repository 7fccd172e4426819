//! The text of the FSM simulator: a list under each of `#states`, `#initial`, `#accepting`,
//! `#alphabet` and `#transitions`.

use super::source::code_lines;
use crate::reading::builder::AutomatonBuilder;
use crate::reading::reader::{Dialect, Reader};
use crate::wording::code;
use theory::machine::Model;

pub fn recognises(text: &str) -> bool {
    let has =
        |heading: &str| text.contains(heading) && text.lines().any(|line| line.trim() == heading);
    has("#initial") && has("#transitions") && !text.contains("->")
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let (mut builder, mut heading) = (AutomatonBuilder::default(), "");
    for (text, line) in code_lines(text, |line| line) {
        match heading {
            _ if text.len() > 1 && text.starts_with('#') => heading = text,
            "" | "#alphabet" => {}
            "#states" | "#initial" | "#accepting" => {
                let state = builder.states.named(text, line);
                builder.states.mark(state, [heading == "#initial", heading == "#accepting"]);
            }
            _ => {
                let parts = text
                    .split_once(':')
                    .and_then(|(from, rest)| Some((from, rest.rsplit_once('>')?)));
                let (from, (symbol, targets)) = parts.or_else(|| {
                    let message =
                        format!("{} is not a transition. Write it like `s0:a>s1`.", code(text));
                    reader.syntax(line, message)
                })?;
                let label =
                    if symbol == "$" && !reader.alphabet.declares("$") { "" } else { symbol };
                for to in targets.split(',') {
                    let ends = builder.states.ends(from.trim(), to.trim(), line);
                    builder.connect(ends, label, Dialect::Text, line, reader)?;
                }
            }
        }
        reader.room_for_states(builder.states.list.len())?;
    }
    builder.finish("Name it under `#initial`.", reader)
}
