//! Whether an answer is of the kind and form that the exercise asks for.

use super::feedback::{figure::Figure, trace};
use super::judge::{Answer, Judgement};
use super::results::Verdict;
use super::{Diagnostic, Severity, code, counted, listed, score};
use crate::course::exercise::Exercise;
use crate::formats::kind::Kind;
use crate::formats::write::text::part;
use crate::theory::alphabet::Symbol;
use crate::theory::context_free::ambiguity::{Ambiguity, first_ambiguity};
use crate::theory::context_free::cyk::Chart;
use crate::theory::context_free::forms::{Form, irregular_rules, offending_rules};
use crate::theory::context_free::grammar::{Grammar, Rule};
use crate::theory::machine::{Line, Machine, Model, StateId};
use crate::theory::regular::automaton::{Automaton, Label, Nondeterminism};
use crate::theory::regular::dfa::DEAD;
use crate::theory::slices::Depth;

/// How many violations of one requirement are named.
const NAMED: usize = 4;

/// The violations that can be seen without knowing the language.
pub fn of_shape(exercise: &Exercise, machine: &Machine) -> Vec<Diagnostic> {
    let (required, asked) = (&exercise.requirements, &exercise.context.kinds);
    let mut found = Violations { machine, list: Vec::new() };
    let kind = Kind::of(&machine.model);
    let is_allowed = asked.is_empty() || asked.iter().any(|&asked| kind.counts_as(asked));
    if !is_allowed {
        let wanted = listed(asked.iter().map(|kind| kind.phrase().to_owned()), "or");
        found.add(
            "wrong-kind",
            None,
            format!("The exercise asks for {wanted}, and this is {}.", kind.phrase()),
        );
    }
    match &machine.model {
        Model::Automaton(automaton) => {
            if kind == Kind::Nfa
                && (required.deterministic
                    || required.minimal
                    || !is_allowed && asked.contains(&Kind::Dfa))
            {
                found.nondeterminism(automaton);
            }
            if required.complete {
                found.gaps(automaton);
            }
        }
        Model::Grammar(grammar) => {
            if !is_allowed && asked.contains(&Kind::RegularGrammar) {
                found.form(grammar, irregular_rules(grammar).0);
            } else if let Some(form) = required.form {
                found.form(grammar, form);
            }
        }
        Model::Pda(pda) if required.deterministic => {
            if pda.starts.len() > 1 {
                found.add(
                    "nondeterministic",
                    None,
                    "A deterministic machine has one start state.".to_owned(),
                );
            }
            pda.conflicts().take(NAMED).for_each(|(first, second)| found.conflict(first, second));
        }
        Model::Pda(_) | Model::Regex(_) => {}
    }
    if required.epsilon_free {
        found.empty_moves();
    }
    if let Some(most) = required.max_states
        && let Some(states) =
            machine.model.graph().map(|graph| graph.states.len()).filter(|&states| states > most)
    {
        found.add(
            "too-many-states",
            None,
            format!(
                "The machine has {}, and the exercise allows {most}.",
                counted(states, "state")
            ),
        );
    }
    found.list
}

struct Violations<'a> {
    machine: &'a Machine,
    list: Vec<Diagnostic>,
}

impl Violations<'_> {
    fn add(&mut self, code: &'static str, line: Line, message: String) {
        self.list.push(Diagnostic::error(code, line, message));
    }

    /// A violation by one transition, move or rule.
    fn add_part(&mut self, name: &'static str, index: usize, complaint: &str) {
        self.add(
            name,
            self.machine.model.part_lines()[index],
            format!("{} {complaint}", code(&part(self.machine, index))),
        );
    }

    fn conflict(&mut self, first: usize, second: usize) {
        let complaint = format!(
            "and {} can both apply, so the machine is not deterministic.",
            code(&part(self.machine, first))
        );
        self.add_part("nondeterministic", second, &complaint);
    }

    fn nondeterminism(&mut self, automaton: &Automaton) {
        for reason in automaton.nondeterminism().into_iter().take(NAMED) {
            match reason {
                Nondeterminism::SeveralStarts => {
                    self.add("nondeterministic", None, "A DFA has one start state.".to_owned())
                }
                Nondeterminism::NotOneSymbol(index) => self.add_part(
                    "nondeterministic",
                    index,
                    "does not read exactly one symbol, as each transition of a DFA must.",
                ),
                Nondeterminism::SameSymbol(first, second) => self.conflict(first, second),
            }
        }
    }

    fn gaps(&mut self, automaton: &Automaton) {
        let alphabet = &self.machine.alphabet;
        let present: rustc_hash::FxHashSet<_> =
            automaton.transitions.iter().map(|t| (t.from, &t.label)).collect();
        let gaps = StateId::all(automaton.states.len()).filter_map(|state| {
            let lacking = Symbol::all(alphabet.sigma())
                .filter(|&symbol| !present.contains(&(state, &Label::Symbol(symbol))));
            Some((state, listed(lacking.map(|symbol| code(alphabet.name(symbol))), "or")))
                .filter(|(_, symbols)| !symbols.is_empty())
        });
        for (state, symbols) in gaps.take(NAMED) {
            let message = format!(
                "{} has no transition on {symbols}. The automaton must be complete: add one, to a dead state if need be.",
                code(automaton.name(state))
            );
            self.add("incomplete", automaton.states[state.index()].line, message);
        }
    }

    fn form(&mut self, grammar: &Grammar, form: Form) {
        let complaint = match form {
            Form::Chomsky => {
                "is not in Chomsky normal form: a right side is two variables or one terminal."
            }
            Form::Greibach => {
                "is not in Greibach normal form: a right side is one terminal, and then only variables."
            }
            Form::RightLinear => {
                "is not right-linear: a right side has at most one variable, at its end."
            }
            Form::LeftLinear => {
                "is not left-linear: a right side has at most one variable, at its beginning."
            }
            Form::Reduced => "is used by no word, so the grammar is not reduced.",
        };
        for index in offending_rules(grammar, form).into_iter().take(NAMED) {
            let is_empty_rule = grammar.rules[index].right.is_empty() && form != Form::Reduced;
            self.add_part("not-in-form", index, if is_empty_rule { EMPTY_RULE } else { complaint });
        }
    }

    fn empty_moves(&mut self) {
        let (empty, complaint): (Vec<bool>, _) = match &self.machine.model {
            Model::Automaton(automaton) => {
                let is_empty = |label: &Label| {
                    matches!(label, Label::Empty)
                        || matches!(label, Label::Regex(regex) if regex.is_nullable())
                };
                (
                    automaton
                        .transitions
                        .iter()
                        .map(|transition| is_empty(&transition.label))
                        .collect(),
                    EMPTY_MOVE,
                )
            }
            Model::Pda(pda) => {
                (pda.moves.iter().map(|step| step.read.is_empty()).collect(), EMPTY_MOVE)
            }
            Model::Grammar(grammar) => {
                let start_is_used = grammar
                    .rules
                    .iter()
                    .flat_map(Rule::variables)
                    .any(|variable| variable == grammar.start);
                (
                    grammar
                        .rules
                        .iter()
                        .map(|rule| {
                            rule.right.is_empty() && (rule.left != grammar.start || start_is_used)
                        })
                        .collect(),
                    EMPTY_RULE,
                )
            }
            Model::Regex(_) => return,
        };
        (0..empty.len())
            .filter(|&index| empty[index])
            .take(NAMED)
            .for_each(|index| self.add_part("empty-move", index, complaint));
    }
}

const EMPTY_MOVE: &str =
    "can be taken without reading a symbol, which the exercise does not allow.";
const EMPTY_RULE: &str = "is not allowed here: only the start variable may have an ε rule, and only if it is on no right side.";

/// Checks what only makes sense once the language is right, and settles the verdict and score.
pub fn of_right_language(answer: Answer, judgement: &mut Judgement) {
    let required = &answer.exercise.requirements;
    if required.minimal
        && let Model::Automaton(automaton) = &answer.machine.model
    {
        judgement.diagnostics.extend(redundancy(automaton, answer.machine));
    }
    let is_settled = !required.unambiguous || ambiguity(answer, judgement);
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
