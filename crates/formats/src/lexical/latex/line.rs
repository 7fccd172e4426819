//! A line with LaTeX in it as plain text. A command that is not known stays, for the reader of the
//! notation to complain about.

use theory::alphabet::Alphabet;

use super::commands::{Meaning, meaning};
use super::macros::{MacroUse, Macros};
use super::stream::Stream;
use super::tokens::{self, TokenKind};

/// What a line is, which decides what becomes of its braces, its subscripts and a few commands.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LineKind {
    /// A machine, a grammar or a regex, in which `q_1` is `q1` and braces may make a set.
    Answer,
    /// Like an answer, but true LaTeX: braces only group, and each of its rows becomes a line.
    Label,
    /// Set-builder notation, which reads subscripts and their braces itself.
    Set,
    /// A worked step, in which `_` may be a blank and so stays.
    Step,
}

pub fn has_latex(line: &str, alphabet: &Alphabet) -> bool {
    let stays = |meaning| {
        matches!(meaning, Meaning::DerivationArrow | Meaning::Decoration | Meaning::LineBreak)
    };
    let is_known = |name| !meaning(name).is_none_or(stays) && alphabet.split(name).is_none();
    let in_dollars =
        line.len() > 2 && line.starts_with('$') && line.ends_with('$') && !alphabet.declares("$");
    in_dollars || line.contains("_{") || tokens::commands(line).any(|found| is_known(&found[1..]))
}

pub fn plain(text: &str, kind: LineKind) -> String {
    expanded(text, kind, &Macros::default())
}

/// With the author's macros. If they expand without end, the text stays as it is.
pub fn expanded(text: &str, kind: LineKind, macros: &Macros) -> String {
    let has_maths = text.starts_with('$') || text.contains("$\\") || text.contains("}$");
    let mut line = PlainLine {
        stream: Stream::of_line(text.trim_end_matches("\\\\")),
        kind,
        drops_dollars: has_maths || kind == LineKind::Label,
        is_aligned: ["\\to", "arrow", "\\mid", "\\delta"].iter().any(|sign| text.contains(sign)),
        is_balanced: text.matches('{').count() == text.matches('}').count(),
        closers: Vec::new(),
        text: String::new(),
    };
    while let Some(token) = line.stream.next() {
        match token {
            TokenKind::Command(name) => match macros.expand(&name, &mut line.stream) {
                MacroUse::Done => {}
                MacroUse::Endless => return text.to_owned(),
                MacroUse::Other => line.command(&name),
            },
            other => line.push(other),
        }
    }
    match kind {
        _ if line.stream.is_exhausted() => text.to_owned(),
        LineKind::Label => line.text.split('\n').map(str::trim).collect::<Vec<_>>().join("\n"),
        LineKind::Answer | LineKind::Set | LineKind::Step => line.text,
    }
}

struct PlainLine {
    stream: Stream,
    kind: LineKind,
    /// Otherwise `$` is a symbol.
    drops_dollars: bool,
    /// It may be a row of `align`. Otherwise `&` is a symbol.
    is_aligned: bool,
    /// It has as many closing braces as opening ones.
    is_balanced: bool,
    /// What to write at the end of each open group.
    closers: Vec<&'static str>,
    text: String,
}

impl PlainLine {
    fn push(&mut self, token: TokenKind) {
        let [open, close] = if self.kind == LineKind::Label { ["", ""] } else { ["{", "}"] };
        match token {
            TokenKind::Open => {
                self.text.push_str(open);
                self.closers.push(close);
            }
            TokenKind::Close => self.text.push_str(self.closers.pop().unwrap_or(close)),
            TokenKind::Char('$') if self.drops_dollars => {}
            TokenKind::Char('&') if self.is_aligned => {}
            TokenKind::Char('_') => self.subscript(),
            TokenKind::Char(c) if c != '\n' || self.kind != LineKind::Label => self.text.push(c),
            TokenKind::Code(code) | TokenKind::CodeBlock(code) => self.text.push_str(&code),
            _ => self.text.push(' '),
        }
    }

    /// If a group is the very next, writes these for its braces. Says whether one was.
    fn enter_group(&mut self, open: &str, close: &'static str) -> bool {
        let is_group = self.stream.very_next() == Some(&TokenKind::Open);
        if is_group {
            self.stream.next();
            self.text.push_str(open);
            self.closers.push(close);
        }
        is_group
    }

    fn subscript(&mut self) {
        let is_within_name = self.text.ends_with(char::is_alphanumeric)
            && matches!(self.stream.very_next(), Some(TokenKind::Char(c)) if c.is_alphanumeric());
        let is_braced = self.kind != LineKind::Set && self.enter_group("", "");
        let is_dropped = matches!(self.kind, LineKind::Answer | LineKind::Label);
        if !(is_dropped && (is_braced || is_within_name)) {
            self.text.push('_');
        }
    }

    fn command(&mut self, name: &str) {
        let Some(meaning) = meaning(name) else { return self.unknown(name) };
        let is_step = self.kind == LineKind::Step;
        let has_settings = self.is_balanced
            && matches!(self.stream.peek(), Some(TokenKind::Open | TokenKind::Char('*' | '[')));
        match meaning {
            // Without their braces, the settings cannot be told from the answer.
            Meaning::Font(1..) | Meaning::Switch(1..) | Meaning::Skip if !has_settings => {
                self.unknown(name)
            }
            // Where typed text is tidied, `⇒` is taken for an editor's form of `→`.
            Meaning::Sign("⇒") if self.kind != LineKind::Set => self.text.push_str("=>"),
            Meaning::Sign(sign) => self.text.push_str(sign),
            // A curly E is what people find who look for ε.
            Meaning::Font(0)
                if matches!(name, "mathcal" | "mathscr") && self.stream.take("{E}") =>
            {
                self.text.push('ε')
            }
            Meaning::Font(settings) => {
                self.stream.skip_settings(settings);
                self.stream.skip_spaces_before_group();
                self.enter_group("", "");
            }
            Meaning::Bold | Meaning::Typewriter | Meaning::Maths | Meaning::Boxed => {
                self.stream.skip_spaces_before_group();
                self.enter_group("", "");
            }
            Meaning::Switch(settings) => self.stream.skip_settings(settings),
            Meaning::BoldFromHere => {}
            Meaning::Delimiter => _ = self.stream.take("."),
            Meaning::Space | Meaning::WideSpace => self.text.push(' '),
            Meaning::Skip => {
                self.stream.skip_arguments(1);
                self.text.push(' ');
            }
            Meaning::Raised => self.text.push('^'),
            Meaning::Lowered => self.subscript(),
            // In a step it stays, since the reader of chains takes it for the arrow.
            Meaning::LabelledArrow if !is_step && self.enter_group(" ", " → ") => {}
            Meaning::DerivationArrow if is_step => {
                self.stream.option();
                self.stream.skip_spaces();
                _ = ["lm", "rm", "*"].iter().any(|note| self.stream.take(note));
                self.text.push_str(" ⇒ ");
            }
            Meaning::Decoration if is_step => _ = self.stream.take(" "),
            Meaning::ModuloInBrackets if self.enter_group("(mod ", ")") => {}
            Meaning::Modulo | Meaning::ModuloInBrackets => self.text.push_str(" mod "),
            Meaning::LineBreak if self.kind == LineKind::Label => self.text.push('\n'),
            Meaning::LabelledArrow
            | Meaning::DerivationArrow
            | Meaning::Decoration
            | Meaning::LineBreak => self.unknown(name),
        }
    }

    /// A label may stack its rows in a table of one column. Any other command stays.
    fn unknown(&mut self, name: &str) {
        let is_frame = match name {
            _ if self.kind != LineKind::Label => false,
            "begin" => ["{tabular}{c}", "{tabular}{l}", "{array}{c}", "{array}{l}"]
                .iter()
                .any(|table| self.stream.take(table)),
            "end" => self.stream.take("{tabular}") || self.stream.take("{array}"),
            _ => false,
        };
        if !is_frame {
            self.text.extend(["\\", name]);
        }
    }
}
