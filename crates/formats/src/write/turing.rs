//! A Turing machine's instructions as text.

use super::names::{guarded, state};
use crate::wording::joined;
use theory::alphabet::{Alphabet, Symbol, words_of_length};
use theory::turing::machine::{Action, Instruction, Read, Shift, TuringMachine};

pub fn letter(shift: Shift) -> &'static str {
    match shift {
        Shift::Left => "L",
        Shift::Stay => "S",
        Shift::Right => "R",
    }
}

pub fn symbol(machine: &TuringMachine, symbol: Symbol) -> String {
    guarded(machine.tape_alphabet.name(symbol), ",|{}();")
}

fn read(machine: &TuringMachine, action: &Action) -> String {
    let listed =
        |symbols: &[Symbol]| joined(symbols.iter().map(|&cell| symbol(machine, cell)), ",");
    match &action.read {
        Read::OneOf(symbols) => listed(symbols),
        Read::NoneOf(symbols) if symbols.is_empty() => "any".to_owned(),
        Read::NoneOf(symbols) => format!("not {}", listed(symbols)),
    }
}

pub fn instruction(machine: &TuringMachine, step: &Instruction) -> String {
    let reads = step.actions.iter().map(|action| read(machine, action));
    let kept = |action: &Action| (machine.tapes > 1).then(|| read(machine, action));
    let writes = step.actions.iter().filter_map(|action| {
        action.write.map(|written| symbol(machine, written)).or_else(|| kept(action))
    });
    let moves = step.actions.iter().map(|action| letter(action.shift).to_owned());
    let [from, to] = [step.from, step.to].map(|id| state(&machine.states, id));
    format!("{from} {} -> {to} {}", joined(reads, " "), joined(writes.chain(moves), " "))
}

/// `a → X, R`, for each tape.
pub fn label(machine: &TuringMachine, step: &Instruction) -> String {
    let action = |action: &Action| {
        let write = action
            .write
            .map_or_else(String::new, |written| format!("{}, ", symbol(machine, written)));
        format!("{} → {write}{}", read(machine, action), letter(action.shift))
    };
    joined(step.actions.iter().map(action), " | ")
}

/// The same machine with one symbol read and one written on each tape. `None` if that takes
/// more than `most` instructions.
pub fn spelled_out(
    machine: &TuringMachine,
    inputs: &Alphabet,
    most: usize,
) -> Option<TuringMachine> {
    let mut plain = TuringMachine { instructions: Vec::new(), ..machine.clone() };
    inputs.names().iter().for_each(|name| _ = plain.tape_alphabet.intern(name));
    let width = plain.tape_alphabet.len();
    width
        .checked_pow(machine.tapes as u32)?
        .checked_mul(machine.instructions.len())
        .filter(|&work| work <= 1000 * most)?;
    for step in machine.by_state().concat().into_iter().map(|index| &machine.instructions[index]) {
        for cells in words_of_length(width, machine.tapes).filter(|cells| {
            step.actions.iter().zip(cells).all(|(action, &cell)| action.read.matches(cell))
        }) {
            let action = |(action, cell): (&Action, Symbol)| Action {
                read: Read::OneOf(vec![cell]),
                write: action.write.or(Some(cell)),
                shift: action.shift,
            };
            plain.instructions.push(Instruction {
                actions: step.actions.iter().zip(cells).map(action).collect(),
                ..step.clone()
            });
        }
    }
    (plain.instructions.len() <= most).then_some(plain)
}
