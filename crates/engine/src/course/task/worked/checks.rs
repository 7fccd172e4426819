//! Whether a task can be done at all on its machine or language, and within its limits.

use super::job::Job;
use formats::notation::spelling;
use formats::notation::steps::word_lists::LONGEST_WORD;
use formats::wording::{code, counted};
use formats::write::text::part;
use theory::alphabet::{Symbol, Word};
use theory::context_free::forms::{Form, offending_rules};
use theory::context_free::grammar::{Grammar, Item};
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::outcome::Outcome;
use theory::stepwise::pumping::Lemma;
use theory::stepwise::runs::{MOST_STEPS, Stepper};
use theory::stepwise::subsets::WordTransitions;

const LONGEST_CYK_WORD: usize = 20;
/// This bounds states, subsets and classes.
pub const MOST_ROWS: usize = 64;

impl Job {
    /// What it is done on, for a message; `None` if it needs nothing.
    pub(super) fn needs(&self) -> Option<&'static str> {
        match self {
            Self::Words { .. }
            | Self::Membership { .. }
            | Self::Pumping { .. }
            | Self::FoolingSet => Some("a language"),
            Self::Run { .. } => Some("an automaton, a PDA or a Turing machine with one tape"),
            Self::Derivation { .. } | Self::Ambiguity | Self::Cyk { .. } => {
                Some("a context-free grammar")
            }
            Self::Closures | Self::Subsets => {
                Some("a finite automaton whose transitions read at most one symbol")
            }
            Self::Classes => Some("a DFA or a regular language"),
            Self::Correspondence { .. } | Self::Choice { .. } | Self::Manual => None,
        }
    }

    /// Its words over a machine's alphabet. On failure, the index of a word and the cause.
    pub fn spelled(&self, machine: &Machine) -> Result<Vec<Word>, (usize, String)> {
        let spell = |(index, text): (usize, &String)| match spelling::word(text, &machine.alphabet)
        {
            Some(word) if word.len() <= LONGEST_WORD => Ok(word),
            Some(_) => Err((index, format!("a task's word has at most {LONGEST_WORD} symbols"))),
            None => Err((index, format!("{} is not a word over the alphabet", code(text)))),
        };
        self.words().iter().enumerate().map(spell).collect()
    }

    /// Why it cannot be done on this machine, if so.
    pub fn obstacle(
        &self,
        machine: &Machine,
        language: &Language,
        words: &[Word],
    ) -> Option<String> {
        let unfit = || Some(format!("the task `{}` needs {}", self.name(), self.needs()?));
        let shown = |word: &Word| code(&machine.alphabet.show(word));
        if let Some(word) = words.iter().find(|word| language.run(word).accepted().is_none()) {
            return Some(format!("the steps run out on {}", shown(word)));
        }
        match (self, &machine.model) {
            (Self::Words { members, non_members }, _) => {
                too_few_words(language, *members, *non_members)
            }
            (Self::Membership { .. }, _) => (1..words.len())
                .find(|&at| words[..at].contains(&words[at]))
                .map(|at| format!("{} is listed twice", shown(&words[at]))),
            (Self::Run { .. }, _) => Stepper::of(machine)
                .map_or_else(unfit, |stepper| endless_run(&stepper, machine, language, &words[0])),
            (Self::Derivation { .. }, Model::Grammar(_)) => (language.run(&words[0])
                != Outcome::Accepts)
                .then(|| format!("the grammar does not derive {}", shown(&words[0]))),
            (Self::Cyk { .. }, Model::Grammar(grammar)) => outside_chomsky_form(machine, grammar)
                .or_else(|| unfit_for_a_table(grammar, &words[0])),
            (Self::Closures | Self::Subsets, Model::Automaton(own))
                if own.expressions().next().is_none() =>
            {
                let hops = WordTransitions::of(own, language.sigma);
                let reads_words = hops.all.iter().any(|hop| hop.word.len() > 1);
                let is_small = own.states.len() <= MOST_ROWS
                    && (matches!(self, Self::Closures)
                        || hops.subsets(language.sigma, MOST_ROWS).is_some());
                let too_long = || format!("the answer would have more than {MOST_ROWS} rows");
                if reads_words { unfit() } else { (!is_small).then(too_long) }
            }
            (Self::Classes, model) => language.dfa().map_or_else(unfit, |dfa| {
                let rows = model.graph().map_or(0, |graph| graph.states.len()).max(dfa.len());
                (rows > MOST_ROWS)
                    .then(|| format!("there are more than {MOST_ROWS} states or classes"))
            }),
            (Self::Pumping { .. } | Self::FoolingSet, _) if language.dfa().is_some() => {
                Some("the language is regular, so no answer could be right".to_owned())
            }
            (Self::Pumping { lemma: Lemma::ContextFree }, _)
                if language.context_free().is_some() =>
            {
                Some("the language is context-free, so no answer could be right".to_owned())
            }
            (Self::Pumping { .. } | Self::FoolingSet, _) | (Self::Ambiguity, Model::Grammar(_)) => {
                None
            }
            _ => unfit(),
        }
    }
}

fn too_few_words(language: &Language, members: usize, non_members: usize) -> Option<String> {
    let dfa = language.dfa()?;
    let sides = [
        (dfa.clone(), members, "in"),
        (dfa.complement(language.sigma).minimized(), non_members, "outside"),
    ];
    sides.into_iter().find_map(|(side, asked, place)| {
        let all = side.few_words(asked).filter(|all| all.len() < asked)?;
        Some(format!("there are only {} {place} the language", counted(all.len(), "word")))
    })
}

fn endless_run(
    stepper: &Stepper,
    machine: &Machine,
    language: &Language,
    word: &Word,
) -> Option<String> {
    let is_endless = stepper.model(word, language.run(word) == Outcome::Accepts).is_none();
    let shown = code(&machine.alphabet.show(word));
    is_endless.then(|| format!("no run on {shown} was found that ends within {MOST_STEPS} steps"))
}

fn outside_chomsky_form(machine: &Machine, grammar: &Grammar) -> Option<String> {
    let is_empty_start = |rule: usize| {
        grammar.rules[rule].right.is_empty() && grammar.rules[rule].left == grammar.start
    };
    let rule =
        offending_rules(grammar, Form::Chomsky).into_iter().find(|&rule| !is_empty_start(rule))?;
    Some(format!(
        "CYK needs a grammar in Chomsky normal form, and {} is not",
        code(&part(machine, rule))
    ))
}

fn unfit_for_a_table(grammar: &Grammar, word: &[Symbol]) -> Option<String> {
    if !(1..=LONGEST_CYK_WORD).contains(&word.len()) {
        return Some(format!("a CYK table's word has 1 to {LONGEST_CYK_WORD} symbols"));
    }
    let has_no_rule = |&&symbol: &&Symbol| {
        grammar.rules.iter().all(|rule| rule.right != [Item::Terminal(symbol)])
    };
    let cause = "half of the word's symbols or more have no rule, \
        so the table would be too empty to read";
    (2 * word.iter().filter(has_no_rule).count() >= word.len()).then(|| cause.to_owned())
}
