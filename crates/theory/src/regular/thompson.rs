//! Thompson's construction: an NFA for a regex, or for an automaton whose labels may be regexes.
//!
//! Each subexpression is appended to a state and ends in a new one. No edge leads back into the
//! first or out of the last, so pieces can share them. The size is linear in the expression with
//! its counts written out; only intersection and complement determinise.

use super::automaton::{Automaton, Label};
use super::determinize::determinize;
use super::dfa::Dfa;
use super::nfa::Nfa;
use super::regex::Regex;
use crate::alphabet::{Alphabet, Symbol};
use crate::budget::{Budget, Exhausted};

impl Nfa {
    /// The drawn states keep their numbers; the insides of long labels come after them.
    pub fn from_automaton(
        automaton: &Automaton,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let mut nfa = Self::with_states_of(automaton, alphabet);
        for (index, transition) in automaton.transitions.iter().enumerate() {
            let from = transition.from.0;
            let (last, symbol) = match &transition.label {
                Label::Empty => (from, None),
                Label::Symbol(symbol) => (from, Some(*symbol)),
                Label::Word(word) => {
                    let step = |at, &symbol| nfa.append(at, &Regex::Symbol(symbol), budget);
                    (word.iter().try_fold(from, step)?, None)
                }
                Label::Regex(regex) => (nfa.append(from, regex, budget)?, None),
            };
            nfa.add_edge(last, symbol, transition.to.0);
            nfa.complete_with_last_edge(index);
        }
        Ok(nfa)
    }

    pub fn from_regex(
        regex: &Regex,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        Self::new(alphabet.len(), alphabet.sigma()).of_regex(regex, budget)
    }

    /// An automaton for `regex` over the same symbols as this one.
    fn of_regex(&self, regex: &Regex, budget: &mut Budget) -> Result<Self, Exhausted> {
        let mut nfa = Self::new(self.symbols, self.sigma);
        let start = nfa.add_state(budget)?;
        let end = nfa.append(start, regex, budget)?;
        nfa.starts.push(start);
        nfa.accepting[end as usize] = true;
        Ok(nfa)
    }

    /// Returns a new state that is reached from `from` on exactly the
    /// words of `regex`. No edge leads into `from`, and none out of the new state.
    fn append(&mut self, from: u32, regex: &Regex, budget: &mut Budget) -> Result<u32, Exhausted> {
        let end = self.add_state(budget)?;
        match regex {
            Regex::Nothing => {}
            Regex::Empty => self.add_edge(from, None, end),
            Regex::Symbol(symbol) => self.add_edge(from, Some(*symbol), end),
            Regex::Any => {
                budget.spend(self.sigma)?;
                Symbol::all(self.sigma).for_each(|symbol| self.add_edge(from, Some(symbol), end));
            }
            Regex::Concat(parts) => {
                let last = parts.iter().try_fold(from, |at, part| self.append(at, part, budget))?;
                self.add_edge(last, None, end);
            }
            Regex::Union(parts) => {
                for part in parts {
                    let last = self.append(from, part, budget)?;
                    self.add_edge(last, None, end);
                }
            }
            Regex::Repeat { inner, min, max: Some(max) } => {
                let mut at = from;
                for copies in 0..*max {
                    if copies >= *min {
                        self.add_edge(at, None, end);
                    }
                    at = self.append(at, inner, budget)?;
                }
                self.add_edge(at, None, end);
            }
            Regex::Repeat { inner, min, max: None } => {
                let at = (1..*min).try_fold(from, |at, _| self.append(at, inner, budget))?;
                let again = self.add_state(budget)?;
                let last = self.append(again, inner, budget)?;
                self.add_edge(at, None, again);
                self.add_edge(last, None, again);
                self.add_edge(if *min == 0 { again } else { last }, None, end);
            }
            Regex::Intersection(parts) => {
                let mut common = Dfa::everything(self.symbols);
                for part in parts {
                    let dfa = determinize(&self.of_regex(part, budget)?, budget)?;
                    common = common.product(&dfa, |a, b| a && b, budget)?.minimized();
                }
                self.embed(from, &common, end, budget)?;
            }
            Regex::Complement(inner) => {
                let dfa = determinize(&self.of_regex(inner, budget)?, budget)?;
                self.embed(from, &dfa.complement(self.sigma).minimized(), end, budget)?;
            }
        }
        Ok(end)
    }

    fn embed(
        &mut self,
        from: u32,
        dfa: &Dfa,
        end: u32,
        budget: &mut Budget,
    ) -> Result<(), Exhausted> {
        let offset = self.len() as u32;
        for &accepting in &dfa.accepting {
            let state = self.add_state(budget)?;
            if accepting {
                self.add_edge(state, None, end);
            }
        }
        self.add_edge(from, None, offset + dfa.start);
        dfa.edges().for_each(|(p, symbol, q)| self.add_edge(offset + p, Some(symbol), offset + q));
        Ok(())
    }
}
