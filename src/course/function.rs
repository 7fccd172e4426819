//! `[function]`: what a Turing machine must leave on its tape.

use toml::de::DeValue;

use super::fields::Fields;
use super::settings::Settings;
use super::target::{Stated, Target};
use crate::formats::context::Context;
use crate::formats::notation::spelling;
use crate::formats::wording::code;
use crate::theory::alphabet::{Word, length_with_at_most, shortlex, words_of_length};
use crate::theory::language::Engine;
use crate::theory::turing::function::{Computed, compute};

/// A reference machine is run on this many times fewer inputs than a recogniser is.
const FEWER: u64 = 8;

#[derive(Debug)]
pub struct Function {
    /// Inputs in shortlex order, with their outputs.
    pub cases: Vec<(Word, String)>,
    /// With a reference machine: every input up to this length on which it succeeds is a case.
    pub length: Option<usize>,
}

pub(super) fn read(table: &mut Fields, context: &Context, settings: &Settings) -> Option<Target> {
    let (file, alphabet) = (table.file, &context.alphabet);
    let pair = |pair: &toml::Spanned<DeValue>| {
        let [input, output] = &pair.get_ref().as_array()?[..] else { return None };
        Some((
            input.get_ref().as_str()?.to_owned(),
            output.get_ref().as_str()?.to_owned(),
            pair.span(),
        ))
    };
    let expected = r#"a list of pairs, such as [["1", "11"], ["", ""]]"#;
    let pairs = table.value("pairs", expected, |value| {
        value.as_array()?.iter().map(pair).collect::<Option<Vec<_>>>()
    });
    let stated = Stated::optional(table, context);
    if alphabet.declared() == 0
        || stated.is_none() && pairs.as_ref().is_none_or(|pairs| pairs.value.is_empty())
    {
        return file.fail(table.span.clone(), "a function needs the exercise's `alphabet`, and `pairs` or a reference machine under `automaton` or `file`");
    }
    let reference = match stated {
        Some(stated) => stated
            .and_then(|stated| {
                Some((
                    stated.span.clone(),
                    stated.compile(file, alphabet, &settings.effort, |_| true)?,
                ))
            })
            .map(Some)?,
        None => None,
    };
    let mut function = Function { cases: Vec::new(), length: None };
    let mut machine = match reference.as_ref().map(|(span, own)| (span, &own.language.engine)) {
        Some((_, Engine::Turing(subject))) => Some((subject, subject.budget())),
        Some((span, _)) => {
            return file.fail(span.clone(), "a function's reference must be a Turing machine");
        }
        None => None,
    };
    let mut by_reference = |input: &Word| {
        let (subject, budget) = machine.as_mut()?;
        Some(compute(subject, input, context.conventions.output, budget))
    };
    if let Some((span, _)) = &reference {
        let length = length_with_at_most(
            settings.effort.test_words / FEWER / 2,
            alphabet.declared(),
            settings.effort.max_length.min(20),
        );
        for input in (0..=length).flat_map(|length| words_of_length(alphabet.declared(), length)) {
            match by_reference(&input)? {
                Computed::Halts { output, in_final_state: true } => {
                    function.cases.push((input, output))
                }
                Computed::Unknown => {
                    let word = code(&alphabet.show(&input));
                    let advice = "raise `machine_steps` under `[limits]`";
                    return file.fail(
                        span.clone(),
                        format!("the reference runs out of steps on {word}; {advice}"),
                    );
                }
                _ => {}
            }
        }
        function.length = Some(length);
    }
    for (input, output, span) in pairs.into_iter().flat_map(|pairs| pairs.value) {
        let Some(word) = spelling::word(&input, alphabet) else {
            return file.fail(span, format!("{} is not a word over the alphabet", code(&input)));
        };
        let output = if spelling::word(&output, alphabet) == Some(Word::new()) {
            String::new()
        } else {
            output
        };
        match by_reference(&word) {
            Some(Computed::Halts { output: own, .. }) if own != output => {
                let message = format!("the reference machine leaves {} on this input", code(&own));
                file.fail::<()>(span, message);
            }
            Some(Computed::Loops) => {
                _ = file.fail::<()>(span, "the reference machine never halts on this input")
            }
            _ if function.cases.iter().any(|(known, own)| *known == word && *own != output) => {
                _ = file.fail::<()>(span, "this input has two different outputs")
            }
            _ => function.cases.push((word, output)),
        }
    }
    function.cases.sort_by(|a, b| shortlex(&a.0, &b.0));
    function.cases.dedup();
    if function.cases.is_empty() {
        file.fail(table.span.clone(), "the reference machine reaches a final state on no input")
    } else {
        Some(Target::Function(function))
    }
}
