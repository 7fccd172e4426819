//! A language without its description: hashes that give verdicts, and labelled words that give
//! counterexamples.
//!
//! Equal languages have equal hashes, so a hash that differs proves a difference even where no listed
//! word shows it. Making a seal costs the target's slices, and a membership test for each word.

use super::alphabet::{Alphabet, Word, length_with_at_most, shortlex, words_of_length};
use super::compare::within;
use super::finding::{Difference, EXAMPLES, Finding, Method};
use super::fingerprint::{self, Fingerprint};
use super::language::{Engine, Language};
use super::random::Random;
use super::regular::dfa::Dfa;
use super::regular::difference::first_differences;
use super::slices::contrast::SurplusSearch;
use super::slices::store::Slice;
use super::slices::{SliceLimits, Slices};
use super::turing::examination::ExpectedLanguage;

/// All words are listed up to the length that has this many; so are all members of a sparse length.
const ALL_WORDS: u64 = 64;
const SPARSE: usize = 6;
/// Members are drawn at each length up to this one.
const SAMPLED_LENGTH: usize = 18;
const MOST_TOUR_WORDS: usize = 600;

#[derive(Debug)]
pub struct Seal {
    pub salt: String,
    /// Of the canonical DFA, for a regular language.
    pub dfa: Option<Fingerprint>,
    /// Of each length's slice.
    pub slices: Vec<Fingerprint>,
    /// Words in shortlex order, and whether each is a member.
    pub words: Vec<(Word, bool)>,
}

/// Each transition followed by each word that tells two states apart. Such a tour catches any
/// wrong automaton that has no more states than the right one (Chow's W-method).
fn tour(dfa: &Dfa, language: &Language) -> Vec<Word> {
    let complete = dfa.completed(language.sigma);
    let (from, budget) = (|start: u32| Dfa { start, ..complete.clone() }, &mut language.budget());
    let states = complete.len().min(24) as u32;
    let searches = (0..states)
        .flat_map(|p| (0..p).map(move |q| (p, q)))
        .map(|(p, q)| first_differences(&from(p), &from(q), 1, budget));
    let mut endings: Vec<Word> = searches
        .filter_map(|search| search.only_left.into_iter().chain(search.only_right).min_by(shortlex))
        .chain([Word::new()])
        .collect();
    endings.sort_by(shortlex);
    endings.dedup();
    let beginnings: Vec<Word> = complete.access_words().into_iter().flatten().collect();
    let middles = (0..=2).flat_map(|length| words_of_length(language.sigma, length));
    let words = middles.flat_map(|middle| {
        beginnings
            .iter()
            .flat_map(|start| endings.iter().map(|end| [&start[..], &middle, end].concat()))
            .take(MOST_TOUR_WORDS)
            .collect::<Vec<_>>()
    });
    words.take(MOST_TOUR_WORDS).collect()
}

/// For each length: all its members if they are few and otherwise a sample, and their near misses.
fn members_and_misses(slices: &Slices, sigma: usize, random: &mut Random) -> Vec<Word> {
    let nothing =
        Slices { store: slices.store.clone(), roots: vec![Slice::NONE; slices.roots.len()] };
    let mut words = Vec::new();
    for (length, &root) in slices.roots.iter().enumerate() {
        let (draws, misses) = if length <= SAMPLED_LENGTH { (16, 24) } else { (1, 2) };
        let mut first = SurplusSearch::new(slices, &nothing, SPARSE + 1);
        first.collect(length);
        let mut members = first.words;
        if members.len() > SPARSE {
            members.truncate(1);
            for _ in 0..draws {
                members.extend(slices.store.walk(root, |options| random.below(options.len())));
            }
        }
        for _ in 0..misses {
            if let Some(member) = random.pick(&members) {
                words.push(random.near_miss(member, sigma));
            }
        }
        words.extend(members);
    }
    words
}

/// The result for an answer whose slices, `slices`, all have the sealed hashes.
fn with_equal_slices(answer: &Language, slices: &Slices, on_words: Finding) -> Finding {
    match &answer.engine {
        // A Turing machine that is stuck on a member; a search that has not got there is no fault.
        Engine::Turing(_) if matches!(on_words, Finding::Undecided { .. }) => on_words,
        // Its slices took each unfinished run for a rejection.
        Engine::Turing(subject) => {
            subject.compare(&ExpectedLanguage { short: slices, examples: &[], samples: &[] })
        }
        Engine::Regular(_)
        | Engine::ContextFree(_)
        | Engine::Rewriting(_)
        | Engine::Set(_)
        | Engine::Truncated(_) => {
            Finding::bounded(slices.roots.len(), 0, answer.effort.least_length(answer.sigma))
        }
    }
}

impl Seal {
    pub fn of(language: &Language, alphabet: &Alphabet, salt: String) -> Self {
        let (deep, random) = (language.deep(), &mut Random::new(3));
        let mut words: Vec<Word> = language.examples.iter().map(|(word, _)| word.clone()).collect();
        words.extend(
            (0..=length_with_at_most(ALL_WORDS, language.sigma, 12))
                .flat_map(|length| words_of_length(language.sigma, length)),
        );
        words.extend(language.dfa().map(|dfa| tour(dfa, language)).unwrap_or_default());
        words.extend(members_and_misses(deep, language.sigma, random));
        if matches!(language.engine, Engine::Turing(_)) {
            // Its slices end early, so long words have to do their work.
            words.extend(language.probes().iter().map(|(word, _)| word.clone()));
        } else {
            words.extend(language.long_words(deep.roots.len(), random).into_iter().take(12));
        }
        words.retain(|word| word.iter().all(|symbol| symbol.index() < language.sigma));
        words.sort_by(shortlex);
        words.dedup();
        Self {
            dfa: language.dfa().map(|dfa| fingerprint::of_dfa(dfa, alphabet, &salt)),
            slices: fingerprint::of_slices(deep, alphabet, &salt),
            words: words
                .into_iter()
                .filter_map(|word| {
                    language
                        .contains(&word)
                        .or_else(|| language.run(&word).accepted())
                        .map(|is_member| (word, is_member))
                })
                .collect(),
            salt,
        }
    }

    /// `on_words` is how the answer does on the labelled words.
    pub fn compare(
        &self,
        answer: &Language,
        alphabet: &Alphabet,
        on_words: impl FnOnce() -> Finding,
    ) -> Finding {
        let same_dfa = self.dfa.and_then(|sealed| {
            Some(sealed == fingerprint::of_dfa(answer.dfa()?, alphabet, &self.salt))
        });
        if same_dfa == Some(true) {
            return Finding::Equal(Method::Hash);
        }
        let (on_words, mut found) = (on_words(), Difference::default());
        if let Finding::Differ(difference) = &on_words {
            found = difference.clone();
        }
        if answer.symbols > answer.sigma {
            within(answer, &Dfa::everything(answer.sigma), true, &mut found);
        }
        if !found.is_empty() {
            return Finding::Differ(found);
        }
        let depth =
            SliceLimits::new(self.slices.len().saturating_sub(1), answer.sigma, &answer.effort);
        let slices = match &answer.engine {
            Engine::Turing(subject) => subject.slices(answer.symbols, depth, true),
            Engine::Regular(_)
            | Engine::ContextFree(_)
            | Engine::Rewriting(_)
            | Engine::Set(_)
            | Engine::Truncated(_) => answer.slices(depth.max_length),
        };
        let hashes = fingerprint::of_slices(&slices, alphabet, &self.salt);
        let Some(length) =
            hashes.iter().zip(&self.slices).position(|(hash, sealed)| hash != sealed)
        else {
            if same_dfa == Some(false) {
                return Finding::Differ(Difference { unshown_length: Some(u64::MAX), ..found });
            }
            let on_nothing = Finding::Undecided { length: None, word: None };
            return if self.slices.is_empty() {
                on_nothing
            } else {
                with_equal_slices(answer, &slices, on_words)
            };
        };
        // The difference may only be that a Turing machine needed more steps.
        if matches!(answer.engine, Engine::Turing(_))
            && fingerprint::of_slices(&answer.slices(length), alphabet, &self.salt)
                .get(length)
                .is_none_or(|exact| *exact == self.slices[length])
        {
            return Finding::Undecided { length: length.checked_sub(1), word: None };
        }
        Finding::Differ(Difference {
            extra: self.surplus(&slices, length, depth, alphabet),
            unshown_length: Some(length as u64),
            ..found
        })
    }

    /// If the hash shows that the labelled members are all the members of this length, any
    /// other word of that length is wrongly accepted.
    fn surplus(
        &self,
        slices: &Slices,
        length: usize,
        depth: SliceLimits,
        alphabet: &Alphabet,
    ) -> Vec<Word> {
        let members: Vec<Word> = self
            .words
            .iter()
            .filter(|(word, is_member)| *is_member && word.len() == length)
            .map(|(word, _)| word.clone())
            .collect();
        let listed = Slices::build(alphabet.len(), depth, |store, at| {
            store.of_sorted(if at == length { &members } else { &[] }, 0)
        });
        let mut surplus = SurplusSearch::new(slices, &listed, EXAMPLES);
        if fingerprint::of_slices(&listed, alphabet, &self.salt).get(length)
            == Some(&self.slices[length])
        {
            surplus.collect(length);
        }
        surplus.words
    }
}
