//! Arithmetic, in exponents and in conditions.

use super::{Parsed, SetParser, apply};
use crate::theory::sets::{Number, Operator};

impl SetParser<'_> {
    pub(super) fn primary(&mut self) -> Parsed<Number> {
        let next = self.peek();
        let digits = self.rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(self.rest.len());
        if self.in_pattern && ["count(", "value("].iter().any(|name| self.rest.starts_with(name)) {
            return Err("an exponent may use `len(w)`, but not a word's symbols; give it a name, and say `n = count(w, a)` after the colon".to_owned());
        }
        if let Ok(value) = self.rest[..digits].parse() {
            self.rest = &self.rest[digits..];
            Ok(Number::Constant(value))
        } else if self.call("len") {
            self.closed(Self::pattern).map(Number::Length)
        } else if self.call("count") {
            self.two_words().map(|(text, wanted)| Number::Count(text, wanted))
        } else if self.call("value") {
            let word = self.pattern()?;
            self.expect(",")?;
            let Number::Constant(base @ 2..=36) = self.closed(Self::primary)? else {
                return Err("the base of `value` is a number from 2 to 36".to_owned());
            };
            Ok(Number::Value(
                word,
                base as u32,
                self.alphabet
                    .names()
                    .iter()
                    .map(|name| name.parse().ok().and_then(|c: char| c.to_digit(base as u32)))
                    .collect(),
            ))
        } else if let Some((open, close)) =
            [("(", ")"), ("{", "}"), ("|", "|")].into_iter().find(|(open, _)| self.take(open))
        {
            let inside = if open == "|" { Number::Length(self.pattern()?) } else { self.sum()? };
            self.expect(close).map(|()| inside)
        } else if let Some((name, _)) = self.rest.split_once('(').filter(|(name, _)| {
            name.len() > 2 && name.chars().all(|c| c.is_alphabetic() || c == '_')
        }) {
            Err(format!(
                "there is no function `{name}`; there are len, count, value, reverse, prime, square, even, odd, contains, starts_with and ends_with"
            ))
        } else if let Some(letter) = next.filter(|c| c.is_alphabetic()) {
            self.variable(letter, false).map(Number::Variable)
        } else {
            self.expected("a number")
        }
    }

    fn power(&mut self) -> Parsed<Number> {
        let base = self.primary()?;
        Ok(if self.take("^") { apply(Operator::Power, base, self.power()?) } else { base })
    }

    fn product(&mut self) -> Parsed<Number> {
        let mut product = self.power()?;
        loop {
            let is_juxtaposed =
                self.peek().is_some_and(|c| c.is_alphabetic() || c == '(') && !self.at_connective();
            let operator = match () {
                () if is_juxtaposed || self.take("*") || self.take("·") => Operator::Multiply,
                () if self.take("/") => Operator::Divide,
                () if self.take("%") || self.keyword("mod") => Operator::Remainder,
                () => return Ok(product),
            };
            product = apply(operator, product, self.power()?);
        }
    }

    pub(super) fn sum(&mut self) -> Parsed<Number> {
        let mut sum = self.product()?;
        while let Some((_, operator)) = [("+", Operator::Add), ("-", Operator::Subtract)]
            .into_iter()
            .find(|(sign, _)| self.take(sign))
        {
            sum = apply(operator, sum, self.product()?);
        }
        Ok(sum)
    }
}
