//! Grades students in parallel. Equal machines are judged once.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::outcome::judgement::Judgement;
use super::outcome::results::{AnswerResult, Overridden, Results, StudentResult, Work};
use super::outcome::verdict::Verdict;
use super::tasks::judge;
use crate::course::Course;
use crate::course::overrides::Override;
use crate::course::problem::{CourseError, Problem};
use crate::formats;
use crate::formats::decode::decode;
use crate::formats::diagnostic::Diagnostic;
use crate::formats::document::Document;
use crate::formats::wording::{code, listed, shortened};
use crate::submissions::files::{self, File};
use crate::submissions::layout::Layout;
use crate::submissions::matching::{Candidates, Matcher, Via};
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

/// What one file gave.
struct Examined {
    judgement: Arc<Judgement>,
    notes: Vec<Diagnostic>,
    excerpts: Vec<(u32, String)>,
    document: Option<Document>,
}

impl Examined {
    fn without_document(judgement: Arc<Judgement>) -> Self {
        Self { judgement, notes: Vec::new(), excerpts: Vec::new(), document: None }
    }
}

/// Turns a panic into an undecided answer.
fn guarded(examine: impl FnOnce() -> Examined) -> Examined {
    catch_unwind(AssertUnwindSafe(examine)).unwrap_or_else(|_| {
        let summary = "Nerode itself failed on this answer, which says nothing about the answer. \
            A person should look.";
        Examined::without_document(Arc::new(Judgement::without_machine(
            Verdict::Undecided,
            summary,
        )))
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
        let (claims, unmatched) = self.matcher.assign(&uploads);
        let (answers, works) = claims
            .into_iter()
            .enumerate()
            .map(|(index, claims)| self.grade_claims(index, &claims))
            .map(|graded| (graded.result, graded.work))
            .unzip();
        let unmatched = unmatched
            .iter()
            .map(|upload| (upload.file.path.clone(), upload.file.refusal().map(str::to_owned)))
            .collect();
        (StudentResult { id: student.id, person: student.person, answers, unmatched }, works)
    }

    /// Grades the best of the files that can be read, or else the best of all.
    fn grade_claims(&self, index: usize, claims: &Candidates) -> Graded<'a> {
        let mut best = None;
        for (rank, (upload, _)) in claims.iter().enumerate().take(MOST_CLAIMS) {
            let mut graded = self.grade_upload(index, upload);
            graded.result.notes.extend(note_on(claims, rank));
            if graded.result.verdict() != Verdict::Unreadable {
                return graded;
            }
            best.get_or_insert(graded);
        }
        best.unwrap_or_else(|| Graded {
            result: self.result(index, self.missing.clone()),
            work: None,
        })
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

    fn grade_upload(&self, index: usize, upload: &Upload) -> Graded<'a> {
        let Examined { judgement, notes, excerpts, document } =
            guarded(|| self.examine(index, &upload.file));
        let result = AnswerResult {
            file: Some(upload.file.path.clone()),
            late: upload.late,
            notes,
            excerpts,
            drawing: document.as_ref().and_then(drawing),
            ..self.result(index, judgement.clone())
        };
        let context = &self.course.exercises[index].context;
        Graded { result, work: document.map(|document| Work { document, judgement, context }) }
    }

    /// Opens, reads and judges a file.
    fn examine(&self, index: usize, file: &File) -> Examined {
        let context = &self.course.exercises[index].context;
        let unreadable = || Examined::without_document(self.unreadable.clone());
        let bytes = match file.read(context.sizes.file_size) {
            Ok(bytes) => bytes,
            Err(cause) => {
                let message = format!("The file was not opened: {cause}.");
                return Examined {
                    notes: vec![Diagnostic::error("cannot-open", None, message)],
                    ..unreadable()
                };
            }
        };
        match formats::read(&bytes, context) {
            Ok(mut document) => Examined {
                judgement: self.judge_once(index, &document),
                notes: std::mem::take(&mut document.notes),
                excerpts: Vec::new(),
                document: Some(document),
            },
            Err(errors) => {
                Examined { excerpts: excerpts(&bytes, &errors), notes: errors, ..unreadable() }
            }
        }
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
        let judgement = guarded(|| panic!("on purpose")).judgement;
        assert_eq!(
            (judgement.comparison.verdict, judgement.score.points),
            (Verdict::Undecided, None)
        );
    }
}
