//! The requirements that only make sense once the language is right: being minimal, being
//! unambiguous, and halting.

use super::feedback::figure::Figure;
use super::feedback::trace;
use super::judge::{Answer, Judgement};
use super::results::Verdict;
use super::score;
use crate::course::settings::Hints;
use crate::course::target::Target;
use crate::formats::diagnostic::{Diagnostic, Severity};
use crate::formats::wording::code;
use crate::theory::context_free::ambiguity::{Ambiguity, first_ambiguity};
use crate::theory::context_free::cyk::Chart;
use crate::theory::language::Engine;
use crate::theory::machine::{Machine, Model};
use crate::theory::regular::automaton::Automaton;
use crate::theory::regular::dfa::DEAD;
use crate::theory::slices::Depth;
use crate::theory::state::StateId;

/// Settles the verdict and the score of an answer with the right language.
pub fn settle(answer: Answer, judgement: &mut Judgement) {
    let required = &answer.exercise.requirements;
    if required.minimal
        && let Model::Automaton(automaton) = &answer.machine.model
    {
        judgement.diagnostics.extend(redundancy(automaton, answer.machine));
    }
    let is_settled =
        (!required.unambiguous || ambiguity(answer, judgement)) && halting(answer, judgement);
    let comparison = &mut judgement.comparison;
    if judgement.diagnostics.iter().any(|diagnostic| diagnostic.severity == Severity::Error) {
        comparison.verdict = Verdict::WrongForm;
        comparison.summary =
            format!("The language is right, but the form is not. {}", comparison.summary);
        judgement.score = score::wrong_form(answer.exercise);
    } else if is_settled {
        judgement.score = score::full(answer.exercise);
    } else {
        comparison.verdict = Verdict::Undecided;
        comparison.summary = "The language is right, but the check of its form ran out of steps. A person should look.".to_owned();
    }
}

/// Why a DFA is not minimal. It may have a dead state or not.
fn redundancy(automaton: &Automaton, machine: &Machine) -> Option<Diagnostic> {
    let dfa = automaton.as_dfa(machine.alphabet.len())?;
    let violation = |state: usize, complaint: String| {
        let message =
            format!("The DFA is not minimal: {} {complaint}.", code(&automaton.states[state].name));
        Diagnostic::error("not-minimal", automaton.states[state].line, message)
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

/// Looks for an ambiguous word. Returns false if the search stopped too early to say anything.
fn ambiguity(answer: Answer, judgement: &mut Judgement) -> bool {
    let (Model::Grammar(grammar), Some(own)) =
        (&answer.machine.model, answer.language.context_free())
    else {
        return true;
    };
    let (language, alphabet) = (answer.language, &answer.machine.alphabet);
    let depth = Depth::new(language.effort.max_length, language.sigma, &language.effort);
    match first_ambiguity(&own.binary, language.symbols, depth) {
        Ambiguity::Found(word) => {
            let message = format!(
                "The grammar is ambiguous: {} has two parse trees, and no shorter word has.",
                code(&alphabet.show(&word))
            );
            judgement.diagnostics.push(Diagnostic::error("ambiguous", None, message));
            let derivations = Chart::parse(&own.binary, &word)
                .map(|chart| [chart.derivation(), chart.other_derivation()])
                .unwrap_or_default();
            let trees = derivations
                .into_iter()
                .flatten()
                .filter_map(|rules| trace::tree(grammar, &rules, alphabet));
            judgement.feedback.evidence = trees.map(Figure::Tree).collect();
            true
        }
        Ambiguity::NoneBelow(lengths) => {
            let checked = lengths.checked_sub(1);
            let note = |length| {
                Diagnostic::note(
                    "unambiguous-so-far",
                    None,
                    format!(
                        "No word up to length {length} has two parse trees. Longer words were not checked."
                    ),
                )
            };
            judgement.diagnostics.extend(checked.map(note));
            checked >= Some(language.effort.least_length(language.sigma))
        }
    }
}

/// Looks for a word on which a Turing machine does not halt. That is fine for a recogniser, but
/// is said. Returns false if `halts` is required and a run was neither finished nor proved endless.
fn halting(answer: Answer, judgement: &mut Judgement) -> bool {
    let Answer { exercise, machine, language, .. } = answer;
    let Engine::Turing(subject) = &language.engine else { return true };
    let must_halt = exercise.requirements.halts;
    let stalls = match &exercise.target {
        Target::Language(target) => subject.stalls(target.language.probes(), true, must_halt),
        Target::Sealed(seal) => subject.stalls(&seal.words, true, must_halt),
        Target::Examples => subject.stalls(&exercise.examples, false, must_halt),
        Target::Function(_) => return true,
    };
    let Some(word) = stalls.endless.as_ref().or(stalls.unfinished.as_ref()) else { return true };
    let shown = code(&machine.alphabet.show(word));
    judgement.diagnostics.extend(match (must_halt, stalls.endless.is_some()) {
        (true, true) => Some(Diagnostic::error("does-not-halt", None, format!("The machine never halts on {shown}, and the exercise asks for one that halts on every word."))),
        (true, false) => Some(Diagnostic::warning("still-running", None, format!("The machine was still running on {shown} when its steps ran out."))),
        (false, true) => Some(Diagnostic::note("does-not-halt", None, format!("The machine never halts on {shown}. It need not: the word is outside the language."))),
        (false, false) => None,
    });
    if let (false, Some(word)) = (must_halt, &stalls.unfinished) {
        let message = format!(
            "On some words outside the language, such as {}, the machine was still running when its steps ran out. They were counted as not accepted.",
            code(&machine.alphabet.show(word))
        );
        judgement.diagnostics.push(Diagnostic::note("still-running", None, message));
    }
    if must_halt && exercise.settings.hints >= Hints::Examples {
        judgement.feedback.trace = Some(Box::new(trace::of(machine, language, word)));
    }
    !must_halt || stalls.endless.is_some()
}
