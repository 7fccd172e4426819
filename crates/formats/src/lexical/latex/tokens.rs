//! LaTeX's source as tokens.

use std::rc::Rc;

/// Environments whose body is taken letter for letter.
const VERBATIM: [&str; 6] = ["verbatim", "Verbatim", "lstlisting", "minted", "alltt", "comment"];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TokenKind {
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

impl TokenKind {
    /// A piece by itself, as in a typed line, which has no comments and keeps its spaces.
    pub fn of(piece: &str) -> Self {
        match piece.chars().next().unwrap_or(' ') {
            '\\' => Self::Command(piece[1..].into()),
            '{' => Self::Open,
            '}' => Self::Close,
            c => Self::Char(c),
        }
    }
}

#[derive(Clone, Debug)]
pub struct TexToken {
    pub kind: TokenKind,
    pub line: u32,
    pub file: u16,
    /// How many macros, one inside the other, have made it.
    pub generation: u8,
}

impl TexToken {
    pub fn is_space(&self) -> bool {
        matches!(self.kind, TokenKind::Char(' ') | TokenKind::Newline)
    }

    pub fn is_command(&self, name: &str) -> bool {
        matches!(&self.kind, TokenKind::Command(command) if **command == *name)
    }
}

/// The command with its backslash, or else the character, that a text starts with.
pub fn first_piece(text: &str) -> &str {
    let Some(after) = text.strip_prefix('\\') else { return &text[..text.ceil_char_boundary(1)] };
    let letters = after.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(after.len());
    &text[..text.ceil_char_boundary(1 + letters.max(1))]
}

/// A text's commands and its other characters, each with its offset.
pub fn pieces(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let piece_at = move |at: usize| (at < text.len()).then(|| (at, first_piece(&text[at..])));
    std::iter::successors(piece_at(0), move |(at, piece)| piece_at(at + piece.len()))
}

/// Whether a piece is a command that is named by letters, unlike `\\` or `\{`.
pub fn is_named(piece: &str) -> bool {
    piece.starts_with('\\') && piece.ends_with(|c: char| c.is_ascii_alphabetic())
}

/// The named commands in a text, with their backslashes.
pub fn commands(text: &str) -> impl Iterator<Item = &str> {
    let from_first = text.find('\\').map_or("", |at| &text[at..]);
    pieces(from_first).map(|(_, piece)| piece).filter(|piece| is_named(piece))
}

pub fn without_comments(text: &str) -> String {
    let is_comment = |(_, piece): &(usize, &str)| *piece == "%";
    let comment =
        |line: &str| line.contains('%').then(|| pieces(line).find(is_comment))?.map(|c| c.0);
    let lines = text.lines().map(|line| &line[..comment(line).unwrap_or(line.len())]);
    lines.collect::<Vec<_>>().join("\n")
}

/// The tokens of a document, without its comments. Its first line is `line`.
pub fn scan(text: &str, file: u16, mut line: u32) -> Vec<TexToken> {
    let (mut tokens, mut rest) = (Vec::new(), text);
    while !rest.is_empty() {
        let (kind, length) = first_token(rest);
        tokens.extend(kind.map(|kind| TexToken { kind, line, file, generation: 0 }));
        line += rest[..length].matches('\n').count() as u32;
        rest = &rest[length..];
    }
    tokens
}

/// What the text starts with, and its length.
fn first_token(text: &str) -> (Option<TokenKind>, usize) {
    let indent = |text: &str| text.len() - text.trim_start_matches([' ', '\t']).len();
    let piece = first_piece(text);
    let rest = &text[piece.len()..];
    let (kind, taken) = match piece {
        "%" => return (None, text.find('\n').unwrap_or(text.len())),
        "\n" if rest[indent(rest)..].starts_with('\n') => (TokenKind::Paragraph, indent(rest)),
        "\n" => (TokenKind::Newline, indent(rest)),
        " " | "\t" => (TokenKind::Char(' '), indent(rest)),
        "\\verb" | "\\lstinline" if let Some(code) = quoted(rest) => code,
        "\\begin" if let Some(block) = verbatim(rest) => block,
        _ => (TokenKind::of(piece), 0),
    };
    (Some(kind), piece.len() + taken)
}

/// The `|…|` after `\verb`.
fn quoted(text: &str) -> Option<(TokenKind, usize)> {
    let open = text.chars().next().filter(char::is_ascii_punctuation)?;
    let close = if open == '{' { '}' } else { open };
    let (length, _) = text[1..].char_indices().take(1000).find(|&(_, c)| c == close)?;
    Some((TokenKind::Code(text[1..1 + length].into()), length + 2))
}

/// The rest of a verbatim environment, after its `\begin`.
fn verbatim(text: &str) -> Option<(TokenKind, usize)> {
    let named = |name: &&str| {
        let after = text.strip_prefix('{').and_then(|rest| rest.strip_prefix(name));
        after.is_some_and(|after| after.starts_with('}'))
    };
    let name = VERBATIM.into_iter().find(named)?;
    let (start, closing) = (name.len() + 2, format!("\\end{{{name}}}"));
    let end = text.find(&closing).unwrap_or(text.len());
    let body = &text[start..end];
    let options = if body.starts_with(['[', '{']) { body.find('\n').unwrap_or(0) } else { 0 };
    let kind = if name == "comment" {
        TokenKind::Newline
    } else {
        TokenKind::CodeBlock(body[options..].into())
    };
    Some((kind, text.len().min(end + closing.len())))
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
        match &token.kind {
            TokenKind::Command(name) => text.extend(["\\", name.trim_matches('\n')]),
            TokenKind::Char(c) if follows_name && c.is_ascii_alphabetic() => text.extend([' ', *c]),
            TokenKind::Char(c) => text.push(*c),
            TokenKind::Open => text.push('{'),
            TokenKind::Close => text.push('}'),
            TokenKind::Newline | TokenKind::Paragraph => text.push(' '),
            TokenKind::Code(code) | TokenKind::CodeBlock(code) => {
                text.push_str(&code.replace('\n', " "))
            }
        }
        follows_name = matches!(&token.kind, TokenKind::Command(name) if name.starts_with(char::is_alphabetic));
    }
    text
}
