//! What stands after the colon.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::parser::{Parsed, SetParser, apply, fail};
use super::patterns::has_row;
use theory::sets::{Condition, Number, Operator, Relation};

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
pub(super) const IMPLIES: [&str; 5] = ["implies", "=>", "⇒", "->", "→"];
const IFF: [&str; 4] = ["iff", "<=>", "⇔", "↔"];

/// Each as a function, and between its two words.
const RELATIONS: [(&str, &str, Relation); 3] = [
    ("contains", "contains", Relation::Contains),
    ("starts_with", "starts with", Relation::StartsWith),
    ("ends_with", "ends with", Relation::EndsWith),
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

fn joined(mut parts: Vec<Condition>, join: fn(Vec<Condition>) -> Condition) -> Condition {
    if parts.len() == 1 { parts.remove(0) } else { join(parts) }
}

/// The same condition on each of several subjects, as in `n, m >= 0`.
fn for_each_of<T>(subjects: Vec<T>, say: impl Fn(T) -> Condition) -> Condition {
    joined(subjects.into_iter().map(say).collect(), Condition::All)
}

fn unless(is_negated: bool, condition: Condition) -> Condition {
    if is_negated { condition.negated() } else { condition }
}

impl SetParser<'_> {
    /// Commas bind loosest, then `implies` and `iff`, then `or`, then `and`.
    pub(super) fn list(&mut self) -> Parsed<Condition> {
        let (mut start, mut all) = (self.at(), vec![self.implication()?]);
        while self.keyword(&[",", ";"]) {
            self.keyword(&["and"]);
            let (next_start, next) = (self.at(), self.implication()?);
            if let [
                Condition::Compare(Number::Constant(_), _, Number::Variable(first)),
                Condition::Compare(Number::Variable(second), orders, _),
            ] = [&all[all.len() - 1], &next]
                && first != second
                && orders.contains(&Less)
            {
                self.warn(self.since(start), "this is read as two conditions, each on one number; write `and` for that, or give each number both bounds");
            }
            start = next_start;
            all.push(next);
        }
        Ok(joined(all, Condition::All))
    }

    fn implication(&mut self) -> Parsed<Condition> {
        let premise = self.alternatives()?;
        Ok(if self.keyword(&IMPLIES) {
            Condition::Any(vec![premise.negated(), self.implication()?])
        } else if self.keyword(&IFF) {
            let both = vec![premise, self.alternatives()?];
            Condition::Any(vec![Condition::All(both.clone()), Condition::Any(both).negated()])
        } else {
            premise
        })
    }

    fn alternatives(&mut self) -> Parsed<Condition> {
        let (start, mut any, mut lengths) = (self.at(), Vec::new(), Vec::new());
        while any.is_empty() || self.keyword(&["or", "∨"]) {
            let mut all = vec![self.literal()?];
            while self.keyword(&["and", "∧"]) {
                all.push(self.literal()?);
            }
            lengths.push(all.len());
            any.push(joined(all, Condition::All));
        }
        if matches!(lengths[..], [first, 1, ..] if first > 1) {
            self.warn(self.since(start), "`and` binds tighter than `or`, so the first condition does not hold for what follows the `or`; add brackets to say which is meant");
        }
        Ok(joined(any, Condition::Any))
    }

    fn literal(&mut self) -> Parsed<Condition> {
        if self.keyword(&["not", "¬"]) {
            return self.literal().map(Condition::negated);
        }
        if let Some(quantified) = self.quantified()? {
            return Ok(quantified);
        }
        if let Some((name, _, relation)) = RELATIONS.into_iter().find(|(name, ..)| self.call(name))
        {
            return self.two_words(name).map(|(text, part)| Condition::Words(relation, text, part));
        }
        if let Some(name) = PROPERTIES.into_iter().find(|name| self.call(name)) {
            return self.closed(Self::sum).map(|number| property(name, number));
        }
        // A bracket opens a condition or a number, and only what follows tells which.
        let mut trial = self.clone();
        match trial.take("(").then(|| trial.closed(Self::list)) {
            Some(Ok(inner)) => {
                *self = trial;
                Ok(inner)
            }
            Some(Err(first)) => self.about_numbers().map_err(|second| {
                if first.span.start >= second.span.start { first } else { second }
            }),
            None if self.at_word() => self.about_words(),
            None => self.about_numbers(),
        }
    }

    fn at_word(&self) -> bool {
        let is_word = match self.find(self.next_name()) {
            Some(name) => self.variables[name].range.is_some(),
            None => self.alphabet.declares(self.next_name()) && self.letters().len() < 3,
        };
        ["reverse(", "row("].iter().any(|name| self.rest.starts_with(name))
            || is_word && !self.at_measure()
    }

    fn comparison(&mut self) -> Option<&'static [Ordering]> {
        let is_arrow = self.at_keyword("=>") || self.at_keyword("<=>");
        COMPARISONS.iter().find(|(sign, _)| !is_arrow && self.take(sign)).map(|&(_, orders)| orders)
    }

    /// `n < m <= 2n`, `n is even`, `n in N` or `n ≡ 2 (mod 3)`; and `n, m >= 0` speaks of both.
    pub(super) fn about_numbers(&mut self) -> Parsed<Condition> {
        let mut subjects = vec![self.sum()?];
        while matches!(subjects[0], Number::Variable(_) | Number::Length(_)) && self.take(",") {
            subjects.push(self.sum()?);
        }
        self.keyword(&["is"]);
        let is_negated = self.keyword(&["not"]);
        let each = |subjects: Vec<Number>, say: &dyn Fn(Number) -> Condition| {
            for_each_of(subjects, |number| unless(is_negated, say(number)))
        };
        if let Some(name) = PROPERTIES.into_iter().find(|name| self.keyword(&[name])) {
            return Ok(each(subjects, &|number| property(name, number)));
        }
        if self.keyword(&["in", "∈"]) {
            let values = self.numbers_in()?;
            return Ok(each(subjects, &|number| {
                let compared = |(orders, value): &(&[Ordering], Number)| {
                    Condition::Compare(number.clone(), orders.to_vec(), value.clone())
                };
                Condition::Any(values.iter().map(compared).collect())
            }));
        }
        if let Some(differs) = ["≡", "≢"].iter().position(|sign| self.take(sign)) {
            self.in_congruence = true;
            let right = self.sum()?;
            self.in_congruence = false;
            let modulus = self
                .modulus()?
                .map_or_else(|| self.expected("a modulus, as in `n ≡ 2 (mod 3)`"), Ok)?;
            return Ok(each(subjects, &|left| {
                unless(differs == 1, congruent(left, &right, &modulus))
            }));
        }
        let mut all = Vec::new();
        while let Some(orders) = self.comparison().filter(|_| !is_negated) {
            let (right, modulus) = if matches!(orders, [Equal] | [Less, Greater]) {
                self.right_of_equation(&subjects[0])?
            } else {
                (self.sum()?, None)
            };
            all.extend(std::mem::replace(&mut subjects, vec![right.clone()]).into_iter().map(
                |left| match &modulus {
                    Some(modulus) => unless(orders != [Equal], congruent(left, &right, modulus)),
                    None => Condition::Compare(left, orders.to_vec(), right.clone()),
                },
            ));
        }
        if all.is_empty() {
            self.expected("a comparison such as `=` or `>=`")
        } else {
            Ok(joined(all, Condition::All))
        }
    }

    /// The side, and the modulus if the equation is a congruence, as `n = 1 (mod 3)` and `n = 1 mod 3` are.
    fn right_of_equation(&mut self, left: &Number) -> Parsed<(Number, Option<Number>)> {
        let (start, right) = (self.at(), self.sum()?);
        let is_remainder =
            |number: &Number| matches!(number, Number::Apply(Operator::Remainder, ..));
        let has_bare_mod = self.has_bare_mod(start);
        match &right {
            Number::Apply(Operator::Remainder, residue, modulus)
                if has_bare_mod && matches!(**residue, Number::Constant(_)) =>
            {
                return Ok(((**residue).clone(), Some((**modulus).clone())));
            }
            _ if has_bare_mod
                && is_remainder(&right)
                && !is_remainder(left)
                && !matches!(left, Number::Constant(_)) =>
            {
                let message =
                    "this is read as a remainder; for a congruence, write `≡` or `(mod …)`";
                self.warn(self.since(start), message);
            }
            _ => {}
        }
        Ok((right, self.modulus()?))
    }

    fn modulus(&mut self) -> Parsed<Option<Number>> {
        match () {
            () if self.take("(mod") => self.closed(Self::sum).map(Some),
            () if self.keyword(&["mod"]) => self.primary().map(Some),
            () => Ok(None),
        }
    }

    /// `N`, `N+` or `{1, 2}`, as comparisons of which one must hold.
    fn numbers_in(&mut self) -> Parsed<Vec<(&'static [Ordering], Number)>> {
        if self.take("N") || self.take("ℕ") {
            self.keyword(&["_0", "_{0}"]);
            let is_positive = self.keyword(&["+", "^+", "^{+}", "^(+)"]);
            return Ok(vec![(&[Equal, Greater], Number::Constant(is_positive.into()))]);
        }
        let mut values: Vec<(&[Ordering], Number)> = Vec::new();
        while self.take(if values.is_empty() { "{" } else { "," }) {
            values.push((&[Equal], self.sum()?));
        }
        if values.is_empty() {
            self.expected("`N`, or numbers as in `{1, 2}`")
        } else {
            self.expect("}").map(|()| values)
        }
    }

    /// `u = reverse(v)`, `w[1] != w[-1]`, `w contains ab` or `u, v in {a, b}*`
    fn about_words(&mut self) -> Parsed<Condition> {
        let start = self.at();
        let mut subjects = vec![self.word()?];
        while self.take(",") {
            subjects.push(self.word()?);
        }
        let (span, first) = (self.since(start), subjects[0].clone());
        let is_outside = self.keyword(&["not in", "∉"]);
        if is_outside || self.keyword(&["in", "∈"]) {
            if subjects.iter().any(|word| has_row(word)) {
                let message = "a row has no range; use `contains`, `count`, `value` or `=` on it";
                return fail(span, message);
            }
            self.check_subject(&first, start);
            let before = self.clone();
            let each = |word: &[_]| {
                *self = before.clone();
                self.within(word).map(|inside| inside.negated())
            };
            return if is_outside {
                subjects.chunks(1).map(each).collect::<Parsed<_>>().map(Condition::All)
            } else {
                self.within(&subjects)
            };
        }
        let relation = match RELATIONS.into_iter().find(|(_, words, _)| self.keyword(&[words])) {
            Some((.., relation)) => relation,
            None => match self.comparison() {
                Some([Equal]) => Relation::Equal,
                Some([Less, Greater]) => Relation::Differs,
                Some(_) => {
                    let message =
                        "words are compared with `=` or `!=`; the length of a word is `|w|`";
                    return fail(span, message);
                }
                None => return self.expected("`=`, `!=`, `in` or `contains` after a word"),
            },
        };
        let right = self.beside(&first, Self::word)?;
        Ok(for_each_of(subjects, |left| Condition::Words(relation, left, right.clone())))
    }
}

fn congruent(left: Number, right: &Number, modulus: &Number) -> Condition {
    let remainder =
        apply(Operator::Remainder, apply(Operator::Subtract, left, right.clone()), modulus.clone());
    Condition::Compare(remainder, vec![Equal], Number::Constant(0))
}
