//! Grades one student: a file or a section for each exercise, and then the teacher's corrections.

use std::sync::Arc;

use rayon::prelude::*;

use super::corrections;
use super::grader::{Graded, Grader, guarded, own_failure};
use super::hand_in::{HandIn, SortedFiles};
use super::results::{AnswerResult, StudentResult, Work};
use super::sheet_files::{documents_to_read, is_whole_sheet};
use super::sheets::Sheets;
use super::uploads::{FileAnswer, note_on, read_upload};
use crate::course::answer_hash::AnswerHash;
use crate::course::corrections::Correction;
use crate::submissions::matching::Candidates;
use crate::submissions::{Student, Upload, files};
use engine::{Basis, Response, Verdict, judge_steps};
use formats::code::Code;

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
        let uploads = files::unpack(student.uploads, &self.course.settings.sizes);
        let (mut graded, sorted) = self.grade_uploads(&uploads);
        let hand_ins = self.hand_ins(&mut graded, &sorted, care);
        for (index, correction) in &care.corrections {
            let Some(hand_in) = &hand_ins[*index] else { continue };
            corrections::apply(self, *index, &mut graded[*index], correction, hand_in, &uploads);
        }
        (0..graded.len()).for_each(|index| self.grade_on_own_answer(index, &mut graded));
        for (index, own) in graded.iter_mut().enumerate() {
            own.result.hash = self.hash(index, &hand_ins, care, &uploads);
        }
        let mut unmatched = sorted.unmatched;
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

    /// The exercise whose answer this one's is about.
    fn basis_of(&self, index: usize) -> Option<usize> {
        let exercises = &self.course.exercises;
        let Basis::StudentsAnswer(id) = &exercises[index].task.steps()?.basis else { return None };
        exercises.iter().position(|other| other.id == *id)
    }

    /// What was handed in for the exercises that get a hash.
    fn hand_ins(
        &self,
        graded: &mut [Graded],
        sorted: &SortedFiles,
        care: &Care,
    ) -> Vec<Option<HandIn>> {
        let is_wanted = |(index, own): (usize, &Graded)| {
            care.hashed.contains(&index)
                || care.corrections.iter().any(|(own, _)| *own == index)
                || care.hashes_the_rest && own.result.verdict() != Verdict::Correct
        };
        let mut wanted: Vec<bool> = graded.iter().enumerate().map(is_wanted).collect();
        for index in 0..wanted.len() {
            if wanted[index]
                && let Some(basis) = self.basis_of(index)
            {
                wanted[basis] = true;
            }
        }
        let sizes = &self.course.settings.sizes;
        let hand_in = |(index, own): (usize, &mut Graded)| {
            wanted[index]
                .then(|| HandIn::of(index, own.result.file(), own.passage.take(), sorted, sizes))
        };
        graded.iter_mut().enumerate().map(hand_in).collect()
    }

    /// Of an answer with its correction, and with the answer that it is about.
    fn hash(
        &self,
        index: usize,
        hand_ins: &[Option<HandIn>],
        care: &Care,
        uploads: &[Upload],
    ) -> Option<AnswerHash> {
        let alone = |index: usize| {
            let (hand_in, sizes) = (hand_ins[index].as_ref()?, &self.course.settings.sizes);
            let correction = care.corrections.iter().find(|(own, _)| *own == index);
            Some(hand_in.hash_for_decision(
                correction.and_then(|(_, own)| own.as_ref().ok()),
                uploads,
                sizes,
            ))
        };
        let own = alone(index)?;
        let Some(basis) = self.basis_of(index) else { return Some(own) };
        Some(AnswerHash::of([own.into(), alone(basis)?.into()]))
    }

    fn grade_uploads<'u>(&self, uploads: &'u [Upload]) -> (Vec<Graded<'a>>, SortedFiles<'u>) {
        let (claims, mut unmatched) = self.matcher.assign(uploads);
        let by_file = |(index, claims)| self.grade_claims(index, claims, uploads);
        let mut graded: Vec<Graded> = claims.par_iter().enumerate().map(by_file).collect();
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
        (graded, SortedFiles { uploads, claims, unmatched })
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
                .is_some_and(|error| [Code::NotText, Code::EmptyFile].contains(&error.code));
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
        let exercise = &self.course.exercises[index];
        let Some((task, basis)) = exercise.task.steps().zip(self.basis_of(index)) else {
            return;
        };
        let Some(Work { response: Response::Steps(mut sheet), .. }) = graded[index].work.take()
        else {
            return;
        };
        let own = graded[basis].work.as_ref().and_then(Work::machine);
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
