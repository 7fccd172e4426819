//! The `key: value` lines of a typed file, in their many spellings.

use crate::lexical::keywords::is_among;
use crate::lexical::scan::{enclosed, fields, split_at_arrow, unquoted};
use crate::lexical::signs::after_arrow;
use crate::lexical::vocabulary::{self, Term};
use theory::place::Line;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Start,
    Accept,
    States,
    Alphabet,
    Stack,
    StackAlphabet,
    Blank,
    Reject,
    /// A heading, or a part of the formal definition that the rules already show.
    Heading,
}

/// Spellings in lower case, without spaces and without a last "state(s)" or "symbol(s)".
const KEYS: &[(&str, Key)] = &[
    ("start starts starting initial initials init begin startvariable", Key::Start),
    ("accept accepts accepting accepted acceptance final finals end halt halting", Key::Accept),
    ("alphabet sigma input inputalphabet terminals terminal σ", Key::Alphabet),
    ("stackstart startstack initialstack stackbottom bottom stackinit", Key::Stack),
    ("stackalphabet gamma γ", Key::StackAlphabet),
    ("blank", Key::Blank),
    ("reject rejects rejecting", Key::Reject),
    (
        "transitions transition transitionfunction transitiontable table delta δ rules productions variables nonterminals grammar dfa nfa pda cfg tm tapes tapealphabet",
        Key::Heading,
    ),
];

fn key_of(written: &str, separator: char) -> Option<Key> {
    let name: String =
        written.chars().filter(|c| !" _-*()".contains(*c)).flat_map(char::to_lowercase).collect();
    match (written, &name[..]) {
        ("F", _) => return Some(Key::Accept),
        ("Q", _) | (_, "states") => return Some(Key::States),
        ("q0" | "s", _) if separator == '=' => return Some(Key::Start),
        (_, "stack" | "stacksymbol") => return Some(Key::Stack),
        (_, "stacksymbols") => return Some(Key::StackAlphabet),
        _ => {}
    }
    let stem = ["states", "state", "symbols", "symbol"]
        .iter()
        .find_map(|ending| name.strip_suffix(ending));
    let listed = KEYS.iter().find(|(names, _)| is_among(names, stem.unwrap_or(&name)));
    listed.map(|&(_, key)| key).or_else(|| key_in_words(written))
}

/// The key that a label names in so many words, such as `Set of accepting states` or `Begintoestand`.
pub fn key_in_words(label: &str) -> Option<Key> {
    let mut words = vocabulary::words(label);
    words.retain(|word| {
        !Term::Filler.has(word) && !Term::any_has(&Term::NOUNS, word) && !["s", "n"].contains(word)
    });
    let is_only = |terms: &[Term]| {
        words.iter().all(|word| Term::any_has(terms, word))
            && terms.iter().all(|term| words.iter().any(|word| term.has(word)))
    };
    let keys: [(&[Term], Key); 3] = [
        (&[Term::Start], Key::Start),
        (&[Term::Accept], Key::Accept),
        (&[Term::Start, Term::Stack], Key::Stack),
    ];
    let is_plain = !label.contains(|c: char| c.is_ascii_digit() || "→>,{".contains(c));
    keys.into_iter().find(|(terms, _)| is_plain && is_only(terms)).map(|(_, key)| key)
}

#[derive(Clone)]
pub struct Header {
    pub key: Key,
    pub value: String,
    pub line: Line,
}

impl Header {
    /// The headers of a line: none, one, or several side by side.
    pub fn all_in(text: &str, line: Line) -> Vec<Self> {
        let (mut headers, mut next) = (Vec::new(), Self::parse(text, line));
        while let Some(mut header) = next.take() {
            let gaps = header.value.match_indices([' ', ',', ';']).take(if headers.len() < 8 {
                100
            } else {
                0
            });
            if let Some((at, later)) = gaps
                .into_iter()
                .find_map(|(at, _)| Some((at, Self::parse(&header.value[at + 1..], line)?)))
            {
                header.value = header.value[..at].trim_end_matches([' ', ',', ';']).to_owned();
                next = Some(later);
            }
            headers.push(header);
        }
        headers
    }

    fn parse(text: &str, line: Line) -> Option<Self> {
        let at = text.find([':', '='])?;
        let (written, rest) = text.split_at(at);
        if after_arrow(rest).is_some() || written.chars().nth(45).is_some() {
            return None;
        }
        let key = key_of(written.trim(), rest.chars().next()?)?;
        let value =
            rest[1..].trim_start_matches('=').trim_start_matches("**").trim().trim_end_matches(';');
        (key != Key::Heading || split_at_arrow(value).is_none() && !value.starts_with("{("))
            .then(|| Self { key, value: value.to_owned(), line })
    }

    /// The value as a list of symbols, in braces or not.
    pub fn symbols(&self) -> Vec<&str> {
        let list = fields(enclosed(&self.value, '{', '}').unwrap_or(&self.value), false);
        list.into_iter()
            .map(|name| unquoted(name).unwrap_or(name))
            .filter(|name| !name.is_empty())
            .collect()
    }
}
