//! What the readers of tools that people type for share: comments, line numbers and escapes.

use theory::place::Line;

/// The line up to its `//`. The tools that have such comments know no quotations.
pub fn before_comment(line: &str) -> &str {
    line.split_once("//").map_or(line, |(code, _)| code)
}

/// What `keep` leaves of each line, trimmed and with its number, unless that is nothing.
pub fn code_lines(text: &str, keep: fn(&str) -> &str) -> impl Iterator<Item = (&str, Line)> {
    let lines = text.lines().map(move |line| keep(line).trim());
    lines.zip((1..).map(Some)).filter(|(line, _)| !line.is_empty())
}

/// The text with each left side replaced by its right side, one after another.
pub fn replaced(text: &str, replacements: &[(&str, &str)]) -> String {
    replacements.iter().fold(text.to_owned(), |text, (old, new)| text.replace(old, new))
}
