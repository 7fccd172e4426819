//! Undoes what Word, PDFs, LaTeX and Markdown do to typed text. Lines keep their numbers, and
//! a character that the exercise's alphabet has is never touched.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::code::Code;
use crate::keywords::is_among;
use crate::markup::symbols;
use crate::reading::reader::Reader;
use crate::wording::{code, listed};
use theory::alphabet::Alphabet;
use theory::place::Line;

/// Each character on the left stands for the text on the right. The private-use ones are
/// what Word's Symbol and Wingdings fonts leave in pasted text.
const LOOK_ALIKES: &[(&str, &str)] = &[
    ("⟶⇒⟹➔➜➝➞➡⇾⇨↦⭢🡪🡒\u{f0e0}\u{f0e8}\u{f0ae}", "→"),
    ("⋆✱★⁎∗﹡", "*"),
    ("“”„‟«»", "\""),
    ("‘’‚′´", "'"),
    ("″", "''"),
    ("‐‑‒–—−", "-"),
    ("∣│¦ǀ", "|"),
    ("ɛƐєЄԑ∊∈ℇℰ\u{f065}", "ε"),
    ("\u{f06c}", "λ"),
    ("Øø⌀φϕΦ\u{f0c6}", "∅"),
    ("⋃\u{f0c8}", "∪"),
    ("∑Ʃ", "Σ"),
    ("∂ẟ\u{f064}", "δ"),
    ("ˆ", "^"),
    ("…", "..."),
    ("\u{200b}\u{200c}\u{200d}\u{200e}\u{200f}\u{2060}\u{2061}\u{2062}\u{feff}\u{ad}\u{fe0f}", ""),
];

/// Commands that only space out or size what follows.
const SPACING: [(&str, &str); 2] = [
    ("quad qquad", " "),
    ("left right big Big bigl bigr tt rm bf it small footnotesize scriptsize tiny", ""),
];

/// Commands whose argument is kept as it is.
const WRAPPERS: &str =
    "text texttt textbf textit textrm textsf mathtt mathrm mathbf mathit mathsf mbox ensuremath";

fn meaning(command: &str) -> Option<&'static str> {
    let spacing = SPACING.iter().find(|(names, _)| is_among(names, command));
    spacing.map(|&(_, plain)| plain).or_else(|| symbols::of_latex(command))
}

fn command_at(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

fn has_latex(line: &str, alphabet: &Alphabet) -> bool {
    let known = |name: &str| {
        (is_among(WRAPPERS, name) || meaning(name).is_some()) && alphabet.split(name).is_none()
    };
    let in_dollars =
        line.len() > 2 && line.starts_with('$') && line.ends_with('$') && !alphabet.declares("$");
    in_dollars
        || line.contains("_{")
        || line.split('\\').skip(1).any(|after| known(command_at(after)))
}

/// LaTeX as plain text. A command that is not known stays, for the reader to complain about.
pub fn plain_latex(text: &str) -> String {
    let mut plain = String::new();
    // For each open brace, whether its partner is kept.
    let mut braces = Vec::new();
    let has_maths = text.starts_with('$') || text.contains("$\\") || text.contains("}$");
    let mut rest = text.trim_end_matches("\\\\");
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '$' if has_maths => {}
            '&' if text.contains("\\to")
                || text.contains("arrow")
                || text.contains("\\mid")
                || text.contains("\\delta") => {}
            '_' if rest.starts_with('{') => {
                braces.push(false);
                rest = &rest[1..];
            }
            '_' if plain.ends_with(char::is_alphanumeric)
                && rest.starts_with(char::is_alphanumeric) => {}
            '{' => {
                braces.push(true);
                plain.push(c);
            }
            '}' if braces.pop() == Some(false) => {}
            '\\' => {
                let name = command_at(rest);
                let next = rest.chars().next().unwrap_or(' ');
                let taken =
                    if name.is_empty() { rest.len().min(next.len_utf8()) } else { name.len() };
                let (written, after) = rest.split_at(taken);
                rest = after;
                match meaning(name) {
                    Some(sign) => plain.push_str(&sign.replace('⇒', "=>")),
                    None if is_among(WRAPPERS, name) && rest.starts_with('{') => {
                        braces.push(false);
                        rest = &rest[1..];
                    }
                    None if "{}#$_%&".contains(next) => plain.push(next),
                    None if ",;:! ".contains(next) => plain.push(' '),
                    None => plain.extend(["\\", written]),
                }
            }
            _ => plain.push(c),
        }
    }
    plain
}

/// The ordinary spelling of a look-alike character.
pub fn ordinary(c: char) -> Option<Cow<'static, str>> {
    match c {
        _ if c.is_ascii() => None,
        _ if c.is_whitespace() => Some(" ".into()),
        // Subscripts, ligatures, full-width forms and mathematical letters.
        '₀'..='₉'
        | 'ₐ'..='ₜ'
        | '\u{fb00}'..='\u{fb06}'
        | '\u{ff01}'..='\u{ff5e}'
        | '\u{1d400}'..='\u{1d7ff}'
        | 'ℎ' => Some(c.nfkc().collect::<String>().into()),
        _ => LOOK_ALIKES
            .iter()
            .find(|(alikes, _)| alikes.contains(c))
            .map(|&(_, plain)| plain.into()),
    }
}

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
            plain = plain_latex(plain.trim());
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

    pub fn report(self, reader: &mut Reader) {
        if !self.changes.is_empty() {
            reader.assume(
                Code::AssumedSpelling,
                self.first_line,
                format!("Read {}.", listed(self.changes, "and")),
            );
        }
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
