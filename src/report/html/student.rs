//! A student's page. It holds nothing about other students, and nothing of the model solution.

use maud::{Markup, html};

use crate::class::results::StudentResult;
use crate::report::view::{View, total, unmatched};
use engine::{badge, feedback_html, given_html, html_page, message};
use formats::wording::printable;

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
    html_page(&format!("{title}: {}", student.name()), false, body)
}

fn answer(view: &View) -> Markup {
    let answer = view.answer;
    html! {
        header { h2 { (view.title()) } (badge(answer.verdict())) span.score { (view.score()) } }
        @if let Some(prompt) = &view.exercise.prompt { p.soft { (message(prompt)) } }
        @if let Some(given) = &view.exercise.given { (given_html(given)) }
        (feedback_html(view))
        @for reason in view.reasons() { p.soft { (message(&reason)) } }
        @if let Some(file) = answer.file() {
            p.soft { "File: " (printable(file)) @if answer.late { " (handed in late)" } }
        }
    }
}
