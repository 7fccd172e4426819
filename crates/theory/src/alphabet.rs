//! Symbols, words, and the alphabet that gives them their names and their order.

use std::cmp::Ordering;

/// A position in an [`Alphabet`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Symbol(pub u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// The first `count` symbols, in order.
    pub fn all(count: usize) -> impl DoubleEndedIterator<Item = Symbol> + Clone {
        (0..count as u32).map(Symbol)
    }
}

pub type Word = Vec<Symbol>;

/// Shorter words first; ties go by the alphabet's order.
pub fn shortlex(a: &Word, b: &Word) -> Ordering {
    a.len().cmp(&b.len()).then_with(|| a.cmp(b))
}

/// Of words that are labelled with whether they are members, those that are.
pub fn members_among(labelled: &[(Word, bool)]) -> impl Iterator<Item = &Word> {
    labelled.iter().filter(|(_, is_member)| *is_member).map(|(word, _)| word)
}

/// Every word of one length over the first `symbols` symbols, in the alphabet's order.
pub fn words_of_length(symbols: usize, length: usize) -> impl Iterator<Item = Word> {
    let first = (symbols > 0 || length == 0).then(|| vec![Symbol(0); length]);
    std::iter::successors(first, move |word| {
        let mut next = word.clone();
        advance(&mut next, symbols).then_some(next)
    })
}

/// Turns `word` into the one of its length that has this place among [`words_of_length`].
pub fn set_to_nth(word: &mut [Symbol], symbols: usize, mut place: usize) {
    for symbol in word.iter_mut().rev() {
        (*symbol, place) = (Symbol((place % symbols) as u32), place / symbols);
    }
}

/// Turns `word` into the next of its length, and says whether there is one.
pub fn advance(word: &mut [Symbol], symbols: usize) -> bool {
    let Some(place) = word.iter().rposition(|symbol| symbol.index() + 1 < symbols) else {
        return false;
    };
    word[place].0 += 1;
    word[place + 1..].fill(Symbol(0));
    true
}

/// The greatest length, up to `cap`, at which there are at most `words` words.
pub fn length_with_at_most(words: u64, symbols: usize, cap: usize) -> usize {
    if symbols < 2 { cap } else { (words.max(1).ilog(symbols as u64) as usize).min(cap) }
}

/// The symbols that an exercise declares, followed by the foreign ones that a machine uses.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Alphabet {
    names: Vec<String>,
    declared: usize,
}

impl Alphabet {
    /// Transition tables are dense, so the number of symbols is bounded.
    pub const MAX: usize = 256;

    pub fn new(names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let mut alphabet = Self::default();
        for name in names {
            alphabet.intern(name.as_ref());
        }
        alphabet.declared = alphabet.len();
        alphabet
    }

    pub fn len(&self) -> usize {
        self.names.len()
    }

    pub fn declared(&self) -> usize {
        self.declared
    }

    /// The symbols that `Σ` stands for: the declared ones, or all when none are declared.
    pub fn sigma(&self) -> usize {
        if self.declared == 0 { self.len() } else { self.declared }
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn declared_names(&self) -> &[String] {
        &self.names[..self.declared]
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    pub fn find(&self, name: &str) -> Option<Symbol> {
        self.names.iter().position(|known| known == name).map(|index| Symbol(index as u32))
    }

    pub fn declares(&self, name: &str) -> bool {
        self.declared_names().iter().any(|known| known == name)
    }

    pub fn declares_char(&self, c: char) -> bool {
        self.declares(c.encode_utf8(&mut [0; 4]))
    }

    /// Finds or adds a symbol. Growth stops one past [`Self::MAX`], which readers then refuse.
    pub fn intern(&mut self, name: &str) -> Symbol {
        self.find(name).unwrap_or_else(|| {
            if self.len() <= Self::MAX {
                self.names.push(name.to_owned());
            }
            Symbol(self.len() as u32 - 1)
        })
    }

    /// The same symbols with the foreign ones sorted, so that their order is not the file's.
    pub fn sorted(&self) -> Self {
        let mut sorted = self.clone();
        sorted.names[self.declared..].sort();
        sorted
    }

    /// The longest declared symbol that `text` starts with. It is never empty, so a scan advances.
    pub fn longest_prefix(&self, text: &str) -> Option<Symbol> {
        Symbol::all(self.declared)
            .filter(|&symbol| !self.name(symbol).is_empty() && text.starts_with(self.name(symbol)))
            .max_by_key(|&symbol| self.name(symbol).len())
    }

    /// Splits text into declared symbols, preferring long ones. Spaces only separate.
    pub fn split(&self, text: &str) -> Option<Word> {
        // first[i] is a symbol that starts a complete split of text[i..]; None skips a space.
        let mut first: Vec<Option<Option<Symbol>>> = vec![None; text.len() + 1];
        first[text.len()] = Some(None);
        for (at, c) in text.char_indices().rev() {
            let fits = |&symbol: &Symbol| {
                let name = self.name(symbol);
                text[at..].starts_with(name) && first[at + name.len()].is_some()
            };
            let best = Symbol::all(self.declared).filter(fits).max_by_key(|&s| self.name(s).len());
            let skips = c.is_whitespace() && first[at + c.len_utf8()].is_some();
            first[at] = best.map(Some).or(skips.then_some(None));
        }
        let (mut word, mut at) = (Word::new(), 0);
        while let Some(c) = text[at..].chars().next() {
            let symbol = first[at]?;
            at += symbol.map_or(c.len_utf8(), |symbol| self.name(symbol).len());
            word.extend(symbol);
        }
        Some(word)
    }

    pub fn has_long_symbols(&self) -> bool {
        self.names.iter().any(|name| name.chars().nth(1).is_some())
    }

    /// A word as text: empty for the empty word, and spaced where symbols are long.
    pub fn spell(&self, word: &[Symbol]) -> String {
        let names = word.iter().map(|&symbol| self.name(symbol));
        if self.has_long_symbols() { names.collect::<Vec<_>>().join(" ") } else { names.collect() }
    }

    /// Like [`Self::spell`], with `ε` for the empty word.
    pub fn show(&self, word: &[Symbol]) -> String {
        if word.is_empty() { "ε".to_owned() } else { self.spell(word) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn splitting_backs_off_from_a_long_symbol_that_leads_nowhere() {
        let alphabet = Alphabet::new(["a", "ab", "bc"]);
        assert_eq!(alphabet.spell(&alphabet.split("abc ab").unwrap()), "a bc ab");
        assert_eq!(alphabet.split("abx"), None);
    }
}
