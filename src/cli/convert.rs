//! `nerode convert`

use std::path::PathBuf;

use Representation::{Dot, Jff, Mermaid, Svg, Text, Tikz};
use clap::ValueEnum;

use super::failure::{Failure, print_problems};
use super::loose_file::{ReadingArguments, compile};
use super::{CommandResult, print};
use crate::course::Course;
use crate::report::folder::write_whole;
use engine::{Sketch, svg_document};
use formats::wording::ShownPath;
use formats::write::names::name_variables;
use formats::write::turing::spelled_out;
use formats::write::{drawn, jff, text};
use theory::alphabet::Alphabet;
use theory::budget::{Budget, Effort};
use theory::context_free::normalize::{chomsky, inlined, merged};
use theory::context_free::pda::{Acceptance, Pda};
use theory::language::{Engine, Language};
use theory::machine::{Machine, Model};
use theory::place::Point;
use theory::regular::automaton::Automaton;
use theory::regular::determinize::determinize;
use theory::regular::dfa::Dfa;
use theory::regular::eliminate::to_regex;
use theory::turing::machine::{LeftEnd, TuringAcceptance, TuringMachine};
use theory::turing::standard::standardised;

pub const MOST_INSTRUCTIONS: usize = 10_000;

/// What a model answer may be.
pub const SOLUTIONS: [Representation; 5] = [
    Representation::Minimal,
    Representation::Regex,
    Representation::Cfg,
    Representation::Cnf,
    Representation::Pda,
];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Representation {
    /// A complete DFA, by the subset construction
    Dfa,
    /// The minimal complete DFA
    Minimal,
    /// A regular expression
    Regex,
    /// A context-free grammar
    Cfg,
    /// A grammar in Chomsky normal form
    Cnf,
    /// A pushdown automaton that is right under every mode of acceptance
    Pda,
    /// The same machine in Nerode's text form
    Text,
    /// The same machine as a JFLAP 7 file
    Jff,
    /// A state diagram
    Svg,
    /// A state diagram for Graphviz
    Dot,
    /// A state diagram for LaTeX, which reads back as the same language
    Tikz,
    /// A state diagram for Markdown, which reads back as the same language
    Mermaid,
}

#[derive(clap::Args)]
pub struct ConvertArguments {
    /// A file in any format that students may use, or an exercise's .toml file for its target
    file: PathBuf,
    /// What to make; a format may follow a representation, as in minimal,svg
    #[arg(long, required = true, value_delimiter = ',', value_name = "T")]
    to: Vec<Representation>,
    /// Write to this file, and not to standard output; .jff, .svg_document, .dot, .tikz and .mmd imply a format
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadingArguments,
}

pub fn run(arguments: ConvertArguments) -> CommandResult {
    use Representation::{Dot, Minimal, Pda, Svg};
    let (mut machine, mut positions, effort) = source(&arguments)?;
    let cannot = |cause: String| format!("cannot convert {}: {cause}", arguments.file.shown());
    let (format, mut steps) = plan(&arguments)?;
    let language = |machine: &Machine| compile(machine, &effort, &arguments.file);
    let is_picture = matches!(format, Svg | Dot);
    let needs_states = is_picture || matches!(format, Tikz | Mermaid);
    if steps.is_empty() && matches!(machine.model, Model::Set(_)) && !needs_states {
        steps.push(if language(&machine)?.dfa().is_some() { Minimal } else { Representation::Cfg });
    }
    if needs_states && steps.is_empty() && machine.model.graph().is_none() {
        steps.push(if language(&machine)?.dfa().is_some() { Minimal } else { Pda });
    }
    // No file says how a PDA accepts, so one that is written must not depend on it.
    if !is_picture
        && steps.is_empty()
        && matches!(&machine.model, Model::Pda(pda) if pda.acceptance != Acceptance::FinalState)
    {
        steps.push(Pda);
    }
    for step in steps {
        machine.model = represent(&machine, &language(&machine)?, step)
            .map_err(|cause| cannot(cause.to_owned()))?;
        positions.clear();
    }
    if let (Model::Turing(turing), false) = (&machine.model, is_picture) {
        let mut spelled = spelled_for(format, turing, &machine.alphabet).map_err(cannot)?;
        // A one-way tape that only the file's tool implies would be lost. JFLAP's writer sees to that itself.
        if turing.customs.left_end != LeftEnd::Open
            && format != Jff
            && !arguments.reading.has_conventions()
        {
            let cause =
                || cannot("its one-way tapes cannot be rewritten as two-way ones".to_owned());
            let marker =
                ["⊢", "$", "@"].into_iter().find(|name| spelled.tape_alphabet.find(name).is_none());
            spelled = marker
                .and_then(|marker| standardised(&spelled, marker, MOST_INSTRUCTIONS))
                .ok_or_else(cause)?;
            positions.clear();
        }
        machine.model = Model::Turing(spelled);
    }
    if format == Dot && !matches!(machine.model, Model::Automaton(_)) {
        anstream::eprintln!(
            "note: a diagram leaves out the starting stack and the blank; to keep the machine, use text or jff"
        );
    }
    let written = written_as(format, &machine, &positions).map_err(cannot)?;
    match &arguments.out {
        Some(path) => write_whole(path, written.as_bytes())?,
        None => print(&written)?,
    }
    Ok(true)
}

/// The machine to convert, where its states were drawn, and the steps that it may take.
fn source(arguments: &ConvertArguments) -> Result<(Machine, Vec<Point>, Effort), Failure> {
    let path = &arguments.file;
    if !path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
        let document = arguments.reading.read(path)?;
        return Ok((document.machine, document.positions, Effort::default()));
    }
    let (exercise, warnings) = Course::load_exercise(path)?;
    print_problems(&warnings);
    let target = exercise.task.language().map(|target| &target.machine);
    let machine = target.or(exercise.given.as_ref().map(|given| &given.machine));
    let cause = || format!("cannot convert {}: it has no `[target]` or `[given]`", path.shown());
    Ok((machine.ok_or_else(cause)?.clone(), Vec::new(), exercise.settings.effort))
}

/// The format to write, and the representations to go through first.
fn plan(arguments: &ConvertArguments) -> Result<(Representation, Vec<Representation>), String> {
    let (formats, steps): (Vec<_>, Vec<_>) =
        arguments.to.iter().partition(|to| matches!(to, Text | Jff | Svg | Dot | Tikz | Mermaid));
    let extension = arguments.out.as_ref().and_then(|out| out.extension()?.to_str());
    let format = match (&formats[..], extension) {
        ([format], _) => *format,
        ([], Some("jff")) => Jff,
        ([], Some("svg")) => Svg,
        ([], Some("dot")) => Dot,
        ([], Some("tikz")) => Tikz,
        ([], Some("mmd")) => Mermaid,
        ([], _) => Text,
        _ => {
            return Err(
                "--to takes one of text, jff, svg_document, dot, tikz and mermaid at a time"
                    .to_owned(),
            );
        }
    };
    Ok((format, steps))
}

/// A Turing machine without wildcards. On failure, the cause.
fn spelled_for(
    format: Representation,
    machine: &TuringMachine,
    inputs: &Alphabet,
) -> Result<TuringMachine, String> {
    let runs_on = machine.customs.accepts != TuringAcceptance::ByEntering
        && machine.instructions.iter().any(|step| machine.states[step.from.index()].accepting);
    if runs_on && format != Jff {
        return Err(
            "it goes on from an accepting state, which only a JFLAP file can say".to_owned()
        );
    }
    let cause = "it has too many instructions once its wildcards are spelled out";
    spelled_out(machine, inputs, MOST_INSTRUCTIONS).ok_or_else(|| cause.to_owned())
}

/// On failure, the cause.
fn written_as(
    format: Representation,
    machine: &Machine,
    positions: &[Point],
) -> Result<String, String> {
    let sketch = |machine: &Machine| Sketch::of(machine, positions, &[], &[]);
    let drawn = || sketch(machine).ok_or("only a machine with states can be drawn");
    let in_full = || {
        Sketch::in_full(&drawn::self_contained(machine.clone()), positions)
            .ok_or("only a machine with states can be drawn")
    };
    match format {
        Tikz if in_full()?.edges.len() > 600 && positions.is_empty() => {
            Err("it has too many transitions to lay out; try `--to mermaid`".to_owned())
        }
        Tikz => Ok(in_full()?.tikz()),
        Mermaid => Ok(in_full()?.mermaid().join("\n") + "\n"),
        Representation::Jff => jff::machine(machine, |machine| {
            sketch(machine).map(|sketch| sketch.placed()).unwrap_or_default()
        }),
        Representation::Svg if drawn()?.edges.len() > 600 => {
            Err("it has too many transitions to draw; try `--to dot`".to_owned())
        }
        Representation::Svg => Ok(svg_document(&drawn()?)),
        Representation::Dot => Ok(drawn()?.dot()),
        _ => Ok(text::machine(machine)),
    }
}

pub fn represent(
    machine: &Machine,
    language: &Language,
    to: Representation,
) -> Result<Model, &'static str> {
    if let Some(cause) = obstacle(language) {
        return Err(cause);
    }
    let budget = &mut language.budget();
    let minimal = || {
        let is_regular = matches!(language.engine, Engine::Regular(_));
        language.dfa().ok_or(if is_regular {
            TOO_LARGE
        } else {
            "its structure does not show that its language is regular"
        })
    };
    let automaton = |dfa: &Dfa| {
        let complete = if dfa.accepting.contains(&true) {
            dfa.completed(language.symbols)
        } else {
            Dfa::everything(language.symbols).complement(language.symbols)
        };
        Model::Automaton(Automaton::from_dfa(&complete))
    };
    if let (Representation::Dfa, Engine::Regular(nfa)) = (to, &language.engine) {
        return Ok(automaton(&determinize(nfa, budget).map_err(|_| TOO_LARGE)?));
    }
    let mut grammar = match to {
        Representation::Dfa | Representation::Minimal => return minimal().map(automaton),
        Representation::Regex => {
            return to_regex(minimal()?, &mut Budget::new(100_000))
                .map(Model::Regex)
                .map_err(|_| TOO_LARGE);
        }
        _ => {
            let mut grammar = language.context_free().ok_or(TOO_LARGE)?.grammar.clone();
            if matches!(machine.model, Model::Set(_)) {
                grammar = inlined(&grammar, budget).map_err(|_| TOO_LARGE)?;
            }
            let grammar = &grammar;
            if to == Representation::Cnf {
                chomsky(grammar, budget)
            } else {
                merged(grammar, budget)
            }
            .map_err(|_| TOO_LARGE)?
        }
    };
    name_variables(&mut grammar, &machine.alphabet, |_| true);
    if to != Representation::Pda {
        return Ok(Model::Grammar(grammar));
    }
    let fits = grammar.names.len() + machine.alphabet.len() < Alphabet::MAX;
    fits.then(|| Model::Pda(Pda::from_grammar(&grammar, &machine.alphabet))).ok_or(TOO_LARGE)
}

const TOO_LARGE: &str = "the result would be too large";

/// Why a language has no other representation at all.
fn obstacle(language: &Language) -> Option<&'static str> {
    match language.engine {
        Engine::Set(_) | Engine::Truncated(_) if language.context_free().is_none() => {
            Some(if language.is_too_large() {
                TOO_LARGE
            } else {
                "no automaton or grammar was found for this set"
            })
        }
        Engine::Turing(_) | Engine::Rewriting(_) => Some(
            "the language of a Turing machine or an unrestricted grammar has no other representation here",
        ),
        Engine::Regular(_) | Engine::ContextFree(_) | Engine::Set(_) | Engine::Truncated(_) => None,
    }
}
