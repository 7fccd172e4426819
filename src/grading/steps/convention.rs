//! Whether a wrong answer would be right under another textbook's conventions.

use super::answer::Answer;
use crate::course::settings::Hints;
use crate::formats::conventions::{PDA_ACCEPTANCE, Plus};
use crate::formats::wording::code;
use crate::grading::comparison::caveat;
use crate::grading::outcome::feedback::Hint;
use crate::theory::alphabet::{Alphabet, Symbol, Word};
use crate::theory::context_free::pda::{Acceptance, Pda};
use crate::theory::finding::Finding;
use crate::theory::language::Language;
use crate::theory::machine::{Machine, Model};
use crate::theory::turing::machine::{Accepts, Customs, LeftEnd, TuringMachine};

/// `compare` holds a variant against the exercise. Nothing is searched if neither the points nor
/// the hints have a use for it.
pub fn find(answer: Answer, compare: impl Fn(&Alphabet, &Language) -> Finding) -> Option<Hint> {
    if !answer.exercise.settings.scoring.partial_credit && !answer.shows(Hints::Location) {
        return None;
    }
    let mut variants: Vec<(Machine, String)> = Vec::new();
    if let Some((plus, machine)) = answer.other_plus {
        let meanings = ["union", "\"one or more\""];
        let (ours, theirs) = (
            meanings[usize::from(plus == Plus::Repeat)],
            meanings[usize::from(plus != Plus::Repeat)],
        );
        variants.push((machine.clone(), format!("if `+` meant {theirs}; here it means {ours}")));
    }
    if let Model::Pda(pda) = &answer.machine.model {
        variants.extend(
            pda_variants(pda)
                .into_iter()
                .map(|(pda, how)| (answer.machine.with_model(Model::Pda(pda)), how)),
        );
    }
    if let Model::Turing(own) = &answer.machine.model {
        variants.extend(
            turing_variants(own, answer)
                .into_iter()
                .map(|(own, how)| (answer.machine.with_model(Model::Turing(own)), how)),
        );
    }
    variants.into_iter().find_map(|(machine, how)| {
        let comparison =
            compare(&machine.alphabet, &Language::of(&machine, &answer.language.effort).ok()?);
        comparison.agrees().then(|| {
            Hint::new(
                "other-convention",
                None,
                format!("The answer would be right {how}{}.", caveat(&comparison)),
            )
        })
    })
}

fn pda_variants(pda: &Pda) -> Vec<(Pda, String)> {
    let by = |acceptance| match acceptance {
        Acceptance::FinalState => "final state",
        Acceptance::EmptyStack => "empty stack",
        Acceptance::Both => "final state with an empty stack",
        Acceptance::Any => "final state or empty stack",
    };
    let modes = PDA_ACCEPTANCE.iter().filter(|&&(_, mode)| mode != pda.acceptance).map(
        |&(_, acceptance)| {
            (
                Pda { acceptance, ..pda.clone() },
                format!(
                    "if it accepted by {}; here it accepts by {}",
                    by(acceptance),
                    by(pda.acceptance)
                ),
            )
        },
    );
    let described = |stack: &Word| {
        if stack.is_empty() {
            "empty".to_owned()
        } else {
            format!("with {}", code(&pda.stack_alphabet.spell(stack)))
        }
    };
    let stacks = Symbol::all(pda.stack_alphabet.len().min(12))
        .map(|symbol| vec![symbol])
        .chain([Word::new()]);
    let stacks = stacks.filter(|stack| *stack != pda.initial_stack).map(|initial_stack| {
        let how = format!(
            "if the stack started {}; here it starts {}",
            described(&initial_stack),
            described(&pda.initial_stack)
        );
        (Pda { initial_stack, ..pda.clone() }, how)
    });
    modes.chain(stacks).collect()
}

fn turing_variants(machine: &TuringMachine, answer: Answer) -> Vec<(TuringMachine, String)> {
    let own = machine.customs;
    let tapes = [
        (LeftEnd::Open, "on a tape that is infinite both ways"),
        (LeftEnd::Stays, "if the head could not leave the left end of the tape"),
        (LeftEnd::Crashes, "if leaving the left end of the tape rejected"),
    ];
    let heads = [
        (false, "if the head started on the first symbol"),
        (true, "if the head started on a blank before the input"),
    ];
    let modes = [
        (Accepts::ByEntering, "if entering an accepting state accepted at once"),
        (Accepts::HaltedInFinal, "if it accepted only by halting in an accepting state"),
        (Accepts::ByHalting, "if it accepted by halting"),
    ];
    let customs = (tapes.map(|(left_end, how)| (Customs { left_end, ..own }, how)).into_iter())
        .chain(heads.map(|(starts_before, how)| (Customs { starts_before, ..own }, how)))
        .chain(modes.map(|(accepts, how)| (Customs { accepts, ..own }, how)));
    let customs = customs.filter(|&(customs, _)| customs != own).map(|(customs, how)| {
        (
            TuringMachine { customs, ..machine.clone() },
            format!("{how}, which is not this course's convention"),
        )
    });
    let names = &machine.tape_alphabet;
    let blanks = ["_", "B", "#", "□", "b", "$"]
        .into_iter()
        .filter(|name| !answer.machine.alphabet.declares(name))
        .filter_map(|name| names.find(name));
    let blanks = blanks.filter(|&blank| blank != machine.blank).map(|blank| {
        (
            TuringMachine { blank, ..machine.clone() },
            format!(
                "if {} were the blank; here it is {}",
                code(names.name(blank)),
                code(names.name(machine.blank))
            ),
        )
    });
    blanks.chain(customs).collect()
}
