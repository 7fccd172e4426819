//! Collects states, transitions and rules under their authors' names, within the size limits.

use rustc_hash::{FxHashMap, FxHashSet};

use super::reader::Reader;
use crate::code::Code;
use crate::kind::Kind;
use theory::alphabet::Word;
use theory::context_free::grammar::{Grammar, Item, Rule, Variable};
use theory::context_free::pda::{Move, Pda};
use theory::machine::Model;
use theory::place::Line;
use theory::regular::automaton::{Automaton, Label, Transition};
use theory::state::{State, StateId};
use theory::turing::rewriting::{Production, Unrestricted};

/// The state that an arrow leaves, and the one that it enters.
pub type Ends = (StateId, StateId);

#[derive(Default)]
pub struct States {
    pub list: Vec<State>,
    pub starts: Vec<StateId>,
    by_name: FxHashMap<String, StateId>,
}

impl States {
    pub fn find(&self, name: &str) -> Option<StateId> {
        self.by_name.get(name).copied()
    }

    /// Finds or adds a state.
    pub fn named(&mut self, name: &str, line: Line) -> StateId {
        self.find(name).unwrap_or_else(|| {
            let id = self.add(name, line);
            self.by_name.insert(name.to_owned(), id);
            id
        })
    }

    /// Finds or adds the two states of an arrow.
    pub fn ends(&mut self, from: &str, to: &str, line: Line) -> Ends {
        (self.named(from, line), self.named(to, line))
    }

    /// Adds a state that the file refers to by something other than its name.
    pub fn add(&mut self, name: &str, line: Line) -> StateId {
        self.list.push(State { name: name.to_owned(), accepting: false, line });
        StateId(self.list.len() as u32 - 1)
    }

    pub fn accept(&mut self, state: StateId) {
        self.list[state.index()].accepting = true;
    }

    pub fn start(&mut self, state: StateId) {
        if !self.starts.contains(&state) {
            self.starts.push(state);
        }
    }

    /// `marks` say whether it is a start state, and whether it accepts.
    pub fn mark(&mut self, state: StateId, [starts, accepts]: [bool; 2]) {
        if starts {
            self.start(state);
        }
        self.list[state.index()].accepting |= accepts;
    }

    /// Adds a state of a file that has no lines to speak of.
    pub fn add_marked(&mut self, name: &str, marks: [bool; 2]) -> StateId {
        let state = self.add(name, None);
        self.mark(state, marks);
        state
    }

    /// `how` tells the student how this format marks a start state.
    pub fn finish(self, how: &str, reader: &mut Reader) -> Option<(Vec<State>, Vec<StateId>)> {
        reader.room_for_states(self.list.len())?;
        if self.starts.is_empty() && reader.context.assumes_start && !self.list.is_empty() {
            return Some((self.list, vec![StateId(0)]));
        }
        if self.starts.is_empty() {
            let line = self.list.first().and_then(|state| state.line);
            let message = format!("The machine has no start state. {how}");
            return reader.fail(Code::NoStartState, line, message);
        }
        Some((self.list, self.starts))
    }
}

/// Drops the items whose key an earlier one has.
pub fn without_repeats<T, K: std::hash::Hash + Eq>(
    mut items: Vec<T>,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    let mut seen = FxHashSet::with_capacity_and_hasher(items.len(), Default::default());
    items.retain(|item| seen.insert(key(item)));
    items
}

#[derive(Default)]
pub struct AutomatonBuilder {
    pub states: States,
    pub transitions: Vec<Transition>,
}

impl AutomatonBuilder {
    pub fn new(states: States) -> Self {
        Self { states, transitions: Vec::new() }
    }

    /// Adds a transition that reads a word. Fails only past the size limit.
    pub fn add(
        &mut self,
        (from, to): Ends,
        read: Word,
        line: Line,
        reader: &mut Reader,
    ) -> Option<()> {
        self.transitions.push(Transition { from, label: Label::of_word(read), to, line });
        reader.room_for_rules(self.transitions.len())
    }

    pub fn finish(self, how: &str, reader: &mut Reader) -> Option<Model> {
        let (states, starts) = self.states.finish(how, reader)?;
        let transitions = without_repeats(self.transitions, |t| (t.from, t.to, t.label.clone()));
        Some(Model::Automaton(Automaton { states, starts, transitions }))
    }
}

#[derive(Default)]
pub struct GrammarBuilder {
    pub names: Vec<String>,
    pub rules: Vec<Production>,
    by_name: FxHashMap<String, Variable>,
}

impl GrammarBuilder {
    pub fn find(&self, name: &str) -> Option<Variable> {
        self.by_name.get(name).copied()
    }

    pub fn variable(&mut self, name: &str) -> Variable {
        self.find(name).unwrap_or_else(|| {
            let variable = Variable(self.names.len() as u32);
            self.names.push(name.to_owned());
            self.by_name.insert(name.to_owned(), variable);
            variable
        })
    }

    /// Without a `start`, it is the first left side. The model is context-free if every rule is.
    pub fn finish(self, start: Option<Variable>, reader: &mut Reader) -> Option<Model> {
        let Some(first) = self.rules.first() else {
            if reader.has_failed() {
                return None;
            }
            return reader.fail(Code::EmptyFile, None, "The grammar has no rules.");
        };
        let ((Some(start), _) | (None, &[Item::Variable(start)])) = (start, &first.left[..]) else {
            let message =
                "The first rule's left side is the start variable, so it must be one variable.";
            return reader.fail(Code::NoStartState, first.line, message);
        };
        let takes_any_rule = reader.context.kinds.is_empty()
            || reader.expects(Kind::Grammar)
            || !reader.context.is_answer;
        let lacks_variable =
            |rule: &&Production| rule.left.iter().all(|item| item.terminal().is_some());
        let mut without_variable = self.rules.iter().filter(lacks_variable);
        if let Some(rule) = without_variable.find(|rule| rule.left.is_empty() || !takes_any_rule) {
            return reader
                .syntax(rule.line, "A rule's left side needs a variable, and this one has none.");
        }
        reader.room_for_states(self.names.len())?;
        reader.room_for_rules(self.rules.len())?;
        let size = self.rules.iter().map(|rule| rule.left.len() + rule.right.len()).sum();
        reader.room_for_symbols(size, "symbols in its rules")?;
        let Self { names, rules, .. } = self;
        let rules = without_repeats(rules, |rule| (rule.left.clone(), rule.right.clone()));
        let context_free = |rule: &Production| match rule.left[..] {
            [Item::Variable(left)] => {
                Some(Rule { left, right: rule.right.clone(), line: rule.line })
            }
            _ => None,
        };
        Some(match rules.iter().map(context_free).collect() {
            Some(rules) => Model::Grammar(Grammar { names, start, rules }),
            None => Model::Unrestricted(Unrestricted { names, start, rules }),
        })
    }
}

/// The last steps of reading a PDA in any format.
pub fn finish_pda(mut pda: Pda, reader: &mut Reader) -> Option<Model> {
    reader.room_in_alphabet(pda.stack_alphabet.len(), "The machine", "stack symbols")?;
    pda.moves = without_repeats(pda.moves, |step| Move { line: None, ..step.clone() });
    Some(Model::Pda(pda))
}
