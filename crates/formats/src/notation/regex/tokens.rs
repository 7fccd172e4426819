//! The tokens of a regular expression. `*`, `+` and parentheses are always operators; any other
//! sign that the exercise's alphabet has is a symbol, except `|` in typed text.

use crate::code::Code;
use crate::lexical::empty_word::{NAMES, is_empty_word_sign};
use crate::lexical::scan::split_run;
use crate::lexical::signs::Sign;
use crate::reading::reader::refuse_unknown;
use crate::reading::reader::{Dialect, Reader};
use crate::wording::code;
use theory::alphabet::Word;
use theory::place::Line;
use theory::regular::regex::Regex;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Token {
    Atom(Regex),
    Open,
    Close,
    Bar,
    And,
    Not,
    /// Union or repeat; the parser settles which.
    Plus,
    Repeat(u32, Option<u32>),
}

impl Token {
    pub fn starts_operand(&self) -> bool {
        matches!(self, Self::Atom(_) | Self::Open | Self::Not)
    }
}

pub struct Lexeme {
    pub token: Token,
    pub offset: usize,
}

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/// Signs of the textbooks that JFLAP takes for input symbols.
const UNKNOWN_TO_JFLAP: &str = "|∪?^[{ εϵΣ∅ø.";

struct Scanner<'a, 'r> {
    rest: &'a str,
    dialect: Dialect,
    line: Line,
    reader: &'a mut Reader<'r>,
    lexemes: Vec<Lexeme>,
    /// How many `{a, b}` sets are open.
    sets: usize,
}

pub fn scan(text: &str, dialect: Dialect, line: Line, reader: &mut Reader) -> Option<Vec<Lexeme>> {
    let mut scanner = Scanner { rest: text, dialect, line, reader, lexemes: Vec::new(), sets: 0 };
    while let Some(c) = scanner.rest.chars().next() {
        let offset = text.len() - scanner.rest.len();
        let token = scanner.token(c)?;
        scanner.lexemes.extend(token.map(|token| Lexeme { token, offset }));
    }
    Some(scanner.lexemes)
}

/// The union or the concatenation of some symbols.
pub fn of_symbols(symbols: Word, combine: fn(Vec<Regex>) -> Regex) -> Regex {
    Regex::group(symbols.into_iter().map(Regex::Symbol).collect(), combine)
}

impl<'a> Scanner<'a, '_> {
    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    /// The text up to `close`, which is consumed too.
    fn until(&mut self, open: char, close: char) -> Option<&'a str> {
        let Some((inside, rest)) = self.rest.split_once(close) else {
            let message = format!("A `{open}` is never closed. Add the missing `{close}`.");
            return self.reader.syntax(self.line, message);
        };
        self.rest = rest;
        Some(inside)
    }

    fn empty_word_name(&self) -> Option<usize> {
        NAMES.iter().find_map(|name| {
            let next =
                self.rest.get(..name.len()).filter(|next| next.eq_ignore_ascii_case(name))?;
            self.reader.is_empty_word(next).then_some(next.len())
        })
    }

    /// `None` on an error, and `Some(None)` for what means nothing.
    fn token(&mut self, c: char) -> Option<Option<Token>> {
        if let Some(atom) = self.named_atom(c) {
            return Some(Some(Token::Atom(atom)));
        }
        let whole = self.rest;
        self.take(c.len_utf8());
        if self.dialect == Dialect::Jflap && UNKNOWN_TO_JFLAP.contains(c) {
            let message = format!(
                "The {} was graded as in a textbook; JFLAP would read it as an input symbol.",
                code(&c.to_string())
            );
            self.reader.assume(Code::JflapLiteral, self.line, message);
        }
        if self.is_filler(c) {
            return Some(None);
        }
        self.sign(c, whole).map(Some)
    }

    /// Takes a name for the empty word, or a symbol of the alphabet, if one is next.
    fn named_atom(&mut self, c: char) -> Option<Regex> {
        if let Some(length) = self.empty_word_name() {
            self.take(length);
            return Some(Regex::Empty);
        }
        let Some(symbol) = self.reader.alphabet.longest_prefix(self.rest) else {
            return self.stand_in(c);
        };
        let length = self.reader.alphabet.name(symbol).len();
        let always_operator =
            "*+()".contains(c) || (self.dialect != Dialect::Jflap && "|\\".contains(c));
        if always_operator && length == 1 {
            return None;
        }
        self.take(length);
        Some(Regex::Symbol(symbol))
    }

    /// Takes what people type for lack of an `ε`, such as `e` or `null`, if no other letter follows.
    fn stand_in(&mut self, c: char) -> Option<Regex> {
        let letters = self.rest.char_indices().take(8).take_while(|(_, c)| c.is_alphabetic());
        let length = letters.last().map_or(c.len_utf8(), |(at, last)| at + last.len_utf8());
        let is_subscript = c == '_' && self.rest[1..].starts_with(char::is_alphanumeric);
        let is_typed = self.dialect == Dialect::Text && !is_subscript;
        (is_typed && self.reader.takes_as_empty(&self.rest[..length], self.line)).then(|| {
            self.take(length);
            Regex::Empty
        })
    }

    fn assume_spelling(&mut self, message: &str) {
        self.reader.assume(Code::AssumedSpelling, self.line, message);
    }

    /// Whether a character that was just taken means nothing: a space, or a sign for concatenation.
    fn is_filler(&mut self, c: char) -> bool {
        let is_dot = c == '.' && self.reader.alphabet.declared() > 0;
        if is_dot {
            self.assume_spelling("A `.` was read as concatenation. For any symbol, write `Σ`.");
        }
        is_dot || c.is_whitespace() || Sign::Concatenation.is_char(c)
    }

    /// The operator or bracket that starts with `c`, which was just taken from `whole`; or else an atom.
    fn sign(&mut self, c: char, whole: &'a str) -> Option<Token> {
        Some(match c {
            '(' => Token::Open,
            ')' => Token::Close,
            '+' => Token::Plus,
            _ if Sign::Union.is_char(c) => Token::Bar,
            'U' if self.reader.alphabet.declared() > 0 => {
                self.assume_spelling("A `U` was read as the union sign `∪`.");
                Token::Bar
            }
            ',' if self.sets > 0 => Token::Bar,
            '}' if self.sets > 0 => {
                self.sets -= 1;
                Token::Close
            }
            '{' => self.brace()?,
            '*' | '∗' => Token::Repeat(0, None),
            '⁺' => Token::Repeat(1, None),
            '?' => Token::Repeat(0, Some(1)),
            '^' => self.exponent()?,
            _ if SUPERSCRIPTS.contains(c) => self.superscript(whole)?,
            '&' | '∩' | '~' | '¬' if self.reader.context.is_answer => {
                let message = format!(
                    "An answer may not use `{c}`. Write it with union, concatenation and star alone."
                );
                return self.reader.syntax(self.line, message);
            }
            '&' | '∩' => Token::And,
            '~' | '¬' => Token::Not,
            '[' => self.class()?,
            _ => self.atom(c, whole)?,
        })
    }

    /// A constant, a quotation, an escaped sign, or a symbol that the alphabet lacks.
    fn atom(&mut self, c: char, whole: &'a str) -> Option<Token> {
        let is_jflap = self.dialect == Dialect::Jflap;
        let name = match c {
            'Σ' => return Some(Token::Atom(Regex::Any)),
            _ if Sign::EmptySet.is_char(c) => return Some(Token::Atom(Regex::Nothing)),
            _ if is_empty_word_sign(c) || c == '!' && is_jflap => {
                return Some(Token::Atom(Regex::Empty));
            }
            '"' if !is_jflap => {
                let inside = self.until('"', '"')?;
                return Some(Token::Atom(of_symbols(self.reader.quoted(inside), Regex::Concat)));
            }
            '\\' if !is_jflap
                && !self.rest.starts_with(|c: char| {
                    c.is_alphabetic()
                        && self.reader.alphabet.declared() > 0
                        && !self.reader.alphabet.declares_char(c)
                }) =>
            {
                let Some(escaped) = self.rest.chars().next() else {
                    return self
                        .reader
                        .syntax(self.line, "The expression ends in a `\\` that escapes nothing.");
                };
                self.take(escaped.len_utf8())
            }
            _ => {
                if !is_jflap {
                    refuse_unknown(whole, self.line, self.reader)?;
                }
                self.rest = whole;
                self.take(self.reader.foreign_length(whole))
            }
        };
        Some(Token::Atom(Regex::Symbol(self.reader.alphabet.intern(name))))
    }

    /// The raised digits that `whole` starts with, as a count.
    fn superscript(&mut self, whole: &'a str) -> Option<Token> {
        self.rest = whole.trim_start_matches(|c| SUPERSCRIPTS.contains(c));
        let raised = whole[..whole.len() - self.rest.len()].chars();
        let digits = raised.filter_map(|c| SUPERSCRIPTS.chars().position(|digit| digit == c));
        self.counts(&digits.map(|digit| digit.to_string()).collect::<String>())
    }

    /// `3`, `2,3` or `2,`
    fn counts(&mut self, text: &str) -> Option<Token> {
        let limit = self.reader.context.sizes.repetition;
        let mut number = |digits: &str| -> Option<u32> {
            let digits = digits.trim();
            if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                let message = format!(
                    "The exponent {} is not a number. A regular expression can only repeat a fixed number of times, or use `*`.",
                    code(text)
                );
                return self.reader.syntax(self.line, message);
            }
            let count = digits.parse().unwrap_or(u32::MAX);
            self.reader
                .within(count as usize, limit, "repetitions in one count", "repetition")
                .map(|()| count)
        };
        let (low, high) = text.split_once(',').unwrap_or((text, text));
        let (min, max) =
            (number(low)?, if high.trim().is_empty() { None } else { Some(number(high)?) });
        if max.is_some_and(|max| max < min) {
            return self
                .reader
                .syntax(self.line, format!("The counts {} are in the wrong order.", code(text)));
        }
        Some(Token::Repeat(min, max))
    }

    fn exponent(&mut self) -> Option<Token> {
        self.rest = self.rest.trim_start();
        let first = self.rest.chars().next();
        let digits = split_run(self.rest, |c| c.is_ascii_digit()).0.len();
        let taken = self.take(digits.max(first.map_or(0, char::len_utf8)));
        if digits > 1 && taken[1..].chars().all(|digit| self.reader.alphabet.declares_char(digit)) {
            let message = format!(
                "All of {} was read as the exponent. To end an exponent, write it in braces: `^{{2}}`.",
                code(taken)
            );
            self.reader.warn(Code::AssumedSpelling, self.line, message);
        }
        let text = match taken {
            "{" => self.until('{', '}')?,
            "(" => self.until('(', ')')?,
            other => other,
        };
        match text.trim() {
            "*" | "∗" => Some(Token::Repeat(0, None)),
            "+" => Some(Token::Repeat(1, None)),
            "?" => Some(Token::Repeat(0, Some(1))),
            counts => self.counts(counts),
        }
    }

    /// A count such as `{2,3}`, or the start of a set such as `{0, 1}`.
    fn brace(&mut self) -> Option<Token> {
        let length =
            self.rest.find(|c: char| !c.is_ascii_digit() && !", ".contains(c)).unwrap_or(0);
        let (inside, after) = self.rest.split_at(length);
        if let Some(after) = after.strip_prefix('}') {
            let follows_operand = self
                .lexemes
                .last()
                .is_some_and(|last| matches!(last.token, Token::Atom(_) | Token::Close));
            let is_set = inside.contains(',')
                && inside.split(',').all(|piece| self.reader.alphabet.declares(piece.trim()));
            let repeats = after.trim_start().starts_with(['*', '∗', '^', '⁺']);
            if inside.trim().is_empty() {
                self.rest = after;
                return Some(Token::Atom(Regex::Nothing));
            }
            if follows_operand && is_set {
                let meaning = if repeats { "a set of symbols" } else { "a count of repetitions" };
                let message = format!("{} was read as {meaning}.", code(&format!("{{{inside}}}")));
                self.reader.warn(Code::AssumedSpelling, self.line, message);
            }
            if follows_operand && !(is_set && repeats) {
                self.rest = after;
                return self.counts(inside);
            }
        }
        self.sets += 1;
        Some(Token::Open)
    }

    /// `[abc]`, `[a-c]` or `[^a]`. With an operator inside, the author meant parentheses and is told so.
    fn class(&mut self) -> Option<Token> {
        let inside = self.until('[', ']')?;
        let is_operator = |c: char| "*(".contains(c) || Sign::Union.is_char(c);
        if inside.chars().any(|c| is_operator(c) && !self.reader.alphabet.declares_char(c)) {
            let message = format!(
                "Square brackets list single symbols, as in `[a-c]`. To group {}, use parentheses.",
                code(inside)
            );
            return self.reader.syntax(self.line, message);
        }
        let negated = inside.strip_prefix('^').filter(|_| self.reader.alphabet.declared() > 0);
        let listed = |&c: &char| !matches!(c, ' ' | ',') || self.reader.alphabet.declares_char(c);
        let chars: Vec<char> = negated.unwrap_or(inside).chars().filter(listed).collect();
        let (mut symbols, mut rest) = (Word::new(), &chars[..]);
        while let [low, '-', high, more @ ..] | [low @ high, more @ ..] = rest {
            symbols.extend(self.reader.range(*low, *high));
            symbols.sort();
            symbols.dedup();
            rest = more;
        }
        if negated.is_some() {
            let all = theory::alphabet::Symbol::all(self.reader.alphabet.declared());
            symbols = all.filter(|symbol| !symbols.contains(symbol)).collect();
        }
        let is_empty = symbols.is_empty();
        Some(Token::Atom(if is_empty { Regex::Nothing } else { of_symbols(symbols, Regex::Union) }))
    }
}
