//! Conditions without connectives, as DFAs over marked words.

use std::cmp::Ordering;

use super::counters::{Counter, Quantity};
use super::letters::{Projection, matched_after};
use super::scope::{Binding, MarkCompiler};
use crate::alphabet::{Symbol, Word};
use crate::budget::Budget;
use crate::regular::dfa::Dfa;
use crate::sets::arithmetic::{Cases, Coding, CompileFailure, Compiled, Linear};
use crate::sets::values::Values;
use crate::sets::{BoundedDfa, Number, Piece, Relation};

impl MarkCompiler<'_> {
    /// Runs an automaton on the symbols of a view, in the order in which they are met.
    fn scan<S: Clone + Eq + std::hash::Hash>(
        &mut self,
        view: &Projection,
        start: S,
        step: impl Fn(&S, Symbol) -> Option<S>,
        accepts: impl Fn(&S) -> bool,
    ) -> Compiled {
        let letters = &self.letters;
        let read = |state: &S, letter: Symbol| {
            view.read(letters[letter.index()])
                .map_or_else(|| Some(state.clone()), |symbol| step(state, symbol))
        };
        Ok(Dfa::explore(letters.len(), start, read, accepts, self.budget)?)
    }

    /// Where the view spells a word of the DFA.
    fn spells(&mut self, view: &Projection, dfa: &Dfa) -> Compiled {
        let dfa = &if view.is_reversed { dfa.reversed(self.budget)? } else { dfa.clone() };
        self.scan(
            view,
            dfa.start,
            |&state, symbol| Some(dfa.next(state, symbol)),
            |&state| dfa.is_accepting(state),
        )
    }

    /// The few words that a pattern can be, and where it is which.
    fn choices(&mut self, pattern: &[Piece]) -> Compiled<Vec<(Dfa, Word)>> {
        let mut choices = vec![(Dfa::everything(self.letters.len()), Word::new())];
        for piece in pattern {
            let piece_choices = match piece {
                Piece::At(word, place) => self.symbols_at(word, self.constant(place)?)?,
                _ => vec![(
                    Dfa::everything(self.letters.len()),
                    self.fixed(std::slice::from_ref(piece))?,
                )],
            };
            let mut longer = Vec::new();
            for ((first, start), (second, end)) in
                choices.iter().flat_map(|a| piece_choices.iter().map(move |b| (a, b)))
            {
                longer.push((first.and(second, self.budget)?, [&start[..], end].concat()));
            }
            choices = longer;
        }
        Ok(choices)
    }

    fn symbols_at(&mut self, word: &[Piece], place: i64) -> Compiled<Vec<(Dfa, Word)>> {
        let view = self.view(word)?;
        let mut symbols: Word =
            self.letters.iter().filter_map(|&letter| view.read(letter)).collect();
        symbols.sort_unstable();
        symbols.dedup();
        let distance = place.unsigned_abs();
        let choice = |wanted: Symbol| {
            let step = |&read: &u64, symbol| {
                (read + 1 != distance || symbol == wanted).then_some((read + 1).min(distance))
            };
            let from_the_start =
                self.scan(&view, 0, step, |&read| read == distance && place != 0)?;
            let is_from_the_end = (place < 0) != view.is_reversed;
            Ok((
                if is_from_the_end {
                    from_the_start.reversed(self.budget)?
                } else {
                    from_the_start
                },
                vec![wanted],
            ))
        };
        symbols.into_iter().map(choice).collect()
    }

    /// Where a view stands in a relation to a fixed word.
    fn related_to(&mut self, view: &Projection, relation: Relation, wanted: Word) -> Compiled {
        let wanted = &view.oriented(wanted)[..];
        let is_whole = |&matched: &usize| matched == wanted.len();
        let in_order = |&matched: &usize, symbol| {
            (wanted.get(matched) == Some(&symbol)).then_some(matched + 1)
        };
        let anywhere = |&matched: &usize, symbol| Some(matched_after(wanted, matched, symbol));
        match (relation, view.is_reversed) {
            (Relation::Equal, _) => self.scan(view, 0, in_order, is_whole),
            (Relation::Differs, _) => {
                Ok(self.scan(view, 0, in_order, is_whole)?.complement(self.letters.len()))
            }
            (Relation::Contains, _) => self.scan(
                view,
                0,
                |at, symbol| if is_whole(at) { Some(*at) } else { anywhere(at, symbol) },
                is_whole,
            ),
            (Relation::StartsWith, false) | (Relation::EndsWith, true) => self.scan(
                view,
                0,
                |at, symbol| if is_whole(at) { Some(*at) } else { in_order(at, symbol) },
                is_whole,
            ),
            (Relation::EndsWith, false) | (Relation::StartsWith, true) => {
                self.scan(view, 0, anywhere, is_whole)
            }
        }
    }

    /// Where `test` accepts for the word that the pattern is.
    fn for_any_choice(
        &mut self,
        pattern: &[Piece],
        test: impl Fn(&mut Self, Word) -> Compiled,
    ) -> Compiled {
        let mut union = Dfa::nothing(self.letters.len());
        for (guard, word) in self.choices(pattern)? {
            union = test(self, word)?.and(&guard, self.budget)?.or(&union, self.budget)?;
        }
        Ok(union)
    }

    pub(super) fn everywhere(&self, holds: bool) -> Dfa {
        if holds { Dfa::everything(self.letters.len()) } else { Dfa::nothing(self.letters.len()) }
    }

    pub(super) fn related(
        &mut self,
        relation: Relation,
        left: &[Piece],
        right: &[Piece],
    ) -> Compiled {
        let is_symmetric = matches!(relation, Relation::Equal | Relation::Differs);
        match (self.view(left), self.view(right)) {
            (Ok(a), Ok(b))
                if is_symmetric && (a.marks, a.is_reversed) == (b.marks, b.is_reversed) =>
            {
                let letters = &self.letters;
                let step = |&differs: &bool, letter: Symbol| {
                    Some(
                        differs
                            || a.read(letters[letter.index()]) != b.read(letters[letter.index()]),
                    )
                };
                Ok(Dfa::explore(
                    letters.len(),
                    false,
                    step,
                    |&differs| differs == (relation == Relation::Differs),
                    self.budget,
                )?)
            }
            (_, Ok(view)) if is_symmetric && view.marks != 0 => self
                .for_any_choice(left, |compiler, word| compiler.related_to(&view, relation, word)),
            (Ok(view), _) => self
                .for_any_choice(right, |compiler, word| compiler.related_to(&view, relation, word)),
            _ => self.for_any_choice(left, |compiler, a| {
                compiler.for_any_choice(right, |compiler, b| {
                    Ok(compiler.everywhere(
                        Values::new(0).are_related(relation, &pieces(&a), &pieces(&b)) == Ok(true),
                    ))
                })
            }),
        }
    }

    pub(super) fn member(&mut self, word: &[Piece], known: &BoundedDfa) -> Compiled {
        let Ok(view) = self.view(word) else {
            return self.for_any_choice(word, |compiler, word| {
                known
                    .contains(&word)
                    .map(|holds| compiler.everywhere(holds))
                    .ok_or(CompileFailure::OutOfReach)
            });
        };
        let members = self.spells(&view, &known.dfa)?;
        let Some(below) = known.below else { return Ok(members) };
        let long = self.scan(
            &view,
            0,
            |&length, _| Some(below.min(length + 1)),
            |&length| length == below,
        )?;
        self.has_guessed = true;
        Ok(if self.is_hopeful {
            members.or(&long, self.budget)?
        } else {
            members.without(&long, self.budget)?
        })
    }

    /// How many symbols of a pattern are `wanted`; how many it has, if none is.
    fn tally(&self, pattern: &[Piece], wanted: Option<Symbol>) -> Compiled<Linear<Quantity>> {
        pattern.chunks(1).try_fold(Linear::constant(0), |sum, piece| {
            let in_piece = match (self.fixed(piece), piece, wanted) {
                (Ok(word), ..) => Linear::constant(
                    word.iter()
                        .filter(|&&symbol| wanted.is_none_or(|wanted| wanted == symbol))
                        .count() as i64,
                ),
                (_, [Piece::Power(base, Number::Variable(name))], _) => {
                    match (&self.bindings[*name], self.tally(base, wanted)?.as_constant()) {
                        (Binding::Number(times), Some(once)) => times.times(once)?,
                        _ => return Err(CompileFailure::OutOfReach),
                    }
                }
                (.., Some(symbol)) => Linear::of(Quantity::Occurrences(
                    Projection { is_reversed: false, ..self.view(piece)? },
                    vec![symbol],
                )),
                (.., None) => Linear::of(Quantity::Marks(self.view(piece)?.marks)),
            };
            sum.plus(1, &in_piece)
        })
    }

    fn count(&self, text: &[Piece], wanted: Word) -> Compiled<Linear<Quantity>> {
        match (&wanted[..], self.fixed(text)) {
            ([], _) => self.tally(text, None)?.plus(1, &Linear::constant(1)),
            (&[symbol], _) => self.tally(text, Some(symbol)),
            (_, Ok(text)) => Ok(Linear::constant(
                text.windows(wanted.len()).filter(|&part| part == wanted).count() as i64,
            )),
            _ => self
                .view(text)
                .map(|view| Linear::of(Quantity::Occurrences(view.clone(), view.oriented(wanted)))),
        }
    }
}

fn pieces(word: &[Symbol]) -> Vec<Piece> {
    word.iter().copied().map(Piece::Symbol).collect()
}

impl Coding for MarkCompiler<'_> {
    type Measured = Quantity;

    fn symbols(&self) -> usize {
        self.letters.len()
    }

    fn budget(&mut self) -> &mut Budget {
        self.budget
    }

    fn measure(&mut self, number: &Number) -> Compiled<Cases<Quantity>> {
        match number {
            Number::Length(word) => Ok(self.always(self.tally(word, None)?)),
            Number::Count(text, wanted) => self
                .choices(wanted)?
                .into_iter()
                .map(|(guard, word)| Ok((guard, self.count(text, word)?)))
                .collect(),
            Number::Value(word, base, digits) => {
                let view = self.view(word)?;
                let is_numeral =
                    self.scan(&view, (), |(), symbol| digits[symbol.index()].map(drop), |()| true)?;
                Ok(vec![(is_numeral, Linear::of(Quantity::Value(view, *base, digits.clone())))])
            }
            _ => Ok(self.always(self.linear(number)?)),
        }
    }

    fn signed(&mut self, form: &Linear<Quantity>, orders: &[Ordering]) -> Compiled {
        let counter = Counter::new(form, &self.letters)?;
        self.has_guessed |= !counter.settles();
        counter.signed(orders, self.window, self.is_hopeful, self.budget)
    }

    fn divisible(&mut self, form: &Linear<Quantity>, modulus: i64) -> Compiled {
        Counter::new(form, &self.letters)?.divisible(modulus, self.budget)
    }
}
