//! One student's results, in the manner of a compiler's messages.

use anstyle::{AnsiColor, Style};

use super::{Check, defused};
use crate::report::plain;
use crate::report::view::{View, unmatched};
use engine::{Verdict, verdict_name, verdict_sign};
use formats::wording::printable;

const BOLD: Style = Style::new().bold();
const BLUE: Style = AnsiColor::Blue.on_default().bold();

fn style(label: &str) -> Style {
    match label {
        "correct" | "+" => AnsiColor::Green.on_default().bold(),
        "incorrect" | "unreadable" | "error" | "-" => AnsiColor::Red.on_default().bold(),
        "wrong-form" | "undecided" | "warning" => AnsiColor::Yellow.on_default().bold(),
        "hint" | "fix" => AnsiColor::Cyan.on_default().bold(),
        _ => BOLD,
    }
}

fn labelled(label: &str, message: &str) -> String {
    let style = style(label);
    format!("{style}{label}{style:#}: {}", printable(&message.replace('\n', " ")))
}

/// Everything about one answer below its heading, with colours.
fn styled_details(view: &View) -> Vec<String> {
    let (feedback, counterexamples) = (view.feedback(), view.counterexamples());
    let mut lines: Vec<String> = counterexamples.iter().map(|list| list.sentence()).collect();
    lines.extend(lines.is_empty().then(|| view.summary()));
    let indented = |line: String| format!("    {line}");
    if let Some(trace) = &feedback.trace {
        lines.push(labelled("run", &trace.caption));
        lines.extend(trace.figures.iter().flat_map(plain::figure).map(indented));
    }
    for remark in view.remarks() {
        lines.push(labelled(remark.kind.label(), remark.message));
        if let (Some(file), Some(number)) =
            (view.answer.file(), remark.line.filter(|_| view.shows_lines()))
        {
            lines.push(format!("  {BLUE}-->{BLUE:#} {}:{number}", printable(file)));
            lines.extend(
                view.excerpt(number).map(|text| format!("{BLUE}{number:>4} |{BLUE:#} {text}")),
            );
        }
    }
    lines.extend(feedback.evidence.iter().flat_map(plain::figure).map(indented));
    if let Some(fix) = &feedback.fix {
        lines.push(labelled("fix", &format!("{} {}", fix.summary, fix.steps.join(" "))));
        let coloured = |line: String| match line.get(..1).filter(|&sign| sign != " ").map(style) {
            Some(style) => format!("    {style}{line}{style:#}"),
            None => indented(line),
        };
        lines.extend(view.diff().into_iter().flatten().cloned().map(coloured));
    }
    lines.extend(view.reasons().iter().map(|reason| labelled("points", reason)));
    lines
}

/// The same without colours, for a system that shows plain text.
pub(super) fn details(view: &View) -> String {
    defused(&anstream::adapter::strip_str(&styled_details(view).join("\n")).to_string())
}

pub fn report(check: &Check) -> String {
    let mut text = String::new();
    for view in check.views {
        let (verdict, style) = (view.answer.verdict(), style(verdict_name(view.answer.verdict())));
        let file =
            view.answer.file().map_or_else(String::new, |file| format!(", {}", printable(file)));
        text += &format!(
            "{style}{} {}{style:#} {BOLD}{}{BOLD:#} ({}{file})\n",
            verdict_sign(verdict),
            verdict_name(verdict),
            printable(&view.title()),
            view.score()
        );
        text.extend(styled_details(view).iter().map(|line| format!("  {line}\n")));
        text.push('\n');
    }
    // Beside a missing answer, a file that matched nothing may be it. Otherwise it is only noise.
    if check.views.iter().any(|view| view.answer.verdict() == Verdict::Missing)
        && !check.student.unmatched.is_empty()
    {
        text.extend(
            check
                .student
                .unmatched
                .iter()
                .take(10)
                .map(|file| labelled("note", &unmatched(file)) + "\n"),
        );
        text.push('\n');
    }
    let (outcome, style) =
        if check.passes { ("passed", style("correct")) } else { ("failed", style("error")) };
    defused(&format!("{text}{style}{outcome}{style:#}: {}\n", check.tally()))
}
