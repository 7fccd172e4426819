//! The reader's place in a set, and the variables that it has met.

use std::ops::Range;
use std::sync::Arc;

use crate::context::Context;
use crate::lexical::empty_word;
use crate::lexical::scan::split_run;
use crate::lexical::signs::Sign;
use crate::wording::code;
use theory::alphabet::{Alphabet, Symbol, Word};
use theory::budget::Effort;
use theory::language::Language;
use theory::regular::regex::Regex;
use theory::sets::{Condition, Name, Number, Operator};

/// What is wrong, or probably not meant, at some characters.
#[derive(Clone, Debug)]
pub struct SetRemark {
    pub span: Range<usize>,
    pub message: String,
}

pub type Parsed<T> = Result<T, SetRemark>;

/// What reading a set needs: the exercise, its limits, and the languages that have names.
#[derive(Clone, Copy)]
pub struct SetContext<'a> {
    pub context: &'a Context,
    pub effort: &'a Effort,
    pub languages: &'a [(String, Arc<Language>)],
}

#[derive(Clone)]
pub struct SetVariable {
    /// Empty if it has no name, or no longer has.
    pub name: String,
    pub span: Range<usize>,
    /// For a word, the symbols that it is made of.
    pub range: Option<Word>,
    /// For a word without a name, such as the `Σ*` of a pattern: what it matches.
    pub regex: Option<Regex>,
    /// It stands only in the conditions, so they are read as holding for some value of it.
    pub is_implicit: bool,
}

#[derive(Clone)]
pub struct SetParser<'a> {
    pub text: &'a str,
    pub rest: &'a str,
    /// Where `rest` ends in the text.
    end: usize,
    pub around: SetContext<'a>,
    /// The exercise's symbols, and after them those that only a row or an output has.
    pub alphabet: Alphabet,
    pub variables: Vec<SetVariable>,
    /// A pattern may bring new word variables.
    pub in_pattern: bool,
    /// What the pattern that is being read asks of its variables.
    pub implied: Vec<Condition>,
    /// In a congruence, `mod` belongs to the whole.
    pub in_congruence: bool,
    /// Beside a row, `11` is two entries and not one column.
    pub is_beside_row: bool,
    /// How many brackets of a pattern are open. Inside one, a `+` between two words is a union.
    pub groups: usize,
    pub warnings: Vec<SetRemark>,
    /// The named languages that have been met.
    pub used: Vec<usize>,
}

pub fn apply(operator: Operator, left: Number, right: Number) -> Number {
    Number::Apply(operator, Box::new(left), Box::new(right))
}

pub fn fail<T>(span: Range<usize>, message: impl Into<String>) -> Parsed<T> {
    Err(SetRemark { span, message: message.into() })
}

/// The arrows between a word and its image. `->` is first, since an image may have `→` as a symbol.
pub fn arrows() -> impl Iterator<Item = &'static str> {
    ["->"].iter().chain(Sign::Arrow.spellings()).chain(&["↦"]).copied()
}

/// Words that end a pattern or a product.
const CONNECTIVES: [&str; 6] = ["implies", "and", "or", "mod", "in", "is"];
const CONNECTIVES_OF_CONDITIONS: [&str; 8] =
    ["iff", "not", "contains", "starts", "ends", "even", "odd", "prime"];

impl<'a> SetParser<'a> {
    pub fn new(text: &'a str, around: SetContext<'a>) -> Self {
        let (variables, implied, warnings, used) = Default::default();
        let alphabet = around.context.alphabet.clone();
        Self {
            text,
            rest: text,
            end: text.len(),
            around,
            alphabet,
            variables,
            in_pattern: true,
            implied,
            in_congruence: false,
            is_beside_row: false,
            groups: 0,
            warnings,
            used,
        }
    }

    /// Goes on with this part of the text alone.
    pub fn focus(&mut self, span: Range<usize>) {
        (self.rest, self.end) = (&self.text[span.clone()], span.end);
    }

    /// The place of the next character that is not a space.
    pub fn at(&self) -> usize {
        self.end - self.rest.trim_start().len()
    }

    /// All that has been read since a place.
    pub fn since(&self, start: usize) -> Range<usize> {
        start..self.text[..self.at()].trim_end().len().max(start)
    }

    pub fn sigma(&self) -> Word {
        Symbol::all(self.around.context.alphabet.declared()).collect()
    }

    pub fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    pub fn take(&mut self, sign: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    pub fn at_keyword(&self, word: &str) -> bool {
        let is_lettered = word.ends_with(|c: char| c.is_ascii_alphabetic());
        self.rest
            .trim_start()
            .strip_prefix(word)
            .is_some_and(|rest| !is_lettered || !rest.starts_with(char::is_alphanumeric))
    }

    /// Takes one of several spellings of a word or a sign.
    pub fn keyword(&mut self, spellings: &[&str]) -> bool {
        spellings.iter().any(|word| self.at_keyword(word) && self.take(word))
    }

    /// Takes a sign in any spelling that is not a symbol of the alphabet.
    pub fn take_sign(&mut self, sign: Sign) -> bool {
        let is_next = |spelling: &&str| !self.alphabet.declares(spelling) && self.take(spelling);
        sign.spellings().iter().any(is_next)
    }

    pub fn take_empty_word(&mut self) -> bool {
        self.take_sign(Sign::EmptyWord) || self.keyword(&empty_word::NAMES)
    }

    /// Takes the exponent `*` or `+`, and gives the least number of repeats that it allows.
    pub fn take_repeat(&mut self) -> Option<u32> {
        let signs = [["*", "{*}", "(*)"], ["+", "{+}", "(+)"]];
        signs.iter().position(|signs| self.keyword(signs)).map(|least| least as u32)
    }

    /// Whether what was read since a place has a `mod`, and does not start with a bracket.
    pub fn has_bare_mod(&self, start: usize) -> bool {
        self.text[self.since(start)].contains("mod") && !self.text[start..].starts_with('(')
    }

    pub fn at_connective(&self) -> bool {
        let mut words =
            CONNECTIVES.iter().chain(CONNECTIVES_OF_CONDITIONS.iter().filter(|_| !self.in_pattern));
        words.any(|word| self.at_keyword(word) && self.alphabet.split(word).is_none())
    }

    pub fn call(&mut self, name: &str) -> bool {
        self.take(&format!("{name}("))
    }

    /// The letters that come next.
    pub fn letters(&self) -> &'a str {
        split_run(self.rest.trim_start(), |c| c.is_alphabetic() || c == '_').0
    }

    pub fn warn(&mut self, span: Range<usize>, message: impl Into<String>) {
        let message = message.into();
        if self.warnings.iter().all(|known| known.message != message) {
            self.warnings.push(SetRemark { span, message });
        }
    }

    pub fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        let mut length = self.peek().map_or(0, char::len_utf8).max(self.letters().len());
        if let Some(command) = self.rest.strip_prefix('\\') {
            length += split_run(command, |c| c.is_ascii_alphabetic()).0.len();
        }
        let found = if length > 0 { code(&self.rest[..length]) } else { "the end".to_owned() };
        fail(self.at()..self.at() + length, format!("expected {what}, but found {found}"))
    }

    pub fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.take(sign) { Ok(()) } else { self.expected(&code(sign)) }
    }

    pub fn finish(&mut self, what: &str) -> Parsed<()> {
        if self.peek().is_none() { Ok(()) } else { self.expected(what) }
    }

    pub fn closed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let inside = inside(self)?;
        self.expect(")").map(|()| inside)
    }

    /// The letter that comes next, with its index if it has one, as in `w_1`.
    pub fn next_name(&self) -> &'a str {
        let rest = self.rest.trim_start();
        let letter = rest.chars().next().filter(|c| c.is_alphabetic()).map_or(0, char::len_utf8);
        let has_index = letter > 0 && matches!(rest.as_bytes()[letter..], [b'_', b'0'..=b'9', ..]);
        &rest[..letter + 2 * usize::from(has_index)]
    }

    pub fn find(&self, name: &str) -> Option<Name> {
        self.variables.iter().rposition(|variable| !name.is_empty() && variable.name == name)
    }

    pub fn declare(&mut self, name: &str, span: Range<usize>, is_word: bool) -> Name {
        let range = is_word.then(|| self.sigma());
        self.variables.push(SetVariable {
            name: name.to_owned(),
            span,
            range,
            regex: None,
            is_implicit: false,
        });
        self.variables.len() - 1
    }

    /// Takes the name that comes next.
    pub fn variable(&mut self, is_word: bool) -> Parsed<Name> {
        let (name, start, letters) = (self.next_name(), self.at(), self.letters());
        if !self.in_pattern
            && self.find(name).is_none()
            && letters.chars().count() > 2
            && !letters.contains('_')
        {
            let message =
                format!("{} is not a word of the notation, which has no prose", code(letters));
            return fail(start..start + letters.len(), message);
        }
        self.take(name);
        let span = self.since(start);
        let is_symbol = self.alphabet.declares(name);
        match self.find(name) {
            Some(known) if self.variables[known].range.is_some() == is_word => Ok(known),
            Some(_) => fail(
                span,
                format!(
                    "`{name}` is used both as a word and as a number; the length of a word is `|{name}|`"
                ),
            ),
            None if self.in_pattern => {
                if is_symbol {
                    self.warn(span.clone(), format!("`{name}` is a symbol of the alphabet, and here it is read as a number; give the number another letter"));
                }
                Ok(self.declare(name, span, is_word))
            }
            None if is_word => fail(
                span,
                format!(
                    "`{name}` is unbound: it is not in the alphabet, and the pattern before the colon does not have it"
                ),
            ),
            None if is_symbol => fail(
                span,
                format!(
                    "`{name}` is a symbol, where a number belongs; how often a word has it is `|w|_{name}`"
                ),
            ),
            None => {
                let implicit = self.declare(name, span, false);
                self.variables[implicit].is_implicit = true;
                Ok(implicit)
            }
        }
    }
}

/// The places of the characters that stand in no brackets, up to a bracket that closes none.
pub fn outermost<'t>(
    text: &'t str,
    alphabet: &'t Alphabet,
) -> impl Iterator<Item = (usize, char)> + 't {
    let mut depth = 0usize;
    let levels = text.char_indices().map_while(move |(at, c)| {
        let outer = depth;
        match c {
            _ if alphabet.declares_char(c) => {}
            '(' | '{' => depth += 1,
            ')' | '}' => depth = depth.checked_sub(1)?,
            _ => {}
        }
        Some((at, c, outer.min(depth)))
    });
    levels.filter(|&(.., level)| level == 0).map(|(at, c, _)| (at, c))
}
