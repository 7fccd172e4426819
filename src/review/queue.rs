//! The answers to review, in order. The queue is made once, so items keep their places during a review.

use crate::class::results::{Concern, Results, StudentResult};
use crate::course::Course;
use crate::course::answer_hash::AnswerHash;
use crate::report::overview::Overview;
use crate::submissions::matching::is_instructions;
use engine::Verdict;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Topic {
    /// One answer to an exercise, which needs a person.
    Open(usize, Concern),
    /// Incorrect answers to an exercise that are alike. They have their points already.
    Wrong(usize),
    /// Files that matched nothing, of a student who lacks no answer.
    SpareFiles,
}

impl Topic {
    pub fn exercise(self) -> Option<usize> {
        match self {
            Self::Open(exercise, _) | Self::Wrong(exercise) => Some(exercise),
            Self::SpareFiles => None,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Open(_, Concern::Changed) => "Changed since your decision",
            Self::Open(_, Concern::Manual) => "For you to grade",
            Self::Open(_, Concern::Undecided) => "Undecided",
            Self::Open(_, Concern::Unreadable) => "Unreadable",
            Self::Open(_, Concern::Unmatched) | Self::SpareFiles => "Files that matched nothing",
            Self::Wrong(_) => "Wrong answers",
        }
    }
}

pub struct Member {
    pub student: usize,
    /// Of their answer when the group was formed.
    pub hash: Option<AnswerHash>,
}

pub struct QueueItem {
    pub topic: Topic,
    /// Never empty.
    pub members: Vec<Member>,
}

impl QueueItem {
    fn of(topic: Topic, students: &[usize], results: &Results) -> Self {
        let member = |&student: &usize| {
            let answers = &results.students[student].answers;
            Member { student, hash: topic.exercise().and_then(|exercise| answers[exercise].hash) }
        };
        Self { topic, members: students.iter().map(member).collect() }
    }

    pub fn needs_a_person(&self, students: &[StudentResult]) -> bool {
        let Some(exercise) = self.topic.exercise() else { return false };
        self.members.iter().any(|member| students[member.student].needs_a_person(exercise))
    }

    /// Whether the teacher has dealt with all of it.
    pub fn is_done(&self, students: &[StudentResult]) -> bool {
        let is_done = |student: &StudentResult| match self.topic {
            Topic::Open(exercise, _) => !student.needs_a_person(exercise),
            Topic::Wrong(exercise) => {
                let answer = &student.answers[exercise];
                answer.overridden.is_some() || answer.corrected.is_some()
            }
            Topic::SpareFiles => !has_spare_files(student),
        };
        self.members.iter().all(|member| is_done(&students[member.student]))
    }
}

fn has_spare_files(student: &StudentResult) -> bool {
    student.unmatched.iter().any(|(path, _)| !is_instructions(path))
}

pub fn queue(course: &Course, results: &Results) -> Vec<QueueItem> {
    let students = || results.students.iter().enumerate();
    let mut items = Vec::new();
    for exercise in 0..course.exercises.len() {
        let mut open: Vec<(Concern, usize)> = students()
            .filter_map(|(index, student)| Some((student.concern(exercise)?, index)))
            .collect();
        open.sort_unstable();
        for (concern, student) in open {
            items.push(QueueItem::of(Topic::Open(exercise, concern), &[student], results));
        }
        for group in wrong_groups(course, exercise, results) {
            items.push(QueueItem::of(Topic::Wrong(exercise), &group, results));
        }
    }
    for (index, student) in students().filter(|(_, student)| has_spare_files(student)) {
        if student.answers.iter().all(|answer| answer.verdict() != Verdict::Missing) {
            items.push(QueueItem::of(Topic::SpareFiles, &[index], results));
        }
    }
    items
}

/// Largest first, and without the students who are in the queue for another reason. An answer that
/// the teacher made right stays, so that the correction can be found again.
fn wrong_groups(course: &Course, exercise: usize, results: &Results) -> Vec<Vec<usize>> {
    let overview = Overview::of(exercise, &course.exercises[exercise], results);
    let mut groups: Vec<Vec<usize>> =
        overview.wrong.into_iter().map(|group| group.students).collect();
    for (index, student) in results.students.iter().enumerate() {
        let answer = &student.answers[exercise];
        let is_alone = match answer.verdict() {
            Verdict::Incorrect => answer.grade.judgement.grouping.is_none(),
            Verdict::WrongForm => true,
            _ => answer.corrected.is_some(),
        };
        groups.extend(is_alone.then(|| vec![index]));
    }
    for group in &mut groups {
        group.retain(|&student| results.students[student].concern(exercise).is_none());
    }
    groups.retain(|group| !group.is_empty());
    groups.sort_by_key(|group| std::cmp::Reverse(group.len()));
    groups
}
