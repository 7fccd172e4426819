//! A student's documents that answer several exercises, and which of them counts for each.

use std::cmp::Reverse;

use super::candidate::{Candidate, Passage};
use super::sections::SectionReader;
use super::uploads::{FilesBeside, cannot_open};
use crate::course::Course;
use crate::submissions::Upload;
use crate::submissions::matching::{is_draft, is_instructions};
use engine::Refusal;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::file::{self, Whereabouts};
use formats::markup::Markup;
use formats::markup::page::Page;
use formats::sheet::{self, Fit};
use formats::wording::{code, listed};

/// Of more documents, those deepest in folders are not opened.
const MOST_DOCUMENTS: usize = 40;

/// A document that answers at least one exercise, or that could not be read.
pub struct Sheet<'a> {
    pub upload: &'a Upload,
    /// For each exercise what its section gave; `None` if it has none, or an empty one.
    candidates: Vec<Option<Candidate>>,
    /// The names of the other files that it reads in or points to.
    uses: Vec<String>,
    /// How many exercises have a section that a heading or the like announces.
    pub announced: usize,
}

/// A student's sheets, best first.
pub struct Sheets<'a>(pub Vec<Sheet<'a>>);

/// Whether a file's name is that of a document.
pub fn is_document(upload: &Upload) -> bool {
    let name = upload.name.rsplit('/').next().unwrap_or("");
    upload.file.refusal().is_none()
        && (Markup::by_name(name).is_some() || name.eq_ignore_ascii_case("readme"))
}

impl<'a> Sheets<'a> {
    /// `uploads` are all of the student's files, which the `documents` may include.
    pub fn read(mut documents: Vec<&'a Upload>, uploads: &'a [Upload], course: &Course) -> Self {
        documents.sort_by_key(|upload| (Reverse(upload.attempt), upload.name.matches('/').count()));
        let read = |upload| Sheet::read(upload, uploads, course);
        let mut sheets: Vec<Sheet> =
            documents.into_iter().take(MOST_DOCUMENTS).filter_map(read).collect();
        sheets.sort_by_key(|sheet| {
            let answers = sheet.answers();
            Reverse((
                sheet.upload.attempt,
                !is_draft(&sheet.upload.name),
                answers,
                sheet.uses.len(),
            ))
        });
        let mut kept: Vec<Sheet> = Vec::new();
        for sheet in sheets {
            if !kept.iter().any(|outer| outer.uses.contains(&sheet.upload.name)) {
                kept.retain(|inner| !sheet.uses.contains(&inner.upload.name));
                kept.push(sheet);
            }
        }
        Self(kept)
    }

    pub fn has(&self, upload: &Upload) -> bool {
        self.0.iter().any(|sheet| sheet.upload.file.path == upload.file.path)
    }

    /// Whether a sheet reads a file in, or points to it.
    pub fn uses(&self, upload: &Upload) -> bool {
        self.0.iter().any(|sheet| sheet.uses.contains(&upload.name))
    }

    /// Each section that answers an exercise, with the path of its file.
    pub fn passages(&self, exercise: usize) -> Vec<(String, Option<Passage>)> {
        let candidates = self.0.iter().filter_map(|sheet| sheet.candidates[exercise].as_ref());
        candidates.map(|candidate| (candidate.path.clone(), candidate.passage.clone())).collect()
    }

    /// What the best sheet that can be read has for an exercise, or else the best of all.
    pub fn take(&mut self, exercise: usize) -> Option<Candidate> {
        let take =
            |sheet: &mut Sheet| Some((sheet.upload.attempt, sheet.candidates[exercise].take()?));
        let mut all: Vec<(u64, Candidate)> = self.0.iter_mut().filter_map(take).collect();
        let best = all.iter().position(|(_, candidate)| candidate.is_read());
        let (attempt, mut chosen) = (!all.is_empty()).then(|| all.remove(best.unwrap_or(0)))?;
        if let Ok(response) = &mut chosen.reading {
            all.retain(|(_, other)| {
                other.is_read()
                    && other.reading.as_ref().is_ok_and(|other| !other.says_the_same_as(response))
            });
            let others = listed(all.iter().map(|(_, other)| code(&other.path)), "and");
            let message = format!(
                "This exercise is also answered in {others}, and {} was graded.",
                code(&chosen.path)
            );
            let note =
                (!all.is_empty()).then(|| Diagnostic::warning(Code::SeveralFiles, None, message));
            // A later upload replaces an earlier one, but two sheets side by side may be for different weeks.
            let (notes, doubt) = response.remarks();
            match all.iter().any(|&(other, _)| other == attempt) && doubt.is_none() {
                true => *doubt = note,
                false => notes.extend(note),
            }
        }
        Some(chosen)
    }
}

impl<'a> Sheet<'a> {
    /// `None` if the document answers nothing.
    fn read(upload: &'a Upload, uploads: &'a [Upload], course: &Course) -> Option<Self> {
        let exercises = &course.exercises;
        let may_be_anything = is_instructions(&upload.name);
        let (page, note) = match page_of(upload, uploads, course) {
            Ok(read) => read,
            Err(_) if may_be_anything || upload.name.ends_with(".txt") => return None,
            // Nobody can tell what it answers, so a person must look at all that is missing.
            Err(error) => {
                let refused = |_| Some(Candidate::refused(upload, error.clone().into()));
                let candidates = exercises.iter().map(refused).collect();
                return Some(Self { upload, candidates, uses: Vec::new(), announced: 0 });
            }
        };
        let names: Vec<_> = exercises.iter().map(|exercise| &exercise.section_names).collect();
        let sections = sheet::sections(&page, &names);
        let mut reader = SectionReader::new(&page, upload, uploads);
        let mut candidates: Vec<Option<Candidate>> = sections
            .iter()
            .zip(exercises)
            .map(|(section, exercise)| reader.read(section.as_ref(), exercise))
            .collect();
        let announced =
            sections.iter().flatten().filter(|section| section.fit == Fit::Announced).count();
        let is_attempt = |candidate: &Candidate| {
            let has_a_slip =
                |refusal: &Refusal| [Code::Syntax, Code::NoStartState].contains(&refusal.cause());
            candidate.is_sure() || candidate.reading.as_ref().is_err_and(has_a_slip)
        };
        let answers_something = match may_be_anything {
            true => candidates.iter().flatten().any(is_attempt),
            false => announced > 0 || candidates.iter().any(Option::is_some),
        };
        for response in candidates.iter_mut().flatten().flat_map(|candidate| &mut candidate.reading)
        {
            response.remarks().0.extend(note.clone());
        }
        answers_something.then_some(Self { upload, candidates, uses: reader.uses, announced })
    }

    /// How many of its sections could be read.
    pub fn answers(&self) -> usize {
        self.candidates.iter().flatten().filter(|candidate| candidate.is_read()).count()
    }
}

/// A document as a page, with a remark on its encoding.
fn page_of(
    upload: &Upload,
    uploads: &[Upload],
    course: &Course,
) -> Result<(Page, Option<Diagnostic>), Diagnostic> {
    let (name, sizes) = (&upload.name[..], &course.settings.sizes);
    let bytes = upload.file.read(file::size_limit(name, sizes)).map_err(cannot_open)?;
    let is_symbol =
        |c: char| course.exercises.iter().any(|exercise| exercise.alphabet().declares_char(c));
    let beside = FilesBeside { upload, uploads, sizes };
    file::page(&bytes, Whereabouts { name, open: &|name| beside.open(name) }, &is_symbol, sizes)
}
