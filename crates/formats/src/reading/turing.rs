//! Collects a Turing machine's states and instructions, whatever format they come from.

use rustc_hash::FxHashSet;

use super::builder::{Ends, States, without_repeats};
use super::reader::Reader;
use crate::code::Code;
use crate::lexical::signs::Sign;
use crate::wording::code;
use theory::alphabet::{Alphabet, Symbol};
use theory::machine::Model;
use theory::place::Line;
use theory::state::StateId;
use theory::turing::machine::{
    Action, Instruction, LeftEnd, Read, Shift, TuringAcceptance, TuringConventions, TuringMachine,
};

pub const MOST_TAPES: usize = 8;

/// A head's move as FLACI and Automatarium save it. Anything but `L` and `R` leaves it in place.
pub fn left_or_right(direction: &str) -> Shift {
    match direction {
        "L" => Shift::Left,
        "R" => Shift::Right,
        _ => Shift::Stay,
    }
}

pub struct TuringBuilder {
    pub states: States,
    pub rejecting: Vec<StateId>,
    pub instructions: Vec<Instruction>,
    pub tape_alphabet: Alphabet,
    pub customs: TuringConventions,
}

impl TuringBuilder {
    /// The blank is the first tape symbol.
    pub const BLANK: Symbol = Symbol(0);

    pub fn new(blank: &str, reader: &Reader) -> Self {
        let (states, rejecting, instructions) = Default::default();
        Self {
            states,
            rejecting,
            instructions,
            tape_alphabet: Alphabet::new([blank]),
            customs: reader.context.conventions.customs,
        }
    }

    /// For a tool with conventions of its own, which hold where the course sets none.
    pub fn of_tool(
        blank: &str,
        accepts: TuringAcceptance,
        left_end: LeftEnd,
        reader: &Reader,
    ) -> Self {
        let (mut builder, course) = (Self::new(blank, reader), &reader.context.conventions);
        if !course.is_stated("tm_acceptance") {
            builder.customs.accepts = accepts;
        }
        if !course.is_stated("tape") {
            builder.customs.left_end = left_end;
        }
        builder
    }

    /// Adds an instruction from what it reads, what it writes and its move on each tape.
    pub fn add_named(
        &mut self,
        (from, to): Ends,
        steps: &[(&str, &str, Shift)],
        line: Line,
        reader: &mut Reader,
    ) -> Option<()> {
        let action = |&(read, write, shift): &(&str, &str, Shift)| Action {
            read: Read::OneOf(vec![self.symbol(read, reader)]),
            write: Some(self.symbol(write, reader)),
            shift,
        };
        let actions = steps.iter().map(action).collect();
        self.add(Instruction { from, to, actions, line }, reader)
    }

    pub fn symbol(&mut self, name: &str, reader: &Reader) -> Symbol {
        // `▢` is an ordinary tape symbol, unless the machine or the course names it as the blank.
        let is_sign = Sign::Blank.is(name) && name != "▢";
        let is_blank = name.is_empty() || is_sign && !reader.alphabet.declares(name);
        if is_blank { Self::BLANK } else { self.tape_alphabet.intern(name) }
    }

    pub fn add(&mut self, instruction: Instruction, reader: &mut Reader) -> Option<()> {
        if !instruction.actions.iter().any(|action| action.read.is_empty()) {
            self.instructions.push(instruction);
        }
        reader.room_for_rules(self.instructions.len())
    }

    /// A state without moves rejects or accepts by its name, unless the author has marked others.
    fn mark_by_name(&mut self, reader: &mut Reader) {
        let has_marks = self.states.list.iter().any(|state| state.accepting);
        let sources: FxHashSet<StateId> = self.instructions.iter().map(|step| step.from).collect();
        for id in StateId::all(self.states.list.len()) {
            let state = &self.states.list[id.index()];
            let (name, halts) = (state.name.to_lowercase(), !sources.contains(&id));
            if halts && name.contains("rej") && !state.accepting {
                self.rejecting.push(id);
            } else if halts && name.contains("acc") && !name.contains("no") && !has_marks {
                let message = format!("{} accepts, because of its name.", code(&state.name));
                reader.assume(Code::AssumedAccepting, state.line, message);
                self.states.accept(id);
            }
        }
    }

    /// Whether a symbol looks like a mark that the machine leaves. With no exercise to give an
    /// alphabet, the other symbols are taken for the input's.
    fn is_marker(&self, symbol: Symbol) -> bool {
        let is_odd = |c: char| c.is_uppercase() || !c.is_alphanumeric() || c > 'w';
        let mut actions = self.instructions.iter().flat_map(|step| &step.actions);
        self.tape_alphabet.name(symbol).starts_with(is_odd)
            && actions.any(|action| action.write == Some(symbol) && !action.read.matches(symbol))
    }

    pub fn finish(
        mut self,
        tapes: usize,
        how_to_start: &str,
        reader: &mut Reader,
    ) -> Option<Model> {
        if tapes > MOST_TAPES || self.tape_alphabet.len() + reader.alphabet.len() > Alphabet::MAX {
            let message = format!(
                "The limits are {MOST_TAPES} tapes and {} symbols, and the machine has more.",
                Alphabet::MAX
            );
            return reader.fail(Code::TooLarge, None, message);
        }
        let blank = self.tape_alphabet.name(Self::BLANK);
        if reader.alphabet.declares(blank) {
            return reader.syntax(None, format!("The blank, {}, is a symbol of the input. Choose another with a line such as `blank: □`.", code(blank)));
        }
        if reader.context.conventions.names_halt_states {
            self.mark_by_name(reader);
        }
        if reader.alphabet.declared() == 0 {
            for symbol in Symbol::all(self.tape_alphabet.len()).skip(1) {
                if !self.is_marker(symbol) {
                    reader.alphabet.intern(self.tape_alphabet.name(symbol));
                }
            }
        }
        let (states, starts) = self.states.finish(how_to_start, reader)?;
        let instructions =
            without_repeats(self.instructions, |step| (step.from, step.to, step.actions.clone()));
        let Self { rejecting, tape_alphabet, customs, .. } = self;
        Some(Model::Turing(TuringMachine {
            states,
            starts,
            rejecting,
            tape_alphabet,
            blank: Self::BLANK,
            tapes,
            instructions,
            customs,
        }))
    }
}
