//! Grades a Turing machine by what it leaves on its tape.

use crate::course::exercise::Exercise;
use crate::course::mistake::Mistake;
use crate::course::settings::Hints;
use crate::course::task::function::Function;
use crate::formats::wording::{code, shortened};
use crate::grading::outcome::feedback::{Feedback, Hint};
use crate::grading::outcome::judgement::{Judgement, Score, Standard};
use crate::grading::outcome::verdict::{Comparison, WrongOutput};
use crate::grading::steps::answer::Answer;
use crate::grading::steps::credit::{self, Credit, percent};
use crate::grading::steps::lint::{self, Purpose};
use crate::grading::steps::{convention, mistakes, shape, trace};
use crate::theory::finding::{Difference, EXAMPLES, Finding};
use crate::theory::language::Language;
use crate::theory::turing::function::Computed;

pub fn judge(answer: Answer, task: &Function) -> Judgement {
    let Answer { exercise, machine, language, .. } = answer;
    let trial = Trial::of(exercise, task, language);
    let comparison = Comparison {
        wrong_outputs: trial.wrong_outputs,
        ..Comparison::of(&trial.finding, &machine.alphabet)
    };
    let violations = shape::violations(machine, &task.requirements, &exercise.context);
    let is_in_form = violations.is_empty();
    let judged = match &trial.finding {
        Finding::Differ(difference) => {
            let mistake = mistakes::foreseen(answer, &task.mistakes);
            let convention =
                convention::find(answer, |_, variant| Trial::of(exercise, task, variant).finding);
            let credit = credit_for(trial.share, convention.is_some())
                .weighed(&exercise.settings.scoring, is_in_form);
            let score = credit::preset(exercise, mistake).unwrap_or_else(|| credit.score(exercise));
            Judgement {
                specimen: Some(mistakes::specimen(answer, &comparison, Standard::Outputs, mistake)),
                feedback: feedback(answer, difference, &comparison, mistake, convention),
                ..Judgement::new(comparison, score)
            }
        }
        Finding::Undecided { .. } => Judgement::new(comparison, Score::OPEN),
        _ if is_in_form => Judgement::new(comparison, credit::full(exercise)),
        _ => Judgement::new(comparison.in_wrong_form(), credit::wrong_form(exercise)),
    };
    Judgement {
        diagnostics: [violations, lint::warnings(machine, Purpose::Computing)].concat(),
        ..judged
    }
}

/// How a machine does on all the cases.
struct Trial {
    finding: Finding,
    wrong_outputs: Vec<WrongOutput>,
    /// The share of the cases that it gets right.
    share: f64,
}

impl Trial {
    fn of(exercise: &Exercise, task: &Function, answer: &Language) -> Self {
        let cases = &task.outputs.cases;
        let mut computer = answer.computer(exercise.context.conventions.output);
        let (mut found, mut wrong_outputs) = (Difference::default(), Vec::new());
        let (mut open, mut right) = (None, 0);
        for (input, expected) in cases {
            let actual = match computer.as_mut().map(|computer| computer.compute(input)) {
                Some(Computed::Halts { output, .. }) => Some(output),
                Some(Computed::Unknown) => {
                    open.get_or_insert(input);
                    continue;
                }
                Some(Computed::Loops) | None => None,
            };
            if actual.as_ref() == Some(expected) {
                right += 1;
            } else if wrong_outputs.len() < EXAMPLES {
                found.miscomputed.push(input.clone());
                wrong_outputs.push(WrongOutput {
                    input: exercise.alphabet().spell(input),
                    expected: expected.clone(),
                    actual: actual.map(|output| shortened(&output, 200)),
                });
            }
        }
        let finding = match task.outputs.length {
            _ if !found.is_empty() => Finding::Differ(found),
            _ if open.is_some() => Finding::Undecided { length: None, word: open.cloned() },
            Some(length) => {
                let samples = cases.iter().filter(|(input, _)| input.len() > length).count();
                Finding::Agree { length, samples }
            }
            None => Finding::Passes { words: cases.len() },
        };
        Self { finding, wrong_outputs, share: f64::from(right) / cases.len() as f64 }
    }
}

fn credit_for(share: f64, follows_other_convention: bool) -> Credit {
    if follows_other_convention {
        return Credit {
            share: 1.0,
            reason: "It would be right under another convention".to_owned(),
        };
    }
    Credit {
        share,
        reason: format!("The output is right on {} of the inputs that were tried", percent(share)),
    }
}

fn feedback(
    answer: Answer,
    difference: &Difference,
    comparison: &Comparison,
    mistake: Option<&Mistake>,
    convention: Option<Hint>,
) -> Feedback {
    let mut hints: Vec<Hint> = mistake.map(mistakes::hint).into_iter().collect();
    if answer.shows(Hints::Location) {
        hints.extend(convention.or_else(|| mistakes::other_exercise(answer, difference)));
    }
    if answer.shows(Hints::Examples) {
        hints.extend(comparison.wrong_outputs.iter().map(expected_and_actual));
    }
    let trace = difference.miscomputed.first().and_then(|input| trace::if_shown(answer, input));
    Feedback { trace, hints, ..Feedback::default() }
}

fn expected_and_actual(case: &WrongOutput) -> Hint {
    let shown = |tape: &str| code(if tape.is_empty() { "ε" } else { tape });
    let left = match &case.actual {
        Some(tape) => format!("but it is left as {}", shown(tape)),
        None => "but the machine gives no output".to_owned(),
    };
    let (input, expected) = (shown(&case.input), shown(&case.expected));
    Hint::new(
        "wrong-output",
        None,
        format!("On {input} the tape should end as {expected}, {left}."),
    )
}
