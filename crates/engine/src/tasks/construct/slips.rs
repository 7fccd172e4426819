//! The question that a wrong answer does answer, where there is one.

use crate::exercise::answer::Answer;
use crate::judging::mistakes::is_plausible;
use crate::outcome::comparison::caveat;
use crate::outcome::feedback::Hint;
use theory::alphabet::Word;
use theory::compare::{agreement, slice_difference};
use theory::finding::{Difference, Finding};
use theory::language::Language;
use theory::regular::difference::first_differences;
use theory::slices::contrast::tallies;

pub fn find(answer: Answer, target: &Language, difference: &Difference) -> Option<Hint> {
    empty_word(answer, target, difference)
        .or_else(|| complement(answer, target, difference))
        .or_else(|| reverse(answer, target, difference))
}

fn slip(code: &'static str, message: String) -> Option<Hint> {
    Some(Hint::new(code, None, message))
}

/// For a claim that rests on the first comparison: exact between automata, and else bounded.
fn shallow_caveat(answer: Answer, target: &Language) -> String {
    if answer.language.dfa().is_some() && target.dfa().is_some() {
        return String::new();
    }
    let lengths = answer.language.shallow().roots.len().min(target.shallow().roots.len());
    format!(" (checked on every word up to length {})", lengths.saturating_sub(1))
}

/// The counterexamples that were kept may not be all that there are, so this looks for others.
fn empty_word(answer: Answer, target: &Language, difference: &Difference) -> Option<Hint> {
    let (word, accepted) = difference.first()?;
    let is_alone = |extra: &[Word], missing: &[Word]| extra.len() + missing.len() == 1;
    if !word.is_empty()
        || !is_alone(&difference.extra, &difference.missing)
        || difference.unshown_length.is_some()
    {
        return None;
    }
    let caveat = match answer.language.dfa().zip(target.dfa()) {
        Some((ours, theirs)) => {
            let search = first_differences(ours, theirs, 2, &mut target.budget());
            (search.stopped_at.is_none() && is_alone(&search.only_left, &search.only_right))
                .then(String::new)?
        }
        None => {
            let (ours, theirs) = (answer.language.deep(), target.deep());
            let deeper = slice_difference(ours, theirs);
            let checked = Finding::bounded(
                ours.roots.len().min(theirs.roots.len()),
                0,
                target.effort.least_length(target.sigma),
            );
            (checked.agrees() && is_alone(&deeper.extra, &deeper.missing))
                .then(|| caveat(&checked))?
        }
    };
    let must = if accepted { "rejected" } else { "accepted" };
    slip(
        "only-empty-word",
        format!("The answer is right except for the empty word, which must be {must}{caveat}."),
    )
}

fn complement(answer: Answer, target: &Language, difference: &Difference) -> Option<Hint> {
    let is_complement = difference.first()?.0.is_empty()
        && match answer.language.dfa().zip(target.dfa()) {
            Some((ours, theirs)) => {
                ours.complement(target.sigma).minimized()
                    == theirs.completed(target.sigma).minimized()
            }
            None => {
                let is_opposite = |ours, theirs| {
                    let tallies = tallies(ours, theirs, target.sigma);
                    tallies.len() > 3
                        && tallies.iter().all(|tally| tally.both + tally.neither == 0.0)
                        && tallies.iter().any(|tally| tally.only_answer > 0.0)
                };
                is_opposite(answer.language.shallow(), target.shallow())
                    && is_opposite(answer.language.deep(), target.deep())
            }
        };
    let message = || {
        format!(
            "The answer accepts exactly the words that it should reject{}.",
            shallow_caveat(answer, target)
        )
    };
    slip("complement", is_complement.then(message)?)
}

fn reverse(answer: Answer, target: &Language, difference: &Difference) -> Option<Hint> {
    if !is_plausible(target, difference, |word| word.iter().rev().copied().collect()) {
        return None;
    }
    let comparison = agreement(
        &answer.language.with_grammar(answer.language.context_free()?.grammar.reversed()),
        target,
    )?;
    slip(
        "reverse",
        format!("The answer accepts the right words read backwards{}.", caveat(&comparison)),
    )
}
