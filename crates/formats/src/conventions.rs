//! The points on which textbooks disagree.

use std::collections::BTreeSet;

use crate::lexical::keywords::{choose, name_of};
use theory::context_free::pda::Acceptance;
use theory::turing::function::OutputRegion;
use theory::turing::machine::{LeftEnd, TuringAcceptance, TuringConventions};

/// What `+` between two operands means.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Plus {
    #[default]
    Auto,
    Union,
    Repeat,
}

const PLUS: &[(&str, Plus)] =
    &[("auto", Plus::Auto), ("union", Plus::Union), ("repeat", Plus::Repeat)];

pub const PDA_ACCEPTANCE: &[(&str, Acceptance)] = &[
    ("final-state", Acceptance::FinalState),
    ("empty-stack", Acceptance::EmptyStack),
    ("both", Acceptance::Both),
    ("any", Acceptance::Any),
];

const TAPE: &[(&str, LeftEnd)] =
    &[("two-way", LeftEnd::Open), ("one-way", LeftEnd::Stays), ("one-way-crash", LeftEnd::Crashes)];
const HEAD: &[(&str, bool)] = &[("first-symbol", false), ("blank-before", true)];
const TM_ACCEPTANCE: &[(&str, (TuringAcceptance, bool))] = &[
    ("final-state", (TuringAcceptance::ByEntering, false)),
    ("accept-reject", (TuringAcceptance::ByEntering, true)),
    ("halt-in-final", (TuringAcceptance::HaltedInFinal, false)),
    ("halting", (TuringAcceptance::ByHalting, false)),
];
const STAY_MOVES: &[(&str, bool)] = &[("true", false), ("false", true)];
const TM_MOVES: &[(&str, bool)] = &[("write-and-move", false), ("write-or-move", true)];
const TM_OUTPUT: &[(&str, OutputRegion)] =
    &[("tape", OutputRegion::WholeTape), ("from-head", OutputRegion::FromHead)];

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Conventions {
    pub plus: Plus,
    /// Unset, JFLAP files start with `Z` and others with an empty stack.
    pub stack_start: Option<String>,
    pub pda_acceptance: Acceptance,
    /// Unset, it is `_` or JFLAP's own, or whichever usual one a typed machine reads.
    pub blank: Option<String>,
    pub customs: TuringConventions,
    /// States with `acc` or `rej` in their names accept or reject, without being marked.
    pub names_halt_states: bool,
    pub forbids_staying: bool,
    /// An instruction either writes or moves.
    pub writes_or_moves: bool,
    pub output: OutputRegion,
    /// The keys that were set. Where one was not, a tool's file is run by the tool's own convention.
    stated: BTreeSet<String>,
}

impl Conventions {
    pub fn keys() -> [&'static str; 10] {
        Self::default().values().map(|(key, _)| key)
    }

    pub(crate) fn is_stated(&self, key: &str) -> bool {
        self.stated.contains(key)
    }

    /// Each convention as [`Self::set`] takes it, where it is set.
    pub fn values(&self) -> [(&'static str, Option<&str>); 10] {
        let if_stated = |key: &'static str, value| (key, self.is_stated(key).then_some(value));
        [
            ("plus", Some(name_of(PLUS, self.plus))),
            ("stack_start", self.stack_start.as_deref()),
            if_stated("pda_acceptance", name_of(PDA_ACCEPTANCE, self.pda_acceptance)),
            ("blank", self.blank.as_deref()),
            if_stated("tape", name_of(TAPE, self.customs.left_end)),
            ("head", Some(name_of(HEAD, self.customs.starts_before))),
            if_stated(
                "tm_acceptance",
                name_of(TM_ACCEPTANCE, (self.customs.accepts, self.names_halt_states)),
            ),
            ("stay_moves", Some(name_of(STAY_MOVES, self.forbids_staying))),
            ("tm_moves", Some(name_of(TM_MOVES, self.writes_or_moves))),
            ("tm_output", Some(name_of(TM_OUTPUT, self.output))),
        ]
    }

    /// Sets one convention by name. On failure, says what is allowed.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), String> {
        match key {
            "plus" => self.plus = choose(PLUS, value)?,
            "stack_start" => self.stack_start = Some(value.to_owned()),
            "pda_acceptance" => self.pda_acceptance = choose(PDA_ACCEPTANCE, value)?,
            "blank" if value.is_empty() => {
                return Err("the blank needs a name, such as `_`".to_owned());
            }
            "blank" => self.blank = Some(value.to_owned()),
            "tape" => self.customs.left_end = choose(TAPE, value)?,
            "head" => self.customs.starts_before = choose(HEAD, value)?,
            "tm_acceptance" => {
                (self.customs.accepts, self.names_halt_states) = choose(TM_ACCEPTANCE, value)?
            }
            "stay_moves" => self.forbids_staying = choose(STAY_MOVES, value)?,
            "tm_moves" => self.writes_or_moves = choose(TM_MOVES, value)?,
            "tm_output" => self.output = choose(TM_OUTPUT, value)?,
            _ => return choose(&Self::keys().map(|key| (key, ())), key),
        }
        self.stated.insert(key.to_owned());
        Ok(())
    }
}
