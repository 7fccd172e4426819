//! A Turing machine's run, as its tapes step by step.

use super::figure::{Figure, Snapshot, Strip};
use super::trace::Trace;
use crate::formats::wording::{code, counted, shortened};
use crate::formats::write::text::part;
use crate::theory::alphabet::Symbol;
use crate::theory::machine::Machine;
use crate::theory::outcome::Outcome;
use crate::theory::turing::tape::{Configuration, Tape};
use crate::theory::turing::trial::Subject;

/// A long run shows this many steps from its beginning, and this many from its end.
const FIRST: u64 = 12;
const LAST: u64 = 8;
/// A wide tape shows this many cells on each side of the head.
const REACH: isize = 14;

pub fn follow(trace: &mut Trace, machine: &Machine, subject: &Subject, word: &[Symbol]) {
    let (program, own) = (&subject.program, &subject.program.machine);
    let run = program.run(word, subject.patient_steps(word));
    let halts = matches!(run.outcome, Outcome::Accepts | Outcome::Rejects);
    let (mut kept, mut is_used) = (Vec::new(), vec![false; own.instructions.len()]);
    program.replay(word, &run, if halts { run.steps } else { 10_000 }, |step, at, next| {
        next.into_iter().for_each(|index| is_used[index] = true);
        if step < FIRST + if halts { 1 } else { LAST } || halts && step + LAST > run.steps {
            kept.push((step, at.clone(), next));
        }
    });
    // All rows show the same cells where they fit, so that the columns line up.
    let extent = |tape: &Tape| {
        let written = tape.written(own.blank);
        [written.start, written.end.max(1) - 1, tape.head]
            .map(|index| index as isize - tape.origin as isize)
    };
    let places = || kept.iter().flat_map(|(_, at, _)| &at.tapes).flat_map(extent);
    let (low, high) = (places().min().unwrap_or(0), places().max().unwrap_or(0));
    let strip = |tape: &Tape| {
        let shown = if high - low <= 2 * REACH {
            low..=high
        } else {
            tape.position() - REACH..=tape.position() + REACH
        };
        let cell = |place: isize| {
            tape.origin
                .checked_add_signed(place)
                .and_then(|index| tape.cells.get(index))
                .copied()
                .unwrap_or(own.blank)
        };
        Strip {
            head: (tape.position() - shown.start()) as usize,
            cells: shown.map(|place| shortened(own.tape_alphabet.name(cell(place)), 8)).collect(),
        }
    };
    let snapshot = |(step, at, next): &(u64, Configuration, Option<usize>)| Snapshot {
        step: *step,
        state: shortened(&own.states[at.state.index()].name, 30),
        tapes: at.tapes.iter().map(strip).collect(),
        next: next.map_or_else(String::new, |index| shortened(&part(machine, index), 60)),
    };
    let (shown, state) =
        (code(&machine.alphabet.show(word)), code(&own.states[run.last.state.index()].name));
    let (steps, reading) = (
        counted(run.steps as usize, "step"),
        run.last
            .tapes
            .iter()
            .map(|tape| own.tape_alphabet.name(tape.read()))
            .collect::<Vec<_>>()
            .join(" "),
    );
    let branch = if program.is_deterministic || run.outcome == Outcome::Accepts {
        ""
    } else {
        " No branch accepts; the longest is shown."
    };
    trace.caption = match run.outcome {
        Outcome::Accepts => format!("On {shown} the machine accepts in {state} after {steps}."),
        Outcome::Rejects if own.rejecting.contains(&run.last.state) => {
            format!("On {shown} the machine rejects in {state} after {steps}.{branch}")
        }
        Outcome::Rejects
            if program.is_deterministic && program.applicable(&run.last).next().is_some() =>
        {
            format!("On {shown} the head falls off the left end of the tape after {steps}.")
        }
        Outcome::Rejects => format!(
            "On {shown} the machine halts in {state} after {steps}, with no move on {}.{branch}",
            code(&reading)
        ),
        Outcome::Loops => format!(
            "On {shown} the machine never halts: it repeats a configuration, or runs off over blanks."
        ),
        Outcome::Unknown => format!("On {shown} the machine was still running after {steps}."),
    };
    trace.figures.push(Figure::Tapes(kept.iter().map(snapshot).collect()));
    (trace.parts, trace.last_state) = (
        (0..is_used.len()).filter(|&index| is_used[index]).collect(),
        halts.then_some(run.last.state),
    );
}
