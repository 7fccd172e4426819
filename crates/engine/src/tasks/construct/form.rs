//! The requirements that only make sense once the language is right: being minimal, being
//! unambiguous, and halting.

use super::keys::{Construction, Target};
use crate::exercise::answer::Answer;
use crate::judging::trace;
use crate::outcome::feedback::Feedback;
use crate::outcome::figure::Figure;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::wording::code;
use theory::alphabet::Word;
use theory::context_free::ambiguity::{Ambiguity, first_ambiguity};
use theory::context_free::binary::BinaryGrammar;
use theory::context_free::cyk::Chart;
use theory::context_free::grammar::Grammar;
use theory::language::Engine;
use theory::machine::{Machine, Model};
use theory::regular::automaton::Automaton;
use theory::regular::dfa::DEAD;
use theory::slices::SliceLimits;
use theory::state::StateId;
use theory::turing::trial::NonHaltingWords;

/// What the checks of an answer's form found.
#[derive(Default)]
pub struct FormCheck {
    pub diagnostics: Vec<Diagnostic>,
    pub feedback: Feedback,
    /// A check stopped too early to say anything.
    pub is_open: bool,
}

/// What a search through many words found. No model has more than one such search.
pub enum WordSearch {
    Unsearched,
    Trees(Ambiguity),
    Runs(NonHaltingWords),
}

pub fn search_words(answer: Answer, task: &Construction) -> WordSearch {
    let (language, required) = (answer.language, &task.requirements);
    match (&answer.machine.model, &language.engine) {
        (Model::Grammar(_), Engine::ContextFree(compiled)) if required.unambiguous => {
            let depth =
                SliceLimits::new(language.effort.max_length, language.sigma, &language.effort);
            WordSearch::Trees(first_ambiguity(&compiled.binary, language.symbols, depth))
        }
        (_, Engine::Turing(subject)) => WordSearch::Runs(match &task.target {
            Target::Language(target) => {
                subject.stalls(target.language.probes(), true, required.halts)
            }
            Target::Sealed(seal) => subject.stalls(&seal.words, true, required.halts),
            Target::Examples => subject.stalls(&task.examples, false, required.halts),
        }),
        (
            _,
            Engine::Regular(_)
            | Engine::ContextFree(_)
            | Engine::Rewriting(_)
            | Engine::Set(_)
            | Engine::Truncated(_),
        ) => WordSearch::Unsearched,
    }
}

pub fn check(answer: Answer, task: &Construction, search: &WordSearch) -> FormCheck {
    let required = &task.requirements;
    match (&answer.machine.model, &answer.language.engine, search) {
        (Model::Automaton(automaton), ..) if required.minimal => FormCheck {
            diagnostics: redundancy(automaton, answer.machine).into_iter().collect(),
            ..FormCheck::default()
        },
        (Model::Grammar(grammar), Engine::ContextFree(compiled), WordSearch::Trees(found)) => {
            ambiguity(answer, grammar, &compiled.binary, found)
        }
        (.., WordSearch::Runs(stalls)) if required.halts => as_decider(answer, stalls),
        (.., WordSearch::Runs(stalls)) => as_recogniser(answer, stalls),
        (
            Model::Automaton(_)
            | Model::Regex(_)
            | Model::Grammar(_)
            | Model::Unrestricted(_)
            | Model::Pda(_)
            | Model::Turing(_)
            | Model::Set(_),
            _,
            WordSearch::Unsearched | WordSearch::Trees(_),
        ) => FormCheck::default(),
    }
}

/// Why a DFA is not minimal. It may have a dead state or not.
fn redundancy(automaton: &Automaton, machine: &Machine) -> Option<Diagnostic> {
    let dfa = automaton.as_dfa(machine.alphabet.len())?;
    let violation = |state: usize, complaint: String| {
        let message =
            format!("The DFA is not minimal: {} {complaint}.", code(&automaton.states[state].name));
        Diagnostic::error(Code::NotMinimal, automaton.states[state].line, message)
    };
    if let Some(state) = machine.model.graph()?.depths().iter().position(Option::is_none) {
        return Some(violation(state, "cannot be reached".to_owned()));
    }
    let (classes, mut first) = (dfa.classes(), vec![DEAD; dfa.len() + 1]);
    (0..dfa.len()).find_map(|state| {
        let twin = std::mem::replace(&mut first[classes[state] as usize], state as u32);
        (twin != DEAD).then(|| {
            violation(
                state,
                format!(
                    "and {} accept the same continuations, so they can be merged",
                    code(automaton.name(StateId(twin)))
                ),
            )
        })
    })
}

fn ambiguity(
    answer: Answer,
    grammar: &Grammar,
    binary: &BinaryGrammar,
    found: &Ambiguity,
) -> FormCheck {
    let (language, alphabet) = (answer.language, &answer.machine.alphabet);
    match found {
        Ambiguity::Found(word) => {
            let message = format!(
                "The grammar is ambiguous: {} has two parse trees, and no shorter word has.",
                code(&alphabet.show(word))
            );
            let derivations = Chart::parse(binary, word)
                .map(|chart| [chart.derivation(), chart.other_derivation()])
                .unwrap_or_default();
            let trees = derivations
                .into_iter()
                .flatten()
                .filter_map(|rules| trace::tree(grammar, &rules, alphabet));
            FormCheck {
                diagnostics: vec![Diagnostic::error(Code::Ambiguous, None, message)],
                feedback: Feedback {
                    evidence: trees.map(Figure::Tree).collect(),
                    ..Feedback::default()
                },
                is_open: false,
            }
        }
        Ambiguity::NoneBelow(lengths) => {
            let checked = lengths.checked_sub(1);
            let note = |length: usize| {
                let message = format!(
                    "No word up to length {length} has two parse trees. Longer words were not checked."
                );
                Diagnostic::note(Code::UnambiguousSoFar, None, message)
            };
            FormCheck {
                diagnostics: checked.map(note).into_iter().collect(),
                feedback: Feedback::default(),
                is_open: checked < Some(language.effort.least_length(language.sigma)),
            }
        }
    }
}

fn as_decider(answer: Answer, stalls: &NonHaltingWords) -> FormCheck {
    let Some(word) = stalls.endless.as_ref().or(stalls.unfinished.as_ref()) else {
        return FormCheck::default();
    };
    let shown = code(&answer.machine.alphabet.show(word));
    let diagnostic = if stalls.endless.is_some() {
        let message = format!(
            "The machine never halts on {shown}, and the exercise asks for one that halts on every word."
        );
        Diagnostic::error(Code::DoesNotHalt, None, message)
    } else {
        let message = format!("The machine was still running on {shown} when its steps ran out.");
        Diagnostic::warning(Code::StillRunning, None, message)
    };
    FormCheck {
        diagnostics: vec![diagnostic],
        feedback: Feedback { trace: trace::if_shown(answer, word), ..Feedback::default() },
        is_open: stalls.endless.is_none(),
    }
}

/// A recogniser need not halt outside its language, but is told where it does not.
fn as_recogniser(answer: Answer, stalls: &NonHaltingWords) -> FormCheck {
    let shown = |word: &Word| code(&answer.machine.alphabet.show(word));
    let mut diagnostics = Vec::new();
    if let Some(word) = stalls.endless.as_ref().map(shown) {
        let message = format!(
            "The machine never halts on {word}. It need not: the word is outside the language."
        );
        diagnostics.push(Diagnostic::note(Code::DoesNotHalt, None, message));
    }
    if let Some(word) = stalls.unfinished.as_ref().map(shown) {
        let message = format!(
            "On some words outside the language, such as {word}, the machine was still running \
             when its steps ran out. Such a word counts as checked only once the machine \
             halts, or can no longer come to accept."
        );
        diagnostics.push(Diagnostic::note(Code::StillRunning, None, message));
    }
    FormCheck { diagnostics, ..FormCheck::default() }
}
