//! Grades a Turing machine by what it leaves on its tape.

use super::feedback::Hint;
use super::results::WrongOutput;
use crate::course::exercise::Exercise;
use crate::course::function::Function;
use crate::formats::wording::{code, shortened};
use crate::theory::finding::{Difference, EXAMPLES, Finding};
use crate::theory::language::{Engine, Language};
use crate::theory::turing::function::{Computed, compute};

/// The comparison, and the share of the cases that are right. Anything but a Turing machine
/// computes nothing.
pub fn compare(exercise: &Exercise, function: &Function, answer: &Language) -> (Finding, f64) {
    let mut outputs = outputs(exercise, answer);
    let (mut found, mut open, mut right) = (Difference::default(), None, 0);
    for (input, expected) in &function.cases {
        match outputs(input) {
            Some(Computed::Halts { output, .. }) if output == *expected => right += 1,
            Some(Computed::Unknown) => open = open.or(Some(input.clone())),
            _ => found
                .miscomputed
                .extend((found.miscomputed.len() < EXAMPLES).then(|| input.clone())),
        }
    }
    let comparison = match function.length {
        _ if !found.is_empty() => Finding::Differ(found),
        _ if open.is_some() => Finding::Undecided { length: None, word: open },
        Some(length) => Finding::Agree {
            length,
            samples: function.cases.iter().filter(|(input, _)| input.len() > length).count(),
        },
        None => Finding::Passes { words: function.cases.len() },
    };
    (comparison, f64::from(right) / function.cases.len() as f64)
}

fn outputs<'a>(
    exercise: &'a Exercise,
    answer: &'a Language,
) -> impl FnMut(&[crate::theory::alphabet::Symbol]) -> Option<Computed> + 'a {
    let mut machine = if let Engine::Turing(subject) = &answer.engine {
        Some((subject, subject.budget()))
    } else {
        None
    };
    move |input| {
        machine.as_mut().map(|(subject, budget)| {
            compute(subject, input, exercise.context.conventions.output, budget)
        })
    }
}

pub fn wrong_outputs(
    exercise: &Exercise,
    function: &Function,
    answer: &Language,
    difference: &Difference,
) -> Vec<WrongOutput> {
    let mut outputs = outputs(exercise, answer);
    let wrong = function.cases.iter().filter(|(input, _)| difference.miscomputed.contains(input));
    wrong
        .map(|(input, expected)| WrongOutput {
            input: exercise.alphabet().spell(input),
            expected: expected.clone(),
            actual: if let Some(Computed::Halts { output, .. }) = outputs(input) {
                Some(shortened(&output, 200))
            } else {
                None
            },
        })
        .collect()
}

/// For each wrong case, the tape that was expected and the one that was left.
pub fn hints(wrong: &[WrongOutput]) -> impl Iterator<Item = Hint> {
    let shown = |tape: &str| code(if tape.is_empty() { "ε" } else { tape });
    wrong.iter().map(move |case| {
        let left = case.actual.as_deref().map_or_else(
            || "but the machine gives no output".to_owned(),
            |tape| format!("but it is left as {}", shown(tape)),
        );
        Hint::new(
            "wrong-output",
            None,
            format!(
                "On {} the tape should end as {}, {left}.",
                shown(&case.input),
                shown(&case.expected)
            ),
        )
    })
}
