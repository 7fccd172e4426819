//! The names of a machine's states and symbols, in all the ways in which they are written.

use crate::lexical::empty_word::{self, is_any_spelling, may_stand_in};
use crate::lexical::signs::Sign;
use crate::lexical::vocabulary::{Term, says_nothing};
use theory::alphabet::{Alphabet, Symbol};
use theory::state::{State, StateId};
use theory::stepwise::subsets::StateSet;

/// Where the names are known, these can only mean that there is none.
const FILLERS: [&str; 6] = ["...", "/", "·", ".", "•", "0"];

/// Spellings and what they stand for: the names, longest first, and then the empty word, which is `None`.
pub struct Lexicon<T>(Vec<(String, Option<T>)>);

/// `q0` is also `q_0` and `q_{0}`, and the other way round.
fn variants(name: &str) -> Vec<String> {
    let joined = name.replace(['{', '}', '_'], "");
    let stem = joined
        .find(|c: char| c.is_ascii_digit())
        .filter(|&at| at > 0)
        .or(joined.chars().next().map(char::len_utf8));
    let Some((stem, index)) =
        stem.map(|at| joined.split_at(at)).filter(|(_, index)| !index.is_empty())
    else {
        return Vec::new();
    };
    vec![
        format!("{stem}_{index}"),
        format!("{stem}_{{{index}}}"),
        format!("{stem}_({index})"),
        joined.clone(),
    ]
}

impl<T: Copy + PartialEq> Lexicon<T> {
    /// Where two names share a spelling, the first keeps it.
    pub fn new(names: impl IntoIterator<Item = (String, T)>) -> Self {
        let names: Vec<(String, T)> =
            names.into_iter().filter(|(name, _)| !name.is_empty()).collect();
        let other = names.iter().flat_map(|(name, meaning)| {
            variants(name).into_iter().map(|spelling| (spelling, Some(*meaning)))
        });
        let exact = names.iter().map(|(name, meaning)| (name.clone(), Some(*meaning)));
        let mut all: Vec<_> = exact.chain(other).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        all.retain(|(spelling, _)| seen.insert(spelling.clone()));
        all.sort_by_key(|(spelling, _)| std::cmp::Reverse(spelling.len()));
        for name in empty_word::NAMES {
            let capitalised = name[..1].to_uppercase() + &name[1..];
            all.extend(
                [name.to_owned(), capitalised, name.to_uppercase()].map(|name| (name, None)),
            );
        }
        Self(all).with_empty(Sign::EmptyWord.spellings()).with_empty(&["∈", "''"])
    }

    /// Lets some more spellings stand for the empty word, where no name has them.
    pub fn with_empty(mut self, spellings: &[&str]) -> Self {
        self.0.extend(spellings.iter().map(|&spelling| (spelling.to_owned(), None)));
        self
    }

    pub fn one(&self, text: &str) -> Option<T> {
        self.0.iter().find(|(spelling, _)| spelling == text.trim())?.1
    }

    /// Each name that the text starts with, and the text after it.
    pub fn prefixes<'t>(&self, text: &'t str) -> impl Iterator<Item = (Option<T>, &'t str)> {
        self.0.iter().filter_map(move |(spelling, meaning)| {
            Some((*meaning, text.strip_prefix(spelling.as_str())?))
        })
    }

    /// The names that a text is made of, preferring long ones. Spaces only separate.
    pub fn split(&self, text: &str) -> Option<Vec<T>> {
        // Each choice so far: the text that was left before it, and how many spellings it has tried.
        let (mut choices, mut meanings) = (vec![(text.trim(), 0)], Vec::new());
        let mut is_hopeless = vec![false; text.len() + 1];
        while let Some((rest, tried)) = choices.pop() {
            meanings.truncate(choices.len());
            if rest.is_empty() {
                return Some(meanings.into_iter().flatten().collect());
            }
            match self.prefixes(rest).nth(tried).filter(|_| !is_hopeless[rest.len()]) {
                Some((meaning, after)) => {
                    choices.extend([(rest, tried + 1), (after.trim_start(), 0)]);
                    meanings.push(meaning);
                }
                None => is_hopeless[rest.len()] = true,
            }
        }
        let text = text.trim();
        (may_stand_in(text) && text != "e" && text != "_").then(Vec::new)
    }

    /// `{p, q}`, `p q`, `pq` or a sign for the empty set. Sets that are joined by `∪` are one.
    pub fn set(&self, text: &str) -> Option<Vec<T>> {
        if let Some(only) = self.one(text) {
            return Some(vec![only]);
        }
        let mut members = Vec::new();
        for piece in text.split([',', ';', '∪', '+']) {
            let bare = piece.trim_matches([' ', '{', '}', '[', ']', '(', ')', '<', '>']);
            let names = self
                .one(piece.trim_matches([' ', '{']))
                .map(|only| vec![only])
                .or_else(|| self.split(bare).filter(|names| !names.is_empty()));
            members.extend(names.or_else(|| is_empty_set(bare).then(Vec::new))?);
        }
        Some(members)
    }
}

fn is_empty_set(text: &str) -> bool {
    says_nothing(text)
        || FILLERS.contains(&text)
        || Term::any_has(&[Term::Empty, Term::Undefined], text)
}

impl Lexicon<StateId> {
    pub fn of_states(states: &[State]) -> Self {
        Self::new(states.iter().map(|state| state.name.clone()).zip(StateId::all(states.len())))
    }

    pub fn states(&self, text: &str) -> Option<StateSet> {
        self.set(text).map(StateSet::from_iter)
    }
}

impl Lexicon<Symbol> {
    pub fn of_symbols(alphabet: &Alphabet) -> Self {
        let stand_ins: Vec<&str> =
            ["e", "_"].into_iter().filter(|sign| is_any_spelling(sign, alphabet)).collect();
        Self::new(alphabet.names().iter().cloned().zip(Symbol::all(alphabet.len())))
            .with_empty(&stand_ins)
    }
}
