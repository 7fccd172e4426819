//! The language of Anthony Morphett's simulator: lines of `state read write move next`.

use crate::formats::keywords::keyword;
use crate::formats::notation::scan::without_comment;
use crate::formats::notation::text::source::{SourceLine, skip_title};
use crate::formats::reading::reader::Reader;
use crate::formats::reading::turing::{TuringBuilder, shift};
use crate::formats::wording::code;
use crate::theory::machine::Model;
use crate::theory::place::Line;
use crate::theory::state::StateId;
use crate::theory::turing::machine::{Action, Instruction, Read, Shift};

/// The lines that are not comments, as fields. A last `!` is a breakpoint.
fn rows(text: &str) -> impl Iterator<Item = (Vec<&str>, Line)> {
    let fields = text.lines().map(|line| {
        without_comment(line).split(';').next().unwrap_or("").split_whitespace().collect::<Vec<_>>()
    });
    fields.zip((1..).map(Some)).filter(|(fields, _)| !fields.is_empty())
}

fn rule<'a>(fields: &[&'a str]) -> Option<([&'a str; 4], Shift)> {
    let (&[state, read, write, direction, next] | &[state, read, write, direction, next, "!"]) =
        fields
    else {
        return None;
    };
    let shift = if direction == "*" {
        Some(Shift::Stay)
    } else {
        shift(direction).filter(|_| direction.starts_with(['l', 'r', 'L', 'R']))
    };
    shift
        .filter(|_| {
            [read, write].iter().all(|symbol| symbol.chars().count() == 1 && *symbol != "→")
        })
        .map(|shift| ([state, read, write, next], shift))
}

pub fn recognises(text: &str) -> bool {
    let (fitting, all) = rows(text).fold((0, 0), |(fitting, all), (fields, _)| {
        (fitting + usize::from(rule(&fields).is_some()), all + 1)
    });
    let has_header = text.lines().any(|line| line.starts_with("start:"));
    !has_header && (2 * fitting > all && !text.contains("->") || 4 * fitting > 3 * all)
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let mut builder = TuringBuilder::new("_", reader);
    let mut rules = Vec::new();
    for (fields, line) in rows(text) {
        match rule(&fields) {
            Some((rule, shift)) => rules.push((rule, shift, line)),
            None if rules.is_empty() && fields[0] != "0" => {
                skip_title(&[SourceLine { number: line, text: fields.join(" ") }], reader)
            }
            None => {
                let advice = "Write it like `0 a X r 1`: state, read, write, move, next state.";
                reader.syntax::<()>(
                    line,
                    format!("{} is not a rule. {advice}", code(&fields.join(" "))),
                );
            }
        }
        reader.room_for_rules(rules.len())?;
    }
    for &([state, _, _, next], _, line) in &rules {
        [state, next]
            .into_iter()
            .filter(|&name| name != "*")
            .for_each(|name| _ = builder.states.named(name, line));
    }
    reader.room_for_states(builder.states.list.len())?;
    builder.states.find("0").into_iter().for_each(|start| builder.states.start(start));
    // An exact state goes before any state, and then an exact symbol before any symbol.
    rules.sort_by_key(|&([state, read, ..], ..)| (state == "*", read == "*"));
    for from in StateId::all(builder.states.list.len()) {
        let name = builder.states.list[from.index()].name.clone();
        if name.starts_with("halt") {
            if keyword(&name) == "haltaccept" {
                builder.states.accept(from)
            } else {
                builder.rejecting.extend((name != "halt").then_some(from))
            }
            continue;
        }
        let mut unclaimed = Read::NoneOf(Vec::new());
        for &([state, read, write, next], shift, line) in
            rules.iter().filter(|([state, ..], ..)| *state == name || *state == "*")
        {
            let own = if read == "*" {
                Read::NoneOf(Vec::new())
            } else {
                Read::OneOf(vec![builder.symbol(read, reader)])
            };
            let left = unclaimed.without(&own);
            let read = std::mem::replace(&mut unclaimed, left).without(&unclaimed);
            if read.is_empty() && state != "*" {
                reader.warn(
                    "shadowed-rule",
                    line,
                    "An earlier rule has the same state and symbol, so this one is never used.",
                );
            }
            let action = Action {
                read,
                write: (write != "*").then(|| builder.symbol(write, reader)),
                shift,
            };
            builder.add(
                Instruction {
                    from,
                    to: builder.states.find(next).unwrap_or(from),
                    actions: vec![action],
                    line,
                },
                reader,
            )?;
        }
    }
    builder.finish(1, "It must be called `0`.", reader)
}
