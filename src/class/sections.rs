//! What a section of a sheet gives for its exercise: an answer in it, or in a file that it points to.

use super::candidate::Candidate;
use super::passages::SheetSource;
use super::uploads::read_upload;
use crate::submissions::Upload;
use engine::{Exercise, Refusal, Response, Task, steps_in_section};
use formats::answer::found::Found;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::markup::page::{Block, Page, path_beside};
use formats::sheet::{Fit, Section};
use formats::wording::{code, listed};
use formats::{answer, file};

/// Of more links in one section, the rest are not followed.
const MOST_LINKS: usize = 20;

pub struct SectionReader<'a> {
    page: &'a Page,
    source: SheetSource<'a>,
    sheet: &'a Upload,
    uploads: &'a [Upload],
    /// The page's first block that could not be read.
    broken: Option<&'a Block>,
    /// The names of the other files that the sheet reads in, or that a section so far points to.
    pub uses: Vec<String>,
}

impl<'a> SectionReader<'a> {
    /// `uploads` are all of the student's files.
    pub fn new(page: &'a Page, sheet: &'a Upload, uploads: &'a [Upload]) -> Self {
        Self {
            page,
            source: SheetSource::of(page, sheet, uploads),
            sheet,
            uploads,
            broken: page.blocks.iter().find(|block| block.is_unreadable()),
            uses: page.files[1..].iter().map(|file| file.name.clone()).collect(),
        }
    }

    /// `None` if the exercise has no section, or an empty one.
    pub fn read(&mut self, section: Option<&Section>, exercise: &Exercise) -> Option<Candidate> {
        let Some(section) = section else {
            // The section may be in the part of the document that is broken.
            let block = self.broken?;
            let error =
                Diagnostic::error(Code::BrokenDocument, Some(block.place.line), block.as_str());
            return Some(self.refused_at(block, vec![error]));
        };
        let candidate = match exercise.task {
            Task::Machine(_) => self.machine(section, exercise),
            Task::Steps(_) => self.steps(section, exercise),
        }?;
        Some(Candidate { passage: Some(self.source.passage(section)), ..candidate })
    }

    fn machine(&mut self, section: &Section, exercise: &Exercise) -> Option<Candidate> {
        let found = answer::find(&section.blocks, &exercise.context, &exercise.question, true);
        let is_sure = matches!(&found, Found::Answer { document, .. } if document.doubt.is_none());
        if !is_sure
            && !matches!(found, Found::Refused(_))
            && let Some(linked) = self.linked(section, exercise)
        {
            return Some(linked);
        }
        match found {
            Found::Empty => None,
            Found::NoAnswer(..) if section.fit == Fit::Introduction => None,
            Found::NoAnswer(index, error) => {
                Some(self.refused_at(&section.blocks[index], vec![error]))
            }
            Found::Refused(errors) => {
                let block =
                    section.blocks.iter().find(|block| Some(block.place.line) == errors[0].line);
                Some(self.refused_at(block.unwrap_or(&section.opening), errors))
            }
            Found::Answer { document, lines } => {
                let blocks = blocks_at(section, &lines);
                let candidate = self.candidate(&blocks, exercise, Response::Machine(document));
                Some(with_its_place(candidate, &blocks, section, self.page))
            }
        }
    }

    fn steps(&mut self, section: &Section, exercise: &Exercise) -> Option<Candidate> {
        let written = match steps_in_section(exercise, &section.blocks) {
            Ok(written) => written?,
            Err(error) => return Some(self.refused_at(&section.opening, vec![error])),
        };
        let (blocks, has_text) =
            (blocks_at(section, &written.steps.sources), !written.steps.lines.is_empty());
        let typed = self.candidate(&blocks, exercise, Response::Steps(Box::new(written)));
        if !typed.is_sure() {
            let is_better = |linked: &Candidate| !has_text || linked.is_read() && !typed.is_read();
            let linked = self.linked(section, exercise).filter(is_better);
            if linked.is_some() || section.fit == Fit::Introduction {
                return linked;
            }
        }
        Some(with_its_place(typed, &blocks, section, self.page))
    }

    /// The student's file that a block of the page is in.
    fn upload_of(&self, block: &Block) -> &'a Upload {
        let file = block.place.file;
        let included = |upload: &&Upload| file > 0 && upload.name == self.page.files[file].name;
        self.uploads.iter().find(included).unwrap_or(self.sheet)
    }

    fn candidate(&self, blocks: &[&Block], exercise: &Exercise, response: Response) -> Candidate {
        Candidate::new(self.upload_of(blocks[blocks.len() - 1]), exercise, Ok(response))
    }

    fn refused_at(&self, block: &Block, errors: Vec<Diagnostic>) -> Candidate {
        let text = &self.page.files[block.place.file].text;
        Candidate::refused(self.upload_of(block), Refusal::new(errors, text))
    }

    /// The answer in a file that the section points to, if exactly one such file can be read.
    fn linked(&mut self, section: &Section, exercise: &Exercise) -> Option<Candidate> {
        if section.fit <= Fit::Problem {
            return None;
        }
        let links = section.blocks.iter().filter(|block| block.target().is_some());
        let target = |block: &Block| {
            let name = path_beside(&self.page.files[0].name, block.as_str())?;
            self.uploads
                .iter()
                .find(|upload| upload.name == name && upload.attempt == self.sheet.attempt)
        };
        let mut files: Vec<&Upload> = links.take(MOST_LINKS).filter_map(target).collect();
        files.dedup_by_key(|upload| &upload.name);
        self.uses.extend(files.iter().map(|upload| upload.name.clone()));
        let mut candidates: Vec<Candidate> =
            files.iter().map(|upload| read_upload(upload, self.uploads, exercise)).collect();
        let is_no_answer = |refusal: &Refusal| {
            [Code::NotText, Code::NotAnAnswer, Code::UnknownFormat].contains(&refusal.cause())
        };
        candidates.retain(|candidate| !candidate.reading.as_ref().is_err_and(is_no_answer));
        if candidates.len() > 1 {
            let names = listed(candidates.iter().map(|candidate| code(&candidate.path)), "and");
            let message = format!("The section points to more than one answer: {names}. Keep one.");
            let error =
                Diagnostic::error(Code::SeveralAnswers, Some(section.opening.place.line), message);
            return Some(Candidate::refused(self.sheet, error.into()));
        }
        let mut candidate = candidates.pop()?;
        let message = format!(
            "The section {} of {} points to this file.",
            code(&section.name()),
            code(&self.sheet.name)
        );
        let notes = match &mut candidate.reading {
            Ok(response) => response.remarks().0,
            Err(refusal) => &mut refusal.errors,
        };
        notes.push(Diagnostic::note(Code::AssumedFile, None, message));
        Some(candidate)
    }
}

/// The section's blocks with these indices, or else its heading.
fn blocks_at<'s>(section: &'s Section, indices: &[usize]) -> Vec<&'s Block> {
    let mut blocks: Vec<&Block> = indices.iter().map(|&index| &section.blocks[index]).collect();
    blocks.extend(blocks.is_empty().then_some(&section.opening));
    blocks
}

/// Makes the blocks that were read the text of an answer, with a note that says which lines they are.
fn with_its_place(
    mut candidate: Candidate,
    blocks: &[&Block],
    section: &Section,
    page: &Page,
) -> Candidate {
    let Ok(response) = &mut candidate.reading else { return candidate };
    let file = blocks.last().map_or(0, |block| block.place.file);
    let in_file = || blocks.iter().copied().filter(|block| block.place.file == file);
    let (first, last) = (
        in_file().map(|block| block.place.line).min(),
        in_file().map(|block| block.place.last_line).max(),
    );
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
    response.cut_to(file::excerpt(&page.files[file].text, in_file()));
    candidate
}
