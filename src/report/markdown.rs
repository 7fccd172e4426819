//! A student's report in Markdown.

use super::plain;
use super::view::{View, total, unmatched};
use crate::class::results::StudentResult;
use engine::{Verdict, given_lines, verdict_name, verdict_sign};
use formats::wording::{code, printable};

/// Text that Markdown shows as it is.
pub fn escaped(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in printable(text).chars() {
        if c.is_ascii_punctuation() && "\\`*_[]<>|#&~$!@".contains(c) {
            escaped.push('\\');
        }
        escaped.push(c);
    }
    escaped
}

/// A message, whose text between backticks stays code.
pub fn message(text: &str) -> String {
    let pieces: Vec<&str> = text.split('`').collect();
    if pieces.len().is_multiple_of(2)
        || pieces.iter().skip(1).take(pieces.len().saturating_sub(2)).any(|piece| piece.is_empty())
    {
        return escaped(&text.replace('\n', " "));
    }
    let piece = |(index, piece): (usize, &&str)| {
        if index % 2 == 1 { printable(piece) } else { escaped(&piece.replace('\n', " ")) }
    };
    pieces.iter().enumerate().map(piece).collect::<Vec<_>>().join("`")
}

/// A code block whose fence is longer than any run of backticks inside.
pub fn fenced(language: &str, lines: &[String]) -> String {
    let longest =
        lines.iter().flat_map(|line| line.split(|c| c != '`')).map(str::len).max().unwrap_or(0);
    let fence = "`".repeat(longest.max(2) + 1);
    format!("{fence}{language}\n{}\n{fence}", lines.join("\n"))
}

pub fn overview(views: &[View]) -> String {
    let row = |view: &View| {
        let verdict = view.answer.verdict();
        format!(
            "\n| {} | {} {} | {} |",
            escaped(&view.title()),
            verdict_sign(verdict),
            verdict_name(verdict),
            view.score()
        )
    };
    "| Exercise | Verdict | Points |\n|---|---|--:|".to_owned()
        + &views.iter().map(row).collect::<String>()
}

/// The paragraphs about one answer, without the student's own listing.
pub fn answer(view: &View) -> Vec<String> {
    let (answer, feedback) = (view.answer, view.feedback());
    let mut blocks = vec![format!("## {}", escaped(&view.title()))];
    blocks.extend(view.exercise.prompt.iter().map(|prompt| format!("> {}", message(prompt))));
    if let Some(given) = &view.exercise.given {
        blocks.push(format!("Given:\n\n{}", fenced("text", &given_lines(given))));
    }
    let file = answer.file().map_or_else(String::new, |file| {
        format!(", {}{}", code(file), if answer.late { ", late" } else { "" })
    });
    blocks.push(format!(
        "**{} {}**, {}{file}",
        verdict_sign(answer.verdict()),
        verdict_name(answer.verdict()),
        view.score()
    ));
    blocks.push(message(&view.summary()));
    blocks.push(
        view.counterexamples()
            .iter()
            .map(|list| format!("- {}", message(&list.sentence())))
            .collect::<Vec<_>>()
            .join("\n"),
    );
    if let Some(trace) = &feedback.trace {
        blocks.push(message(&trace.caption));
        blocks.extend(trace.figures.iter().map(|figure| fenced("text", &plain::figure(figure))));
    }
    let remarks = view.remarks().into_iter().map(|remark| {
        let line = remark
            .line
            .filter(|_| view.shows_lines())
            .map_or_else(String::new, |line| format!(" (line {line})"));
        format!("- **{}**{line}: {}", remark.kind.label(), message(remark.message))
    });
    blocks.push(remarks.collect::<Vec<_>>().join("\n"));
    blocks.extend(feedback.evidence.iter().map(|figure| fenced("text", &plain::figure(figure))));
    if let Some(fix) = &feedback.fix {
        blocks.push(format!(
            "**Fix.** {} {}",
            message(&fix.summary),
            message(&fix.steps.join(" "))
        ));
        blocks.extend(view.diff().map(|diff| fenced("diff", diff)));
    }
    blocks.extend(view.reasons().iter().map(|reason| message(reason)));
    blocks.retain(|block| !block.is_empty());
    blocks
}

pub fn unmatched_files(student: &StudentResult) -> Option<String> {
    let items: Vec<String> = student
        .unmatched
        .iter()
        .take(50)
        .map(|file| format!("- {}", message(&unmatched(file))))
        .collect();
    (!items.is_empty()).then(|| format!("## Files that were not graded\n\n{}", items.join("\n")))
}

pub fn student(title: &str, student: &StudentResult, views: &[View]) -> String {
    let mut blocks = vec![
        format!("# {}: {}", escaped(title), escaped(student.name())),
        format!("**{}**", total(student)),
        overview(views),
    ];
    for view in views {
        blocks.extend(answer(view));
        if let Some(lines) = view.retyped_lines() {
            blocks.push(format!("As the teacher retyped it:\n\n{}", fenced("text", &lines)));
        } else if let Some(judged) = view.judged.filter(|judged| {
            view.answer.verdict() != Verdict::Correct && !judged.response.text().0.is_empty()
        }) {
            blocks.push(format!(
                "Your answer{}:\n\n{}",
                if judged.is_typed() { "" } else { ", as text" },
                fenced(
                    "text",
                    &judged.listing().into_iter().map(|(_, line)| line).collect::<Vec<_>>()
                )
            ));
        }
    }
    blocks.extend(unmatched_files(student));
    blocks.join("\n\n") + "\n"
}
