//! Opens a student's file and reads the answer in it.

use crate::submissions::Upload;
use crate::submissions::matching::{Candidates, MatchedBy};
use engine::{Exercise, Response, worksheets};
use formats::code::Code;
use formats::context::Sizes;
use formats::decode::decode;
use formats::diagnostic::Diagnostic;
use formats::file::{self, Whereabouts};
use formats::wording::{code, listed, shortened};

/// What a file, or a section of one, gave for one exercise.
pub struct FileAnswer {
    /// The file's path, as a report names it.
    pub path: String,
    pub late: bool,
    pub result: Result<Response, Vec<Diagnostic>>,
    /// The typed lines that the errors point at.
    pub excerpts: Vec<(u32, String)>,
    pub passage: Option<Passage>,
}

/// The part of a sheet that is about one exercise.
pub struct Passage {
    /// Its source, from its heading on.
    pub text: String,
    /// The path of the whole sheet.
    pub sheet: String,
    /// The paths of the student's files that it shows or points to.
    pub files: Vec<String>,
}

impl FileAnswer {
    pub fn of(upload: &Upload, result: Result<Response, Vec<Diagnostic>>) -> Self {
        let path = upload.file.path.clone();
        Self { path, late: upload.late, result, excerpts: Vec::new(), passage: None }
    }

    pub fn is_read(&self) -> bool {
        self.result.as_ref().is_ok_and(|response| !response.is_unreadable())
    }
}

pub fn cannot_open(cause: String) -> Diagnostic {
    Diagnostic::error(Code::CannotOpen, None, format!("The file was not opened: {cause}."))
}

/// Opens the files that were handed in together with `upload`, by their names.
pub fn opener<'a>(
    upload: &'a Upload,
    uploads: &'a [Upload],
    sizes: &'a Sizes,
) -> impl Fn(&str) -> Result<Vec<u8>, String> {
    move |name| {
        let named = uploads.iter().filter(|other| other.name == name);
        let nearest = named.min_by_key(|other| other.attempt.abs_diff(upload.attempt));
        nearest.ok_or("it was not handed in")?.file.read(sizes.file_size)
    }
}

/// Reads a whole file as the answer to an exercise. `uploads` are all of the student's files.
pub fn read_upload(upload: &Upload, uploads: &[Upload], exercise: &Exercise) -> FileAnswer {
    let (name, sizes) = (&upload.name[..], &exercise.context.sizes);
    let is_for_a_person = exercise.task.steps().is_some_and(|task| task.is_for_a_person());
    let bytes = match upload.file.read(file::size_limit(name, sizes)) {
        Ok(bytes) => bytes,
        Err(_) if is_for_a_person && upload.file.refusal().is_none() => {
            return FileAnswer::of(upload, Ok(worksheets::unread(exercise)));
        }
        Err(cause) => return FileAnswer::of(upload, Err(vec![cannot_open(cause)])),
    };
    let at = Whereabouts { name, open: &opener(upload, uploads, sizes) };
    let result = match exercise.task.steps() {
        Some(task) => worksheets::in_file(&bytes, at, exercise, task),
        None => file::read_answer(&bytes, at, &exercise.context, &exercise.question)
            .map(Box::new)
            .map(Response::Machine),
    };
    let shown = |errors: &Vec<Diagnostic>| {
        let text = decode(&bytes).map(|(text, _)| text).unwrap_or_default();
        if text.contains("<structure") { Vec::new() } else { excerpts(&text, errors) }
    };
    FileAnswer {
        excerpts: result.as_ref().err().map(shown).unwrap_or_default(),
        ..FileAnswer::of(upload, result)
    }
}

/// The lines of a text that the errors point at.
pub fn excerpts(text: &str, errors: &[Diagnostic]) -> Vec<(u32, String)> {
    let line = |number: u32| {
        Some((number, shortened(text.lines().nth(number.checked_sub(1)? as usize)?, 200)))
    };
    errors.iter().filter_map(|error| line(error.line?)).collect()
}

/// Says so where the choice of the file was not obvious.
pub fn note_on(claims: &Candidates, rank: usize) -> Option<Diagnostic> {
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
