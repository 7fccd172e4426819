//! Words with exponents and variables: what stands before the colon, and the words of conditions.

use std::ops::Range;
use std::sync::Arc;

use super::parser::{Parsed, SetParser, apply, fail};
use crate::conventions::Plus;
use crate::lexical::signs::Sign;
use crate::notation::regex::of_symbols;
use crate::wording::code;
use theory::alphabet::{Alphabet, Word};
use theory::regular::regex::Regex;
use theory::sets::{BoundedDfa, Condition, Name, Number, Operator, Pattern, Piece};

pub(super) fn has_row(pattern: &[Piece]) -> bool {
    pattern.iter().any(|piece| match piece {
        Piece::Row(..) => true,
        Piece::Reverse(inner) | Piece::Power(inner, _) | Piece::At(inner, _) => has_row(inner),
        Piece::Symbol(_) | Piece::Word(_) => false,
    })
}

/// The exponent that a `*` or a `+` stands for: `least`, and as many more as a variable says.
fn at_least(least: i64, more: Name) -> Number {
    apply(Operator::Add, Number::Variable(more), Number::Constant(least))
}

impl SetParser<'_> {
    pub(super) fn pattern(&mut self) -> Parsed<Pattern> {
        let mut pattern = Pattern::new();
        while self.peek().is_some() && !self.at_connective() {
            let (start, first_new) = (self.at(), self.variables.len());
            let Some(base) = self.base()? else { break };
            pattern.extend(self.with_suffixes(base, start, first_new)?);
        }
        Ok(pattern)
    }

    /// A pattern that gives values to variables, what it asks of them, and which variables they are.
    pub(super) fn binding_pattern(&mut self) -> Parsed<(Pattern, Vec<Condition>, Range<Name>)> {
        let (first_new, was_in_pattern) =
            (self.variables.len(), std::mem::replace(&mut self.in_pattern, true));
        let pattern = self.pattern()?;
        self.in_pattern = was_in_pattern;
        let mut implied = std::mem::take(&mut self.implied);
        for name in first_new..self.variables.len() {
            if let Some(regex) = &self.variables[name].regex {
                let dfa = self.dfa_of(regex, self.variables[name].span.clone())?;
                let known = Arc::new(BoundedDfa::exactly(dfa));
                implied.push(Condition::In(vec![Piece::Word(name)], known));
            }
        }
        Ok((pattern, implied, first_new..self.variables.len()))
    }

    /// A word that a condition speaks of, which cannot be left out.
    pub(super) fn word(&mut self) -> Parsed<Pattern> {
        let start = self.at();
        let word = self.pattern()?;
        if self.at() == start { self.expected("a word") } else { Ok(word) }
    }

    /// Reads a word that is looked for in another, or compared with it.
    pub(super) fn beside(
        &mut self,
        other: &[Piece],
        read: fn(&mut Self) -> Parsed<Pattern>,
    ) -> Parsed<Pattern> {
        self.is_beside_row = has_row(other);
        let word = read(self);
        self.is_beside_row = false;
        word
    }

    /// `None` where the pattern ends.
    pub(super) fn base(&mut self) -> Parsed<Option<Pattern>> {
        let (start, Some(c)) = (self.at(), self.peek()) else { return Ok(None) };
        let next = if self.is_beside_row { &self.rest[..c.len_utf8()] } else { self.rest };
        let symbol = self.alphabet.longest_prefix(next).filter(|&symbol| {
            self.in_pattern || !"(),|=".contains(c) || self.alphabet.name(symbol).len() > 1
        });
        Ok(Some(if self.call("reverse") {
            vec![Piece::Reverse(self.closed(Self::pattern)?)]
        } else if !self.in_pattern && self.call("row") {
            vec![self.row()?]
        } else if let Some(symbol) = symbol {
            self.rest = &self.rest[self.alphabet.name(symbol).len()..];
            vec![Piece::Symbol(symbol)]
        } else if let Some((inside, rest)) =
            self.rest.strip_prefix(['"', '\'']).and_then(|rest| rest.split_once(c))
        {
            self.rest = rest;
            let Some(word) = self.alphabet.split(inside) else {
                let message = format!("{} is not a word over the alphabet", code(inside));
                return fail(self.since(start), message);
            };
            word.into_iter().map(Piece::Symbol).collect()
        } else if self.take("(") {
            self.group(start)?
        } else if !self.alphabet.declares("·") && self.take("·") || self.take_empty_word() {
            // Of the signs for concatenation, only `·` may stand in a pattern. The others join languages.
            Pattern::new()
        } else if let Some(symbols) = self.in_pattern.then(|| self.listed_symbols()).flatten() {
            self.any_match(of_symbols(symbols, Regex::Union), start)
        } else if c.is_alphabetic() {
            self.check_function()?;
            vec![Piece::Word(self.variable(true)?)]
        } else if c.is_ascii_digit() {
            return fail(start..start + 1, format!("`{c}` is not in the alphabet"));
        } else {
            return Ok(None);
        }))
    }

    /// Whether the sign of a union comes next, with a word after it.
    fn at_union(&self) -> bool {
        let is_repeat = self.around.context.conventions.plus == Plus::Repeat;
        let mut signs = Sign::Union
            .spellings()
            .iter()
            .filter(|&&sign| !(self.alphabet.declares(sign) || sign == "+" && is_repeat));
        let after = signs.find_map(|sign| self.rest.trim_start().strip_prefix(sign));
        self.in_pattern
            && self.groups > 0
            && after.is_some_and(|rest| !rest.trim_start().starts_with([')', '|']))
    }

    /// What stands in brackets, after the first: a pattern, or a choice such as `a + bb`.
    fn group(&mut self, start: usize) -> Parsed<Pattern> {
        let first_new = self.variables.len();
        self.groups += 1;
        let mut choices = vec![self.pattern()?];
        while self.at_union() && self.keyword(Sign::Union.spellings()) {
            choices.push(self.pattern()?);
        }
        self.groups -= 1;
        self.expect(")")?;
        if choices.len() == 1 {
            return Ok(choices.remove(0));
        }
        let Some(choices) = choices.iter().map(|choice| self.as_regex(choice)).collect() else {
            let message =
                "a choice in a pattern cannot have variables; write two sets, as in `{…} | {…}`";
            return fail(self.since(start), message);
        };
        self.variables.truncate(first_new);
        Ok(self.any_match(Regex::Union(choices), start))
    }

    /// A word variable without a name, which stands for any word that the regex matches.
    fn any_match(&mut self, regex: Regex, start: usize) -> Pattern {
        let name = self.declare("", self.since(start), true);
        self.variables[name].regex = Some(regex);
        vec![Piece::Word(name)]
    }

    /// `row(w, 2)`, after its bracket. The entries that are no symbols yet become some.
    fn row(&mut self) -> Parsed<Piece> {
        let word = self.word()?;
        self.expect(",")?;
        let start = self.at();
        let row = match self.primary()? {
            Number::Constant(row @ 1..) => row as usize,
            _ => return fail(self.since(start), "rows are numbered from 1, as in `row(w, 1)`"),
        };
        let mut entries = Word::new();
        for name in self.around.context.alphabet.declared_names() {
            let Some(entry) = name.chars().filter(|c| c.is_alphanumeric()).nth(row - 1) else {
                let message = format!(
                    "the symbol {} has no row {row}; a column is written as \"01\" or \"[0,1]\"",
                    code(name)
                );
                return fail(self.since(start), message);
            };
            entries.push(self.alphabet.intern(&entry.to_string()));
        }
        self.alphabet = Alphabet::new(self.alphabet.names());
        self.expect(")").map(|()| Piece::Row(word, entries))
    }

    /// Reads the exponents and indices after a base, which began at `start` and brought the variables from `first_new`.
    fn with_suffixes(
        &mut self,
        mut base: Pattern,
        start: usize,
        first_new: Name,
    ) -> Parsed<Pattern> {
        let mut has_exponent = false;
        loop {
            let has_bare_sign = self.in_pattern
                && !self.at_union()
                && ["*", "+"]
                    .iter()
                    .any(|sign| self.rest.starts_with(sign) && !self.alphabet.declares(sign));
            if !self.in_pattern
                && self.rest.starts_with('[')
                && self.alphabet.longest_prefix(self.rest).is_none()
                && self.take("[")
            {
                base = vec![Piece::At(base, self.sum()?)];
                self.expect("]")?;
            } else if !(has_bare_sign || self.take("^")) {
                return Ok(base);
            } else if self.keyword(&["{R}", "(R)"]) || self.take("R") {
                (base, has_exponent) = (vec![Piece::Reverse(base)], false);
            } else if std::mem::replace(&mut has_exponent, true) {
                let message =
                    "two exponents in a row need brackets, as in `a^(n+1)`, `a^(2^n)` or `(a^2)^n`";
                return fail(self.since(start), message);
            } else {
                base = self.raised(base, start, first_new)?;
            }
        }
    }

    /// Reads an exponent. Where the base has a choice, as `(a*b)` has, each repeat makes its own.
    fn raised(&mut self, base: Pattern, start: usize, first_new: Name) -> Parsed<Pattern> {
        let has_choice =
            self.variables[first_new..].iter().any(|variable| variable.name.is_empty());
        let regex = self.as_regex(&base).filter(|_| has_choice);
        if regex.is_some() {
            self.variables.truncate(first_new);
        }
        let least = if self.in_pattern { self.take_repeat() } else { None };
        let times = match (least, &regex) {
            (Some(least), Some(regex)) => {
                return Ok(self.any_match(regex.clone().repeat(least, None), start));
            }
            (Some(least), None) => {
                at_least(least.into(), self.declare("", self.since(start), false))
            }
            (None, _) => self.exponent()?,
        };
        match (regex, times) {
            (Some(regex), Number::Constant(times @ 0..=1000)) => {
                Ok(self.any_match(regex.repeat(times as u32, Some(times as u32)), start))
            }
            (Some(regex), times) => {
                // `(a+b)^(2n)` is n repeats of two, which leaves the number bare.
                let (regex, times) = match times {
                    Number::Apply(Operator::Multiply, factor, times)
                        if let Number::Constant(factor @ 1..=100) = *factor =>
                    {
                        (regex.repeat(factor as u32, Some(factor as u32)), *times)
                    }
                    times => (regex, times),
                };
                let dfa = self.dfa_of(&regex, self.since(start))?;
                let word = self.declare("", self.since(start), true);
                self.implied.push(Condition::Repeats(word, Arc::new(dfa), times));
                Ok(vec![Piece::Word(word)])
            }
            (None, Number::Constant(times @ 1..=8)) if has_choice => {
                let new = first_new..self.variables.len();
                let copies: Vec<Pattern> =
                    (1..times).map(|_| self.with_fresh_choices(&base, &new)).collect();
                Ok([base, copies.concat()].concat())
            }
            (None, times) => {
                if has_choice {
                    self.warn(self.since(start), "beside a variable, a `*` inside a power is read as the same number in each repeat; use `language` to let each choose its own");
                }
                Ok(vec![Piece::Power(base, times)])
            }
        }
    }

    /// The variable of a `*` or a `+`, and the least number of repeats.
    fn star_of(&self, times: &Number) -> Option<(Name, i64)> {
        let Number::Apply(Operator::Add, variable, least) = times else { return None };
        let (&Number::Variable(name), &Number::Constant(least)) = (&**variable, &**least) else {
            return None;
        };
        self.variables[name].name.is_empty().then_some((name, least))
    }

    /// `None` if it has a variable with a name.
    fn as_regex(&self, pattern: &[Piece]) -> Option<Regex> {
        let part = |piece: &Piece| match piece {
            Piece::Symbol(symbol) => Some(Regex::Symbol(*symbol)),
            Piece::Word(name) => self.variables[*name].regex.clone(),
            Piece::Power(inner, Number::Constant(times @ 0..=1000)) => {
                Some(self.as_regex(inner)?.repeat(*times as u32, Some(*times as u32)))
            }
            Piece::Power(inner, times) => {
                Some(self.as_regex(inner)?.repeat(self.star_of(times)?.1 as u32, None))
            }
            Piece::Reverse(_) | Piece::At(..) | Piece::Row(..) => None,
        };
        Some(Regex::group(pattern.iter().map(part).collect::<Option<_>>()?, Regex::Concat))
    }

    /// The same pattern, with a new variable for each of its choices.
    fn with_fresh_choices(&mut self, pattern: &[Piece], new: &Range<Name>) -> Pattern {
        let mut copy = Pattern::new();
        for piece in pattern {
            let fresh = |parser: &mut Self, name: Name| {
                parser.variables.push(parser.variables[name].clone());
                parser.variables.len() - 1
            };
            copy.push(match piece {
                Piece::Word(name) if self.variables[*name].regex.is_some() => {
                    Piece::Word(fresh(self, *name))
                }
                Piece::Reverse(inner) => Piece::Reverse(self.with_fresh_choices(inner, new)),
                Piece::Power(inner, times) => {
                    let star = self.star_of(times).filter(|(name, _)| new.contains(name));
                    let renamed = star.map(|(name, least)| at_least(least, fresh(self, name)));
                    let times = renamed.unwrap_or_else(|| times.clone());
                    Piece::Power(self.with_fresh_choices(inner, new), times)
                }
                other => other.clone(),
            });
        }
        copy
    }

    fn exponent(&mut self) -> Parsed<Number> {
        let first = self.primary()?;
        // `a^2n` is a product, but in `a^2b` the b is a symbol.
        let is_product = matches!(first, Number::Constant(_))
            && self.rest.starts_with(char::is_lowercase)
            && self.alphabet.longest_prefix(self.rest).is_none();
        Ok(if is_product { apply(Operator::Multiply, first, self.primary()?) } else { first })
    }
}
