//! Grades students in parallel. Equal machines are judged once.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::outcome::judgement::Judgement;
use super::outcome::response::Response;
use super::outcome::results::{AnswerResult, Overridden, Results, StudentResult, Work};
use super::outcome::verdict::Verdict;
use super::sheet_files::{documents_to_read, is_whole_sheet};
use super::sheets::Sheets;
use super::tasks::{judge, judge_steps};
use super::uploads::{self, FileAnswer, note_on, read_upload};
use crate::course::Course;
use crate::course::overrides::Override;
use crate::course::problem::{CourseError, Problem};
use crate::course::task::worked::job::Job;
use crate::course::task::worked::{Basis, Worked};
use crate::formats::document::Document;
use crate::formats::wording::code;
use crate::submissions::files;
use crate::submissions::layout::Layout;
use crate::submissions::matching::{Candidates, Matcher};
use crate::submissions::{Class, Student, Upload, roster};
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

/// One student's answer to one exercise, and the work to show if it could be read.
struct Graded<'a> {
    result: AnswerResult,
    work: Option<Work<'a>>,
}

/// `None` after a panic, which must not cost the class its grades.
fn guarded<T>(work: impl FnOnce() -> T) -> Option<T> {
    catch_unwind(AssertUnwindSafe(work)).ok()
}

fn own_failure() -> Arc<Judgement> {
    let summary = "Nerode itself failed on this answer, which says nothing about the answer. \
        A person should look.";
    Arc::new(Judgement::without_machine(Verdict::Undecided, summary))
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
                "No answer was found for this exercise.",
            )),
            unreadable: Arc::new(Judgement::unreadable()),
        })
    }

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
        let (claims, mut unmatched) = self.matcher.assign(&uploads);
        let by_file = |(index, claims)| self.grade_claims(index, claims, &uploads);
        let mut graded: Vec<Graded> = claims.iter().enumerate().map(by_file).collect();
        let documents =
            documents_to_read(&claims, &unmatched, graded.iter().map(|own| &own.result));
        if !documents.is_empty() {
            match guarded(|| Sheets::read(documents, &uploads, self.course)) {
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
        (0..graded.len()).for_each(|index| self.grade_on_own_answer(index, &mut graded));
        let (answers, works) = graded.into_iter().map(|own| (own.result, own.work)).unzip();
        let unmatched = unmatched
            .iter()
            .map(|upload| (upload.file.path.clone(), upload.file.refusal().map(str::to_owned)))
            .collect();
        (StudentResult { id: student.id, person: student.person, answers, unmatched }, works)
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
                .is_some_and(|error| ["not-text", "empty-file"].contains(&error.code));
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
        let (exercises, exercise) = (&self.course.exercises, &self.course.exercises[index]);
        let Some(task @ Worked { basis: Basis::Own(id), .. }) = exercise.task.worked() else {
            return;
        };
        let Some(Work { response: Response::Steps(mut sheet), .. }) = graded[index].work.take()
        else {
            return;
        };
        let own = exercises
            .iter()
            .position(|other| other.id == *id)
            .and_then(|other| graded[other].work.as_ref()?.machine());
        sheet.judgement = Some(
            guarded(|| Arc::new(judge_steps(exercise, task, &sheet, own)))
                .unwrap_or_else(own_failure),
        );
        let AnswerResult { file, late, notes, .. } = graded[index].result.clone();
        sheet.notes = notes;
        let reading = FileAnswer {
            path: file.unwrap_or_default(),
            late,
            result: Ok(Response::Steps(sheet)),
            excerpts: Vec::new(),
        };
        graded[index] = self.grade(index, reading);
    }

    fn without_answer(&self, index: usize) -> Graded<'a> {
        Graded { result: self.result(index, self.missing.clone()), work: None }
    }

    fn failed(&self, index: usize, path: &str) -> Graded<'a> {
        let result =
            AnswerResult { file: Some(path.to_owned()), ..self.result(index, own_failure()) };
        Graded { result, work: None }
    }

    /// A result that says nothing about a file yet.
    fn result(&self, index: usize, judgement: Arc<Judgement>) -> AnswerResult {
        AnswerResult {
            exercise: self.exercises[index].0.clone(),
            file: None,
            late: false,
            max_points: self.course.exercises[index].points,
            notes: Vec::new(),
            excerpts: Vec::new(),
            judgement,
            overridden: None,
            drawing: None,
        }
    }

    /// Judges what was read. An answer that may have been misread loses no points without a person.
    fn grade(&self, index: usize, reading: FileAnswer) -> Graded<'a> {
        let FileAnswer { path, late, result, excerpts } = reading;
        let of_file = |judgement, notes| AnswerResult {
            file: Some(path.clone()),
            late,
            notes,
            ..self.result(index, judgement)
        };
        let refused = |notes, excerpts| Graded {
            result: AnswerResult { excerpts, ..of_file(self.unreadable.clone(), notes) },
            work: None,
        };
        let exercise = &self.course.exercises[index];
        let mut response = match result {
            Ok(response) => response,
            Err(errors)
                if errors[0].code == "empty-file"
                    && exercise
                        .task
                        .worked()
                        .is_some_and(|task| matches!(task.job, Job::Manual)) =>
            {
                return self.without_answer(index);
            }
            Err(errors) => return refused(errors, excerpts),
        };
        let judgement = match &response {
            Response::Machine(document) => guarded(|| self.judge_once(index, document)),
            Response::Steps(sheet) => Some(sheet.judgement.clone().unwrap_or_else(own_failure)),
        };
        let Some(judgement) = judgement else { return self.failed(index, &path) };
        let is_waiting = matches!(&response, Response::Steps(sheet) if sheet.judgement.is_none());
        let (notes, doubt) = response.remarks();
        let mut notes = std::mem::take(notes);
        if let Some(doubt) = doubt.take_if(|_| !is_waiting) {
            if matches!(judgement.comparison.verdict, Verdict::Incorrect | Verdict::WrongForm) {
                notes.insert(0, doubt.for_a_person());
                let mut excerpts = uploads::excerpts(response.text().0, &notes[..1]);
                excerpts.retain(|(_, line)| !line.is_empty());
                return refused(notes, excerpts);
            }
            notes.push(doubt);
        }
        let result = AnswerResult {
            drawing: response.document().and_then(drawing),
            ..of_file(judgement.clone(), notes)
        };
        Graded { result, work: Some(Work { response, judgement, context: &exercise.context }) }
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

/// A hash of a drawing's coordinates. Two states side by side are too alike to mean anything.
fn drawing(document: &Document) -> Option<Box<Fingerprint>> {
    let mut points: Vec<_> =
        document.positions.iter().map(|point| (point.x.to_bits(), point.y.to_bits())).collect();
    points.sort_unstable();
    (points.len() > 2).then(|| Box::new(fingerprint::of_value(&points)))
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
        assert_eq!(results.unwrap().students[0].points(), 95.0);
    }

    #[test]
    fn a_panic_leaves_the_answer_undecided_and_without_points() {
        let judgement = guarded(|| panic!("on purpose")).unwrap_or_else(own_failure);
        assert_eq!(
            (judgement.comparison.verdict, judgement.score.points),
            (Verdict::Undecided, None)
        );
    }
}
