//! `language`: named languages and sets in braces, with operators and functions between them.

use std::ops::Range;
use std::sync::Arc;

use super::parser::{Parsed, SetParser, arrows, fail, outermost};
use super::ranges::TOO_LARGE;
use crate::lexical::scan::split_run;
use crate::lexical::signs::Sign;
use crate::wording::{code, listed};
use theory::alphabet::{Symbol, Word};
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::operations::{Operation, OperationFailure};
use theory::regular::regex::Regex;
use theory::sets::{BoundedDfa, Piece, SetBuilder, SetDescription, names};

const FUNCTIONS: [(&str, Operation); 7] = [
    ("reverse", Operation::Reverse),
    ("prefixes", Operation::Prefixes),
    ("suffixes", Operation::Suffixes),
    ("factors", Operation::Factors),
    ("complement", Operation::Complement),
    ("quotient", Operation::Quotient),
    ("shuffle", Operation::Shuffle),
];

/// A part of an expression.
#[derive(Clone, Debug)]
pub enum Operand {
    /// An index into the named languages.
    Named(usize),
    Described(Box<SetDescription>),
}

impl Operand {
    pub(super) fn of(described: SetDescription) -> Self {
        Self::Described(Box::new(described))
    }

    /// `None` for a name, and for several sets that were combined.
    pub fn single_set(self) -> Option<SetBuilder> {
        let Self::Described(described) = self else { return None };
        if let SetDescription::Builder(set) = *described { Some(set) } else { None }
    }
}

impl SetParser<'_> {
    fn compiled(&self, operand: &Operand, span: Range<usize>) -> Parsed<Arc<Language>> {
        let described = match operand {
            Operand::Named(index) => return Ok(self.around.languages[*index].1.clone()),
            Operand::Described(described) => described.clone(),
        };
        let machine = Machine {
            alphabet: self.around.context.alphabet.clone(),
            model: Model::Set(described),
        };
        Language::of(&machine, self.around.effort).map(Arc::new).or_else(|_| fail(span, TOO_LARGE))
    }

    fn operate(
        &self,
        operation: &Operation,
        first: &Operand,
        second: Option<&Operand>,
        start: usize,
    ) -> Parsed<Operand> {
        let first = self.compiled(first, self.since(start))?;
        let second =
            second.map_or(Ok(first.clone()), |second| self.compiled(second, self.since(start)))?;
        operation
            .apply(&first, &second)
            .map(Operand::of)
            .or_else(|cause| refuse(cause, self.since(start)))
    }

    /// `|` and `-` bind loosest; then `&`, juxtaposition, `~` and `*`.
    pub(super) fn combination(&mut self) -> Parsed<Operand> {
        let (start, mut left) = (self.at(), self.intersection()?);
        loop {
            let operation = match () {
                // Between languages, `+` is only ever a repeat.
                () if self.at_keyword("+") => return Ok(left),
                () if self.keyword(Sign::Union.spellings()) || self.keyword(&["U", "union"]) => {
                    Operation::Union
                }
                () if self.keyword(&["-", "∖", "\\"]) => Operation::Difference,
                () => return Ok(left),
            };
            let right = self.intersection()?;
            left = self.operate(&operation, &left, Some(&right), start)?;
        }
    }

    fn intersection(&mut self) -> Parsed<Operand> {
        let (start, mut left) = (self.at(), self.concatenation()?);
        while self.keyword(&["&", "∩"]) {
            let right = self.concatenation()?;
            left = self.operate(&Operation::Intersection, &left, Some(&right), start)?;
        }
        Ok(left)
    }

    fn concatenation(&mut self) -> Parsed<Operand> {
        let (start, mut left) = (self.at(), self.factor()?);
        // The two usual signs join languages even where the alphabet has them.
        while self.take_sign(Sign::Concatenation) || self.keyword(&["·", "∘"]) || self.at_operand()
        {
            let right = self.factor()?;
            left = self.operate(&Operation::Concatenation, &left, Some(&right), start)?;
        }
        Ok(left)
    }

    fn at_operand(&mut self) -> bool {
        let is_union =
            (self.at_keyword("U") || self.at_keyword("union")) && self.next_language().is_none();
        self.peek()
            .is_some_and(|c| c.is_alphanumeric() || "({~¬".contains(c) || Sign::EmptySet.is_char(c))
            && !is_union
    }

    fn factor(&mut self) -> Parsed<Operand> {
        let start = self.at();
        if self.keyword(&["~", "¬"]) {
            let inner = self.factor()?;
            return self.operate(&Operation::Complement, &inner, None, start);
        }
        let mut operand = self.operand()?;
        loop {
            operand = if self.keyword(&["*", "^*", "^{*}"]) {
                self.operate(&Operation::Star, &operand, None, start)?
            } else if self.keyword(&["^+", "^{+}", "^(+)"])
                || self.rest.starts_with('+') && !self.after_plus().at_operand() && self.take("+")
            {
                let star = self.operate(&Operation::Star, &operand, None, start)?;
                self.operate(&Operation::Concatenation, &operand, Some(&star), start)?
            } else if self.take("^R") {
                self.operate(&Operation::Reverse, &operand, None, start)?
            } else {
                return Ok(operand);
            };
        }
    }

    fn after_plus(&self) -> Self {
        let mut after = self.clone();
        after.take("+");
        after
    }

    /// The longest name that comes next.
    fn next_language(&self) -> Option<usize> {
        let languages = self.around.languages;
        (0..languages.len())
            .filter(|&index| self.rest.trim_start().starts_with(&languages[index].0))
            .max_by_key(|&index| languages[index].0.len())
    }

    fn operand(&mut self) -> Parsed<Operand> {
        let start = self.at();
        if let Some((_, operation)) = FUNCTIONS.iter().find(|(name, _)| self.call(name)) {
            let first = self.combination()?;
            let has_two = matches!(operation, Operation::Quotient | Operation::Shuffle);
            let second =
                has_two.then(|| self.expect(",").and_then(|()| self.combination())).transpose()?;
            self.expect(")")?;
            return self.operate(operation, &first, second.as_ref(), start);
        }
        if let Some(is_inverse) = ["map", "unmap"].iter().position(|name| self.call(name)) {
            let (inner, images) = (self.combination()?, self.closed(Self::images)?);
            let operation = if is_inverse == 1 { Operation::Unmap } else { Operation::Map };
            return self.operate(&operation(images), &inner, None, start);
        }
        if self.take("(") {
            return self.closed(Self::combination);
        }
        if self.take("{") {
            return self.in_braces(start);
        }
        let is_called =
            self.letters().len() > 2 && self.rest[self.letters().len()..].starts_with('(');
        if let Some(index) = self
            .next_language()
            .filter(|&index| !is_called || self.around.languages[index].0 == self.letters())
        {
            self.take(&self.around.languages[index].0);
            self.used.push(index);
            return Ok(Operand::Named(index));
        }
        let regex = match self.alphabet.longest_prefix(self.rest).filter(|_| !is_called) {
            Some(symbol) if self.take(self.around.context.alphabet.name(symbol)) => {
                Regex::Symbol(symbol)
            }
            _ if self.take("Σ") => Regex::Any,
            _ if self.take_sign(Sign::EmptySet) => Regex::Nothing,
            _ if self.take_empty_word() => Regex::Empty,
            _ => return self.unknown(is_called),
        };
        self.regular(&regex, start)
    }

    fn regular(&self, regex: &Regex, start: usize) -> Parsed<Operand> {
        Ok(Operand::of(SetDescription::Known(Arc::new(BoundedDfa::exactly(
            self.dfa_of(regex, self.since(start))?,
        )))))
    }

    fn unknown<T>(&mut self, is_called: bool) -> Parsed<T> {
        let (name, _) = split_run(self.rest, |c| c.is_alphanumeric() || c == '_');
        let known = listed(self.around.languages.iter().map(|(name, _)| code(name)), "and");
        let message = match () {
            () if name.is_empty() => return self.expected("a name, or a set in braces"),
            () if is_called => format!(
                "there is no function {}; there are {}, map and unmap",
                code(name),
                FUNCTIONS.map(|(name, _)| name).join(", ")
            ),
            () if known.is_empty() => format!(
                "{} names no language; a set goes in braces, and names go under `[languages]`",
                code(name)
            ),
            () => format!(
                "{} is not among the names under `[languages]`, which are {known}",
                code(name)
            ),
        };
        fail(self.at()..self.at() + name.len(), message)
    }

    /// `, a -> aba, b -> ε`. A symbol that is left out is its own image.
    fn images(&mut self) -> Parsed<Vec<Word>> {
        let mut images: Vec<Option<Word>> = vec![None; self.sigma().len()];
        self.variables.clear();
        self.in_pattern = false;
        while self.take(",") {
            let start = self.at();
            let Some(symbol) =
                self.peek().and_then(|_| self.around.context.alphabet.longest_prefix(self.rest))
            else {
                return self.expected("a symbol of the alphabet");
            };
            self.take(self.around.context.alphabet.name(symbol));
            if !arrows().any(|arrow| self.take(arrow)) {
                return self.expected("`->` and the symbol's image");
            }
            let as_symbol =
                |piece: Piece| if let Piece::Symbol(symbol) = piece { Some(symbol) } else { None };
            let image = self.word()?.into_iter().map(as_symbol).collect::<Option<Word>>();
            if image.is_none() || std::mem::replace(&mut images[symbol.index()], image).is_some() {
                let message = "each symbol has one image, which is a word written out";
                return fail(self.since(start), message);
            }
        }
        Ok(Symbol::all(images.len())
            .zip(images)
            .map(|(symbol, image)| image.unwrap_or_else(|| vec![symbol]))
            .collect())
    }

    /// A set, or a list of words, after its opening brace.
    fn in_braces(&mut self, start: usize) -> Parsed<Operand> {
        let (from, after) = (self.at(), self.at()..self.at() + self.rest.trim_start().len());
        let inside = &self.text[after.clone()];
        let end =
            from + outermost(inside, &self.alphabet).last().map_or(0, |(at, c)| at + c.len_utf8());
        if !self.text[end..].starts_with('}') {
            let message = "this brace is never closed, or a bracket inside it is not";
            return fail(start..start + 1, message);
        }
        let mut sets = Vec::new();
        match self.halves(from..end) {
            (head, conditions @ Some(_)) => sets.push(self.set(head, conditions)?),
            _ if from == end => {}
            _ => {
                let splits = !self.alphabet.names().iter().any(|name| name.contains(','));
                let commas = outermost(inside, &self.alphabet).filter(|&(_, c)| c == ',' && splits);
                let ends: Vec<usize> = commas.map(|(at, _)| from + at).chain([end]).collect();
                let mut first = from;
                for last in ends {
                    sets.push(self.set(first..last, None)?);
                    self.check_listed(sets.last().map_or(&[], |set| &set.split.pattern))?;
                    first = last + 1;
                }
            }
        }
        self.focus(end + 1..after.end);
        let mut operands = sets.into_iter().map(|set| Operand::of(SetDescription::Builder(set)));
        let first = operands.next().map_or_else(|| self.regular(&Regex::Nothing, start), Ok)?;
        operands.try_fold(first, |union, next| {
            self.operate(&Operation::Union, &union, Some(&next), start)
        })
    }

    /// In `{ac}` a letter outside the alphabet is a slip, and not a variable.
    fn check_listed(&self, pattern: &[Piece]) -> Parsed<()> {
        let all = names::in_pattern(pattern);
        let is_lone = |name: &&usize| all.iter().filter(|other| other == name).count() == 1;
        let mut words = all.iter().filter(is_lone).map(|&name| &self.variables[name]);
        match words.find(|variable| {
            variable.range.is_some()
                && !variable.name.is_empty()
                && !"uvwxyz".contains(&variable.name)
        }) {
            Some(variable) => {
                fail(variable.span.clone(), format!("`{}` is not in the alphabet", variable.name))
            }
            None => Ok(()),
        }
    }
}

fn refuse<T>(cause: OperationFailure, span: Range<usize>) -> Parsed<T> {
    match cause {
        OperationFailure::TooLarge => fail(span, TOO_LARGE),
        OperationFailure::NeedsGrammar => fail(
            span,
            "whether a word is in this depends on words of any length, so it needs an automaton or a grammar to work on; give one under `[languages]`",
        ),
    }
}
