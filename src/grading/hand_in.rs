//! What a student handed in for one exercise, as a person looks at it and a decision remembers it.

use super::outcome::results::AnswerResult;
use super::uploads::Passage;
use crate::course::answer_hash::AnswerHash;
use crate::formats::context::Sizes;
use crate::submissions::Upload;
use crate::submissions::matching::is_instructions;

pub struct HandIn {
    /// The source of their sheet's section, if the answer is in one.
    pub section: Option<String>,
    /// Places among their uploads: the answer's own file, or those that the section points to, or
    /// for a missing answer those that matched nothing.
    pub files: Vec<usize>,
    pub hash: AnswerHash,
}

/// A file's contents, or none if it cannot be opened.
pub fn contents(upload: &Upload, sizes: &Sizes) -> Vec<u8> {
    upload.file.read(sizes.zip_size.max(sizes.file_size)).unwrap_or_default()
}

impl HandIn {
    pub(super) fn of(
        answer: &AnswerResult,
        passage: Option<Passage>,
        uploads: &[Upload],
        unmatched: &[&Upload],
        sizes: &Sizes,
    ) -> Self {
        let (section, paths) = match (passage, &answer.file) {
            (Some(Passage { text, files }), Some(_)) => (Some(text), files),
            (None, Some(path)) => (None, vec![path.clone()]),
            (_, None) => {
                let loose = unmatched.iter().filter(|upload| !is_instructions(&upload.name));
                (None, loose.map(|upload| upload.file.path.clone()).collect())
            }
        };
        let files: Vec<usize> =
            (0..uploads.len()).filter(|&at| paths.contains(&uploads[at].file.path)).collect();
        let pieces = files.iter().map(|&at| contents(&uploads[at], sizes));
        let hash = AnswerHash::of(pieces.chain(section.clone().map(String::into_bytes)));
        Self { section, files, hash }
    }

    /// What a correction remembers, which may name one more file.
    pub fn hash_with(&self, file: Option<&Upload>, sizes: &Sizes) -> AnswerHash {
        file.map_or(self.hash, |upload| {
            AnswerHash::of([self.hash.to_string().into_bytes(), contents(upload, sizes)])
        })
    }
}
