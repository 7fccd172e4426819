//! Worked steps in the notation that is read back.

use formats::wording::joined;
use formats::write::text;
use theory::alphabet::Alphabet;
use theory::context_free::grammar::Grammar;
use theory::state::State;
use theory::stepwise::forms::Sentential;
use theory::stepwise::runs::{RunConfiguration, Stepper};
use theory::stepwise::subsets::StateSet;

pub fn state_set(set: &StateSet, states: &[State]) -> String {
    let names: Vec<&str> = set.iter().map(|state| &states[state.index()].name[..]).collect();
    if names.is_empty() { "∅".to_owned() } else { format!("{{{}}}", names.join(",")) }
}

pub fn configuration(
    at: &RunConfiguration,
    stepper: &Stepper,
    states: &[State],
    alphabet: &Alphabet,
) -> String {
    let state = at.states.first().map_or("", |state| &states[state.index()].name);
    match stepper {
        Stepper::Path(_) => format!("({state}, {})", alphabet.show(&at.rest)),
        Stepper::Sets(_) => {
            format!("({}, {})", state_set(&at.states, states), alphabet.show(&at.rest))
        }
        Stepper::Pda(pda) => format!(
            "({state}, {}, {})",
            alphabet.show(&at.rest),
            pda.stack_alphabet.show(&at.stack)
        ),
        Stepper::Turing(program) => {
            let (tape, blank) = (&program.machine.tape_alphabet, [program.machine.blank]);
            let rest = tape.spell(if at.rest.is_empty() { &blank } else { &at.rest });
            format!("{} {state} {rest}", tape.spell(&at.left)).trim_start().to_owned()
        }
    }
}

pub fn derivation(forms: &[Sentential], grammar: &Grammar, alphabet: &Alphabet) -> String {
    joined(forms.iter().map(|form| text::items(&grammar.names, form, alphabet)), "\n=> ")
}

/// Rows of cells, in columns.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| cell.chars().count()).max().unwrap_or(0)
    };
    let padded = |(column, cell): (usize, &String)| format!("{cell:0$}", width(column));
    let line = |row: &Vec<String>| joined(row.iter().enumerate().map(padded), "  ");
    joined(rows.iter().map(|row| line(row).trim_end().to_owned()), "\n")
}
