//! Which part of a regular expression matches which part of a word.

use crate::outcome::figure::Table;
use formats::write::regex::regex as written;
use theory::alphabet::Symbol;
use theory::budget::{Budget, Effort};
use theory::machine::Machine;
use theory::regular::nfa::Nfa;
use theory::regular::regex::Regex;

/// Splitting a word is cubic in its length and linear in the expression's.
const LONGEST_WORD: usize = 40;
const LARGEST_EXPRESSION: usize = 200;

/// The pieces of `word` that the automata match in turn; with `again`, the one automaton
/// matches any number of non-empty pieces.
fn pieces<'a>(automata: &[Nfa], again: bool, word: &'a [Symbol]) -> Option<Vec<&'a [Symbol]>> {
    // For each place that can be reached, the pieces before it.
    let mut reached: Vec<Option<Vec<&[Symbol]>>> = vec![None; word.len() + 1];
    reached[0] = Some(Vec::new());
    for nfa in automata {
        let mut next = if again { reached.clone() } else { vec![None; word.len() + 1] };
        for end in 0..=word.len() {
            let before = if again { &next } else { &reached };
            let start = (0..=end)
                .rev()
                .find(|&start| before[start].is_some() && nfa.accepts(&word[start..end]));
            if let Some(start) = start.filter(|&start| !again || start < end) {
                next[end] = before[start]
                    .clone()
                    .map(|earlier| [earlier, vec![&word[start..end]]].concat());
            }
        }
        reached = next;
    }
    reached.pop()?
}

pub fn table(regex: &Regex, word: &[Symbol], machine: &Machine, effort: &Effort) -> Option<Table> {
    if word.len() > LONGEST_WORD || regex.leaves() > LARGEST_EXPRESSION {
        return None;
    }
    let (alphabet, budget) = (&machine.alphabet, &mut Budget::new(effort.automaton_steps / 50));
    let mut compile = |part: &Regex| Nfa::from_regex(part, alphabet, budget).ok();
    let mut branch = regex;
    while let Regex::Union(parts) = branch {
        branch = parts.iter().find(|part| compile(part).is_some_and(|nfa| nfa.accepts(word)))?;
    }
    let factors =
        if let Regex::Concat(parts) = branch { parts } else { std::slice::from_ref(branch) };
    let automata: Vec<Nfa> = factors.iter().map(&mut compile).collect::<Option<_>>()?;
    let mut rows = Vec::new();
    for (factor, piece) in factors.iter().zip(pieces(&automata, false, word)?) {
        let rounds = match factor {
            Regex::Repeat { inner, min: 0 | 1, max: None } if !piece.is_empty() => {
                pieces(&[compile(inner)?], true, piece)
            }
            _ => None,
        };
        let shown: Vec<String> = rounds
            .unwrap_or_else(|| vec![piece])
            .iter()
            .map(|round| alphabet.show(round))
            .collect();
        let text = written(factor, alphabet);
        rows.push(vec![
            if matches!(factor, Regex::Union(_)) { format!("({text})") } else { text },
            shown.join(" · "),
        ]);
    }
    Some(Table::new(vec!["Part".to_owned(), "Matches".to_owned()], rows))
}
