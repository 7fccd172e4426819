//! The programs of turingmachinesimulator.com, in which each instruction takes two lines.

use super::source::{before_comment, code_lines};
use crate::lexical::signs::shift;
use crate::reading::reader::Reader;
use crate::reading::turing::TuringBuilder;
use crate::wording::counted;
use theory::machine::Model;
use theory::turing::machine::{LeftEnd, TuringAcceptance};

/// A header's key in lower case, and its value.
fn header(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.split_once(':')?;
    let key = key.trim().to_lowercase();
    ["name", "init", "accept"].contains(&&key[..]).then_some((key, value.trim()))
}

fn fields(line: &str) -> Vec<&str> {
    line.split(',').map(str::trim).collect()
}

pub fn recognises(text: &str) -> bool {
    let ends_in_move = |line: &str| {
        matches!(fields(line)[..], [_, _, .., "<" | ">" | "-"]) && !line.contains("->")
    };
    let lines = || code_lines(text, before_comment).map(|(line, _)| line);
    text.contains("init")
        && lines().any(|line| header(line).is_some_and(|(key, _)| key == "init"))
        && lines().any(ends_in_move)
        && lines().all(|line| header(line).is_some() || line.contains(',') || !line.contains('>'))
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let mut builder =
        TuringBuilder::of_tool("_", TuringAcceptance::ByEntering, LeftEnd::Open, reader);
    let mut body = Vec::new();
    for (text, line) in code_lines(text, before_comment) {
        let Some((key, value)) = header(text) else {
            body.push((fields(text), line));
            continue;
        };
        for name in fields(value).into_iter().filter(|name| !name.is_empty() && key != "name") {
            let state = builder.states.named(name, line);
            builder.states.mark(state, [key == "init", key == "accept"]);
            reader.room_for_states(builder.states.list.len())?;
        }
    }
    let tapes = body.first().map_or(1, |(fields, _)| fields.len().max(2) - 1);
    for pair in body.chunks(2) {
        let (condition, line) = &pair[0];
        let order = pair.get(1).map_or(&[][..], |(order, _)| order);
        let step = |tape: usize| {
            Some((condition[1 + tape], order[1 + tape], shift(order[1 + tapes + tape])?))
        };
        let is_whole = condition.len() == 1 + tapes && order.len() == 1 + 2 * tapes;
        let Some(steps) =
            is_whole.then(|| (0..tapes).map(step).collect::<Option<Vec<_>>>()).flatten()
        else {
            let message = format!(
                "No whole instruction starts here. For {}, one line has a state and what it reads, and the next a state, what it writes and its moves: `q0,a` and `q1,X,>`.",
                counted(tapes, "tape")
            );
            return reader.syntax(*line, message);
        };
        let ends = builder.states.ends(condition[0], order[0], *line);
        builder.add_named(ends, &steps, *line, reader)?;
    }
    builder.finish(tapes, "Name it in a line such as `init: q0`.", reader)
}
