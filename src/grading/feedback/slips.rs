//! The question that a wrong answer does answer, where there is one.

use super::Hint;
use crate::formats::wording::code;
use crate::grading::judge::Answer;
use crate::grading::verdict::caveat;
use crate::theory::alphabet::Word;
use crate::theory::compare::agreement;
use crate::theory::finding::Difference;
use crate::theory::language::Language;
use crate::theory::slices::contrast::tallies;

pub fn find(answer: Answer, difference: &Difference) -> Option<Hint> {
    empty_word(answer, difference)
        .or_else(|| complement(answer, difference))
        .or_else(|| reverse(answer, difference))
        .or_else(|| other_exercise(answer, difference))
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

fn empty_word(answer: Answer, difference: &Difference) -> Option<Hint> {
    let target = &answer.exercise.target.reference()?.language;
    let (word, accepted) = difference.first()?;
    if !word.is_empty()
        || difference.extra.len() + difference.missing.len() > 1
        || difference.unshown_length.is_some()
    {
        return None;
    }
    let must = if accepted { "rejected" } else { "accepted" };
    slip(
        "only-empty-word",
        format!(
            "The answer is right except for the empty word, which must be {must}{}.",
            shallow_caveat(answer, target)
        ),
    )
}

fn complement(answer: Answer, difference: &Difference) -> Option<Hint> {
    let target = &answer.exercise.target.reference()?.language;
    let is_complement = difference.first()?.0.is_empty()
        && match answer.language.dfa().zip(target.dfa()) {
            Some((own, theirs)) => {
                own.complement(target.sigma).minimized()
                    == theirs.completed(target.sigma).minimized()
            }
            None => {
                let tallies = tallies(answer.language.shallow(), target.shallow(), target.sigma);
                tallies.len() > 3 && tallies.iter().all(|tally| tally.both + tally.neither == 0.0)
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

/// Whether `other` agrees with the answer on the counterexamples, each changed by `change`.
fn is_plausible(other: &Language, difference: &Difference, change: fn(&Word) -> Word) -> bool {
    let gives = |words: &[Word], accepts: bool| {
        words.iter().all(|word| other.run(&change(word)).accepted() == Some(accepts))
    };
    gives(&difference.extra, true) && gives(&difference.missing, false)
}

fn reverse(answer: Answer, difference: &Difference) -> Option<Hint> {
    let target = &answer.exercise.target.reference()?.language;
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

fn other_exercise(answer: Answer, difference: &Difference) -> Option<Hint> {
    let others = answer.course.exercises.iter().filter(|other| {
        other.id != answer.exercise.id && other.alphabet() == answer.exercise.alphabet()
    });
    others.into_iter().find_map(|other| {
        let target = &other.target.reference()?.language;
        let comparison = is_plausible(target, difference, Word::clone)
            .then(|| agreement(answer.language, target))??;
        slip(
            "other-exercise",
            format!(
                "This is the language of exercise {}{}. Were two files mixed up?",
                code(&other.id),
                caveat(&comparison)
            ),
        )
    })
}
