//! A student's page. It holds nothing about other students, and nothing of the model solution.

use maud::{Markup, html};

use super::{badge, message, page};
use crate::class::results::StudentResult;
use crate::report::view::{View, total, unmatched};
use engine::{
    Figure, Given, JudgedAnswer, Sketch, Table, Verdict, WRONG, given_lines, svg, tree, with_gaps,
};
use formats::wording::printable;
use theory::machine::Model;

pub fn student(title: &str, student: &StudentResult, views: &[View]) -> String {
    let body = html! {
        header {
            div { h1 { (printable(student.name())) } span.soft { (title) } }
            span.total { (total(student)) }
        }
        section { table.full {
            thead { tr { th { "Exercise" } th { "Verdict" } th.number { "Points" } } }
            tbody { @for (index, view) in views.iter().enumerate() {
                tr {
                    td { a href={ "#e" (index + 1) } { (view.title()) } }
                    td { (badge(view.answer.verdict())) } td.number { (view.score()) }
                }
            } }
        } }
        @for (index, view) in views.iter().enumerate() {
            section id={ "e" (index + 1) } { (answer(view)) }
        }
        @if !student.unmatched.is_empty() {
            section {
                h2 { "Files that were not graded" }
                ul {
                    @for file in student.unmatched.iter().take(50) {
                        li { (message(&unmatched(file))) }
                    }
                }
            }
        }
    };
    page(&format!("{title}: {}", student.name()), false, body)
}

fn answer(view: &View) -> Markup {
    let answer = view.answer;
    html! {
        header { h2 { (view.title()) } (badge(answer.verdict())) span.score { (view.score()) } }
        @if let Some(prompt) = &view.exercise.prompt { p.soft { (message(prompt)) } }
        @if let Some(given) = &view.exercise.given { (self::given(given)) }
        (feedback(view))
        @for reason in view.reasons() { p.soft { (message(&reason)) } }
        @if let Some(file) = answer.file() {
            p.soft { "File: " (printable(file)) @if answer.late { " (handed in late)" } }
        }
    }
}

/// What is right or wrong, with the work that it is about.
pub fn feedback(view: &View) -> Markup {
    let (answer, feedback) = (view.answer, view.feedback());
    html! {
        @let counterexamples = view.counterexamples();
        @if counterexamples.is_empty() { p { (message(&view.summary())) } }
        @for list in counterexamples { p { (message(&list.sentence())) } }
        @for remark in view.remarks() {
            p class={ "remark " (remark.label) } {
                b {
                    (remark.label) @if let Some(line) = remark.line.filter(|_| view.shows_lines()) { ", line " (line) } "."
                } " " (message(remark.message))
            }
            @if let Some(text) = remark.line.and_then(|line| view.faulty_line(line)).filter(|text| !text.is_empty()) { pre { (text) } }
        }
        (figures(&feedback.evidence))
        @if let Some(trace) = &feedback.trace {
            p { (message(&trace.caption)) } (figures(&trace.figures))
        }
        @if let Some(lines) = view.retyped() {
            @if let Some(work) = view.work { (picture(work, feedback.trace.is_some()).unwrap_or_default()) }
            h3 { "As the teacher retyped it" }
            pre.numbered { @for (number, line) in (1..).zip(lines) { span data-line=(number) { (line) } } }
        } @else if let Some(work) = view.work {
            (own_work(work, answer.verdict(), feedback.trace.is_some()))
        }
        @if let Some(fix) = &feedback.fix {
            h3 { (fix.summary) }
            ul { @for step in &fix.steps { li { (message(step)) } } }
            @if let Some(diff) = view.diff() {
                pre {
                    @for line in diff {
                        span.added[line.starts_with('+')].removed[line.starts_with('-')] { (line) }
                    }
                }
            } @else if let Some(sketch) = view.work.and_then(JudgedAnswer::repaired_sketch).filter(Sketch::is_legible) {
                (diagram(&sketch, "The repaired machine. What is new or changed is bold."))
            }
        }
    }
}

pub fn given(given: &Given) -> Markup {
    let sketch = Sketch::of(&given.machine, &[], &[], &[]).filter(Sketch::is_legible);
    html! {
        details open {
            summary { "Given" }
            @if let Some(sketch) = &sketch { (diagram(sketch, "")) }
            // A diagram leaves out the starting stack and the blank.
            @if sketch.is_none() || !matches!(given.machine.model, Model::Automaton(_)) {
                pre { @for line in given_lines(given) { span { (line) } } }
            }
        }
    }
}

pub fn diagram(sketch: &Sketch, caption: &str) -> Markup {
    html! {
        figure {
            div.scroll { (svg::inline(sketch)) }
            @if !caption.is_empty() { figcaption { (caption) } }
        }
    }
}

/// The machine as a diagram or a table.
fn picture(work: &JudgedAnswer, has_run: bool) -> Option<Markup> {
    match work.sketch().filter(Sketch::is_legible) {
        Some(sketch) => Some(diagram(
            &sketch,
            if has_run {
                "Your machine. The run above is bold, and the state where it ends is shaded."
            } else {
                ""
            },
        )),
        None => work.table().map(|own| table(&own)),
    }
}

/// The machine's picture, and what was typed. Text that adds nothing is folded away.
fn own_work(work: &JudgedAnswer, verdict: Verdict, has_run: bool) -> Markup {
    let listing = || {
        html! {
            pre.numbered[work.is_typed()] { @for (number, line) in work.listing() { span data-line=(number) { (line) } } }
        }
    };
    html! {
        @match picture(work, has_run) {
            Some(picture) => {
                (picture) @if work.is_typed() {
                    details open[verdict != Verdict::Correct] {
                        summary { @if work.response.text().1 { "The lines that were graded" } @else { "Your text" } } (listing())
                    }
                }
            },
            None => @if !work.response.text().0.is_empty() { (listing()) },
        }
    }
}

fn table(table: &Table) -> Markup {
    html! { div.scroll { table.mono {
        thead { tr { @for cell in &table.head { th { (cell) } } } }
        tbody {
            @for row in &table.rows {
                tr {
                    @for cell in row {
                        td colspan=[(row.len() == 1).then_some(table.head.len())] .incorrect[cell.starts_with(WRONG)] { (cell) }
                    }
                }
            }
        }
    } } }
}

fn figures(figures: &[Figure]) -> Markup {
    let (steps, pictures): (Vec<&Figure>, Vec<&Figure>) =
        figures.iter().partition(|figure| matches!(figure, Figure::Steps(_)));
    html! {
        @for figure in steps { (self::figure(figure)) }
        @if !pictures.is_empty() {
            div.figures { @for figure in pictures { (self::figure(figure)) } }
        }
    }
}

fn figure(figure: &Figure) -> Markup {
    match figure {
        Figure::Steps(steps) => {
            html! { p.steps.mono.scroll { @for step in steps { span.incorrect[step.starts_with(WRONG)] { (step) } " " } } }
        }
        Figure::Table(own) => table(own),
        Figure::Tapes(snapshots) => html! { div.scroll { table.mono.run {
            thead { tr { th { "Step" } th { "State" } th { "Tape" } th { "Next" } } }
            tbody { @for (gap, snapshot) in with_gaps(snapshots) {
                @if gap > 0 { tr { td.soft colspan="4" { "… " (gap) " more" } } }
                tr {
                    td.number { (snapshot.step) } td { (snapshot.state) }
                    td { @for strip in &snapshot.tapes { div.tape { @for (index, cell) in strip.cells.iter().enumerate() {
                        @if index == strip.head { b { (cell) } } @else { span { (cell) } }
                    } } } }
                    td { (snapshot.next) }
                }
            } }
        } } },
        Figure::Tree(branches) => html! { figure.scroll { (tree::svg(branches)) } },
    }
}
