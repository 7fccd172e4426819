//! Every regular expression that is one edit away from a given one.

use crate::alphabet::Symbol;
use crate::regular::regex::Regex;

/// The expression with one operator or symbol changed, added or dropped, at any depth.
pub fn expressions(regex: &Regex, symbols: &[Symbol]) -> Vec<Regex> {
    let letters = || symbols.iter().copied().map(Regex::Symbol);
    let mut edited = Vec::new();
    for (index, child) in regex.children().iter().enumerate() {
        edited.extend(expressions(child, symbols).into_iter().map(|variant| {
            let mut whole = regex.clone();
            whole.children_mut()[index] = variant;
            whole
        }));
    }
    let without = |parts: &[Regex], index: usize| [&parts[..index], &parts[index + 1..]].concat();
    match regex {
        Regex::Repeat { inner, .. } => {
            edited.push((**inner).clone());
            edited.extend(
                [(0, None), (1, None), (0, Some(1))]
                    .map(|(min, max)| (**inner).clone().repeat(min, max)),
            );
        }
        Regex::Union(parts) => {
            edited.extend(
                (0..parts.len()).map(|index| Regex::group(without(parts, index), Regex::Union)),
            );
            edited.push(Regex::Concat(parts.clone()));
        }
        Regex::Concat(parts) => {
            edited.extend(
                (0..parts.len()).map(|index| Regex::group(without(parts, index), Regex::Concat)),
            );
            let halves = |at: usize| {
                [&parts[..at], &parts[at..]].map(|half| Regex::group(half.to_vec(), Regex::Concat))
            };
            edited.extend((1..parts.len()).map(|at| Regex::Union(halves(at).into())));
        }
        _ => edited.extend(letters().chain([Regex::Empty])),
    }
    edited.extend([regex.clone().repeat(0, None), regex.clone().repeat(1, None)]);
    edited.extend(
        letters().chain([Regex::Empty]).map(|other| Regex::Union(vec![regex.clone(), other])),
    );
    let factors = letters().flat_map(|letter| {
        [letter.clone(), letter.clone().repeat(0, None), Regex::Union(vec![letter, Regex::Empty])]
    });
    for factor in factors {
        edited.push(Regex::Concat(vec![regex.clone(), factor.clone()]));
        edited.push(Regex::Concat(vec![factor, regex.clone()]));
    }
    edited
}
