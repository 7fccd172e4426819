//! What `nerode validate` says of a target.

use super::keys::{Construction, Target, are_regular};
use crate::outcome::outline::Outline;
use formats::kind::Kind;
use formats::wording::counted;
use theory::alphabet::members_among;
use theory::language::Language;

pub fn of(task: &Construction, kinds: &[Kind]) -> Outline {
    match &task.target {
        Target::Language(reference) => {
            let kind = Kind::of(&reference.machine.model).name();
            let depth = match reference.language.dfa() {
                Some(dfa) => format!("minimal DFA of {}", counted(dfa.len(), "state")),
                None if reference.language.in_blocks().is_some() => "blocks of letters".to_owned(),
                None => format!(
                    "words to length {}",
                    reference.language.deep().roots.len().saturating_sub(1)
                ),
            };
            Outline {
                target: format!("{kind}, {depth}"),
                verdicts: exactness(&reference.language, kinds),
                words: reference.short_words().to_vec(),
            }
        }
        Target::Sealed(seal) => Outline {
            target: format!("sealed, words to length {}", seal.slices.len().saturating_sub(1)),
            verdicts: if seal.dfa.is_some() && are_regular(kinds) {
                "exact"
            } else if seal.dfa.is_some() {
                "exact or bounded"
            } else {
                "bounded"
            },
            words: members_among(&seal.words).cloned().collect(),
        },
        Target::Examples => Outline {
            target: format!("{} alone", counted(task.examples.len(), "example")),
            verdicts: "examples",
            words: members_among(&task.examples).cloned().collect(),
        },
    }
}

/// Whether answers of these kinds are decided for all words: always, where a prover succeeds, or never.
fn exactness(target: &Language, kinds: &[Kind]) -> &'static str {
    let is_context_free = |kind: &Kind| kind.is_regular() || matches!(kind, Kind::Cfg | Kind::Pda);
    let in_blocks = || target.in_blocks().is_some();
    match () {
        () if !kinds.is_empty()
            && kinds.iter().all(|kind| matches!(kind, Kind::Tm | Kind::Grammar)) =>
        {
            "bounded"
        }
        () if are_regular(kinds) && target.dfa().is_some() => "exact",
        () if !kinds.is_empty() && kinds.iter().all(is_context_free) && in_blocks() => "exact",
        () if target.context_free().is_some() || in_blocks() => "exact or bounded",
        () => "bounded",
    }
}
