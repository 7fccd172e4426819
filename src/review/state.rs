//! The graded class and its queue, kept in step with the course's files.

use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::queue::{Member, QueueItem, queue};
use crate::class::decisions::Decisions;
use crate::class::grader::ClassGrader;
use crate::class::results::{Results, StudentResult};
use crate::class::student::GradedStudent;
use crate::class::teacher_input::TeacherInput;
use crate::course::Course;
use crate::course::corrections::Correction;
use crate::course::error::CourseError;
use crate::course::overrides::{Decision, OverridesFile};
use crate::submissions::{Class, Student};
use engine::{Points, hex};
use formats::wording::{ShownPath, code};
use theory::fingerprint;

/// Where the teacher is in the queue.
#[derive(Clone, Copy, Debug, Default, Serialize, Deserialize)]
#[serde(default)]
pub struct Place {
    pub item: usize,
    /// Which of a group's students is shown.
    pub member: usize,
    /// For spare files, the exercise that one of them may answer.
    pub exercise: usize,
}

/// The answer at a place, graded afresh.
pub struct Focus<'a> {
    pub place: Place,
    pub student: usize,
    pub exercise: usize,
    /// With the overrides applied.
    pub graded: GradedStudent<'a>,
    pub correction: Option<Correction>,
}

impl Focus<'_> {
    /// The places of the student's files that matched nothing.
    pub fn unmatched_files(&self) -> Vec<usize> {
        let GradedStudent { uploads, result, .. } = &self.graded;
        let is_unmatched =
            |path: &str| result.unmatched.iter().any(|(unmatched, _)| unmatched == path);
        (0..uploads.len()).filter(|&at| is_unmatched(&uploads[at].file.path)).collect()
    }
}

/// Points and a comment that were given together.
pub type ReusableComment = (Option<Points>, String);

pub struct ReviewState<'a> {
    pub grader: ClassGrader<'a>,
    /// The submissions, outside which no file is read.
    root: PathBuf,
    pub students: Vec<Student>,
    /// The results before the overrides.
    automatic: Vec<StudentResult>,
    pub results: Results,
    pub overrides: OverridesFile,
    pub decisions: Decisions,
    pub queue: Vec<QueueItem>,
    /// For each exercise, the comments, oldest first. One that is no longer used stays unless it is
    /// the last, so that the others keep their keys.
    pub comments: Vec<Vec<ReusableComment>>,
}

impl<'a> ReviewState<'a> {
    /// Grades the class.
    pub fn open(
        grader: ClassGrader<'a>,
        class: Class,
        submissions: &Path,
    ) -> Result<Self, CourseError> {
        let course = grader.course;
        let Class { layout, students, strays, mut notes } = class;
        let overrides = course.overrides_place.read(&course.exercises).map_err(CourseError::new)?;
        let decisions = Decisions::assign(&overrides.entries, &students);
        notes.extend(grader.unused_corrections(&students));
        grader.prepare_targets();
        let mut review = Self {
            grader,
            root: submissions.canonicalize().unwrap_or_else(|_| submissions.to_owned()),
            students,
            automatic: Vec::new(),
            results: Results { layout: layout.name(), students: Vec::new(), strays, notes },
            overrides,
            decisions,
            queue: Vec::new(),
            comments: vec![Vec::new(); course.exercises.len()],
        };
        let grade = |(index, student): (usize, &Student)| {
            review.grader.grade_student(student.clone(), &review.teacher_input(index)).result
        };
        review.automatic =
            review.students.par_iter().with_max_len(1).enumerate().map(grade).collect();
        review.apply_overrides();
        review.queue = queue(course, &review.results);
        Ok(review)
    }

    pub fn course(&self) -> &'a Course {
        self.grader.course
    }

    /// How many items still need a person.
    pub fn left(&self) -> usize {
        self.queue.iter().filter(|item| item.needs_a_person(&self.results.students)).count()
    }

    fn teacher_input(&self, student: usize) -> TeacherInput {
        TeacherInput {
            decided: self.decisions.hashes(student),
            hashes_the_rest: true,
            ..self.grader.teacher_input(&self.students[student])
        }
    }

    /// The student with those of their files that are still among the submissions.
    pub fn student(&self, index: usize) -> Student {
        let mut student = self.students[index].clone();
        student.uploads.retain(|upload| upload.file.is_within(&self.root));
        student
    }

    /// Reads the overrides again if another tab, process or person has changed them.
    pub fn refresh(&mut self) -> Result<(), String> {
        let (course, place) = (self.course(), &self.course().overrides_place);
        if place.bytes().is_ok_and(|bytes| bytes == self.overrides.bytes) {
            return Ok(());
        }
        self.overrides = place.read(&course.exercises).map_err(|problems| {
            let name = code(&place.path.shown());
            format!(
                "Mend {name}, and then go on. Nothing is saved until then.\n\n{}",
                CourseError::new(problems)
            )
        })?;
        self.decisions = Decisions::assign(&self.overrides.entries, &self.students);
        self.apply_overrides();
        Ok(())
    }

    fn apply_overrides(&mut self) {
        self.results.students.clone_from(&self.automatic);
        for (index, student) in self.results.students.iter_mut().enumerate() {
            self.decisions.apply(index, student);
        }
        let mut in_use: Vec<Vec<ReusableComment>> = vec![Vec::new(); self.comments.len()];
        for entry in
            self.overrides.entries.iter().filter(|entry| !entry.decision.comment.is_empty())
        {
            let comment = (entry.decision.points, entry.decision.comment.clone());
            if !in_use[entry.exercise].contains(&comment) {
                in_use[entry.exercise].push(comment);
            }
        }
        for (known, mut in_use) in self.comments.iter_mut().zip(in_use) {
            while known.pop_if(|last| !in_use.contains(last)).is_some() {}
            in_use.retain(|comment| !known.contains(comment));
            known.append(&mut in_use);
        }
    }

    /// The student and the exercise at a place.
    fn locate(&self, place: Place) -> Result<(usize, usize), String> {
        let found = self.queue.get(place.item).and_then(|item| {
            let exercise = item.topic.exercise().unwrap_or(place.exercise);
            let student = item.members.get(place.member)?.student;
            (exercise < self.course().exercises.len()).then_some((student, exercise))
        });
        found.ok_or_else(|| "The queue has no such item. Load the page again.".to_owned())
    }

    /// Grades the answer at a place as if it had this correction, and keeps nothing.
    pub fn try_out(&self, place: Place, correction: Correction) -> Result<Focus<'a>, String> {
        let (student, exercise) = self.locate(place)?;
        let mut input = self.teacher_input(student);
        input.corrections.retain(|(index, _)| *index != exercise);
        input.corrections.push((exercise, Ok(correction.clone())));
        let graded = self.grader.grade_student(self.student(student), &input);
        Ok(Focus { place, student, exercise, graded, correction: Some(correction) })
    }

    /// Grades the student at a place from the files as they are now.
    pub fn focus(&mut self, place: Place) -> Result<Focus<'a>, String> {
        self.refresh()?;
        let (student, exercise) = self.locate(place)?;
        let mut input = self.teacher_input(student);
        input.hashed.push(exercise);
        let mut graded = self.grader.grade_student(self.student(student), &input);
        self.automatic[student] = graded.result.clone();
        self.decisions.apply(student, &mut graded.result);
        self.results.students[student] = graded.result.clone();
        let found = input.corrections.into_iter().find(|(index, _)| *index == exercise);
        Ok(Focus {
            place,
            student,
            exercise,
            graded,
            correction: found.and_then(|(_, read)| read.ok()),
        })
    }

    pub fn decision(&self, student: usize, exercise: usize) -> Option<&Decision> {
        self.decisions.about(student, exercise).map(|(_, decision)| decision)
    }

    /// Changes whenever anything does that a decision at this place rests on or would replace.
    pub fn version(&self, focus: &Focus) -> String {
        let members = self.queue[focus.place.item].members.iter();
        let decisions: Vec<_> =
            members.map(|member| self.decision(member.student, focus.exercise)).collect();
        let hash = focus.graded.result.answers[focus.exercise].hash;
        hex(&fingerprint::of_value(&(decisions, hash, &focus.correction))[..8])
    }

    /// The students whom a decision for the whole group reaches: those who have what the student in
    /// focus has, and whose answer is still the one that was grouped.
    pub fn reach(&self, focus: &Focus) -> Vec<usize> {
        let answer = |student: usize| &self.results.students[student].answers[focus.exercise];
        let said = |student: usize| {
            answer(student).overridden.as_ref().map(|given| (given.points, &given.comment[..]))
        };
        let is_unchanged = |member: &&Member| answer(member.student).hash == member.hash;
        let members = self.queue[focus.place.item].members.iter().filter(is_unchanged);
        let alike: Vec<usize> = members
            .map(|member| member.student)
            .filter(|&student| said(student) == said(focus.student))
            .collect();
        if alike.contains(&focus.student) { alike } else { vec![focus.student] }
    }

    /// The first item after this one, going round, of which `wanted` holds.
    pub fn next_after(
        &self,
        item: usize,
        wanted: impl Fn(&QueueItem, &[StudentResult]) -> bool,
    ) -> Option<usize> {
        let count = self.queue.len();
        let mut later = (1..=count).map(|step| (item + step) % count);
        later.find(|&index| wanted(&self.queue[index], &self.results.students))
    }
}
