//! The answers in a student's documents: which files are sheets, and what each section gives.

use std::cmp::Reverse;

use super::passages::SheetSource;
use super::uploads::{FileAnswer, cannot_open, excerpts, opener, read_upload};
use crate::course::Course;
use crate::submissions::Upload;
use crate::submissions::matching::{is_draft, is_instructions};
use engine::{Exercise, Response, StepExercise, worksheets};
use formats::answer;
use formats::answer::found::Found;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::file::{self, Whereabouts};
use formats::markup::Markup;
use formats::markup::page::{Block, Page, path_beside};
use formats::sheet::{self, Fit, Section};
use formats::wording::{code, listed};

/// Of more documents, those deepest in folders are not opened.
const MOST_DOCUMENTS: usize = 40;

/// A document that answers at least one exercise, or that could not be read.
pub struct Sheet<'a> {
    pub upload: &'a Upload,
    /// For each exercise what its section gave; `None` if it has none, or an empty one.
    readings: Vec<Option<FileAnswer>>,
    /// The names of the other files that it reads in or points to.
    uses: Vec<String>,
    /// How many exercises have a section that a heading or the like announces.
    pub announced: usize,
}

impl Sheet<'_> {
    /// How many of its sections could be read.
    pub fn answers(&self) -> usize {
        self.readings.iter().flatten().filter(|own| own.is_read()).count()
    }
}

/// A student's sheets, best first.
pub struct Sheets<'a>(pub Vec<Sheet<'a>>);

/// Whether a file's name is that of a document.
pub fn is_document(upload: &Upload) -> bool {
    let own = upload.name.rsplit('/').next().unwrap_or("");
    upload.file.refusal().is_none()
        && (Markup::by_name(own).is_some() || own.eq_ignore_ascii_case("readme"))
}

impl<'a> Sheets<'a> {
    /// `uploads` are all of the student's files, which the `documents` may include.
    pub fn read(mut documents: Vec<&'a Upload>, uploads: &'a [Upload], course: &Course) -> Self {
        documents.sort_by_key(|upload| (Reverse(upload.attempt), upload.name.matches('/').count()));
        let read = |upload| SheetReader { upload, uploads, course }.read();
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

    /// What the best sheet that can be read has for an exercise, or else the best of all.
    pub fn take(&mut self, exercise: usize) -> Option<FileAnswer> {
        let own =
            |sheet: &mut Sheet| Some((sheet.upload.attempt, sheet.readings[exercise].take()?));
        let mut all: Vec<(u64, FileAnswer)> = self.0.iter_mut().filter_map(own).collect();
        let best = all.iter().position(|(_, reading)| reading.is_read());
        let (attempt, mut chosen) = (!all.is_empty()).then(|| all.remove(best.unwrap_or(0)))?;
        if let Ok(response) = &mut chosen.result {
            all.retain(|(_, other)| {
                other.is_read()
                    && other.result.as_ref().is_ok_and(|other| !other.says_the_same_as(response))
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

struct SheetReader<'a, 'c> {
    upload: &'a Upload,
    uploads: &'a [Upload],
    course: &'c Course,
}

impl<'a> SheetReader<'a, '_> {
    fn page(&self) -> Result<(Page, Option<Diagnostic>), Diagnostic> {
        let (name, sizes) = (&self.upload.name[..], &self.course.settings.sizes);
        let bytes = self.upload.file.read(file::size_limit(name, sizes)).map_err(cannot_open)?;
        let is_symbol =
            |c: char| self.course.exercises.iter().any(|own| own.alphabet().declares_char(c));
        let open = opener(self.upload, self.uploads, sizes);
        file::page(&bytes, Whereabouts { name, open: &open }, &is_symbol, sizes)
    }

    fn refusal(&self, error: Diagnostic) -> Option<FileAnswer> {
        Some(FileAnswer::of(self.upload, Err(vec![error])))
    }

    /// `None` if the document answers nothing.
    fn read(&self) -> Option<Sheet<'a>> {
        let (upload, exercises) = (self.upload, &self.course.exercises);
        let may_be_anything = is_instructions(&upload.name);
        let (page, note) = match self.page() {
            Ok(read) => read,
            Err(_) if may_be_anything || upload.name.ends_with(".txt") => return None,
            // Nobody can tell what it answers, so a person must look at all that is missing.
            Err(error) => {
                let readings = exercises.iter().map(|_| self.refusal(error.clone())).collect();
                return Some(Sheet { upload, readings, uses: Vec::new(), announced: 0 });
            }
        };
        let names: Vec<_> = exercises.iter().map(|own| &own.section_names).collect();
        let sections = sheet::sections(&page, &names);
        let mut uses: Vec<String> = page.files[1..].iter().map(|file| file.name.clone()).collect();
        let broken = page.blocks.iter().find(|line| line.is_unreadable());
        let source = SheetSource::of(&page, upload, self.uploads);
        let mut reading = |(section, exercise): (&Option<Section>, &Exercise)| match section {
            Some(section) => {
                let reading = self.section(section, exercise, &page, &mut uses)?;
                Some(FileAnswer { passage: Some(source.passage(section)), ..reading })
            }
            None => broken.and_then(|line| {
                self.refused_at(
                    line,
                    vec![Diagnostic::error(
                        Code::BrokenDocument,
                        Some(line.place.line),
                        line.as_str(),
                    )],
                    &page,
                )
            }),
        };
        let mut readings: Vec<Option<FileAnswer>> =
            sections.iter().zip(exercises).map(&mut reading).collect();
        let responses =
            || readings.iter().flatten().filter_map(|reading| reading.result.as_ref().ok());
        let is_attempt = |reading: &FileAnswer| {
            reading
                .result
                .as_ref()
                .is_err_and(|errors| [Code::Syntax, Code::NoStartState].contains(&errors[0].code))
        };
        let answers = match may_be_anything {
            true => responses().any(Response::is_sure) || readings.iter().flatten().any(is_attempt),
            false => {
                readings.iter().any(Option::is_some)
                    || sections.iter().flatten().any(|own| own.fit == Fit::Announced)
            }
        };
        for response in
            readings.iter_mut().flatten().filter_map(|reading| reading.result.as_mut().ok())
        {
            response.remarks().0.extend(note.clone());
        }
        let announced =
            sections.iter().flatten().filter(|section| section.fit == Fit::Announced).count();
        answers.then_some(Sheet { upload, readings, uses, announced })
    }

    /// The student's file that a line of the page is in.
    fn upload_of(&self, line: &Block, page: &Page) -> &'a Upload {
        let named = self
            .uploads
            .iter()
            .find(|own| line.place.file > 0 && own.name == page.files[line.place.file].name);
        named.unwrap_or(self.upload)
    }

    fn refused_at(&self, line: &Block, errors: Vec<Diagnostic>, page: &Page) -> Option<FileAnswer> {
        let excerpts = excerpts(&page.files[line.place.file].text, &errors);
        Some(FileAnswer { excerpts, ..FileAnswer::of(self.upload_of(line, page), Err(errors)) })
    }

    fn section(
        &self,
        section: &Section,
        exercise: &Exercise,
        page: &Page,
        uses: &mut Vec<String>,
    ) -> Option<FileAnswer> {
        if let Some(task) = exercise.task.steps() {
            return self.steps(section, exercise, task, page, uses);
        }
        let finding = answer::find(&section.blocks, &exercise.context, &exercise.question, true);
        let is_sure =
            matches!(&finding, Found::Answer { document, .. } if document.doubt.is_none());
        let may_be_elsewhere =
            !is_sure && !matches!(finding, Found::Refused(_)) && section.fit > Fit::Problem;
        if let Some(linked) =
            may_be_elsewhere.then(|| self.linked(section, exercise, page, uses)).flatten()
        {
            return Some(linked);
        }
        match finding {
            Found::Empty => None,
            Found::NoAnswer(..) if section.fit == Fit::Introduction => None,
            Found::NoAnswer(index, error) => {
                self.refused_at(&section.blocks[index], vec![error], page)
            }
            Found::Refused(errors) => {
                let line =
                    section.blocks.iter().find(|line| Some(line.place.line) == errors[0].line);
                self.refused_at(line.unwrap_or(&section.opening), errors, page)
            }
            Found::Answer { document, lines } => {
                Some(self.taken_from(section, &lines, Response::Machine(document), page))
            }
        }
    }

    fn steps(
        &self,
        section: &Section,
        exercise: &Exercise,
        task: &StepExercise,
        page: &Page,
        uses: &mut Vec<String>,
    ) -> Option<FileAnswer> {
        let response = match worksheets::in_section(&section.blocks, exercise, task) {
            Ok(response) => response?,
            Err(error) => return self.refused_at(&section.opening, vec![error], page),
        };
        let Response::Steps(sheet) = &response else { return None };
        let (lines, has_text) = (sheet.steps.sources.clone(), !sheet.steps.lines.is_empty());
        let linked = (!response.is_sure() && section.fit > Fit::Problem)
            .then(|| self.linked(section, exercise, page, uses))
            .flatten();
        match linked.filter(|linked| !has_text || linked.is_read() && response.is_unreadable()) {
            None if section.fit == Fit::Introduction && !response.is_sure() => None,
            None => Some(self.taken_from(section, &lines, response, page)),
            linked => linked,
        }
    }

    /// `lines` are the indices of the section's lines that were read.
    fn taken_from(
        &self,
        section: &Section,
        lines: &[usize],
        mut response: Response,
        page: &Page,
    ) -> FileAnswer {
        let mut lines: Vec<&Block> = lines.iter().map(|&index| &section.blocks[index]).collect();
        lines.extend(lines.is_empty().then_some(&section.opening));
        in_section(&mut response, &lines, section, page);
        FileAnswer::of(self.upload_of(lines[lines.len() - 1], page), Ok(response))
    }

    /// The answer in a file that the section points to, if exactly one such file can be read.
    fn linked(
        &self,
        section: &Section,
        exercise: &Exercise,
        page: &Page,
        uses: &mut Vec<String>,
    ) -> Option<FileAnswer> {
        let links = section.blocks.iter().filter(|line| line.target().is_some());
        let target = |line: &Block| {
            let name = path_beside(&page.files[0].name, line.as_str())?;
            self.uploads.iter().find(|own| own.name == name && own.attempt == self.upload.attempt)
        };
        let mut files: Vec<&Upload> = links.take(20).filter_map(target).collect();
        files.dedup_by_key(|own| &own.name);
        uses.extend(files.iter().map(|own| own.name.clone()));
        let mut readings: Vec<FileAnswer> =
            files.iter().map(|own| read_upload(own, self.uploads, exercise)).collect();
        readings.retain(|own| {
            !own.result.as_ref().is_err_and(|errors| {
                [Code::NotText, Code::NotAnAnswer, Code::UnknownFormat].contains(&errors[0].code)
            })
        });
        if readings.len() > 1 {
            let names = listed(readings.iter().map(|own| code(&own.path)), "and");
            let message = format!("The section points to more than one answer: {names}. Keep one.");
            return self.refusal(Diagnostic::error(
                Code::SeveralAnswers,
                Some(section.opening.place.line),
                message,
            ));
        }
        let mut reading = readings.pop()?;
        let message = format!(
            "The section {} of {} points to this file.",
            code(&section.name()),
            code(&self.upload.name)
        );
        let notes =
            reading.result.as_mut().map_or_else(|errors| errors, |response| response.remarks().0);
        notes.push(Diagnostic::note(Code::AssumedFile, None, message));
        Some(reading)
    }
}

/// Makes the lines that were graded the text of an answer, with a note that says which they are.
fn in_section(response: &mut Response, lines: &[&Block], section: &Section, page: &Page) {
    let file = lines.last().map_or(0, |line| line.place.file);
    let own = || lines.iter().copied().filter(|line| line.place.file == file);
    let (first, last) =
        (own().map(|line| line.place.line).min(), own().map(|line| line.place.last_line).max());
    let place = match (first.unwrap_or(1), last.unwrap_or(1)) {
        (first, last) if first == last => format!("line {first}"),
        (first, last) => format!("lines {first} to {last}"),
    };
    let name = code(&section.name());
    let guess = match section.fit {
        Fit::Introduction | Fit::Problem => Some(format!(
            "The section {name} has no part with this exercise's number, so the answer was taken from {place}."
        )),
        Fit::Guessed => Some(format!(
            "The section {name} is numbered otherwise than this exercise, and was taken by its position."
        )),
        Fit::Listed | Fit::Announced => None,
    };
    let (notes, doubt) = response.remarks();
    *doubt = guess
        .map(|message| Diagnostic::warning(Code::DoubtfulReading, first, message))
        .or(doubt.take());
    notes.insert(
        0,
        Diagnostic::note(
            Code::GradedLines,
            first,
            format!("The answer was read from {place}, in the section {name}."),
        ),
    );
    response.cut_to(file::excerpt(&page.files[file].text, own()));
}
