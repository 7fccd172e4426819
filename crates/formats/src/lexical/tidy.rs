//! Undoes what Word, PDFs, LaTeX and Markdown do to typed text. Lines keep their numbers, and
//! a character that the exercise's alphabet has is never touched.

use unicode_normalization::UnicodeNormalization;

use super::latex::line::{self as latex, LineKind, has_latex};
use super::signs::{Sign, ordinary};
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::wording::{code, listed};
use theory::alphabet::Alphabet;
use theory::place::Line;

/// Tidies one line after another, and says at the end what it changed.
#[derive(Default)]
pub struct Tidier {
    changes: Vec<String>,
    first_line: Line,
    /// The file writes subscripts as LaTeX does, so `q_1` is `q1` on every line.
    has_subscripts: bool,
}

impl Tidier {
    pub fn of<'a>(mut lines: impl Iterator<Item = &'a str>, alphabet: &Alphabet) -> Self {
        let has_subscripts =
            lines.any(|line| line.contains('_') && has_latex(line.trim(), alphabet));
        Self { has_subscripts, ..Self::default() }
    }

    pub fn record(&mut self, change: String, line: Line) {
        self.first_line = self.first_line.or(line);
        if self.changes.len() < 20 && !self.changes.contains(&change) {
            self.changes.push(change);
        }
    }

    pub fn tidy(&mut self, text: &str, line: Line, alphabet: &Alphabet) -> String {
        let mut plain = self.with_ordinary_signs(text, line, alphabet);
        if has_latex(plain.trim(), alphabet) || self.has_subscripts && plain.contains('_') {
            self.record("LaTeX as plain text".to_owned(), line);
            plain = latex::plain(plain.trim(), LineKind::Answer);
        }
        for sign in ['|', '*', '+', '.', '-', '(', ')', '[', ']']
            .into_iter()
            .filter(|_| text.contains('\\'))
        {
            let escaped = format!("\\{sign}");
            if plain.contains(&escaped)
                && alphabet.declared() > 0
                && !alphabet.declares_char(sign)
                && !alphabet.declares("\\")
            {
                self.record(
                    format!("Markdown's {} as {}", code(&escaped), code(&escaped[1..])),
                    line,
                );
                plain = plain.replace(&escaped, &escaped[1..]);
            }
        }
        // Word's Wingdings arrow becomes `à` when its font is lost.
        for broken in [" à ", " - > ", "-&gt;"] {
            if plain.contains(broken)
                && !plain.contains("->")
                && !plain.contains('→')
                && alphabet.split(broken).is_none()
            {
                self.record(format!("{} as `→`", code(broken.trim())), line);
                plain = plain.replacen(broken, " → ", 1);
            }
        }
        plain
    }

    fn with_ordinary_signs(&mut self, text: &str, line: Line, alphabet: &Alphabet) -> String {
        if text.is_ascii() {
            return text.to_owned();
        }
        let mut plain = String::with_capacity(text.len());
        let has_sets = text.contains(['{', 'Σ']) && !text.contains(['→', '>', 'δ']);
        for c in text.nfc() {
            // Between a name and a set, `∈` is itself.
            let is_member =
                c == '∈' && has_sets && plain.trim_end().ends_with(char::is_alphanumeric);
            match ordinary(c).filter(|_| !alphabet.declares_char(c) && !is_member) {
                None => plain.push(c),
                Some(meaning) => {
                    plain.push_str(&meaning);
                    match &*meaning {
                        _ if c == '∗' => {}
                        "" => self.record(
                            format!("the invisible U+{:04X} as nothing", u32::from(c)),
                            line,
                        ),
                        " " => self.record(format!("U+{:04X} as a space", u32::from(c)), line),
                        _ => self.record(
                            format!("{} as {}", code(&c.to_string()), code(&meaning)),
                            line,
                        ),
                    }
                }
            }
        }
        plain
    }

    /// A note on what was changed, if anything was.
    pub fn note(self) -> Option<Diagnostic> {
        let Self { changes, first_line, .. } = self;
        (!changes.is_empty()).then(|| {
            Diagnostic::note(
                Code::AssumedSpelling,
                first_line,
                format!("Read {}.", listed(changes, "and")),
            )
        })
    }
}

/// The text with `q_1` as `q1`, so that a name is the same with a subscript and without.
pub fn without_subscripts(text: &str) -> String {
    let is_subscript = |at: usize| {
        text[..at].ends_with(char::is_alphanumeric)
            && text[at + 1..].starts_with(char::is_alphanumeric)
    };
    text.char_indices().filter(|&(at, c)| c != '_' || !is_subscript(at)).map(|(_, c)| c).collect()
}

/// A derivation is told by its double arrow, which tidying would make a single one unless it is `=>`.
pub fn with_ascii_double_arrows(text: &str) -> String {
    text.replace(|c: char| !c.is_ascii() && Sign::DoubleArrow.is_char(c), "=>")
}
