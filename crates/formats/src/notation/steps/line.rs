//! One line of worked steps, in plain signs.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::lexical::latex::line::{self as latex, LineKind};
use crate::lexical::latex::tokens;
use crate::lexical::signs::{Sign, ordinary};
use crate::lexical::vocabulary::{self, Term};
use crate::markup::page::Block;
use theory::alphabet::Alphabet;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct StepLine {
    pub number: u32,
    /// A table's cells have tabs between them.
    pub text: String,
    pub follows_gap: bool,
    /// The text is a picture's source.
    pub is_drawing: bool,
}

/// A regex that is written out in the source.
pub type Fixed = LazyLock<Regex>;

pub fn fixed(pattern: &str) -> Regex {
    Regex::new(pattern).expect("a fixed pattern")
}

static LIST_MARK: Fixed = Fixed::new(|| {
    fixed(
        r"(?i)^\s*(?:[-*+•>]\s+)*(?:(?:step\s*\d+\s*[.):]?|\(?(?:\d{1,3}|[a-h]|[ivx]{1,4})[.)])\s+)?",
    )
});

impl StepLine {
    pub fn of(line: &Block, alphabet: &Alphabet) -> Self {
        let plain = |c: char| match c {
            _ if alphabet.declares_char(c) => c.to_string(),
            _ if Sign::DoubleArrow.is_char(c) => "⇒".to_owned(),
            '∈' | '∊' => "∈".to_owned(),
            '⟨' | '〈' => "<".to_owned(),
            '⟩' | '〉' => ">".to_owned(),
            '\u{302}' | '\u{307}' | '`' => String::new(),
            '。' => ". ".to_owned(),
            '，' | '、' => ", ".to_owned(),
            '│' => c.to_string(),
            _ => ordinary(c).map_or(c.to_string(), Into::into),
        };
        let mut text: String = line.as_str().chars().map(plain).collect();
        if !line.is_drawing() && text.contains('\\') && text.contains(char::is_alphanumeric) {
            let unescaped = ["*", "|", "(", ")", "[", "]", "+", "-"]
                .iter()
                .fold(text, |text, sign| text.replace(&format!("\\{sign}"), sign));
            text = latex::plain(&unescaped, LineKind::Step);
        }
        text.extend((line.is_row() && !text.contains('\t')).then_some('\t'));
        Self {
            number: line.place.line,
            text,
            follows_gap: line.follows_gap,
            is_drawing: line.is_drawing(),
        }
    }

    /// The text without its bullet or its number in a list.
    pub fn unlisted(&self) -> &str {
        let rest = &self.text[LIST_MARK.find(&self.text).map_or(0, |mark| mark.end())..];
        // `(a) + b` is an expression, and no item.
        if self.text.trim_start().starts_with('(') && rest.starts_with(['+', '*', '-']) {
            self.text.trim()
        } else {
            rest.trim()
        }
    }

    pub fn error(&self, message: impl Into<String>) -> Diagnostic {
        Diagnostic::error(Code::NotUnderstood, Some(self.number), message)
    }
}

/// The text with a space for each LaTeX command that is not known.
pub fn without_commands(text: &str) -> String {
    tokens::pieces(text)
        .map(|(_, piece)| if tokens::is_named(piece) { " " } else { piece })
        .collect()
}

/// The text after `Answer:` or the like, if it starts so.
pub fn after_answer_mark(text: &str) -> Option<&str> {
    let (label, rest) = text.split_once([':', '：', '.']).unwrap_or((text, ""));
    let words = vocabulary::words(label);
    (words.len() <= 3 && words.iter().any(|word| word.len() > 2 && Term::Answer.has(word)))
        .then(|| rest.trim())
}

/// The error for lines among which nothing was found. `wanted` says what was looked for.
pub fn nothing_like(lines: &[StepLine], wanted: &str) -> Diagnostic {
    Diagnostic::error(
        Code::NotAnAnswer,
        lines.first().map(|line| line.number),
        format!("Nothing here reads as {wanted}."),
    )
}

/// A reason to think that steps may have been misread. Unless they are right, a person must look.
pub fn doubt(line: u32, cause: impl Into<String>) -> Option<Diagnostic> {
    Some(Diagnostic::warning(Code::DoubtfulReading, Some(line), cause))
}
