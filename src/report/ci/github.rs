//! GitHub Actions: annotations on the student's file and line, and a job summary.

use super::terminal::{details, report};
use super::{Check, defused};
use crate::report::markdown;
use crate::report::view::View;
use engine::{RemarkKind, Sketch, Verdict, hex, verdict_name};
use theory::fingerprint;

/// GitHub cuts an annotation at 4,096 characters, and drops a summary above 1 MiB.
const LONGEST_ANNOTATION: usize = 3500;
const LONGEST_SUMMARY: usize = 900_000;

fn as_message(text: &str) -> String {
    defused(text).replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn as_property(text: &str) -> String {
    as_message(text).replace(':', "%3A").replace(',', "%2C")
}

/// One for each exercise, since a step shows only ten of a level.
fn annotation(check: &Check, view: &View) -> Option<String> {
    let (verdict, remarks) = (view.answer.verdict(), view.remarks());
    let level = match verdict {
        Verdict::Correct if remarks.iter().any(|remark| remark.kind == RemarkKind::Warning) => {
            "warning"
        }
        Verdict::Correct => return None,
        _ if check.excuses(view) => "notice",
        _ => "error",
    };
    let line = remarks.iter().find_map(|remark| remark.line).unwrap_or(1);
    let place = view
        .answer
        .file()
        .map_or_else(String::new, |file| format!("file={},line={line},", as_property(file)));
    let message: String = details(view).chars().take(LONGEST_ANNOTATION).collect();
    Some(format!(
        "::{level} {place}title={}::{}\n",
        as_property(&format!("{} is {}", view.exercise.id, verdict_name(verdict))),
        as_message(&message)
    ))
}

/// The text form, with commands switched off around it, and then the annotations.
pub fn log(check: &Check) -> String {
    let text = report(check);
    // No text can contain its own hash, so nothing in it can switch commands on again.
    let token = hex(&fingerprint::of_value(&text)[..16]);
    let annotations: String =
        check.views.iter().filter_map(|view| annotation(check, view)).collect();
    format!("::stop-commands::{token}\n{text}::{token}::\n{annotations}")
}

pub fn summary(check: &Check) -> String {
    let mut blocks = vec![
        format!("# {}", markdown::escaped(check.title)),
        format!("**{}**", check.tally()),
        markdown::overview(check.views),
    ];
    for view in check.views.iter().filter(|view| view.answer.verdict() != Verdict::Correct) {
        blocks.extend(markdown::answer(view));
        let sketch = view.judged.and_then(|judged| judged.sketch()).filter(Sketch::is_legible);
        blocks.extend(sketch.map(|sketch| markdown::fenced("mermaid", &sketch.mermaid())));
    }
    let fitting = blocks.iter().scan(0, |size, block| {
        *size += block.len() + 2;
        (*size < LONGEST_SUMMARY).then_some(&block[..])
    });
    fitting.collect::<Vec<_>>().join("\n\n") + "\n"
}
