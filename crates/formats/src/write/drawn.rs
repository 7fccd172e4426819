//! A machine as a diagram must show it to be read back: a diagram has no place for headers.

use super::names::{guarded, quote};
use super::text;
use theory::alphabet::{Alphabet, Symbol, Word};
use theory::context_free::pda::Move;
use theory::machine::{Machine, Model};
use theory::state::{State, StateId};

/// The same language from a machine whose stack starts empty, and whose blank is `□`.
pub fn self_contained(mut machine: Machine) -> Machine {
    match &mut machine.model {
        Model::Pda(pda) if !pda.initial_stack.is_empty() => {
            let is_free = |name: &String| pda.states.iter().all(|state| state.name != *name);
            let name = (0..)
                .map(|count| format!("s{}", "'".repeat(count)))
                .find(is_free)
                .unwrap_or_default();
            let (from, push) =
                (StateId(pda.states.len() as u32), std::mem::take(&mut pda.initial_stack));
            pda.states.push(State { name, accepting: false, line: None });
            let starts = std::mem::replace(&mut pda.starts, vec![from]);
            let first = |to| Move {
                from,
                read: Word::new(),
                pop: Word::new(),
                to,
                push: push.clone(),
                line: None,
            };
            pda.moves.extend(starts.into_iter().map(first));
        }
        Model::Turing(turing) => {
            let name = |symbol: Symbol| {
                if symbol == turing.blank { "□" } else { turing.tape_alphabet.name(symbol) }
            };
            if turing.tape_alphabet.find("□").is_none() {
                turing.tape_alphabet =
                    Alphabet::new(Symbol::all(turing.tape_alphabet.len()).map(name));
            }
            turing.instructions.retain(|step| !turing.rejecting.contains(&step.from));
        }
        Model::Pda(_)
        | Model::Automaton(_)
        | Model::Regex(_)
        | Model::Grammar(_)
        | Model::Unrestricted(_)
        | Model::Set(_) => {}
    }
    machine
}

/// A word in which each symbol shows where it ends.
fn word(word: &[Symbol], alphabet: &Alphabet) -> String {
    let symbol = |&symbol: &Symbol| match alphabet.name(symbol) {
        name if name.chars().nth(1).is_some() || ["e", "_"].contains(&name) => quote(name),
        name => guarded(name, ",(){}[]|;/<>-"),
    };
    if word.is_empty() {
        "ε".to_owned()
    } else {
        word.iter().map(symbol).collect::<Vec<_>>().join(" ")
    }
}

/// The label of one transition or move.
pub fn label(machine: &Machine, index: usize) -> String {
    let Model::Pda(pda) = &machine.model else { return text::arrow_label(machine, index) };
    let (step, stack) = (&pda.moves[index], &pda.stack_alphabet);
    let read = match &step.read[..] {
        [_, _, ..] => quote(&machine.alphabet.spell(&step.read)),
        short => word(short, &machine.alphabet),
    };
    format!("{read}, {} → {}", word(&step.pop, stack), word(&step.push, stack))
}
