//! Finite automata as JSON, with the fields of automata-lib's constructors.

use super::json;
use super::value::Value;
use crate::code::Code;
use crate::reading::builder::{AutomatonBuilder, States};
use crate::reading::reader::Reader;
use crate::wording::code;
use theory::machine::Model;
use theory::place::Line;

pub fn recognises(text: &str) -> bool {
    ["initial_state", "input_symbols", "final_states"]
        .iter()
        .any(|key| json::is_object(text) && text.contains(key))
}

/// A name, or a list of names. Numbers are names too.
fn names(value: Option<&Value>) -> Option<Vec<&str>> {
    match value {
        None | Some(Value::Nothing) => Some(Vec::new()),
        Some(Value::List(items)) => items.iter().map(Value::text).collect(),
        Some(single) => single.text().map(|name| vec![name]),
    }
}

const FIELDS: [&str; 7] = [
    "states",
    "input_symbols",
    "transitions",
    "initial_state",
    "final_states",
    "epsilon_symbol",
    "allow_partial",
];

/// A parsed file, with its text for finding lines.
struct JsonFile<'a> {
    text: &'a str,
    root: Value,
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let file = JsonFile { text, root: json::parse(text, reader)? };
    let Some(Value::Map(rows)) = file.root.get("transitions") else {
        let message = "The JSON needs `transitions`: an object with a state, then a symbol, then the targets.";
        return reader.syntax(file.line_of("transitions"), message);
    };
    let mut builder = AutomatonBuilder::new(file.states(reader)?);
    file.warn_of_unknown_fields(reader);
    for (name, row) in rows {
        file.add_row(name.text().unwrap_or_default(), row, &mut builder, reader)?;
    }
    builder.finish("Name it under `initial_state`.", reader)
}

impl JsonFile<'_> {
    fn line_of(&self, key: &str) -> Line {
        let quoted = format!("\"{key}\"");
        self.text.lines().position(|line| line.contains(&quoted)).map(|index| index as u32 + 1)
    }

    fn states(&self, reader: &mut Reader) -> Option<States> {
        let mut states = States::default();
        for key in ["initial_state", "states", "final_states"] {
            let Some(listed) = names(self.root.get(key)) else {
                let message = format!("`{key}` must be a name or a list of names.");
                return reader.syntax(self.line_of(key), message);
            };
            reader.room_for_states(listed.len())?;
            for name in listed {
                let state = states.named(name, None);
                match key {
                    "initial_state" => states.start(state),
                    "final_states" => states.accept(state),
                    _ => {}
                }
            }
        }
        Some(states)
    }

    fn warn_of_unknown_fields(&self, reader: &mut Reader) {
        let keys = self.root.pairs().iter().filter_map(|(key, _)| key.text());
        for key in keys.filter(|key| !FIELDS.contains(key)).take(8) {
            let message = format!("The field {} means nothing here, and was ignored.", code(key));
            reader.warn(Code::NotUnderstood, self.line_of(key), message);
        }
    }

    /// The FSM Builder has a list of start states, and its own letter for ε.
    fn epsilon(&self, reader: &Reader) -> Option<&str> {
        let is_builders = matches!(self.root.get("initial_state"), Some(Value::List(_)));
        let default = (is_builders && !reader.alphabet.declares("e")).then_some("e");
        self.root.get("epsilon_symbol").and_then(Value::text).or(default)
    }

    fn add_row(
        &self,
        name: &str,
        row: &Value,
        builder: &mut AutomatonBuilder,
        reader: &mut Reader,
    ) -> Option<()> {
        let from = builder.states.named(name, None);
        let cells: Option<Vec<_>> = row
            .pairs()
            .iter()
            .map(|(symbol, targets)| Some((symbol.text()?, names(Some(targets))?)))
            .collect();
        let Some(cells) = cells.filter(|_| matches!(row, Value::Map(_))) else {
            let message = format!(
                "The transitions of {} must map each symbol to a state or a list of states. Only finite automata are read from JSON.",
                code(name)
            );
            return reader.syntax(self.line_of("transitions"), message);
        };
        let epsilon = self.epsilon(reader);
        for (symbol, targets) in cells {
            let word = if Some(symbol) == epsilon { Vec::new() } else { reader.word(symbol) };
            for target in targets {
                let to = builder.states.named(target, None);
                builder.add((from, to), word.clone(), None, reader)?;
            }
        }
        Some(())
    }
}
