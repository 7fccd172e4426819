//! One judged answer as HTML, with its diagram.

use maud::{Markup, html};

use super::diagram::{svg, tree};
use super::html::message;
use super::listing::given_lines;
use super::sketch::Sketch;
use super::view::FeedbackView;
use crate::course::given::Given;
use crate::grade::JudgedAnswer;
use crate::outcome::figure::{Figure, Table, WRONG, with_gaps};
use crate::outcome::verdict::Verdict;
use theory::machine::Model;

/// What is right or wrong, with the answer that it is about.
pub fn feedback_html(view: &FeedbackView) -> Markup {
    let feedback = view.feedback();
    html! {
        @let counterexamples = view.counterexamples();
        @if counterexamples.is_empty() { p { (message(&view.summary())) } }
        @for list in counterexamples { p { (message(&list.sentence())) } }
        @for remark in view.remarks() {
            p class={ "remark " (remark.kind.label()) } {
                b {
                    (remark.kind.label()) @if let Some(line) = remark.line.filter(|_| view.shows_lines()) { ", line " (line) } "."
                } " " (message(remark.message))
            }
            @if let Some(text) = remark.line.and_then(|line| view.faulty_line(line)).filter(|text| !text.is_empty()) { pre { (text) } }
        }
        (figures(&feedback.evidence))
        @if let Some(trace) = &feedback.trace {
            p { (message(&trace.caption)) } (figures(&trace.figures))
        }
        @if let Some(lines) = view.retyped_lines() {
            @if let Some(judged) = view.judged { (picture(judged, feedback.trace.is_some()).unwrap_or_default()) }
            h3 { "As the teacher retyped it" }
            pre.numbered { @for (number, line) in (1..).zip(lines) { span data-line=(number) { (line) } } }
        } @else if let Some(judged) = view.judged {
            (students_answer(judged, view.verdict(), feedback.trace.is_some()))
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
            } @else if let Some(sketch) = view.judged.and_then(JudgedAnswer::repaired_sketch).filter(Sketch::is_legible) {
                (diagram_html(&sketch, "The repaired machine. What is new or changed is bold."))
            }
        }
    }
}

/// What the question starts from.
pub fn given_html(given: &Given) -> Markup {
    let sketch = Sketch::of(&given.machine, &[], &[], &[]).filter(Sketch::is_legible);
    html! {
        details open {
            summary { "Given" }
            @if let Some(sketch) = &sketch { (diagram_html(sketch, "")) }
            // A diagram leaves out the starting stack and the blank.
            @if sketch.is_none() || !matches!(given.machine.model, Model::Automaton(_)) {
                pre { @for line in given_lines(given) { span { (line) } } }
            }
        }
    }
}

pub fn diagram_html(sketch: &Sketch, caption: &str) -> Markup {
    html! {
        figure {
            div.scroll { (svg::inline(sketch)) }
            @if !caption.is_empty() { figcaption { (caption) } }
        }
    }
}

/// The machine as a diagram or a table.
fn picture(judged: &JudgedAnswer, has_run: bool) -> Option<Markup> {
    match judged.sketch().filter(Sketch::is_legible) {
        Some(sketch) => Some(diagram_html(
            &sketch,
            if has_run {
                "Your machine. The run above is bold, and the state where it ends is shaded."
            } else {
                ""
            },
        )),
        None => judged.table().map(|transitions| table(&transitions)),
    }
}

/// The machine's picture, and what was typed. Text that adds nothing is folded away.
fn students_answer(judged: &JudgedAnswer, verdict: Verdict, has_run: bool) -> Markup {
    let listing = || {
        html! {
            pre.numbered[judged.is_typed()] { @for (number, line) in judged.listing() { span data-line=(number) { (line) } } }
        }
    };
    html! {
        @match picture(judged, has_run) {
            Some(picture) => {
                (picture) @if judged.is_typed() {
                    details open[verdict != Verdict::Correct] {
                        summary { @if judged.response.text().1 { "The lines that were graded" } @else { "Your text" } } (listing())
                    }
                }
            },
            None => @if !judged.response.text().0.is_empty() { (listing()) },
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
        Figure::Table(rows) => table(rows),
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
