//! Whether a wrong answer would be right with other names for its symbols, as `0, 1` for `a, b`.

use crate::course::settings::Hints;
use crate::exercise::answer::Answer;
use crate::outcome::comparison::caveat;
use crate::outcome::feedback::Hint;
use formats::wording::{code, listed};
use theory::alphabet::{Alphabet, Symbol, words_of_length};
use theory::finding::Finding;
use theory::language::Language;
use theory::machine::{Machine, Model};

/// With more symbols to rename, or to choose from, there are too many ways to try.
const MOST_SYMBOLS: usize = 4;

/// The foreign symbols that a machine reads, and the exercise's symbols that it never reads.
fn foreign_and_unused(machine: &Machine) -> (Vec<Symbol>, Vec<Symbol>) {
    let mut is_read = vec![false; machine.alphabet.len()];
    machine.model.clone().for_each_symbol(&mut |symbol| is_read[symbol.index()] = true);
    let is_foreign = |symbol: &Symbol| symbol.index() >= machine.alphabet.declared();
    Symbol::all(is_read.len())
        .filter(|symbol| is_read[symbol.index()] == is_foreign(symbol))
        .partition(is_foreign)
}

/// `compare` holds a renamed machine against the exercise.
pub fn find(answer: Answer, compare: impl Fn(&Alphabet, &Language) -> Finding) -> Option<Hint> {
    let alphabet = &answer.machine.alphabet;
    let has_use = answer.exercise.settings.scoring.partial_credit || answer.shows(Hints::Location);
    if !has_use
        || alphabet.len() == alphabet.declared()
        || matches!(answer.machine.model, Model::Turing(_))
    {
        return None;
    }
    let (foreign, unused) = foreign_and_unused(answer.machine);
    if foreign.is_empty() || foreign.len() > unused.len() || unused.len() > MOST_SYMBOLS {
        return None;
    }
    let are_distinct =
        |picks: &Vec<Symbol>| (1..picks.len()).all(|at| !picks[..at].contains(&picks[at]));
    words_of_length(unused.len(), foreign.len()).filter(are_distinct).find_map(|picks| {
        let pairs: Vec<(Symbol, Symbol)> =
            foreign.iter().zip(picks).map(|(&old, pick)| (old, unused[pick.index()])).collect();
        let mut renamed = answer.machine.clone();
        renamed.model.for_each_symbol(&mut |symbol| {
            *symbol = pairs.iter().find(|(old, _)| old == symbol).map_or(*symbol, |&(_, new)| new);
        });
        let finding = compare(alphabet, &Language::of(&renamed, &answer.language.effort).ok()?);
        let change = |&(old, new): &(Symbol, Symbol)| {
            format!("{} for {}", code(alphabet.name(new)), code(alphabet.name(old)))
        };
        let changes = listed(pairs.iter().map(change), "and");
        let message = format!(
            "The answer would be right with the exercise's own symbols: {changes}{}.",
            caveat(&finding)
        );
        finding.agrees().then(|| Hint::new("renamed-symbols", None, message))
    })
}
