//! A grader for each task.

mod construct;
mod function;

use super::outcome::judgement::Judgement;
use super::steps::answer::judge_readings;
use crate::course::Course;
use crate::course::exercise::Exercise;
use crate::course::task::Task;
use crate::formats::document::Document;

/// Judges an answer. This is the one place that chooses by the task.
pub fn judge(course: &Course, exercise: &Exercise, document: &Document) -> Judgement {
    match &exercise.task {
        Task::Construct(task) => {
            judge_readings(course, exercise, document, |answer| construct::judge(answer, task))
        }
        Task::Function(task) => {
            judge_readings(course, exercise, document, |answer| function::judge(answer, task))
        }
    }
}
