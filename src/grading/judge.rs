//! Everything that follows from one machine and one exercise.

use super::feedback::{self, Feedback};
use super::results::{Comparison, Verdict};
use super::score::{self, Nearest, Score};
use super::{behaviour, computation, lint, requirements, verdict};
use crate::course::Course;
use crate::course::exercise::{Exercise, Mistake};
use crate::course::settings::Hints;
use crate::course::target::Target;
use crate::formats::conventions::Plus;
use crate::formats::diagnostic::Diagnostic;
use crate::formats::document::Document;
use crate::formats::kind::Kind;
use crate::theory::compare::agreement;
use crate::theory::finding::{Difference, Finding};
use crate::theory::fingerprint::{self, Fingerprint};
use crate::theory::language::Language;
use crate::theory::machine::Machine;
use crate::theory::repair::{self, Repair};

#[derive(Debug)]
pub struct Judgement {
    pub kind: Option<&'static str>,
    pub comparison: Comparison,
    pub diagnostics: Vec<Diagnostic>,
    pub feedback: Feedback,
    pub score: Score,
    /// Whether it is about the document's other reading of `+`.
    pub is_other_reading: bool,
    /// For comparing students' languages with each other.
    pub specimen: Option<Box<Specimen>>,
}

#[derive(Debug)]
pub struct Specimen {
    pub machine: Machine,
    /// The same for equal languages: of the DFA where there is one, and else of the short words.
    pub fingerprint: Fingerprint,
    /// Whether one of the exercise's `[[mistakes]]` has this language.
    pub is_foreseen: bool,
}

/// A compiled answer to an exercise.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub course: &'a Course,
    pub exercise: &'a Exercise,
    pub machine: &'a Machine,
    pub language: &'a Language,
}

impl Judgement {
    /// For an answer with no language to compare.
    pub fn without_machine(verdict: Verdict, summary: &str) -> Self {
        let score = if verdict == Verdict::Undecided { Score::OPEN } else { Score::NOTHING };
        let (diagnostics, feedback) = Default::default();
        Self {
            kind: None,
            comparison: Comparison::bare(verdict, summary),
            diagnostics,
            feedback,
            score,
            is_other_reading: false,
            specimen: None,
        }
    }

    pub fn unreadable() -> Self {
        Self::without_machine(Verdict::Unreadable, "No answer could be read from the file.")
    }
}

pub fn judge(course: &Course, exercise: &Exercise, document: &Document) -> Judgement {
    let Some((plus, other)) = &document.other_reading else {
        return judge_machine(course, exercise, &document.machine, None);
    };
    if *plus != Plus::Auto {
        return judge_machine(course, exercise, &document.machine, Some((*plus, other)));
    }
    // Nothing says what `+` means, so the student gets the better of the two readings.
    let merit = |judgement: &Judgement| {
        let verdict = judgement.comparison.verdict;
        (
            [Verdict::Correct, Verdict::WrongForm, Verdict::Undecided]
                .map(|better| verdict == better),
            judgement.score.points,
        )
    };
    let mut best = judge_machine(course, exercise, &document.machine, None);
    if best.comparison.verdict != Verdict::Correct {
        let repeating =
            Judgement { is_other_reading: true, ..judge_machine(course, exercise, other, None) };
        if merit(&repeating) > merit(&best) {
            best = repeating;
        }
    }
    let meaning = if best.is_other_reading { "\"one or more\"" } else { "union" };
    let message = format!(
        "A `+` between two operands can mean union or \"one or more\". It was graded as {meaning}, which did at least as well."
    );
    best.diagnostics.push(Diagnostic::note("plus-reading", None, message));
    best
}

fn judge_machine(
    course: &Course,
    exercise: &Exercise,
    machine: &Machine,
    other_plus: Option<(Plus, &Machine)>,
) -> Judgement {
    let Ok(language) = Language::of(machine, &exercise.settings.effort) else {
        let message = "Written out in full, the answer is larger than the limit allows (`automaton_steps` under `[limits]`).";
        return Judgement {
            diagnostics: vec![Diagnostic::error("too-large", None, message)],
            ..Judgement::unreadable()
        };
    };
    let answer = Answer { course, exercise, machine, language: &language };
    let compared = verdict::against_target(exercise, &machine.alphabet, &language);
    let mut judgement = Judgement {
        kind: Some(Kind::of(&machine.model).name()),
        comparison: Comparison::of(&compared, &machine.alphabet),
        diagnostics: requirements::of_shape(exercise, machine),
        ..Judgement::without_machine(Verdict::Undecided, "")
    };
    if let (Target::Function(function), Finding::Differ(difference)) = (&exercise.target, &compared)
    {
        judgement.comparison.wrong_outputs =
            computation::wrong_outputs(exercise, function, &language, difference);
    }
    let mut mistake = None;
    match &compared {
        Finding::Undecided { .. } => {}
        Finding::Differ(difference) => {
            mistake = foreseen(answer);
            let repair = repaired(answer, difference, mistake);
            let settings = &exercise.settings;
            let has_use = settings.scoring.partial_credit || settings.hints >= Hints::Location;
            let convention =
                has_use.then(|| feedback::convention::find(answer, other_plus)).flatten();
            let nearest = match &repair {
                _ if convention.is_some() => Some(Nearest { machine, edits: 1 }),
                repair => repair
                    .as_ref()
                    .map(|repair| Nearest { machine: &repair.machine, edits: repair.edits }),
            };
            judgement.score =
                score::incorrect(answer, mistake, nearest, judgement.diagnostics.is_empty());
            judgement.feedback =
                feedback::on_difference(answer, difference, mistake, repair, convention);
            let outputs = &judgement.comparison.wrong_outputs;
            judgement
                .feedback
                .hints
                .extend(computation::hints(outputs).filter(|_| settings.hints >= Hints::Examples));
        }
        _ => behaviour::settle(answer, &mut judgement),
    }
    judgement.diagnostics.extend(lint::warnings(answer));
    if judgement.comparison.verdict == Verdict::Incorrect
        || matches!(exercise.target, Target::Examples)
    {
        let fingerprint = match language.dfa() {
            Some(dfa) => fingerprint::of_dfa(dfa, &machine.alphabet, ""),
            None => {
                let comparison = &judgement.comparison;
                let outputs: Vec<_> = comparison
                    .wrong_outputs
                    .iter()
                    .map(|case| (&case.input, &case.actual))
                    .collect();
                let words = (&comparison.wrongly_accepted, &comparison.wrongly_rejected, outputs);
                fingerprint::of_value(&(
                    fingerprint::of_slices(&language.estimate(), &machine.alphabet, ""),
                    words,
                ))
            }
        };
        judgement.specimen = Some(Box::new(Specimen {
            machine: machine.clone(),
            fingerprint,
            is_foreseen: mistake.is_some(),
        }));
    }
    judgement
}

fn foreseen(answer: Answer<'_>) -> Option<&Mistake> {
    answer.exercise.mistakes.iter().find(|mistake| {
        let (ours, theirs) =
            (answer.machine.alphabet.names(), mistake.reference.machine.alphabet.names());
        ours.starts_with(theirs)
            && agreement(answer.language, &mistake.reference.language).is_some()
    })
}

/// The smallest repair, if the score or the feedback has a use for it.
fn repaired(answer: Answer, difference: &Difference, mistake: Option<&Mistake>) -> Option<Repair> {
    let Answer { exercise, machine, language, .. } = answer;
    let is_scored = exercise.settings.scoring.partial_credit
        && mistake.is_none_or(|mistake| mistake.points.is_none());
    let target = exercise
        .target
        .reference()
        .filter(|_| is_scored || exercise.settings.hints == Hints::Fix)?;
    let was_in_form = requirements::of_shape(exercise, machine).is_empty();
    let allowed = |candidate: &Machine| {
        !was_in_form || requirements::of_shape(exercise, candidate).is_empty()
    };
    repair::find((machine, language), &target.language, difference, allowed)
}
