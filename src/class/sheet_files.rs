//! Which of a student's files are read as sheets, given what the files for single exercises came to.

use super::results::AnswerResult;
use super::sheets::{Sheet, is_document};
use crate::submissions::Upload;
use crate::submissions::matching::{Candidates, MatchedBy};
use engine::Verdict;
use formats::code::Code;

/// A file that is named for one exercise is a sheet only if its headings say so, or if it has
/// several answers and numbers that tell them apart.
pub fn is_whole_sheet<'r>(
    sheet: &Sheet,
    claims: &[Candidates],
    mut results: impl Iterator<Item = &'r AnswerResult>,
) -> bool {
    let path = &sheet.upload.file.path;
    let claim = claims.iter().flatten().find(|(own, _)| own.file.path == *path);
    let has_several = |own: &AnswerResult| {
        own.file.as_ref() == Some(path)
            && own.notes.iter().any(|note| note.code == Code::SeveralAnswers)
    };
    let is_guessed =
        |via: MatchedBy| via <= MatchedBy::Number || !path.ends_with(".txt") && sheet.answers() > 1;
    claim.is_none_or(|&(_, via)| {
        sheet.announced > usize::from(via > MatchedBy::OnlyFile)
            || is_guessed(via) && results.any(has_several)
    })
}

/// The files that may be sheets. None is opened where each exercise has an answer of its own.
pub fn documents_to_read<'u, 'r>(
    claims: &[Candidates<'u>],
    unmatched: &[&'u Upload],
    mut results: impl Iterator<Item = &'r AnswerResult>,
) -> Vec<&'u Upload> {
    let is_open =
        |own: &AnswerResult| matches!(own.verdict(), Verdict::Missing | Verdict::Unreadable);
    let is_guessed = claims.iter().flatten().any(|&(_, via)| via <= MatchedBy::Number);
    if !is_guessed && !results.any(is_open) {
        return Vec::new();
    }
    let claimed = claims
        .iter()
        .flatten()
        .filter(|&&(_, via)| via != MatchedBy::Pattern)
        .map(|&(upload, _)| upload);
    unmatched.iter().copied().chain(claimed).filter(|upload| is_document(upload)).collect()
}
