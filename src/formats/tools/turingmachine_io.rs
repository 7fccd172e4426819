//! The YAML of turingmachine.io, as typed there or as downloaded.

use super::value::Value;
use crate::formats::reading::reader::Reader;
use crate::formats::reading::turing::{TuringBuilder, shift};
use crate::formats::wording::{code, shortened};
use crate::theory::machine::Model;
use crate::theory::place::Line;
use crate::theory::turing::machine::{Action, Instruction, Read};

pub fn recognises(text: &str) -> bool {
    let has = |key: &str| text.lines().any(|line| line.trim_start().starts_with(key));
    has("source code:")
        || has("table:")
            && has("blank:")
            && !text.lines().any(|line| {
                line.split('#').next().is_some_and(|code| code.contains("->") || code.contains('δ'))
            })
}

fn parse(text: &str, first_line: u32, reader: &mut Reader) -> Option<Value> {
    serde_saphyr::from_str_with_options(text, serde_saphyr::options! { strict_booleans: true })
        .map_or_else(
            |error| {
                let cause = shortened(
                    error.without_snippet().to_string().lines().next().unwrap_or(""),
                    120,
                )
                .replace('`', "'");
                reader.syntax(
                    error.location().map(|place| first_line + place.line() as u32),
                    format!("The file's YAML is broken: {cause}."),
                )
            },
            Some,
        )
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let mut document = parse(text, 0, reader)?;
    if let Some(source) = document.get("source code").and_then(Value::text) {
        let first_line = text
            .lines()
            .position(|line| line.starts_with("source code:"))
            .map_or(0, |index| index as u32 + 1);
        document = parse(source, first_line, reader)?;
    }
    let (Some(table), Some(blank)) =
        (document.get("table"), document.get("blank").and_then(Value::text))
    else {
        return reader
            .syntax(None, "A turingmachine.io machine needs `blank`, `start state` and `table`.");
    };
    reader.room_for_states(table.pairs().len())?;
    let mut builder = TuringBuilder::new(if blank.trim().is_empty() { "□" } else { blank }, reader);
    let mut lines =
        text.lines().zip(1..).skip_while(|(line, _)| !line.trim_start().starts_with("table:"));
    let rows: Vec<(&str, &Value, Line)> = table
        .pairs()
        .iter()
        .map(|(name, row)| {
            let name = name.text().unwrap_or("");
            (
                name,
                row,
                lines
                    .find(|(line, _)| {
                        line.trim_start()
                            .strip_prefix(name)
                            .is_some_and(|rest| rest.trim_start().starts_with(':'))
                    })
                    .map(|(_, number)| number),
            )
        })
        .collect();
    for &(name, _, line) in &rows {
        builder.states.named(name, line);
    }
    document
        .get("start state")
        .and_then(|name| builder.states.find(name.text()?))
        .into_iter()
        .for_each(|start| builder.states.start(start));
    // The site has no notion of accepting. By custom, halting in `accept` does.
    rows.iter().filter(|(name, ..)| name.eq_ignore_ascii_case("accept")).for_each(
        |&(name, _, line)| {
            let state = builder.states.named(name, line);
            builder.states.accept(state)
        },
    );
    builder.customs.accepts = builder.customs.accepts.only_on_halting();
    for (name, row, line) in rows {
        let from = builder.states.named(name, line);
        for (symbols, order) in row.pairs() {
            let mut symbol = |value: &Value| {
                value.text().map(|name| {
                    if name == blank { TuringBuilder::BLANK } else { builder.symbol(name, reader) }
                })
            };
            let order = order
                .text()
                .and_then(|synonym| document.get("synonyms")?.get(synonym))
                .unwrap_or(order);
            let read = if let Value::List(several) = symbols {
                several.iter().map(&mut symbol).collect()
            } else {
                symbol(symbols).map(|one| vec![one])
            };
            let write = order.get("write").map_or(Some(None), |written| symbol(written).map(Some));
            let (direction, next) = ["L", "R"]
                .into_iter()
                .find_map(|key| Some((Some(key), order.get(key)?.text())))
                .unwrap_or((order.text(), None));
            let is_clear = order.pairs().len() <= 1 + usize::from(order.get("write").is_some());
            let to = next.map_or(Some(from), |next| builder.states.find(next));
            let (Some(read), Some(write), Some(shift), Some(to), true) =
                (read, write, direction.and_then(shift), to, is_clear)
            else {
                reader.syntax::<()>(line, format!("An instruction of {} is not `L`, `R` or like `{{write: x, R: next}}`, with a state of the table.", code(name)));
                continue;
            };
            builder.add(
                Instruction {
                    from,
                    to,
                    actions: vec![Action { read: Read::OneOf(read), write, shift }],
                    line,
                },
                reader,
            )?;
        }
    }
    builder.finish(1, "Name a state of the table after `start state:`.", reader)
}
