//! Grades students in parallel. Equal machines are judged once.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::judge::{Judgement, judge};
use super::results::{AnswerResult, Overridden, Results, StudentResult, Verdict};
use super::work::Work;
use crate::course::Course;
use crate::course::overrides::Override;
use crate::course::problem::{CourseError, Problem};
use crate::formats;
use crate::formats::decode::decode;
use crate::formats::diagnostic::Diagnostic;
use crate::formats::document::Document;
use crate::formats::wording::{code, listed, shortened};
use crate::submissions::layout::Layout;
use crate::submissions::matching::{Candidates, Matcher, Via};
use crate::submissions::{Class, Student, Upload, files};
use crate::theory::fingerprint::{self, Fingerprint};

/// Of more files for one exercise, the rest are not opened.
const MOST_CLAIMS: usize = 5;

type Cache = Mutex<FxHashMap<Fingerprint, Arc<OnceLock<Arc<Judgement>>>>>;

pub struct Grader<'a> {
    pub course: &'a Course,
    matcher: Matcher,
    /// For each exercise, its id and the judgements so far.
    exercises: Vec<(Arc<str>, Cache)>,
    missing: Arc<Judgement>,
    unreadable: Arc<Judgement>,
}

/// Runs `work`, and turns a panic in it into an undecided answer.
fn guarded<T: Default>(work: impl FnOnce() -> (Arc<Judgement>, T)) -> (Arc<Judgement>, T) {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let summary = "Nerode itself failed on this answer, which says nothing about the answer. A person should look.";
        (Arc::new(Judgement::without_machine(Verdict::Undecided, summary)), T::default())
    })
}

impl<'a> Grader<'a> {
    pub fn new(course: &'a Course) -> Result<Self, CourseError> {
        let matcher = Matcher::new(
            course.exercises.iter().map(|exercise| (&exercise.id[..], &exercise.files[..])),
        );
        if let Some((first, second)) =
            matcher.clash().map(|(a, b)| (&course.exercises[a], &course.exercises[b]))
            && second.files.is_empty()
        {
            let message = format!(
                "no file name can tell the exercises {} and {} apart",
                code(&first.id),
                code(&second.id)
            );
            return Err(CourseError::new(vec![
                Problem::about(&course.root, message)
                    .help("rename one, or give the second its own `files`"),
            ]));
        }
        Ok(Self {
            course,
            matcher,
            exercises: course
                .exercises
                .iter()
                .map(|exercise| (exercise.id[..].into(), Cache::default()))
                .collect(),
            missing: Arc::new(Judgement::without_machine(
                Verdict::Missing,
                "No file was found for this exercise.",
            )),
            unreadable: Arc::new(Judgement::unreadable()),
        })
    }

    /// Finds the students in a folder or zip, and on the roster.
    pub fn gather(&self, path: &Path, layout: Option<Layout>) -> Result<Class, CourseError> {
        let problem = |path: &Path, what: &str, cause: String| {
            CourseError::new(vec![Problem::about(path, format!("cannot read the {what}: {cause}"))])
        };
        let mut class = Class::gather(path, layout, &self.matcher, &self.course.settings.sizes)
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
        each: impl Fn(usize, &StudentResult, &[Option<Work>]) -> Result<(), E> + Sync,
    ) -> Result<Results, E> {
        let Class { layout, students, strays, mut notes } = class;
        let overrides = self.assign_overrides(&students, &mut notes);
        let grade = |(index, student): (usize, Student)| {
            let (mut result, works) = self.grade_student(student);
            for entry in overrides.get(&index).into_iter().flatten() {
                result.answers[entry.exercise].overridden = Some(Box::new(Overridden {
                    points: entry.points,
                    comment: entry.comment.clone(),
                }));
            }
            // A failure in drawing a machine costs that student the drawings, and nobody their grade.
            let undrawn: Vec<Option<Work>> = works.iter().map(|_| None).collect();
            catch_unwind(AssertUnwindSafe(|| each(index, &result, &works)))
                .unwrap_or_else(|_| each(index, &result, &undrawn))
                .map(|()| result)
        };
        let students = students
            .into_par_iter()
            .with_max_len(4)
            .enumerate()
            .map(grade)
            .collect::<Result<_, E>>()?;
        Ok(Results { layout: layout.name(), students, strays, notes })
    }

    /// An override names its student by id, or else by a name or key that only one student has.
    fn assign_overrides(
        &self,
        students: &[Student],
        notes: &mut Vec<String>,
    ) -> FxHashMap<usize, Vec<&'a Override>> {
        let mut assigned: FxHashMap<usize, Vec<&Override>> = FxHashMap::default();
        for entry in &self.course.overrides {
            let known_as = |student: &Student| {
                student
                    .person
                    .keys
                    .iter()
                    .chain(&student.person.name)
                    .chain([&student.id])
                    .any(|name| name.to_lowercase() == entry.student.to_lowercase())
            };
            let mut found: Vec<usize> = students
                .iter()
                .position(|student| student.id == entry.student)
                .into_iter()
                .collect();
            if found.is_empty() {
                found.extend((0..students.len()).filter(|&index| known_as(&students[index])));
            }
            match found[..] {
                [index] => assigned.entry(index).or_default().push(entry),
                _ => {
                    let who =
                        if found.is_empty() { "no student is" } else { "several students are" };
                    notes.push(format!("The override for {} was not applied: {who} called that. Use an id from `grades.csv`.", code(&entry.student)));
                }
            }
        }
        assigned
    }

    pub fn grade_student(&self, student: Student) -> (StudentResult, Vec<Option<Work<'a>>>) {
        let uploads = files::unpack(student.uploads, &self.course.settings.sizes);
        let (claims, unmatched) = self.matcher.assign(&uploads);
        let (answers, works) = claims
            .into_iter()
            .enumerate()
            .map(|(index, claims)| self.grade_claims(index, &claims))
            .unzip();
        let unmatched = unmatched
            .iter()
            .map(|upload| (upload.file.path.clone(), upload.file.refusal().map(str::to_owned)))
            .collect();
        (StudentResult { id: student.id, person: student.person, answers, unmatched }, works)
    }

    /// Grades the best of the files that can be read, or else the best of all.
    fn grade_claims(&self, index: usize, claims: &Candidates) -> (AnswerResult, Option<Work<'a>>) {
        let grade = |rank: usize| {
            (rank, self.grade_answer(index, claims.get(rank).map(|&(upload, _)| upload)))
        };
        let is_read =
            |(_, (result, _)): &(usize, (AnswerResult, _))| result.verdict() != Verdict::Unreadable;
        let best = grade(0);
        let other = || (1..claims.len().min(MOST_CLAIMS)).map(grade).find(is_read);
        let (rank, (mut result, work)) =
            if is_read(&best) { best } else { other().unwrap_or(best) };
        result.notes.extend(note_on(claims, rank));
        (result, work)
    }

    fn grade_answer(
        &self,
        index: usize,
        upload: Option<&Upload>,
    ) -> (AnswerResult, Option<Work<'a>>) {
        let exercise = &self.course.exercises[index];
        let mut result = AnswerResult {
            exercise: self.exercises[index].0.clone(),
            file: None,
            late: false,
            max_points: exercise.points,
            notes: Vec::new(),
            excerpts: Vec::new(),
            judgement: self.missing.clone(),
            overridden: None,
            drawing: None,
        };
        let Some(upload) = upload else { return (result, None) };
        let (judgement, (notes, document)) = guarded(|| {
            let bytes = match upload.file.read(exercise.context.sizes.file_size) {
                Ok(bytes) => bytes,
                Err(cause) => {
                    return (
                        self.unreadable.clone(),
                        (
                            vec![Diagnostic::error(
                                "cannot-open",
                                None,
                                format!("The file was not opened: {cause}."),
                            )],
                            None,
                        ),
                    );
                }
            };
            match formats::read(&bytes, &exercise.context) {
                Ok(mut document) => (
                    self.judge_once(index, &document),
                    (std::mem::take(&mut document.notes), Some(document)),
                ),
                Err(errors) => {
                    result.excerpts = excerpts(&bytes, &errors);
                    (self.unreadable.clone(), (errors, None))
                }
            }
        });
        (result.file, result.late, result.notes) =
            (Some(upload.file.path.clone()), upload.late, notes);

        // Two states side by side are too alike to mean anything.
        result.drawing =
            document.as_ref().filter(|document| document.positions.len() > 2).map(|document| {
                let mut points: Vec<_> = document
                    .positions
                    .iter()
                    .map(|point| (point.x.to_bits(), point.y.to_bits()))
                    .collect();
                points.sort_unstable();
                Box::new(fingerprint::of_value(&points))
            });
        result.judgement = judgement.clone();
        (result, document.map(|document| Work { document, judgement, context: &exercise.context }))
    }

    fn judge_once(&self, index: usize, document: &Document) -> Arc<Judgement> {
        let key = fingerprint::of_value(&(&document.machine, &document.other_reading));
        let slot = self.exercises[index]
            .1
            .lock()
            .unwrap_or_else(|poisoned| poisoned.into_inner())
            .entry(key)
            .or_default()
            .clone();
        slot.get_or_init(|| Arc::new(judge(self.course, &self.course.exercises[index], document)))
            .clone()
    }
}

/// The typed lines that the errors point at.
fn excerpts(bytes: &[u8], errors: &[Diagnostic]) -> Vec<(u32, String)> {
    let text = decode(bytes).map(|(text, _)| text).unwrap_or_default();
    let line = |number: u32| {
        Some((number, shortened(text.lines().nth(number.checked_sub(1)? as usize)?, 200)))
    };
    errors
        .iter()
        .filter(|_| !text.contains("<structure"))
        .filter_map(|error| line(error.line?))
        .collect()
}

/// Says so where the choice of the file was not obvious.
fn note_on(claims: &Candidates, rank: usize) -> Option<Diagnostic> {
    let &(chosen, via) = claims.get(rank)?;
    if claims.len() > 1 {
        let paths = claims.iter().map(|(upload, _)| &upload.file.path);
        let others =
            listed(paths.filter(|&path| *path != chosen.file.path).map(|path| code(path)), "or");
        let rule = if rank > 0 {
            "It is the first that can be read."
        } else {
            "The latest attempt is preferred, then the outermost folder, then the highest number of a copy."
        };
        let message = format!(
            "Several files answer this exercise. {} was graded, and not {others}. {rule}",
            code(&chosen.file.path)
        );
        return Some(Diagnostic::warning("several-files", None, message));
    }
    let reason = match via {
        Via::OnlyFile => "it is the only file, and the course has one exercise",
        Via::Number => "its name has the exercise's number",
        Via::Folder | Via::Name | Via::Pattern => return None,
    };
    Some(Diagnostic::note(
        "assumed-file",
        None,
        format!("{} was taken as the answer because {reason}.", code(&chosen.name)),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_a_report_is_tried_again_without_the_students_work() {
        let course = Course::load(env!("CARGO_MANIFEST_DIR")).unwrap();
        let grader = Grader::new(&course).unwrap();
        let report = |_, _: &StudentResult, works: &[Option<Work>]| {
            assert!(works.iter().all(Option::is_none), "on purpose");
            Ok::<(), ()>(())
        };
        let results = grader.grade_class(grader.gather(&course.submissions, None).unwrap(), report);
        assert_eq!(results.unwrap().students[0].points(), 70.0);
    }

    #[test]
    fn a_panic_leaves_the_answer_undecided_and_without_points() {
        let (judgement, ()) = guarded(|| panic!("on purpose"));
        assert_eq!(
            (judgement.comparison.verdict, judgement.score.points),
            (Verdict::Undecided, None)
        );
    }
}
