//! The signs of the notation, in every way that people spell them.
//!
//! A sign counts only where the exercise's alphabet leaves its spelling free. Whoever asks here
//! checks that. The names that LaTeX and Typst have for signs are in [`super::latex::symbols`].

use std::borrow::Cow;

use theory::turing::machine::Shift;
use unicode_normalization::UnicodeNormalization;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    /// It stands in a rule or a move, and before the start state in a table.
    Arrow,
    /// It stands in a derivation, or for an arrow where there is no other.
    DoubleArrow,
    /// It stands between the configurations of a run.
    Turnstile,
    /// It marks an accepting state in a table.
    Accepting,
    EmptyWord,
    EmptySet,
    /// It fills a table's cell that has nothing in it.
    Dash,
    Blank,
    Union,
    Concatenation,
    Equivalent,
    Tick,
    Cross,
    /// The name of the transition function.
    Delta,
}

/// Each of these characters is what an editor, a PDF or a keyboard made of the text on the right. The
/// private-use ones are left in pasted text by Word's Symbol and Wingdings fonts.
pub const LOOK_ALIKES: &[(&str, &str)] = &[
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

impl Sign {
    /// A spelling comes before any other that it starts with.
    pub const fn spellings(self) -> &'static [&'static str] {
        match self {
            Self::Arrow => &["→", "->", "-->", "::="],
            Self::DoubleArrow => &["⇒", "⟹", "=>", "==>"],
            Self::Turnstile => &["⊢", "├", "┣", "┝", "|--", "|-"],
            Self::Accepting => &["*", "←", "⊙", "◎"],
            Self::EmptyWord => &["ε", "ϵ", "λ", "Λ"],
            Self::EmptySet => &["∅", "ø"],
            Self::Dash => &["---", "--", "-"],
            Self::Blank => &["□", "⊔", "␣", "☐", "▢"],
            Self::Union => &["|", "∪", "+"],
            Self::Concatenation => &["·", "∘", "⋅", "◦", "•"],
            Self::Equivalent => &["≡", "~", "≈", "∼"],
            Self::Tick => &["✓", "✔", "✅", "√"],
            Self::Cross => &["✗", "✘", "❌", "×"],
            Self::Delta => &["δ", "Δ", "delta"],
        }
    }

    /// Whether the whole text is this sign.
    pub fn is(self, text: &str) -> bool {
        self.spellings().contains(&text)
    }

    pub fn is_char(self, c: char) -> bool {
        self.is(c.encode_utf8(&mut [0; 4]))
    }

    pub fn is_in(self, text: &str) -> bool {
        self.spellings().iter().any(|spelling| text.contains(spelling))
    }

    pub fn count_in(self, text: &str) -> usize {
        let is_counted = |&(at, _): &(usize, char)| {
            self.starts(&text[at..]) && !text[..at].ends_with(['-', '='])
        };
        text.char_indices().filter(is_counted).count()
    }

    /// What follows the sign, if the text starts with it.
    pub fn after(self, text: &str) -> Option<&str> {
        self.spellings().iter().find_map(|spelling| text.strip_prefix(spelling))
    }

    pub fn starts(self, text: &str) -> bool {
        self.after(text).is_some()
    }

    /// A regex that matches each spelling.
    pub fn pattern(self) -> String {
        let escaped: Vec<String> = self.spellings().iter().map(|s| regex_lite::escape(s)).collect();
        format!("(?:{})", escaped.join("|"))
    }
}

/// Symbols that books use for the blank and for the bottom of the stack, the likeliest first. A machine
/// may also use them for something else.
pub const USUAL_BLANKS: [&str; 4] = ["_", "B", "#", "Δ"];
pub const USUAL_BOTTOMS: [&str; 6] = ["Z", "Z0", "z0", "⊥", "$", "#"];

/// What follows an arrow of either kind, if the text starts with one.
pub fn after_arrow(text: &str) -> Option<&str> {
    Sign::Arrow.after(text).or_else(|| Sign::DoubleArrow.after(text))
}

/// A regex in whose pattern each `→` stands for every spelling of an arrow. `\u2192` is that one character.
pub fn with_arrows(pattern: &str) -> regex_lite::Regex {
    regex_lite::Regex::new(&pattern.replace('→', &Sign::Arrow.pattern())).expect("a fixed pattern")
}

/// Whether a character is the head of an arrow of any kind.
pub fn is_arrowhead(c: char) -> bool {
    matches!(c, '→' | '>')
}

/// The move of a Turing machine's head.
pub fn shift(text: &str) -> Option<Shift> {
    match &text.to_lowercase()[..] {
        "l" | "left" | "<" | "←" | "-1" => Some(Shift::Left),
        "r" | "right" | ">" | "→" | "+1" => Some(Shift::Right),
        "s" | "n" | "stay" | "-" => Some(Shift::Stay),
        _ => None,
    }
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
