//! Regular expressions, as typed or as JFLAP stores them.

mod dialects;
mod tokens;

pub(crate) use self::tokens::of_symbols;
use self::tokens::{Lexeme, Token};
use crate::code::Code;
use crate::conventions::Plus;
use crate::reading::reader::{Dialect, Reader};
use crate::wording::code;
use theory::place::Line;
use theory::regular::regex::Regex;

/// A whole answer, which may be written as programmers do.
pub(crate) fn read_typed(text: &str, line: Line, reader: &mut Reader) -> Option<Regex> {
    if text.contains("...") && reader.alphabet.declared() > 0 && !reader.alphabet.declares(".") {
        let message = "The dots `...` leave something out. Write the whole expression.";
        return reader.fail(Code::NotUnderstood, line, message);
    }
    read(&dialects::in_our_notation(text, line, reader), Dialect::Text, line, reader)
}

pub(crate) fn read(text: &str, dialect: Dialect, line: Line, reader: &mut Reader) -> Option<Regex> {
    let mut lexemes = tokens::scan(text, dialect, line, reader)?;
    reader.room_for_symbols(lexemes.len(), "symbols in one expression")?;
    settle_plus(&mut lexemes, dialect, line, reader);
    let mut parser = RegexParser { text, lexemes: &lexemes, at: 0, line, reader };
    let (regex, _) = parser.union(0)?;
    match lexemes.get(parser.at) {
        None => Some(regex),
        Some(stray) => parser.complain(stray, "closes a bracket that was never opened"),
    }
}

/// Turns each `+` into a union or a repeat.
fn settle_plus(lexemes: &mut [Lexeme], dialect: Dialect, line: Line, reader: &mut Reader) {
    let has_bar = lexemes.iter().any(|lexeme| lexeme.token == Token::Bar);
    for at in 0..lexemes.len() {
        if lexemes[at].token != Token::Plus {
            continue;
        }
        let operand_follows = lexemes.get(at + 1).is_some_and(|next| next.token.starts_operand());
        let meaning = match reader.context.conventions.plus {
            _ if !operand_follows => Plus::Repeat,
            Plus::Auto if dialect == Dialect::Jflap => Plus::Union,
            Plus::Auto if has_bar => Plus::Repeat,
            other => other,
        };
        if operand_follows && reader.met_plus != Some(Plus::Auto) {
            reader.met_plus = Some(meaning);
        }
        let is_union = operand_follows && (meaning != Plus::Repeat) != reader.flips_plus;
        if dialect == Dialect::Jflap && !operand_follows {
            let message =
                "A `+` with nothing after it was graded as \"one or more\"; JFLAP would refuse it.";
            reader.assume(Code::JflapLiteral, line, message);
        }
        lexemes[at].token = if is_union { Token::Bar } else { Token::Repeat(1, None) };
    }
}

struct RegexParser<'a, 'r> {
    text: &'a str,
    lexemes: &'a [Lexeme],
    at: usize,
    line: Line,
    reader: &'a mut Reader<'r>,
}

/// An expression, and how many operators are stacked in it.
type Subexpression = Option<(Regex, usize)>;

impl RegexParser<'_, '_> {
    fn complain<T>(&mut self, lexeme: &Lexeme, complaint: &str) -> Option<T> {
        let sign: String = self.text[lexeme.offset..].chars().take(1).collect();
        let column = self.text[..lexeme.offset].chars().count() + 1;
        let message = format!(
            "The {} at character {column} of {} {complaint}.",
            code(&sign),
            code(self.text)
        );
        self.reader.syntax(self.line, message)
    }

    fn take(&mut self, token: &Token) -> bool {
        let found = self.lexemes.get(self.at).is_some_and(|lexeme| lexeme.token == *token);
        self.at += usize::from(found);
        found
    }

    fn nest(&mut self, depth: usize) -> Option<usize> {
        self.reader.room_for_nesting(depth + 1)?;
        Some(depth + 1)
    }

    fn list(
        &mut self,
        separator: &Token,
        combine: fn(Vec<Regex>) -> Regex,
        mut part: impl FnMut(&mut Self) -> Subexpression,
    ) -> Subexpression {
        let (mut parts, mut height) = (Vec::new(), 0);
        while parts.is_empty() || self.take(separator) {
            let (regex, part_height) = part(self)?;
            parts.push(regex);
            height = height.max(part_height);
        }
        Some((Regex::group(parts, combine), height))
    }

    fn union(&mut self, depth: usize) -> Subexpression {
        self.list(&Token::Bar, Regex::Union, |parser| {
            parser.list(&Token::And, Regex::Intersection, |parser| parser.concat(depth))
        })
    }

    fn concat(&mut self, depth: usize) -> Subexpression {
        let (mut parts, mut height) = (Vec::new(), 0);
        while self
            .lexemes
            .get(self.at)
            .is_some_and(|next| !matches!(next.token, Token::Bar | Token::And | Token::Close))
        {
            let (regex, part_height) = self.factor(depth)?;
            parts.push(regex);
            height = height.max(part_height);
        }
        Some((Regex::group(parts, Regex::Concat), height))
    }

    fn factor(&mut self, depth: usize) -> Subexpression {
        let lexeme = &self.lexemes[self.at];
        self.at += 1;
        let (mut regex, mut height) = match &lexeme.token {
            Token::Atom(atom) => (atom.clone(), 0),
            Token::Open => {
                let depth = self.nest(depth)?;
                let inside = self.union(depth)?;
                if !self.take(&Token::Close) {
                    return self.complain(lexeme, "is never closed. Add the missing bracket");
                }
                inside
            }
            Token::Not
                if self.lexemes.get(self.at).is_some_and(|next| next.token.starts_operand()) =>
            {
                let depth = self.nest(depth)?;
                let (inner, height) = self.factor(depth)?;
                (Regex::Complement(Box::new(inner)), height)
            }
            Token::Not => return self.complain(lexeme, "has nothing after it"),
            Token::Repeat(0, Some(1)) => {
                return self.complain(
                    lexeme,
                    "has nothing before it. If it was an ε, save the file as UTF-8 or write `eps`",
                );
            }
            _ => return self.complain(lexeme, "has nothing before it to repeat"),
        };
        while let Some(&Token::Repeat(min, max)) = self.lexemes.get(self.at).map(|next| &next.token)
        {
            self.at += 1;
            (regex, height) = (regex.repeat(min, max), self.nest(height)?);
        }
        Some((regex, height))
    }
}
