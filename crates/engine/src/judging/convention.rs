//! Whether a wrong answer would be right under another textbook's conventions.

use crate::course::settings::Hints;
use crate::exercise::answer::Answer;
use crate::outcome::comparison::caveat;
use crate::outcome::feedback::Hint;
use formats::conventions::{PDA_ACCEPTANCE, Plus};
use formats::wording::code;
use theory::alphabet::{Alphabet, Symbol, Word};
use theory::context_free::pda::{Acceptance, Pda};
use theory::finding::{Difference, Finding};
use theory::language::Language;
use theory::machine::{Machine, Model};
use theory::turing::machine::{LeftEnd, TuringAcceptance, TuringConventions, TuringMachine};

/// So many of the stack symbols are tried as the first on the stack.
const MOST_STACKS: usize = 40;

/// What would make a wrong answer right.
pub enum Convention {
    Worded(Hint),
    /// The PDA with another initial stack, whose symbols only the student's own machine can name.
    Stack(Box<Machine>, Finding),
}

impl Convention {
    /// `restore` gives a machine the names of `original`.
    pub fn hint(&self, original: &Machine, restore: impl Fn(&Machine) -> Machine) -> Hint {
        let stack = |machine: &Machine| match &machine.model {
            Model::Pda(pda) if !pda.initial_stack.is_empty() => {
                format!("with {}", code(&pda.stack_alphabet.spell(&pda.initial_stack)))
            }
            Model::Automaton(_)
            | Model::Regex(_)
            | Model::Grammar(_)
            | Model::Unrestricted(_)
            | Model::Pda(_)
            | Model::Turing(_)
            | Model::Set(_) => "empty".to_owned(),
        };
        match self {
            Self::Worded(hint) => hint.clone(),
            Self::Stack(variant, finding) => {
                let (theirs, ours) = (stack(&restore(variant)), stack(original));
                worded(&format!("if the stack started {theirs}; here it starts {ours}"), finding)
            }
        }
    }
}

fn worded(how: &str, finding: &Finding) -> Hint {
    Hint::new(
        "other-convention",
        None,
        format!("The answer would be right {how}{}.", caveat(finding)),
    )
}

/// `compare` holds a variant against the exercise, once it has passed the words of `difference`.
/// Nothing is searched if neither the points nor the hints have a use for it.
pub fn find(
    answer: Answer,
    difference: &Difference,
    compare: impl Fn(&Alphabet, &Language) -> Finding,
) -> Option<Convention> {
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
    if let Model::Turing(turing) = &answer.machine.model {
        variants.extend(
            turing_variants(turing, answer)
                .into_iter()
                .map(|(turing, how)| (answer.machine.with_model(Model::Turing(turing)), how)),
        );
    }
    let agreement = |machine: &Machine| {
        let language = Language::of(machine, &answer.language.effort).ok()?;
        language
            .mends(difference)
            .then(|| compare(&machine.alphabet, &language))
            .filter(Finding::agrees)
    };
    let by_stack = |machine: Machine| {
        agreement(&machine).map(|finding| Convention::Stack(Box::new(machine), finding))
    };
    variants
        .iter()
        .find_map(|(machine, how)| Some(Convention::Worded(worded(how, &agreement(machine)?))))
        .or_else(|| other_stacks(answer.machine).into_iter().find_map(by_stack))
}

fn other_stacks(machine: &Machine) -> Vec<Machine> {
    let Model::Pda(pda) = &machine.model else { return Vec::new() };
    let stacks = Symbol::all(pda.stack_alphabet.len().min(MOST_STACKS)).map(|symbol| vec![symbol]);
    let others = stacks.chain([Word::new()]).filter(|stack| *stack != pda.initial_stack);
    others
        .map(|initial_stack| machine.with_model(Model::Pda(Pda { initial_stack, ..pda.clone() })))
        .collect()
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
    modes.collect()
}

fn turing_variants(machine: &TuringMachine, answer: Answer) -> Vec<(TuringMachine, String)> {
    let current = machine.customs;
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
        (TuringAcceptance::ByEntering, "if entering an accepting state accepted at once"),
        (TuringAcceptance::HaltedInFinal, "if it accepted only by halting in an accepting state"),
        (TuringAcceptance::ByHalting, "if it accepted by halting"),
    ];
    let customs = (tapes
        .map(|(left_end, how)| (TuringConventions { left_end, ..current }, how))
        .into_iter())
    .chain(heads.map(|(starts_before, how)| (TuringConventions { starts_before, ..current }, how)))
    .chain(modes.map(|(accepts, how)| (TuringConventions { accepts, ..current }, how)));
    let customs = customs.filter(|&(customs, _)| customs != current).map(|(customs, how)| {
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
