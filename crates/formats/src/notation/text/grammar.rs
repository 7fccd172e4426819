//! A grammar, one left side a line. The variables are whatever stands on a left side.

use super::header::{Header, Key};
use super::source::Source;
use crate::code::Code;
use crate::kind::Kind;
use crate::lexical::empty_word::is_empty_word_sign;
use crate::lexical::scan::{quotation, split_at_arrow};
use crate::reading::builder::GrammarBuilder;
use crate::reading::reader::{Reader, refuse_unknown};
use crate::wording::code;
use theory::context_free::grammar::Item;
use theory::machine::Model;
use theory::place::Line;
use theory::turing::rewriting::Production;

/// Longer names are refused, which keeps the search for the longest name at each place short.
const LONGEST_NAME: usize = 80;

/// Each line's left and right side. A line that starts with `|` continues the rule above.
fn sides<'a>(source: &'a Source, reader: &mut Reader) -> Vec<(&'a str, &'a str, Line)> {
    let mut sides: Vec<(&str, &str, Line)> = Vec::new();
    for line in &source.lines {
        let text = line.text.trim();
        let split = text.strip_prefix('|').map(|rest| ("", rest)).or_else(|| split_at_arrow(text));
        match (split, sides.last_mut()) {
            // A `|` at the start of this line after an open end is layout, and no empty rule.
            (Some(("", right)), Some((left, above, _))) => {
                let left = *left;
                if text.starts_with('|') && above.is_empty() {
                    sides.pop();
                } else if text.starts_with('|') {
                    *above = above.strip_suffix('|').unwrap_or(above);
                }
                sides.push((left, right, line.number));
            }
            (Some((left, right)), _) if !left.is_empty() && left.len() <= LONGEST_NAME => {
                sides.push((left, right, line.number))
            }
            // A rule that was broken after a `|`.
            (None, Some((left, above, _))) if above.ends_with('|') => {
                *above = &above[..above.len() - 1];
                let left = *left;
                sides.push((left, text, line.number));
            }
            _ => drop(reader.syntax::<()>(
                line.number,
                format!("{} is not a rule. Write it like `S -> aSb | ε`.", code(text)),
            )),
        }
    }
    sides
}

/// Whether left sides are strings of symbols, and not names. Where no exercise says so, `CB`,
/// `aB`, `a B` or a word of the alphabet under a first rule for a single capital gives it away.
fn has_strings(sides: &[(&str, &str, Line)], reader: &Reader) -> bool {
    let is_string = |left: &str| {
        !left.starts_with('<')
            && (left.contains(' ')
                || left.len() <= 4 && left.chars().skip(1).any(char::is_uppercase)
                || reader.alphabet.split(left).is_some_and(|word| word.len() > 1))
    };
    let starts_simply = sides.first().is_some_and(|(left, ..)| left.chars().count() == 1);
    let is_name = |left: &str| {
        left.len() > 2
            && left.chars().skip(1).all(|c| c.is_lowercase() && !reader.alphabet.declares_char(c))
    };
    if !reader.expects_a_grammar() {
        return starts_simply && sides.iter().any(|(left, ..)| is_string(left));
    }
    reader.expects(Kind::Grammar) && !sides.iter().any(|(left, ..)| is_name(left))
        || sides.iter().any(|(left, ..)| !left.starts_with('<') && left.contains(' '))
}

pub fn read(source: &Source, reader: &mut Reader) -> Option<Model> {
    let sides = sides(source, reader);
    let has_strings = has_strings(&sides, reader);
    let mut builder = GrammarBuilder::default();
    sides.iter().filter(|_| !has_strings).for_each(|(left, ..)| _ = builder.variable(left));
    reader.room_for_states(builder.names.len())?;
    let defined = builder.names.len();
    let longest = builder.names.iter().map(String::len).max().unwrap_or(0);
    for &(left, right, line) in &sides {
        let named = builder.find(left).filter(|_| !has_strings);
        let mut items = Items { builder: &mut builder, reader, defined, longest, line };
        let left = named.map_or_else(
            || items.alternatives(left).concat(),
            |variable| vec![Item::Variable(variable)],
        );
        for right in items.alternatives(right) {
            builder.rules.push(Production { left: left.clone(), right, line });
        }
        reader.room_for_rules(builder.rules.len())?;
    }
    let named = |header: &Header| {
        let start =
            builder.find(&header.value).filter(|start| has_strings || start.index() < defined);
        start.or_else(|| {
            reader.fail(
                Code::NoStartState,
                header.line,
                format!("The start variable {} has no rule.", code(&header.value)),
            )
        })
    };
    let start = source.header(Key::Start).and_then(named);
    builder.finish(start, reader)
}

struct Items<'a, 'r> {
    builder: &'a mut GrammarBuilder,
    reader: &'a mut Reader<'r>,
    /// How many variables have rules, and the length of the longest name among them.
    defined: usize,
    longest: usize,
    line: Line,
}

impl Items<'_, '_> {
    fn alternatives(&mut self, text: &str) -> Vec<Vec<Item>> {
        let ends_line = |c: char| {
            matches!(c, ';' | '.')
                && !self.reader.alphabet.declares_char(c)
                && self.reader.alphabet.declared() > 0
        };
        let mut rest = text.strip_suffix(ends_line).unwrap_or(text);
        let (mut all, mut items, mut at_boundary) = (Vec::new(), Vec::new(), true);
        while let Some(c) = rest.chars().next() {
            let length = if c == '|' {
                all.push(std::mem::take(&mut items));
                1
            } else if c.is_whitespace() {
                c.len_utf8()
            } else {
                self.item(rest, c, at_boundary, &mut items)
            };
            at_boundary = c == '|' || c.is_whitespace();
            rest = &rest[length..];
        }
        all.push(items);
        if all.len() > 1 && text.split('|').any(|piece| piece.trim().is_empty()) {
            self.reader.assume(
                Code::AssumedSpelling,
                self.line,
                "A `|` with nothing on one side was read as a choice of `ε`.",
            );
        }
        all
    }

    fn defined_prefix(&self, text: &str) -> Option<usize> {
        let is_defined = |&length: &usize| {
            text.get(..length)
                .and_then(|name| self.builder.find(name))
                .is_some_and(|v| v.index() < self.defined)
        };
        (1..=self.longest.min(text.len())).rev().find(is_defined)
    }

    /// Reads what `text` starts with, and returns its length.
    fn item(&mut self, text: &str, first: char, at_boundary: bool, items: &mut Vec<Item>) -> usize {
        let variable = self.defined_prefix(text).unwrap_or(0);
        let terminal = self.reader.alphabet.longest_prefix(text);
        let terminal_length = terminal.map_or(0, |symbol| self.reader.alphabet.name(symbol).len());
        if at_boundary {
            let token = text.split(|c: char| c == '|' || c.is_whitespace()).next().unwrap_or(text);
            let is_alone = items.is_empty()
                && text[token.len()..].trim_start().chars().next().is_none_or(|c| c == '|');
            let is_empty = |reader: &mut Reader| {
                reader.is_empty_word(token)
                    || ["\"\"", "''"].contains(&token)
                    || is_alone && reader.takes_as_empty(token, self.line)
            };
            if variable < token.len() && is_empty(self.reader) {
                return token.len();
            }
            if token == "∅" && terminal.is_none() {
                self.reader.syntax::<()>(
                    self.line,
                    "`∅` is a language, not a word. For the empty word write `ε`.",
                );
            }
        }
        let name_length = self.name_length(text, first, variable);
        if name_length > 0 && name_length >= terminal_length {
            if variable == 0 && first != '<' {
                refuse_unknown(text, self.line, self.reader);
            }
            self.note_other_split(&text[..name_length]);
            items.push(Item::Variable(self.builder.variable(&text[..name_length])));
            return name_length;
        }
        if let Some(symbol) = terminal {
            items.push(Item::Terminal(symbol));
            return terminal_length;
        }
        if let Some(length) = quotation(text) {
            items.extend(self.reader.quoted(&text[1..length - 1]).into_iter().map(Item::Terminal));
            return length;
        }
        let length = self.reader.foreign_length(text);
        if !is_empty_word_sign(first) {
            if first != '∅' && refuse_unknown(text, self.line, self.reader).is_none() {
                return text.find([' ', '|']).unwrap_or(text.len());
            }
            items.push(Item::Terminal(self.reader.alphabet.intern(&text[..length])));
        }
        length
    }

    /// The length of the variable at the start of `text`, defined or not; 0 if there is none.
    fn name_length(&self, text: &str, first: char, defined: usize) -> usize {
        let alphabet = &self.reader.alphabet;
        let stem = match first {
            _ if defined > 0 => defined,
            '<' if !alphabet.declares("<") => {
                let inside = text
                    .char_indices()
                    .skip(1)
                    .take(LONGEST_NAME)
                    .find(|&(_, c)| !c.is_alphanumeric() && !" _-".contains(c));
                return inside.filter(|&(at, c)| c == '>' && at > 1).map_or(0, |(at, _)| at + 1);
            }
            _ if first.is_uppercase()
                && !is_empty_word_sign(first)
                && alphabet.longest_prefix(text).is_none() =>
            {
                self.reader.foreign_length(text)
            }
            _ => return 0,
        };
        // A subscript, as in `T_a`, is part of a name.
        let has_subscript = text[stem..]
            .strip_prefix('_')
            .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphanumeric()));
        if has_subscript && !alphabet.declares("_") && alphabet.declared() > 0 {
            return stem + 2;
        }
        // A prime, or a digit that is no terminal, belongs to the name before it.
        let belongs = |&(at, c): &(usize, char)| match c {
            '\'' => {
                !alphabet.declares("'")
                    && quotation(&text[stem + at..]).is_none_or(|length| {
                        length != 3 || text[stem + at + 1..].starts_with(char::is_alphabetic)
                    })
            }
            _ => {
                c.is_ascii_digit()
                    && alphabet.declared() > 0
                    && alphabet.longest_prefix(&text[stem + at..]).is_none()
            }
        };
        stem + text[stem..].char_indices().take_while(belongs).count()
    }

    /// Warns where a name such as `S1` could also be `S` followed by the terminal `1`.
    fn note_other_split(&mut self, name: &str) {
        let splits = name.char_indices().skip(1).map(|(at, _)| name.split_at(at));
        let mut splits = splits.filter(|(head, tail)| {
            self.builder.find(head).is_some() && self.reader.alphabet.split(tail).is_some()
        });
        if let Some((head, tail)) = splits.next() {
            let spaced = code(&format!("{head} {tail}"));
            let message = format!(
                "{} was read as one variable. For two symbols, write {spaced} with a space.",
                code(name)
            );
            self.reader.assume(Code::AssumedSpelling, self.line, message);
        }
    }
}
