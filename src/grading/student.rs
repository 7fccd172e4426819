//! Grades one student: a file or a section for each exercise, and then the teacher's corrections.

use std::sync::Arc;

use super::corrections;
use super::grader::{Graded, Grader, guarded, own_failure};
use super::hand_in::HandIn;
use super::outcome::response::Response;
use super::outcome::results::{AnswerResult, StudentResult, Work};
use super::outcome::verdict::Verdict;
use super::sheet_files::{documents_to_read, is_whole_sheet};
use super::sheets::Sheets;
use super::tasks::judge_steps;
use super::uploads::{FileAnswer, note_on, read_upload};
use crate::course::corrections::Correction;
use crate::course::task::worked::{Basis, Worked};
use crate::submissions::matching::Candidates;
use crate::submissions::{Student, Upload, files};

/// Of more files for one exercise, the rest are not opened.
const MOST_CLAIMS: usize = 5;

/// What is done for the teacher's sake. A student's own check needs none of it.
#[derive(Default)]
pub struct Care {
    /// By the exercise's place: a correction, or why it could not be read.
    pub corrections: Vec<(usize, Result<Correction, String>)>,
    /// The exercises whose answers get a hash.
    pub hashed: Vec<usize>,
    /// Whether each answer that is not correct gets one too.
    pub hashes_the_rest: bool,
}

/// A student's results, with what a report or a review shows beside them.
pub struct GradedStudent<'a> {
    pub result: StudentResult,
    pub works: Vec<Option<Work<'a>>>,
    /// For each exercise that has a hash.
    pub hand_ins: Vec<Option<HandIn>>,
    /// All of their files, with archives unpacked.
    pub uploads: Vec<Upload>,
}

impl<'a> Grader<'a> {
    pub fn grade_student(&self, student: Student, care: &Care) -> GradedStudent<'a> {
        let sizes = &self.course.settings.sizes;
        let uploads = files::unpack(student.uploads, sizes);
        let (mut graded, mut unmatched) = self.grade_uploads(&uploads);
        let hand_in = |(index, own): (usize, &mut Graded)| {
            let is_wanted = care.hashed.contains(&index)
                || care.corrections.iter().any(|(own, _)| *own == index)
                || care.hashes_the_rest && own.result.verdict() != Verdict::Correct;
            let passage = own.passage.take();
            is_wanted.then(|| HandIn::of(&own.result, passage, &uploads, &unmatched, sizes))
        };
        let hand_ins: Vec<Option<HandIn>> = graded.iter_mut().enumerate().map(hand_in).collect();
        for (index, correction) in &care.corrections {
            let Some(hand_in) = &hand_ins[*index] else { continue };
            corrections::apply(self, *index, &mut graded[*index], correction, hand_in, &uploads);
        }
        (0..graded.len()).for_each(|index| self.grade_on_own_answer(index, &mut graded));
        for (own, hand_in) in graded.iter_mut().zip(&hand_ins) {
            own.result.hash = hand_in.as_ref().map(|hand_in| hand_in.hash);
        }
        let (answers, works): (Vec<_>, _) =
            graded.into_iter().map(|own| (own.result, own.work)).unzip();
        unmatched.retain(|upload| !corrections::accounts_for(upload, &answers));
        let unmatched = unmatched
            .iter()
            .map(|upload| (upload.file.path.clone(), upload.file.refusal().map(str::to_owned)))
            .collect();
        let result = StudentResult { id: student.id, person: student.person, answers, unmatched };
        GradedStudent { result, works, hand_ins, uploads }
    }

    /// Each exercise's answer, and the files that answer none.
    fn grade_uploads<'u>(&self, uploads: &'u [Upload]) -> (Vec<Graded<'a>>, Vec<&'u Upload>) {
        let (claims, mut unmatched) = self.matcher.assign(uploads);
        let by_file = |(index, claims)| self.grade_claims(index, claims, uploads);
        let mut graded: Vec<Graded> = claims.iter().enumerate().map(by_file).collect();
        let documents =
            documents_to_read(&claims, &unmatched, graded.iter().map(|own| &own.result));
        if !documents.is_empty() {
            match guarded(|| Sheets::read(documents, uploads, self.course)) {
                Some(mut sheets) => {
                    self.add_sections(&mut graded, &claims, &mut sheets);
                    unmatched.retain(|upload| !sheets.has(upload) && !sheets.uses(upload));
                }
                None => {
                    let missing =
                        graded.iter_mut().filter(|own| own.result.verdict() == Verdict::Missing);
                    missing.for_each(|own| own.result.judgement = own_failure());
                }
            }
        }
        (graded, unmatched)
    }

    /// Grades the best of the files that can be read, or else the best of all.
    fn grade_claims(&self, index: usize, claims: &Candidates, uploads: &[Upload]) -> Graded<'a> {
        let mut best = None;
        for (rank, (upload, _)) in claims.iter().enumerate().take(MOST_CLAIMS) {
            let reading = guarded(|| read_upload(upload, uploads, &self.course.exercises[index]));
            let mut graded = reading.map_or_else(
                || self.failed(index, &upload.file.path),
                |own| self.grade(index, own),
            );
            graded.result.notes.extend(note_on(claims, rank));
            if graded.result.verdict() != Verdict::Unreadable {
                return graded;
            }
            best.get_or_insert(graded);
        }
        best.unwrap_or_else(|| self.without_answer(index))
    }

    /// Grades a section for each exercise that has no file of its own with an answer in it.
    fn add_sections(&self, graded: &mut [Graded<'a>], claims: &[Candidates], sheets: &mut Sheets) {
        sheets
            .0
            .retain(|sheet| is_whole_sheet(sheet, claims, graded.iter().map(|own| &own.result)));
        for (index, (own, claims)) in graded.iter_mut().zip(claims).enumerate() {
            let file = claims
                .iter()
                .find(|(upload, _)| own.result.file.as_ref() == Some(&upload.file.path));
            let is_sheet = file.is_none_or(|(upload, _)| sheets.has(upload));
            let has_no_text = own
                .result
                .notes
                .first()
                .is_some_and(|error| ["not-text", "empty-file"].contains(&error.code));
            let may_yield = own.result.verdict() == Verdict::Unreadable
                && (has_no_text || file.is_some_and(|(upload, _)| sheets.uses(upload)));
            match sheets.take(index) {
                Some(reading) if is_sheet || may_yield && reading.is_read() => {
                    *own = self.grade(index, reading)
                }
                None if is_sheet => *own = self.without_answer(index),
                _ => {}
            }
        }
    }

    /// Judges steps that are about the student's own answer to another exercise, now that it has been read.
    fn grade_on_own_answer(&self, index: usize, graded: &mut [Graded<'a>]) {
        let (exercises, exercise) = (&self.course.exercises, &self.course.exercises[index]);
        let Some(task @ Worked { basis: Basis::Own(id), .. }) = exercise.task.worked() else {
            return;
        };
        let Some(Work { response: Response::Steps(mut sheet), .. }) = graded[index].work.take()
        else {
            return;
        };
        let own = exercises
            .iter()
            .position(|other| other.id == *id)
            .and_then(|other| graded[other].work.as_ref()?.machine());
        sheet.judgement = Some(
            guarded(|| Arc::new(judge_steps(exercise, task, &sheet, own)))
                .unwrap_or_else(own_failure),
        );
        let AnswerResult { file, late, notes, corrected, has_lapsed_decision, .. } =
            graded[index].result.clone();
        sheet.notes = notes;
        let reading = FileAnswer {
            path: file.unwrap_or_default(),
            late,
            result: Ok(Response::Steps(sheet)),
            excerpts: Vec::new(),
            passage: None,
        };
        let Graded { result, work, .. } = self.grade(index, reading);
        graded[index].result = AnswerResult { corrected, has_lapsed_decision, ..result };
        graded[index].work = work;
    }
}
