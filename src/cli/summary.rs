//! What `grade` prints at the end: a table, what needs a person, and which grades changed.

use std::collections::{BTreeMap, BTreeSet};

use crate::class::results::{Results, StudentResult};
use crate::course::Course;
use crate::report::json::StoredResults;
use crate::report::overview::Overview;
use crate::report::{plain, view};
use engine::{Exercise, Table, VERDICTS, Verdict, verdict_name};
use formats::code::Code;
use formats::lexical::keywords::keyword;
use formats::wording::{code, counted, listed, printable};

/// The reports have the rest of a longer list.
const MOST_LINES: usize = 10;

pub fn section(heading: &str, mut lines: Vec<String>, most: usize) -> String {
    if lines.is_empty() {
        return String::new();
    }
    if lines.len() > most {
        let more = lines.split_off(most).len();
        lines.push(format!("and {more} more"));
    }
    format!("\n{heading}\n")
        + &lines.iter().map(|line| format!("  {}\n", printable(line))).collect::<String>()
}

pub fn of_class(course: &Course, results: &Results, overviews: &[Overview]) -> String {
    let students = &results.students;
    let (table, attention) =
        (verdict_table(course, students), needing_a_person(results, overviews));

    let (people, exercises) =
        (counted(students.len(), "student"), counted(course.exercises.len(), "exercise"));
    format!(
        "{}: {people}, {exercises} (layout: {})\n\n{table}\n{}",
        course.title,
        results.layout,
        section("Needs a person:", attention, MOST_LINES)
    )
}

fn verdict_table(course: &Course, students: &[StudentResult]) -> String {
    let count = |place: usize, verdict| {
        students.iter().filter(|student| student.answers[place].verdict() == verdict).count()
    };
    let columns: Vec<Verdict> = VERDICTS
        .into_iter()
        .filter(|&verdict| (0..course.exercises.len()).any(|place| count(place, verdict) > 0))
        .collect();
    let row = |(place, exercise): (usize, &Exercise)| {
        let points: Vec<f64> =
            students.iter().filter_map(|student| student.answers[place].points()).collect();
        let mean = format!(
            "{:.1} / {}",
            points.iter().fold(0.0, |sum, points| sum + points) / points.len().max(1) as f64,
            exercise.points
        );
        let counts = columns
            .iter()
            .map(|&verdict| format!("{:>1$}", count(place, verdict), verdict_name(verdict).len()));
        [exercise.id.clone()].into_iter().chain(counts).chain([mean]).collect()
    };
    let head = ["exercise"]
        .into_iter()
        .chain(columns.iter().map(|verdict| verdict_name(*verdict)))
        .chain(["mean"])
        .map(String::from)
        .collect();

    plain::table(&Table::new(head, course.exercises.iter().enumerate().map(row).collect()))
        .join("\n")
}

fn lapsed_decisions(student: &StudentResult) -> impl Iterator<Item = String> {
    student.answers.iter().filter(|answer| answer.given_points().is_none()).filter_map(|answer| {
        let (id, exercise) = (code(&student.id), code(&answer.exercise));
        answer.grade.notes.iter().find_map(|note| match note.code {
            Code::AnswerChanged => Some(format!(
                "The answer of {id} to {exercise} has changed since your decision, which no longer applies."
            )),
            Code::BrokenCorrection => Some(format!("{id}, {exercise}: {}", note.message)),
            _ => None,
        })
    })
}

fn needing_a_person(results: &Results, overviews: &[Overview]) -> Vec<String> {
    let students = &results.students;
    let mut attention = results.notes.clone();
    attention.extend(overviews.iter().filter_map(Overview::doubt));
    attention.extend(students.iter().flat_map(lapsed_decisions));
    for (place, Overview { exercise, .. }) in overviews.iter().enumerate() {
        let waiting = students
            .iter()
            .map(|student| &student.answers[place])
            .filter(|answer| answer.awaits_the_teacher() && answer.earned().is_none())
            .count();
        attention.extend((waiting > 0).then(|| {
            format!("{} has {} for you to grade.", code(&exercise.id), counted(waiting, "answer"))
        }));
    }
    for (verdict, student) in [Verdict::Undecided, Verdict::Unreadable]
        .into_iter()
        .flat_map(|verdict| students.iter().map(move |student| (verdict, student)))
    {
        let open = student.answers.iter().filter(|answer| {
            answer.verdict() == verdict
                && answer.overridden.is_none()
                && !answer.awaits_the_teacher()
        });
        attention.extend(open.map(|answer| {
            let file = code(answer.file().unwrap_or(&student.id));
            let sharers = student.answers.iter().filter(|other| other.file() == answer.file());
            // A sheet's name does not say which of its answers is meant.
            match sharers.count() > 1 || !keyword(&file).contains(&keyword(&answer.exercise)) {
                true => {
                    format!("{file} is {} for {}.", verdict_name(verdict), code(&answer.exercise))
                }
                false => format!("{file} is {}.", verdict_name(verdict)),
            }
        }));
    }
    attention
        .extend(results.strays.iter().map(|path| format!("{} belongs to no student.", code(path))));
    for student in students {
        let doubled = student
            .answers
            .iter()
            .filter(|answer| answer.grade.notes.iter().any(|note| note.code == Code::SeveralFiles));
        let doubled = listed(doubled.map(|answer| answer.exercise().to_owned()), "and");
        attention.extend(
            (!doubled.is_empty())
                .then(|| format!("{} has several files for {doubled}.", code(&student.id))),
        );
    }
    // Beside a missing answer, a file that matched nothing may be it.
    let (lacking, complete): (Vec<_>, Vec<_>) = students.iter().partition(|student| {
        student.answers.iter().any(|answer| answer.verdict() == Verdict::Missing)
    });
    attention.extend(
        lacking.iter().chain(&complete).flat_map(|student| &student.unmatched).map(view::unmatched),
    );
    attention
}

pub fn changes(earlier: &StoredResults, results: &Results) -> String {
    let described = |points: Option<f64>, verdict: Verdict| {
        format!(
            "{} ({})",
            points.map_or_else(|| "open".to_owned(), |points| points.to_string()),
            verdict_name(verdict)
        )
    };
    let mut before: BTreeMap<&str, _> =
        earlier.students.iter().map(|student| (&student.id[..], student)).collect();
    let (mut changed, mut others, mut exercises) = (Vec::new(), Vec::new(), BTreeSet::new());
    for student in &results.students {
        let Some(old) = before.remove(&student.id[..]) else {
            others.push(format!("{} is new", student.id));
            continue;
        };
        for answer in &student.answers {
            let Some(was) = old.answers.iter().find(|was| was.exercise == answer.exercise()) else {
                exercises.insert(format!("{} is new", answer.exercise()));
                continue;
            };
            if (was.points, was.verdict) != (answer.points(), answer.verdict()) {
                let (was, is) = (
                    described(was.points, was.verdict),
                    described(answer.points(), answer.verdict()),
                );
                changed.push(format!("{}, {}: {was} -> {is}", student.id, answer.exercise()));
            }
        }
        let dropped = old
            .answers
            .iter()
            .filter(|was| student.answers.iter().all(|answer| answer.exercise() != was.exercise));
        exercises.extend(dropped.map(|was| format!("{} is gone", was.exercise)));
    }
    changed.extend(exercises);
    others.extend(before.keys().map(|id| format!("{id} is gone")));
    if changed.is_empty() && others.is_empty() {
        return "\nNo grade changed since the last run.\n".to_owned();
    }
    section("Changed since the last run:", changed, usize::MAX)
        + &section("Students since the last run:", others, MOST_LINES)
}
