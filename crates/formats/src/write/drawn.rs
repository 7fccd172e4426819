//! A machine as a diagram must show it to be read back: a diagram has no place for headers.

use super::names::{guarded, quote};
use super::text;
use crate::wording::joined;
use theory::alphabet::{Alphabet, Symbol, Word};
use theory::context_free::pda::{Move, Pda};
use theory::machine::{Machine, Model};
use theory::state::{State, StateId, fresh_name};

/// The same language from a machine whose stack starts empty, and whose blank is `□`.
pub fn self_contained(mut machine: Machine) -> Machine {
    match &mut machine.model {
        Model::Pda(pda) if !pda.initial_stack.is_empty() => start_on(pda, Word::new(), "s"),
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

/// Adds a state that becomes the only start state. Returns it, and the start states that were.
pub(super) fn add_start(
    states: &mut Vec<State>,
    starts: &mut Vec<StateId>,
    stem: &str,
) -> (StateId, Vec<StateId>) {
    let name = fresh_name(stem, |name| states.iter().any(|state| state.name == name));
    states.push(State::new(name, false));
    let start = StateId(states.len() as u32 - 1);
    (start, std::mem::replace(starts, vec![start]))
}

/// Makes a PDA start on another stack, in a new state whose moves put the old stack in its place.
pub(super) fn start_on(pda: &mut Pda, stack: Word, stem: &str) {
    let push = std::mem::replace(&mut pda.initial_stack, stack);
    let (from, old_starts) = add_start(&mut pda.states, &mut pda.starts, stem);
    for to in old_starts {
        let (pop, push) = (pda.initial_stack.clone(), push.clone());
        pda.moves.push(Move { from, read: Word::new(), pop, to, push, line: None });
    }
}

/// A word in which each symbol shows where it ends.
fn word(word: &[Symbol], alphabet: &Alphabet) -> String {
    let symbol = |&symbol: &Symbol| match alphabet.name(symbol) {
        name if name.chars().nth(1).is_some() || ["e", "_"].contains(&name) => quote(name),
        name => guarded(name, ",(){}[]|;/<>-"),
    };
    if word.is_empty() { "ε".to_owned() } else { joined(word.iter().map(symbol), " ") }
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
