//! Machines in the text forms, whole or one rule or transition at a time.

use super::names::{guarded, quote, state};
use super::regex::regex;
use super::turing;
use crate::wording::joined;
use theory::alphabet::{Alphabet, Symbol};
use theory::context_free::grammar::{Grammar, Item, Rule};
use theory::context_free::pda::{Move, Pda};
use theory::machine::{Graph, Machine, Model};
use theory::regular::automaton::{Automaton, Label, Transition};
use theory::state::StateId;

pub fn label(label: &Label, alphabet: &Alphabet) -> String {
    match label {
        Label::Empty => "ε".to_owned(),
        Label::Symbol(symbol) => alphabet.name(*symbol).to_owned(),
        Label::Word(word) => alphabet.spell(word),
        Label::Regex(expression) => format!("({})", regex(expression, alphabet)),
    }
}

pub fn transition(automaton: &Automaton, transition: &Transition, alphabet: &Alphabet) -> String {
    let text = label(&transition.label, alphabet);
    let read = match transition.label {
        Label::Symbol(_) => guarded(&text, ","),
        _ => text,
    };
    format!(
        "{} {read} -> {}",
        state(&automaton.states, transition.from),
        state(&automaton.states, transition.to)
    )
}

/// A string of a grammar's symbols, spaced if any name is long.
pub fn items(names: &[String], items: &[Item], alphabet: &Alphabet) -> String {
    let is_spaced =
        alphabet.has_long_symbols() || names.iter().any(|name| name.chars().nth(1).is_some());
    let item = |item: &Item| match *item {
        Item::Variable(variable) => names[variable.index()].clone(),
        Item::Terminal(symbol) => match alphabet.name(symbol) {
            name if name.chars().nth(1).is_some()
                || name.starts_with(char::is_uppercase)
                || names.iter().any(|variable| variable == name) =>
            {
                quote(name)
            }
            name => guarded(name, "|/<;.\\$`"),
        },
    };
    if items.is_empty() {
        "ε".to_owned()
    } else {
        joined(items.iter().map(item), if is_spaced { " " } else { "" })
    }
}

/// Rules with one left side, on one line.
pub fn rules(grammar: &Grammar, rules: &[&Rule], alphabet: &Alphabet) -> String {
    let left = rules.first().map_or("", |rule| grammar.name(rule.left));
    let rights = rules.iter().map(|rule| items(&grammar.names, &rule.right, alphabet));
    format!("{left} -> {}", joined(rights, " | "))
}

fn symbols(word: &[Symbol], alphabet: &Alphabet, gap: &str) -> String {
    let names: Vec<String> =
        word.iter().map(|&symbol| guarded(alphabet.name(symbol), ",|{};")).collect();
    if word.is_empty() {
        "ε".to_owned()
    } else {
        names.join(if names.iter().any(|name| name.contains('"')) { " " } else { gap })
    }
}

fn stack(pda: &Pda, word: &[Symbol]) -> String {
    symbols(word, &pda.stack_alphabet, if pda.stack_alphabet.has_long_symbols() { " " } else { "" })
}

fn pda_move(pda: &Pda, step: &Move, alphabet: &Alphabet) -> String {
    let (from, to) = (state(&pda.states, step.from), state(&pda.states, step.to));
    format!(
        "{from} {} {} -> {to} {}",
        symbols(&step.read, alphabet, ""),
        stack(pda, &step.pop),
        stack(pda, &step.push)
    )
}

/// One transition, move or rule of a machine, by its index.
pub fn part(machine: &Machine, index: usize) -> String {
    let alphabet = &machine.alphabet;
    match &machine.model {
        Model::Automaton(automaton) => {
            transition(automaton, &automaton.transitions[index], alphabet)
        }
        Model::Regex(expression) => regex(expression, alphabet),
        Model::Grammar(grammar) => rules(grammar, &[&grammar.rules[index]], alphabet),
        Model::Pda(pda) => pda_move(pda, &pda.moves[index], alphabet),
        Model::Turing(tm) => turing::instruction(tm, &tm.instructions[index]),
        Model::Unrestricted(grammar) => [&grammar.rules[index].left, &grammar.rules[index].right]
            .map(|side| items(&grammar.names, side, alphabet))
            .join(" -> "),
        Model::Set(_) => String::new(),
    }
}

fn header(key: &str, values: impl Iterator<Item = String>) -> String {
    format!("{key}: {}", joined(values, ", ")).trim_end().to_owned()
}

/// The `start:` and `accept:` lines.
pub(crate) fn state_headers(graph: &Graph) -> [String; 2] {
    let accepting =
        StateId::all(graph.states.len()).filter(|id| graph.states[id.index()].accepting);
    [
        header("start", graph.starts.iter().map(|&id| state(graph.states, id))),
        header("accept", accepting.map(|id| state(graph.states, id))),
    ]
}

fn alphabet_header(key: &str, alphabet: &Alphabet) -> String {
    header(key, alphabet.names().iter().map(|name| guarded(name, ",{};")))
}

/// A line for each variable that has rules. The start variable's is first, and is always there.
fn grammar_lines(grammar: &Grammar, alphabet: &Alphabet) -> Vec<String> {
    let mut groups = grammar.alternatives();
    let of_start = groups.remove(grammar.start.index());
    let name = grammar.name(grammar.start);
    let first = if of_start.is_empty() {
        format!("{name} -> {name}")
    } else {
        rules(grammar, &of_start, alphabet)
    };
    let others = groups.iter().filter(|group| !group.is_empty());
    [first].into_iter().chain(others.map(|group| rules(grammar, group, alphabet))).collect()
}

pub fn machine(machine: &Machine) -> String {
    let alphabet = &machine.alphabet;
    let mut lines = Vec::new();
    if let Some(graph) = machine.model.graph() {
        if matches!(machine.model, Model::Turing(_))
            || alphabet.has_long_symbols()
            || alphabet.names().iter().any(|name| !name.starts_with(char::is_alphanumeric))
        {
            lines.push(alphabet_header("alphabet", alphabet));
        }
        lines.extend(state_headers(&graph));
    }
    match &machine.model {
        Model::Regex(expression) => {
            let text = regex(expression, alphabet);
            // Without the alphabet, Σ would shrink and a run of letters could pass for prose.
            if text.contains(['Σ', '~']) || alphabet.len() > 3 {
                lines.push(alphabet_header("alphabet", alphabet));
            }
            lines.push(text);
        }
        Model::Grammar(grammar) => lines.extend(grammar_lines(grammar, alphabet)),
        Model::Pda(pda) => {
            lines.push(alphabet_header("stack alphabet", &pda.stack_alphabet));
            lines.push(format!("stack: {}", stack(pda, &pda.initial_stack)));
        }
        Model::Turing(tm) => {
            if !tm.rejecting.is_empty() {
                lines.push(header("reject", tm.rejecting.iter().map(|&id| state(&tm.states, id))));
            }
            lines.push(format!("blank: {}", turing::symbol(tm, tm.blank)));
        }
        Model::Unrestricted(grammar) => {
            let start = [Item::Variable(grammar.start)];
            let (first, rest): (Vec<usize>, Vec<usize>) =
                (0..grammar.rules.len()).partition(|&index| grammar.rules[index].left == start);
            lines.extend(first.into_iter().chain(rest).map(|index| part(machine, index)));
        }
        Model::Automaton(_) | Model::Set(_) => {}
    }
    let arrows = machine.model.graph().map_or(0, |graph| graph.arrows.len());
    lines.extend((0..arrows).map(|index| part(machine, index)));
    lines.join("\n") + "\n"
}

/// What a diagram shows on the arrow of one transition or move.
pub fn arrow_label(machine: &Machine, index: usize) -> String {
    let alphabet = &machine.alphabet;
    match &machine.model {
        Model::Automaton(automaton) => label(&automaton.transitions[index].label, alphabet),
        Model::Pda(pda) => {
            let (step, stack) = (&pda.moves[index], &pda.stack_alphabet);
            format!(
                "{}, {} → {}",
                alphabet.show(&step.read),
                stack.show(&step.pop),
                stack.show(&step.push)
            )
        }
        Model::Turing(tm) => turing::label(tm, &tm.instructions[index]),
        Model::Regex(_) | Model::Grammar(_) | Model::Unrestricted(_) | Model::Set(_) => {
            part(machine, index)
        }
    }
}
