//! Machines as files. What is written reads back as the same language.

pub mod jff;
pub mod regex;
pub mod text;
pub mod turing;

use rustc_hash::FxHashSet;

use crate::theory::alphabet::Alphabet;
use crate::theory::context_free::grammar::Grammar;

/// Gives each variable that has no name, or that `keeps` turns down, a free capital letter,
/// and after those `X1`, `X2` and so on.
pub fn name_variables(grammar: &mut Grammar, alphabet: &Alphabet, keeps: impl Fn(&str) -> bool) {
    let mut taken: FxHashSet<String> = alphabet.names().iter().cloned().collect();
    let kept: Vec<bool> = grammar
        .names
        .iter()
        .map(|name| !name.is_empty() && keeps(name) && taken.insert(name.clone()))
        .collect();
    let letters = "SABCDEFGHIJKLMNOPQRTUVWYZX".chars().map(String::from);
    let mut free = letters
        .chain((1u32..).map(|number| format!("X{number}")))
        .filter(|name| !taken.contains(name));
    let start = grammar.start.index();
    for index in std::iter::once(start).chain((0..kept.len()).filter(|&index| index != start)) {
        if !kept[index] {
            grammar.names[index] = free.next().unwrap_or_default();
        }
    }
}
