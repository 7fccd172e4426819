//! `derivation`: a derivation of one word, or its parse tree.

use super::common::derivations::{Attempt, DerivationChecker};
use super::common::keys::TaskTable;
use crate::course::sealed::{SealedEntry, some};
use crate::exercise::step_task::{Material, Needs, Obstacle, StepTask, Steps, needed};
use crate::outcome::assessment::{self, Assessed, Assessment, Slip};
use crate::outcome::figure::shown_word;
use crate::tasks::common::writing;
use formats::lexical::keywords::name_of;
use formats::notation::steps::line::nothing_like;
use theory::context_free::grammar::Item;
use theory::machine::Model;
use theory::outcome::Outcome;
use theory::stepwise::forms::{self, DerivationOrder};

const ORDERS: &[(&str, DerivationOrder)] = &[
    ("any", DerivationOrder::Any),
    ("leftmost", DerivationOrder::Leftmost),
    ("rightmost", DerivationOrder::Rightmost),
];

#[derive(Debug)]
struct Derivation {
    word: String,
    order: DerivationOrder,
    /// A step may apply several rules.
    skips: bool,
}

pub fn read(table: &mut TaskTable) -> Option<Box<dyn StepTask>> {
    let order =
        table.keys.choice("order", ORDERS).map_or(DerivationOrder::Any, |order| order.value);
    let skips = table.keys.flag("skips").is_some_and(|skips| skips.value);
    Some(Box::new(Derivation { word: table.word()?, order, skips }))
}

impl StepTask for Derivation {
    fn needs(&self) -> Option<Needs> {
        Some(Needs::Grammar)
    }

    fn sealed(&self) -> Vec<SealedEntry> {
        vec![
            ("word", some(self.word.clone())),
            ("order", some(name_of(ORDERS, self.order))),
            ("skips", some(self.skips)),
        ]
    }

    fn words(&self) -> &[String] {
        std::slice::from_ref(&self.word)
    }

    fn obstacle(&self, on: Material) -> Option<Obstacle> {
        let Model::Grammar(_) = &on.machine.model else { return Some(Obstacle::WrongKind) };
        let word = &on.words[0];
        (on.language.run(word) != Outcome::Accepts)
            .then(|| Obstacle::Because(format!("the grammar does not derive {}", on.shown(word))))
    }

    fn instruction(&self, _: Option<&Model>) -> String {
        let order = match self.order {
            DerivationOrder::Any => "",
            DerivationOrder::Leftmost => "leftmost ",
            DerivationOrder::Rightmost => "rightmost ",
        };
        let pace = if self.skips { "" } else { " with one rule in each step" };
        format!("Give a {order}derivation of {}{pace}, or its parse tree.", shown_word(&self.word))
    }

    fn example(&self, _: Option<&Model>) -> &'static str {
        "S => ... => ..., or a tree like [S x [T y]]"
    }

    fn assess(&self, Steps { lines, .. }: Steps, on: Option<Material>) -> Assessed {
        let on = needed(on)?;
        let Self { order, skips, .. } = *self;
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
        let are_whole =
            attempts.iter().all(|attempt| attempt.last == word && attempt.forms.len() > 2);
        let finished = attempts
            .into_iter()
            .map(|attempt| (attempt.forms.len(), with_ending(attempt, &checker, &word)));
        let mut finished: Vec<_> = finished.collect();
        // Where each is a whole derivation and none is right, it is not in doubt which was meant.
        if are_whole
            && finished.iter().all(|(_, assessed)| {
                assessed.as_ref().is_ok_and(|assessed| !assessed.slips.is_empty())
            })
        {
            finished.sort_by_key(|(_, assessed)| {
                assessed.as_ref().map_or(0, |assessed| assessed.slips.len())
            });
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

    fn solution(&self, on: Option<Material>) -> Option<String> {
        let on = on?;
        let order = self.order;
        let grammar = on.grammar().ok()?;
        let rules = grammar
            .rules_between(&[Item::Variable(grammar.start)], &forms::terminals(&on.words[0]))?;
        Some(writing::derivation(
            &forms::derived(grammar.start, &grammar.tree_of(&rules), order),
            grammar,
            &on.machine.alphabet,
        ))
    }
}

/// Steps count only as far as they lead to the word.
fn with_ending(attempt: Attempt, checker: &DerivationChecker, word: &[Item]) -> Assessed {
    let mut assessment = attempt.assessed?;
    let missing_after =
        |form: &[Item]| checker.grammar.rules_between(form, word).map(|rules| rules.len());
    if let (true, Some((right, total, unit))) = (attempt.last != word, assessment.tally) {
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
        assessment.slips.push(Slip::new(attempt.line, reason));
        assessment.tally = Some((tally.0, tally.1, unit));
    }
    Ok(Assessment {
        checked: format!(
            "Each step is by the grammar's rules, and they end in {}.",
            checker.shown(word)
        ),
        ..assessment
    })
}
