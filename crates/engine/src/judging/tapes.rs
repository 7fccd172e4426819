//! A Turing machine's run, as its tapes step by step.

use std::ops::RangeInclusive;

use crate::outcome::feedback::Trace;
use crate::outcome::figure::{Figure, Snapshot, TapeWindow};
use formats::wording::{code, counted, shortened};
use formats::write::text::part;
use theory::alphabet::Symbol;
use theory::machine::Machine;
use theory::outcome::Outcome;
use theory::turing::machine::TuringMachine;
use theory::turing::program::Program;
use theory::turing::simulate::Run;
use theory::turing::tape::{Configuration, Tape};
use theory::turing::trial::MachineUnderTest;

/// A long run shows this many steps from its beginning, and this many from its end.
const FIRST: u64 = 12;
const LAST: u64 = 8;
/// A wide tape shows this many cells on each side of the head.
const REACH: isize = 14;

/// A step that is shown: its number, its configuration, and the instruction that follows.
struct ShownStep {
    step: u64,
    at: Configuration,
    next: Option<usize>,
}

pub fn follow(machine: &Machine, subject: &MachineUnderTest, word: &[Symbol]) -> Trace {
    let (program, turing) = (&subject.program, &subject.program.machine);
    let run = subject.run_patiently(word);
    let halts = matches!(run.outcome, Outcome::Accepts | Outcome::Rejects);
    let is_shown = |step: u64| {
        if halts { step <= FIRST || step + LAST > run.steps } else { step < FIRST + LAST }
    };
    let (mut moments, mut is_used) = (Vec::new(), vec![false; turing.instructions.len()]);
    program.replay(word, &run, if halts { run.steps } else { 10_000 }, |step, at, next| {
        if let Some(index) = next {
            is_used[index] = true;
        }
        if is_shown(step) {
            moments.push(ShownStep { step, at: at.clone(), next });
        }
    });
    let columns = shared_columns(&moments, turing.blank);
    let snapshot = |moment: &ShownStep| Snapshot {
        step: moment.step,
        state: shortened(&turing.states[moment.at.state.index()].name, 30),
        tapes: moment.at.tapes.iter().map(|tape| strip(tape, columns.clone(), turing)).collect(),
        next: moment.next.map_or_else(String::new, |index| shortened(&part(machine, index), 60)),
    };
    Trace {
        outcome: run.outcome,
        caption: caption(program, &run, &code(&machine.alphabet.show(word))),
        figures: vec![Figure::Tapes(moments.iter().map(snapshot).collect())],
        parts: (0..is_used.len()).filter(|&index| is_used[index]).collect(),
        last_state: halts.then_some(run.last.state),
    }
}

/// The cells that all rows show, so that their columns line up; `None` if they would not fit.
fn shared_columns(moments: &[ShownStep], blank: Symbol) -> Option<RangeInclusive<isize>> {
    let extent = |tape: &Tape| {
        let written = tape.written(blank);
        [written.start, written.end.max(1) - 1, tape.head]
            .map(|index| index as isize - tape.origin as isize)
    };
    let places = || moments.iter().flat_map(|moment| &moment.at.tapes).flat_map(extent);
    let (low, high) = (places().min()?, places().max()?);
    (high - low <= 2 * REACH).then_some(low..=high)
}

fn strip(
    tape: &Tape,
    columns: Option<RangeInclusive<isize>>,
    machine: &TuringMachine,
) -> TapeWindow {
    let shown = columns.unwrap_or(tape.position() - REACH..=tape.position() + REACH);
    let name = |place: isize| {
        let cell = tape.origin.checked_add_signed(place).and_then(|index| tape.cells.get(index));
        shortened(machine.tape_alphabet.name(*cell.unwrap_or(&machine.blank)), 8)
    };
    TapeWindow {
        head: (tape.position() - shown.start()) as usize,
        cells: shown.map(name).collect(),
    }
}

fn caption(program: &Program, run: &Run, shown: &str) -> String {
    let turing = &program.machine;
    let state = code(&turing.states[run.last.state.index()].name);
    let steps = counted(run.steps as usize, "step");
    let branch =
        if program.is_deterministic { "" } else { " No branch accepts; the longest is shown." };
    match run.outcome {
        Outcome::Accepts => format!("On {shown} the machine accepts in {state} after {steps}."),
        Outcome::Rejects if turing.rejecting.contains(&run.last.state) => {
            format!("On {shown} the machine rejects in {state} after {steps}.{branch}")
        }
        Outcome::Rejects
            if program.is_deterministic && program.applicable(&run.last).next().is_some() =>
        {
            format!("On {shown} the head falls off the left end of the tape after {steps}.")
        }
        Outcome::Rejects => {
            let cells: Vec<&str> =
                run.last.tapes.iter().map(|tape| turing.tape_alphabet.name(tape.read())).collect();
            let reading = code(&cells.join(" "));
            format!(
                "On {shown} the machine halts in {state} after {steps}, with no move on {reading}.{branch}"
            )
        }
        Outcome::Loops => format!(
            "On {shown} the machine never halts: it repeats a configuration, or runs off over blanks."
        ),
        Outcome::Hopeless => format!(
            "On {shown} the machine was still running after {steps}, and can no longer accept."
        ),
        Outcome::Unknown => format!("On {shown} the machine was still running after {steps}."),
    }
}
