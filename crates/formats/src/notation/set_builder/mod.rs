//! Languages as they are written on the board, such as `a^n b^n : n >= 0` or `reverse(G) - {ε}`.
//! `docs/sets.md` has the notation.

mod combinations;
mod conditions;
mod numbers;
mod parser;
mod patterns;
pub(crate) mod plain;
mod quantifiers;
mod ranges;
#[cfg(test)]
mod tests;
mod whole;

pub use self::combinations::Operand;
use self::parser::{Parsed, SetParser, fail};
pub use self::parser::{SetContext, SetRemark};
use crate::lexical::signs::Sign;
use theory::alphabet::Alphabet;
use theory::sets::{Pattern, SetBuilder, SetDescription};

/// The most characters of a set. It also bounds how deeply the parser recurses.
const LONGEST: usize = 400;

/// What was read. All spans are in the text as it was written.
#[derive(Debug)]
pub struct Understood<T> {
    pub value: T,
    pub warnings: Vec<SetRemark>,
    /// The named languages that it needs.
    pub used: Vec<usize>,
}

/// Which inputs a function has, and the output of each.
#[derive(Clone, Debug)]
pub struct Formula {
    pub inputs: SetBuilder,
    pub output: Pattern,
    /// The exercise's symbols, and then those that only an output has.
    pub alphabet: Alphabet,
}

fn read_with<T>(
    text: &str,
    around: SetContext,
    read: impl FnOnce(&mut SetParser) -> Parsed<T>,
) -> Parsed<Understood<T>> {
    if around.context.alphabet.declared() == 0 {
        let message = "a set needs the exercise's `alphabet`, to tell symbols from variables";
        return fail(0..text.len(), message);
    }
    if text.chars().count() > LONGEST {
        return fail(0..text.len(), format!("a set has at most {LONGEST} characters"));
    }
    let plain = plain::plain(text);
    let mut parser = SetParser::new(&plain, around);
    let placed =
        |remark: SetRemark| SetRemark { span: plain::as_written(text, remark.span), ..remark };
    let value = read(&mut parser).map_err(placed)?;
    Ok(Understood {
        value,
        warnings: parser.warnings.into_iter().map(placed).collect(),
        used: parser.used,
    })
}

/// One set, with or without its braces; or several in braces, combined.
pub fn read(text: &str, around: SetContext) -> Parsed<Understood<Operand>> {
    read_with(text, around, |parser| {
        parser.skip_name();
        let (start, trimmed) = (parser.at(), parser.rest.trim());
        let has_braces =
            trimmed.starts_with('{') && trimmed.ends_with('}') && !parser.alphabet.declares("{");
        let mut combined = parser.clone();
        let (head, conditions) = parser.halves(if has_braces {
            start + 1..start + trimmed.len() - 1
        } else {
            start..parser.text.len()
        });
        let first = trimmed.trim_start_matches(['(', '~', ' ']);
        match parser.set(head, conditions) {
            Ok(set) => Ok(Operand::of(SetDescription::Builder(set))),
            Err(alone) if first.starts_with('{') || Sign::EmptySet.starts(first) => {
                let result = whole_combination(&mut combined);
                *parser = combined;
                result.map_err(|together| {
                    if together.span.start >= alone.span.start { together } else { alone }
                })
            }
            Err(alone) => Err(alone),
        }
    })
}

fn whole_combination(parser: &mut SetParser) -> Parsed<Operand> {
    let combination = parser.combination()?;
    parser.finish("`|`, `-` or `&`").map(|()| combination)
}

pub fn read_combination(text: &str, around: SetContext) -> Parsed<Understood<Operand>> {
    read_with(text, around, |parser| {
        parser.skip_name();
        whole_combination(parser)
    })
}

pub fn read_formula(text: &str, around: SetContext) -> Parsed<Understood<Formula>> {
    read_with(text, around, |parser| {
        let (inputs, output) = parser.formula()?;
        Ok(Formula { inputs, output, alphabet: parser.alphabet.clone() })
    })
}

/// A word with numbers in its exponents, such as `a^p b^(p+1)`, and the names of those numbers.
pub fn read_family(text: &str, around: SetContext) -> Option<(Pattern, Vec<String>)> {
    let read = read_with(text, around, |parser| {
        let pattern = parser.word()?;
        parser.finish("nothing more").map(|()| (pattern, parser.variables.clone()))
    });
    let (pattern, variables) = read.ok()?.value;
    let are_numbers =
        variables.iter().all(|variable| variable.range.is_none() && !variable.name.is_empty());
    are_numbers.then(|| (pattern, variables.into_iter().map(|variable| variable.name).collect()))
}
