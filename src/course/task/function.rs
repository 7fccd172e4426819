//! `[function]`: the task of giving a Turing machine that leaves the right output on its tape.

use std::ops::Range;

use toml::de::DeValue;

use super::{Description, Frame, Outline};
use crate::course::fields::{Fields, TomlFile};
use crate::course::mistake::Mistake;
use crate::course::requirements::Requirements;
use crate::course::sealed::{self, SealedEntry};
use crate::course::settings::Settings;
use crate::course::stated::Stated;
use crate::formats::context::Context;
use crate::formats::kind::Kind;
use crate::formats::notation::spelling;
use crate::formats::wording::{code, counted};
use crate::theory::alphabet::{Alphabet, Word, length_with_at_most, shortlex, words_of_length};
use crate::theory::budget::Effort;
use crate::theory::turing::function::{Computed, Computer};

/// A reference machine is run on this many times fewer inputs than a recogniser is.
const FEWER: u64 = 16;

#[derive(Debug)]
pub struct Function {
    pub outputs: Outputs,
    pub requirements: Requirements,
    pub mistakes: Vec<Mistake>,
}

#[derive(Debug, Default)]
pub struct Outputs {
    /// Inputs in shortlex order, with their outputs.
    pub cases: Vec<(Word, String)>,
    /// With a reference machine: every input up to this length on which it succeeds is a case.
    pub length: Option<usize>,
}

impl Function {
    /// Without `outputs`, the other tables are still read for their errors.
    pub(super) fn read(top: &mut Fields, outputs: Option<Outputs>, frame: Frame) -> Option<Self> {
        let requirements = frame.requirements(top, None);
        let mistakes = frame.mistakes(top, None);
        Some(Self { outputs: outputs?, requirements, mistakes })
    }
}

impl Description for Function {
    fn sealed(&self, alphabet: &Alphabet, _salt: String) -> Vec<SealedEntry> {
        let pair = |(input, output): &(Word, String)| vec![alphabet.spell(input), output.clone()];
        let pairs: Vec<_> = self.outputs.cases.iter().map(pair).collect();
        vec![
            sealed::of_requirements(&self.requirements),
            ("function", sealed::table([("pairs", sealed::some(pairs))])),
        ]
    }

    fn outline(&self) -> Outline {
        let cases = &self.outputs.cases;
        Outline {
            target: format!("a function, {}", counted(cases.len(), "case")),
            words: cases.iter().map(|(input, _)| input.clone()).collect(),
        }
    }
}

/// An entry of `pairs`.
struct Pair {
    input: String,
    output: String,
    span: Range<usize>,
}

fn read_pairs(table: &mut Fields) -> Vec<Pair> {
    let pair = |pair: &toml::Spanned<DeValue>| {
        let [input, output] = &pair.get_ref().as_array()?[..] else { return None };
        Some(Pair {
            input: input.get_ref().as_str()?.to_owned(),
            output: output.get_ref().as_str()?.to_owned(),
            span: pair.span(),
        })
    };
    let expected = r#"a list of pairs, such as [["1", "11"], ["", ""]]"#;
    let pairs =
        table.value("pairs", expected, |value| value.as_array()?.iter().map(pair).collect());
    pairs.map(|pairs| pairs.value).unwrap_or_default()
}

/// Reads `[function]`, which makes a Turing machine the only kind that `context` allows.
pub(super) fn read_outputs(
    table: &mut Fields,
    context: &mut Context,
    settings: &Settings,
) -> Option<Outputs> {
    let (file, span) = (table.file, table.span.clone());
    if !context.kinds.is_empty() && !context.kinds.contains(&Kind::Tm) {
        let message = "only a Turing machine computes a function, so `answer` must be \"tm\"";
        file.error(span.clone(), message);
    }
    context.kinds = vec![Kind::Tm];
    let pairs = read_pairs(table);
    let stated = Stated::optional(table, context);
    if context.alphabet.declared() == 0 || stated.is_absent() && pairs.is_empty() {
        let message = "a function needs the exercise's `alphabet`, \
            and `pairs` or a reference machine under `automaton` or `file`";
        return file.fail(span, message);
    }

    let reference;
    let (mut outputs, mut computer) = (Outputs::default(), None);
    if !stated.is_absent() {
        let stated = stated.fine()?;
        let span = stated.span.clone();
        reference = stated.compile(file, &context.alphabet, &settings.effort, |_| true)?;
        let Some(own) = reference.language.computer(context.conventions.output) else {
            return file.fail(span, "a function's reference must be a Turing machine");
        };
        let surveyed = Outputs::surveyed(computer.insert(own), &context.alphabet, &settings.effort);
        outputs = surveyed.map_err(|message| file.error(span, message)).ok()?;
    }
    for pair in pairs {
        outputs.add(pair, computer.as_mut(), &context.alphabet, file)?;
    }
    outputs.cases.sort_by(|a, b| shortlex(&a.0, &b.0));
    outputs.cases.dedup();
    if outputs.cases.is_empty() {
        return file.fail(span, "the reference machine reaches a final state on no input");
    }
    Some(outputs)
}

impl Outputs {
    /// The reference's outputs on all short inputs. On failure, the cause.
    fn surveyed(
        reference: &mut Computer,
        alphabet: &Alphabet,
        effort: &Effort,
    ) -> Result<Self, String> {
        let symbols = alphabet.declared();
        let length =
            length_with_at_most(effort.test_words / FEWER, symbols, effort.max_length.min(20));
        let mut cases = Vec::new();
        for input in (0..=length).flat_map(|length| words_of_length(symbols, length)) {
            match reference.compute(&input) {
                Computed::Halts { output, in_final_state: true } => cases.push((input, output)),
                Computed::Unknown => {
                    let word = code(&alphabet.show(&input));
                    let advice = "raise `machine_steps` under `[limits]`";
                    return Err(format!("the reference runs out of steps on {word}; {advice}"));
                }
                _ => {}
            }
        }
        Ok(Self { cases, length: Some(length) })
    }

    /// Adds a pair, unless the reference or another case contradicts it.
    fn add(
        &mut self,
        pair: Pair,
        reference: Option<&mut Computer>,
        alphabet: &Alphabet,
        file: &TomlFile,
    ) -> Option<()> {
        let Pair { input, mut output, span } = pair;
        let Some(word) = spelling::word(&input, alphabet) else {
            return file.fail(span, format!("{} is not a word over the alphabet", code(&input)));
        };
        if spelling::word(&output, alphabet) == Some(Word::new()) {
            output.clear();
        }
        match reference.map(|reference| reference.compute(&word)) {
            Some(Computed::Halts { output: own, .. }) if own != output => {
                file.error(
                    span,
                    format!("the reference machine leaves {} on this input", code(&own)),
                );
            }
            Some(Computed::Loops) => {
                file.error(span, "the reference machine never halts on this input")
            }
            _ if self.cases.iter().any(|(known, own)| *known == word && *own != output) => {
                file.error(span, "this input has two different outputs");
            }
            _ => self.cases.push((word, output)),
        }
        Some(())
    }
}
