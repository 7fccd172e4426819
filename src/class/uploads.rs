//! Opens a student's file and reads the answer in it.

use std::path::Path;

use super::candidate::Candidate;
use crate::submissions::Upload;
use crate::submissions::matching::{Claims, MatchedBy};
use engine::{Exercise, Files, Response, read_answer};
use formats::code::Code;
use formats::context::Sizes;
use formats::diagnostic::Diagnostic;
use formats::file;
use formats::wording::{code, listed};

pub fn cannot_open(cause: String) -> Diagnostic {
    Diagnostic::error(Code::CannotOpen, None, format!("The file was not opened: {cause}."))
}

/// A student's files, as one of them may include the others.
pub struct FilesBeside<'a> {
    pub upload: &'a Upload,
    pub uploads: &'a [Upload],
    pub sizes: &'a Sizes,
}

impl FilesBeside<'_> {
    /// Of several files with this name, the one that was handed in nearest to `upload` is opened.
    pub fn open(&self, name: &str) -> Result<Vec<u8>, String> {
        let named = self.uploads.iter().filter(|other| other.name == name);
        let nearest = named.min_by_key(|other| other.attempt.abs_diff(self.upload.attempt));
        nearest.ok_or("it was not handed in")?.file.read(self.sizes.file_size)
    }
}

impl Files for FilesBeside<'_> {
    fn read(&self, path: &Path) -> Result<Vec<u8>, String> {
        self.open(&path.to_string_lossy())
    }
}

/// Reads a whole file as the answer to an exercise. `uploads` are all of the student's files.
pub fn read_upload(upload: &Upload, uploads: &[Upload], exercise: &Exercise) -> Candidate {
    let (name, sizes) = (&upload.name[..], &exercise.context.sizes);
    let reading = match upload.file.read(file::size_limit(name, sizes)) {
        Ok(bytes) => read_answer(exercise, name, &bytes, &FilesBeside { upload, uploads, sizes }),
        Err(_) if exercise.is_for_a_person() && upload.file.refusal().is_none() => {
            Ok(Response::Steps(Box::default()))
        }
        Err(cause) => Err(cannot_open(cause).into()),
    };
    Candidate::new(upload, exercise, reading)
}

/// Says so where the choice of the file was not obvious.
pub fn note_on(claims: &Claims, rank: usize) -> Option<Diagnostic> {
    let &(chosen, via) = claims.get(rank)?;
    if claims.len() > 1 {
        let paths = claims.iter().map(|(upload, _)| &upload.file.path);
        let others =
            listed(paths.filter(|&path| *path != chosen.file.path).map(|path| code(path)), "or");
        let rule = if rank > 0 {
            "It is the first that can be read."
        } else {
            "The latest attempt is preferred, then the outermost folder, then the highest number of a copy."
        };
        let message = format!(
            "Several files answer this exercise. {} was graded, and not {others}. {rule}",
            code(&chosen.file.path)
        );
        return Some(Diagnostic::warning(Code::SeveralFiles, None, message));
    }
    let reason = match via {
        MatchedBy::OnlyFile => "it is the only file, and the course has one exercise",
        MatchedBy::Number => "its name has the exercise's number",
        MatchedBy::Folder | MatchedBy::Name | MatchedBy::Pattern => return None,
    };
    Some(Diagnostic::note(
        Code::AssumedFile,
        None,
        format!("{} was taken as the answer because {reason}.", code(&chosen.name)),
    ))
}
