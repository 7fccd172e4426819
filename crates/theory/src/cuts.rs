//! Comparing two languages inside some blocks, and beyond them where the target is regular there.
//!
//! "Not aⁿbⁿ" is all that lies outside a\*b\*, and a set of exponents inside. The inside is decided by
//! `blocks`. The outside is proved by automata where the cut grammar is regular by structure, and else by
//! induction, so it may stay open. The target's cut is found once for a class.

use super::alphabet::{Word, words_of_length};
use super::blocks::digits;
use super::blocks::shape::Blocks;
use super::budget::Budget;
use super::context_free::grammar::Grammar;
use super::context_free::intersect::{LONGEST_SPELLED, first_common_word};
use super::context_free::proof::induction::{self, Goal};
use super::finding::Difference;
use super::language::Language;
use super::regular::dfa::Dfa;
use super::regular::transducer::Transducer;

/// Every order of the alphabet is tried as blocks, up to this many symbols.
const MOST_PERMUTED: usize = 3;

/// Whether two languages are proved to have the same words in some blocks. If they do not, a shortest
/// word on each side is recorded.
pub fn agree_in(
    blocks: &Blocks,
    answer: &Language,
    target: &Language,
    found: &mut Difference,
) -> bool {
    let Some((ours, theirs)) = answer.exponents(blocks).zip(target.exponents(blocks)) else {
        return false;
    };
    let budget = &mut answer.budget();
    let mut is_within = |inner: &Dfa, outer: &Dfa, is_answer: bool| {
        let least =
            inner.without(outer, budget).and_then(|surplus| digits::least(&surplus, budget));
        if let Ok(Some(exponents)) = least {
            match exponents.iter().sum::<i64>() as u64 {
                ..=LONGEST_SPELLED => found.add(blocks.word(&exponents), is_answer),
                length => {
                    found.unshown_length =
                        Some(found.unshown_length.map_or(length, |known| known.min(length)))
                }
            }
        }
        least == Ok(None)
    };
    is_within(&ours, &theirs, true) & is_within(&theirs, &ours, false)
}

/// Whether two languages are proved equal by a cut. A difference inside its blocks is recorded.
pub fn agree_across_cut(answer: &Language, target: &Language, found: &mut Difference) -> bool {
    let Some((blocks, outside)) = target.cut.get_or_init(|| cut(target)) else { return false };
    agree_in(blocks, answer, target, found)
        && beyond(answer, blocks).is_some_and(|ours| has_words_of(&ours, answer, outside))
}

/// Blocks outside of which the language is proved regular, and its DFA there.
fn cut(language: &Language) -> Option<(Blocks, Dfa)> {
    let around_the_gaps = || {
        let blocks = Blocks::holding(&short_non_members(language))?;
        let everything = blocks.dfa(language.symbols).complement(language.symbols).minimized();
        has_words_of(&beyond(language, &blocks)?, language, &everything)
            .then_some((blocks, everything))
    };
    let is_order = |word: &Word| (1..word.len()).all(|at| !word[..at].contains(&word[at]));
    let orders = (language.sigma <= MOST_PERMUTED)
        .then(|| words_of_length(language.sigma, language.sigma).filter(is_order));
    let regular_beyond =
        |blocks: Blocks| Some((blocks.clone(), beyond(language, &blocks)?.dfa()?.clone()));
    around_the_gaps().or_else(|| orders?.map(Blocks).find_map(regular_beyond))
}

fn short_non_members(language: &Language) -> Vec<Word> {
    let words = (0..).flat_map(|length| words_of_length(language.sigma.max(1), length)).take(2000);
    words
        .take_while(|word| word.len() <= 12)
        .filter(|word| language.shallow().contains(word) == Some(false))
        .collect()
}

/// The words that do not lie in the blocks.
fn beyond(language: &Language, blocks: &Blocks) -> Option<Language> {
    let outside = Transducer::filter(&blocks.dfa(language.symbols).complement(language.symbols));
    let grammar = language
        .context_free()?
        .grammar
        .image(&outside, &mut Budget::new(language.effort.automaton_steps / 10));
    Some(language.with_grammar(grammar.ok()?))
}

/// Whether `part`, which was cut from `whole`, is proved to have just the words of a DFA.
fn has_words_of(part: &Language, whole: &Language, dfa: &Dfa) -> bool {
    if let Some(part_dfa) = part.dfa() {
        return part_dfa == dfa;
    }
    let (Some(cut), Some(uncut)) = (part.context_free(), whole.context_free()) else {
        return false;
    };
    let has_no_other =
        first_common_word(&cut.binary, &dfa.complement(part.symbols), &mut part.budget())
            == Ok(None);
    let budget = || Budget::new(whole.effort.proof_steps / 2);
    let has_all = |grammar: &Grammar| {
        induction::prove(&Grammar::from_dfa(dfa), grammar, Goal::FirstInSecond, &mut budget())
            == Ok(true)
    };
    has_no_other && (has_all(&uncut.grammar) || has_all(&cut.grammar))
}
