//! `[require]`: what an answer must be, besides having the right language.

use super::fields::Fields;
use crate::formats::kind::Kind;
use crate::formats::wording::listed;
use crate::theory::context_free::forms::Form;
use crate::theory::regular::dfa::Dfa;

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

#[derive(Clone, Debug, Default)]
pub struct Requirements {
    pub max_states: Option<usize>,
    pub minimal: bool,
    pub complete: bool,
    pub epsilon_free: bool,
    pub deterministic: bool,
    pub unambiguous: bool,
    pub form: Option<Form>,
    pub max_tapes: Option<usize>,
    pub halts: bool,
}

impl Requirements {
    /// A requirement that no allowed kind can break, or that no answer can meet, is an error.
    pub(super) fn read(table: &mut Fields, kinds: &[Kind], target: Option<&Dfa>) -> Self {
        let file = table.file;
        let applies = |key: &str, span, to: &[Kind]| {
            if !kinds.is_empty()
                && !kinds
                    .iter()
                    .any(|&kind| to.contains(if kind == Kind::Gnfa { &Kind::Nfa } else { &kind }))
            {
                let names = listed(to.iter().map(|kind| format!("`{}`", kind.name())), "and");
                file.error(
                    span,
                    format!("`{key}` applies to {names} answers, and this exercise takes none"),
                );
            }
        };
        let mut flag = |key, to: &[Kind]| {
            table
                .flag(key)
                .filter(|flag| flag.value)
                .map(|flag| applies(key, flag.span, to))
                .is_some()
        };
        let mut requirements = Self {
            minimal: flag("minimal", AUTOMATA),
            complete: flag("complete", AUTOMATA),
            epsilon_free: flag("epsilon_free", &[AUTOMATA, &[Kind::Pda], GRAMMARS].concat()),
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
            let least = |dfa: &Dfa| {
                if requirements.complete && dfa.accepting.contains(&true) {
                    dfa.completed(dfa.symbols).len()
                } else {
                    dfa.len()
                }
            };
            if let Some(least) = target
                .map(least)
                .filter(|&least| kinds == [Kind::Dfa] && least > most.value as usize)
            {
                file.error(most.span, format!("no answer can meet this: the smallest DFA for the target has {least} states"));
            }
        }
        requirements
    }
}
