//! `derivation`: a derivation of one word, or its parse tree.

use super::common::derivations::{Attempt, DerivationChecker};
use crate::judging::assessment::{self, Assessed, Assessment, Material, Slip};
use formats::notation::steps::line::{StepLine, nothing_like};
use formats::write::steps;
use theory::context_free::grammar::Item;
use theory::stepwise::forms::{self, DerivationOrder};

pub fn assess(lines: &[StepLine], on: Material, order: DerivationOrder, skips: bool) -> Assessed {
    let (checker, word) = (
        DerivationChecker { on, grammar: on.grammar()?, order, skips },
        forms::terminals(&on.words[0]),
    );
    let mut attempts = checker.attempts(lines);
    // Other words may be derived beside it.
    if attempts.iter().any(|attempt| attempt.last == word) {
        attempts.retain(|attempt| attempt.last == word);
    }
    // A tree beside a derivation does not excuse a wrong step in it.
    if attempts.iter().any(|attempt| attempt.last == word && !attempt.is_tree) {
        attempts.retain(|attempt| !attempt.is_tree);
    }
    let are_whole = attempts.iter().all(|attempt| attempt.last == word && attempt.forms.len() > 2);
    let finished = attempts
        .into_iter()
        .map(|attempt| (attempt.forms.len(), with_ending(attempt, &checker, &word)));
    let mut finished: Vec<_> = finished.collect();
    // Where each is a whole derivation and none is right, it is not in doubt which was meant.
    if are_whole
        && finished.iter().all(|(_, own)| own.as_ref().is_ok_and(|own| !own.slips.is_empty()))
    {
        finished.sort_by_key(|(_, own)| own.as_ref().map_or(0, |own| own.slips.len()));
        finished.truncate(1);
    }
    assessment::best(finished).unwrap_or_else(|| {
        Err(nothing_like(
            lines,
            "a derivation such as `S => aSb => ab`, or a tree such as `[S a [S ε] b]`",
        )
        .into())
    })
}

/// Steps count only as far as they lead to the word.
fn with_ending(attempt: Attempt, checker: &DerivationChecker, word: &[Item]) -> Assessed {
    let mut own = attempt.assessed?;
    let missing_after =
        |form: &[Item]| checker.grammar.rules_between(form, word).map(|rules| rules.len());
    if let (true, Some((right, total, unit))) = (attempt.last != word, own.tally) {
        let (end, wanted) = (checker.shown(&attempt.last), checker.shown(word));
        let lost = attempt.forms.iter().position(|form| missing_after(form).is_none());
        let (reason, tally) = match lost {
            None => (
                format!("This stops at {end}, before it reaches {wanted}."),
                (right, total + missing_after(&attempt.last).unwrap_or(1)),
            ),
            Some(at) => {
                let needed = at.saturating_sub(1)
                    + at.checked_sub(1)
                        .and_then(|before| missing_after(&attempt.forms[before]))
                        .unwrap_or(total);
                (
                    format!(
                        "This ends in {end}, and not in {wanted}, which cannot be derived from {} on.",
                        checker.shown(&attempt.forms[at])
                    ),
                    (right.min(at.saturating_sub(1)), needed.max(1)),
                )
            }
        };
        own.slips.push(Slip::new(attempt.line, reason));
        own.tally = Some((tally.0, tally.1, unit));
    }
    Ok(Assessment {
        checked: format!(
            "Each step is by the grammar's rules, and they end in {}.",
            checker.shown(word)
        ),
        ..own
    })
}

pub fn solution(on: Material, order: DerivationOrder) -> Option<String> {
    let grammar = on.grammar().ok()?;
    let rules =
        grammar.rules_between(&[Item::Variable(grammar.start)], &forms::terminals(&on.words[0]))?;
    Some(steps::derivation(
        &forms::derived(grammar.start, &grammar.tree_of(&rules), order),
        grammar,
        &on.machine.alphabet,
    ))
}
