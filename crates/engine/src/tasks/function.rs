//! Grades a Turing machine by what it leaves on its tape.

use crate::course::exercise::Exercise;
use crate::course::settings::Hints;
use crate::course::task::function::Function;
use crate::judging::answer::Answer;
use crate::judging::credit::{self, Credit, percent};
use crate::judging::lint::{self, Purpose};
use crate::judging::sharing;
use crate::judging::{convention, mistakes, shape, trace};
use crate::outcome::feedback::{Feedback, Hint};
use crate::outcome::judgement::{Judgement, Score, Standard};
use crate::outcome::verdict::{Comparison, WrongOutput};
use crate::studies::Studies;
use formats::wording::{code, shortened};
use theory::alphabet::Word;
use theory::finding::{Difference, EXAMPLES, Finding};
use theory::fingerprint::Fingerprint;
use theory::language::Language;
use theory::turing::function::{FunctionResult, FunctionRunner};

/// All that does not depend on the names of the states, or on their order.
pub struct OutputStudy {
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
            convention: convention.map(|own| own.hint(machine, Clone::clone)),
            other_exercise: has_use.then(|| mistakes::other_exercise(answer, difference)).flatten(),
            likeness: mistakes::likeness(answer, &comparison),
        };
        Self { trial, comparison, fault: Some(fault) }
    }
}

pub fn judge(answer: Answer, task: &Function, studies: &Studies) -> Judgement {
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
                specimen: Some(mistakes::specimen(
                    answer,
                    fault.likeness,
                    Standard::Outputs,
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

/// How a machine does on the cases and the samples.
struct Trial {
    finding: Finding,
    wrong_outputs: Vec<WrongOutput>,
    cases: Count,
    samples: Count,
}

/// Of some inputs, how many were tried and how many gave the right output.
#[derive(Clone, Copy, Default)]
struct Count {
    tried: usize,
    right: usize,
}

impl Count {
    fn share(self) -> f64 {
        self.right as f64 / self.tried.max(1) as f64
    }
}

/// A trial under way.
struct Runs<'a> {
    computer: Option<FunctionRunner<'a>>,
    /// The first wrong cases, with what was left on the tape.
    wrong: Vec<(Word, String, Option<String>)>,
    /// The first input that had to be finished and was not.
    open: Option<Word>,
}

impl Runs<'_> {
    /// A machine that has shown itself to be slow need not finish samples, which then do not count.
    fn run(&mut self, cases: &[(Word, String)], are_samples: bool) -> Count {
        let mut count = Count::default();
        for (input, expected) in cases {
            let Some(computer) = &mut self.computer else {
                self.note_wrong(input, expected, None);
                count.tried += 1;
                continue;
            };
            let is_excused = are_samples && computer.is_slow();
            let is_settled = !self.wrong.is_empty() || self.open.is_some();
            let computed = if is_excused || are_samples && is_settled {
                computer.compute_briefly(input)
            } else {
                computer.compute(input)
            };
            match computed {
                FunctionResult::Unknown if is_excused => continue,
                FunctionResult::Unknown => _ = self.open.get_or_insert(input.clone()),
                FunctionResult::Halts { output, .. } if output == *expected => count.right += 1,
                FunctionResult::Halts { output, .. } => {
                    self.note_wrong(input, expected, Some(&output))
                }
                FunctionResult::Loops => self.note_wrong(input, expected, None),
            }
            count.tried += 1;
        }
        count
    }

    fn note_wrong(&mut self, input: &Word, expected: &str, actual: Option<&str>) {
        if self.wrong.len() < EXAMPLES {
            self.wrong.push((
                input.clone(),
                expected.to_owned(),
                actual.map(|output| shortened(output, 200)),
            ));
        }
    }
}

impl Trial {
    fn of(exercise: &Exercise, task: &Function, answer: &Language) -> Self {
        let (outputs, context) = (&task.outputs, &exercise.context);
        let mut runs = Runs {
            computer: answer.computer(context.conventions.output),
            wrong: Vec::new(),
            open: None,
        };
        let cases = runs.run(&outputs.cases, false);
        let mut samples = runs.run(&outputs.samples, true);
        if runs.wrong.is_empty()
            && let (Some(mut reference), Some(own), Some(length)) =
                (outputs.computer(context), &runs.computer, outputs.length)
        {
            let mut aimed = reference.cases_for(own, length + 1);
            aimed.retain(|case| !outputs.samples.contains(case) && !outputs.cases.contains(case));
            let more = runs.run(&aimed, true);
            samples =
                Count { tried: samples.tried + more.tried, right: samples.right + more.right };
        }

        let miscomputed: Vec<Word> = runs.wrong.iter().map(|(input, ..)| input.clone()).collect();
        let finding = match outputs.length {
            _ if !miscomputed.is_empty() => {
                Finding::Differ(Difference { miscomputed, ..Difference::default() })
            }
            _ if runs.open.is_some() => Finding::Undecided { length: None, word: runs.open },
            Some(length) => {
                let listed = outputs.cases.iter().filter(|(input, _)| input.len() > length).count();
                Finding::Agree { length, samples: listed + samples.right }
            }
            None => Finding::Passes { words: cases.right + samples.right },
        };
        let described = |(input, expected, actual): (Word, _, _)| WrongOutput {
            input: exercise.alphabet().spell(&input),
            expected,
            actual,
        };
        Self {
            finding,
            wrong_outputs: runs.wrong.into_iter().map(described).collect(),
            cases,
            samples,
        }
    }

    /// The long inputs count once all short ones are right, or to show that the outputs are only listed.
    fn credit(&self) -> Credit {
        let right_on = |count: Count, inputs: &str| Credit {
            share: count.share(),
            reason: format!(
                "The output is right on {} of the {inputs} that were tried",
                percent(count.share())
            ),
        };
        if self.samples.tried == 0 {
            return right_on(self.cases, "inputs");
        }
        if self.samples.right == 0 && self.cases.share() > credit::LIST_SHARE {
            return Credit::for_list(
                "The output is right on none of the long inputs that were tried",
            );
        }
        if self.cases.right < self.cases.tried {
            right_on(self.cases, "short inputs")
        } else {
            right_on(self.samples, "long inputs")
        }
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
