//! Which of a student's files are read as sheets, once those for single exercises have been graded.

use super::chosen::ChosenAnswer;
use super::sheets::{Sheet, is_document};
use crate::submissions::Upload;
use crate::submissions::matching::{Claims, MatchedBy};
use engine::Verdict;
use formats::code::Code;

/// A file that is named for one exercise is a sheet only if its headings say so, or if it has
/// several answers and numbers that tell them apart.
pub fn is_whole_sheet(sheet: &Sheet, claims: &[Claims], answers: &[ChosenAnswer]) -> bool {
    let path = &sheet.upload.file.path;
    let claim = claims.iter().flatten().find(|(upload, _)| upload.file.path == *path);
    let has_several = |answer: &ChosenAnswer| {
        answer.file.as_ref() == Some(path)
            && answer.notes().iter().any(|note| note.code == Code::SeveralAnswers)
    };
    let is_guessed =
        |via: MatchedBy| via <= MatchedBy::Number || !path.ends_with(".txt") && sheet.answers() > 1;
    claim.is_none_or(|&(_, via)| {
        sheet.announced > usize::from(via > MatchedBy::OnlyFile)
            || is_guessed(via) && answers.iter().any(has_several)
    })
}

/// The files that may be sheets. None is opened where each exercise has an answer of its answer.
pub fn documents_to_read<'u>(
    claims: &[Claims<'u>],
    unmatched: &[&'u Upload],
    answers: &[ChosenAnswer],
) -> Vec<&'u Upload> {
    let is_open =
        |answer: &ChosenAnswer| matches!(answer.verdict(), Verdict::Missing | Verdict::Unreadable);
    let is_guessed = claims.iter().flatten().any(|&(_, via)| via <= MatchedBy::Number);
    if !is_guessed && !answers.iter().any(is_open) {
        return Vec::new();
    }
    let claimed = claims
        .iter()
        .flatten()
        .filter(|&&(_, via)| via != MatchedBy::Pattern)
        .map(|&(upload, _)| upload);
    unmatched.iter().copied().chain(claimed).filter(|upload| is_document(upload)).collect()
}
