//! Names as the text forms write them, so that each reads back as itself.

use rustc_hash::FxHashSet;

use crate::lexical::empty_word::NAMES;
use crate::lexical::signs::Sign;
use crate::lexical::vocabulary::Term;
use theory::alphabet::Alphabet;
use theory::context_free::grammar::Grammar;
use theory::state::{State, StateId};

pub(crate) fn quote(name: &str) -> String {
    if name.contains('"') { format!("'{name}'") } else { format!("\"{name}\"") }
}

/// A name as it is, or in quotes if a reader would take it for something else.
pub fn guarded(name: &str, special: &str) -> String {
    if name.len() < 3 && name.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return name.to_owned();
    }
    let is_odd = |c: char| c.is_whitespace() || special.contains(c) || "\"Σ∅".contains(c);
    let looks_special = name.contains(is_odd)
        || Sign::EmptyWord.is_in(name)
        || Sign::Arrow.is_in(name)
        || Sign::DoubleArrow.is_in(name)
        || name.contains("//")
        || name.starts_with('\'');
    if looks_special
        || Term::None.has(name)
        || NAMES.iter().any(|word| word.eq_ignore_ascii_case(name))
    {
        quote(name)
    } else {
        name.to_owned()
    }
}

pub fn state(states: &[State], id: StateId) -> String {
    let name = &states[id.index()].name;
    if Sign::Dash.is(name) { quote(name) } else { guarded(name, ",(){}[]|:=#;<>*") }
}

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
