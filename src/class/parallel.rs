//! Grades students in parallel, with the teacher's corrections and overrides.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

use rayon::prelude::*;

use super::decisions::Decisions;
use super::grader::{ClassGrader, guarded};
use super::results::{Results, StudentResult};
use super::student::GradedStudent;
use super::teacher_input::TeacherInput;
use crate::course::error::CourseError;
use crate::submissions::layout::Layout;
use crate::submissions::{Class, Student, roster};
use engine::{Exercise, JudgedAnswer, Problem};
use formats::kind::Kind;
use formats::wording::{ShownPath, code};

impl<'a> ClassGrader<'a> {
    /// Finds the students in a folder or zip, and on the roster.
    pub fn gather(&self, path: &Path, layout: Option<Layout>) -> Result<Class, CourseError> {
        let problem = |path: &Path, what: &str, cause: String| {
            CourseError::new(vec![Problem::about(path, format!("cannot read the {what}: {cause}"))])
        };
        let people = self.course.roster.as_deref().map(roster::names).unwrap_or_default();
        let mut class =
            Class::gather(path, layout, &self.matcher, &self.course.settings.sizes, &people)
                .map_err(|cause| problem(path, "submissions", cause))?;
        if let Some(roster) = &self.course.roster {
            class.add_roster(roster).map_err(|cause| problem(roster, "roster", cause))?;
        }
        Ok(class)
    }

    /// `each` sees every student on some thread, while their files are still at hand.
    pub fn grade_class<E: Send>(
        &self,
        class: Class,
        each: impl Fn(usize, &StudentResult, &[Option<JudgedAnswer>]) -> Result<(), E> + Sync,
    ) -> Result<Results, E> {
        let Class { layout, students, strays, mut notes } = class;
        self.prepare_targets();
        let decisions = Decisions::assign(&self.course.overrides, &students);
        notes.extend(decisions.notes.iter().cloned().chain(self.unused_corrections(&students)));
        let grade = |(index, student): (usize, Student)| {
            let input =
                TeacherInput { decided: decisions.hashes(index), ..self.teacher_input(&student) };
            let GradedStudent { mut result, judged, .. } = self.grade_student(student, &input);
            decisions.apply(index, &mut result);
            // A failure in drawing a machine costs that student the drawings, and nobody their grade.
            let undrawn: Vec<Option<JudgedAnswer>> = judged.iter().map(|_| None).collect();
            catch_unwind(AssertUnwindSafe(|| each(index, &result, &judged)))
                .unwrap_or_else(|_| each(index, &result, &undrawn))
                .map(|()| result)
        };
        let students = students
            .into_par_iter()
            .with_max_len(1)
            .enumerate()
            .map(grade)
            .collect::<Result<_, E>>()?;
        Ok(Results { layout: layout.name(), students, strays, notes })
    }

    /// Builds side by side the tables that every Turing machine is held against. Left to the first
    /// student, they would be built one by one while all other threads wait.
    pub fn prepare_targets(&self) {
        let asks_for_tm = |exercise: &&Exercise| exercise.context.kinds == [Kind::Tm];
        self.course.exercises.par_iter().filter(asks_for_tm).for_each(|exercise| {
            if let Some(target) = exercise.task.language() {
                guarded(|| target.language.probes());
            }
        });
    }

    /// The student's corrections, as they are on disk now.
    pub fn teacher_input(&self, student: &Student) -> TeacherInput {
        let folder = &self.course.corrections;
        let mut input = TeacherInput::default();
        if folder.exist_for(&student.id) {
            for (index, exercise) in self.course.exercises.iter().enumerate() {
                let correction = folder.read(&student.id, &exercise.id).transpose();
                input.corrections.extend(correction.map(|correction| (index, correction)));
            }
        }
        input
    }

    /// A note on each file among the corrections that is for no student's exercise.
    pub fn unused_corrections(&self, students: &[Student]) -> Vec<String> {
        let folder = &self.course.corrections;
        let mut files = folder.files();
        if files.is_empty() {
            return Vec::new();
        }
        let corrected = students.iter().filter(|student| folder.exist_for(&student.id));
        let paths = corrected.flat_map(|student| {
            self.course.exercises.iter().map(|exercise| folder.path(&student.id, &exercise.id))
        });
        // Some file systems ignore case, or store accents in another form.
        let used: rustc_hash::FxHashSet<_> = paths.flat_map(|path| path.canonicalize()).collect();
        files.retain(|file| !file.canonicalize().is_ok_and(|file| used.contains(&file)));
        let note = |file: &std::path::PathBuf| {
            format!(
                "The correction {} was not applied: name its folder by an id from `grades.csv`, and itself by an exercise's id and `.txt`.",
                code(&file.strip_prefix(&self.course.root).unwrap_or(file).shown())
            )
        };
        files.iter().map(note).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::course::Course;

    #[test]
    fn a_panic_in_a_report_is_tried_again_without_the_students_work() {
        let course = Course::load(env!("CARGO_MANIFEST_DIR")).unwrap();
        let grader = ClassGrader::new(&course).unwrap();
        let report = |_, _: &StudentResult, judged: &[Option<JudgedAnswer>]| {
            assert!(judged.iter().all(Option::is_none), "on purpose");
            Ok::<(), ()>(())
        };
        let results = grader.grade_class(grader.gather(&course.submissions, None).unwrap(), report);
        assert_eq!(results.unwrap().students[0].points(), 95.0);
    }
}
