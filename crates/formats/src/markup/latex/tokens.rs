//! LaTeX's source as tokens, without its comments.

use std::rc::Rc;

/// Environments whose body is taken letter for letter.
const VERBATIM: [&str; 6] = ["verbatim", "Verbatim", "lstlisting", "minted", "alltt", "comment"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Unit {
    /// A name without its backslash.
    Command(Rc<str>),
    Char(char),
    Open,
    Close,
    Newline,
    /// An empty line.
    Paragraph,
    /// What `\verb` quotes.
    Code(Rc<str>),
    CodeBlock(Rc<str>),
}

#[derive(Clone, Debug)]
pub struct TexToken {
    pub unit: Unit,
    pub line: u32,
    pub file: u16,
    /// How many macros, one inside the other, have made it.
    pub generation: u8,
}

impl TexToken {
    pub fn is_space(&self) -> bool {
        matches!(self.unit, Unit::Char(' ') | Unit::Newline)
    }

    pub fn is_command(&self, name: &str) -> bool {
        matches!(&self.unit, Unit::Command(own) if **own == *name)
    }
}

/// The tokens of a text whose first line is `line`.
pub fn scan(text: &str, file: u16, mut line: u32) -> Vec<TexToken> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let (unit, length) = first_unit(rest);
        tokens.extend(unit.map(|unit| TexToken { unit, line, file, generation: 0 }));
        line += rest[..length].matches('\n').count() as u32;
        rest = &rest[length..];
    }
    tokens
}

/// What the text starts with, and its length.
fn first_unit(text: &str) -> (Option<Unit>, usize) {
    let blank = |from: usize| text.len() - text[from..].trim_start_matches([' ', '\t']).len();
    let first = text.chars().next().unwrap_or(' ');
    let (unit, length) = match first {
        '%' => return (None, text.find('\n').unwrap_or(text.len())),
        '\\' => command(text),
        '\n' if text[blank(1)..].starts_with('\n') => (Unit::Paragraph, blank(1)),
        '\n' => (Unit::Newline, blank(1)),
        ' ' | '\t' => (Unit::Char(' '), blank(0)),
        '{' => (Unit::Open, 1),
        '}' => (Unit::Close, 1),
        _ => (Unit::Char(first), first.len_utf8()),
    };
    (Some(unit), length)
}

fn command(text: &str) -> (Unit, usize) {
    let after = &text[1..];
    let letters = after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len());
    let length = if letters > 0 { letters } else { after.chars().next().map_or(0, char::len_utf8) };
    let (name, rest) = after.split_at(length);
    let literal = match name {
        "verb" | "lstinline" => quoted(rest),
        "begin" => verbatim(rest),
        _ => None,
    };
    match literal {
        Some((unit, taken)) => (unit, 1 + length + taken),
        None => (Unit::Command(name.into()), 1 + length),
    }
}

/// The `|…|` after `\verb`.
fn quoted(text: &str) -> Option<(Unit, usize)> {
    let open = text.chars().next().filter(char::is_ascii_punctuation)?;
    let close = if open == '{' { '}' } else { open };
    let (length, _) = text[1..].char_indices().take(1000).find(|&(_, c)| c == close)?;
    Some((Unit::Code(text[1..1 + length].into()), length + 2))
}

/// The rest of a verbatim environment, after its `\begin`.
fn verbatim(text: &str) -> Option<(Unit, usize)> {
    let named = |name: &&str| {
        let after = text.strip_prefix('{').and_then(|rest| rest.strip_prefix(name));
        after.is_some_and(|after| after.starts_with('}'))
    };
    let name = VERBATIM.into_iter().find(named)?;
    let (start, closing) = (name.len() + 2, format!("\\end{{{name}}}"));
    let end = text.find(&closing).unwrap_or(text.len());
    let body = &text[start..end];
    let options = if body.starts_with(['[', '{']) { body.find('\n').unwrap_or(0) } else { 0 };
    let unit =
        if name == "comment" { Unit::Newline } else { Unit::CodeBlock(body[options..].into()) };
    Some((unit, text.len().min(end + closing.len())))
}

/// The tokens as one would type them, on the lines that they come from.
pub fn source(tokens: &[TexToken]) -> String {
    let mut text = String::new();
    let mut line = tokens.first().map_or(0, |token| token.line);
    let mut follows_name = false;
    for token in tokens {
        if tokens[0].file == token.file && token.line > line {
            text.push_str(&"\n".repeat((token.line - line) as usize));
            line = token.line;
        }
        match &token.unit {
            Unit::Command(name) => text.extend(["\\", name.trim_matches('\n')]),
            Unit::Char(c) if follows_name && c.is_ascii_alphabetic() => text.extend([' ', *c]),
            Unit::Char(c) => text.push(*c),
            Unit::Open => text.push('{'),
            Unit::Close => text.push('}'),
            Unit::Newline | Unit::Paragraph => text.push(' '),
            Unit::Code(code) | Unit::CodeBlock(code) => text.push_str(&code.replace('\n', " ")),
        }
        follows_name =
            matches!(&token.unit, Unit::Command(name) if name.starts_with(char::is_alphabetic));
    }
    text
}
