//! Answers that accept everything or nothing. They earn points only as a real attempt with a slip.

use super::diagnosis::NearestRightAnswer;
use super::size::{self, SMALLEST_ATTEMPT};
use crate::course::points::Points;
use crate::outcome::judgement::Score;
use formats::kind::Kind;
use theory::isomorphism::MachineStructure;
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::regular::dfa::Dfa;
use theory::slices::contrast::OverlapCounts;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trivial {
    Everything,
    Nothing,
}

impl Trivial {
    /// Exact for a regular answer, and otherwise by the `tallies`.
    pub fn of(language: &Language, tallies: &[OverlapCounts]) -> Option<Self> {
        let (is_empty, is_full) = match language.dfa() {
            Some(dfa) => {
                let native = dfa.completed(language.sigma).minimized();
                (!native.accepting.contains(&true), native == Dfa::everything(native.symbols))
            }
            None => (
                tallies.iter().all(|tally| tally.both + tally.only_answer == 0.0),
                tallies.iter().all(|tally| tally.neither + tally.only_target == 0.0),
            ),
        };
        if is_empty { Some(Self::Nothing) } else { is_full.then_some(Self::Everything) }
    }

    /// `size` is what the repair's edits are measured against.
    pub fn shows_work(self, repair: &NearestRightAnswer, size: usize) -> bool {
        let is_dfa = Kind::of(&repair.from.model) == Kind::Dfa;
        match self {
            // Each forgotten base case is an edit.
            Self::Nothing => {
                size >= 2 && (repair.edits == 1 || matches!(repair.from.model, Model::Grammar(_)))
            }
            Self::Everything if is_dfa => {
                repair.edits == 1 && size::used(repair.from, repair.from) >= 2
            }
            Self::Everything => {
                repair.edits == 1 && size >= SMALLEST_ATTEMPT && !treats_symbols_alike(repair.from)
            }
        }
    }

    /// `scope` names the words that were tallied.
    pub fn score(self, language: &Language, scope: &str) -> Score {
        let reason = match (self, language.dfa()) {
            (Self::Everything, Some(_)) => "It accepts every word".to_owned(),
            (Self::Nothing, Some(_)) => "It accepts no word over the alphabet".to_owned(),
            (Self::Everything, None) => format!("It accepts all of {scope}"),
            (Self::Nothing, None) => format!("It accepts none of {scope}"),
        };
        Score::new(Points::ZERO, format!("{reason}, which earns no points."))
    }
}

/// Whether the machine stays the same when its symbols change places, as any plain Σ* does. A swap
/// and a rotation generate all such changes.
fn treats_symbols_alike(machine: &Machine) -> bool {
    let sigma = machine.alphabet.sigma();
    if sigma < 2 {
        return true;
    }
    let [mut swapped, mut rotated] = [0; 2].map(|_| machine.alphabet.names().to_vec());
    swapped.swap(0, 1);
    rotated[..sigma].rotate_left(1);
    let structure = MachineStructure::of(machine);
    [&swapped, &rotated]
        .into_iter()
        .all(|names| MachineStructure::with_inputs(machine, names).is_same_as(&structure))
}
