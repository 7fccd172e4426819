//! Undoes what Word, PDFs, LaTeX and Markdown do to typed text. Lines keep their numbers, and
//! a character that the exercise's alphabet has is never touched.

use std::borrow::Cow;

use unicode_normalization::UnicodeNormalization;

use crate::formats::keywords::is_among;
use crate::formats::reading::reader::Reader;
use crate::formats::wording::{code, listed};
use crate::theory::alphabet::Alphabet;
use crate::theory::place::Line;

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

const COMMANDS: &[(&str, &str)] = &[
    ("to rightarrow Rightarrow longrightarrow Longrightarrow mapsto", "→"),
    ("epsilon varepsilon eps", "ε"),
    ("lambda Lambda", "λ"),
    ("emptyset varnothing phi O", "∅"),
    ("mid vert", "|"),
    ("cup", "∪"),
    ("cap", "∩"),
    ("ast star", "*"),
    ("cdot circ", "·"),
    ("Sigma", "Σ"),
    ("Gamma", "Γ"),
    ("delta", "δ"),
    ("prime", "'"),
    ("langle", "<"),
    ("rangle", ">"),
    ("slash", "/"),
    ("sqcup square Box blank textvisiblespace", "□"),
    ("quad qquad", " "),
    ("left right big Big bigl bigr tt rm bf it small footnotesize scriptsize tiny", ""),
];

/// Commands whose argument is kept as it is.
const WRAPPERS: &str =
    "text texttt textbf textit textrm textsf mathtt mathrm mathbf mathit mathsf mbox ensuremath";

fn command_at(text: &str) -> &str {
    &text[..text.find(|c: char| !c.is_ascii_alphabetic()).unwrap_or(text.len())]
}

fn has_latex(line: &str, alphabet: &Alphabet) -> bool {
    let known = |name: &str| {
        (is_among(WRAPPERS, name) || COMMANDS.iter().any(|(names, _)| is_among(names, name)))
            && alphabet.split(name).is_none()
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
                match COMMANDS.iter().find(|(names, _)| is_among(names, name)) {
                    Some((_, meaning)) => plain.push_str(meaning),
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
    pub fn of(text: &str, alphabet: &Alphabet) -> Self {
        let has_subscripts =
            text.lines().any(|line| line.contains('_') && has_latex(line.trim(), alphabet));
        Self { has_subscripts, ..Self::default() }
    }

    fn record(&mut self, change: String, line: Line) {
        self.first_line = self.first_line.or(line);
        if self.changes.len() < 20 && !self.changes.contains(&change) {
            self.changes.push(change);
        }
    }

    pub fn tidy(&mut self, text: &str, line: Line, alphabet: &Alphabet) -> String {
        let mut plain = String::with_capacity(text.len());
        for c in text.nfc() {
            match ordinary(c).filter(|_| !alphabet.declares_char(c)) {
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
        if has_latex(plain.trim(), alphabet) || self.has_subscripts && plain.contains('_') {
            self.record("LaTeX as plain text".to_owned(), line);
            plain = plain_latex(plain.trim());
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

    pub fn report(self, reader: &mut Reader) {
        if !self.changes.is_empty() {
            reader.assume(
                "assumed-spelling",
                self.first_line,
                format!("Read {}.", listed(self.changes, "and")),
            );
        }
    }
}

/// Where a text has Markdown code fences, only what is inside them.
pub fn without_fences<'a>(text: &'a str, reader: &mut Reader) -> Cow<'a, str> {
    let is_fence = |line: &str| {
        ["```", "~~~"]
            .iter()
            .any(|fence| line.trim().strip_prefix(fence).is_some_and(|rest| !rest.contains('`')))
    };
    let Some(first) = text.lines().position(is_fence) else { return text.into() };
    reader.assume(
        "code-fence",
        Some(first as u32 + 1),
        "Only the text inside the Markdown code fence was read.",
    );
    let mut inside = false;
    let keep = |line: &'a str| {
        inside ^= is_fence(line);
        if inside && !is_fence(line) { line } else { "" }
    };
    text.lines().map(keep).collect::<Vec<_>>().join("\n").into()
}
