//! A line as tokens. It is cut once, and a [`Phrase`] is any piece of it, with the tokens of that piece.

use std::ops::{Deref, Range};
use std::rc::Rc;

use super::prose::{is_prose, is_word};
use super::scan::{arrow_at, quotation_at};
use super::signs::Sign;
use super::vocabulary::{Term, Terms, first_word};
use theory::alphabet::Alphabet;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Letters that are a word of a human language.
    Word,
    /// Other letters: symbols, or a name.
    Letters,
    Digit,
    Arrow,
    DoubleArrow,
    Other(char),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub kind: TokenKind,
    /// What the vocabulary knows of its letters.
    pub terms: Terms,
    is_quoted: bool,
    /// It is a word, or stands inside one as the hyphen of "non-regular" does.
    is_in_word: bool,
    place: Range<usize>,
}

impl Token {
    fn has_letters(&self) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Letters)
    }

    /// Whether it parts two words as a space does.
    fn separates(&self) -> bool {
        matches!(self.kind, TokenKind::Arrow | TokenKind::DoubleArrow)
    }

    fn touches(&self, next: &Self) -> bool {
        self.place.end == next.place.start
    }
}

fn tokenise(text: &str, alphabet: &Alphabet) -> Vec<Token> {
    let (mut tokens, mut at, mut end_of_quotation) = (Vec::with_capacity(text.len().min(16)), 0, 0);
    while let Some(c) = text[at..].chars().next() {
        if matches!(c, '"' | '\'') && at >= end_of_quotation {
            end_of_quotation = at + quotation_at(text, at).unwrap_or(0);
        }
        let is_quoted = at < end_of_quotation;
        let (kind, length) = match arrow_at(text, at).filter(|_| !is_quoted) {
            Some((Sign::Arrow, length)) => (TokenKind::Arrow, length),
            Some((_, length)) => (TokenKind::DoubleArrow, length),
            None if c.is_alphabetic() => (TokenKind::Letters, first_word(&text[at..])),
            None if c.is_numeric() => (TokenKind::Digit, c.len_utf8()),
            None => (TokenKind::Other(c), c.len_utf8()),
        };
        let place = at..at + length;
        at = place.end;
        if !c.is_whitespace() {
            let terms =
                if c.is_alphabetic() { Terms::of(&text[place.clone()]) } else { Terms::default() };
            tokens.push(Token { kind, terms, is_quoted, is_in_word: false, place });
        }
    }
    let is_same_piece = |a: &Token, b: &Token| a.touches(b) && !a.separates() && !b.separates();
    tokens.chunk_by_mut(is_same_piece).for_each(|piece| mark_words(piece, text, alphabet));
    tokens
}

/// Letters are a word only where the whole piece between spaces is written as prose is.
fn mark_words(piece: &mut [Token], text: &str, alphabet: &Alphabet) {
    if !piece.iter().any(|token| token.has_letters() && token.place.len() > 1) {
        return;
    }
    let is_plain = |token: &Token| token.has_letters() || token.kind == TokenKind::Digit;
    let ends = piece.iter().position(is_plain).zip(piece.iter().rposition(is_plain));
    let written = &text[piece[0].place.start..piece[piece.len() - 1].place.end];
    let Some((first, last)) = ends.filter(|_| is_prose(written, alphabet)) else { return };
    for token in &mut piece[first..=last] {
        token.is_in_word = true;
        if token.has_letters() && is_word(&text[token.place.clone()], alphabet) {
            token.kind = TokenKind::Word;
        }
    }
}

#[derive(Default)]
struct TokenisedLine {
    text: String,
    tokens: Vec<Token>,
}

/// A piece of a line. It can be used as its text, and is cheap to clone.
#[derive(Clone, Default)]
pub struct Phrase {
    line: Rc<TokenisedLine>,
    place: Range<usize>,
}

impl Deref for Phrase {
    type Target = str;

    fn deref(&self) -> &str {
        &self.line.text[self.place.clone()]
    }
}

impl Phrase {
    pub fn new(text: impl Into<String>, alphabet: &Alphabet) -> Self {
        let text = text.into();
        let (place, tokens) = (0..text.len(), tokenise(&text, alphabet));
        Self { line: Rc::new(TokenisedLine { text, tokens }), place }
    }

    /// The phrase for a slice of the same line's text.
    pub fn part(&self, slice: &str) -> Self {
        let start =
            self.line.text.as_bytes().element_offset(slice.as_bytes().first().unwrap_or(&0));
        debug_assert!(start.is_some() || slice.is_empty(), "{slice} is from another line");
        Self {
            line: self.line.clone(),
            place: start.map_or(0..0, |start| start..start + slice.len()),
        }
    }

    /// Each token with its text.
    pub fn tokens(&self) -> impl DoubleEndedIterator<Item = (&Token, &str)> + Clone {
        self.slice().iter().map(|token| (token, &self.line.text[token.place.clone()]))
    }

    fn slice(&self) -> &[Token] {
        let tokens = &self.line.tokens;
        let rest = &tokens[tokens.partition_point(|token| token.place.start < self.place.start)..];
        &rest[..rest.partition_point(|token| token.place.end <= self.place.end)]
    }

    /// The runs of letters, whether they are words or symbols, each with its terms.
    pub fn letter_runs(&self) -> impl DoubleEndedIterator<Item = (Terms, &str)> + Clone {
        self.tokens()
            .filter(|(token, _)| token.has_letters())
            .map(|(token, text)| (token.terms, text))
    }

    /// The words of a human language, without their punctuation.
    pub fn words(&self) -> impl Iterator<Item = &str> {
        let pieces = self.slice().chunk_by(|a, b| a.is_in_word && b.is_in_word && a.touches(b));
        let words = pieces.filter(|piece| piece.iter().any(|token| token.kind == TokenKind::Word));
        words.map(|word| &self.line.text[word[0].place.start..word[word.len() - 1].place.end])
    }

    pub fn has_words(&self) -> bool {
        self.count(TokenKind::Word) > 0
    }

    pub fn says(&self, term: Term) -> bool {
        self.says_any(&[term])
    }

    pub fn says_any(&self, terms: &[Term]) -> bool {
        self.slice().iter().any(|token| token.terms.has_any(terms))
    }

    pub fn count(&self, kind: TokenKind) -> usize {
        self.slice().iter().filter(|token| token.kind == kind).count()
    }

    pub fn arrows(&self) -> usize {
        self.count(TokenKind::Arrow) + self.count(TokenKind::DoubleArrow)
    }

    /// Whether it has arrows, and all are the double ones of a derivation.
    pub fn has_only_double_arrows(&self) -> bool {
        self.count(TokenKind::DoubleArrow) > 0 && self.count(TokenKind::Arrow) == 0
    }

    /// The two sides of the first arrow, or else of the first double arrow.
    pub fn sides(&self) -> Option<(Self, Self)> {
        let first = |kind: TokenKind| self.slice().iter().find(|token| token.kind == kind);
        let arrow = &first(TokenKind::Arrow).or_else(|| first(TokenKind::DoubleArrow))?.place;
        let side = |place: Range<usize>| self.part(self.line.text[place].trim());
        Some((side(self.place.start..arrow.start), side(arrow.end..self.place.end)))
    }

    /// What stands before and what stands from each place where this sign is outside quotes.
    pub fn splits_before(&self, sign: char) -> impl DoubleEndedIterator<Item = (Self, Self)> {
        let is_sign =
            move |token: &&Token| token.kind == TokenKind::Other(sign) && !token.is_quoted;
        self.slice().iter().filter(is_sign).map(|token| {
            let (before, rest) = self.split_at(token.place.start - self.place.start);
            (self.part(before), self.part(rest))
        })
    }
}

/// The names in a piece of notation, such as `q_0` and `S'`.
pub fn names_in(text: &str) -> impl Iterator<Item = &str> + Clone {
    text.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c)).filter(|name| !name.is_empty())
}
