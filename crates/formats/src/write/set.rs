//! Blocks and conditions on their exponents, in set-builder notation.

use std::cmp::Ordering::{Equal, Greater, Less};

use crate::wording::joined;
use theory::alphabet::Alphabet;
use theory::blocks::guess::{Constraint, ExponentFormula};
use theory::blocks::shape::Blocks;

/// The blocks that a constraint speaks of, with their weights.
fn terms(constraint: &Constraint) -> Vec<(usize, i64)> {
    constraint.weights.iter().copied().enumerate().filter(|&(_, weight)| weight != 0).collect()
}

fn sum(terms: impl Iterator<Item = (usize, i64)>, constant: i64, names: &[String]) -> String {
    let term = |(block, weight): (usize, i64)| {
        if weight == 1 { names[block].clone() } else { format!("{weight}{}", names[block]) }
    };
    let mut parts: Vec<String> = terms.map(term).collect();
    if constant != 0 || parts.is_empty() {
        parts.push(constant.to_string());
    }
    parts.join(" + ")
}

fn condition(constraint: &Constraint, names: &[String]) -> String {
    let terms = terms(constraint);
    let side = |sign: i64, constant: i64| {
        sum(
            terms.iter().map(|&(block, weight)| (block, sign * weight)).filter(|term| term.1 > 0),
            constant.max(0),
            names,
        )
    };
    let has_two_sides = terms.iter().any(|term| term.1 < 0);
    let (sign, bound) = match (constraint.orders, constraint.bound) {
        ([Equal, Greater], 1) if has_two_sides => (">", 0),
        ([Less, Equal], -1) => ("<", 0),
        ([Equal, Greater], bound) => ("≥", bound),
        ([Less, Equal], bound) => ("≤", bound),
        ([Equal], bound) => ("=", bound),
        (_, bound) => ("≠", bound),
    };
    match constraint.modulus {
        Some(2) => format!("{} is {}", side(1, 0), if bound == 0 { "even" } else { "odd" }),
        Some(modulus) => format!("{} ≡ {bound} (mod {modulus})", side(1, 0)),
        None => format!("{} {sign} {}", side(1, -bound), side(-1, bound)),
    }
}

/// An exponent that is fixed, or equal to an earlier one, is written into the pattern.
pub fn described(blocks: &Blocks, guess: &ExponentFormula, alphabet: &Alphabet) -> String {
    let (mut same_as, mut fixed, mut rest): (Vec<usize>, _, _) =
        ((0..blocks.len()).collect(), vec![None; blocks.len()], Vec::new());
    for constraint in &guess.all {
        match (&terms(constraint)[..], constraint.orders, constraint.modulus, constraint.bound) {
            (&[(block, 1)], [Equal], None, times) => fixed[block] = Some(times),
            (&[(first, 1), (second, -1)], [Equal], None, 0) if same_as[second] == second => {
                same_as[second] = first
            }
            _ => rest.push(constraint),
        }
    }
    let free: Vec<usize> = (0..blocks.len())
        .filter(|&block| same_as[block] == block && fixed[block].is_none())
        .collect();
    let mut letters = if free.len() == 1 { "nmkijpq" } else { "ijkmnpqrst" }
        .chars()
        .filter(|&c| !alphabet.declares_char(c))
        .map(String::from);
    let mut names: Vec<String> = Vec::new();
    for block in 0..blocks.len() {
        names.push(match fixed[block] {
            Some(times) => times.to_string(),
            None => {
                names.get(same_as[block]).cloned().or_else(|| letters.next()).unwrap_or_default()
            }
        });
    }
    let power = |(&symbol, times): (_, &String)| {
        if times == "1" {
            alphabet.name(symbol).to_owned()
        } else {
            format!("{}^{times}", alphabet.name(symbol))
        }
    };
    let pattern: Vec<String> = blocks.0.iter().zip(&names).map(power).collect();
    let mut conditions: Vec<String> =
        rest.into_iter().map(|constraint| condition(constraint, &names)).collect();
    if !guess.any.is_empty() {
        conditions.push(joined(guess.any.iter().map(|any| condition(any, &names)), " or "));
    }
    if conditions.is_empty() && !free.is_empty() {
        conditions.push(joined(free.iter().map(|&block| names[block].clone()), ", ") + " ≥ 0");
    }
    let colon = if conditions.is_empty() { "" } else { " : " };
    format!("{{ {}{colon}{} }}", pattern.join(" "), conditions.join(", "))
}
