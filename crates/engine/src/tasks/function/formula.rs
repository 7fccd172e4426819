//! The cases of a function that is stated as a `formula`.

use formats::notation::set_builder::Formula;
use formats::wording::code;
use theory::alphabet::{Alphabet, Word, shortlex};
use theory::budget::{Budget, Effort};
use theory::random::Random;
use theory::sets::decider::Decider;
use theory::slices::SliceLimits;

/// Every input is a case up to this length at most, since a machine's steps grow with it.
const LONGEST_SURVEYED: usize = 20;

pub struct Survey {
    pub cases: Vec<(Word, String)>,
    /// Every input up to this length is a case.
    pub length: usize,
    pub samples: Vec<(Word, String)>,
}

/// A word with its output; `Ok(None)` if it is no input. On failure, the cause.
pub fn case(formula: &Formula, input: &Word) -> Result<Option<(Word, String)>, String> {
    let shown = |word: &Word| code(&formula.alphabet.show(word));
    match formula.inputs.rewrite(input, &formula.output).as_deref() {
        Ok([]) => Ok(None),
        Ok([output]) => Ok(Some((input.clone(), formula.alphabet.spell(output)))),
        Ok([first, second, ..]) => Err(format!(
            "this is no function: the input {} gives both {} and {}",
            shown(input),
            shown(first),
            shown(second)
        )),
        Err(_) => Err(format!(
            "the output for {} is undefined or too long; leave such inputs out after the colon, as in `: m >= n`",
            shown(input)
        )),
    }
}

/// All the shortest inputs, as long as they are at most `most`, and a few of each greater length.
pub fn survey(
    formula: &Formula,
    alphabet: &Alphabet,
    most: usize,
    effort: &Effort,
) -> Result<Survey, String> {
    let (symbols, budget) = (alphabet.len(), &mut Budget::new(effort.automaton_steps));
    let inputs = Decider::new(formula.inputs.clone(), symbols, effort.automaton_steps);
    let slices = inputs.slices(symbols, SliceLimits::new(effort.max_length, symbols, effort));
    let lengths = 0..slices.roots.len().min(LONGEST_SURVEYED + 1);
    let all_up_to =
        |length: usize| Some((length, slices.dfa(length + 1, budget).ok()?.few_words(most)?));
    let (length, mut short) = lengths.map_while(all_up_to).last().unwrap_or_default();
    short.sort_by(shortlex);
    let mut cases = Vec::new();
    for input in &short {
        cases.extend(case(formula, input)?);
    }
    let random = &mut Random::new(3);
    let roots = slices.roots.iter().skip(length + 1);
    let long =
        roots.filter_map(|&root| slices.store.walk(root, |options| random.below(options.len())));
    // A long input may have an output that is too long to write.
    let mut samples: Vec<_> = long.filter_map(|input| case(formula, &input).ok()?).collect();
    if cases.is_empty() {
        cases = std::mem::take(&mut samples);
    }
    if cases.is_empty() {
        Err("the formula has no input at all".to_owned())
    } else {
        Ok(Survey { cases, length, samples })
    }
}
