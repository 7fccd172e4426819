//! What a student handed in for one exercise, as a person looks at it and a decision remembers it.

use super::candidate::Passage;
use super::passages::SheetSource;
use super::sheets::is_document;
use super::uploads::FilesBeside;
use crate::course::answer_hash::AnswerHash;
use crate::course::corrections::Correction;
use crate::submissions::Upload;
use crate::submissions::matching::{Claims, is_instructions};
use formats::context::Sizes;
use formats::file::{self, Whereabouts};

/// A student's files, and which exercises their names point to.
pub(super) struct SortedFiles<'u> {
    pub uploads: &'u [Upload],
    /// For each exercise.
    pub claims: Vec<Claims<'u>>,
    pub unmatched: Vec<&'u Upload>,
}

/// Files are given by their places among the student's uploads.
pub struct HandIn {
    /// The source of their sheet's section, if the answer is in one.
    pub section: Option<String>,
    pub sheet: Option<usize>,
    /// Those that are named for the exercise, and those that the answer shows or points to. For a
    /// missing answer, those that matched nothing.
    pub files: Vec<usize>,
    is_missing: bool,
    hash: AnswerHash,
}

/// A file's contents, or none if it cannot be opened.
pub fn contents(upload: &Upload, sizes: &Sizes) -> Vec<u8> {
    upload.file.read(sizes.zip_size.max(sizes.file_size)).unwrap_or_default()
}

/// The student's latest upload of this name.
pub fn upload_named<'u>(name: &str, uploads: &'u [Upload]) -> Option<&'u Upload> {
    uploads.iter().filter(|upload| upload.name == name).max_by_key(|upload| upload.attempt)
}

/// The paths of the files that a whole document shows or points to.
fn files_shown_by(upload: &Upload, uploads: &[Upload], sizes: &Sizes) -> Vec<String> {
    let beside = FilesBeside { upload, uploads, sizes };
    let at = Whereabouts { name: &upload.name, open: &|name| beside.open(name) };
    let read =
        is_document(upload).then(|| file::page(&contents(upload, sizes), at, &|_| false, sizes));
    let Some(Ok((page, _))) = read else { return Vec::new() };
    let mut paths = SheetSource::of(&page, upload, uploads).files_shown(page.blocks.iter());
    let included = page.files[1..].iter().filter_map(|file| upload_named(&file.name, uploads));
    paths.extend(included.map(|upload| upload.file.path.clone()));
    paths
}

impl HandIn {
    /// `path` is that of the file that was graded.
    pub(super) fn of(
        exercise: usize,
        path: Option<&str>,
        passage: Option<Passage>,
        sorted: &SortedFiles,
        sizes: &Sizes,
    ) -> Self {
        let uploads = sorted.uploads;
        let place = |path: &str| uploads.iter().position(|upload| upload.file.path == path);
        let graded = path.and_then(place).map(|at| &uploads[at]);
        let claims = sorted.claims[exercise].iter().map(|&(upload, _)| upload);
        let named =
            claims.filter(|upload| graded.is_some_and(|graded| upload.attempt >= graded.attempt));
        let mut paths: Vec<String> = named.map(|upload| upload.file.path.clone()).collect();
        match (graded, &passage) {
            (Some(_), Some(passage)) => {
                paths.retain(|path| *path != passage.sheet);
                paths.extend_from_slice(&passage.files);
            }
            (Some(upload), None) => {
                paths.push(upload.file.path.clone());
                paths.extend(files_shown_by(upload, uploads, sizes));
            }
            (None, _) => {
                let loose = sorted.unmatched.iter().filter(|upload| !is_instructions(&upload.name));
                paths.extend(loose.map(|upload| upload.file.path.clone()));
            }
        }
        let files: Vec<usize> =
            (0..uploads.len()).filter(|&at| paths.contains(&uploads[at].file.path)).collect();
        let sheet = passage.as_ref().and_then(|passage| place(&passage.sheet));
        let section = passage.map(|passage| passage.text);
        let pieces = files.iter().map(|&at| contents(&uploads[at], sizes));
        let hash = AnswerHash::of(pieces.chain(section.clone().map(String::into_bytes)));
        Self { section, sheet, files, is_missing: graded.is_none(), hash }
    }

    /// The hash that is stored with a correction. If that names a file, the hash does not depend on
    /// the other files that matched nothing.
    pub fn hash_for_correction(&self, file: Option<&Upload>, sizes: &Sizes) -> AnswerHash {
        let Some(upload) = file else { return self.hash };
        let answer_hash = (!self.is_missing).then(|| self.hash.into());
        AnswerHash::of(answer_hash.into_iter().chain([contents(upload, sizes)]))
    }

    /// Whether a correction is about this, and its file is still there.
    pub(super) fn fits(&self, correction: &Correction, uploads: &[Upload], sizes: &Sizes) -> bool {
        let source = correction.file.as_ref().and_then(|name| upload_named(name, uploads));
        source.is_some() == correction.file.is_some()
            && correction.about.is_none_or(|then| then == self.hash_for_correction(source, sizes))
    }

    /// The hash that is stored with points or a comment. It covers the answer and its correction.
    pub(super) fn hash_for_decision(
        &self,
        correction: Option<&Correction>,
        uploads: &[Upload],
        sizes: &Sizes,
    ) -> AnswerHash {
        let Some(Correction { text, file, .. }) = correction else { return self.hash };
        let file = file.as_ref().and_then(|name| upload_named(name, uploads));
        AnswerHash::of([self.hash_for_correction(file, sizes).into(), text.clone().into_bytes()])
    }
}
