//! The YAML of turingmachine.io, as typed there or as downloaded.

use super::value::{self, Value};
use crate::lexical::signs::shift;
use crate::reading::reader::Reader;
use crate::reading::turing::TuringBuilder;
use crate::wording::code;
use theory::alphabet::Symbol;
use theory::machine::Model;
use theory::place::Line;
use theory::turing::machine::{Action, Instruction, Read};

pub fn recognises(text: &str) -> bool {
    let has = |key: &str| text.lines().any(|line| line.trim_start().starts_with(key));
    has("source code:")
        || has("table:")
            && has("blank:")
            && !text.lines().any(|line| {
                line.split('#').next().is_some_and(|code| code.contains("->") || code.contains('δ'))
            })
}

/// The machine's own YAML, which a download has as text under `source code`.
fn source(text: &str, reader: &mut Reader) -> Option<Value> {
    let document: Value = value::from_yaml(text, 0, reader)?;
    let Some(source) = document.get("source code").and_then(Value::text) else {
        return Some(document);
    };
    let key_line = text.lines().position(|line| line.starts_with("source code:"));
    value::from_yaml(source, key_line.map_or(0, |index| index as u32 + 1), reader)
}

struct StateEntry<'a> {
    name: &'a str,
    instructions: &'a Value,
    line: Line,
}

/// The table's states, each with the next line of the text that has its name as a key.
fn entries<'a>(table: &'a Value, text: &str) -> Vec<StateEntry<'a>> {
    let mut lines =
        text.lines().zip(1..).skip_while(|(line, _)| !line.trim_start().starts_with("table:"));
    let mut entries = Vec::new();
    for (name, instructions) in table.pairs() {
        let name = name.text().unwrap_or("");
        let is_its_line = |line: &str| {
            line.trim_start()
                .strip_prefix(name)
                .is_some_and(|rest| rest.trim_start().starts_with(':'))
        };
        let line = lines.find(|(line, _)| is_its_line(line)).map(|(_, number)| number);
        entries.push(StateEntry { name, instructions, line });
    }
    entries
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let document = source(text, reader)?;
    let (Some(table), Some(blank)) =
        (document.get("table"), document.get("blank").and_then(Value::text))
    else {
        return reader
            .syntax(None, "A turingmachine.io machine needs `blank`, `start state` and `table`.");
    };
    reader.room_for_states(table.pairs().len())?;
    let mut builder = TuringBuilder::new(if blank.trim().is_empty() { "□" } else { blank }, reader);
    let entries = entries(table, text);
    for entry in &entries {
        let state = builder.states.named(entry.name, entry.line);
        // The site has no notion of accepting. By custom, halting in `accept` does.
        if entry.name.eq_ignore_ascii_case("accept") {
            builder.states.accept(state);
        }
    }
    if let Some(start) =
        document.get("start state").and_then(|name| builder.states.find(name.text()?))
    {
        builder.states.start(start);
    }
    builder.customs.accepts = builder.customs.accepts.only_on_halting();
    for StateEntry { name, instructions, line } in entries {
        let from = builder.states.named(name, line);
        for (symbols, instruction) in instructions.pairs() {
            let instruction = instruction
                .text()
                .and_then(|synonym| document.get("synonyms")?.get(synonym))
                .unwrap_or(instruction);
            let symbol = |value: &Value| {
                let name = value.text()?;
                Some(if name == blank {
                    TuringBuilder::BLANK
                } else {
                    builder.symbol(name, reader)
                })
            };
            let understood = action(symbols, instruction, symbol).and_then(|(action, next)| {
                Some((action, next.map_or(Some(from), |next| builder.states.find(next))?))
            });
            match understood {
                Some((action, to)) => {
                    builder.add(Instruction { from, to, actions: vec![action], line }, reader)?
                }
                None => {
                    let message = format!(
                        "An instruction of {} is not `L`, `R` or like `{{write: x, R: next}}`, with a state of the table.",
                        code(name)
                    );
                    reader.syntax::<()>(line, message);
                }
            }
        }
    }
    builder.finish(1, "Name a state of the table after `start state:`.", reader)
}

/// What `[a, b]: {write: x, R: next}` does, and the next state if it names one.
fn action<'a>(
    symbols: &Value,
    instruction: &'a Value,
    mut symbol: impl FnMut(&Value) -> Option<Symbol>,
) -> Option<(Action, Option<&'a str>)> {
    let read = match symbols {
        Value::List(several) => several.iter().map(&mut symbol).collect::<Option<_>>()?,
        one => vec![symbol(one)?],
    };
    let write = match instruction.get("write") {
        Some(written) => Some(symbol(written)?),
        None => None,
    };
    let keyed = ["L", "R"].into_iter().find_map(|key| Some((key, instruction.get(key)?.text())));
    let (direction, next) = keyed.or_else(|| Some((instruction.text()?, None)))?;
    let has_no_other_keys = instruction.pairs().len() <= 1 + usize::from(write.is_some());
    has_no_other_keys
        .then_some((Action { read: Read::OneOf(read), write, shift: shift(direction)? }, next))
}
