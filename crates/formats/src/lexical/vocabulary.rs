//! The words that students write around their answers, in the languages that courses are held in.
//! `vocabulary.txt` lists them by language.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::signs::Sign;
use crate::named_variants::named_variants;

named_variants! {
    /// What a word means to a reader. One word may have several terms.
    pub enum Term {
        Sheet, Problem, Part, Answer, Points,
        /// It makes an answer the last word, as in "final answer".
        Last,
        /// A name for the kind of thing that is handed in.
        Subject,
        /// What a list of rules or moves is called.
        Rules,
        /// It labels a line that is about the answer.
        Remark,
        /// It stands where an answer is still to come.
        Placeholder,
        Start, Accept, Reject,
        State, Symbol, Variable, Stack, Tape, Input, Unread, Word,
        /// It leads up to the word that a proof picks.
        Choose,
        /// This and the next five head the columns of a table of moves.
        From, To, Read, Push, Pop, Move,
        Empty, None, Undefined,
        Yes, No,
        /// This and `Wrong` mean yes and no only where they stand alone.
        Right, Wrong,
        /// It says that a word is in a language, and `Outsider` that it is not.
        Member, Outsider,
        Not, Except,
        /// It speaks of the moves that are not listed.
        Otherwise,
        Because, And, Or, Is,
        /// Articles and the like, which say nothing in a label.
        Filler,
        /// Other words that are too short to be told from symbols by their letters.
        Short,
    }
}

/// The terms of one word, as a set.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Terms(u64);

/// Each entry of the vocabulary with its term.
pub fn entries() -> impl Iterator<Item = (Term, &'static str)> {
    let term = |name: &str| {
        let named = Term::ALL.iter().find(|(_, known)| *known == name);
        named.expect("a term in vocabulary.txt").0
    };
    let lines = include_str!("vocabulary.txt").lines().filter(|line| !line.starts_with('#'));
    lines.filter_map(|line| line.split_once(": ")).flat_map(move |(names, words)| {
        let terms = names.split(", ").map(term);
        terms.flat_map(|term| words.split(' ').map(move |word| (term, word)))
    })
}

/// The terms of each whole word, and of each beginning of words.
static INDEX: LazyLock<[FxHashMap<&str, u64>; 2]> = LazyLock::new(|| {
    let mut index: [FxHashMap<&str, u64>; 2] = Default::default();
    for (term, word) in entries() {
        let table = &mut index[usize::from(word.ends_with('-'))];
        *table.entry(word.trim_end_matches('-')).or_default() |= term.bit();
    }
    index
});

/// No beginning of words is longer, in bytes.
const LONGEST_STEM: usize = 26;

/// Scripts that put no spaces between words.
pub fn is_ideographic(c: char) -> bool {
    ('\u{2e80}'..'\u{fb00}').contains(&c) && c.is_alphabetic()
}

impl Terms {
    /// The terms of a word in any letter case.
    pub fn of(word: &str) -> Self {
        // Most of what a machine's lines have is single letters.
        static OF_LETTERS: LazyLock<[Terms; 128]> = LazyLock::new(|| {
            std::array::from_fn(|byte| Terms::look_up(&char::from(byte as u8).to_string()))
        });
        match word.as_bytes() {
            &[letter] => OF_LETTERS[usize::from(letter)],
            _ => Self::look_up(word),
        }
    }

    fn look_up(word: &str) -> Self {
        let [whole, stems] = &*INDEX;
        let is_lower = word.bytes().all(|byte| byte.is_ascii() && !byte.is_ascii_uppercase());
        let word = if is_lower {
            Cow::from(word)
        } else {
            word[..word.floor_char_boundary(2 * LONGEST_STEM)].to_lowercase().into()
        };
        let beginnings =
            (3..=word.len().min(LONGEST_STEM)).filter_map(|end| stems.get(word.get(..end)?));
        Self(beginnings.chain(whole.get(&word[..])).fold(0, |all, terms| all | terms))
    }

    pub fn has(self, term: Term) -> bool {
        self.0 & term.bit() != 0
    }

    pub fn has_any(self, terms: &[Term]) -> bool {
        terms.iter().any(|&term| self.has(term))
    }
}

impl Term {
    /// The words that say what kind of name follows, as in "start symbol".
    pub const NOUNS: [Self; 3] = [Self::State, Self::Symbol, Self::Variable];
    /// The words that take back what stands beside them.
    pub const DENIALS: [Self; 2] = [Self::Not, Self::Except];

    fn bit(self) -> u64 {
        1 << self as u64
    }

    /// Whether the word, in any letter case, is one of this term's.
    pub fn has(self, word: &str) -> bool {
        Terms::of(word).has(self)
    }

    pub fn any_has(terms: &[Self], word: &str) -> bool {
        Terms::of(word).has_any(terms)
    }

    pub fn is_in(self, text: &str) -> bool {
        Self::any_in(&[self], text)
    }

    pub fn any_in(terms: &[Self], text: &str) -> bool {
        places(text).any(|place| Self::any_has(terms, &text[place]))
    }

    /// Whether the text has one of this term's words, even as a part of a longer one such as `Arbeitsband`.
    pub fn is_within(self, text: &str) -> bool {
        let lower = text.to_lowercase().replace(' ', "_");
        let is_part = |(word, &terms): (&&str, &u64)| {
            Terms(terms).has(self) && word.len() > 3 && lower.contains(word)
        };
        self.is_in(text) || INDEX.iter().flatten().any(is_part)
    }

    /// Where the text has one of this term's words, or one of its pairs of words.
    pub fn places_in(self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let mut before: Option<Range<usize>> = None;
        places(text).filter_map(move |place| {
            let pair = before.replace(place.clone()).map(|before| before.start..place.end);
            let pair = pair.filter(|pair| {
                let joined = text[pair.clone()].replace(' ', "_").to_lowercase();
                INDEX[0].get(&joined[..]).is_some_and(|&terms| Terms(terms).has(self))
            });
            pair.or(self.has(&text[place.clone()]).then_some(place))
        })
    }
}

pub fn is_known(word: &str) -> bool {
    Terms::of(word) != Terms::default()
}

/// What a cell or a reply means that is only a yes or a no, in a word or as a tick or a cross.
pub fn yes_or_no(text: &str) -> Option<bool> {
    let terms = Terms::of(text);
    if terms.has_any(&[Term::Yes, Term::Right]) || Sign::Tick.is(text) {
        return Some(true);
    }
    (terms.has_any(&[Term::No, Term::Wrong]) || Sign::Cross.is(text)).then_some(false)
}

/// Whether a cell or a list says that there is nothing: it is blank, `∅`, a dash or "none".
pub fn says_nothing(text: &str) -> bool {
    text.is_empty() || Sign::EmptySet.is(text) || Sign::Dash.is(text) || Term::None.has(text)
}

/// The runs of letters. A run of ideographs is cut into the words that are known, and the rest.
pub fn words(text: &str) -> Vec<&str> {
    places(text).map(|place| &text[place]).collect()
}

fn places(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut end = 0;
    std::iter::from_fn(move || {
        let start = end + text[end..].find(char::is_alphabetic)?;
        end = start + first_word(&text[start..]);
        Some(start..end)
    })
}

/// The length of the word that the text starts with.
pub fn first_word(text: &str) -> usize {
    let ascii = text.bytes().take_while(u8::is_ascii_alphabetic).count();
    if text.as_bytes().get(ascii).is_none_or(|&next| next.is_ascii() && next != b'\'') {
        return ascii;
    }
    if !text.starts_with(is_ideographic) {
        let ends_word = |c: char| !c.is_alphabetic() || is_ideographic(c);
        let end = text.find(ends_word).unwrap_or(text.len());
        let is_contracted = text[end..].starts_with("'t") && is_known(&text[..end + 2]);
        return if is_contracted && text[..end].ends_with('n') { end + 2 } else { end };
    }
    let ends = text.char_indices().take(4).map(|(at, c)| at + c.len_utf8());
    ends.enumerate()
        .filter(|&(index, end)| index == 0 || is_known(&text[..end]))
        .last()
        .map_or(0, |(_, end)| end)
}
