//! Finite automata as JSON, with the fields of automata-lib's constructors.

use super::value::Value;
use crate::formats::reading::builder::AutomatonBuilder;
use crate::formats::reading::reader::Reader;
use crate::formats::wording::code;
use crate::theory::machine::Model;
use crate::theory::regular::automaton::{Label, Transition};

pub fn recognises(text: &str) -> bool {
    let start = text.trim_start().strip_prefix('{').map(str::trim_start);
    start.is_some_and(|rest| rest.starts_with(['"', '“', '\''])) && text.contains(':')
}

/// A name, or a list of names. Numbers are names too.
fn names(value: Option<&Value>) -> Option<Vec<&str>> {
    match value {
        None | Some(Value::Nothing) => Some(Vec::new()),
        Some(Value::List(items)) => items.iter().map(Value::text).collect(),
        Some(single) => single.text().map(|name| vec![name]),
    }
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let document: Value = match serde_json::from_str(text) {
        Ok(document) => document,
        Err(error) => {
            return reader.syntax(
                Some(error.line() as u32),
                format!("The file's JSON is broken: {}.", error.to_string().replace('`', "'")),
            );
        }
    };
    let line_of = |key: &str| {
        text.lines()
            .position(|line| line.contains(&format!("\"{key}\"")))
            .map(|index| index as u32 + 1)
    };
    let Some(Value::Map(rows)) = document.get("transitions") else {
        return reader.syntax(line_of("transitions"), "The JSON needs `transitions`: an object with a state, then a symbol, then the targets.");
    };
    let mut builder = AutomatonBuilder::default();
    for key in ["initial_state", "states", "final_states"] {
        let listed = names(document.get(key)).or_else(|| {
            reader.syntax(line_of(key), format!("`{key}` must be a name or a list of names."))
        })?;
        reader.room_for_states(listed.len())?;
        for name in listed {
            let state = builder.states.named(name, None);
            match key {
                "initial_state" => builder.states.start(state),
                "final_states" => builder.states.accept(state),
                _ => {}
            }
        }
    }
    let known = [
        "states",
        "input_symbols",
        "transitions",
        "initial_state",
        "final_states",
        "epsilon_symbol",
        "allow_partial",
    ];
    for key in document
        .pairs()
        .iter()
        .filter_map(|(key, _)| key.text())
        .filter(|key| !known.contains(key))
        .take(8)
    {
        reader.warn(
            "not-understood",
            line_of(key),
            format!("The field {} means nothing here, and was ignored.", code(key)),
        );
    }
    // The FSM Builder has a list of start states, and its own letter for ε.
    let builders_default = (matches!(document.get("initial_state"), Some(Value::List(_)))
        && !reader.alphabet.declares("e"))
    .then_some("e");
    let epsilon = document.get("epsilon_symbol").and_then(Value::text).or(builders_default);
    for (name, row) in rows {
        let name = name.text().unwrap_or_default();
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
            return reader.syntax(line_of("transitions"), message);
        };
        for (symbol, targets) in cells {
            let label = if Some(symbol) == epsilon {
                Label::Empty
            } else {
                Label::of_word(reader.word(symbol))
            };
            for target in targets {
                builder.transitions.push(Transition {
                    from,
                    label: label.clone(),
                    to: builder.states.named(target, None),
                    line: None,
                });
                reader.room_for_rules(builder.transitions.len())?;
            }
        }
    }
    builder.finish("Name it under `initial_state`.", reader)
}
