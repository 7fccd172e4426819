//! What a report shows of one answer: the engine's feedback, with the points and what the teacher said.

use std::ops::Deref;

use crate::class::results::{AnswerResult, StudentResult};
use crate::course::Course;
use engine::{Exercise, FeedbackView, JudgedAnswer};
use formats::wording::code;

pub struct View<'a> {
    pub answer: &'a AnswerResult,
    feedback: FeedbackView<'a>,
}

impl<'a> Deref for View<'a> {
    type Target = FeedbackView<'a>;

    fn deref(&self) -> &Self::Target {
        &self.feedback
    }
}

pub fn views<'a>(
    course: &'a Course,
    student: &'a StudentResult,
    judged: &'a [Option<JudgedAnswer<'a>>],
) -> Vec<View<'a>> {
    let each = course.exercises.iter().zip(&student.answers).zip(judged);
    each.map(|((exercise, answer), judged)| View::new(exercise, answer, judged.as_ref())).collect()
}

pub fn points(answer: &AnswerResult) -> String {
    answer.earned().map_or_else(|| "open".to_owned(), |points| points.to_string())
}

pub fn total(student: &StudentResult) -> String {
    format!(
        "{} of {} points{}",
        student.earned(),
        student.most(),
        if student.is_open() { " so far" } else { "" }
    )
}

/// The sentence about a file that answers no exercise.
pub fn unmatched((path, refusal): &(String, Option<String>)) -> String {
    match refusal {
        Some(cause) => format!("{} was not opened: {cause}.", code(path)),
        None => format!("{} has no exercise's id in its name.", code(path)),
    }
}

impl<'a> View<'a> {
    pub fn new(
        exercise: &'a Exercise,
        answer: &'a AnswerResult,
        judged: Option<&'a JudgedAnswer<'a>>,
    ) -> Self {
        let mut feedback = FeedbackView::new(exercise, &answer.grade, judged);
        feedback.retyped =
            answer.corrected.as_ref().and_then(|corrected| corrected.text.as_deref());
        feedback.has_teachers_points = answer.given_points().is_some();
        Self { answer, feedback }
    }

    pub fn title(&self) -> String {
        match &self.exercise.title {
            Some(title) => format!("{}: {title}", self.exercise.id),
            None => self.exercise.id.clone(),
        }
    }

    pub fn score(&self) -> String {
        format!("{} / {}", points(self.answer), self.answer.max_points)
    }

    /// Why the points are what they are.
    pub fn reasons(&self) -> Vec<String> {
        let score = &self.answer.grade.judgement.score;
        let mut reasons: Vec<String> = score.reason.iter().cloned().collect();
        if let Some(overridden) = &self.answer.overridden {
            let instead =
                score.points.map_or_else(String::new, |points| format!(", in place of {points}"));
            reasons.extend(
                overridden
                    .points
                    .map(|points| format!("The teacher set the points to {points}{instead}.")),
            );
            reasons.extend(
                (!overridden.comment.is_empty())
                    .then(|| format!("The teacher's comment: {}", overridden.comment)),
            );
        }
        reasons
    }
}
