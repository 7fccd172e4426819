//! `[function]`: the inputs and outputs that an answer is held against.

use std::ops::Range;

use toml::de::DeValue;

use super::formula;
use crate::course::examples::Example;
use crate::course::fields::{Fields, TomlFile};
use crate::course::mistake::Mistake;
use crate::course::reference::Reference;
use crate::course::requirements::Requirements;
use crate::course::settings::Settings;
use crate::course::stated::{NamedLanguages, Stated};
use crate::tasks::common::keys::CommonKeys;
use formats::context::Context;
use formats::kind::Kind;
use formats::notation::set_builder::{self, Formula};
use formats::notation::spelling;
use formats::wording::code;
use theory::alphabet::{Alphabet, Word, length_with_at_most, shortlex, words_of_length};
use theory::budget::Effort;
use theory::turing::function::{FunctionResult, FunctionRunner};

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
    /// With a formula or a reference machine: every input up to this length that has an output is a case.
    pub length: Option<usize>,
    /// Longer inputs that we chose. A slow machine need not finish them.
    pub samples: Vec<(Word, String)>,
    pub reference: Option<Box<Reference>>,
    formula: Option<Box<Formula>>,
}

impl Function {
    /// Without `outputs`, the other tables are still read for their errors. The examples are inputs
    /// for a reference.
    pub fn read(
        top: &mut Fields,
        outputs: Option<Outputs>,
        examples: &[Example<Word>],
        common: CommonKeys,
    ) -> Option<Self> {
        let requirements = common.requirements(top, None);
        let mistakes = common.mistakes(top, None);
        let mut outputs = outputs?;
        let inputs = examples.iter().map(|example| example.word.value.clone()).collect();
        let cases = outputs.computer(common.context).map(|mut reference| reference.cases(inputs));
        outputs.cases.extend(cases.into_iter().flatten());
        if let Some(formula) = &outputs.formula {
            outputs.cases.extend(
                examples
                    .iter()
                    .filter_map(|example| formula::case(formula, &example.word.value).ok()?),
            );
        }
        outputs.sort();
        Some(Self { outputs, requirements, mistakes })
    }
}

/// An entry of `pairs`, or of the `samples` that a seal writes.
struct Pair {
    input: String,
    output: String,
    span: Range<usize>,
}

impl Pair {
    fn case(self, alphabet: &Alphabet, file: &TomlFile) -> Option<(Word, String)> {
        let Some(word) = spelling::word(&self.input, alphabet) else {
            let message = format!("{} is not a word over the alphabet", code(&self.input));
            return file.fail(self.span, message);
        };
        let is_empty = spelling::word(&self.output, alphabet) == Some(Word::new());
        Some((word, if is_empty { String::new() } else { self.output }))
    }
}

fn read_pairs(table: &mut Fields, key: &'static str) -> Vec<Pair> {
    let pair = |pair: &toml::Spanned<DeValue>| {
        let [input, output] = &pair.get_ref().as_array()?[..] else { return None };
        Some(Pair {
            input: input.get_ref().as_str()?.to_owned(),
            output: output.get_ref().as_str()?.to_owned(),
            span: pair.span(),
        })
    };
    let expected = r#"a list of pairs, such as [["1", "11"], ["", ""]]"#;
    let pairs = table.value(key, expected, |value| value.as_array()?.iter().map(pair).collect());
    pairs.map(|pairs| pairs.value).unwrap_or_default()
}

/// Reads `[function]`, which makes a Turing machine the only kind that `context` allows.
pub fn read_outputs(
    table: &mut Fields,
    context: &mut Context,
    settings: &Settings,
    names: &NamedLanguages,
) -> Option<Outputs> {
    let (file, span) = (table.file, table.span.clone());
    if !context.kinds.is_empty() && !context.kinds.contains(&Kind::Tm) {
        let message = "only a Turing machine computes a function, so `answer` must be \"tm\"";
        file.error(span.clone(), message);
    }
    context.kinds = vec![Kind::Tm];
    let [pairs, samples] = ["pairs", "samples"].map(|key| read_pairs(table, key));
    let (stated, formula) = (Stated::optional(table, context, names), table.text("formula"));
    if let Some(formula) = formula.as_ref().filter(|_| !stated.is_absent()) {
        return file.fail(
            formula.span.clone(),
            "a function has a `formula` or a reference machine, not both",
        );
    }
    if context.alphabet.declared() == 0
        || stated.is_absent() && pairs.is_empty() && formula.is_none()
    {
        let message = "a function needs the exercise's `alphabet`, \
            and a `formula`, `pairs`, or a reference machine under `automaton` or `file`";
        return file.fail(span, message);
    }

    let mut outputs = if let Some(text) = formula {
        let formula = names.understand(file, &text, context, set_builder::read_formula)?.value;
        Outputs::of_formula(formula, &context.alphabet, &settings.effort)
            .map_or_else(|cause| file.fail(text.span, cause), Some)?
    } else if stated.is_absent() {
        Outputs::default()
    } else {
        Outputs::of_reference(stated.fine()?, context, settings, file)?
    };
    for pair in pairs {
        outputs.add(pair, context, file)?;
    }
    for pair in samples {
        outputs.samples.push(pair.case(&context.alphabet, file)?);
    }
    outputs.sort();
    if outputs.cases.is_empty() {
        return file.fail(span, "the reference machine reaches a final state on no input");
    }
    Some(outputs)
}

impl Outputs {
    fn of_reference(
        stated: Stated,
        context: &Context,
        settings: &Settings,
        file: &TomlFile,
    ) -> Option<Self> {
        let span = stated.span.clone();
        let reference = stated.compile(file, &context.alphabet, &settings.effort, |_| true)?;
        let Some(mut computer) = reference.language.computer(context.conventions.output) else {
            return file.fail(span, "a function's reference must be a Turing machine");
        };
        match Self::surveyed(&mut computer, &context.alphabet, &settings.effort) {
            Ok(outputs) => Some(Self { reference: Some(Box::new(reference)), ..outputs }),
            Err(message) => file.fail(span, message),
        }
    }

    fn of_formula(formula: Formula, alphabet: &Alphabet, effort: &Effort) -> Result<Self, String> {
        let most = (effort.test_words / FEWER) as usize;
        let formula::Survey { cases, length, samples } =
            formula::survey(&formula, alphabet, most, effort)?;
        Ok(Self {
            cases,
            length: Some(length),
            samples,
            reference: None,
            formula: Some(Box::new(formula)),
        })
    }

    /// The reference machine, ready to run.
    pub fn computer(&self, context: &Context) -> Option<FunctionRunner<'_>> {
        self.reference.as_ref()?.language.computer(context.conventions.output)
    }

    fn sort(&mut self) {
        self.cases.sort_by(|a, b| shortlex(&a.0, &b.0));
        self.cases.dedup();
        self.samples.retain(|(input, _)| {
            self.cases.binary_search_by(|(case, _)| shortlex(case, input)).is_err()
        });
    }

    /// The reference's outputs on all short inputs. On failure, the cause.
    fn surveyed(
        reference: &mut FunctionRunner,
        alphabet: &Alphabet,
        effort: &Effort,
    ) -> Result<Self, String> {
        let symbols = alphabet.declared();
        let length =
            length_with_at_most(effort.test_words / FEWER, symbols, effort.max_length.min(20));
        let mut cases = Vec::new();
        for input in (0..=length).flat_map(|length| words_of_length(symbols, length)) {
            match reference.compute(&input) {
                FunctionResult::Halts { output, in_final_state: true } => {
                    cases.push((input, output))
                }
                FunctionResult::Unknown => {
                    let word = code(&alphabet.show(&input));
                    let advice = "raise `machine_steps` under `[limits]`";
                    return Err(format!("the reference runs out of steps on {word}; {advice}"));
                }
                _ => {}
            }
        }
        Ok(Self {
            cases,
            length: Some(length),
            samples: reference.long_cases(length + 1),
            ..Self::default()
        })
    }

    /// Adds a pair, unless the reference or another case contradicts it.
    fn add(&mut self, pair: Pair, context: &Context, file: &TomlFile) -> Option<()> {
        let span = pair.span.clone();
        let (word, output) = pair.case(&context.alphabet, file)?;
        let by_formula =
            self.formula.as_ref().and_then(|formula| formula::case(formula, &word).ok()?);
        if let Some((_, computed)) = by_formula.filter(|(_, computed)| *computed != output) {
            return file.fail(span, format!("the formula gives {} on this input", code(&computed)));
        }
        match self.computer(context).map(|mut reference| reference.compute(&word)) {
            Some(FunctionResult::Halts { output: computed, .. }) if computed != output => {
                file.error(
                    span,
                    format!("the reference machine leaves {} on this input", code(&computed)),
                );
            }
            Some(FunctionResult::Loops) => {
                file.error(span, "the reference machine never halts on this input")
            }
            _ if self
                .cases
                .iter()
                .any(|(known, expected)| *known == word && *expected != output) =>
            {
                file.error(span, "this input has two different outputs");
            }
            _ => self.cases.push((word, output)),
        }
        Some(())
    }
}
