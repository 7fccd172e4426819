//! The results files of Gradescope and PrairieLearn. Both get plain text, which neither renders.

use serde_json::{Value, json};

use super::Check;
use super::terminal::details;
use crate::report::view::View;
use engine::{Verdict, verdict_name};

/// PrairieLearn refuses a file above 1 MiB.
const LONGEST_OUTPUT: usize = 200_000;

fn output(check: &Check, view: &View) -> String {
    let text = format!("{}\n{}", verdict_name(view.answer.verdict()), details(view));
    text.chars().take(LONGEST_OUTPUT / check.views.len()).collect()
}

/// An undecided answer has no points here until the teacher gives them.
pub fn gradescope(check: &Check) -> String {
    let test = |(number, view): (usize, &View)| {
        json!({
            "number": (number + 1).to_string(),
            "name": view.title(),
            "score": view.answer.earned().unwrap_or_default(),
            "max_score": view.answer.max_points,
            "status": if view.answer.verdict() == Verdict::Correct || view.answer.awaits_the_teacher() { "passed" } else { "failed" },
            "output": output(check, view),
            "output_format": "text",
        })
    };
    let tests: Vec<Value> = check.views.iter().enumerate().map(test).collect();
    format!(
        "{:#}\n",
        json!({ "score": check.student.earned(), "output": check.tally(), "output_format": "text", "tests": tests })
    )
}

/// If nothing could be read at all, the submission is marked as not gradable and costs no attempt.
pub fn prairielearn(check: &Check) -> String {
    if check
        .views
        .iter()
        .all(|view| matches!(view.answer.verdict(), Verdict::Unreadable | Verdict::Missing))
    {
        let errors: Vec<String> = check
            .views
            .iter()
            .map(|view| format!("{}: {}", view.exercise.id, output(check, view)))
            .collect();
        return format!("{:#}\n", json!({ "gradable": false, "format_errors": errors }));
    }
    let test = |view: &View| {
        json!({
            "name": view.title(),
            "description": view.exercise.prompt.as_deref().unwrap_or(""),
            "points": view.answer.earned().unwrap_or_default(),
            "max_points": view.answer.max_points,
            "message": output(check, view),
        })
    };
    let most = check.student.most().value();
    let score =
        if most > 0.0 { check.student.points() / most } else { f64::from(u8::from(check.passes)) };
    format!(
        "{:#}\n",
        json!({ "gradable": true, "score": score, "message": check.tally(), "tests": check.views.iter().map(test).collect::<Vec<_>>() })
    )
}
