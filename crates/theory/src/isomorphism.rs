//! Whether two machines are the same up to names and order, apart from what neither can ever use.
//!
//! A machine becomes a set of facts about its states, variables and working symbols. These are coloured
//! by the facts that they stand in until no class splits (colour refinement); where a class keeps several
//! members, each pairing is tried. Colours only prune: a yes is a renaming that was checked fact by
//! fact. It is exponential only on very symmetric machines, where the budget ends it with a no.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, DefaultHasher, Hash, Hasher};

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::alphabet::{Alphabet, Symbol};
use super::budget::{Budget, Exhausted};
use super::context_free::grammar::{Grammar, Item, Variable};
use super::machine::{Machine, Model};
use super::regular::automaton::{Label, Transition};
use super::regular::regex::Regex;
use super::state::StateId;
use super::turing::machine::{Instruction, Read, TuringMachine};
use super::turing::rewriting::Unrestricted;
use super::usage::Usage;

const STEPS: u64 = 2_000_000;

/// The search recurses once for each pairing that it guesses.
const MOST_GUESSES: usize = 100;

/// A word of a fact: text that must be the same, or the number of something that may be renamed.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
enum Subterm {
    Fixed(String),
    Named(usize),
}

type Statement = Vec<Subterm>;

/// What can be renamed.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Renamable {
    State(StateId),
    Variable(Variable),
    Working(Symbol),
}

pub struct MachineStructure<'a> {
    facts: Vec<Statement>,
    numbers: FxHashMap<Renamable, usize>,
    /// The name of each input symbol.
    inputs: &'a [String],
}

fn fixed(text: impl ToString) -> Subterm {
    Subterm::Fixed(text.to_string())
}

impl<'a> MachineStructure<'a> {
    pub fn of(machine: &'a Machine) -> Self {
        Self::with_inputs(machine, machine.alphabet.names())
    }

    /// As if the machine's input symbols had these names.
    pub fn with_inputs(machine: &Machine, inputs: &'a [String]) -> Self {
        let mut structure = Self::empty(inputs);
        let usage = Usage::of(machine);
        let mut facts = structure.marks(machine, &usage);
        for index in (0..usage.parts.len()).filter(|&index| usage.parts[index]) {
            facts.extend(structure.part(machine, index));
        }
        facts.sort();
        facts.dedup();
        Self { facts, ..structure }
    }

    pub fn of_regex(regex: &Regex, alphabet: &'a Alphabet) -> Self {
        let structure = Self::empty(alphabet.names());
        Self { facts: vec![vec![fixed(structure.regex(regex))]], ..structure }
    }

    fn empty(inputs: &'a [String]) -> Self {
        Self { facts: Vec::new(), numbers: FxHashMap::default(), inputs }
    }

    fn named(&mut self, thing: Renamable) -> Subterm {
        let fresh = self.numbers.len();
        Subterm::Named(*self.numbers.entry(thing).or_insert(fresh))
    }

    fn state(&mut self, state: StateId) -> Subterm {
        self.named(Renamable::State(state))
    }

    fn word(&self, word: &[Symbol]) -> String {
        word.iter().map(|symbol| format!("{:?}", self.inputs[symbol.index()])).collect()
    }

    fn items(&mut self, items: &[Item]) -> Statement {
        let term = |item: &Item| match *item {
            Item::Terminal(symbol) => fixed(self.word(&[symbol])),
            Item::Variable(variable) => self.named(Renamable::Variable(variable)),
        };
        items.iter().map(term).collect()
    }

    fn stack(&mut self, word: &[Symbol]) -> Statement {
        word.iter().map(|&symbol| self.named(Renamable::Working(symbol))).collect()
    }

    fn cell(&mut self, symbol: Symbol, machine: &TuringMachine, alphabet: &Alphabet) -> Subterm {
        match alphabet.find(machine.tape_alphabet.name(symbol)) {
            Some(input) => fixed(self.word(&[input])),
            None if symbol == machine.blank => fixed("blank"),
            None => self.named(Renamable::Working(symbol)),
        }
    }

    /// Text that is the same for expressions that differ in grouping, or in the order of a union.
    fn regex(&self, regex: &Regex) -> String {
        let mut parts: Vec<String> =
            regex.children().iter().map(|child| self.regex(child)).collect();
        match regex {
            Regex::Nothing => "∅".to_owned(),
            Regex::Empty => String::new(),
            Regex::Any => self.regex(&Regex::group(
                Symbol::all(self.inputs.len()).map(Regex::Symbol).collect(),
                Regex::Union,
            )),
            Regex::Symbol(symbol) => self.word(&[*symbol]),
            Regex::Concat(_) => parts.concat(),
            Regex::Repeat { min, max, .. } => format!("({}){min}-{max:?}", parts[0]),
            Regex::Complement(_) => format!("~({})", parts[0]),
            Regex::Union(_) | Regex::Intersection(_) => {
                parts.sort();
                format!(
                    "({})",
                    parts.join(if matches!(regex, Regex::Union(_)) { "|" } else { "&" })
                )
            }
        }
    }

    /// Where the machine starts and stops.
    fn marks(&mut self, machine: &Machine, usage: &Usage) -> Vec<Statement> {
        let mut facts = Vec::new();
        match &machine.model {
            Model::Grammar(Grammar { start, .. })
            | Model::Unrestricted(Unrestricted { start, .. }) => {
                facts.push(vec![fixed("start"), self.named(Renamable::Variable(*start))])
            }
            Model::Pda(pda) => {
                facts.push([vec![fixed("stack")], self.stack(&pda.initial_stack)].concat())
            }
            Model::Automaton(_) | Model::Regex(_) | Model::Turing(_) | Model::Set(_) => {}
        }
        let Some(graph) = machine.model.graph() else { return facts };
        for state in StateId::all(graph.states.len()).filter(|state| usage.states[state.index()]) {
            let marks = (graph.starts.contains(&state), graph.states[state.index()].accepting);
            facts.push(vec![fixed(format!("{marks:?}")), self.state(state)]);
        }
        facts
    }

    fn part(&mut self, machine: &Machine, index: usize) -> Vec<Statement> {
        let arrow = || vec![fixed("→")];
        vec![match &machine.model {
            Model::Regex(regex) => vec![fixed(self.regex(regex))],
            Model::Set(set) => vec![fixed(format!("{set:?}"))],
            Model::Automaton(automaton) => {
                let Transition { from, label, to, .. } = &automaton.transitions[index];
                let label = match label {
                    Label::Empty => String::new(),
                    Label::Symbol(symbol) => self.word(&[*symbol]),
                    Label::Word(word) => self.word(word),
                    Label::Regex(regex) => self.regex(regex),
                };
                vec![self.state(*from), fixed(label), self.state(*to)]
            }
            Model::Grammar(grammar) => {
                let rule = &grammar.rules[index];
                [self.items(&[Item::Variable(rule.left)]), arrow(), self.items(&rule.right)]
                    .concat()
            }
            Model::Unrestricted(grammar) => {
                let rule = &grammar.rules[index];
                [self.items(&rule.left), arrow(), self.items(&rule.right)].concat()
            }
            Model::Pda(pda) => {
                let step = &pda.moves[index];
                let ends =
                    vec![self.state(step.from), fixed(self.word(&step.read)), self.state(step.to)];
                [ends, self.stack(&step.pop), arrow(), self.stack(&step.push)].concat()
            }
            Model::Turing(turing) => {
                return self.instruction(&turing.instructions[index], turing, &machine.alphabet);
            }
        }]
    }

    /// A list of symbols on the first tape gives a fact for each, as if they stood on their own lines.
    fn instruction(
        &mut self,
        step: &Instruction,
        machine: &TuringMachine,
        alphabet: &Alphabet,
    ) -> Vec<Statement> {
        let firsts: Vec<Read> = match &step.actions[0].read {
            Read::OneOf(symbols) => {
                symbols.iter().map(|&symbol| Read::OneOf(vec![symbol])).collect()
            }
            wildcard => vec![wildcard.clone()],
        };
        let mut facts = Vec::new();
        for first in &firsts {
            let mut fact = vec![self.state(step.from), self.state(step.to)];
            for (tape, action) in step.actions.iter().enumerate() {
                let read = if tape == 0 { first } else { &action.read };
                let (Read::OneOf(symbols) | Read::NoneOf(symbols)) = read;
                let change = action.write.filter(|&symbol| *read != Read::OneOf(vec![symbol]));
                fact.push(fixed(format!(
                    "{:?}",
                    (action.shift, matches!(read, Read::OneOf(_)), symbols.len())
                )));
                fact.extend(
                    symbols
                        .iter()
                        .chain(&change)
                        .map(|&symbol| self.cell(symbol, machine, alphabet)),
                );
            }
            facts.push(fact);
        }
        facts
    }

    pub fn is_same_as(&self, other: &Self) -> bool {
        let count = self.numbers.len();
        let is_as_large = (self.facts.len(), count) == (other.facts.len(), other.numbers.len());
        is_as_large
            && self.matches(other, [vec![0; count], vec![0; count]], 0, &mut Budget::new(STEPS))
                == Ok(true)
    }

    /// Whether some renaming that keeps the colours turns these facts into the other's.
    fn matches(
        &self,
        other: &Self,
        [ours, theirs]: [Vec<u64>; 2],
        guesses: usize,
        budget: &mut Budget,
    ) -> Result<bool, Exhausted> {
        let (ours, theirs) = (self.refined(ours, budget)?, other.refined(theirs, budget)?);
        let (our_order, their_order) = (by_colour(&ours), by_colour(&theirs));
        if our_order.iter().zip(&their_order).any(|(&a, &b)| ours[a] != theirs[b])
            || guesses > MOST_GUESSES
        {
            return Ok(false);
        }
        let Some(&[open, _]) = our_order.windows(2).find(|pair| ours[pair[0]] == ours[pair[1]])
        else {
            return Ok(self.renamed(&our_order) == other.renamed(&their_order));
        };
        for candidate in (0..theirs.len()).filter(|&candidate| theirs[candidate] == ours[open]) {
            let mut colours = [ours.clone(), theirs.clone()];
            let fresh_colour = FxBuildHasher.hash_one((ours[open], "guessed"));
            (colours[0][open], colours[1][candidate]) = (fresh_colour, fresh_colour);
            if self.matches(other, colours, guesses + 1, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn refined(&self, mut colours: Vec<u64>, budget: &mut Budget) -> Result<Vec<u64>, Exhausted> {
        let classes = |colours: &[u64]| colours.iter().collect::<FxHashSet<_>>().len();
        loop {
            budget.spend(self.facts.len() + colours.len())?;
            let mut next: Vec<u64> =
                colours.iter().map(|colour| FxBuildHasher.hash_one(colour)).collect();
            for fact in &self.facts {
                let mut hasher = DefaultHasher::new();
                for term in fact {
                    match term {
                        Subterm::Fixed(text) => text.hash(&mut hasher),
                        Subterm::Named(number) => colours[*number].hash(&mut hasher),
                    }
                }
                for term in fact {
                    hasher.write_u8(0);
                    if let Subterm::Named(number) = term {
                        next[*number] = next[*number].wrapping_add(hasher.finish());
                    }
                }
            }
            if classes(&next) <= classes(&colours) {
                return Ok(next);
            }
            colours = next;
        }
    }

    /// The facts, with each thing numbered by its place in `order`.
    fn renamed(&self, order: &[usize]) -> BTreeSet<Statement> {
        let mut places = vec![0; order.len()];
        order.iter().enumerate().for_each(|(place, &number)| places[number] = place);
        let rename = |term: &Subterm| match term {
            Subterm::Named(number) => Subterm::Named(places[*number]),
            fixed => fixed.clone(),
        };
        self.facts.iter().map(|fact| fact.iter().map(rename).collect()).collect()
    }
}

fn by_colour(colours: &[u64]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..colours.len()).collect();
    order.sort_by_key(|&number| colours[number]);
    order
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::random::Random;
    use crate::regular::automaton::Automaton;
    use crate::testing::{dfa, over_ab};

    fn renumbered(automaton: &Automaton, numbers: [u32; 3]) -> Automaton {
        let mut copy = automaton.clone();
        for (state, &number) in automaton.states.iter().zip(&numbers) {
            copy.states[number as usize].accepting = state.accepting;
        }
        let ends = copy.transitions.iter_mut().flat_map(|t| [&mut t.from, &mut t.to]);
        ends.chain(&mut copy.starts).for_each(|state| state.0 = numbers[state.index()]);
        copy.transitions.sort_by_key(|t| (t.from, t.to, format!("{:?}", t.label)));
        copy
    }

    #[test]
    fn automata_are_the_same_exactly_when_some_renumbering_makes_them_equal() {
        let random = &mut Random::new(1);
        let orders = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];
        let mut counts = [0, 0];
        for _ in 0..1000 {
            // With every state a start, none is unreachable, and none is told apart at once.
            let first = Automaton { starts: StateId::all(3).collect(), ..dfa(random, 3) };
            let mut second = renumbered(&first, orders[random.below(6)]);
            if random.below(2) == 0 {
                second.transitions[0].to = StateId(random.below(3) as u32);
            }
            let plain = |automaton: &Automaton, order| {
                let automaton = renumbered(automaton, order);
                (automaton.states, automaton.transitions)
            };
            let expected =
                orders.iter().any(|&order| plain(&first, order) == plain(&second, orders[0]));
            let [first, second] =
                [first, second].map(|automaton| over_ab(Model::Automaton(automaton)));
            assert_eq!(
                MachineStructure::of(&first).is_same_as(&MachineStructure::of(&second)),
                expected,
                "{first:?} {second:?}"
            );
            counts[usize::from(expected)] += 1;
        }
        assert!(counts.iter().all(|&count| count > 200), "{counts:?}");
    }
}
