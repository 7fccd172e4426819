//! Set-builder targets, such as `a^n b^n : n >= 0`. `docs/courses.md` has the notation.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use unicode_normalization::UnicodeNormalization;

use super::diagnostic::code;
use super::reader::is_empty_word_sign;
use super::tidy::plain_latex;
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::sets::solve::Solver;
use crate::theory::sets::{
    Condition, Name, Number, Operator, Pattern, Piece, Relation, SetBuilder,
};

/// This bounds the depth of the expression as well.
const LONGEST: usize = 400;
const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹ⁿⁱʲᵏˡᵐᵖ⁺⁻ᴿ";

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

type Parsed<T> = Result<T, String>;

/// Superscripts and LaTeX in their plain spelling.
fn plain(text: &str) -> String {
    let signs = [
        ("\\geq", "≥"),
        ("\\leq", "≤"),
        ("\\neq", "≠"),
        ("\\ge", "≥"),
        ("\\le", "≤"),
        ("\\ne", "≠"),
        ("\\in", "∈"),
        ("−", "-"),
        ("∗", "*"),
        ("×", "*"),
    ];
    let text = signs.iter().fold(text.to_owned(), |text, (sign, plain)| text.replace(sign, plain));
    let chars: Vec<char> =
        if text.contains('\\') { plain_latex(&text) } else { text }.chars().collect();
    let run = |run: &[char]| match run {
        ['ᴿ'] => "^R".to_owned(),
        _ if RAISED.contains(run[0]) => {
            format!("^({})", run.iter().copied().nfkc().collect::<String>().replace('−', "-"))
        }
        _ => run.iter().collect(),
    };
    chars.chunk_by(|a, b| RAISED.contains(*a) == RAISED.contains(*b)).map(run).collect()
}

/// On failure, a sentence that says why.
pub fn read(text: &str, alphabet: &Alphabet) -> Parsed<SetBuilder> {
    if alphabet.declared() == 0 || text.len() > LONGEST {
        return Err(format!(
            "a `set` needs the exercise's `alphabet`, to tell symbols from variables, and has at most {LONGEST} characters"
        ));
    }
    let text = plain(text);
    let inside = text
        .trim()
        .strip_prefix('{')
        .and_then(|rest| rest.strip_suffix('}'))
        .filter(|_| !alphabet.declares("{"))
        .unwrap_or(&text);
    let separator = [':', '|'].into_iter().find_map(|sign| {
        if alphabet.declares_char(sign) { inside.rfind(sign) } else { inside.find(sign) }
    });
    let (pattern, conditions) =
        separator.map_or((inside, ""), |at| (&inside[..at], &inside[at + 1..]));
    let mut parser = Parser {
        rest: pattern,
        alphabet,
        names: Vec::new(),
        ranges: Vec::new(),
        in_pattern: true,
        depth: 0,
    };
    let pattern = parser.pattern()?;
    // A sign that the pattern itself writes, like the # of `w # w`, separates words and is not in them.
    let is_separator = |symbol: &Symbol| {
        pattern.contains(&Piece::Symbol(*symbol)) && "#$@%&".contains(alphabet.name(*symbol))
    };
    parser
        .ranges
        .iter_mut()
        .flatten()
        .for_each(|range| range.retain(|symbol| !is_separator(symbol)));
    if let ([Piece::Word(name)], true) = (&pattern[..], parser.keyword("∈") || parser.keyword("in"))
    {
        parser.ranges[*name] = Some(parser.range()?);
    }
    parser.finish()?;
    (parser.rest, parser.in_pattern) = (conditions, false);
    let condition =
        if conditions.trim().is_empty() { Condition::All(Vec::new()) } else { parser.list()? };
    parser.finish()?;
    let set = SetBuilder { names: parser.names, ranges: parser.ranges, pattern, condition };
    Solver::new(&set).map_err(|name| {
        let letter = set.names[name];
        format!("the set cannot be enumerated: a word's length does not bound `{letter}`. Use it in an exponent that grows with it, and where it is multiplied by a number or repeats a word, say that this is positive, as in `m > 0` or `len(w) > 0`")
    })?;
    Ok(set)
}

#[derive(Clone)]
struct Parser<'a> {
    rest: &'a str,
    alphabet: &'a Alphabet,
    names: Vec<char>,
    ranges: Vec<Option<Word>>,
    /// New variables may appear only in the pattern.
    in_pattern: bool,
    /// How many `or`s and `not`s are open; a range can only be stated outside them.
    depth: usize,
}

fn apply(operator: Operator, left: Number, right: Number) -> Number {
    Number::Apply(operator, Box::new(left), Box::new(right))
}

impl Parser<'_> {
    fn peek(&mut self) -> Option<char> {
        self.rest = self.rest.trim_start();
        self.rest.chars().next()
    }

    fn take(&mut self, sign: &str) -> bool {
        self.peek();
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest).is_some()
    }

    fn at_keyword(&mut self, word: &str) -> bool {
        self.peek();
        self.rest
            .strip_prefix(word)
            .is_some_and(|rest| !word.is_ascii() || !rest.starts_with(char::is_alphanumeric))
    }

    fn keyword(&mut self, word: &str) -> bool {
        self.at_keyword(word) && self.take(word)
    }

    fn at_connective(&mut self) -> bool {
        ["and", "or", "mod", "in", "is"]
            .iter()
            .any(|word| self.at_keyword(word) && self.alphabet.split(word).is_none())
    }

    fn call(&mut self, name: &str) -> bool {
        self.take(&format!("{name}("))
    }

    fn expected<T>(&mut self, what: &str) -> Parsed<T> {
        let found = if self.peek().is_some() { code(self.rest) } else { "the end".to_owned() };
        Err(format!("expected {what}, but found {found}"))
    }

    fn expect(&mut self, sign: &str) -> Parsed<()> {
        if self.take(sign) { Ok(()) } else { self.expected(&code(sign)) }
    }

    fn finish(&mut self) -> Parsed<()> {
        if self.peek().is_none() { Ok(()) } else { self.expected("nothing more") }
    }

    fn variable(&mut self, letter: char, is_word: bool) -> Parsed<Name> {
        self.rest = &self.rest[letter.len_utf8()..];
        match self.names.iter().position(|&known| known == letter) {
            Some(name) if self.ranges[name].is_some() == is_word => Ok(name),
            Some(_) => Err(format!(
                "`{letter}` is used both as a word and as a number; the length of a word is `len({letter})`"
            )),
            None if self.in_pattern => Ok(self.declare(letter, is_word)),
            None => Err(format!(
                "`{letter}` is unbound: it is not in the alphabet, and the pattern before the colon does not have it"
            )),
        }
    }

    fn declare(&mut self, letter: char, is_word: bool) -> Name {
        self.names.push(letter);
        self.ranges.push(is_word.then(|| Symbol::all(self.alphabet.declared()).collect()));
        self.names.len() - 1
    }

    fn pattern(&mut self) -> Parsed<Pattern> {
        let mut pattern = Pattern::new();
        while let Some(c) = self.peek().filter(|_| !self.at_connective()) {
            let symbol = self
                .alphabet
                .longest_prefix(self.rest)
                .filter(|_| self.in_pattern || !"(),|=".contains(c));
            let mut base = if self.call("reverse") {
                vec![Piece::Reverse(self.closed(Self::pattern)?)]
            } else if let Some(symbol) = symbol {
                self.take(self.alphabet.name(symbol));
                vec![Piece::Symbol(symbol)]
            } else if let Some((inside, rest)) =
                self.rest.strip_prefix(['"', '\'']).and_then(|rest| rest.split_once(c))
            {
                self.rest = rest;
                self.alphabet
                    .split(inside)
                    .ok_or_else(|| format!("{} is not a word over the alphabet", code(inside)))?
                    .into_iter()
                    .map(Piece::Symbol)
                    .collect()
            } else if self.take("(") {
                self.closed(Self::pattern)?
            } else if is_empty_word_sign(c) && self.take(&c.to_string()) || self.keyword("eps") {
                Pattern::new()
            } else if c.is_alphabetic() {
                vec![Piece::Word(self.variable(c, true)?)]
            } else {
                break;
            };
            while self.take("^")
                || self.rest.starts_with('*') && self.in_pattern && !self.alphabet.declares("*")
            {
                base = vec![if self.take("R") {
                    Piece::Reverse(base)
                } else {
                    Piece::Power(base, self.exponent()?)
                }];
            }
            pattern.extend(base);
        }
        Ok(pattern)
    }

    fn closed<T>(&mut self, inside: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let inside = inside(self)?;
        self.expect(")").map(|()| inside)
    }

    fn exponent(&mut self) -> Parsed<Number> {
        if let Some(least) = ["*", "+"].iter().position(|sign| self.in_pattern && self.take(sign)) {
            return Ok(apply(
                Operator::Add,
                Number::Variable(self.declare('*', false)),
                Number::Constant(least as i64),
            ));
        }
        let first = self.primary()?;
        // `a^2n` is a product, but in `a^2b` the b is a symbol.
        let is_product = matches!(first, Number::Constant(_))
            && self.rest.starts_with(char::is_lowercase)
            && self.alphabet.longest_prefix(self.rest).is_none();
        Ok(if is_product { apply(Operator::Multiply, first, self.primary()?) } else { first })
    }

    fn two_words(&mut self) -> Parsed<(Pattern, Pattern)> {
        let first = self.pattern()?;
        self.expect(",")?;
        Ok((first, self.closed(Self::pattern)?))
    }

    fn primary(&mut self) -> Parsed<Number> {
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

    fn sum(&mut self) -> Parsed<Number> {
        let mut sum = self.product()?;
        while let Some((_, operator)) = [("+", Operator::Add), ("-", Operator::Subtract)]
            .into_iter()
            .find(|(sign, _)| self.take(sign))
        {
            sum = apply(operator, sum, self.product()?);
        }
        Ok(sum)
    }

    /// `{a, b}*` or `Σ*`
    fn range(&mut self) -> Parsed<Word> {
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
    fn list(&mut self) -> Parsed<Condition> {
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
        let parity = |number, remainder| {
            Condition::Compare(
                apply(Operator::Remainder, number, Number::Constant(2)),
                vec![Equal],
                Number::Constant(remainder),
            )
        };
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
        let property = |name: &str, number| match name {
            "prime" => Condition::Prime(number),
            "square" => Condition::Square(number),
            _ => parity(number, i64::from(name == "odd")),
        };
        let properties = ["prime", "square", "even", "odd"];
        if let Some(name) = properties.into_iter().find(|name| self.call(name)) {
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
        // `n, m >= 0` speaks of both.
        let mut subjects = vec![self.sum()?];
        while matches!(subjects[0], Number::Variable(_) | Number::Length(_)) && self.take(",") {
            subjects.push(self.sum()?);
        }
        self.keyword("is");
        let mut all = Vec::new();
        if let Some(name) = properties.into_iter().find(|name| self.keyword(name)) {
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
