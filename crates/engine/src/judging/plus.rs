//! Judges a machine under each meaning that its `+` may have.

use crate::exercise::Exercise;
use crate::exercise::answer::Answer;
use crate::outcome::judgement::Judgement;
use crate::outcome::verdict::Verdict;
use crate::studies::Studies;
use formats::code::Code;
use formats::conventions::Plus;
use formats::diagnostic::Diagnostic;
use formats::document::Document;
use formats::kind::Kind;
use theory::language::Language;
use theory::machine::Machine;

/// Has the exercise's task judge the document's machine. Where nothing says what `+` means, the student gets
/// the better of the two readings.
pub fn judge_machine(
    course: &[Exercise],
    exercise: &Exercise,
    document: &Document,
    studies: &Studies,
) -> Judgement {
    let Some(task) = exercise.task.machine() else { return Judgement::unreadable() };
    let judge = |machine: &Machine, other_plus: Option<(Plus, &Machine)>| {
        let Ok(language) = Language::of(machine, &exercise.settings.effort) else {
            return too_large();
        };
        let answer = Answer { course, exercise, machine, language: &language, other_plus };
        Judgement { kind: Some(Kind::of(&machine.model).name()), ..task.judge(answer, studies) }
    };
    match &document.other_reading {
        None => judge(&document.machine, None),
        Some((Plus::Auto, repeating)) => {
            better_reading(judge(&document.machine, None), || judge(repeating, None))
        }
        Some((plus, other)) => judge(&document.machine, Some((*plus, other))),
    }
}

fn too_large() -> Judgement {
    let message = "Written out in full, the answer is larger than the limit allows \
        (`automaton_steps` under `[limits]`).";
    Judgement {
        diagnostics: vec![Diagnostic::error(Code::TooLarge, None, message)],
        ..Judgement::unreadable()
    }
}

fn better_reading(as_union: Judgement, as_repeat: impl FnOnce() -> Judgement) -> Judgement {
    let merit = |judgement: &Judgement| {
        let ranks = [Verdict::Undecided, Verdict::WrongForm, Verdict::Correct];
        (
            ranks.iter().position(|&verdict| verdict == judgement.comparison.verdict),
            judgement.score.points,
        )
    };
    let rival = (as_union.comparison.verdict != Verdict::Correct).then(as_repeat);
    let (mut best, meaning) = match rival.filter(|rival| merit(rival) > merit(&as_union)) {
        Some(rival) => (Judgement { is_other_reading: true, ..rival }, "\"one or more\""),
        None => (as_union, "union"),
    };
    let message = format!(
        "A `+` between two operands can mean union or \"one or more\". \
         It was graded as {meaning}, which did at least as well."
    );
    best.diagnostics.push(Diagnostic::note(Code::PlusReading, None, message));
    best
}
