//! The teacher's page: the class, what needs a person, and what went wrong in each exercise.

use maud::{Markup, PreEscaped, html};
use rayon::prelude::*;

use crate::class::results::{AnswerResult, Results};
use crate::course::Course;
use crate::report::overview::{Group, Overview};
use crate::report::view::{points, unmatched};
use engine::{
    HeldAgainst, Points, VERDICTS, Verdict, badge, html_page, message, shown_word, verdict_name,
    verdict_sign,
};
use formats::code::Code;
use formats::wording::{code, counted, printable};

/// Groups past this many are counted, not listed.
const MOST_GROUPS: usize = 40;
const MOST_NAMES: usize = 60;
/// A longer list starts folded.
const SHORT_LIST: usize = 12;

struct Index<'a> {
    results: &'a Results,
    /// Each student's page.
    links: Vec<String>,
}

pub fn index(
    course: &Course,
    results: &Results,
    stems: &[String],
    overviews: &[Overview],
) -> String {
    let links =
        stems.iter().map(|stem| format!("students/{}.html", stem.replace(' ', "%20"))).collect();
    let index = Index { results, links };
    let sections: Vec<Markup> = overviews
        .par_iter()
        .enumerate()
        .map(|(place, overview)| index.exercise(place, overview))
        .collect();
    let most: Points = course.exercises.iter().map(|exercise| exercise.points).sum();
    let body = html! {
        header { div {
            h1 { (course.title) }
            span.soft {
                (counted(results.students.len(), "student")) ", " (counted(course.exercises.len(), "exercise")) ", " (most) " points"
            }
        } }
        section { h2 { "Needs a person" } (index.attention(overviews)) }
        section { h2 { "Class" } (index.table(course)) }
        @for section in sections { (section) }
        script { (PreEscaped(include_str!("sort.js"))) }
    };
    html_page(&course.title, true, body)
}

fn folded(heading: &str, items: Vec<Markup>) -> Markup {
    html! {
        @if !items.is_empty() {
            details open[items.len() <= SHORT_LIST] {
                summary { (heading) " (" (items.len()) ")" }
                ul { @for item in items { li { (item) } } }
            }
        }
    }
}

impl Index<'_> {
    fn link(&self, student: usize, exercise: Option<usize>, text: Markup) -> Markup {
        html! {
            a href={ (self.links[student]) @if let Some(place) = exercise { "#e" (place + 1) } } { (text) }
        }
    }

    fn name(&self, student: usize, exercise: Option<usize>) -> Markup {
        self.link(student, exercise, html! { (printable(self.results.students[student].name())) })
    }

    fn names(&self, students: &[usize], exercise: usize) -> Markup {
        html! {
            @for (count, &student) in students.iter().take(MOST_NAMES).enumerate() {
                @if count > 0 { ", " } (self.name(student, Some(exercise)))
            }
            @if students.len() > MOST_NAMES { " and " (students.len() - MOST_NAMES) " more" }
        }
    }

    /// A line for each answer that has a `cause`.
    fn answers_with(&self, cause: fn(&AnswerResult) -> Option<&str>) -> Vec<Markup> {
        let mut lines = Vec::new();
        for (student, result) in self.results.students.iter().enumerate() {
            for (place, answer) in result.answers.iter().enumerate() {
                let Some(cause) = cause(answer) else { continue };
                let name = self.name(student, Some(place));
                lines.push(html! { (name) ", " (answer.exercise()) ": " (message(cause)) });
            }
        }
        lines
    }

    fn unmatched_files(&self) -> Vec<Markup> {
        let stray = |path: &String| message(&format!("{} belongs to no student.", code(path)));
        let mut lines: Vec<Markup> = self.results.strays.iter().map(stray).collect();
        for (student, result) in self.results.students.iter().enumerate() {
            for file in &result.unmatched {
                lines.push(html! { (self.name(student, None)) ": " (message(&unmatched(file))) });
            }
        }
        lines
    }

    fn attention(&self, overviews: &[Overview]) -> Markup {
        let undecided = self.answers_with(|answer| {
            let lapse = answer.grade.notes.iter().rfind(|_| answer.has_lapsed_decision);
            let cause = lapse.map_or(&answer.comparison().summary, |note| &note.message);
            answer.earned().is_none().then_some(cause)
        });
        let unreadable = self.answers_with(|answer| {
            if answer.verdict() != Verdict::Unreadable || answer.given_points().is_some() {
                return None;
            }
            Some(&answer.grade.ranked_diagnostics().first()?.message)
        });
        let several = self.answers_with(|answer| {
            Some(&answer.grade.notes.iter().find(|note| note.code == Code::SeveralFiles)?.message)
        });
        let files = self.unmatched_files();
        let mut warnings = self.results.notes.clone();
        warnings.extend(overviews.iter().filter_map(Overview::doubt));
        html! {
            @if warnings.len() + undecided.len() + unreadable.len() + several.len() + files.len() == 0 { p.soft { "Nothing." } }
            @for warning in warnings { p.remark.warning { (message(&warning)) } }
            (folded("Answers that have no points until you give them, in nerode review", undecided))
            (folded("Unreadable answers", unreadable))
            (folded("Several files for one exercise", several))
            (folded("Files that matched nothing", files))
        }
    }

    fn table(&self, course: &Course) -> Markup {
        let rows: Vec<Markup> = self.results.students.par_iter().enumerate().map(|(student, result)| html! { tr {
            th scope="row" title=(printable(&result.id)) {
                (self.name(student, None)) @if result.answers.iter().any(|answer| answer.late) { span.soft { " late" } }
            }
            td { b { (result.earned()) } @if result.is_open() { " open" } }
            @for (place, answer) in result.answers.iter().enumerate() {
                td class=(verdict_name(answer.verdict())) {
                    (self.link(student, Some(place), html! {
                        (points(answer)) @if answer.overridden.is_some() { "*" } " " (verdict_sign(answer.verdict()))
                    }))
                }
            }
        } }).collect();
        html! {
            div.scroll { table #class.full {
                thead { tr { @for heading in ["Student", "Total"].into_iter().chain(course.exercises.iter().map(|exercise| &exercise.id[..])) {
                    th scope="col" { button { (heading) } }
                } } }
                tbody { @for row in rows { (row) } }
            } }
            p.soft {
                @for verdict in VERDICTS { (badge(verdict)) " " } " * overridden. Click a heading to sort."
            }
        }
    }

    fn spread(&self, place: usize, most: Points) -> Markup {
        let shares: Vec<f64> = self
            .results
            .students
            .iter()
            .filter_map(|student| student.answers[place].points())
            .map(|points| points / most.value().max(0.01))
            .collect();
        let mut bins = [0usize; 6];
        shares.iter().for_each(|&share| {
            bins[if share >= 1.0 { 5 } else { (share * 4.0).ceil() as usize }] += 1
        });
        let tallest = bins.iter().copied().max().unwrap_or(0).max(1);
        html! { div.spread role="img" aria-label={ "Students by share of the points: " (format!("{bins:?}")) } {
            @for (count, label) in bins.iter().zip(["0", "≤ 25%", "≤ 50%", "≤ 75%", "< 100%", "full"]) {
                div { (count) i style={ "height:" (count * 48 / tallest) "px" } {} (label) }
            }
        } }
    }

    fn wrong_group(&self, place: usize, overview: &Overview, group: &Group) -> Markup {
        let comparison = group.answer.comparison();
        let accepts = comparison
            .wrongly_accepted
            .first()
            .map(|word| format!("wrongly accepts {}", shown_word(word)));
        let rejects = comparison
            .wrongly_rejected
            .first()
            .map(|word| format!("wrongly rejects {}", shown_word(word)));
        let faults: Vec<String> = accepts
            .into_iter()
            .chain(rejects)
            .chain(if let HeldAgainst::Steps(reason) = &group.grouping.held_against {
                Some(reason.clone())
            } else {
                None
            })
            .chain(
                comparison
                    .wrong_outputs
                    .first()
                    .map(|case| format!("wrong output on {}", shown_word(&case.input))),
            )
            .collect();
        html! {
            p {
                b {
                    (counted(group.students.len(), "student"))
                } ": " @if faults.is_empty() { (comparison.summary) }
                @else { (message(&faults.join("; "))) }
            }
            p.soft { (self.names(&group.students, place)) }
            @match overview.mistake_entry(group) {
                Some(entry) => details {
                    summary { "Entry to paste into the exercise" } pre { (entry) }
                },
                None => @if group.grouping.is_foreseen {
                    p.soft { "The exercise has a message for this mistake." }
                },
            }
        }
    }

    fn exercise(&self, place: usize, overview: &Overview) -> Markup {
        let exercise = overview.exercise;
        let count = |verdict| {
            self.results
                .students
                .iter()
                .filter(|student| student.answers[place].verdict() == verdict)
                .count()
        };
        let wrong = |range: std::ops::Range<usize>| {
            html! {
                ol.groups start=(range.start + 1) {
                    @for group in overview.wrong.iter().take(range.end).skip(range.start) {
                        li { (self.wrong_group(place, overview, group)) }
                    }
                }
            }
        };
        html! { section {
            header { h2 { (exercise.id) @if let Some(title) = &exercise.title { ": " (title) } } }
            p { @for (verdict, count) in VERDICTS.map(|verdict| (verdict, count(verdict))) { @if count > 0 {
                span class={ "badge " (verdict_name(verdict)) } {
                    (verdict_sign(verdict)) " " (count) " " (verdict_name(verdict))
                } " "
            } } }
            (self.spread(place, exercise.points))
            @if let Some(doubt) = overview.doubt() { p.remark.warning { (message(&doubt)) } }
            @if overview.passing.len() > 1 {
                h3 { "Answers that pass the examples but disagree with each other" }
                ol.groups { @for (rank, group) in overview.passing.iter().take(MOST_GROUPS).enumerate() { li {
                    p { b {
                        (counted(group.students.len(), "student"))
                    } @if rank > 0 && let Some((word, accepts)) = overview.telling_word(group) {
                        (message(&format!(": {} {}, unlike the first group", if accepts { "accepts" } else { "rejects" }, code(&word))))
                    } }
                    p.soft { (self.names(&group.students, place)) }
                } } }
            }
            @if !overview.wrong.is_empty() { h3 { "Wrong answers, by " @if exercise.task.steps().is_some() { "first mistake" } @else { "language" } } (wrong(0..3)) }
            @if overview.wrong.len() > 3 { details {
                summary { (counted(overview.wrong.len() - 3, "more group")) }
                (wrong(3..MOST_GROUPS))
                @if overview.wrong.len() > MOST_GROUPS {
                    p.soft {
                        "The " (overview.wrong.len() - MOST_GROUPS) " smallest groups are not listed."
                    }
                }
            } }
            @if !overview.same_drawings.is_empty() {
                h3 { "Drawings with identical coordinates" }
                p.soft {
                    "A shared template or JFLAP's automatic layout can cause this too. It has no effect on grades."
                }
                (folded("Groups", overview.same_drawings.iter().map(|students| self.names(students, place)).collect()))
            }
        } }
    }
}
