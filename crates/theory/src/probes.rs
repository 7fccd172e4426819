//! Long words to test an answer on, past the lengths at which every word is tried.
//!
//! Almost every random word is outside a language such as aⁿbⁿcⁿ, so members are drawn from the
//! language itself, and the words outside it are their near misses. The draw is seeded, and made
//! once for a class.

use super::alphabet::{Symbol, Word, shortlex, words_of_length};
use super::context_free::sample::{Sampler, covering_words};
use super::language::{Engine, Language};
use super::random::Random;

/// A target's long words are found once for a class, so with this many times an answer's steps.
const TARGET_FACTOR: u64 = 8;

impl Language {
    /// Long members and words close to them, in shortlex order, each with whether it is a member.
    pub fn probes(&self) -> &[(Word, bool)] {
        self.probes.get_or_init(|| {
            let random = &mut Random::new(2);
            let members = self.long_members(random);
            self.labelled(with_neighbours(members, self.sigma, random))
        })
    }

    /// Seeded words of the language whose length is `from` or more.
    pub fn long_words(&self, from: usize, random: &mut Random) -> Vec<Word> {
        let (count, lengths) = (self.effort.samples, from..=2 * from + 6);
        if let Engine::Rewriting(search) = &self.engine {
            return search.words_from(from).take(10 * count).cloned().collect();
        }
        if let Engine::Turing(subject) = &self.engine {
            let steps = self.effort.open_input_steps().saturating_mul(TARGET_FACTOR);
            let accepted = self.accepted.get_or_init(|| subject.long_members(steps));
            return accepted.iter().filter(|word| word.len() >= from).cloned().collect();
        }
        let Some(context_free) = self.context_free() else {
            return self.guessed_words(from, random);
        };
        let sampler = Sampler::new(&context_free.binary);
        let mut words = covering_words(&context_free.binary);
        words.retain(|word| word.len() >= from);
        words.truncate(count);
        words.extend((0..count).filter_map(|_| sampler.word(lengths.clone(), random)));
        words
    }

    /// Where there is no grammar to draw from: the members among random words and words of a few blocks.
    fn guessed_words(&self, from: usize, random: &mut Random) -> Vec<Word> {
        let guess = |round: usize| {
            let (length, blocks) = (from + random.below(from + 7), [2, 3, usize::MAX][round % 3]);
            let block = length.div_ceil(blocks).max(1);
            let symbols: Word = (0..length.div_ceil(block))
                .map(|_| Symbol(random.below(self.sigma) as u32))
                .collect();
            (0..length).map(|at| symbols[at / block]).collect::<Word>()
        };
        let guesses = (0..10 * self.effort.samples).map(guess).filter(|_| self.sigma > 0);
        guesses.filter(|word| self.is_quickly_right(word, true)).take(self.effort.samples).collect()
    }

    /// Members that are too long for a survey: two of each length that the slices reach, and longer ones.
    fn long_members(&self, random: &mut Random) -> Vec<Word> {
        let from = self.effort.tested_length(self.sigma) + 1;
        let deep = self.deep();
        let roots = deep.roots.iter().skip(from).flat_map(|&root| [root; 2]);
        let mut members: Vec<Word> = roots
            .filter_map(|root| deep.store.walk(root, |options| random.below(options.len())))
            .collect();
        let longer = self.long_words(from.max(deep.roots.len()), random);
        members.extend(longer.into_iter().filter(|word| word.len() <= self.effort.max_length));
        members.sort_by(shortlex);
        members.dedup();
        // A machine's own words are few, and each may be the only one to use some instruction.
        if !matches!(self.engine, Engine::Turing(_)) {
            members.truncate(self.effort.samples);
        }
        members
    }

    /// The words whose membership can be settled, in shortlex order.
    fn labelled(&self, mut words: Vec<Word>) -> Vec<(Word, bool)> {
        words.sort_by(shortlex);
        words.dedup();
        words
            .into_iter()
            .filter_map(|word| self.contains(&word).map(|is_member| (word, is_member)))
            .collect()
    }
}

/// The members and their near misses. The first members get the most, as they are quickest to run.
fn with_neighbours(members: Vec<Word>, symbols: usize, random: &mut Random) -> Vec<Word> {
    let mut words = members.clone();
    for (rank, member) in members.iter().enumerate() {
        let misses = if rank < 4 { 40 } else { 4 };
        words.extend((0..misses).map(|_| random.near_miss(member, symbols)));
        if rank < 6 {
            words.extend(stretched(member));
        }
    }
    words
}

/// For a word of at most four blocks of equal symbols: each block one shorter, as long, or one longer.
fn stretched(word: &[Symbol]) -> Vec<Word> {
    let blocks: Vec<&[Symbol]> = word.chunk_by(|a, b| a == b).collect();
    let stretch = |changes: Word| {
        blocks
            .iter()
            .zip(changes)
            .flat_map(|(block, change)| vec![block[0]; block.len() + change.index() - 1])
            .collect()
    };
    if blocks.len() > 4 {
        Vec::new()
    } else {
        words_of_length(3, blocks.len()).map(stretch).collect()
    }
}
