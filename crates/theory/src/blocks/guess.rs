//! Short conditions for a set of exponents, guessed from its small members.
//!
//! Every small comparison is tried on a box of vectors. Those that hold for all members are added, the
//! most useful first, until they rule out every other vector; failing that, two of the rest are joined by
//! "or". A guess is right only on the box, so it must still be verified.

use std::cmp::Ordering::{self, Equal, Greater, Less};

use super::digits;
use super::shape::{Exponents, InBlocks};

/// For each number of blocks, the greatest exponent in the box.
const GREATEST: [i64; 6] = [0, 24, 14, 9, 6, 4];
const MOST_CONSTRAINTS: usize = 4;
const SIGNS: [&[Ordering]; 4] = [&[Equal], &[Equal, Greater], &[Less, Equal], &[Less, Greater]];

/// `weights · x` compares to `bound` in one of these ways; with a modulus, its remainder does.
#[derive(Clone, Debug)]
pub struct Constraint {
    pub weights: Exponents,
    pub modulus: Option<i64>,
    pub orders: &'static [Ordering],
    pub bound: i64,
}

impl Constraint {
    fn holds(&self, vector: &Exponents) -> bool {
        let sum: i64 =
            self.weights.iter().zip(vector).map(|(weight, exponent)| weight * exponent).sum();
        self.orders.contains(&self.modulus.map_or(sum, |modulus| sum % modulus).cmp(&self.bound))
    }

    fn complexity(&self) -> i64 {
        let terms = self
            .weights
            .iter()
            .map(|weight| weight.abs() + 2 * i64::from(*weight != 0))
            .sum::<i64>();
        terms
            + self.bound.abs()
            + self.modulus.unwrap_or(0)
            + self.orders.len() as i64
            + 2 * i64::from(self.orders == [Less, Greater])
    }
}

/// All of `all` hold, and one of `any` if there are any.
#[derive(Default)]
pub struct ExponentFormula {
    pub all: Vec<Constraint>,
    pub any: Vec<Constraint>,
}

/// The vectors of `size` numbers, each of which is one of the values.
fn vectors(size: usize, values: &[i64]) -> Vec<Exponents> {
    (0..size).fold(vec![Exponents::default()], |shorter, at| {
        let extend = |vector: Exponents| {
            values.iter().map(move |&value| {
                std::array::from_fn(|block| if block == at { value } else { vector[block] })
            })
        };
        shorter.into_iter().flat_map(extend).collect()
    })
}

/// The simplest come first.
fn constraints(size: usize) -> Vec<Constraint> {
    let mut all = Vec::new();
    for weights in vectors(size, &[0, 1, -1, 2, -2, 3, -3]) {
        let used: Vec<i64> = weights.iter().copied().filter(|&weight| weight != 0).collect();
        let (are_units, is_sum) =
            (used.iter().all(|weight| weight.abs() == 1), used.iter().all(|&weight| weight == 1));
        let bounds = match used[..] {
            [1] => 0..=5,
            [1, 1] | [1, 1, 1] => 0..=2,
            [first, second] if first > 0 && second < 0 && (are_units || first != -second) => -3..=3,
            [1, _, _] | [1, _, _, _] if are_units => -1..=1,
            _ => continue,
        };
        all.extend(bounds.flat_map(|bound| {
            SIGNS.map(|orders| Constraint { weights, modulus: None, orders, bound })
        }));
        for modulus in (2..=4).filter(|_| is_sum) {
            all.extend((0..modulus).map(|bound| Constraint {
                weights,
                modulus: Some(modulus),
                orders: SIGNS[0],
                bound,
            }));
        }
    }
    all.sort_by_key(Constraint::complexity);
    all
}

pub fn guess(InBlocks { blocks, exponents }: &InBlocks) -> Option<ExponentFormula> {
    let all = vectors(blocks.len(), &(0..=*GREATEST.get(blocks.len())?).collect::<Vec<_>>());
    let is_member = |vector: &Exponents| digits::contains(exponents, &blocks.canonical(vector));
    let (mut members, mut others): (Vec<_>, Vec<_>) = all.iter().copied().partition(is_member);
    // Where a letter recurs, a word has several vectors, and the one that stands for it is enough.
    members.retain(|vector| blocks.canonical(vector) == *vector);
    // An exponent that never changes is better said alone.
    let is_fixed: Vec<bool> = (0..blocks.len())
        .map(|at| members.iter().all(|vector| vector[at] == members[0][at]))
        .collect();
    let is_apt = |constraint: &Constraint| {
        let used = || (0..blocks.len()).filter(|&at| constraint.weights[at] != 0);
        used().count() == 1 || !used().any(|at| is_fixed[at])
    };
    let (sure, unsure): (Vec<_>, Vec<_>) = constraints(blocks.len())
        .into_iter()
        .filter(is_apt)
        .partition(|constraint| members.iter().all(|vector| constraint.holds(vector)));
    let mut guess = ExponentFormula::default();
    while !others.is_empty() && !members.is_empty() {
        let ruled_out = |constraint: &&Constraint| {
            others.iter().filter(|vector| !constraint.holds(vector)).count()
        };
        let Some(best) = sure
            .iter()
            .rev()
            .max_by_key(ruled_out)
            .filter(|best| ruled_out(best) > 0 && guess.all.len() < 2 * MOST_CONSTRAINTS)
        else {
            break;
        };
        others.retain(|vector| best.holds(vector));
        guess.all.push(best.clone());
    }
    if !others.is_empty() {
        let safe: Vec<&Constraint> = unsure
            .iter()
            .filter(|constraint| !others.iter().any(|vector| constraint.holds(vector)))
            .take(40)
            .collect();
        let mut pairs =
            (0..safe.len()).flat_map(|second| (0..second).map(move |first| (first, second)));
        let (first, second) = pairs.find(|&(a, b)| {
            members.iter().all(|vector| safe[a].holds(vector) || safe[b].holds(vector))
        })?;
        guess.any = vec![safe[first].clone(), safe[second].clone()];
    }
    guess.drop_needless(&all, is_member);
    (!members.is_empty() && guess.all.len() + guess.any.len() <= MOST_CONSTRAINTS).then_some(guess)
}

impl ExponentFormula {
    fn holds(&self, vector: &Exponents) -> bool {
        self.all.iter().all(|constraint| constraint.holds(vector))
            && (self.any.is_empty() || self.any.iter().any(|constraint| constraint.holds(vector)))
    }

    /// One that was the most useful at first may follow from the later ones.
    fn drop_needless(&mut self, vectors: &[Exponents], is_member: impl Fn(&Exponents) -> bool) {
        for at in (0..self.all.len()).rev() {
            let dropped = self.all.remove(at);
            if vectors.iter().any(|vector| self.holds(vector) && !is_member(vector)) {
                self.all.insert(at, dropped);
            }
        }
    }
}
