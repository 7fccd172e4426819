//! What a sentence says about the start, the accepting states and the stack.

use super::cast::Cast;
use crate::lexical::vocabulary::{self, Term};
use crate::notation::text::header::Key;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Telling<'a> {
    Key(Key),
    Name(&'a str),
}

/// The words of a sentence that say something about the machine, in their order.
fn telling_words<'a>(sentence: &'a str, cast: &Cast) -> Vec<Telling<'a>> {
    let mut told: Vec<Telling> = Vec::new();
    let tokens = sentence.split(|c: char| c.is_whitespace() || ",:(){}=，：".contains(c));
    let pieces = tokens.flat_map(|token| {
        if token.contains(vocabulary::is_ideographic) { split_scripts(token) } else { vec![token] }
    });
    let pieces: Vec<&str> = pieces.filter(|piece| !piece.is_empty()).take(200).collect();
    for (index, &token) in pieces.iter().enumerate() {
        if matches!(pieces[index + 1..], ["on", "the", "stack", ..] | ["is", "the", "bottom", ..])
            && cast.symbols.contains(token)
            && !told.contains(&Telling::Key(Key::Stack))
        {
            told.extend([Telling::Key(Key::Stack), Telling::Name(token)]);
        }
        let is_about_stack = told.last() == Some(&Telling::Key(Key::Stack));
        let next = match token {
            _ if is_about_stack && Term::any_has(&[Term::Empty, Term::None], token) => {
                Telling::Name("ε")
            }
            _ if is_about_stack && cast.symbols.contains(token) || cast.states.contains(token) => {
                Telling::Name(token)
            }
            _ if Term::Stack.has(token) && told.contains(&Telling::Key(Key::Stack)) => continue,
            _ if Term::Stack.has(token) => {
                told.pop_if(|last| *last == Telling::Key(Key::Start));
                Telling::Key(Key::Stack)
            }
            _ if Term::Start.is_in(token) && !is_about_stack => Telling::Key(Key::Start),
            _ if Term::Accept.is_in(token) => Telling::Key(Key::Accept),
            _ if Term::Reject.has(token) => Telling::Key(Key::Reject),
            _ => continue,
        };
        told.extend((told.last() != Some(&next)).then_some(next));
    }
    told
}

/// Ideographic words, and the names between them.
fn split_scripts(token: &str) -> Vec<&str> {
    let (mut pieces, mut rest) = (Vec::new(), token);
    while !rest.is_empty() {
        let plain = rest.find(vocabulary::is_ideographic).unwrap_or(rest.len());
        let (piece, after) =
            rest.split_at(if plain > 0 { plain } else { vocabulary::first_word(rest) });
        pieces.push(piece);
        rest = after;
    }
    pieces
}

/// What a sentence names under each key, and whether it can be read in one way only.
pub fn claims(sentence: &str, cast: &Cast) -> (Vec<(Key, String)>, bool) {
    let told = telling_words(sentence, cast);
    let is_key = |word: &Telling| matches!(word, Telling::Key(_));
    let runs: Vec<&[Telling]> = told.chunk_by(|a, b| is_key(a) == is_key(b)).collect();
    let speaks_of_stack_at_start =
        Term::Start.is_in(sentence) || sentence.contains("first") || sentence.contains("bottom");
    // With names at both ends, those after each key are the likelier.
    let skipped = usize::from(runs.len() % 2 == 1 && !is_key(&runs[0][0]));
    let mut said = Vec::new();
    let mut is_clear = runs.len().is_multiple_of(2) && !Term::any_in(&Term::DENIALS, sentence);
    for pair in runs[skipped.min(runs.len())..].chunks_exact(2) {
        let words = pair.concat();
        let names: Vec<&str> = words
            .iter()
            .filter_map(|word| if let Telling::Name(name) = word { Some(*name) } else { None })
            .collect();
        for key in words
            .iter()
            .filter_map(|word| if let Telling::Key(key) = word { Some(*key) } else { None })
        {
            let count = if key == Key::Accept { names.len() } else { 1 };
            let is_symbol = names[0] == "ε" || cast.symbols.contains(names[0]);
            // In `q1, q2 (accepting)` the brackets may speak of the last name alone.
            is_clear &= !(names.len() > 1 && sentence.contains('(') && !is_key(&words[0]));
            said.extend(
                (key != Key::Stack || speaks_of_stack_at_start && is_symbol)
                    .then(|| (key, names[..count].join(", "))),
            );
        }
    }
    let names_state = Term::any_in(&Term::NOUNS, sentence)
        || cast.has_stack
        || vocabulary::words(sentence).len() < 12;
    let is_stated = names_state
        && !(cast.is_grammar && !Term::any_in(&Term::NOUNS, sentence) && sentence.len() > 30);
    (if is_stated { said } else { Vec::new() }, is_clear)
}
