//! Where the fault is. Every sentence here states a fact that was computed, never a guess.

use super::keys::Construction;
use crate::exercise::answer::Answer;
use crate::outcome::feedback::{Hint, Trace};
use formats::wording::{code, listed};
use formats::write::text::part;
use theory::alphabet::{Symbol, Word, members_among};
use theory::context_free::grammar::{Grammar, Item, Rule};
use theory::context_free::intersect::first_common_word;
use theory::finding::Difference;
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::regular::automaton::{Automaton, Transition};
use theory::regular::dfa::Dfa;
use theory::regular::nerode::{Fault, fault};
use theory::state::StateId;
use theory::turing::machine::TuringMachine;

/// At most this many parts of a run are tested for being needed.
const MOST_SUSPECTS: usize = 30;

pub fn find(
    answer: Answer,
    task: &Construction,
    difference: &Difference,
    trace: &Trace,
) -> Option<Hint> {
    let (word, accepted) = difference.first()?;
    if let Some(&symbol) = word.iter().find(|symbol| symbol.index() >= answer.language.sigma) {
        return Some(foreign_word(answer.machine, symbol, trace));
    }
    let in_dfa = match &answer.machine.model {
        Model::Set(_) => return None,
        Model::Turing(turing) if !accepted => return Some(last_steps(answer, turing, word, trace)),
        Model::Automaton(automaton) => nerode(answer, task, automaton, word, trace),
        Model::Regex(_)
        | Model::Grammar(_)
        | Model::Unrestricted(_)
        | Model::Pda(_)
        | Model::Turing(_) => None,
    };
    in_dfa.or_else(|| {
        if accepted {
            needed_parts(answer, task, word, trace)
        } else {
            dead_end(answer, word, trace)
        }
    })
}

fn foreign_word(machine: &Machine, symbol: Symbol, trace: &Trace) -> Hint {
    let culprit = trace.parts.iter().copied().find(|&index| machine.model.part_uses(index, symbol));
    let subject =
        culprit.map_or_else(|| "The answer".to_owned(), |index| code(&part(machine, index)));
    let message = format!(
        "{subject} lets in {}, which is not in the alphabet. No word with it may be accepted.",
        code(machine.alphabet.name(symbol))
    );
    Hint::new("foreign-word", culprit.and_then(|index| machine.model.part_lines()[index]), message)
}

/// Where a Turing machine loses a word that it must accept.
fn last_steps(answer: Answer, machine: &TuringMachine, word: &[Symbol], trace: &Trace) -> Hint {
    let shown = code(&answer.machine.alphabet.show(word));
    let Some(state) = trace.last_state.map(|state| &machine.states[state.index()]) else {
        return Hint::new(
            "dead-end",
            None,
            format!("The machine must halt on {shown} in order to accept it."),
        );
    };
    let message = format!(
        "{shown} must be accepted, but its run ends in {}. Look at the last steps before it.",
        code(&state.name)
    );
    Hint::new("dead-end", state.line, message)
}

fn nerode(
    answer: Answer,
    task: &Construction,
    automaton: &Automaton,
    word: &[Symbol],
    trace: &Trace,
) -> Option<Hint> {
    let dfa = automaton.as_dfa(answer.language.symbols)?;
    let target = task.target.reference()?.language.dfa()?;
    let shown = |word: &[Symbol]| code(&answer.machine.alphabet.show(word));
    let named =
        |state: StateId| (code(automaton.name(state)), automaton.states[state.index()].line);
    Some(match fault(&dfa, target, word, &mut answer.language.budget())? {
        Fault::Stuck { state, read } => {
            let (name, line) = named(state);
            let message = format!(
                "{name} has no transition on {}, but {} must be accepted and needs one there.",
                shown(&word[read..=read]),
                shown(word)
            );
            Hint::new("missing-transition", line, message)
        }
        Fault::WrongMark { state } => {
            let (name, line) = named(state);
            let (is, must) = if dfa.is_accepting(state.0) {
                ("accepts", "rejected")
            } else {
                ("does not accept", "accepted")
            };
            Hint::new(
                "wrong-mark",
                line,
                format!(
                    "{name} {is}, but every word that ends there, such as {}, must be {must}.",
                    shown(word)
                ),
            )
        }
        Fault::Merged { state, member, other, suffix } => {
            let (name, line) = named(state);
            let entering = intruder(automaton, state, [&member, &other], word, trace);
            let continued = |start: &Word| {
                let alphabet = &answer.machine.alphabet;
                if suffix.is_empty() {
                    shown(start)
                } else {
                    code(&format!("{}·{}", alphabet.show(start), alphabet.show(&suffix)))
                }
            };
            let message = format!(
                "{} and {} both end in {name}, but {} must be accepted and {} rejected. The two need different states.",
                shown(&member),
                shown(&other),
                continued(&member),
                continued(&other)
            );
            Hint::new("merged-words", entering.map_or(line, |transition| transition.line), message)
        }
    })
}

/// The transition by which the run on `word` enters `state` after one of two words that it merges.
/// If both are on the run, the later one is the intruder.
fn intruder<'a>(
    automaton: &'a Automaton,
    state: StateId,
    merged: [&Word; 2],
    word: &[Symbol],
    trace: &Trace,
) -> Option<&'a Transition> {
    let steps = trace.parts.iter().map(|&index| &automaton.transitions[index]);
    let (_, entering) = steps.enumerate().rfind(|(read, transition)| {
        transition.to == state && merged.iter().any(|prefix| prefix[..] == word[..=*read])
    })?;
    Some(entering)
}

/// The parts without which the wrong word is rejected; of those, the ones that the fewest
/// rightly accepted words need too.
fn needed_parts(
    answer: Answer,
    task: &Construction,
    word: &[Symbol],
    trace: &Trace,
) -> Option<Hint> {
    let Answer { machine, language, .. } = answer;
    let mut used = trace.parts.clone();
    used.sort_unstable();
    used.dedup();
    let mut right_words =
        task.target.reference().map_or_else(Vec::new, |target| target.short_words().to_vec());
    right_words.extend(members_among(&task.examples).take(12).cloned());
    right_words.retain(|word| language.is_quickly_right(word, true));
    let damage = |&index: &usize| {
        let without = Language::of(
            &machine.with_model(machine.model.without_part(index)),
            &language.effort.brief(),
        )
        .ok()?;
        let lost =
            || right_words.iter().filter(|word| !without.is_quickly_right(word, true)).count();
        (without.run(word).accepted() == Some(false)).then(|| (lost(), index))
    };
    let needed: Vec<(usize, usize)> = used.iter().take(MOST_SUSPECTS).filter_map(damage).collect();
    let least = needed.iter().map(|&(lost, _)| lost).min();
    let suspects: Vec<usize> = if needed.is_empty() {
        used
    } else {
        needed.iter().filter(|&&(lost, _)| Some(lost) == least).map(|&(_, index)| index).collect()
    };
    let shown = code(&machine.alphabet.show(word));
    let Some(&first) = suspects.first() else {
        let state = &machine.model.graph()?.states[trace.last_state?.index()];
        return Some(Hint::new(
            "accepts-at-once",
            state.line,
            format!("The start state {} accepts {shown} without any move.", code(&state.name)),
        ));
    };
    let names = listed(suspects.iter().map(|&index| code(&part(machine, index))), "and");
    let way = if machine.model.graph().is_none() { "derivation of" } else { "accepting run on" };
    let message = format!(
        "{} {way} {shown} uses {names}. Look there first.",
        if needed.is_empty() { "One" } else { "Every" }
    );
    Some(Hint::new("needed-parts", machine.model.part_lines()[first], message))
}

/// The point at which a word that must be accepted is lost.
fn dead_end(answer: Answer, word: &[Symbol], trace: &Trace) -> Option<Hint> {
    let shown = |word: &[Symbol]| code(&answer.machine.alphabet.show(word));
    let graph = answer.machine.model.graph();
    let line = graph.and_then(|graph| graph.states[trace.last_state?.index()].line);
    let viable = viable_prefix(answer.language, word)?;
    let message = if viable < word.len() {
        let rest = if viable == 0 {
            String::new()
        } else {
            format!(", although some begin with {}", shown(&word[..viable]))
        };
        format!(
            "No word that the answer accepts begins with {}{rest}. That is where {} is lost.",
            shown(&word[..=viable]),
            shown(word)
        )
    } else if let Model::Grammar(grammar) = &answer.machine.model {
        return no_first_step(answer, grammar, word);
    } else if word.is_empty() {
        "The answer has no way to accept without reading a symbol, so it misses `ε`.".to_owned()
    } else {
        format!(
            "The answer accepts longer words that begin with {}, but has no way to stop there.",
            shown(word)
        )
    };
    Some(Hint::new("dead-end", line, message))
}

/// Says so if the terminals at the ends of the start variable's rules all rule the word out.
fn no_first_step(answer: Answer, grammar: &Grammar, word: &[Symbol]) -> Option<Hint> {
    let can_begin = |rule: &&Rule| {
        let (mut items, mut rest) = (&rule.right[..], Some(word));
        while let [Item::Terminal(symbol), inner @ ..] = items {
            (items, rest) = (inner, rest.and_then(|rest| rest.strip_prefix(&[*symbol])));
        }
        while let [inner @ .., Item::Terminal(symbol)] = items {
            (items, rest) = (inner, rest.and_then(|rest| rest.strip_suffix(&[*symbol])));
        }
        rest.is_some() && !items.is_empty()
    };
    let start_rules = || grammar.rules.iter().filter(|rule| rule.left == grammar.start);
    let (start, shown) =
        (code(grammar.name(grammar.start)), code(&answer.machine.alphabet.show(word)));
    let message = format!(
        "No rule for {start} can be the first step towards {shown}: the terminals at their ends do not fit."
    );
    start_rules()
        .find(can_begin)
        .is_none()
        .then(|| Hint::new("dead-end", start_rules().next().and_then(|rule| rule.line), message))
}

/// The length of the longest beginning of `word` that some word of the language has.
fn viable_prefix(language: &Language, word: &[Symbol]) -> Option<usize> {
    let (compiled, budget) = (language.context_free()?, &mut language.budget());
    let (mut viable, mut hopeless) = (0, word.len() + 1);
    while viable + 1 < hopeless {
        let middle = (viable + hopeless) / 2;
        let beginning = Dfa::starting_with(&word[..middle], language.symbols);
        *if first_common_word(&compiled.binary, &beginning, budget).ok()?.is_some() {
            &mut viable
        } else {
            &mut hopeless
        } = middle;
    }
    Some(viable)
}
