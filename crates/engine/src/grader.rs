//! Takes a reading to its judgement, and that to a result. Equal machines are judged once.

use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::exercise::Exercise;
use crate::grade::{Grade, Graded, JudgedAnswer};
use crate::judging::plus::judge_machine;
use crate::judging::worked::judge_steps;
use crate::outcome::judgement::Judgement;
use crate::outcome::verdict::Verdict;
use crate::reading::response::{Reading, Refusal, Response, excerpts};
use crate::studies::{Studies, WhileWaiting};
use formats::code::Code;
use formats::document::Document;
use theory::fingerprint::{self, Fingerprint};
use theory::machine::Machine;

/// Grades answers to the exercises of one course, which its methods name by their places. Several
/// threads may share it.
pub struct Grader<'a> {
    exercises: &'a [Exercise],
    caches: Vec<Cache>,
    missing: Arc<Judgement>,
    unreadable: Arc<Judgement>,
}

/// What has been found about the answers to one exercise.
struct Cache {
    /// By the machine with its names and lines.
    judgements: Mutex<FxHashMap<Fingerprint, Arc<Judgement>>>,
    studies: Studies,
}

impl<'a> Grader<'a> {
    /// For one thread, or for threads that have nothing else to do while they wait for each other.
    pub fn new(exercises: &'a [Exercise]) -> Self {
        Self::with_detours(exercises, || false)
    }

    /// For threads that call `while_waiting` when another is working out what they need.
    pub fn with_detours(exercises: &'a [Exercise], while_waiting: WhileWaiting) -> Self {
        let cache =
            |_| Cache { judgements: Mutex::default(), studies: Studies::new(while_waiting) };
        let missing =
            Judgement::without_machine(Verdict::Missing, "No answer was found for this exercise.");
        Self {
            exercises,
            caches: exercises.iter().map(cache).collect(),
            missing: Arc::new(missing),
            unreadable: Arc::new(Judgement::unreadable()),
        }
    }

    /// `basis` is the student's machine for the exercise that [`Exercise::basis`] names, if any.
    pub fn grade(&self, exercise: usize, reading: Reading, basis: Option<&Machine>) -> Graded<'a> {
        match reading {
            Ok(response) => {
                let judgement = self.judge(exercise, &response, basis);
                self.conclude(exercise, response, judgement)
            }
            Err(refusal)
                if refusal.cause() == Code::EmptyFile
                    && self.exercises[exercise].is_for_a_person() =>
            {
                self.missing()
            }
            Err(refusal) => self.refuse(refusal),
        }
    }

    /// The first half of [`Self::grade`]: whether the response is right, taking it as it was read.
    pub fn judge(
        &self,
        exercise: usize,
        response: &Response,
        basis: Option<&Machine>,
    ) -> Arc<Judgement> {
        match response {
            Response::Machine(document) => self.judge_once(exercise, document),
            Response::Steps(written) => {
                Arc::new(judge_steps(&self.exercises[exercise], written, basis))
            }
        }
    }

    /// The second half of [`Self::grade`]. An answer that may have been misread loses no points
    /// until a person has looked.
    pub fn conclude(
        &self,
        exercise: usize,
        mut response: Response,
        judgement: Arc<Judgement>,
    ) -> Graded<'a> {
        let (notes, doubt) = response.remarks();
        let mut notes = std::mem::take(notes);
        if let Some(doubt) = doubt.take() {
            if matches!(judgement.comparison.verdict, Verdict::Incorrect | Verdict::WrongForm) {
                notes.insert(0, doubt.for_a_person());
                let mut excerpts = excerpts(response.text().0, &notes[..1]);
                excerpts.retain(|(_, line)| !line.is_empty());
                return self.refuse(Refusal { errors: notes, excerpts });
            }
            notes.push(doubt);
        }
        let grade = Grade { judgement: judgement.clone(), notes, excerpts: Vec::new() };
        let context = &self.exercises[exercise].context;
        Graded { grade, judged: Some(JudgedAnswer { response, judgement, context }) }
    }

    /// The result where nothing was handed in.
    pub fn missing(&self) -> Graded<'a> {
        Graded::bare(self.missing.clone())
    }

    fn refuse(&self, Refusal { errors, excerpts }: Refusal) -> Graded<'a> {
        Graded {
            grade: Grade { judgement: self.unreadable.clone(), notes: errors, excerpts },
            judged: None,
        }
    }

    /// No thread waits here: two that meet both word the judgement, and share only its study.
    fn judge_once(&self, exercise: usize, document: &Document) -> Arc<Judgement> {
        let Cache { judgements, studies } = &self.caches[exercise];
        let known = || judgements.lock().unwrap_or_else(PoisonError::into_inner);
        let key = fingerprint::of_value(&(&document.machine, &document.other_reading));
        if let Some(judgement) = known().get(&key) {
            return judgement.clone();
        }
        let judgement = judge_machine(self.exercises, &self.exercises[exercise], document, studies);
        known().entry(key).or_insert(Arc::new(judgement)).clone()
    }
}
