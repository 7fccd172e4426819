//! The task of giving a Turing machine that leaves the right output on its tape.

mod formula;
pub mod keys;
mod trial;

use self::keys::Function;
use self::trial::Trial;
use crate::course::reference::Reference;
use crate::course::sealed::{self, SealedEntry};
use crate::course::settings::Hints;
use crate::exercise::answer::Answer;
use crate::exercise::task::MachineTask;
use crate::judging::credit::{self, Credit};
use crate::judging::lint::{self, Purpose};
use crate::judging::{convention, mistakes, shape, sharing, trace};
use crate::outcome::feedback::{Feedback, Hint};
use crate::outcome::figure::shown_word;
use crate::outcome::judgement::{HeldAgainst, Judgement, Score};
use crate::outcome::outline::Outline;
use crate::outcome::verdict::{Comparison, WrongOutput};
use crate::studies::Studies;
use formats::kind::Kind;
use formats::wording::counted;
use theory::alphabet::{Alphabet, Word};
use theory::finding::{Difference, Finding};
use theory::fingerprint::Fingerprint;

/// All that does not depend on the names of the states, or on their order.
struct OutputStudy {
    trial: Trial,
    comparison: Comparison,
    fault: Option<OutputFault>,
}

struct OutputFault {
    /// The score that the course presets.
    preset: Option<Score>,
    mistake: Option<Hint>,
    convention: Option<Hint>,
    other_exercise: Option<Hint>,
    likeness: Fingerprint,
}

impl OutputStudy {
    fn of(answer: Answer, task: &Function) -> Self {
        let Answer { exercise, machine, language, .. } = answer;
        let trial = Trial::of(exercise, task, language);
        let comparison = Comparison {
            wrong_outputs: trial.wrong_outputs.clone(),
            ..Comparison::of(&trial.finding, &machine.alphabet)
        };
        let Finding::Differ(difference) = &trial.finding else {
            return Self { trial, comparison, fault: None };
        };
        let mistake = mistakes::foreseen(answer, &task.mistakes);
        let convention = convention::find(answer, difference, |_, variant| {
            Trial::of(exercise, task, variant).finding
        });
        let has_use = convention.is_none() && answer.shows(Hints::Location);
        let fault = OutputFault {
            preset: credit::preset(answer, mistake),
            mistake: mistake.map(mistakes::hint),
            convention: convention.map(|convention| convention.hint(machine, Clone::clone)),
            other_exercise: has_use.then(|| mistakes::other_exercise(answer, difference)).flatten(),
            likeness: mistakes::likeness(answer, &comparison),
        };
        Self { trial, comparison, fault: Some(fault) }
    }
}

impl MachineTask for Function {
    fn sealed(&self, alphabet: &Alphabet, _salt: String) -> Vec<SealedEntry> {
        let pairs = |cases: &[(Word, String)]| {
            let pairs: Vec<_> = cases
                .iter()
                .map(|(input, output)| vec![alphabet.spell(input), output.clone()])
                .collect();
            sealed::some(pairs).filter(|_| !cases.is_empty())
        };
        let lists =
            [("pairs", pairs(&self.outputs.cases)), ("samples", pairs(&self.outputs.samples))];
        vec![sealed::of_requirements(&self.requirements), ("function", sealed::table(lists))]
    }

    fn outline(&self, _: &[Kind]) -> Outline {
        let cases = &self.outputs.cases;
        Outline {
            target: format!("a function, {}", counted(cases.len(), "case")),
            verdicts: if self.outputs.length.is_some() { "bounded" } else { "examples" },
            words: cases.iter().map(|(input, _)| input.clone()).collect(),
        }
    }

    fn language(&self) -> Option<&Reference> {
        None
    }

    fn reference(&self) -> Option<&Reference> {
        self.outputs.reference.as_deref()
    }

    fn judge(&self, answer: Answer, studies: &Studies) -> Judgement {
        judge(answer, self, studies)
    }
}

fn judge(answer: Answer, task: &Function, studies: &Studies) -> Judgement {
    let Answer { exercise, machine, .. } = answer;
    let studied = sharing::study(studies, answer, |answer| OutputStudy::of(answer, task));
    let OutputStudy { trial, comparison, fault } = &*studied.facts;
    let comparison = comparison.clone();
    let violations = shape::violations(machine, &task.requirements, &exercise.context);
    let is_in_form = violations.is_empty();
    let judged = match (&trial.finding, fault) {
        (Finding::Differ(difference), Some(fault)) => {
            let credit = credit_for(trial, fault.convention.is_some())
                .weighed(&exercise.settings.scoring, is_in_form);
            let score = fault.preset.clone().unwrap_or_else(|| credit.score(exercise));
            let is_foreseen = fault.mistake.is_some();
            Judgement {
                grouping: Some(mistakes::grouping(
                    answer,
                    fault.likeness,
                    HeldAgainst::Outputs,
                    is_foreseen,
                )),
                feedback: feedback(answer, difference, &comparison, fault),
                ..Judgement::new(comparison, score)
            }
        }
        (Finding::Undecided { .. }, _) => Judgement::new(comparison, Score::OPEN),
        _ if is_in_form => Judgement::new(comparison, credit::full(exercise)),
        _ => Judgement::new(
            comparison.in_wrong_form(),
            credit::wrong_form(answer, task.outputs.reference.as_deref()),
        ),
    };
    Judgement {
        diagnostics: [violations, lint::warnings(machine, Purpose::Computing)].concat(),
        ..judged
    }
}

fn credit_for(trial: &Trial, follows_other_convention: bool) -> Credit {
    if follows_other_convention {
        return Credit {
            share: 1.0,
            reason: "It would be right under another convention".to_owned(),
        };
    }
    trial.credit()
}

fn feedback(
    answer: Answer,
    difference: &Difference,
    comparison: &Comparison,
    fault: &OutputFault,
) -> Feedback {
    let mut hints: Vec<Hint> = fault.mistake.iter().cloned().collect();
    if answer.shows(Hints::Location) {
        hints.extend(fault.convention.iter().chain(&fault.other_exercise).cloned());
    }
    if answer.shows(Hints::Examples) {
        hints.extend(comparison.wrong_outputs.iter().map(expected_and_actual));
    }
    let trace = difference.miscomputed.first().and_then(|input| trace::if_shown(answer, input));
    Feedback { trace, hints, ..Feedback::default() }
}

fn expected_and_actual(case: &WrongOutput) -> Hint {
    let left = match &case.actual {
        Some(tape) => format!("but it is left as {}", shown_word(tape)),
        None => "but the machine gives no output".to_owned(),
    };
    let (input, expected) = (shown_word(&case.input), shown_word(&case.expected));
    Hint::new(
        "wrong-output",
        None,
        format!("On {input} the tape should end as {expected}, {left}."),
    )
}
