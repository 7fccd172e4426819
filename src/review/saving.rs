//! Writes decisions and corrections, each whole or not at all, and takes them back.

use std::fs;
use std::path::PathBuf;

use serde::Deserialize;

use super::desk::{Desk, Focus, Place};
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
struct Swap<T> {
    before: Option<T>,
    after: Option<T>,
}

/// What an action did.
enum Edit {
    Decisions { exercise: usize, students: Vec<(usize, Swap<Decision>)> },
    File(PathBuf, Swap<Vec<u8>>),
}

/// The actions so far, by which each tab can undo its own.
pub struct Journal {
    lock: fs::File,
    done: Vec<Option<(Place, Edit)>>,
}

/// Holds the course's lock.
struct Turn(fs::File);

impl Drop for Turn {
    fn drop(&mut self) {
        // If this fails, the lock ends with the process.
        let _ = self.0.unlock();
    }
}

impl Journal {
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
    fn turn(&self) -> Option<Turn> {
        let file = self.lock.try_clone().ok()?;
        file.lock().ok().map(|()| Turn(file))
    }

    /// Carries out an action, unless the place has changed since the page showed `version` of it.
    /// Gives the number to undo it by, and a sentence about it.
    pub fn act(
        &mut self,
        desk: &mut Desk,
        place: Place,
        version: &str,
        action: &Action,
    ) -> Result<(usize, String), String> {
        let _turn = self.turn();
        let focus = desk.focus(place)?;
        if desk.version(&focus) != version {
            return Err("Not saved: this answer or its grade has just been changed elsewhere. Look at it again.".to_owned());
        }
        let (edit, message) = match action {
            Action::Decide { points, comment, for_group } => {
                decide(desk, &focus, points, comment, *for_group)?
            }
            Action::Correct(retyping) => correct(desk, &focus, retyping)?,
            Action::RemoveCorrection => {
                (correction_edit(desk, &focus, None), "Removed the correction.".to_owned())
            }
        };
        edit.write(desk)?;
        desk.focus(place)?;
        self.done.push(Some((place, edit)));
        Ok((self.done.len() - 1, message))
    }

    /// Gives the place where the action was done.
    pub fn undo(&mut self, desk: &mut Desk, number: usize) -> Result<Place, String> {
        let _turn = self.turn();
        desk.refresh()?;
        let Some(Some((place, edit))) = self.done.get(number) else {
            return Err("That has been undone already.".to_owned());
        };
        if !edit.is_in_place(desk) {
            return Err("Not undone: it has been changed elsewhere since.".to_owned());
        }
        let place = *place;
        edit.reversed().write(desk)?;
        self.done[number] = None;
        Ok(place)
    }
}

fn decide(
    desk: &Desk,
    focus: &Focus,
    points: &str,
    comment: &str,
    for_group: bool,
) -> Result<(Edit, String), String> {
    let exercise = focus.exercise;
    let points = points_for(&desk.course().exercises[exercise], points.trim())
        .map_err(|cause| format!("Not saved: {cause}."))?;
    let comment = printable(&comment.split_whitespace().collect::<Vec<_>>().join(" "));
    let is_removal = points.is_none() && comment.is_empty();
    let swap = |student: usize| {
        let about = desk.results.students[student].answers[exercise].hash;
        let after = (!is_removal).then(|| Decision { points, comment: comment.clone(), about });
        (student, Swap { before: desk.decision(student, exercise).cloned(), after })
    };
    let students = if for_group { desk.reach(focus) } else { vec![focus.student] };
    let Exercise { id, points: most, .. } = &desk.course().exercises[exercise];
    let whom = format!("{} in {id}", counted(students.len(), "student"));
    let message = match points {
        _ if is_removal => format!("Removed the decision for {whom}."),
        Some(points) => {
            format!("Saved {points} / {most} for {whom}.")
        }
        None => format!("Saved the comment for {whom}."),
    };
    Ok((Edit::Decisions { exercise, students: students.into_iter().map(swap).collect() }, message))
}

fn correct(desk: &Desk, focus: &Focus, retyping: &Retyping) -> Result<(Edit, String), String> {
    let correction = retyping.correction(focus, desk.course());
    let written = correction.written().into_bytes();
    let tried = desk.try_out(focus.place, correction)?;
    let verdict = tried.graded.result.answers[focus.exercise].verdict();
    if matches!(verdict, Verdict::Unreadable | Verdict::Missing) {
        return Err("Not saved: no answer can be read from it yet.".to_owned());
    }
    let given =
        desk.decision(focus.student, focus.exercise).filter(|decision| decision.points.is_some());
    let message = match (given.map(|decision| decision.about), verdict) {
        (Some(None), _) => {
            "Saved the correction. The points that you wrote by hand still count.".to_owned()
        }
        (Some(_), _) | (_, Verdict::Undecided) => {
            "Saved the correction. Now give it its points.".to_owned()
        }
        _ => format!("Saved the correction, which is {}.", verdict_name(verdict)),
    };
    Ok((correction_edit(desk, focus, Some(written)), message))
}

fn correction_edit(desk: &Desk, focus: &Focus, after: Option<Vec<u8>>) -> Edit {
    let course = desk.course();
    let path =
        course.corrections.path(&focus.graded.result.id, &course.exercises[focus.exercise].id);
    let before = fs::read(&path).ok();
    Edit::File(path, Swap { before, after })
}

impl<T: Clone> Swap<T> {
    fn reversed(&self) -> Self {
        Self { before: self.after.clone(), after: self.before.clone() }
    }
}

impl Edit {
    fn reversed(&self) -> Self {
        match self {
            Self::Decisions { exercise, students } => {
                let students = students.iter().map(|(student, swap)| (*student, swap.reversed()));
                Self::Decisions { exercise: *exercise, students: students.collect() }
            }
            Self::File(path, swap) => Self::File(path.clone(), swap.reversed()),
        }
    }

    /// Whether all is still as this left it.
    fn is_in_place(&self, desk: &Desk) -> bool {
        match self {
            Self::Decisions { exercise, students } => students
                .iter()
                .all(|(student, swap)| desk.decision(*student, *exercise) == swap.after.as_ref()),
            Self::File(path, swap) => fs::read(path).ok() == swap.after,
        }
    }

    fn write(&self, desk: &Desk) -> Result<(), String> {
        let written = match self {
            Self::Decisions { exercise, students } => write_decisions(desk, *exercise, students),
            Self::File(path, Swap { after: Some(contents), .. }) => {
                write_whole(path, contents).map_err(|error| error.to_string())
            }
            Self::File(path, Swap { after: None, .. }) => fs::remove_file(path)
                .map_err(|error| format!("cannot remove {}: {error}", path.shown())),
        };
        written.map_err(|cause| format!("Not saved: {cause}."))
    }
}

fn write_decisions(
    desk: &Desk,
    exercise: usize,
    students: &[(usize, Swap<Decision>)],
) -> Result<(), String> {
    let changes: Vec<OverrideChange> = students
        .iter()
        .map(|(student, swap)| OverrideChange {
            row: desk.decisions.about(*student, exercise).map(|(row, _)| row),
            student: &desk.students[*student].id,
            exercise: &desk.course().exercises[exercise].id,
            decision: swap.after.as_ref(),
        })
        .collect();
    let place = &desk.course().overrides_place;
    let contents = desk.overrides.changed(&changes);
    // An editor takes no lock, so look once more, as late as can be.
    if !place.bytes().is_ok_and(|bytes| bytes == desk.overrides.bytes) {
        return Err("the overrides were being edited just then; try again".to_owned());
    }
    // The file that a link leads to is replaced, so that this write is whole too.
    let path = place.path.canonicalize().ok().filter(|_| place.path.is_symlink());
    write_whole(path.as_ref().unwrap_or(&place.path), &contents)
        .map_err(|error| format!("{error}; if a spreadsheet has it open, close it there"))
}
