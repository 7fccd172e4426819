//! One set, or one formula, from end to end.

use std::cmp::Ordering;
use std::ops::Range;

use super::parser::{Parsed, SetParser, arrows, fail, outermost};
use theory::alphabet::{Alphabet, Symbol};
use theory::sets::{Condition, Name, Pattern, Piece, SetBuilder, names};

/// What may stand for the colon.
const SUCH_THAT: [&str; 4] = [" such that ", " where ", " s.t. ", " with "];

impl SetParser<'_> {
    /// Takes the `L =` or `L_1 =` before a set in braces.
    pub(super) fn skip_name(&mut self) {
        let is_name = |name: &str| {
            name.trim().starts_with(char::is_uppercase)
                && name.trim().len() < 8
                && !name.contains([':', '|'])
        };
        if let Some((_, set)) = self
            .rest
            .split_once('=')
            .filter(|(name, set)| is_name(name) && set.trim_start().starts_with('{'))
        {
            self.rest = set;
        }
    }

    /// The part of a span before its colon, and the part after.
    pub(super) fn halves(&self, span: Range<usize>) -> (Range<usize>, Option<Range<usize>>) {
        let text = &self.text[span.clone()];
        let is_quantified = |at: &usize| {
            ["forall", "for all", "exists", "∀", "∃"].iter().any(|word| text[..*at].contains(word))
        };
        let colon = if self.alphabet.declares(":") {
            text.rfind(':')
        } else {
            text.find(':').filter(|at| !is_quantified(at))
        };
        let mut bars = outermost(text, &self.alphabet).filter(|&(_, c)| c == '|').map(|(at, _)| at);
        let mut bar = || {
            if self.alphabet.declares("|") {
                text.rfind('|')
            } else if text.contains("^|") {
                bars.nth(2)
            } else {
                bars.next()
            }
        };
        let words = SUCH_THAT.iter().filter_map(|words| Some((text.find(words)?, words.len())));
        match colon.or_else(&mut bar).map(|at| (at, 1)).into_iter().chain(words).min() {
            Some((at, length)) => {
                (span.start..span.start + at, Some(span.start + at + length..span.end))
            }
            None => (span, None),
        }
    }

    pub(super) fn set(
        &mut self,
        head: Range<usize>,
        conditions: Option<Range<usize>>,
    ) -> Parsed<SetBuilder> {
        self.focus(head);
        self.variables.clear();
        self.in_pattern = false;
        let (pattern, mut all, bound) = self.binding_pattern()?;
        if self.keyword(&["∈", "in"]) {
            all.push(self.within(std::slice::from_ref(&pattern))?);
        }
        self.finish(if conditions.is_some() {
            "the colon"
        } else {
            "a colon before the conditions"
        })?;
        if let Some(conditions) =
            conditions.filter(|span| !self.text[span.clone()].trim().is_empty())
        {
            self.focus(conditions);
            all.push(self.list()?);
            self.finish("`and`, `or` or a comma")?;
        }
        let (mut condition, stated) = self.narrow_ranges(&Condition::All(all), bound.clone());
        self.keep_out_separators(&pattern, bound.clone().filter(|name| !stated.contains(name)));
        let split = self.split(pattern, bound, &condition)?;
        for name in (0..self.variables.len()).rev() {
            if self.variables[name].is_implicit {
                self.check_implicit(name, &condition);
                condition = self.for_some(name, condition)?;
            }
        }
        Ok(SetBuilder {
            ranges: self.variables.iter().map(|variable| variable.range.clone()).collect(),
            split,
            condition,
        })
    }

    /// A sign that the pattern itself writes, like the # of `w # w`, separates words and is not in them.
    fn keep_out_separators(&mut self, pattern: &[Piece], names: impl Iterator<Item = Name>) {
        let is_separator = |symbol: &Symbol| {
            pattern.contains(&Piece::Symbol(*symbol))
                && "#$@%&".contains(self.alphabet.name(*symbol))
        };
        for name in names {
            if let Some(range) = &mut self.variables[name].range {
                range.retain(|symbol| !is_separator(symbol));
            }
        }
    }

    /// Warns of a number that is in neither the pattern nor an equation. That is more often a typing
    /// mistake than a way to say "for some n".
    fn check_implicit(&mut self, name: Name, condition: &Condition) {
        let mut open = vec![condition];
        while let Some(part) = open.pop() {
            match part {
                Condition::All(parts) | Condition::Any(parts) => open.extend(parts),
                Condition::Not(inner)
                | Condition::ForSome(.., inner)
                | Condition::Splits(.., inner) => open.push(inner),
                Condition::Compare(_, orders, _)
                    if orders[..] == [Ordering::Equal]
                        && names::in_condition(part).contains(&name) =>
                {
                    return;
                }
                _ => {}
            }
        }
        let (letter, span) = (self.variables[name].name.clone(), self.variables[name].span.clone());
        self.warn(span, format!("`{letter}` is not in the pattern, so the condition is read as \"for some {letter}\""));
    }

    /// `input -> output : conditions`. What the output has beyond the alphabet joins `self.alphabet`.
    pub(super) fn formula(&mut self) -> Parsed<(SetBuilder, Pattern)> {
        let (head, conditions) = self.halves(0..self.text.len());
        let Some((at, arrow)) =
            arrows().find_map(|arrow| Some((self.text[head.clone()].find(arrow)?, arrow)))
        else {
            let message =
                "a formula has an arrow between the input and its output, as in `1^n -> 1^(2n)`";
            return fail(head, message);
        };
        let inputs = self.set(0..at, conditions)?;
        self.focus(at + arrow.len()..head.end);
        let mut symbols = self.alphabet.names().to_vec();
        let is_sign = |c: char| c.is_whitespace() || "^(){}[]|_,+-*/%ελ".contains(c);
        let written = self.rest.chars().filter(|&c| !is_sign(c)).map(String::from);
        symbols.extend(written.filter(|name| self.find(name).is_none()));
        self.alphabet = Alphabet::new(symbols);
        let (known, output) = (self.variables.len(), self.pattern()?);
        self.finish("the colon")?;
        match names::in_pattern(&output).into_iter().find(|name| !inputs.split.names.contains(name))
        {
            Some(name) => {
                let span = if name < known { head } else { self.variables[name].span.clone() };
                let message = format!(
                    "the output has `{}`, and the input does not",
                    self.variables[name].name
                );
                fail(span, message)
            }
            None => Ok((inputs, output)),
        }
    }
}
