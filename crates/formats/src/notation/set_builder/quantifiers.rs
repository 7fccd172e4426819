//! `forall` and `exists`: over the parts of a word, over its splits, and over numbers.

use std::ops::Range;

use super::conditions::IMPLIES;
use super::parser::{Parsed, SetParser, fail};
use theory::sets::{Condition, Name, Pattern, Piece, Split};

/// Each kind of part, and whether something may stand before it and after it.
const PARTS: [(&str, bool, bool); 4] = [
    ("prefix of", false, true),
    ("suffix of", true, false),
    ("factor of", true, true),
    ("substring of", true, true),
];

impl SetParser<'_> {
    /// `None` if no quantifier comes next.
    pub(super) fn quantified(&mut self) -> Parsed<Option<Condition>> {
        let is_universal = self.keyword(&["forall", "for all", "∀"]);
        if !is_universal && !self.keyword(&["exists", "∃"]) {
            return Ok(None);
        }
        let first_new = self.variables.len();
        let name = self.next_name();
        let after_name = self.rest.trim_start()[name.len()..].trim_start();
        let part = PARTS.into_iter().find(|(words, ..)| after_name.starts_with(words));
        let is_split = self.find(name).is_some_and(|known| self.variables[known].range.is_some());
        let exists = match part {
            Some(part) => self.some_part(part, is_universal)?,
            None if is_split => self.some_split(is_universal)?,
            None if self.skip_words_of_split() => self.some_words(is_universal)?,
            None => self.some_numbers(is_universal)?,
        };
        self.variables[first_new..]
            .iter_mut()
            .filter(|variable| !variable.is_implicit)
            .for_each(|variable| variable.name.clear());
        Ok(Some(if is_universal { exists.negated() } else { exists }))
    }

    /// The condition after a quantifier. `forall` is read as "no counterexample exists", so its
    /// condition is negated.
    fn body(&mut self, mut given: Vec<Condition>, is_universal: bool) -> Parsed<Condition> {
        if !self.keyword(&[":", ",", "."]) && !self.at_keyword("(") {
            return self.expected("`:` and a condition");
        }
        let body = self.list()?;
        given.push(if is_universal { body.negated() } else { body });
        Ok(Condition::All(given))
    }

    fn new_variable(&mut self, is_word: bool) -> Parsed<Name> {
        let (name, start) = (self.next_name(), self.at());
        if name.is_empty() {
            return self.expected("a variable's name");
        }
        self.take(name);
        if self.alphabet.declares(name) {
            let message =
                format!("`{name}` is a symbol of the alphabet; give the variable another letter");
            return fail(self.since(start), message);
        }
        Ok(self.declare(name, self.since(start), is_word))
    }

    /// `u prefix of w : …`
    fn some_part(
        &mut self,
        (words, has_before, has_after): (&str, bool, bool),
        is_universal: bool,
    ) -> Parsed<Condition> {
        let (first_new, start) = (self.variables.len(), self.at());
        let before = has_before.then(|| self.declare("", start..start, true));
        let part = self.new_variable(true)?;
        let after = has_after.then(|| self.declare("", start..start, true));
        self.take(words);
        // The new variable is hidden while the word after `of` is read, which may use the same name.
        let name = std::mem::take(&mut self.variables[part].name);
        let (names, whole) = (first_new..self.variables.len(), self.word()?);
        self.variables[part].name = name;
        let pattern = [before, Some(part), after].into_iter().flatten().map(Piece::Word).collect();
        let body = self.body(Vec::new(), is_universal)?;
        Ok(Condition::Splits(whole, self.split(pattern, names, &body)?, Box::new(body)))
    }

    /// `w = x a y : …`
    fn some_split(&mut self, is_universal: bool) -> Parsed<Condition> {
        let whole = self.word()?;
        if !self.take("=") {
            return self.expected("`=` and a way to split the word, as in `forall w = x a y`");
        }
        let (pattern, implied, names) = self.binding_pattern()?;
        let body = self.body(implied, is_universal)?;
        Ok(Condition::Splits(whole, self.split(pattern, names, &body)?, Box::new(body)))
    }

    /// Takes `x, y :` or `x, y in Σ* :` if an equation about a word follows, which brings them itself.
    fn skip_words_of_split(&mut self) -> bool {
        let Some((names, rest)) = self.rest.split_once(':') else { return false };
        let names = names.replace(['^', ' '], "").replace("∈Σ*", "").replace("inΣ*", "");
        let whole = rest
            .trim_start_matches([' ', '('])
            .split_once('=')
            .and_then(|(name, _)| self.find(name.trim()));
        let is_split = names.split(',').all(|name| name.chars().count() == 1)
            && whole.is_some_and(|name| self.variables[name].range.is_some());
        self.rest = if is_split { rest } else { self.rest };
        is_split
    }

    /// `w = x a y and …` under `exists`, or `w = x a y implies …` under `forall`.
    fn some_words(&mut self, is_universal: bool) -> Parsed<Condition> {
        let (is_bracketed, whole) = (self.take("("), self.word()?);
        self.expect("=")?;
        let (pattern, mut all, names) = self.binding_pattern()?;
        match is_universal {
            true if self.keyword(&IMPLIES) => all.push(self.list()?.negated()),
            true => return self.expected("`implies` and what must then hold"),
            false if self.keyword(&["and", "∧", ","]) => all.push(self.list()?),
            false => {}
        }
        if is_bracketed {
            self.expect(")")?;
        }
        let body = Condition::All(all);
        Ok(Condition::Splits(whole, self.split(pattern, names, &body)?, Box::new(body)))
    }

    /// `n, m : …` or `n >= 1 : …`
    fn some_numbers(&mut self, is_universal: bool) -> Parsed<Condition> {
        let (from, mut names) = (self.rest, vec![self.new_variable(false)?]);
        while self.rest.strip_prefix(',').is_some_and(|rest| {
            rest.split_once(':').is_some_and(|(more, _)| !more.contains(['|', '(']))
        }) && self.take(",")
        {
            names.push(self.new_variable(false)?);
        }
        let mut given = Vec::new();
        if !self.peek().is_some_and(|c| ":,.(".contains(c)) {
            if self.letters().len() > 2 {
                return self.expected("`prefix of`, `suffix of`, `factor of` or `:`");
            }
            self.rest = from;
            given.push(self.about_numbers()?);
        }
        let body = self.body(given, is_universal)?;
        names.into_iter().rev().try_fold(body, |body, name| self.for_some(name, body))
    }

    pub(super) fn for_some(&self, name: Name, condition: Condition) -> Parsed<Condition> {
        let variable = &self.variables[name];
        let letter = &variable.name;
        let cause = if variable.is_implicit {
            format!("`{letter}` is only in the condition, so it means \"for some {letter}\", but")
        } else {
            format!("`{letter}` cannot be searched for, as")
        };
        let advice = format!(
            "Equate it to something, as in `|w| = 3{letter}`; the opposite of that is `not exists {letter} : |w| = 3{letter}`"
        );
        let message = format!("{cause} nothing bounds it from above. {advice}");
        condition.for_some(name).map_or_else(|| fail(variable.span.clone(), message), Ok)
    }

    pub(super) fn split(
        &self,
        pattern: Pattern,
        names: Range<Name>,
        condition: &Condition,
    ) -> Parsed<Split> {
        Split::new(pattern, names, condition).or_else(|name| {
            let variable = &self.variables[name];
            let cause = match (variable.name.as_str(), &variable.range) {
                ("", _) => "what is repeated here may be empty".to_owned(),
                (letter, Some(_)) => format!("`{letter}` is not in the alphabet, so it stands for any word, and a word that is repeated needs `|{letter}| > 0` and an exponent above 0. Its reverse is `{letter}^R`"),
                (letter, None) => format!("a word's length does not bound `{letter}`. Use it in an exponent that grows with it, and where it is multiplied by a number or repeats a word, say that this is positive, as in `m > 0` or `|w| > 0`"),
            };
            fail(variable.span.clone(), format!("the set cannot be enumerated: {cause}"))
        })
    }
}
