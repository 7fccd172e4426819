//! Ties the teacher's corrections and decisions to the answers that they are about, by hashes.

use super::chosen::ChosenAnswer;
use super::grader::ClassGrader;
use super::hand_in::{HandIn, SortedFiles};
use crate::course::answer_hash::AnswerHash;
use crate::course::corrections::Correction;
use crate::submissions::Upload;
use engine::Verdict;

/// What the teacher's corrections and decisions add to grading a student. A student who checks their
/// answers has none of it.
#[derive(Default)]
pub struct TeacherInput {
    /// By the exercise's place: a correction, or why it could not be read.
    pub corrections: Vec<(usize, Result<Correction, String>)>,
    /// By the exercise's place: the hash of the answer that points or a comment were given for.
    pub decided: Vec<(usize, AnswerHash)>,
    /// Other exercises whose answers get a hash.
    pub hashed: Vec<usize>,
    /// Whether each answer that is not correct gets one too.
    pub hashes_the_rest: bool,
}

impl TeacherInput {
    fn correction(&self, exercise: usize) -> Option<&Result<Correction, String>> {
        self.corrections
            .iter()
            .find(|(index, _)| *index == exercise)
            .map(|(_, correction)| correction)
    }
}

impl ClassGrader<'_> {
    /// The exercise whose answer this one's is about.
    pub(super) fn basis_of(&self, index: usize) -> Option<usize> {
        let exercises = &self.course.exercises;
        let id = exercises[index].basis()?;
        exercises.iter().position(|other| other.id == id)
    }

    /// What was handed in for the exercises that get a hash.
    pub(super) fn hand_ins(
        &self,
        chosen: &mut [ChosenAnswer],
        sorted: &SortedFiles,
        input: &TeacherInput,
    ) -> Vec<Option<HandIn>> {
        let is_wanted = |(index, answer): (usize, &ChosenAnswer)| {
            input.hashed.contains(&index)
                || input.decided.iter().any(|&(decided, _)| decided == index)
                || input.correction(index).is_some()
                || input.hashes_the_rest && answer.verdict() != Verdict::Correct
        };
        let mut wanted: Vec<bool> = chosen.iter().enumerate().map(is_wanted).collect();
        for index in 0..wanted.len() {
            if wanted[index]
                && let Some(basis) = self.basis_of(index)
            {
                wanted[basis] = true;
            }
        }
        let sizes = &self.course.settings.sizes;
        let hand_in = |(index, answer): (usize, &mut ChosenAnswer)| {
            wanted[index].then(|| {
                HandIn::of(index, answer.file.as_deref(), answer.passage.take(), sorted, sizes)
            })
        };
        chosen.iter_mut().enumerate().map(hand_in).collect()
    }

    /// A later release may prefer another of the same files. So a decision holds if it was about a file or
    /// section that is still there unchanged, and the student has not uploaded again since.
    pub(super) fn follow_decisions(
        &self,
        index: usize,
        answer: &mut ChosenAnswer,
        hand_ins: &mut [Option<HandIn>],
        sorted: &SortedFiles,
        input: &TeacherInput,
    ) {
        let (uploads, sizes) = (sorted.uploads, &self.course.settings.sizes);
        if answer.passed_over.is_empty() || hand_ins[index].is_none() {
            return;
        }
        let lapsed = self.count_lapsed(index, hand_ins, input, uploads);
        if lapsed == 0 {
            return;
        }
        let attempt = |path: &str| {
            uploads.iter().find(|upload| upload.file.path == path).map(|upload| upload.attempt)
        };
        let latest = answer.file.as_deref().and_then(attempt);
        let others = std::mem::take(&mut answer.passed_over).into_iter();
        for (path, passage) in others.filter(|(path, _)| attempt(path) >= latest) {
            let preferred =
                hand_ins[index].replace(HandIn::of(index, Some(&path), passage, sorted, sizes));
            if self.count_lapsed(index, hand_ins, input, uploads) < lapsed {
                answer.decided_in = Some(path);
                return;
            }
            hand_ins[index] = preferred;
        }
    }

    /// How many of the student's decisions, and of this exercise's correction, are about other answers than these.
    fn count_lapsed(
        &self,
        index: usize,
        hand_ins: &[Option<HandIn>],
        input: &TeacherInput,
        uploads: &[Upload],
    ) -> usize {
        let has_lapsed = |&&(decided, then): &&(usize, AnswerHash)| {
            self.hash(decided, hand_ins, input, uploads) != Some(then)
        };
        let has_lapsed_correction = match (input.correction(index), &hand_ins[index]) {
            (Some(Ok(correction)), Some(hand_in)) => {
                !hand_in.fits(correction, uploads, &self.course.settings.sizes)
            }
            _ => false,
        };
        input.decided.iter().filter(has_lapsed).count() + usize::from(has_lapsed_correction)
    }

    /// The hash of an answer together with its correction, and with the answer that it is about.
    pub(super) fn hash(
        &self,
        index: usize,
        hand_ins: &[Option<HandIn>],
        input: &TeacherInput,
        uploads: &[Upload],
    ) -> Option<AnswerHash> {
        let alone = |index: usize| {
            let (hand_in, sizes) = (hand_ins[index].as_ref()?, &self.course.settings.sizes);
            let correction = input.correction(index).and_then(|read| read.as_ref().ok());
            Some(hand_in.hash_for_decision(correction, uploads, sizes))
        };
        let hash = alone(index)?;
        let Some(basis) = self.basis_of(index) else { return Some(hash) };
        Some(AnswerHash::of([hash.into(), alone(basis)?.into()]))
    }
}
