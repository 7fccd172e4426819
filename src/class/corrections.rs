//! Grades what the teacher retyped or picked in place of what was found.

use super::chosen::ChosenAnswer;
use super::grader::ClassGrader;
use super::hand_in::{HandIn, upload_named};
use super::results::{AnswerResult, Corrected};
use crate::course::corrections::Correction;
use crate::submissions::Upload;
use crate::submissions::files::File;
use engine::Verdict;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::wording::code;

/// Replaces `answer`, or leaves it to a person if the correction is broken or about another answer.
pub(super) fn apply<'a>(
    grader: &ClassGrader<'a>,
    index: usize,
    answer: &mut ChosenAnswer<'a>,
    correction: &Result<Correction, String>,
    hand_in: &HandIn,
    uploads: &[Upload],
) {
    let note = match correction {
        Ok(correction) => {
            let source = correction.file.as_ref().and_then(|name| upload_named(name, uploads));
            if hand_in.fits(correction, uploads, &grader.course.settings.sizes) {
                *answer = corrected(grader, index, answer, &correction.text, source, uploads);
                return;
            }
            let message = "The teacher's correction was of an earlier answer, so a person should look at this one.";
            Diagnostic::warning(Code::AnswerChanged, None, message)
        }
        Err(cause) => {
            let message =
                format!("The teacher's correction was not opened: {cause}. A person should look.");
            Diagnostic::warning(Code::BrokenCorrection, None, message)
        }
    };
    answer.notes_mut().push(note);
    answer.has_lapsed_decision = true;
}

fn corrected<'a>(
    grader: &ClassGrader<'a>,
    index: usize,
    original: &ChosenAnswer,
    text: &str,
    source: Option<&Upload>,
    uploads: &[Upload],
) -> ChosenAnswer<'a> {
    let typed = Upload::plain(File::of_text(text), "correction.txt".to_owned());
    let assigned = source.filter(|_| text.is_empty());

    let mut answer = grader.grade_upload(index, assigned.unwrap_or(&typed), uploads);
    let message = match assigned {
        Some(upload) => {
            format!("The teacher took {} as the answer to this exercise.", code(&upload.name))
        }
        None => "The teacher retyped this answer, and the retyped text was graded.".to_owned(),
    };

    answer.notes_mut().insert(0, Diagnostic::note(Code::Corrected, None, message));
    answer.file = source.map(|upload| upload.file.path.clone()).or(original.file.clone());
    answer.decided_in = original.decided_in.clone();
    answer.late = source.map_or(original.late, |upload| upload.late);
    let text = assigned.is_none().then(|| text.to_owned());
    answer.corrected = Some(Box::new(Corrected { text, original_verdict: original.verdict() }));
    answer
}

/// Whether a file that matched nothing has been dealt with. One that only a person read may be the
/// scan of a whole sheet, and so hold the answers that are still missing.
pub(super) fn accounts_for(upload: &Upload, answers: &[AnswerResult]) -> bool {
    let is_complete = || answers.iter().all(|answer| answer.verdict() != Verdict::Missing);
    let takes_it = |answer: &AnswerResult| {
        let Some(corrected) = &answer.corrected else { return false };
        let was_read_whole = corrected.text.is_none() && !answer.awaits_the_teacher();
        answer.file() == Some(&upload.file.path) && (was_read_whole || is_complete())
    };
    answers.iter().any(takes_it)
}
