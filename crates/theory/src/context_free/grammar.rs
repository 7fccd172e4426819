//! A context-free grammar as its author wrote it.

use crate::alphabet::Symbol;
use crate::place::Line;
use crate::regular::dfa::Dfa;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(pub u32);

impl Variable {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn all(count: usize) -> impl Iterator<Item = Variable> + Clone {
        (0..count as u32).map(Variable)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Item {
    Terminal(Symbol),
    Variable(Variable),
}

impl Item {
    pub fn variable(self) -> Option<Variable> {
        match self {
            Self::Variable(variable) => Some(variable),
            Self::Terminal(_) => None,
        }
    }

    pub fn terminal(self) -> Option<Symbol> {
        match self {
            Self::Terminal(symbol) => Some(symbol),
            Self::Variable(_) => None,
        }
    }

    pub fn renamed(self, rename: impl FnOnce(Variable) -> Variable) -> Self {
        self.variable().map_or(self, |variable| Self::Variable(rename(variable)))
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub left: Variable,
    pub right: Vec<Item>,
    pub line: Line,
}

impl Rule {
    pub fn new(left: Variable, right: Vec<Item>) -> Self {
        Self { left, right, line: None }
    }

    /// The variables on the right side.
    pub fn variables(&self) -> impl Iterator<Item = Variable> {
        self.right.iter().filter_map(|item| item.variable())
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Grammar {
    pub names: Vec<String>,
    pub start: Variable,
    pub rules: Vec<Rule>,
}

impl Grammar {
    /// A grammar with a start variable and no rules.
    pub fn empty() -> Self {
        Self { names: vec!["S".to_owned()], start: Variable(0), rules: Vec::new() }
    }

    pub fn name(&self, variable: Variable) -> &str {
        &self.names[variable.index()]
    }

    pub fn add_variable(&mut self, name: impl Into<String>) -> Variable {
        self.names.push(name.into());
        Variable(self.names.len() as u32 - 1)
    }

    /// The right-linear grammar of an automaton.
    pub fn from_dfa(dfa: &Dfa) -> Self {
        let step = |(from, symbol, to)| {
            Rule::new(Variable(from), vec![Item::Terminal(symbol), Item::Variable(Variable(to))])
        };
        let finals = Variable::all(dfa.len()).filter(|state| dfa.is_accepting(state.0));
        Self {
            names: vec![String::new(); dfa.len()],
            start: Variable(dfa.start),
            rules: dfa.edges().map(step).chain(finals.map(|v| Rule::new(v, Vec::new()))).collect(),
        }
    }

    /// A grammar for the same words, read backwards.
    pub fn reversed(&self) -> Self {
        let mut reversed = self.clone();
        reversed.rules.iter_mut().for_each(|rule| rule.right.reverse());
        reversed
    }

    /// Each variable's rules.
    pub fn alternatives(&self) -> Vec<Vec<&Rule>> {
        let mut alternatives = vec![Vec::new(); self.names.len()];
        self.rules.iter().for_each(|rule| alternatives[rule.left.index()].push(rule));
        alternatives
    }

    /// The variables that derive a word by the rules that `allowed` passes, in linear time.
    fn deriving(&self, allowed: impl Fn(&Rule) -> bool) -> Vec<bool> {
        let mut waiting: Vec<usize> = self.rules.iter().map(|r| r.variables().count()).collect();
        let mut users = vec![Vec::new(); self.names.len()];
        let mut ready = Vec::new();
        for (index, rule) in self.rules.iter().enumerate().filter(|(_, rule)| allowed(rule)) {
            rule.variables().for_each(|variable| users[variable.index()].push(index));
            ready.extend((waiting[index] == 0).then_some(rule.left));
        }
        let mut derives = vec![false; self.names.len()];
        while let Some(variable) = ready.pop() {
            if !std::mem::replace(&mut derives[variable.index()], true) {
                for &index in &users[variable.index()] {
                    waiting[index] -= 1;
                    ready.extend((waiting[index] == 0).then_some(self.rules[index].left));
                }
            }
        }
        derives
    }

    pub fn productive(&self) -> Vec<bool> {
        self.deriving(|_| true)
    }

    pub fn nullable(&self) -> Vec<bool> {
        self.deriving(|rule| rule.right.iter().all(|item| item.variable().is_some()))
    }

    /// The variables that `roots` lead to by the rules that `allowed` passes, in order of discovery.
    pub fn reached(&self, roots: &[Variable], allowed: impl Fn(&Rule) -> bool) -> Vec<Variable> {
        let alternatives = self.alternatives();
        let mut seen = vec![false; self.names.len()];
        let mut is_new =
            |variable: &Variable| !std::mem::replace(&mut seen[variable.index()], true);
        let mut found: Vec<Variable> = roots.iter().copied().filter(&mut is_new).collect();
        let mut done = 0;
        while let Some(&variable) = found.get(done) {
            done += 1;
            let rules = alternatives[variable.index()].iter().filter(|rule| allowed(rule));
            found.extend(rules.flat_map(|rule| rule.variables()).filter(&mut is_new));
        }
        found
    }

    /// For each rule, whether some word of the language uses it.
    pub fn useful_rules(&self) -> Vec<bool> {
        let productive = self.productive();
        let finishes = |rule: &Rule| rule.variables().all(|variable| productive[variable.index()]);
        let mut reachable = vec![false; self.names.len()];
        self.reached(&[self.start], finishes).iter().for_each(|v| reachable[v.index()] = true);
        self.rules.iter().map(|rule| reachable[rule.left.index()] && finishes(rule)).collect()
    }

    /// The same language without useless variables and repeated rules. The start comes first.
    pub fn reduced(&self) -> Self {
        let productive = self.productive();
        let finishes = |rule: &Rule| rule.variables().all(|variable| productive[variable.index()]);
        let kept = self.reached(&[self.start], finishes);
        let mut numbers = vec![Variable(0); self.names.len()];
        kept.iter()
            .zip(Variable::all(kept.len()))
            .for_each(|(old, new)| numbers[old.index()] = new);
        let (alternatives, mut rules) = (self.alternatives(), Vec::new());
        for old in &kept {
            let mut seen = rustc_hash::FxHashSet::default();
            for rule in
                alternatives[old.index()].iter().filter(|r| finishes(r) && seen.insert(&r.right))
            {
                let right = rule.right.iter().map(|item| item.renamed(|v| numbers[v.index()]));
                rules.push(Rule::new(numbers[old.index()], right.collect()));
            }
        }
        let names = kept.iter().map(|&old| self.name(old).to_owned()).collect();
        Self { names, start: Variable(0), rules }
    }
}
