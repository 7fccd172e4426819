//! A language that the teacher has stated, compiled once for the whole class.

use std::sync::OnceLock;

use theory::alphabet::{Word, shortlex};
use theory::language::Language;
use theory::machine::Machine;
use theory::random::Random;

/// A machine together with its compiled language.
#[derive(Debug)]
pub struct Reference {
    pub machine: Machine,
    pub language: Language,
    /// A set as it was written.
    pub written: Option<String>,
    short_words: OnceLock<Vec<Word>>,
}

impl Reference {
    pub(crate) fn new(machine: Machine, language: Language, written: Option<String>) -> Self {
        Self { machine, language, written, short_words: OnceLock::new() }
    }

    /// A dozen or two of the language's words, of several lengths.
    pub fn short_words(&self) -> &[Word] {
        self.short_words.get_or_init(|| {
            let (slices, random) = (self.language.shallow(), &mut Random::new(1));
            let roots = slices.roots.iter().take(9).flat_map(|&root| [root; 3]);
            let mut words: Vec<Word> = roots
                .filter_map(|root| slices.store.walk(root, |options| random.below(options.len())))
                .collect();
            words.sort_by(shortlex);
            words.dedup();
            words
        })
    }
}
