//! The marked words that a pattern spells, where each of its variables stands in it once.
//!
//! A word variable is a loop over its range. A number is a loop over what it repeats, whose last symbol
//! has its mark, so that the number is how many letters have that mark.

use std::ops::Range;

use super::counters::Quantity;
use super::letters::Letter;
use super::scope::{Binding, MarkCompiler, repeated};
use crate::alphabet::{Symbol, Word};
use crate::regular::dfa::Dfa;
use crate::regular::nfa::Nfa;
use crate::sets::arithmetic::{CompileFailure, Compiled, Linear};
use crate::sets::{Condition, Name, Number, Piece};

/// An automaton under construction, whose symbols are indices into `letters`.
struct PatternNfa {
    nfa: Nfa,
    letters: Vec<Letter>,
    end: u32,
    /// The variables that the pattern may bind.
    names: Range<Name>,
}

impl PatternNfa {
    fn letter(&mut self, symbol: Symbol, marks: u64) -> Symbol {
        let letter = Letter { symbol, marks };
        let known = self.letters.iter().position(|&known| known == letter);
        self.letters.extend(known.is_none().then_some(letter));
        Symbol(known.unwrap_or(self.letters.len() - 1) as u32)
    }

    /// The last symbol gets the marks.
    fn word(&mut self, word: &[Symbol], marks: u64) -> Word {
        (1..)
            .zip(word)
            .map(|(place, &symbol)| {
                self.letter(symbol, if place == word.len() { marks } else { 0 })
            })
            .collect()
    }
}

impl MarkCompiler<'_> {
    /// Binds the pattern's variables. Gives its letters, and a DFA over their indices.
    pub(super) fn shape(
        &mut self,
        pattern: &[Piece],
        names: Range<Name>,
        condition: &Condition,
    ) -> Compiled<(Vec<Letter>, Dfa)> {
        let mut nfa = Nfa::new(0, 0);
        let end = nfa.add_state(self.budget)?;
        nfa.starts.push(end);
        let mut spelling = PatternNfa { nfa, letters: Vec::new(), end, names };
        self.splits += 1;
        self.spell(pattern, false, condition, &mut spelling)?;
        let PatternNfa { mut nfa, letters, end, .. } = spelling;
        (nfa.symbols, nfa.accepting[end as usize]) = (letters.len(), true);
        Ok((letters, nfa.minimal(self.budget)?))
    }

    fn spell(
        &mut self,
        pattern: &[Piece],
        is_reversed: bool,
        condition: &Condition,
        out: &mut PatternNfa,
    ) -> Compiled<()> {
        let oriented = |word: Word| -> Word {
            if is_reversed { word.into_iter().rev().collect() } else { word }
        };
        for at in 0..pattern.len() {
            let piece = &pattern[if is_reversed { pattern.len() - 1 - at } else { at }];
            match (piece, self.fixed(std::slice::from_ref(piece))) {
                (_, Ok(word)) => self.append(&oriented(word), out)?,
                (Piece::Reverse(inner), _) => self.spell(inner, !is_reversed, condition, out)?,
                (Piece::Power(inner, times), _) => {
                    self.append_power(&oriented(self.fixed(inner)?), times, out)?
                }
                (&Piece::Word(name), _) if self.can_bind(name, out) => {
                    self.open_loop(out)?;
                    self.bindings[name] = Binding::Marked {
                        split: self.splits,
                        place: out.end as usize,
                        is_reversed,
                    };
                    match Self::counted_repeats(name, condition)
                        .filter(|&(_, times)| !is_reversed && self.can_bind(times, out))
                    {
                        Some((dfa, times)) => self.append_repeats(name, dfa, times, out)?,
                        None => {
                            for &symbol in self.ranges[name].iter().flatten() {
                                let letter = out.letter(symbol, 1 << name);
                                out.nfa.add_edge(out.end, Some(letter), out.end);
                            }
                        }
                    }
                }
                _ => return Err(CompileFailure::OutOfReach),
            }
        }
        Ok(())
    }

    fn can_bind(&self, name: Name, out: &PatternNfa) -> bool {
        out.names.contains(&name) && matches!(self.bindings[name], Binding::Free)
    }

    fn append(&mut self, word: &[Symbol], out: &mut PatternNfa) -> Compiled<()> {
        let letters = out.word(word, 0);
        out.end = out.nfa.add_path(out.end, &letters, self.budget)?;
        Ok(())
    }

    /// Moves on to a state of its own, so that a loop there does not mix with the one before.
    fn open_loop(&mut self, out: &mut PatternNfa) -> Compiled<()> {
        let hub = out.nfa.add_state(self.budget)?;
        out.nfa.add_edge(std::mem::replace(&mut out.end, hub), None, hub);
        Ok(())
    }

    fn append_power(
        &mut self,
        base: &[Symbol],
        times: &Number,
        out: &mut PatternNfa,
    ) -> Compiled<()> {
        let Linear { terms, mut constant, .. } = Linear::plainly(times, &|leaf| match leaf {
            &Number::Variable(name) if self.can_bind(name, out) => Ok(Linear::of(name)),
            _ => self.constant(leaf).map(Linear::constant),
        })?;
        for &(name, step) in &terms {
            // In `a^(n-2)` the number is at least 2, and the marks count what it has beyond that.
            let least =
                if terms.len() == 1 && step > 0 { (step - 1 - constant.min(0)) / step } else { 0 };
            constant += least * step;
            let once = out.word(&repeated(base, step)?, 1 << name);
            if once.is_empty() {
                return Err(CompileFailure::OutOfReach);
            }
            self.open_loop(out)?;
            let last = out.nfa.add_path(out.end, &once, self.budget)?;
            out.nfa.add_edge(last, None, out.end);
            self.bindings[name] = Binding::Number(Linear {
                constant: least,
                ..Linear::of(Quantity::Marks(1 << name))
            });
        }
        self.append(&repeated(base, constant)?, out)
    }

    /// For the word of `(a*b)^n`: what is repeated, and the number that counts it.
    fn counted_repeats(word: Name, condition: &Condition) -> Option<(&Dfa, Name)> {
        condition.conjuncts().into_iter().find_map(|part| match *part {
            Condition::Repeats(repeated_word, ref dfa, Number::Variable(times))
                if repeated_word == word && !dfa.has_empty_word() =>
            {
                Some((&**dfa, times))
            }
            _ => None,
        })
    }

    fn append_repeats(
        &mut self,
        word: Name,
        dfa: &Dfa,
        times: Name,
        out: &mut PatternNfa,
    ) -> Compiled<()> {
        let (hub, first) = (out.end, out.nfa.len() as u32);
        for _ in 0..dfa.len() {
            out.nfa.add_state(self.budget)?;
        }
        out.nfa.add_edge(hub, None, first + dfa.start);
        for (from, symbol, to) in dfa.edges() {
            let inner = out.letter(symbol, 1 << word);
            out.nfa.add_edge(first + from, Some(inner), first + to);
            if dfa.is_accepting(to) {
                let last = out.letter(symbol, 1 << word | 1 << times);
                out.nfa.add_edge(first + from, Some(last), hub);
            }
        }
        self.bindings[times] = Binding::Number(Linear::of(Quantity::Marks(1 << times)));
        self.counted.push((word, times));
        Ok(())
    }
}
