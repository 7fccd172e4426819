//! The sheet of questions, to print or to put online. It holds nothing of a solution.

use maud::html;

use crate::course::Course;
use engine::{Exercise, given_html, html_page, message};
use formats::sheet::names::heading;
use formats::wording::{code, listed, printable};

/// What is to be handed in, and over which symbols.
fn task(exercise: &Exercise) -> String {
    let symbols = listed(exercise.alphabet().names().iter().map(|name| code(name)), "and");
    let alphabet = (!symbols.is_empty()).then(|| format!("The alphabet has {symbols}."));
    exercise.instruction().into_iter().chain(alphabet).collect::<Vec<_>>().join(" ")
}

pub fn questions(course: &Course) -> String {
    let body = html! {
        header { h1 { (printable(&course.title)) } }
        @for exercise in &course.exercises {
            section {
                header {
                    h2 { (printable(&heading(&exercise.id, exercise.title.as_deref()))) }
                    span.score { (exercise.points) @if exercise.points.value() == 1.0 { " point" } @else { " points" } }
                }
                @if let Some(prompt) = &exercise.prompt { p { (message(prompt)) } }
                @if let Some(given) = &exercise.given { (given_html(given)) }
                p.soft { (message(&task(exercise))) }
            }
        }
    };
    html_page(&course.title, false, body)
}
