//! What students and their files are called, which is by number while names are hidden.

use crate::class::results::AnswerResult;
use crate::review::state::ReviewState;
use crate::submissions::Upload;
use formats::wording::{code, printable};

pub struct Names<'d, 'a> {
    pub review: &'d ReviewState<'a>,
    pub are_hidden: bool,
}

impl Names<'_, '_> {
    pub fn student(&self, index: usize) -> String {
        match self.are_hidden {
            true => format!("Student {}", index + 1),
            false => printable(self.review.results.students[index].name()),
        }
    }

    pub fn file(&self, index: usize, uploads: &[Upload]) -> String {
        if self.are_hidden {
            format!("File {}", index + 1)
        } else {
            printable(&uploads[index].name)
        }
    }

    /// The answer, with its notes naming files as [`Self::file`] does.
    pub fn answer(&self, answer: &AnswerResult, uploads: &[Upload]) -> AnswerResult {
        let mut answer = answer.clone();
        for (index, upload) in uploads.iter().enumerate().filter(|_| self.are_hidden) {
            for note in &mut answer.grade.notes {
                for name in [&upload.file.path, &upload.name] {
                    note.message = note.message.replace(&code(name), &self.file(index, uploads));
                }
            }
        }
        answer
    }
}
