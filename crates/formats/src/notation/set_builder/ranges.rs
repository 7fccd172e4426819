//! What stands after `in`: some symbols under a star, any regex, or a named language.

use std::cmp::Ordering::{Equal, Greater};
use std::ops::Range;
use std::sync::Arc;

use super::parser::{Parsed, SetParser, fail, outermost};
use crate::context::Context;
use crate::conventions::Plus;
use crate::diagnostic::Severity;
use crate::notation::regex;
use crate::reading::reader::{Dialect, Reader};
use crate::wording::code;
use theory::alphabet::Word;
use theory::budget::Budget;
use theory::regular::dfa::Dfa;
use theory::regular::nfa::Nfa;
use theory::regular::regex::Regex;
use theory::sets::{BoundedDfa, Condition, Number, Pattern, Piece};

/// What ends a range, where it stands in no brackets.
const ENDINGS: [&str; 13] =
    [",", ";", ":", "∧", "∨", "⇒", "⇔", "=>", "->", " and ", " or ", " implies ", " iff "];
pub(super) const TOO_LARGE: &str =
    "this is too large to work with; raise `automaton_steps` under `[limits]`";

impl SetParser<'_> {
    /// Takes `Σ` or `{a, b}`, if one comes next.
    pub(super) fn listed_symbols(&mut self) -> Option<Word> {
        if self.take("Σ") {
            return Some(self.sigma());
        }
        let (inside, rest) = self.rest.strip_prefix('{')?.split_once('}')?;
        let symbols = inside
            .split(',')
            .map(|name| self.around.context.alphabet.find(name.trim()))
            .collect::<Option<Word>>()?;
        self.rest = rest;
        Some(symbols)
    }

    pub(super) fn dfa_of(&self, regex: &Regex, span: Range<usize>) -> Parsed<Dfa> {
        let budget = &mut Budget::new(self.around.effort.automaton_steps);
        Nfa::from_regex(regex, &self.around.context.alphabet, budget)
            .and_then(|nfa| nfa.minimal(budget))
            .or_else(|_| fail(span, TOO_LARGE))
    }

    fn range_length(&self) -> usize {
        let mut places = outermost(self.rest, &self.alphabet).peekable();
        let mut length = 0;
        while let Some((at, c)) = places
            .next_if(|&(at, _)| !ENDINGS.iter().any(|ending| self.rest[at..].starts_with(ending)))
        {
            length = at + c.len_utf8();
        }
        length
    }

    /// Reads a range, and says that each of the words lies in it.
    pub(super) fn within(&mut self, words: &[Pattern]) -> Parsed<Condition> {
        let mut trial = self.clone();
        let (known, length) = match trial.symbols_with_exponent() {
            Ok(Some(range)) => {
                *self = trial;
                range
            }
            _ => (self.named_or_regex()?, None),
        };
        let known = Arc::new(known);
        let mut all: Vec<Condition> =
            words.iter().map(|word| Condition::In(word.clone(), known.clone())).collect();
        if let Some((orders, length)) = length {
            all.extend(words.iter().map(|word| {
                Condition::Compare(Number::Length(word.clone()), orders.to_vec(), length.clone())
            }));
        }
        Ok(Condition::All(all))
    }

    /// `{a, b}*`, `Σ+` or `Σ^n`: the words over some symbols, and how their length compares to a number.
    /// The symbols may be signs that a regex would take for operators.
    fn symbols_with_exponent(&mut self) -> Parsed<Option<(BoundedDfa, Option<LengthRule>)>> {
        let start = self.at();
        let single = self
            .peek()
            .and_then(|_| self.alphabet.longest_prefix(self.rest))
            .filter(|symbol| self.sigma().contains(symbol));
        single.inspect(|&symbol| self.rest = &self.rest[self.alphabet.name(symbol).len()..]);
        let Some(symbols) = single.map(|only| vec![only]).or_else(|| self.listed_symbols()) else {
            return Ok(None);
        };
        let is_raised = self.take("^");
        let length: Option<LengthRule> = match self.take_repeat() {
            Some(0) => None,
            Some(_) => Some((&[Greater], Number::Constant(0))),
            None if is_raised => Some((&[Equal], self.primary()?)),
            None => return Ok(None),
        };
        let any = regex::of_symbols(symbols, Regex::Union).repeat(0, None);
        let is_whole = self.rest[..self.range_length()].trim().is_empty();
        Ok(is_whole.then_some((BoundedDfa::exactly(self.dfa_of(&any, self.since(start))?), length)))
    }

    fn named_or_regex(&mut self) -> Parsed<BoundedDfa> {
        self.peek();
        let (start, (text, rest)) = (self.at(), self.rest.split_at(self.range_length()));
        if text.is_empty() {
            return self.expected("a range such as `{a, b}*`, a regex or a named language");
        }
        self.rest = rest;
        let (text, span) = (text.trim(), self.since(start));
        if let Some(index) = self.around.languages.iter().position(|(name, _)| name == text) {
            self.used.push(index);
            return self.around.languages[index]
                .1
                .best_known()
                .map_or_else(|| fail(span, TOO_LARGE), Ok);
        }
        let regex = self.regex(text, span.clone())?;
        self.dfa_of(&regex, span).map(BoundedDfa::exactly)
    }

    fn regex(&mut self, text: &str, span: Range<usize>) -> Parsed<Regex> {
        let context = Context { is_answer: false, ..self.around.context.clone() };
        // In `a+b+` the last `+` can only be a repeat, so the first is taken for one too.
        let are_repeats = text.ends_with('+') && !text.contains(['|', '(']);
        let mut reader =
            Reader::new(&context, context.conventions.plus == Plus::Auto && are_repeats);
        let regex = regex::read(text, Dialect::Text, None, &mut reader);
        if let Some(foreign) = reader.alphabet.names().get(context.alphabet.len()) {
            let message = format!(
                "{} is not in the alphabet, and {} is not a name under `[languages]`",
                code(foreign),
                code(text)
            );
            return fail(span, message);
        }
        // Inside brackets, as in `(a+b)*`, a `+` is plainly a union and needs no warning.
        let is_outside = outermost(text, &self.alphabet).any(|(_, c)| c == '+');
        if reader.met_plus == Some(Plus::Auto)
            && !reader.flips_plus
            && (is_outside || text.contains("+)"))
        {
            self.warn(span.clone(), "a `+` between two operands is read as a union; write `|` for that, or `^+` for \"one or more\"");
        }
        match (reader.notes.iter().find(|note| note.severity == Severity::Error), regex) {
            (None, Some(regex)) => Ok(regex),
            (error, _) => fail(span, error.map_or("this is not a regex", |error| &error.message)),
        }
    }

    /// Moves what the conditions plainly say of a variable's symbols into its range. Gives the other
    /// conditions, and the variables whose range was stated.
    pub(super) fn narrow_ranges(
        &mut self,
        condition: &Condition,
        names: Range<usize>,
    ) -> (Condition, Vec<usize>) {
        let (mut kept, mut stated) = (Vec::new(), Vec::new());
        for part in condition.conjuncts() {
            if let Condition::In(word, known) = part
                && let [Piece::Word(name)] = word[..]
                && let (Some(range), None, true) =
                    (&mut self.variables[name].range, known.below, names.contains(&name))
            {
                range.retain(|&symbol| known.dfa.edges().any(|(_, read, _)| read == symbol));
                stated.push(name);
                if known.dfa.accepting == [true] {
                    continue;
                }
            }
            kept.push(part.clone());
        }
        (Condition::All(kept), stated)
    }
}

type LengthRule = (&'static [std::cmp::Ordering], Number);
