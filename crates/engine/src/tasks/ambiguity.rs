//! `ambiguity`: two derivations or trees of one word, which differ as trees.

use super::common::derivations::{Attempt, DerivationChecker};
use super::common::keys::TaskTable;
use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{Assessed, Assessment, Slip};
use crate::tasks::common::writing;
use formats::notation::steps::line::{doubt, nothing_like};
use theory::context_free::ambiguity::{Ambiguity, first_ambiguity};
use theory::context_free::cyk::Chart;
use theory::language::SHALLOW_LENGTH;
use theory::machine::Model;
use theory::slices::SliceLimits;
use theory::stepwise::forms::{self, DerivationOrder};

#[derive(Debug)]
struct TwoTrees;

pub fn read(_: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    Some(Box::new(TwoTrees))
}

impl StepTask for TwoTrees {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Grammar)
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        (!matches!(on.machine.model, Model::Grammar(_))).then_some(Obstacle::WrongKind)
    }

    fn warning(&self, on: Option<Material>) -> Option<String> {
        let Ambiguity::NoneBelow(length) = search(on?)? else { return None };
        Some(format!(
            "no word shorter than {length} has two parse trees, so there may be no right answer"
        ))
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        "Give two derivations or parse trees of one word, which differ as trees.".to_owned()
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "two lines like S => ... => ..."
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let checker = DerivationChecker {
            on,
            grammar: on.grammar()?,
            order: DerivationOrder::Any,
            skips: false,
        };
        let mut attempts = checker.attempts(lines);
        let pairs =
            || (0..attempts.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let is_right = |&(a, b): &(usize, usize)| {
            is_sound(&attempts[a])
                && is_sound(&attempts[b])
                && objection(&attempts[a], &attempts[b], &checker).is_none()
        };
        if let Some((first, _)) = pairs().find(is_right) {
            let checked = format!(
                "Both derive {}, with different parse trees.",
                checker.shown(&attempts[first].last)
            );
            return Ok(Assessment { checked, ..Assessment::default() });
        }
        let Some(last_line) = attempts.last().map(|attempt| attempt.line) else {
            return Err(nothing_like(
                lines,
                "two derivations such as `S => aSb => ab`, or two trees",
            )
            .into());
        };
        let count = attempts.len();
        attempts.truncate(2);
        let fault = match &attempts[..] {
            [a, b] if is_sound(a) && is_sound(b) => objection(a, b, &checker),
            [_] => Some(Slip::new(last_line, "There is one derivation, and ambiguity takes two.")),
            _ => None,
        };
        // Right steps earn nothing unless they are two derivations of one word, with a slip in them.
        let abridges = |a: &Attempt, b: &Attempt| a.forms.iter().all(|form| b.forms.contains(form));
        let is_on_course = match &attempts[..] {
            [a, b] => fault.is_none() && a.last == b.last && !abridges(a, b) && !abridges(b, a),
            _ => false,
        };
        let mut all = Assessment {
            doubt: doubt(last_line, "There are not exactly two derivations that can be read.")
                .filter(|_| count > 2 || count == 1 && lines.len() > attempts[0].forms.len()),
            ..Assessment::default()
        };
        let (mut right, mut total) = (0, 0);
        for assessment in attempts.into_iter().map(|attempt| attempt.assessed) {
            let assessment = assessment?;
            (right, total) =
                assessment.tally.map_or((right, total), |(more, of, _)| (right + more, total + of));
            all.figure = all.figure.or(assessment.figure.filter(|_| !assessment.slips.is_empty()));
            all.doubt = all.doubt.or(assessment.doubt);
            all.slips.extend(assessment.slips);
        }
        all.slips.extend(fault);
        Ok(Assessment { tally: is_on_course.then_some((right, total, "step")), ..all })
    }

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let compiled = on.language.context_free()?;
        let Ambiguity::Found(word) = search(on)? else { return None };
        let chart = Chart::parse(&compiled.binary, &word).ok()?;
        let written = |rules: Vec<usize>| {
            writing::derivation(
                &forms::derived(
                    compiled.grammar.start,
                    &compiled.grammar.tree_of(&rules),
                    DerivationOrder::Leftmost,
                ),
                &compiled.grammar,
                &on.machine.alphabet,
            )
        };
        Some([written(chart.derivation()?), written(chart.other_derivation()?)].join("\n\n"))
    }
}

/// Looks for a short word that has two parse trees.
fn search(Material { language, .. }: Material) -> Option<Ambiguity> {
    let depth = SliceLimits::new(SHALLOW_LENGTH, language.sigma, &language.effort);
    Some(first_ambiguity(&language.context_free()?.binary, language.symbols, depth))
}

fn is_sound(attempt: &Attempt) -> bool {
    attempt.assessed.as_ref().is_ok_and(|assessment| assessment.slips.is_empty())
}

/// Why two sound derivations do not show that the grammar is ambiguous.
fn objection(a: &Attempt, b: &Attempt, checker: &DerivationChecker) -> Option<Slip> {
    let unfinished = [a, b]
        .into_iter()
        .find(|attempt| attempt.last.iter().any(|item| item.variable().is_some()));
    // The same text twice is one derivation, though its steps may be read in two ways.
    let is_copy = a.forms == b.forms && (a.trees.len() > 1 || b.trees.len() > 1);
    let differ = a.trees.iter().any(|first| b.trees.iter().any(|second| first != second));
    match unfinished {
        Some(attempt) => Some(Slip::new(
            attempt.line,
            format!("This stops at {}, which still has a variable.", checker.shown(&attempt.last)),
        )),
        None if a.last != b.last => Some(Slip::new(
            b.line,
            format!(
                "One ends in {} and the other in {}. They must be for the same word.",
                checker.shown(&a.last),
                checker.shown(&b.last)
            ),
        )),
        None if is_copy || !differ => Some(Slip::new(
            b.line,
            "Both have the same parse tree: they use the same rules on the same variables, at most in another order.",
        )),
        None => None,
    }
}
