//! Arithmetic and counting, in exponents and in conditions.

use super::parser::{Parsed, SetParser, apply, fail};
use crate::lexical::scan::split_run;
use crate::wording::code;
use theory::sets::{Number, Operator, Pattern, Piece, names};

const OF_NUMBERS: [&str; 3] = ["len", "count", "value"];
const OF_WORDS: [&str; 2] = ["reverse", "row"];
const OF_CONDITIONS: [&str; 7] =
    ["prime", "square", "even", "odd", "contains", "starts_with", "ends_with"];

/// Books differ on which comes first, the word or what is counted in it. Only the word has a variable.
fn count_in_either_order(first: Pattern, second: Pattern) -> Number {
    if names::in_pattern(&second).is_empty() {
        Number::Count(first, second)
    } else {
        Number::Count(second, first)
    }
}

impl SetParser<'_> {
    /// Whether a length, a count or a value comes next.
    pub(super) fn at_measure(&self) -> bool {
        OF_NUMBERS
            .iter()
            .any(|name| self.rest.strip_prefix(name).is_some_and(|rest| rest.starts_with('(')))
            || self.at_counting()
    }

    /// `#a(w)`, `#(a, w)` or `n_a(w)`
    fn at_counting(&self) -> bool {
        let has_bracket_next = |rest: &str| {
            rest.split_once('(').is_some_and(|(counted, _)| !counted.contains([' ', '=', '<', '>']))
        };
        ["#", "n_", "N_"]
            .iter()
            .any(|sign| self.rest.strip_prefix(sign).is_some_and(has_bracket_next))
    }

    pub(super) fn primary(&mut self) -> Parsed<Number> {
        let (next, start) = (self.peek(), self.at());
        let (digits, rest) = split_run(self.rest, |c| c.is_ascii_digit());
        if !digits.is_empty() {
            self.rest = rest;
            let number = digits.parse().map(Number::Constant);
            number.or_else(|_| fail(self.since(start), "this number is too large"))
        } else if self.at_measure() || next == Some('|') {
            let measure = self.measure()?;
            if self.in_pattern && !matches!(measure, Number::Length(_)) {
                let message = "an exponent may use `|w|`, but not a word's symbols; give it a name, and say `n = count(w, a)` after the colon";
                return fail(self.since(start), message);
            }
            Ok(measure)
        } else if let Some((_, close)) =
            [("(", ")"), ("{", "}")].into_iter().find(|(open, _)| self.take(open))
        {
            let was_in_congruence = std::mem::take(&mut self.in_congruence);
            let inside = self.sum()?;
            self.in_congruence = was_in_congruence;
            self.expect(close).map(|()| inside)
        } else if next.is_some_and(char::is_alphabetic) {
            self.check_function_of_numbers()?;
            self.variable(false).map(Number::Variable)
        } else {
            self.expected("a number")
        }
    }

    fn measure(&mut self) -> Parsed<Number> {
        if self.call("len") {
            self.closed(Self::measured).map(Number::Length)
        } else if self.call("count") {
            self.two_words("count").map(|(text, wanted)| Number::Count(text, wanted))
        } else if self.call("value") {
            self.closed(Self::value)
        } else if self.take("|") {
            let word = self.measured()?;
            self.expect("|")?;
            if self.rest.starts_with('_') && self.take("_") {
                self.beside(&word, Self::subscript).map(|wanted| Number::Count(word, wanted))
            } else {
                Ok(Number::Length(word))
            }
        } else if self.call("#") {
            let first = self.word()?;
            self.expect(",")?;
            let second = self.closed(Self::word)?;
            Ok(count_in_either_order(first, second))
        } else {
            let _ = self.keyword(&["#_", "#", "n_", "N_"]);
            let mut wanted = self.subscript()?;
            while !self.take("(") {
                wanted.extend(self.subscript()?);
            }
            if names::in_pattern(&wanted).is_empty() {
                return Ok(Number::Count(self.closed(Self::measured)?, wanted));
            }
            // Some books have the word below, and the symbol in the brackets.
            let inside = self.closed(Self::pattern)?;
            Ok(count_in_either_order(wanted, inside))
        }
    }

    /// One symbol, or a word in braces.
    fn subscript(&mut self) -> Parsed<Pattern> {
        if self.take("{") {
            let word = self.word()?;
            return self.expect("}").map(|()| word);
        }
        self.base()?.map_or_else(|| self.expected("the symbol to count"), Ok)
    }

    /// The word that a function is about. One that is a single symbol was probably meant as a variable.
    pub(super) fn measured(&mut self) -> Parsed<Pattern> {
        let start = self.at();
        let word = self.pattern()?;
        self.check_subject(&word, start);
        Ok(word)
    }

    pub(super) fn check_subject(&mut self, word: &[Piece], start: usize) {
        if let [Piece::Symbol(symbol)] = *word {
            let name = code(self.alphabet.name(symbol));
            self.warn(self.since(start), format!("{name} is a symbol of the alphabet, so it is not a variable here; give the variable a letter that the alphabet lacks"));
        }
    }

    /// A text and what is looked for in it, up to the closing bracket.
    pub(super) fn two_words(&mut self, function: &str) -> Parsed<(Pattern, Pattern)> {
        let start = self.at();
        let text = self.pattern()?;
        let first = self.since(start);
        self.expect(",")?;
        let second_start = self.at();
        let wanted = self.beside(&text, Self::pattern)?;
        match (names::in_pattern(&text).is_empty(), names::in_pattern(&wanted).is_empty()) {
            (true, false) => {
                let swapped = format!(
                    "{function}({}, {})",
                    &self.text[self.since(second_start)],
                    &self.text[first]
                );
                self.warn(self.since(start), format!("`{function}` takes the word first, and then what to look for in it; did you mean {}?", code(&swapped)));
            }
            (true, true) => self.check_subject(&text, start),
            _ => {}
        }
        self.expect(")").map(|()| (text, wanted))
    }

    fn value(&mut self) -> Parsed<Number> {
        let word = self.measured()?;
        self.expect(",")?;
        let start = self.at();
        let Number::Constant(base @ 2..=36) = self.primary()? else {
            return fail(self.since(start), "the base of `value` is a number from 2 to 36");
        };
        let digit = |name: &String| name.parse().ok().and_then(|c: char| c.to_digit(base as u32));
        Ok(Number::Value(word, base as u32, self.alphabet.names().iter().map(digit).collect()))
    }

    /// The letters that come next, if they begin a word that stands right before a bracket.
    fn called(&self) -> Option<&str> {
        let (name, start) = (self.letters(), self.at());
        (self.text[start + name.len()..].starts_with('(')
            && !self.text[..start].ends_with(char::is_alphabetic))
        .then_some(name)
    }

    fn no_function<T>(&self, name: &str, wanted: &str) -> Parsed<T> {
        let kinds = [
            ("a number", &OF_NUMBERS[..]),
            ("a word", &OF_WORDS[..]),
            ("true or false", &OF_CONDITIONS[..]),
        ];
        let message = match kinds.iter().find(|(_, names)| names.contains(&name)) {
            Some((kind, _)) => format!("`{name}(…)` is {kind}, where {wanted} belongs"),
            None => format!(
                "there is no function `{name}`; there are {}",
                kinds.map(|(_, names)| names.join(", ")).join(", ")
            ),
        };
        fail(self.at()..self.at() + name.len(), message)
    }

    fn warn_of_function(&mut self, name: &str) {
        let mut message =
            format!("there is no function `{name}`, so its letters are read as variables");
        if name.starts_with('r') {
            message += "; the reverse of a word is `reverse(w)` or `w^R`";
        }
        self.warn(self.at()..self.at() + name.len(), message);
    }

    /// Before a word variable.
    pub(super) fn check_function(&mut self) -> Parsed<()> {
        let is_new = |name: &&str| {
            name.chars()
                .any(|c| self.find(&c.to_string()).is_none() && !self.alphabet.declares_char(c))
        };
        match self.called().filter(is_new).map(str::to_owned) {
            Some(name) if !self.in_pattern => return self.no_function(&name, "a word"),
            Some(name) if name.chars().count() > 2 || "fghR".contains(&name) => {
                self.warn_of_function(&name)
            }
            _ => {}
        }
        Ok(())
    }

    /// Before a number variable. `k(k + 1)` and `n(m + 1)` are products.
    fn check_function_of_numbers(&mut self) -> Parsed<()> {
        let letters = self.letters();
        let is_new = letters.chars().any(|c| self.find(&c.to_string()).is_none());
        let comes_again = self.rest[letters.len()..]
            .split(')')
            .next()
            .is_some_and(|inside| inside.contains(letters));
        match (self.called().is_some(), letters.chars().count()) {
            (true, 3..) => self.no_function(letters, "a number"),
            (true, _) if is_new && !comes_again && !self.in_pattern => {
                self.no_function(letters, "a number")
            }
            (true, count) if is_new && (count == 2 || "fgh".contains(letters)) => {
                self.warn_of_function(letters);
                Ok(())
            }
            _ => Ok(()),
        }
    }

    fn power(&mut self) -> Parsed<Number> {
        if self.take("-") {
            return Ok(apply(Operator::Subtract, Number::Constant(0), self.power()?));
        }
        let mut base = self.primary()?;
        if !self.at_keyword("!=") && self.take("!") {
            base = apply(Operator::Factorial, base, Number::Constant(0));
        }
        Ok(if self.take("^") { apply(Operator::Power, base, self.power()?) } else { base })
    }

    fn product(&mut self) -> Parsed<Number> {
        let mut product = self.power()?;
        loop {
            let starts_factor = |c: char| c.is_alphabetic() || "(|#".contains(c);
            let is_juxtaposed = self.peek().is_some_and(starts_factor)
                && !self.at_connective()
                && !self.at_keyword("(mod")
                && self.next_is_factor();
            let operator = match () {
                () if is_juxtaposed || self.take("*") || self.take("·") => Operator::Multiply,
                () if self.take("/") => Operator::Divide,
                () if self.take("%") || !self.in_congruence && self.keyword(&["mod"]) => {
                    Operator::Remainder
                }
                () => return Ok(product),
            };
            product = apply(operator, product, self.power()?);
        }
    }

    /// A bar may also close a length, as in `|a^n|`.
    fn next_is_factor(&self) -> bool {
        match self.rest.strip_prefix('|') {
            Some(rest) => rest.starts_with(char::is_alphabetic) && rest.contains('|'),
            None => !self.rest.starts_with('#') || self.at_counting(),
        }
    }

    pub(super) fn sum(&mut self) -> Parsed<Number> {
        let mut sum = self.product()?;
        while let Some((_, operator)) = [("+", Operator::Add), ("-", Operator::Subtract)]
            .into_iter()
            .find(|(sign, _)| !self.at_keyword("->") && self.take(sign))
        {
            let (start, term) = (self.at(), self.product()?);
            if matches!(term, Number::Apply(Operator::Remainder, ..)) && self.has_bare_mod(start) {
                let message =
                    "`mod` applies to the last term alone; for the whole sum, put that in brackets";
                self.warn(self.since(start), message);
            }
            sum = apply(operator, sum, term);
        }
        Ok(sum)
    }
}
