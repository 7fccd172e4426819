//! Steps between sentential forms, and the parse trees that they build.
//!
//! One step is found by trying each rule at each variable. Several are decided by CYK, on the grammar in
//! which each variable may also stand for itself.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::alphabet::{Symbol, Word};
use crate::context_free::binary::BinaryGrammar;
use crate::context_free::cyk::Chart;
use crate::context_free::grammar::{Grammar, Item, Rule, Variable};

/// A derivation whose steps can be read in more ways than this keeps only so many trees.
const MOST_TREES: usize = 64;
const MOST_SEARCHED: usize = 20_000;

pub type Sentential = Vec<Item>;

/// For the path to each inner node, its children.
pub type ParseTree = BTreeMap<Vec<usize>, Sentential>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DerivationOrder {
    Any,
    Leftmost,
    Rightmost,
}

impl DerivationOrder {
    /// The place of the variable that is next. In any order, the first.
    pub fn next_in(self, form: &[Item]) -> Option<usize> {
        let is_variable = |item: &Item| item.variable().is_some();
        if self == Self::Rightmost {
            form.iter().rposition(is_variable)
        } else {
            form.iter().position(is_variable)
        }
    }

    pub fn allows(self, form: &[Item], place: usize) -> bool {
        self == Self::Any || self.next_in(form) == Some(place)
    }
}

pub fn terminals(word: &[Symbol]) -> Sentential {
    word.iter().copied().map(Item::Terminal).collect()
}

fn replaced(form: &[Item], place: usize, right: &[Item]) -> Sentential {
    [&form[..place], right, &form[place + 1..]].concat()
}

/// Each variable's place with what it would have to become, for the rest of the form to stay as it is.
pub fn replacements<'a>(
    from: &'a [Item],
    to: &'a [Item],
) -> impl Iterator<Item = (usize, Variable, &'a [Item])> {
    (0..from.len()).filter_map(|place| {
        Some((
            place,
            from[place].variable()?,
            to.strip_prefix(&from[..place])?.strip_suffix(&from[place + 1..])?,
        ))
    })
}

impl Grammar {
    pub fn has_rule(&self, left: Variable, right: &[Item]) -> bool {
        self.rules.iter().any(|rule| rule.left == left && rule.right == right)
    }

    /// The places at which one rule takes a form to another.
    pub fn single_steps(&self, from: &[Item], to: &[Item]) -> Vec<usize> {
        replacements(from, to)
            .filter(|&(_, left, right)| self.has_rule(left, right))
            .map(|(place, ..)| place)
            .collect()
    }

    /// The forms that one step in this order gives.
    pub fn next_forms(&self, form: &[Item], order: DerivationOrder) -> Vec<Sentential> {
        let places = (0..form.len()).filter(|&place| order.allows(form, place));
        let at = |place: usize| {
            self.rules
                .iter()
                .filter(move |rule| form[place] == Item::Variable(rule.left))
                .map(move |rule| replaced(form, place, &rule.right))
        };
        places.flat_map(at).collect()
    }

    /// The rules of a leftmost derivation from one form to another, if there is any derivation.
    pub fn rules_between(&self, from: &[Item], to: &[Item]) -> Option<Vec<usize>> {
        let stand_in = |variable: Variable| Symbol(u32::MAX - variable.0);
        let mut extended = self.clone();
        extended.rules.extend(
            Variable::all(self.names.len())
                .map(|variable| Rule::new(variable, vec![Item::Terminal(stand_in(variable))])),
        );
        extended.start = extended.add_variable("");
        extended.rules.push(Rule::new(extended.start, from.to_vec()));
        let word: Word = to
            .iter()
            .filter_map(|item| item.terminal().or(item.variable().map(stand_in)))
            .collect();
        let rules = Chart::parse(&BinaryGrammar::new(&extended), &word).ok()?.derivation()?;
        Some(rules.into_iter().filter(|&rule| rule < self.rules.len()).collect())
    }

    /// Whether steps in this order lead from one form to another. It is taken to hold if some order does
    /// and the search runs out.
    pub fn leads_to(&self, from: &[Item], to: &[Item], order: DerivationOrder) -> bool {
        if order == DerivationOrder::Any || self.rules_between(from, to).is_none() {
            return self.rules_between(from, to).is_some();
        }
        let nullable = self.nullable();
        let may_fit = |form: &Sentential| {
            let lasting = form
                .iter()
                .filter(|item| item.variable().is_none_or(|variable| !nullable[variable.index()]))
                .count();
            let has_right_end = match (order, order.next_in(form)) {
                (_, None) => form == to,
                (DerivationOrder::Rightmost, Some(place)) => to.ends_with(&form[place + 1..]),
                (_, Some(place)) => to.starts_with(&form[..place]),
            };
            has_right_end && lasting <= to.len() && form.len() <= 2 * (from.len() + to.len()) + 8
        };
        let (mut seen, mut open) = (FxHashSet::default(), vec![from.to_vec()]);
        while let Some(form) = open.pop() {
            if form == to || seen.len() > MOST_SEARCHED {
                return true;
            }
            open.extend(
                self.next_forms(&form, order)
                    .into_iter()
                    .filter(|next| may_fit(next) && seen.insert(next.clone())),
            );
        }
        false
    }

    /// The trees that a derivation from the start may stand for. Each step must be one rule.
    pub fn trees_of(&self, forms: &[Sentential]) -> Vec<ParseTree> {
        // Each tree so far, with the path to each item of the last form.
        let mut partial = vec![(ParseTree::new(), vec![Vec::new()])];
        for pair in forms.windows(2) {
            let (places, grown) = (
                self.single_steps(&pair[0], &pair[1]),
                pair[1].len() + 1 - pair[0].len().min(pair[1].len() + 1),
            );
            let extend = |(tree, paths): &(ParseTree, Vec<Vec<usize>>), place: usize| {
                let (mut tree, mut longer) = (tree.clone(), paths.clone());
                tree.insert(paths[place].clone(), pair[1][place..place + grown].to_vec());
                longer.splice(
                    place..=place,
                    (0..grown).map(|child| [&paths[place][..], &[child]].concat()),
                );
                (tree, longer)
            };
            partial = partial
                .iter()
                .flat_map(|partial_tree| places.iter().map(move |&place| (partial_tree, place)))
                .take(MOST_TREES)
                .map(|(partial_tree, place)| extend(partial_tree, place))
                .collect();
        }
        partial.into_iter().map(|(tree, _)| tree).collect()
    }

    /// The tree that has these rules in its leftmost derivation.
    pub fn tree_of(&self, rules: &[usize]) -> ParseTree {
        let (mut tree, mut open) = (ParseTree::new(), vec![Vec::new()]);
        for Rule { right, .. } in rules.iter().map(|&rule| &self.rules[rule]) {
            let Some(path) = open.pop() else { break };
            let children =
                (0..right.len()).rev().filter(|&child| right[child].variable().is_some());
            open.extend(children.map(|child| [&path[..], &[child]].concat()));
            tree.insert(path, right.clone());
        }
        tree
    }
}

/// The forms of a tree's derivation. A variable without children stays.
pub fn derived(root: Variable, tree: &ParseTree, order: DerivationOrder) -> Vec<Sentential> {
    let (mut forms, mut paths) = (vec![vec![Item::Variable(root)]], vec![Vec::new()]);
    loop {
        let mut inner = (0..paths.len()).filter(|&place| tree.contains_key(&paths[place]));
        let Some(place) =
            (if order == DerivationOrder::Rightmost { inner.next_back() } else { inner.next() })
        else {
            return forms;
        };
        let (path, children) = (paths[place].clone(), &tree[&paths[place]]);
        forms.push(replaced(&forms[forms.len() - 1], place, children));
        paths
            .splice(place..=place, (0..children.len()).map(|child| [&path[..], &[child]].concat()));
    }
}
