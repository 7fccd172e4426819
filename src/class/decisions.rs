//! Which override is whose, and whether it is still about the answer that is there.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::results::{AnswerResult, Overridden, StudentResult};
use crate::course::answer_hash::AnswerHash;
use crate::course::overrides::{Decision, Override, student_cell};
use crate::submissions::Student;
use formats::code::Code;
use formats::diagnostic::Diagnostic;
use formats::wording::code;

/// The overrides of a class, by the places of the student and the exercise.
#[derive(Default)]
pub struct Decisions {
    /// Each with its place among the overrides. Of two for one answer, the later counts.
    rows: BTreeMap<(usize, usize), (usize, Decision)>,
    /// About those that are not applied.
    pub notes: Vec<String>,
}

/// Finds a student by id, or else by a name or key.
struct StudentIndex {
    ids: FxHashMap<String, usize>,
    names: FxHashMap<String, Vec<usize>>,
}

impl StudentIndex {
    fn of(students: &[Student]) -> Self {
        let mut lookup = Self { ids: FxHashMap::default(), names: FxHashMap::default() };
        for (index, Student { id, person, .. }) in students.iter().enumerate() {
            lookup.ids.entry(student_cell(id)).or_insert(index);
            lookup.ids.insert(id.clone(), index);
            for name in person.keys.iter().chain(&person.name).chain([id]) {
                let called = lookup.names.entry(name.to_lowercase()).or_default();
                called.extend((called.last() != Some(&index)).then_some(index));
            }
        }
        lookup
    }

    fn called(&self, name: &str) -> &[usize] {
        let by_name = || self.names.get(&name.to_lowercase()).map(Vec::as_slice);
        self.ids.get(name).map(std::slice::from_ref).or_else(by_name).unwrap_or_default()
    }
}

impl Decisions {
    pub fn assign(overrides: &[Override], students: &[Student]) -> Self {
        let mut decisions = Self::default();
        let lookup = std::cell::LazyCell::new(|| StudentIndex::of(students));
        for (row, entry) in overrides.iter().enumerate() {
            match lookup.called(&entry.student) {
                &[student] => {
                    let earlier = decisions.rows.insert((student, entry.exercise), (row, entry.decision.clone()));
 decisions.notes.extend(earlier.map(|(earlier, _)| format!(
 "The overrides for {} and {} are about the same answer. The later one counts.", code(&overrides[earlier].student), code(&entry.student))));
                }
                found => decisions.notes.push(format!(
                    "The override for {} was not applied: {} called that. Use an id from `grades.csv`.",
                    code(&entry.student),
                    if found.is_empty() { "no student is" } else { "several students are" }
                )),
            }
        }
        decisions
    }

    /// The decision about an answer, with its place among the overrides.
    pub fn about(&self, student: usize, exercise: usize) -> Option<(usize, &Decision)> {
        self.rows.get(&(student, exercise)).map(|(row, decision)| (*row, decision))
    }

    fn of_student(&self, student: usize) -> impl Iterator<Item = (usize, &Decision)> {
        let rows = self.rows.range((student, 0)..(student + 1, 0));
        rows.map(|((_, exercise), (_, decision))| (*exercise, decision))
    }

    /// The exercises in which a student's answer must be compared with the one that was decided about, and its hash.
    pub fn hashes(&self, student: usize) -> Vec<(usize, AnswerHash)> {
        self.of_student(student)
            .filter_map(|(exercise, decision)| Some((exercise, decision.about?)))
            .collect()
    }

    pub fn apply(&self, student: usize, result: &mut StudentResult) {
        for (exercise, decision) in self.of_student(student) {
            apply(decision, &mut result.answers[exercise]);
        }
    }
}

fn apply(decision: &Decision, answer: &mut AnswerResult) {
    let Decision { points, comment, about } = decision;
    if about.is_some() && *about != answer.hash {
        let message = match points {
            Some(_) => {
                "The teacher's points were for an earlier answer, so a person should look at this one."
            }
            None => "The teacher's comment was about an earlier answer, and is left out.",
        };
        answer.grade.notes.push(Diagnostic::warning(Code::AnswerChanged, None, message));
        answer.has_lapsed_decision |= points.is_some();
    } else if points.is_some() || !comment.is_empty() {
        // Points settle what a lapsed correction left open.
        answer.grade.notes.retain(|note| points.is_none() || note.code != Code::AnswerChanged);
        answer.overridden =
            Some(Box::new(Overridden { points: *points, comment: comment.clone() }));
    }
}
