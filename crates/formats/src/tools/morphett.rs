//! The language of Anthony Morphett's simulator: lines of `state read write move next`.

use super::source::code_lines;
use crate::code::Code;
use crate::lexical::keywords::keyword;
use crate::lexical::scan::without_comment;
use crate::lexical::signs::{Sign, shift};
use crate::reading::reader::Reader;
use crate::reading::turing::TuringBuilder;
use crate::wording::code;
use theory::machine::Model;
use theory::place::Line;
use theory::state::StateId;
use theory::turing::machine::{Action, Instruction, Read, Shift};

/// The lines that are not comments, as fields. A last `!` is a breakpoint.
fn rows(text: &str) -> impl Iterator<Item = (Vec<&str>, Line)> {
    let lines = code_lines(text, |line| without_comment(line).split(';').next().unwrap_or(""));
    lines.map(|(text, line)| (text.split_whitespace().collect(), line))
}

/// A `*` is any state or symbol on the left, and "the same" on the right.
struct Quintuple<'a> {
    state: &'a str,
    read: &'a str,
    write: &'a str,
    shift: Shift,
    next: &'a str,
    line: Line,
}

fn rule<'a>(fields: &[&'a str], line: Line) -> Option<Quintuple<'a>> {
    let (&[state, read, write, direction, next] | &[state, read, write, direction, next, "!"]) =
        fields
    else {
        return None;
    };
    let shift = if direction == "*" {
        Shift::Stay
    } else {
        shift(direction).filter(|_| direction.starts_with(['l', 'r', 'L', 'R']))?
    };
    let are_symbols =
        [read, write].iter().all(|symbol| symbol.chars().count() == 1 && !Sign::Arrow.is(symbol));
    are_symbols.then_some(Quintuple { state, read, write, shift, next, line })
}

pub fn recognises(text: &str) -> bool {
    let (fitting, all) = rows(text).fold((0, 0), |(fitting, all), (fields, _)| {
        (fitting + usize::from(rule(&fields, None).is_some()), all + 1)
    });
    let has_header = text.lines().any(|line| line.starts_with("start:"));
    !has_header && (2 * fitting > all && !text.contains("->") || 4 * fitting > 3 * all)
}

pub fn read(text: &str, reader: &mut Reader) -> Option<Model> {
    let mut builder = TuringBuilder::new("_", reader);
    let mut rules = rules(text, reader)?;
    for rule in &rules {
        for name in [rule.state, rule.next].into_iter().filter(|&name| name != "*") {
            builder.states.named(name, rule.line);
        }
    }
    reader.room_for_states(builder.states.list.len())?;
    if let Some(start) = builder.states.find("0") {
        builder.states.start(start);
    }
    // An exact state goes before any state, and then an exact symbol before any symbol.
    rules.sort_by_key(|rule| (rule.state == "*", rule.read == "*"));
    for from in StateId::all(builder.states.list.len()) {
        let name = builder.states.list[from.index()].name.clone();
        if !name.starts_with("halt") {
            let applicable = rules.iter().filter(|rule| rule.state == name || rule.state == "*");
            add_instructions(from, applicable, &mut builder, reader)?;
        } else if keyword(&name) == "haltaccept" {
            builder.states.accept(from);
        } else if name != "halt" {
            builder.rejecting.push(from);
        }
    }
    builder.finish(1, "It must be called `0`.", reader)
}

/// The rules below any title, with an error for each line that is none.
fn rules<'a>(text: &'a str, reader: &mut Reader) -> Option<Vec<Quintuple<'a>>> {
    let mut rules = Vec::new();
    for (fields, line) in rows(text) {
        match rule(&fields, line) {
            Some(rule) => rules.push(rule),
            None if rules.is_empty() && fields[0] != "0" => {
                let message = format!(
                    "The line {} was taken as a title, and skipped.",
                    code(&fields.join(" "))
                );
                reader.assume(Code::SkippedTitle, line, message);
            }
            None => {
                let advice = "Write it like `0 a X r 1`: state, read, write, move, next state.";
                let message = format!("{} is not a rule. {advice}", code(&fields.join(" ")));
                reader.syntax::<()>(line, message);
            }
        }
        reader.room_for_rules(rules.len())?;
    }
    Some(rules)
}

/// Each rule of a state gets the symbols that no rule before it has taken.
fn add_instructions<'a>(
    from: StateId,
    rules: impl Iterator<Item = &'a Quintuple<'a>>,
    builder: &mut TuringBuilder,
    reader: &mut Reader,
) -> Option<()> {
    let mut unclaimed = Read::NoneOf(Vec::new());
    for rule in rules {
        let wanted = match rule.read {
            "*" => Read::NoneOf(Vec::new()),
            name => Read::OneOf(vec![builder.symbol(name, reader)]),
        };
        let left = unclaimed.without(&wanted);
        let read = unclaimed.without(&left);
        unclaimed = left;
        if read.is_empty() && rule.state != "*" {
            let message =
                "An earlier rule has the same state and symbol, so this one is never used.";
            reader.warn(Code::ShadowedRule, rule.line, message);
        }
        let write = (rule.write != "*").then(|| builder.symbol(rule.write, reader));
        let to = builder.states.find(rule.next).unwrap_or(from);
        let actions = vec![Action { read, write, shift: rule.shift }];
        builder.add(Instruction { from, to, actions, line: rule.line }, reader)?;
    }
    Some(())
}
