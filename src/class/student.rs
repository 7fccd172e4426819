//! Grades one student: a file or a section for each exercise, and then the teacher's corrections.

use std::sync::Arc;

use rayon::prelude::*;

use super::chosen::{ChosenAnswer, Progress};
use super::corrections;
use super::grader::{ClassGrader, failed, guarded, internal_failure};
use super::hand_in::{HandIn, SortedFiles};
use super::results::{AnswerResult, StudentResult};
use super::sheet_files::{documents_to_read, is_whole_sheet};
use super::sheets::Sheets;
use super::teacher_input::TeacherInput;
use super::uploads::note_on;
use crate::course::answer_hash::AnswerHash;
use crate::submissions::matching::Claims;
use crate::submissions::{Student, Upload, files};
use engine::{Graded, JudgedAnswer, Judgement, Verdict};
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::document::Document;
use formats::wording::code;
use theory::fingerprint::{self, Fingerprint};

/// Of more files for one exercise, the rest are not opened.
const MOST_CLAIMS: usize = 5;

/// A student's results, with what a report or a review shows beside them.
pub struct GradedStudent<'a> {
    pub result: StudentResult,
    pub judged: Vec<Option<JudgedAnswer<'a>>>,
    /// For each exercise that has a hash.
    pub hand_ins: Vec<Option<HandIn>>,
    /// All of their files, with archives unpacked.
    pub uploads: Vec<Upload>,
}

impl<'a> ClassGrader<'a> {
    pub fn grade_student(&self, student: Student, input: &TeacherInput) -> GradedStudent<'a> {
        let uploads = files::unpack(student.uploads, &self.course.settings.sizes);
        let (mut chosen, sorted) = self.choose_answers(&uploads);
        let mut hand_ins = self.hand_ins(&mut chosen, &sorted, input);
        for (index, answer) in chosen.iter_mut().enumerate() {
            self.follow_decisions(index, answer, &mut hand_ins, &sorted, input);
        }
        for (index, correction) in &input.corrections {
            let Some(hand_in) = &hand_ins[*index] else { continue };
            corrections::apply(self, *index, &mut chosen[*index], correction, hand_in, &uploads);
        }
        let last_judgements: Vec<_> =
            (0..chosen.len()).map(|index| self.judge_waiting(index, &chosen)).collect();
        let finish = |(index, (answer, judgement))| {
            self.finish(index, answer, judgement, self.hash(index, &hand_ins, input, &uploads))
        };
        let (answers, judged): (Vec<_>, _) =
            chosen.into_iter().zip(last_judgements).enumerate().map(finish).unzip();
        let unmatched = sorted
            .unmatched
            .iter()
            .filter(|upload| !corrections::accounts_for(upload, &answers))
            .map(|upload| (upload.file.path.clone(), upload.file.refusal().map(str::to_owned)))
            .collect();
        let result = StudentResult { id: student.id, person: student.person, answers, unmatched };
        GradedStudent { result, judged, hand_ins, uploads }
    }

    fn choose_answers<'u>(
        &self,
        uploads: &'u [Upload],
    ) -> (Vec<ChosenAnswer<'a>>, SortedFiles<'u>) {
        let (claims, mut unmatched) = self.matcher.assign(uploads);
        let by_file = |(index, claims)| self.choose_file(index, claims, uploads);
        let mut chosen: Vec<ChosenAnswer> = claims.par_iter().enumerate().map(by_file).collect();
        let documents = documents_to_read(&claims, &unmatched, &chosen);
        if !documents.is_empty() {
            match guarded(|| Sheets::read(documents, uploads, self.course)) {
                Some(mut sheets) => {
                    self.choose_sections(&mut chosen, &claims, &mut sheets);
                    unmatched.retain(|upload| !sheets.has(upload) && !sheets.uses(upload));
                }
                None => {
                    let missing =
                        chosen.iter_mut().filter(|answer| answer.verdict() == Verdict::Missing);
                    missing.for_each(|answer| answer.progress = failed());
                }
            }
        }
        (chosen, SortedFiles { uploads, claims, unmatched })
    }

    /// The best of the files that can be read, or else the best of all.
    fn choose_file(&self, index: usize, claims: &Claims, uploads: &[Upload]) -> ChosenAnswer<'a> {
        let mut best = None;
        for (rank, (upload, _)) in claims.iter().enumerate().take(MOST_CLAIMS) {
            let mut answer = self.grade_upload(index, upload, uploads);
            answer.notes_mut().extend(note_on(claims, rank));
            if answer.verdict() != Verdict::Unreadable {
                return answer;
            }
            best.get_or_insert(answer);
        }
        best.unwrap_or_else(|| self.missing())
    }

    /// Takes a section for each exercise that has no file of its own with an answer in it.
    fn choose_sections(
        &self,
        chosen: &mut [ChosenAnswer<'a>],
        claims: &[Claims],
        sheets: &mut Sheets,
    ) {
        sheets.0.retain(|sheet| is_whole_sheet(sheet, claims, chosen));
        for (index, (answer, claims)) in chosen.iter_mut().zip(claims).enumerate() {
            let file =
                claims.iter().find(|(upload, _)| answer.file.as_ref() == Some(&upload.file.path));
            let is_sheet = file.is_none_or(|(upload, _)| sheets.has(upload));
            let has_no_text = answer
                .notes()
                .first()
                .is_some_and(|error| [Code::NotText, Code::EmptyFile].contains(&error.code));
            let may_yield = answer.verdict() == Verdict::Unreadable
                && (has_no_text || file.is_some_and(|(upload, _)| sheets.uses(upload)));
            let has_rivals = sheets.0.len() > 1 || file.is_some();
            let mut sources = if has_rivals { sheets.passages(index) } else { Vec::new() };
            sources.extend(file.map(|(upload, _)| (upload.file.path.clone(), None)));
            match sheets.take(index) {
                Some(section) if is_sheet || may_yield && section.is_read() => {
                    *answer = self.grade(index, section)
                }
                None if is_sheet => *answer = self.missing(),
                _ => {}
            }
            answer.passed_over = sources;
        }
    }

    /// Judges steps that waited for the student's answer to another exercise. `None` if there are none,
    /// and after a panic.
    fn judge_waiting(&self, index: usize, chosen: &[ChosenAnswer]) -> Option<Arc<Judgement>> {
        let Progress::Waiting(response) = &chosen[index].progress else { return None };
        let machine = self.basis_of(index).and_then(|basis| chosen[basis].machine());
        guarded(|| self.engine.judge(index, response, machine))
    }

    /// `judgement` is that of an answer which was still waiting.
    fn finish(
        &self,
        index: usize,
        answer: ChosenAnswer<'a>,
        judgement: Option<Arc<Judgement>>,
        hash: Option<AnswerHash>,
    ) -> (AnswerResult, Option<JudgedAnswer<'a>>) {
        let Graded { mut grade, judged } = match answer.progress {
            Progress::Graded(graded) => graded,
            Progress::Waiting(response) => {
                self.engine.conclude(index, response, judgement.unwrap_or_else(internal_failure))
            }
        };
        grade.notes.extend(answer.decided_in.map(|path| {
            let message = format!(
                "The teacher's decision is about {}, but another file answers this exercise too.",
                code(&path)
            );
            Diagnostic::warning(Code::SeveralFiles, None, message)
        }));
        let result = AnswerResult {
            exercise: self.ids[index].clone(),
            file: answer.file,
            late: answer.late,
            max_points: self.course.exercises[index].points,
            grade,
            overridden: None,
            drawing: judged.as_ref().and_then(|judged| drawing(judged.response.document()?)),
            hash,
            corrected: answer.corrected,
            has_lapsed_decision: answer.has_lapsed_decision,
            public_diagnostics: Default::default(),
        };
        (result, judged)
    }
}

/// A hash of a drawing's coordinates. Two states side by side are too alike to mean anything.
fn drawing(document: &Document) -> Option<Box<Fingerprint>> {
    let mut points: Vec<_> =
        document.positions.iter().map(|point| (point.x.to_bits(), point.y.to_bits())).collect();
    points.sort_unstable();
    (points.len() > 2).then(|| Box::new(fingerprint::of_value(&points)))
}
