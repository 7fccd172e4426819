//! Whether a wrong answer would be right under another textbook's conventions.

use super::Hint;
use crate::formats::conventions::{PDA_ACCEPTANCE, Plus};
use crate::grading::code;
use crate::grading::judge::Answer;
use crate::grading::verdict::{against_target, caveat};
use crate::theory::alphabet::{Symbol, Word};
use crate::theory::context_free::pda::{Acceptance, Pda};
use crate::theory::language::Language;
use crate::theory::machine::{Machine, Model};

/// `other_plus` is the machine under the meaning of `+` that the course did not choose.
pub fn find(answer: Answer, other_plus: Option<(Plus, &Machine)>) -> Option<Hint> {
    let mut variants: Vec<(Machine, String)> = Vec::new();
    if let Some((plus, machine)) = other_plus {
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
    variants.into_iter().find_map(|(machine, how)| {
        let comparison =
            against_target(answer.exercise, &Language::of(&machine, &answer.language.effort).ok()?);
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
