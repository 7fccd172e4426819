//! A pushdown automaton, one move a line: `p a Z -> q AZ`.

use rustc_hash::FxHashSet;

use super::entry::{Entry, HOW_TO_START, Names, mentioned};
use super::header::Key;
use super::source::Source;
use crate::lexical::empty_word::{is_any_spelling, is_empty_word_sign};
use crate::lexical::scan::{fields, unquoted};
use crate::lexical::signs::Sign;
use crate::notation::label::typed_word;
use crate::reading::builder::finish_pda;
use crate::reading::reader::Reader;
use theory::alphabet::{Alphabet, Word};
use theory::context_free::pda::{Move, Pda};
use theory::machine::Model;
use theory::place::Line;

/// The stack symbols of more than one character. `wholes` are the pops and the starting stack,
/// each of which is a long symbol unless its characters are shown to be symbols by themselves.
fn long_symbols<'a>(wholes: &[&'a str], start: &[&str], reader: &Reader) -> Vec<&'a str> {
    let singles: FxHashSet<char> = wholes
        .iter()
        .filter(|text| text.chars().count() == 1)
        .flat_map(|text| text.chars())
        .collect();
    let is_long = |text: &&str| {
        let indexed = text.starts_with(char::is_alphabetic)
            && text.chars().skip(1).all(|c| c.is_ascii_digit() || "'_".contains(c));
        let named = text.starts_with('<') && text.ends_with('>')
            || text.len() > 2
                && text.chars().skip(1).all(char::is_lowercase)
                && !text.chars().any(|c| singles.contains(&c));
        let is_bottom =
            start.contains(text) && wholes.iter().filter(|whole| *whole == text).nth(1).is_some();
        !is_any_spelling(text, &reader.alphabet)
            && unquoted(text).is_none()
            && !text.chars().all(|c| singles.contains(&c))
            && (indexed || named || is_bottom || reader.alphabet.declares(text))
    };
    let mut distinct = wholes.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    distinct.into_iter().take(4 * Alphabet::MAX).filter(is_long).collect()
}

fn stack_word(pieces: &[&str], stack: &mut Alphabet, line: Line, reader: &mut Reader) -> Word {
    let mut word = Word::new();
    for &piece in pieces {
        let stands_in =
            pieces.len() == 1 && stack.find(piece).is_none() && reader.takes_as_empty(piece, line);
        if stands_in || reader.is_empty_word(piece) {
            continue;
        }
        if let Some(name) = unquoted(piece) {
            word.push(stack.intern(name));
            continue;
        }
        let mut rest = piece;
        while let Some(c) = rest.chars().next() {
            let length =
                stack.longest_prefix(rest).map_or(c.len_utf8(), |symbol| stack.name(symbol).len());
            if !is_empty_word_sign(c) {
                word.push(stack.intern(&rest[..length]));
            }
            rest = &rest[length..];
        }
    }
    word
}

/// The stack's alphabet as far as it is known before the moves, and the stack at the start.
fn stack_of(source: &Source, entries: &[Entry], reader: &mut Reader) -> (Alphabet, Word) {
    let convention = reader.context.conventions.stack_start.as_deref().unwrap_or("");
    let mut start =
        fields(source.header(Key::Stack).map_or(convention, |header| &header.value), false);
    let is_no_stack = |piece: &str| Sign::EmptySet.is(piece) || piece == "empty";
    start.retain(|piece| !is_no_stack(piece));
    let pops = entries.iter().flat_map(|entry| entry.fields().into_iter().skip(1));
    let wholes: Vec<&str> = pops.chain(start.iter().copied()).collect();
    let mut stack = match source.header(Key::StackAlphabet) {
        Some(header) => Alphabet::new(header.symbols()),
        None => Alphabet::new(long_symbols(&wholes, &start, reader)),
    };
    // What is pushed together with other symbols is a symbol, even if it could stand in for `ε`.
    for push in
        entries.iter().flat_map(Entry::tuples).map(|tuple| tuple.get(1..).unwrap_or(&[]).concat())
    {
        let is_inside = |sign: &&str| {
            push.contains(sign)
                && push.len() > 1
                && !is_any_spelling(&push, &reader.alphabet)
                && wholes.contains(sign)
        };
        ["e", "_"].into_iter().filter(is_inside).for_each(|sign| _ = stack.intern(sign));
    }
    let initial_stack = stack_word(&start, &mut stack, None, reader);
    (stack, initial_stack)
}

/// What a move reads, and then what it pops. In `δ(q, , Z)` the empty word is nothing at all.
fn read_and_pop<'a>(entry: &Entry<'a>) -> Vec<&'a str> {
    let arguments = entry.fields();
    match arguments[..] {
        [only] if entry.is_tuple && entry.arguments.starts_with(',') => vec!["", only],
        [only] if entry.is_tuple && entry.arguments.ends_with(',') => vec![only, ""],
        _ => arguments,
    }
}

pub fn read(source: &Source, reader: &mut Reader) -> Option<Model> {
    let example = "p a Z -> q AZ";
    let entries = Entry::all(source, example, reader);
    let mut names = Names::new(entries.iter().map(|entry| entry.state));
    names.apply_headers(source, reader);
    let elsewhere = mentioned(source, &entries);
    let (mut stack, initial_stack) = stack_of(source, &entries, reader);
    let mut moves = Vec::new();
    for entry in &entries {
        let (padded, tuples) = (read_and_pop(entry), entry.tuples());
        let has_verb = tuples
            .iter()
            .flat_map(|tuple| tuple.iter().skip(1))
            .any(|piece| matches!(*piece, "push" | "pop"));
        if has_verb
            || padded.len() < 2
            || entry.value.is_empty()
            || tuples.iter().any(Vec::is_empty)
        {
            let message = format!(
                "A move needs a state, a symbol to read and a symbol to pop, then a state and what to push: `{example}`. Write `ε` for nothing."
            );
            reader.syntax::<()>(entry.line, message);
            continue;
        }
        let from = names.source(entry.state, entry.line, &elsewhere, reader);
        let read = match unquoted(padded[0]) {
            Some(inside) => reader.quoted(inside),
            None => typed_word(padded[0], entry.line, reader),
        };
        let pop = stack_word(&padded[1..], &mut stack, entry.line, reader);
        for tuple in tuples {
            let (to, push) = (
                names.one(tuple[0], entry.line),
                stack_word(&tuple[1..], &mut stack, entry.line, reader),
            );
            moves.push(Move {
                from,
                read: read.clone(),
                pop: pop.clone(),
                to,
                push,
                line: entry.line,
            });
            reader.room_for_rules(moves.len())?;
        }
    }
    let (states, starts) = names.states.finish(HOW_TO_START, reader)?;
    let acceptance = reader.context.conventions.pda_acceptance;
    finish_pda(
        Pda { states, starts, stack_alphabet: stack, initial_stack, moves, acceptance },
        reader,
    )
}
