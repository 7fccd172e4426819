//! Finds long words that a Turing machine accepts, by running it with its input left open.
//!
//! This is symbolic execution, one length at a time. Each input cell stands for a set of symbols, and
//! a run branches when it first treats some of them differently. Scanning or copying a cell does not
//! branch, so a palindrome costs as many branches as it has comparisons. The invariant is that every
//! word that fits a branch's sets has that branch's run.
//!
//! Branches are resumed at random, and first those that take an instruction which no other has taken.
//! The search is seeded and bounded by its steps, so it promises no word; it only never gives a wrong one.

use super::tape::{Configuration, Tape};
use super::trial::MachineUnderTest;
use crate::alphabet::{Symbol, Word, shortlex};
use crate::budget::{Budget, Exhausted};
use crate::random::Random;

/// After this many dead ends below one branch, another gets its turn.
const DEAD_ENDS: usize = 32;

/// One length may use this part of the steps that are left.
const SHARE: u64 = 8;

/// Input symbols, as bits. Of a larger alphabet, only the first 64 are tried.
type SymbolSet = u64;

fn symbols_in(set: SymbolSet) -> impl Iterator<Item = Symbol> {
    let rests = std::iter::successors(Some(set), |rest| Some(rest & rest.wrapping_sub(1)));
    rests.take_while(|&rest| rest != 0).map(|rest| Symbol(rest.trailing_zeros()))
}

/// The words that have one of a set of symbols in each place.
#[derive(Clone, Debug)]
pub struct WordTemplate(Vec<SymbolSet>);

impl WordTemplate {
    pub fn word(&self, random: &mut Random) -> Word {
        let pick = |&set: &SymbolSet| symbols_in(set).nth(random.below(set.count_ones() as usize));
        self.0.iter().filter_map(pick).collect()
    }

    /// A word that mostly repeats a symbol where it can, as long carries need.
    pub fn word_in_runs(&self, random: &mut Random) -> Word {
        let mut word = self.word(random);
        for place in 1..word.len() {
            if self.0[place] >> word[place - 1].0 & 1 == 1 && random.below(6) > 0 {
                word[place] = word[place - 1];
            }
        }
        word
    }
}

/// How the runs that are looked for end.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Accepting,
    Halting,
}

/// A run so far. A cell past the tape alphabet holds the input's symbol of that place.
#[derive(Clone)]
struct OpenRun {
    at: Configuration,
    input: WordTemplate,
    steps: u64,
}

/// One way for a run to go on.
#[derive(Clone, Copy)]
struct Fork {
    next: NextStep,
    /// The place of the input that is under a head, and the symbols with which it goes this way.
    narrowed: Option<(usize, SymbolSet)>,
}

#[derive(Clone, Copy)]
enum NextStep {
    /// Two open cells are read at once, so one is settled first.
    Settle,
    Halt,
    /// An instruction, and one tape symbol in the open cell that allows it.
    Take(usize, Option<Symbol>),
}

struct OpenSearch<'a> {
    subject: &'a MachineUnderTest,
    ending: Ending,
    random: Random,
    budget: Budget,
    /// The branches that wait, each with the way that it will go.
    waiting: Vec<(OpenRun, Fork)>,
    forks: Vec<Fork>,
    /// For each instruction, and each state's halt: whether a branch of this length has taken it.
    is_taken: Vec<bool>,
    /// Those that were first taken since a branch was last chosen.
    fresh: Vec<usize>,
}

impl MachineUnderTest {
    /// Templates of the lengths from `from` on whose words all end so. The first lengths get the
    /// most; any length gets more for instructions that no template has used yet.
    pub fn templates(&self, from: usize, ending: Ending, steps: u64) -> Vec<WordTemplate> {
        let mut search = OpenSearch::new(self, ending);
        let mut is_covered = vec![false; search.is_taken.len()];
        let any = SymbolSet::MAX.checked_shr(64 - self.sigma.min(64) as u32).unwrap_or(0);
        let (mut templates, mut left, mut fruitful) = (Vec::new(), steps, 0);
        for length in (from..=self.effort.max_length).filter(|_| any != 0) {
            let quota = self.effort.samples.div_ceil(2 * (fruitful + 1));
            let (allowed, before) = (left / SHARE, templates.len());
            search.start(WordTemplate(vec![any; length]), allowed);
            while let Some(template) = search.next(templates.len() - before < quota) {
                let covers_more = search.fresh.iter().any(|&part| !is_covered[part]);
                if covers_more || templates.len() - before < quota {
                    search.fresh.iter().for_each(|&part| is_covered[part] = true);
                    templates.push(template);
                }
            }
            left -= allowed - search.budget.left();
            fruitful += usize::from(templates.len() > before);
        }
        templates
    }

    /// Accepted words that are longer than the surveyed ones, in shortlex order.
    pub fn long_members(&self, steps: u64) -> Vec<Word> {
        let random = &mut Random::new(5);
        let templates = self.templates(self.survey().len(), Ending::Accepting, steps);
        let mut words: Vec<Word> = templates.iter().map(|template| template.word(random)).collect();
        words.sort_by(shortlex);
        words.dedup();
        words
    }

    /// A part of a template whose words all end so.
    pub fn narrowed(
        &self,
        template: WordTemplate,
        ending: Ending,
        steps: u64,
    ) -> Option<WordTemplate> {
        let mut search = OpenSearch::new(self, ending);
        search.start(template, steps);
        search.next(true)
    }
}

impl<'a> OpenSearch<'a> {
    fn new(subject: &'a MachineUnderTest, ending: Ending) -> Self {
        let machine = &subject.program.machine;
        Self {
            subject,
            ending,
            random: Random::new(4),
            budget: Budget::new(0),
            waiting: Vec::new(),
            forks: Vec::new(),
            is_taken: vec![false; machine.instructions.len() + machine.states.len()],
            fresh: Vec::new(),
        }
    }

    fn start(&mut self, input: WordTemplate, steps: u64) {
        let program = &self.subject.program;
        self.budget = Budget::new(steps);
        self.is_taken.fill(false);
        self.waiting.clear();
        for &state in &program.machine.starts {
            let mut at = program.initial(state, &vec![Symbol(0); input.0.len()]);
            let first = at.tapes[0].origin + usize::from(program.machine.customs.starts_before);
            for place in 0..input.0.len() {
                at.tapes[0].cells[first + place] = self.open_cell(place);
            }
            self.waiting.push((
                OpenRun { at, input: input.clone(), steps: 0 },
                Fork { next: NextStep::Settle, narrowed: None },
            ));
        }
    }

    fn open_cell(&self, place: usize) -> Symbol {
        Symbol((self.subject.program.machine.tape_alphabet.len() + place) as u32)
    }

    fn place_of(&self, cell: Symbol) -> Option<usize> {
        cell.index().checked_sub(self.subject.program.machine.tape_alphabet.len())
    }

    /// The instruction or halt that a fork takes, if no branch has yet.
    fn untaken(&self, run: &OpenRun, fork: &Fork) -> Option<usize> {
        let part = match fork.next {
            NextStep::Settle => return None,
            NextStep::Halt => {
                self.subject.program.machine.instructions.len() + run.at.state.index()
            }
            NextStep::Take(instruction, _) => instruction,
        };
        (!self.is_taken[part]).then_some(part)
    }

    /// The next template. Unless `wants_any`, only branches that take something new are resumed.
    fn next(&mut self, wants_any: bool) -> Option<WordTemplate> {
        loop {
            self.budget.spend(1 + self.waiting.len() / 16).ok()?;
            let novel =
                self.waiting.iter().rposition(|(run, fork)| self.untaken(run, fork).is_some());
            let last = self.waiting.len().checked_sub(1)?;
            let chosen = novel.or(wants_any.then(|| self.random.below(last + 1)))?;
            self.waiting.swap(chosen, last);
            self.fresh.clear();
            for _ in 0..DEAD_ENDS {
                let (run, fork) = self.waiting.pop()?;
                if let Some(template) = self.follow(run, fork).ok()? {
                    return Some(template);
                }
                if self.waiting.len() == last {
                    break;
                }
            }
        }
    }

    /// Follows one branch to its end, and leaves those that it passes waiting.
    fn follow(
        &mut self,
        mut run: OpenRun,
        mut fork: Fork,
    ) -> Result<Option<WordTemplate>, Exhausted> {
        let most_steps = self.subject.steps_on_length(run.input.0.len()) / 4;
        while run.steps < most_steps {
            if let Some(part) = self.untaken(&run, &fork) {
                self.is_taken[part] = true;
                self.fresh.push(part);
            }
            if let Some((place, symbols)) = fork.narrowed {
                run.input.0[place] = symbols;
            }
            match fork.next {
                NextStep::Halt => return Ok(Some(run.input)),
                NextStep::Take(..) if !self.take(&mut run, &fork) => break,
                NextStep::Take(..) | NextStep::Settle => {}
            }
            self.list_forks(&mut run)?;
            let Some(chosen) = self.choose(&run)? else { break };
            fork = chosen;
        }
        Ok(None)
    }

    /// One of the listed forks. The others wait.
    fn choose(&mut self, run: &OpenRun) -> Result<Option<Fork>, Exhausted> {
        if self.forks.len() < 2 {
            return Ok(self.forks.pop());
        }
        let novel = self.forks.iter().position(|fork| self.untaken(run, fork).is_some());
        let chosen =
            self.forks.swap_remove(novel.unwrap_or_else(|| self.random.below(self.forks.len())));
        let cells: usize = run.at.tapes.iter().map(|tape| tape.cells.len()).sum();
        self.budget.spend(self.forks.len() * (4 + cells / 16))?;
        self.waiting.extend(self.forks.drain(..).map(|fork| (run.clone(), fork)));
        Ok(Some(chosen))
    }

    /// Returns false if a head falls off its tape.
    fn take(&self, run: &mut OpenRun, fork: &Fork) -> bool {
        let NextStep::Take(instruction, _) = fork.next else { return true };
        for (index, tape) in run.at.tapes.iter_mut().enumerate() {
            tape.cells[tape.head] = self.written(fork, index, tape.read());
        }
        run.steps += 1;
        let program = &self.subject.program;
        program.advance(&mut run.at, &program.machine.instructions[instruction])
    }

    /// What a fork leaves in the cell under a head. A copy of the open cell stays open.
    fn written(&self, fork: &Fork, tape: usize, cell: Symbol) -> Symbol {
        let NextStep::Take(instruction, assumed) = fork.next else { return cell };
        match (
            self.subject.program.machine.instructions[instruction].actions[tape].write,
            fork.narrowed,
        ) {
            (Some(symbol), Some((place, _))) if symbol != cell && Some(symbol) == assumed => {
                self.open_cell(place)
            }
            (symbol, _) => symbol.unwrap_or(cell),
        }
    }

    fn has_same_effect(&self, run: &OpenRun, a: &Fork, b: &Fork) -> bool {
        let (NextStep::Take(first, _), NextStep::Take(second, _)) = (a.next, b.next) else {
            return matches!((a.next, b.next), (NextStep::Halt, NextStep::Halt));
        };
        let [first, second] =
            [first, second].map(|index| &self.subject.program.machine.instructions[index]);
        first.to == second.to
            && run.at.tapes.iter().enumerate().all(|(index, tape)| {
                first.actions[index].shift == second.actions[index].shift
                    && self.written(a, index, tape.read()) == self.written(b, index, tape.read())
            })
    }

    /// Lists the ways on that may still end well.
    fn list_forks(&mut self, run: &mut OpenRun) -> Result<(), Exhausted> {
        let program = &self.subject.program;
        let (mut open, mut has_second) = (None, false);
        for tape in &mut run.at.tapes {
            let Some(place) = self.place_of(tape.read()) else { continue };
            let symbols = run.input.0[place];
            if symbols.is_power_of_two() {
                tape.cells[tape.head] = program.on_tape(Symbol(symbols.trailing_zeros()));
            } else {
                has_second |= *open.get_or_insert(place) != place;
            }
        }
        self.forks.clear();
        let Some(place) = open else { return self.add_forks(run, None) };
        for symbol in symbols_in(run.input.0[place]) {
            if has_second {
                self.forks
                    .push(Fork { next: NextStep::Settle, narrowed: Some((place, 1 << symbol.0)) });
            } else {
                self.add_forks(run, Some((place, symbol)))?;
            }
        }
        Ok(())
    }

    /// Adds the ways on with this input symbol in the open cell, if there is such a cell.
    fn add_forks(
        &mut self,
        run: &OpenRun,
        assumed: Option<(usize, Symbol)>,
    ) -> Result<(), Exhausted> {
        let (program, state) = (&self.subject.program, run.at.state);
        self.budget.spend(program.cost(state) as usize)?;
        let narrowed = assumed.map(|(place, symbol)| (place, 1 << symbol.0));
        let on_tape = assumed.map(|(_, symbol)| program.on_tape(symbol));
        let takes_any_end = self.ending == Ending::Halting;
        let mut halts = true;
        for &index in program.instructions_in(state) {
            let step = &program.machine.instructions[index];
            let read = |tape: &Tape| self.place_of(tape.read()).and(on_tape).unwrap_or(tape.read());
            if !step
                .actions
                .iter()
                .zip(&run.at.tapes)
                .all(|(action, tape)| action.read.matches(read(tape)))
            {
                continue;
            }
            halts = false;
            if takes_any_end || program.has_hope(step.to) {
                self.merge(run, Fork { next: NextStep::Take(index, on_tape), narrowed });
            }
        }
        if halts && (takes_any_end || program.machine.accepts_in(state)) {
            self.merge(run, Fork { next: NextStep::Halt, narrowed });
        }
        Ok(())
    }

    /// Symbols that have the same effect share a fork.
    fn merge(&mut self, run: &OpenRun, fork: Fork) {
        let Some(twin) =
            self.forks.iter().position(|known| self.has_same_effect(run, known, &fork))
        else {
            return self.forks.push(fork);
        };
        if let (Some((_, symbols)), Some((_, more))) =
            (&mut self.forks[twin].narrowed, fork.narrowed)
        {
            *symbols |= more;
        }
    }
}
