//! What both kinds of Mermaid diagram share: statements, labels, and what styles say about a state.

use crate::lexical::vocabulary::{self, Term};
use crate::markup::html::unescaped;
use crate::tools::source::replaced;
use theory::place::Line;

/// Lines that say nothing about the machine, by their first word in lower case.
const DECORATION: [&str; 15] = [
    "direction",
    "classdef",
    "linkstyle",
    "click",
    "acctitle",
    "accdescr",
    "scale",
    "hide",
    "skinparam",
    "title",
    "@enduml",
    "</div>",
    "</pre>",
    "</script>",
    "!theme",
];

/// The lines from the diagram's first on, without comments and front matter.
pub fn lines(text: &str) -> impl Iterator<Item = (&str, Line)> {
    let mut is_in_matter = false;
    let is_code = move |(line, _): &(&str, Line)| {
        is_in_matter ^= *line == "---";
        let is_wrapper = line.starts_with('<') && line.contains("mermaid");
        !(is_in_matter
            || is_wrapper
            || ["", "---"].contains(line)
            || line.starts_with("%%")
            || line.starts_with('\''))
    };
    text.lines().map(str::trim).zip((1..).map(Some)).filter(is_code)
}

/// The first word in lower case, and the rest. A state may be called as a keyword is.
pub fn keyword(statement: &str) -> (String, &str) {
    let (word, rest) = statement.split_once([' ', '\t']).unwrap_or((statement, ""));
    let is_state = rest.trim_start().starts_with(['-', '=']);
    (
        if is_state { String::new() } else { word.trim_end_matches([':', ';']).to_lowercase() },
        rest.trim(),
    )
}

pub fn is_decoration(word: &str) -> bool {
    DECORATION.contains(&word)
}

/// The character that Mermaid writes as `#949;` or `#epsilon;`, from what is between the two signs.
fn character_named(code: &str) -> Option<String> {
    let sign = if code.starts_with(|c: char| c.is_ascii_digit()) { "#" } else { "" };
    Some(unescaped(&format!("&{sign}{code};"))).filter(|meant| meant.chars().count() == 1)
}

/// A label as plain text, with a line for each of its rows.
pub fn plain(label: &str) -> String {
    let label = label.trim();
    let inside = label
        .strip_prefix('"')
        .and_then(|rest| rest.strip_suffix('"'))
        .filter(|inside| !inside.contains('"'));
    let breaks = ["<br/>", "<br />", "<br>", "</br>", "\\n ", "\\n"].map(|mark| (mark, "\n"));
    let rows = replaced(&inside.unwrap_or(label).replace("$$", ""), &breaks);
    let rows = replaced(&rows, &[("<sub>", ""), ("</sub>", "")]);
    let (mut plain, mut rest) = (String::new(), &rows[..]);
    while let Some(at) = rest.find(['#', '&']) {
        let code =
            rest[at + 1..rest.floor_char_boundary(at + 11)].split_once(';').map(|(code, _)| code);
        let meant = code.and_then(character_named);
        plain.extend([&rest[..at], meant.as_deref().unwrap_or(&rest[at..=at])]);
        rest = &rest[at + 1 + code.filter(|_| meant.is_some()).map_or(0, |code| code.len() + 1)..];
    }
    plain + rest
}

/// Whether a description or the name of a class says this, and does not deny it.
pub fn says(text: &str, term: Term) -> bool {
    let is_denied = Term::any_in(&Term::DENIALS, text) || text.to_lowercase().starts_with("non");
    // "Ends in a" describes a state, and does not call it final.
    let is_end = |word: &&str| {
        word.to_lowercase().starts_with("end")
            && text.trim().len() > word.len()
            && !word.to_lowercase().starts_with("endz")
    };
    vocabulary::words(text).iter().any(|word| term.has(word) && !is_end(word)) && !is_denied
}
