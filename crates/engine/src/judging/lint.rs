//! Warnings about what is probably a slip, whatever the verdict.

use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::lexical::keywords::keyword;
use formats::wording::{code, listed};
use formats::write::text::part;
use theory::alphabet::Symbol;
use theory::context_free::grammar::{Grammar, Variable};
use theory::context_free::pda::{Acceptance, Pda};
use theory::machine::{Graph, Machine, Model};
use theory::place::Line;
use theory::turing::machine::{Read, TuringAcceptance, TuringMachine};

/// What a machine is for. One that computes an output needs no accepting state.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Accepting,
    Computing,
}

pub fn warnings(machine: &Machine, purpose: Purpose) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    found.extend(foreign_symbols(machine));
    if let Some(graph) = machine.model.graph() {
        if purpose == Purpose::Accepting {
            found.extend(no_accepting_state(&machine.model, &graph));
        }
        found.extend(misspelt_state(&graph));
        found.extend(unreachable_states(&graph));
    }
    match &machine.model {
        Model::Grammar(grammar) => found.extend(useless_variables(grammar)),
        Model::Pda(pda) => found.extend(impossible_pops(pda, machine)),
        Model::Turing(turing) => {
            found.extend(impossible_reads(turing, machine));
            found.extend(move_after_the_end(turing, machine));
        }
        Model::Automaton(_) | Model::Regex(_) | Model::Unrestricted(_) | Model::Set(_) => {}
    }
    found
}

fn no_accepting_state(model: &Model, graph: &Graph) -> Option<Diagnostic> {
    let needs_one = match model {
        Model::Pda(pda) => matches!(pda.acceptance, Acceptance::FinalState | Acceptance::Both),
        Model::Turing(turing) => turing.customs.accepts != TuringAcceptance::ByHalting,
        Model::Automaton(_)
        | Model::Regex(_)
        | Model::Grammar(_)
        | Model::Unrestricted(_)
        | Model::Set(_) => true,
    };
    if !needs_one || graph.states.iter().any(|state| state.accepting) {
        return None;
    }
    let mut message = "No state is accepting, so every word is rejected.".to_owned();
    if matches!(model, Model::Turing(_)) {
        message += " Name one after `accept:`. In Morphett's format it is called `halt-accept`, \
            and on turingmachine.io `accept`.";
    }
    Some(Diagnostic::warning(Code::NoAcceptingState, None, message))
}

/// One warning for all the names, at the line of the first.
fn about(
    name: Code,
    items: Vec<(&str, Line)>,
    sentence: impl Fn(String) -> String,
) -> Option<Diagnostic> {
    let line = items.first()?.1;
    Some(Diagnostic::warning(
        name,
        line,
        sentence(listed(items.iter().map(|(text, _)| code(text)), "or")),
    ))
}

fn foreign_symbols(machine: &Machine) -> Option<Diagnostic> {
    let alphabet = &machine.alphabet;
    let foreign = &alphabet.names()[alphabet.sigma()..];
    let first = foreign.first()?;
    let lines = machine.model.part_lines();
    let line = (0..lines.len().min(500))
        .find(|&index| machine.model.part_uses(index, Symbol(alphabet.sigma() as u32)))
        .and_then(|index| lines[index]);
    let advice = match &first[..] {
        _ if foreign.len() > 3 => " If they are from a remark, start it with `//`.",
        "?" | "\u{fffd}" | "å" => {
            " If that was an ε, it was lost when the file was saved: save it as UTF-8, or write `eps`."
        }
        "e" | "E" => " For the empty word, write `ε` or `eps`, or leave the label blank in JFLAP.",
        _ if alphabet.declares(&first.to_lowercase()) => {
            " Capital and small letters are different symbols."
        }
        _ => "",
    };
    let declared = code(&alphabet.declared_names().join(", "));
    about(Code::ForeignSymbol, foreign.iter().map(|name| (&name[..], line)).collect(), |names| {
        format!("The exercise's alphabet, {declared}, has no {names}.{advice}")
    })
}

/// A state with no transition at all, beside one whose name differs only in case or punctuation.
fn misspelt_state(graph: &Graph) -> Option<Diagnostic> {
    let mut is_joined = vec![false; graph.states.len()];
    graph
        .arrows
        .iter()
        .flat_map(|&(from, to, _)| [from, to])
        .for_each(|id| is_joined[id.index()] = true);
    let states = |wanted: bool| {
        graph
            .states
            .iter()
            .zip(&is_joined)
            .filter(move |&(_, &joined)| joined == wanted)
            .map(|(state, _)| state)
    };
    states(false).take(10).find_map(|lone| {
        let twin = states(true).find(|other| keyword(&other.name) == keyword(&lone.name))?;
        let message = format!("{} has no transitions, and is another state than {}. Spell them alike if they are one.", code(&lone.name), code(&twin.name));
        Some(Diagnostic::warning(Code::SimilarNames, lone.line, message))
    })
}

fn impossible_reads(turing: &TuringMachine, machine: &Machine) -> Option<Diagnostic> {
    let actions = || {
        turing
            .instructions
            .iter()
            .flat_map(|step| step.actions.iter().map(|action| (action, step.line)))
    };
    let mut is_known: Vec<bool> = turing
        .tape_alphabet
        .names()
        .iter()
        .map(|name| machine.alphabet.find(name).is_some())
        .collect();
    let written = actions()
        .filter_map(|(action, _)| action.write.filter(|&symbol| !action.read.matches(symbol)));
    written.chain([turing.blank]).for_each(|symbol| is_known[symbol.index()] = true);
    let mut never = Vec::new();
    for (action, line) in actions() {
        if let Read::OneOf(symbols) = &action.read {
            let fresh = symbols
                .iter()
                .filter(|symbol| !std::mem::replace(&mut is_known[symbol.index()], true));
            never.extend(fresh.map(|&symbol| (turing.tape_alphabet.name(symbol), line)));
        }
    }
    let blank = code(turing.tape_alphabet.name(turing.blank));
    about(Code::ImpossibleRead, never, |names| {
        format!(
            "The tape never holds {names}: that is neither input, nor the blank {blank}, nor written."
        )
    })
}

fn move_after_the_end(turing: &TuringMachine, machine: &Machine) -> Option<Diagnostic> {
    let index = turing.instructions.iter().position(|step| turing.stops_in(step.from))?;
    let step = &turing.instructions[index];
    let (text, state) = (code(&part(machine, index)), code(&turing.states[step.from.index()].name));
    let verb = if turing.rejecting.contains(&step.from) { "rejects" } else { "accepts" };
    let message =
        format!("{text} is never taken: the machine {verb} and stops as soon as it is in {state}.");
    Some(Diagnostic::warning(Code::MoveFromFinalState, step.line, message))
}

fn unreachable_states(graph: &Graph) -> Option<Diagnostic> {
    let lost = graph.states.iter().zip(graph.depths()).filter(|(_, depth)| depth.is_none());
    about(
        Code::UnreachableState,
        lost.map(|(state, _)| (&state.name[..], state.line)).collect(),
        |names| format!("No path leads from the start to {names}."),
    )
}

fn useless_variables(grammar: &Grammar) -> impl Iterator<Item = Diagnostic> {
    let (alternatives, productive) = (grammar.alternatives(), grammar.productive());
    let mut is_reached = vec![false; grammar.names.len()];
    grammar
        .reached(&[grammar.start], |_| true)
        .iter()
        .for_each(|variable| is_reached[variable.index()] = true);
    let such_that = |test: &dyn Fn(usize) -> bool| -> Vec<(&str, Line)> {
        let line = |variable: Variable| {
            let mention =
                || grammar.rules.iter().find(|rule| rule.variables().any(|used| used == variable));
            alternatives[variable.index()]
                .first()
                .copied()
                .or_else(mention)
                .and_then(|rule| rule.line)
        };
        Variable::all(grammar.names.len())
            .filter(|variable| test(variable.index()))
            .map(|variable| (grammar.name(variable), line(variable)))
            .collect()
    };
    let start = code(grammar.name(grammar.start));
    let is_defined = |index: usize| !alternatives[index].is_empty();
    [
        about(Code::UndefinedVariable, such_that(&|index| !is_defined(index)), |names| format!("There is no rule for {names}, so a rule that uses it derives nothing.")),
        about(Code::UnproductiveVariable, such_that(&|index| is_defined(index) && !productive[index]), |names| {
            format!("No word can be derived from {names}: every derivation keeps a variable. Is a base case missing?")
        }),
        about(Code::UnreachableVariable, such_that(&|index| is_defined(index) && !is_reached[index]), |names| {
            format!("No derivation from the start variable {start} reaches {names}.")
        }),
    ]
    .into_iter()
    .flatten()
}

fn impossible_pops(pda: &Pda, machine: &Machine) -> Vec<Diagnostic> {
    let mut is_known = vec![false; pda.stack_alphabet.len()];
    pda.moves
        .iter()
        .flat_map(|step| step.push.strip_suffix(&step.pop[..]).unwrap_or(&step.push))
        .chain(&pda.initial_stack)
        .for_each(|symbol| is_known[symbol.index()] = true);
    let start = if pda.initial_stack.is_empty() {
        "empty".to_owned()
    } else {
        format!("as {}", code(&pda.stack_alphabet.spell(&pda.initial_stack)))
    };
    let warning = |index: usize| {
        let step = &pda.moves[index];
        let symbol = step
            .pop
            .iter()
            .find(|symbol| !std::mem::replace(&mut is_known[symbol.index()], true))?;
        let (name, text) = (code(pda.stack_alphabet.name(*symbol)), code(&part(machine, index)));
        Some(Diagnostic::warning(
            Code::ImpossiblePop,
            step.line,
            format!("{text} pops {name}, which is never on the stack. The stack starts {start}."),
        ))
    };
    (0..pda.moves.len()).filter_map(warning).take(4).collect()
}
