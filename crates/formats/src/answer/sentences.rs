//! What a sentence says about the start, the accepting states and the stack.

use super::machine_names::MachineNames;
use crate::lexical::tokens::Phrase;
use crate::lexical::vocabulary::{self, Term};
use crate::notation::text::header::Key;

const MOST_PIECES: usize = 200;
/// A sentence with more words names a state only if it says "state"; and one with more bytes, a variable.
const MOST_WORDS_WITHOUT_NOUN: usize = 11;
const MOST_BYTES_WITHOUT_NOUN: usize = 30;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Mention<'a> {
    Key(Key),
    Name(&'a str),
}

/// The words and names of a sentence. Ideographic words have no spaces between them.
fn pieces_of(sentence: &str) -> Vec<&str> {
    let mut pieces = Vec::new();
    for mut rest in sentence.split(|c: char| c.is_whitespace() || ",:(){}=，：".contains(c)) {
        while !rest.is_empty() && pieces.len() < MOST_PIECES {
            let plain = rest.find(vocabulary::is_ideographic).unwrap_or(rest.len());
            let (piece, after) =
                rest.split_at(if plain > 0 { plain } else { vocabulary::first_word(rest) });
            pieces.push(piece);
            rest = after;
        }
    }
    pieces
}

/// The words of a sentence that say something about the machine, in their order.
fn mentions_in<'a>(sentence: &'a Phrase, names: &MachineNames) -> Vec<Mention<'a>> {
    const STACK: Mention = Mention::Key(Key::Stack);
    let (pieces, mut mentions) = (pieces_of(sentence), Vec::new());
    for (index, &piece) in pieces.iter().enumerate() {
        let is_put_on_stack =
            matches!(pieces[index + 1..], ["on", "the", "stack", ..] | ["is", "the", "bottom", ..]);
        if is_put_on_stack && names.symbols.contains(piece) && !mentions.contains(&STACK) {
            mentions.extend([STACK, Mention::Name(piece)]);
        }
        let (is_about_stack, word) = (mentions.last() == Some(&STACK), sentence.part(piece));
        let next = match () {
            () if is_about_stack && Term::any_has(&[Term::Empty, Term::None], piece) => {
                Mention::Name("ε")
            }
            () if is_about_stack && names.symbols.contains(piece) => Mention::Name(piece),
            () if names.states.contains(piece) => Mention::Name(piece),
            () if Term::Stack.has(piece) && mentions.contains(&STACK) => continue,
            () if Term::Stack.has(piece) => {
                mentions.pop_if(|last| *last == Mention::Key(Key::Start));
                STACK
            }
            () if word.says(Term::Start) && !is_about_stack => Mention::Key(Key::Start),
            () if word.says(Term::Accept) => Mention::Key(Key::Accept),
            () if Term::Reject.has(piece) => Mention::Key(Key::Reject),
            () => continue,
        };
        mentions.extend((mentions.last() != Some(&next)).then_some(next));
    }
    mentions
}

/// What a sentence names under each key, and whether it can be read in one way only.
pub fn claims(sentence: &Phrase, names: &MachineNames) -> (Vec<(Key, String)>, bool) {
    let is_short = (names.has_stack || sentence.letter_runs().count() <= MOST_WORDS_WITHOUT_NOUN)
        && (!names.is_grammar || sentence.len() <= MOST_BYTES_WITHOUT_NOUN);
    if !is_short && !sentence.says_any(&Term::NOUNS) {
        return (Vec::new(), true);
    }
    let mentions = mentions_in(sentence, names);
    let is_key = |mention: &Mention| matches!(mention, Mention::Key(_));
    let runs: Vec<&[Mention]> = mentions.chunk_by(|a, b| is_key(a) == is_key(b)).collect();
    let is_about_start =
        sentence.says(Term::Start) || sentence.contains("first") || sentence.contains("bottom");
    // With names at both ends, those after each key are the likelier.
    let skipped = usize::from(runs.len() % 2 == 1 && !is_key(&runs[0][0]));
    let mut is_clear = runs.len().is_multiple_of(2) && !sentence.says_any(&Term::DENIALS);
    let mut said = Vec::new();
    for pair in runs[skipped..].chunks_exact(2) {
        let (mut keys, mut named) = (Vec::new(), Vec::new());
        for mention in pair.concat() {
            match mention {
                Mention::Key(key) => keys.push(key),
                Mention::Name(name) => named.push(name),
            }
        }
        // In `q1, q2 (accepting)` the brackets may speak of the last name alone.
        is_clear &= named.len() == 1 || !sentence.contains('(') || is_key(&pair[0][0]);
        let may_start_stack =
            is_about_start && (named[0] == "ε" || names.symbols.contains(named[0]));
        for key in keys.into_iter().filter(|&key| key != Key::Stack || may_start_stack) {
            said.push((
                key,
                if key == Key::Accept { named.join(", ") } else { named[0].to_owned() },
            ));
        }
    }
    (said, is_clear)
}
