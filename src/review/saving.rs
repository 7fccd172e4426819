//! Writes decisions and corrections, each whole or not at all, and takes them back.

use std::fs;
use std::path::PathBuf;

use serde::Deserialize;

use super::state::{Focus, Place, ReviewState};
use crate::class::hand_in::upload_named;
use crate::course::Course;
use crate::course::corrections::Correction;
use crate::course::overrides::{Decision, OverrideChange, points_for};
use crate::report::folder::write_whole;
use engine::{Exercise, Verdict, verdict_name};
use formats::wording::{ShownPath, counted, printable};

/// Two reviews of one course take turns by locking it.
const LOCK: &str = ".nerode-lock";

#[derive(Deserialize)]
#[serde(tag = "kind", rename_all = "kebab-case")]
pub enum Action {
    /// With neither points nor a comment, it removes the decision.
    Decide {
        points: String,
        comment: String,
        for_group: bool,
    },
    Correct(Retyping),
    RemoveCorrection,
}

#[derive(Deserialize)]
pub struct Retyping {
    text: String,
    /// Its place among the student's files.
    file: Option<usize>,
}

impl Retyping {
    /// As a correction of the answer in focus.
    pub fn correction(&self, focus: &Focus, course: &Course) -> Correction {
        let uploads = &focus.graded.uploads;
        let file = self.file.and_then(|file| uploads.get(file)).map(|upload| upload.name.clone());
        let source = file.as_ref().and_then(|name| upload_named(name, uploads));
        let hand_in = focus.graded.hand_ins[focus.exercise].as_ref();
        let about =
            hand_in.map(|hand_in| hand_in.hash_for_correction(source, &course.settings.sizes));
        Correction { text: self.text.trim_end().to_owned(), file, about }
    }
}

/// One thing as it was, and as an action left it.
struct BeforeAndAfter<T> {
    before: Option<T>,
    after: Option<T>,
}

/// What an action did.
enum Edit {
    Decisions { exercise: usize, students: Vec<(usize, BeforeAndAfter<Decision>)> },
    File(PathBuf, BeforeAndAfter<Vec<u8>>),
}

/// The actions so far, by which each tab can undo its own.
pub struct UndoLog {
    lock: fs::File,
    done: Vec<Option<(Place, Edit)>>,
}

/// Holds the course's lock.
struct CourseLock(fs::File);

impl Drop for CourseLock {
    fn drop(&mut self) {
        // If this fails, the lock ends with the process.
        let _ = self.0.unlock();
    }
}

impl UndoLog {
    /// Fails at once in a folder where nothing could be saved later.
    pub fn open(course: &Course) -> Result<Self, String> {
        let path = course.root.join(LOCK);
        let lock = fs::File::create(&path).map_err(|error| {
            format!(
                "cannot write {}: {error}; `review` saves your decisions in the course's folder, so make it writable or work on a copy",
                path.shown()
            )
        })?;
        Ok(Self { lock, done: Vec::new() })
    }

    /// `None` on a file system without locks, where one review at a time still works.
    fn lock(&self) -> Option<CourseLock> {
        let file = self.lock.try_clone().ok()?;
        file.lock().ok().map(|()| CourseLock(file))
    }

    /// Carries out an action, unless the place has changed since the page showed `version` of it.
    /// Gives the number to undo it by, and a sentence about it.
    pub fn act(
        &mut self,
        review: &mut ReviewState,
        place: Place,
        version: &str,
        action: &Action,
    ) -> Result<(usize, String), String> {
        let _lock = self.lock();
        let focus = review.focus(place)?;
        if review.version(&focus) != version {
            return Err("Not saved: this answer or its grade has just been changed elsewhere. Look at it again.".to_owned());
        }
        let (edit, message) = match action {
            Action::Decide { points, comment, for_group } => {
                decide(review, &focus, points, comment, *for_group)?
            }
            Action::Correct(retyping) => correct(review, &focus, retyping)?,
            Action::RemoveCorrection => {
                (correction_edit(review, &focus, None), "Removed the correction.".to_owned())
            }
        };
        edit.write(review)?;
        review.focus(place)?;
        self.done.push(Some((place, edit)));
        Ok((self.done.len() - 1, message))
    }

    /// Gives the place where the action was done.
    pub fn undo(&mut self, review: &mut ReviewState, number: usize) -> Result<Place, String> {
        let _lock = self.lock();
        review.refresh()?;
        let Some(Some((place, edit))) = self.done.get(number) else {
            return Err("That has been undone already.".to_owned());
        };
        if !edit.is_in_place(review) {
            return Err("Not undone: it has been changed elsewhere since.".to_owned());
        }
        let place = *place;
        edit.reversed().write(review)?;
        self.done[number] = None;
        Ok(place)
    }
}

fn decide(
    review: &ReviewState,
    focus: &Focus,
    points: &str,
    comment: &str,
    for_group: bool,
) -> Result<(Edit, String), String> {
    let exercise = focus.exercise;
    let points = points_for(&review.course().exercises[exercise], points.trim())
        .map_err(|cause| format!("Not saved: {cause}."))?;
    let comment = printable(&comment.split_whitespace().collect::<Vec<_>>().join(" "));
    let is_removal = points.is_none() && comment.is_empty();
    let change = |student: usize| {
        let about = review.results.students[student].answers[exercise].hash;
        let after = (!is_removal).then(|| Decision { points, comment: comment.clone(), about });
        (student, BeforeAndAfter { before: review.decision(student, exercise).cloned(), after })
    };
    let students = if for_group { review.reach(focus) } else { vec![focus.student] };
    let Exercise { id, points: most, .. } = &review.course().exercises[exercise];
    let whom = format!("{} in {id}", counted(students.len(), "student"));
    let message = match points {
        _ if is_removal => format!("Removed the decision for {whom}."),
        Some(points) => {
            format!("Saved {points} / {most} for {whom}.")
        }
        None => format!("Saved the comment for {whom}."),
    };
    Ok((
        Edit::Decisions { exercise, students: students.into_iter().map(change).collect() },
        message,
    ))
}

fn correct(
    review: &ReviewState,
    focus: &Focus,
    retyping: &Retyping,
) -> Result<(Edit, String), String> {
    let correction = retyping.correction(focus, review.course());
    let written = correction.written().into_bytes();
    let tried = review.try_out(focus.place, correction)?;
    let verdict = tried.graded.result.answers[focus.exercise].verdict();
    if matches!(verdict, Verdict::Unreadable | Verdict::Missing) {
        return Err("Not saved: no answer can be read from it yet.".to_owned());
    }
    let given =
        review.decision(focus.student, focus.exercise).filter(|decision| decision.points.is_some());
    let message = match (given.map(|decision| decision.about), verdict) {
        (Some(None), _) => {
            "Saved the correction. The points that you wrote by hand still count.".to_owned()
        }
        (Some(_), _) | (_, Verdict::Undecided) => {
            "Saved the correction. Now give it its points.".to_owned()
        }
        _ => format!("Saved the correction, which is {}.", verdict_name(verdict)),
    };
    Ok((correction_edit(review, focus, Some(written)), message))
}

fn correction_edit(review: &ReviewState, focus: &Focus, after: Option<Vec<u8>>) -> Edit {
    let course = review.course();
    let path =
        course.corrections.path(&focus.graded.result.id, &course.exercises[focus.exercise].id);
    let before = fs::read(&path).ok();
    Edit::File(path, BeforeAndAfter { before, after })
}

impl<T: Clone> BeforeAndAfter<T> {
    fn reversed(&self) -> Self {
        Self { before: self.after.clone(), after: self.before.clone() }
    }
}

impl Edit {
    fn reversed(&self) -> Self {
        match self {
            Self::Decisions { exercise, students } => {
                let students =
                    students.iter().map(|(student, change)| (*student, change.reversed()));
                Self::Decisions { exercise: *exercise, students: students.collect() }
            }
            Self::File(path, change) => Self::File(path.clone(), change.reversed()),
        }
    }

    /// Whether all is still as this left it.
    fn is_in_place(&self, review: &ReviewState) -> bool {
        match self {
            Self::Decisions { exercise, students } => students.iter().all(|(student, change)| {
                review.decision(*student, *exercise) == change.after.as_ref()
            }),
            Self::File(path, change) => fs::read(path).ok() == change.after,
        }
    }

    fn write(&self, review: &ReviewState) -> Result<(), String> {
        let written = match self {
            Self::Decisions { exercise, students } => write_decisions(review, *exercise, students),
            Self::File(path, BeforeAndAfter { after: Some(contents), .. }) => {
                write_whole(path, contents).map_err(|error| error.to_string())
            }
            Self::File(path, BeforeAndAfter { after: None, .. }) => fs::remove_file(path)
                .map_err(|error| format!("cannot remove {}: {error}", path.shown())),
        };
        written.map_err(|cause| format!("Not saved: {cause}."))
    }
}

fn write_decisions(
    review: &ReviewState,
    exercise: usize,
    students: &[(usize, BeforeAndAfter<Decision>)],
) -> Result<(), String> {
    let changes: Vec<OverrideChange> = students
        .iter()
        .map(|(student, change)| OverrideChange {
            row: review.decisions.about(*student, exercise).map(|(row, _)| row),
            student: &review.students[*student].id,
            exercise: &review.course().exercises[exercise].id,
            decision: change.after.as_ref(),
        })
        .collect();
    let place = &review.course().overrides_place;
    let contents = review.overrides.changed(&changes);
    // An editor takes no lock, so look once more, as late as can be.
    if !place.bytes().is_ok_and(|bytes| bytes == review.overrides.bytes) {
        return Err("the overrides were being edited just then; try again".to_owned());
    }
    // The file that a link leads to is replaced, so that this write is whole too.
    let path = place.path.canonicalize().ok().filter(|_| place.path.is_symlink());
    write_whole(path.as_ref().unwrap_or(&place.path), &contents)
        .map_err(|error| format!("{error}; if a spreadsheet has it open, close it there"))
}
