//! JFLAP's finite and pushdown automata.

use super::diagram::{Diagram, HOW_TO_START};
use super::xml::Element;
use crate::code::Code;
use crate::reading::builder::{AutomatonBuilder, finish_pda};
use crate::reading::reader::{Dialect, Reader, spells_nothing};
use crate::wording::code;
use theory::alphabet::{Alphabet, Word};
use theory::context_free::pda::{Move, Pda};
use theory::machine::Model;
use theory::place::Line;

fn input<'a>(arrow: Element<'a>) -> &'a str {
    arrow.either_field(["read", "input"])
}

pub fn automaton(body: Element, reader: &mut Reader) -> Option<Model> {
    let Diagram { states, positions, arrows, .. } = Diagram::read(body, reader)?;
    reader.positions = positions;
    let mut builder = AutomatonBuilder { states, transitions: Vec::with_capacity(arrows.len()) };
    for (from, to, arrow) in arrows {
        builder.connect((from, to), input(arrow), Dialect::Jflap, arrow.line(), reader)?;
    }
    builder.finish(HOW_TO_START, reader)
}

fn is_ignored(c: char, reader: &Reader) -> bool {
    spells_nothing(c) && !reader.alphabet.declares_char(c)
}

/// Notes a typed ε or a stray space, which JFLAP takes for a symbol.
pub fn note_ignored(text: &str, line: Line, reader: &mut Reader) {
    if let Some(c) = text.chars().find(|&c| is_ignored(c, reader)) {
        let what = if c.is_whitespace() { "space".to_owned() } else { code(&c.to_string()) };
        let message = format!(
            "The {what} in {} was graded as nothing; JFLAP would read it as a symbol. Leave a field blank for the empty word.",
            code(text)
        );
        reader.assume(Code::JflapLiteral, line, message);
    }
}

fn stack_word(text: &str, stack: &mut Alphabet, line: Line, reader: &mut Reader) -> Word {
    if let Some(word) = stack.split(text).filter(|_| stack.declared() > 0) {
        return word;
    }
    note_ignored(text, line, reader);
    let kept = text.chars().filter(|&c| !is_ignored(c, reader));
    kept.map(|c| stack.intern(c.encode_utf8(&mut [0; 4]))).collect()
}

pub fn pda(body: Element, reader: &mut Reader) -> Option<Model> {
    let Diagram { states, positions, arrows, .. } = Diagram::read(body, reader)?;
    reader.positions = positions;
    let mut stack = body.alphabet("stack_alph");
    let declared_bottom =
        body.part("BOS_symbol").map(|bottom| bottom.field("value")).filter(|name| !name.is_empty());
    let bottom =
        declared_bottom.or(reader.context.conventions.stack_start.as_deref()).unwrap_or("Z");
    let initial_stack = stack_word(bottom, &mut stack, None, reader);
    let mut moves = Vec::new();
    for (from, to, arrow) in arrows {
        let (text, line) = (input(arrow), arrow.line());
        let pop = stack_word(arrow.field("pop"), &mut stack, line, reader);
        let push = stack_word(arrow.field("push"), &mut stack, line, reader);
        let is_list = text.len() > 1 && text.contains(',') && !reader.alphabet.declares(",");
        if is_list {
            let message = format!(
                "The label {} was graded as a choice; JFLAP would read its comma as a symbol.",
                code(text)
            );
            reader.assume(Code::JflapLiteral, line, message);
        }
        for piece in
            text.split(|c| is_list && c == ',').filter(|piece| !is_list || !piece.trim().is_empty())
        {
            note_ignored(if is_list { piece.trim() } else { piece }, line, reader);
            let read = reader.word(piece);
            moves.push(Move { from, read, pop: pop.clone(), to, push: push.clone(), line });
            reader.room_for_rules(moves.len())?;
        }
    }
    let (states, starts) = states.finish(HOW_TO_START, reader)?;
    let acceptance = reader.context.conventions.pda_acceptance;
    finish_pda(
        Pda { states, starts, stack_alphabet: stack, initial_stack, moves, acceptance },
        reader,
    )
}
