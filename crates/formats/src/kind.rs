//! The kinds of answer that an exercise can ask for.

use crate::lexical::keywords::name_of;
use theory::context_free::forms::irregular_rules;
use theory::machine::Model;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Dfa,
    Nfa,
    /// An automaton with regexes on its edges.
    Gnfa,
    Regex,
    RegularGrammar,
    Cfg,
    Pda,
    Tm,
    Grammar,
    /// A description in set-builder notation.
    Set,
}

impl Kind {
    pub const NAMES: &[(&str, Kind)] = &[
        ("dfa", Self::Dfa),
        ("nfa", Self::Nfa),
        ("gnfa", Self::Gnfa),
        ("regex", Self::Regex),
        ("regular-grammar", Self::RegularGrammar),
        ("cfg", Self::Cfg),
        ("pda", Self::Pda),
        ("tm", Self::Tm),
        ("grammar", Self::Grammar),
        ("set", Self::Set),
    ];

    /// The narrowest kind that the model is.
    pub fn of(model: &Model) -> Self {
        match model {
            Model::Automaton(automaton) if automaton.nondeterminism().is_empty() => Self::Dfa,
            Model::Automaton(automaton) if automaton.expressions().next().is_some() => Self::Gnfa,
            Model::Automaton(_) => Self::Nfa,
            Model::Regex(_) => Self::Regex,
            Model::Grammar(grammar) if irregular_rules(grammar).1.is_empty() => {
                Self::RegularGrammar
            }
            Model::Grammar(_) => Self::Cfg,
            Model::Pda(_) => Self::Pda,
            Model::Turing(_) => Self::Tm,
            Model::Unrestricted(_) => Self::Grammar,
            Model::Set(_) => Self::Set,
        }
    }

    pub fn is_regular(self) -> bool {
        matches!(self, Self::Dfa | Self::Nfa | Self::Gnfa | Self::Regex | Self::RegularGrammar)
    }

    pub fn is_grammar(self) -> bool {
        matches!(self, Self::RegularGrammar | Self::Cfg | Self::Grammar)
    }

    /// Whether it is a machine, and no regex, set or grammar.
    pub(crate) fn has_states(self) -> bool {
        !matches!(self, Self::Regex | Self::Set) && !self.is_grammar()
    }

    /// Whether an answer of this kind will do where `asked` is asked for.
    pub fn counts_as(self, asked: Self) -> bool {
        self == asked
            || matches!(
                (self, asked),
                (Self::Dfa, Self::Nfa)
                    | (Self::Regex, Self::Set)
                    | (Self::Dfa | Self::Nfa, Self::Gnfa)
                    | (Self::RegularGrammar, Self::Cfg)
                    | (Self::RegularGrammar | Self::Cfg, Self::Grammar)
            )
    }

    /// As written in courses and results.
    pub fn name(self) -> &'static str {
        name_of(Self::NAMES, self)
    }

    /// As written in a sentence.
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Dfa => "a DFA",
            Self::Nfa => "an NFA",
            Self::Gnfa => "an automaton with regular expressions on its edges",
            Self::Regex => "a regular expression",
            Self::RegularGrammar => "a regular grammar",
            Self::Cfg => "a context-free grammar",
            Self::Pda => "a pushdown automaton",
            Self::Tm => "a Turing machine",
            Self::Grammar => "an unrestricted grammar",
            Self::Set => "a set",
        }
    }
}
