//! Whether an answer is of the kind and form that the exercise asks for.

use crate::course::requirements::Requirements;
use formats::code::Code;
use formats::context::Context;
use formats::conventions::Conventions;
use formats::diagnostic::Diagnostic;
use formats::kind::Kind;
use formats::wording::{code, counted, listed};
use formats::write::text::part;
use theory::alphabet::Symbol;
use theory::context_free::forms::{Form, irregular_rules, offending_rules};
use theory::context_free::grammar::{Grammar, Item, Rule};
use theory::machine::{Machine, Model};
use theory::place::Line;
use theory::regular::automaton::{Automaton, Label, Nondeterminism};
use theory::state::StateId;
use theory::turing::machine::{Action, Read, Shift, TuringMachine};

/// How many violations of one requirement are named.
const NAMED: usize = 4;

/// The violations that can be seen without knowing the language.
pub fn violations(
    machine: &Machine,
    required: &Requirements,
    context: &Context,
) -> Vec<Diagnostic> {
    let asked = &context.kinds;
    let mut found = Violations { machine, list: Vec::new() };
    let kind = Kind::of(&machine.model);
    let objection = objection_to(kind, required, asked);
    let is_allowed = objection.is_none();
    if let Some(message) = objection {
        found.add(Code::WrongKind, None, message);
    }
    match &machine.model {
        Model::Automaton(automaton) => {
            if kind == Kind::Gnfa && !is_allowed {
                found.expressions(automaton);
            } else if required.deterministic
                || required.minimal
                || !is_allowed && asked.contains(&Kind::Dfa)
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
            if required.unit_free {
                found.unit_rules(grammar);
            }
        }
        Model::Pda(pda) if required.deterministic => {
            found.one_start(&pda.starts);
            pda.conflicts().take(NAMED).for_each(|(first, second)| found.conflict(first, second));
        }
        Model::Turing(turing) => found.turing(turing, required, &context.conventions),
        Model::Regex(_) | Model::Unrestricted(_) | Model::Pda(_) | Model::Set(_) => {}
    }
    if required.epsilon_free {
        found.empty_moves();
    }
    if let Some(most) = required.max_states {
        found.excess_states(most);
    }
    found.list
}

/// Why a kind will not do. Where the exercise names no kinds, its requirements do: one that cannot
/// apply is not met. A kind that it names is held only to those that apply to it.
fn objection_to(kind: Kind, required: &Requirements, asked: &[Kind]) -> Option<String> {
    let any_of = |kinds: &[Kind]| listed(kinds.iter().map(|kind| kind.phrase().to_owned()), "or");
    let demand = if asked.is_empty() {
        let scope = required.scopes.iter().find(|scope| !scope.kinds.contains(&kind))?;
        format!("The exercise's requirement `{}` is about {}", scope.key, any_of(scope.kinds))
    } else if asked.iter().any(|&asked| kind.counts_as(asked)) {
        return None;
    } else {
        format!("The exercise asks for {}", any_of(asked))
    };
    Some(format!("{demand}, and this is {}.", kind.phrase()))
}

struct Violations<'a> {
    machine: &'a Machine,
    list: Vec<Diagnostic>,
}

impl Violations<'_> {
    fn add(&mut self, code: Code, line: Line, message: String) {
        self.list.push(Diagnostic::error(code, line, message));
    }

    /// A violation by one transition, move or rule.
    fn add_part(&mut self, name: Code, index: usize, complaint: &str) {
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
        self.add_part(Code::Nondeterministic, second, &complaint);
    }

    fn nondeterminism(&mut self, automaton: &Automaton) {
        for reason in automaton.nondeterminism().into_iter().take(NAMED) {
            match reason {
                Nondeterminism::SeveralStarts => self.one_start(&automaton.starts),
                Nondeterminism::NotOneSymbol(index) => self.add_part(
                    Code::Nondeterministic,
                    index,
                    "does not read exactly one symbol, as each transition of a DFA must.",
                ),
                Nondeterminism::SameSymbol(first, second) => self.conflict(first, second),
            }
        }
    }

    fn expressions(&mut self, automaton: &Automaton) {
        for index in automaton.expressions().take(NAMED) {
            let complaint =
                "has a regular expression as its label. Spell it out with states and transitions.";
            self.add_part(Code::RegexLabel, index, complaint);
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
            self.add(Code::Incomplete, automaton.states[state.index()].line, message);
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
            self.add_part(
                Code::NotInForm,
                index,
                if is_empty_rule { EMPTY_RULE } else { complaint },
            );
        }
    }

    fn unit_rules(&mut self, grammar: &Grammar) {
        let is_unit =
            |&index: &usize| matches!(grammar.rules[index].right[..], [Item::Variable(_)]);
        let complaint = "is a unit rule, which the exercise does not allow: give its left side the right sides of that variable.";
        (0..grammar.rules.len())
            .filter(is_unit)
            .take(NAMED)
            .for_each(|index| self.add_part(Code::UnitRule, index, complaint));
    }

    fn turing(
        &mut self,
        machine: &TuringMachine,
        required: &Requirements,
        conventions: &Conventions,
    ) {
        if required.deterministic {
            machine
                .conflicts()
                .take(NAMED)
                .for_each(|(first, second)| self.conflict(first, second));
            self.one_start(&machine.starts);
        }
        if let Some(most) = required.max_tapes.filter(|&most| machine.tapes > most) {
            self.add(
                Code::TooManyTapes,
                None,
                format!("The machine has {} tapes, and the exercise allows {most}.", machine.tapes),
            );
        }
        let changes = |action: &Action| {
            action.write.is_some_and(|symbol| action.read != Read::OneOf(vec![symbol]))
        };
        let (breaks, complaint): (&dyn Fn(&Action) -> bool, _) =
            match (conventions.writes_or_moves, conventions.forbids_staying) {
                (true, _) => (
                    &|action| changes(action) && action.shift != Shift::Stay,
                    "both writes and moves; in this course an instruction does one or the other.",
                ),
                (_, true) => (
                    &|action| action.shift == Shift::Stay,
                    "keeps the head where it is; in this course it must move left or right.",
                ),
                _ => return,
            };
        let offending = (0..machine.instructions.len())
            .filter(|&index| machine.instructions[index].actions.iter().any(breaks));
        offending
            .take(NAMED)
            .for_each(|index| self.add_part(Code::ForbiddenMove, index, complaint));
    }

    fn excess_states(&mut self, most: usize) {
        let count = self.machine.model.graph().map_or(0, |graph| graph.states.len());
        if count > most {
            let states = counted(count, "state");
            self.add(
                Code::TooManyStates,
                None,
                format!("The machine has {states}, and the exercise allows {most}."),
            );
        }
    }

    fn one_start(&mut self, starts: &[StateId]) {
        if starts.len() > 1 {
            self.add(
                Code::Nondeterministic,
                None,
                "A deterministic machine has one start state.".to_owned(),
            );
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
            Model::Regex(_) | Model::Unrestricted(_) | Model::Turing(_) | Model::Set(_) => return,
        };
        (0..empty.len())
            .filter(|&index| empty[index])
            .take(NAMED)
            .for_each(|index| self.add_part(Code::EmptyMove, index, complaint));
    }
}

const EMPTY_MOVE: &str =
    "can be taken without reading a symbol, which the exercise does not allow.";
const EMPTY_RULE: &str = "is not allowed here: only the start variable may have an ε rule, and only if it is on no right side.";
