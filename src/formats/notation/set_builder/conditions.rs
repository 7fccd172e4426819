//! What stands after the colon.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::{Parsed, SetParser, apply};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::sets::{Condition, Number, Operator, Piece, Relation};

const COMPARISONS: &[(&str, &[Ordering])] = &[
    ("<=", &[Less, Equal]),
    ("≤", &[Less, Equal]),
    (">=", &[Greater, Equal]),
    ("≥", &[Greater, Equal]),
    ("!=", &[Less, Greater]),
    ("≠", &[Less, Greater]),
    ("==", &[Equal]),
    ("=", &[Equal]),
    ("<", &[Less]),
    (">", &[Greater]),
];

const PROPERTIES: [&str; 4] = ["prime", "square", "even", "odd"];

/// That a number has one of the [`PROPERTIES`].
fn property(name: &str, number: Number) -> Condition {
    match name {
        "prime" => Condition::Prime(number),
        "square" => Condition::Square(number),
        _ => {
            let remainder = apply(Operator::Remainder, number, Number::Constant(2));
            Condition::Compare(remainder, vec![Equal], Number::Constant(i64::from(name == "odd")))
        }
    }
}

impl SetParser<'_> {
    /// `{a, b}*` or `Σ*`
    pub(super) fn range(&mut self) -> Parsed<Word> {
        let listed =
            self.take("{").then(|| self.rest.split_once('}')).flatten().map(|(inside, rest)| {
                self.rest = rest;
                inside
                    .split(',')
                    .map(|name| self.alphabet.find(name.trim()))
                    .collect::<Option<Word>>()
            });
        let range = listed.unwrap_or_else(|| {
            self.take("Σ").then(|| Symbol::all(self.alphabet.declared()).collect())
        });
        let mut range =
            range.ok_or("a word's range is `Σ*`, or symbols of the alphabet as in `{a, b}*`")?;
        range.sort_unstable();
        range.dedup();
        self.take("^");
        self.expect("*").map(|()| range)
    }

    /// Commas bind loosest, then `or`, then `and`.
    pub(super) fn list(&mut self) -> Parsed<Condition> {
        let mut all = vec![self.alternatives()?];
        while self.take(",") || self.take(";") {
            all.push(self.alternatives()?);
        }
        Ok(Condition::All(all))
    }

    fn alternatives(&mut self) -> Parsed<Condition> {
        let (ranges, mut any) = (self.ranges.clone(), Vec::new());
        while any.is_empty() || self.keyword("or") || self.take("∨") {
            let mut all = vec![self.literal()?];
            while self.keyword("and") || self.take("∧") {
                all.push(self.literal()?);
            }
            any.push(Condition::All(all));
        }
        if self.ranges != ranges && any.len() + self.depth > 1 {
            return Err(
                "a word's range holds for the whole set, so it cannot stand under `or` or `not`"
                    .to_owned(),
            );
        }
        Ok(if any.len() == 1 { any.remove(0) } else { Condition::Any(any) })
    }

    fn literal(&mut self) -> Parsed<Condition> {
        if self.keyword("not") || self.take("¬") {
            self.depth += 1;
            let inner = self.literal()?;
            self.depth -= 1;
            return Ok(Condition::Not(Box::new(inner)));
        }
        let relations = [
            ("contains", Relation::Contains),
            ("starts_with", Relation::StartsWith),
            ("ends_with", Relation::EndsWith),
        ];
        if let Some((_, relation)) = relations.into_iter().find(|(name, _)| self.call(name)) {
            return self.two_words().map(|(text, part)| Condition::Words(relation, text, part));
        }

        if let Some(name) = PROPERTIES.into_iter().find(|name| self.call(name)) {
            return self.closed(Self::sum).map(|number| property(name, number));
        }
        // A bracket opens a condition or a number, and only what follows tells which.
        let mut trial = self.clone();
        if trial.take("(")
            && let Ok(inner) = trial.closed(Self::list)
        {
            *self = trial;
            return Ok(inner);
        }
        let is_word = self.peek().is_some_and(|c| {
            self.names.iter().zip(&self.ranges).any(|(&name, range)| name == c && range.is_some())
        });
        if self.rest.starts_with("reverse(")
            || is_word
                && !["len(", "count(", "value("].iter().any(|name| self.rest.starts_with(name))
        {
            return self.about_words();
        }
        self.about_numbers()
    }

    /// `n < m <= 2n`, `n is even` or `n in N`; and `n, m >= 0` speaks of both.
    fn about_numbers(&mut self) -> Parsed<Condition> {
        let mut subjects = vec![self.sum()?];
        while matches!(subjects[0], Number::Variable(_) | Number::Length(_)) && self.take(",") {
            subjects.push(self.sum()?);
        }
        self.keyword("is");
        let mut all = Vec::new();
        if let Some(name) = PROPERTIES.into_iter().find(|name| self.keyword(name)) {
            return Ok(Condition::All(
                subjects.into_iter().map(|number| property(name, number)).collect(),
            ));
        }
        if (self.keyword("in") || self.take("∈")) && (self.take("N") || self.take("ℕ")) {
            return Ok(Condition::All(all));
        }
        while let Some(&(_, orders)) = COMPARISONS.iter().find(|(sign, _)| self.take(sign)) {
            let right = self.sum()?;
            all.extend(
                std::mem::replace(&mut subjects, vec![right.clone()])
                    .into_iter()
                    .map(|left| Condition::Compare(left, orders.to_vec(), right.clone())),
            );
        }
        if all.is_empty() {
            self.expected("a comparison such as `=` or `>=`")
        } else {
            Ok(Condition::All(all))
        }
    }

    /// `u = reverse(v)`, `u != v` or `u, v in {a, b}*`
    fn about_words(&mut self) -> Parsed<Condition> {
        let mut subjects = vec![self.pattern()?];
        while self.take(",") {
            subjects.push(self.pattern()?);
        }
        if self.keyword("in") || self.take("∈") {
            let range = self.range()?;
            for subject in subjects {
                let ([Piece::Word(name)], 0) = (&subject[..], self.depth) else {
                    return Err(
                        "only a word's name can have a range, and not under `not`".to_owned()
                    );
                };
                self.ranges[*name] = Some(range.clone());
            }
            return Ok(Condition::All(Vec::new()));
        }
        let Some(&(_, orders @ ([Equal] | [Less, Greater]))) =
            COMPARISONS.iter().find(|(sign, _)| self.take(sign))
        else {
            return Err(
                "words are compared with `=` or `!=`; the length of a word is `len(w)`".to_owned()
            );
        };
        let right = self.pattern()?;
        let compared =
            subjects.into_iter().map(|left| Condition::Words(Relation::Equal, left, right.clone()));
        Ok(Condition::All(
            compared
                .map(|same| if orders == [Equal] { same } else { Condition::Not(Box::new(same)) })
                .collect(),
        ))
    }
}
