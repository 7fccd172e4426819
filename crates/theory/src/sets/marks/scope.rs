//! What is known at one place in a condition: the marked letters, and what each variable is there.

use super::counters::Quantity;
use super::letters::{Letter, Projection, WHOLE};
use crate::alphabet::{Symbol, Word};
use crate::budget::Budget;
use crate::sets::arithmetic::{CompileFailure, Compiled, Linear};
use crate::sets::{Name, Number, Piece};

/// A fixed word in a pattern or a condition may be this long.
const LONGEST: usize = 10_000;

#[derive(Clone, Debug, Default)]
pub enum Binding {
    #[default]
    Free,
    /// A word that the letters with its mark spell. Those of one split lie in the order of their places.
    Marked {
        split: usize,
        place: usize,
        is_reversed: bool,
    },
    Fixed(Word),
    Number(Linear<Quantity>),
}

impl Binding {
    pub fn constant(value: usize) -> Self {
        Self::Number(Linear::constant(value as i64))
    }
}

pub struct MarkCompiler<'a> {
    pub(super) letters: Vec<Letter>,
    pub(super) ranges: &'a [Option<Word>],
    pub(super) bindings: Vec<Binding>,
    /// How far a difference of counts is followed.
    pub(super) window: i64,
    /// Whether what cannot be decided is taken as true.
    pub(super) is_hopeful: bool,
    /// Whether anything could not be decided.
    pub has_guessed: bool,
    pub(super) splits: usize,
    /// The words whose marks already say of how many repeats they are made, and by which numbers.
    pub(super) counted: Vec<(Name, Name)>,
    pub(super) budget: &'a mut Budget,
}

impl<'a> MarkCompiler<'a> {
    pub fn new(
        symbols: usize,
        ranges: &'a [Option<Word>],
        bindings: Vec<Binding>,
        window: usize,
        budget: &'a mut Budget,
    ) -> Self {
        let letters = Symbol::all(symbols).map(|symbol| Letter { symbol, marks: WHOLE }).collect();
        Self {
            letters,
            ranges,
            bindings,
            window: window as i64,
            is_hopeful: true,
            has_guessed: false,
            splits: 0,
            counted: Vec::new(),
            budget,
        }
    }

    /// A number that is linear in numbers which have values.
    pub(super) fn linear(&self, number: &Number) -> Compiled<Linear<Quantity>> {
        Linear::plainly(number, &|leaf| match leaf {
            Number::Variable(name) => match &self.bindings[*name] {
                Binding::Number(form) => Ok(form.clone()),
                _ => Err(CompileFailure::OutOfReach),
            },
            Number::Length(word) => Ok(Linear::constant(self.fixed(word)?.len() as i64)),
            _ => Err(CompileFailure::OutOfReach),
        })
    }

    pub(super) fn constant(&self, number: &Number) -> Compiled<i64> {
        self.linear(number)?.as_constant().ok_or(CompileFailure::OutOfReach)
    }

    /// The one word that a pattern spells, whatever is read.
    pub(super) fn fixed(&self, pattern: &[Piece]) -> Compiled<Word> {
        let spell = |piece: &Piece| match piece {
            Piece::Symbol(symbol) => Ok(vec![*symbol]),
            Piece::Word(name) => match &self.bindings[*name] {
                Binding::Fixed(word) => Ok(word.clone()),
                _ => Err(CompileFailure::OutOfReach),
            },
            Piece::Reverse(inner) => Ok(self.fixed(inner)?.into_iter().rev().collect()),
            Piece::Power(inner, times) => repeated(&self.fixed(inner)?, self.constant(times)?),
            Piece::At(..) | Piece::Row(..) => Err(CompileFailure::OutOfReach),
        };
        Ok(pattern.iter().map(spell).collect::<Compiled<Vec<Word>>>()?.concat())
    }

    /// A pattern as letters of the word that is read.
    pub(super) fn view(&self, pattern: &[Piece]) -> Compiled<Projection> {
        match pattern {
            [Piece::Reverse(inner)] => {
                self.view(inner).map(|view| Projection { is_reversed: !view.is_reversed, ..view })
            }
            [Piece::Row(inner, entries)] => match self.view(inner)? {
                view if view.entries.is_none() => {
                    Ok(Projection { entries: Some(entries.clone()), ..view })
                }
                _ => Err(CompileFailure::OutOfReach),
            },
            _ => {
                let (mut view, mut last) = (Projection::of(0), None);
                for piece in pattern {
                    let Piece::Word(name) = *piece else { return Err(CompileFailure::OutOfReach) };
                    let Binding::Marked { split, place, is_reversed } = self.bindings[name] else {
                        return Err(CompileFailure::OutOfReach);
                    };
                    if last.is_some_and(|(last_split, before)| {
                        last_split != split || before >= place || is_reversed || view.is_reversed
                    }) {
                        return Err(CompileFailure::OutOfReach);
                    }
                    (view.marks, view.is_reversed, last) =
                        (view.marks | 1 << name, is_reversed, Some((split, place)));
                }
                Ok(view)
            }
        }
    }
}

pub(super) fn repeated(word: &[Symbol], times: i64) -> Compiled<Word> {
    let times = usize::try_from(times).map_err(|_| CompileFailure::OutOfReach)?;
    if times.saturating_mul(word.len()) > LONGEST {
        Err(CompileFailure::TooLarge)
    } else {
        Ok(word.repeat(times))
    }
}
