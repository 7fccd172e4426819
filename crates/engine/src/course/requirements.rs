//! `[require]`: what an answer must be, besides having the right language.

use super::fields::{Fields, Located, TomlFile};
use formats::kind::Kind;
use formats::wording::listed;
use theory::context_free::forms::Form;
use theory::regular::dfa::Dfa;

pub const FORMS: &[(&str, Form)] = &[
    ("cnf", Form::Chomsky),
    ("gnf", Form::Greibach),
    ("right-linear", Form::RightLinear),
    ("left-linear", Form::LeftLinear),
    ("reduced", Form::Reduced),
];

const AUTOMATA: &[Kind] = &[Kind::Dfa, Kind::Nfa];
const MACHINES: &[Kind] = &[Kind::Dfa, Kind::Nfa, Kind::Pda, Kind::Tm];
const GRAMMARS: &[Kind] = &[Kind::RegularGrammar, Kind::Cfg];

const WITH_EMPTY_MOVES: &[Kind] =
    &[Kind::Dfa, Kind::Nfa, Kind::Pda, Kind::RegularGrammar, Kind::Cfg];

/// A requirement that is set, and the kinds that it is about.
#[derive(Clone, Debug)]
pub struct Scope {
    pub key: &'static str,
    pub kinds: &'static [Kind],
}

#[derive(Clone, Debug, Default)]
pub struct Requirements {
    pub max_states: Option<usize>,
    pub minimal: bool,
    pub complete: bool,
    pub epsilon_free: bool,
    pub unit_free: bool,
    pub deterministic: bool,
    pub unambiguous: bool,
    pub form: Option<Form>,
    pub max_tapes: Option<usize>,
    pub halts: bool,
    pub scopes: Vec<Scope>,
}

impl Requirements {
    /// A requirement that no allowed kind can break, or that no answer can meet, is an error.
    pub(crate) fn read(table: &mut Fields, kinds: &[Kind], target: Option<&Dfa>) -> Self {
        let (file, mut scopes) = (table.file, Vec::new());
        let mut applies = |key: &'static str, span, to: &'static [Kind]| {
            let can_break =
                |&kind: &Kind| to.contains(if kind == Kind::Gnfa { &Kind::Nfa } else { &kind });
            if !kinds.is_empty() && !kinds.iter().any(can_break) {
                let names = listed(to.iter().map(|kind| format!("`{}`", kind.name())), "and");
                file.error(
                    span,
                    format!("`{key}` applies to {names} answers, and this exercise takes none"),
                );
            }
            scopes.push(Scope { key, kinds: to });
        };
        let mut flag = |key, to| {
            let set = table.flag(key).filter(|flag| flag.value);
            set.map(|flag| applies(key, flag.span, to)).is_some()
        };
        let mut requirements = Self {
            minimal: flag("minimal", AUTOMATA),
            complete: flag("complete", AUTOMATA),
            epsilon_free: flag("epsilon_free", WITH_EMPTY_MOVES),
            unit_free: flag("unit_free", GRAMMARS),
            deterministic: flag("deterministic", MACHINES),
            unambiguous: flag("unambiguous", GRAMMARS),
            halts: flag("halts", &[Kind::Tm]),
            ..Self::default()
        };
        if let Some(form) = table.choice("form", FORMS) {
            applies("form", form.span, GRAMMARS);
            requirements.form = Some(form.value);
        }
        if let Some(most) = table.count("max_tapes", 1..=100) {
            applies("max_tapes", most.span, &[Kind::Tm]);
            requirements.max_tapes = Some(most.value as usize);
        }
        if let Some(most) = table.count("max_states", 1..=1_000_000) {
            applies("max_states", most.span.clone(), MACHINES);
            requirements.max_states = Some(most.value as usize);
            if let Some(dfa) = target.filter(|_| kinds == [Kind::Dfa]) {
                requirements.check_room(dfa, most, file);
            }
        }
        let can_meet_all =
            |&(_, kind): &(&str, Kind)| scopes.iter().all(|scope| scope.kinds.contains(&kind));
        if kinds.is_empty() && !Kind::NAMES.iter().any(can_meet_all) {
            let problem = file.problem(
                table.span.clone(),
                "no kind of answer can meet all of these requirements",
            );
            file.report(problem.help("list the kinds that will do under `answer`").into_warning());
        }
        Self { scopes, ..requirements }
    }

    fn check_room(&self, target: &Dfa, most: Located<u64>, file: &TomlFile) {
        let needs_dead_state = self.complete && target.accepting.contains(&true);
        let least =
            if needs_dead_state { target.completed(target.symbols).len() } else { target.len() };
        if least > most.value as usize {
            let message = format!(
                "no answer can meet this: the smallest DFA for the target has {least} states"
            );
            file.error(most.span, message);
        }
    }
}
