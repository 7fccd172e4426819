//! What reading the file names of any download needs.

use regex_lite::Captures;

/// A regex that is compiled once.
macro_rules! pattern {
    ($text:literal) => {{
        static PATTERN: std::sync::LazyLock<regex_lite::Regex> =
            std::sync::LazyLock::new(|| regex_lite::Regex::new($text).expect("a valid constant"));
        &*PATTERN
    }};
}
pub(super) use pattern;

pub fn group<'a>(captures: &Captures<'a>, name: &str) -> &'a str {
    captures.name(name).map_or("", |found| found.as_str())
}

pub fn first_part(path: &str) -> (&str, &str) {
    path.split_once('/').unwrap_or((path, ""))
}

/// The longest beginning that ends in `end` and that all the names share.
pub fn common_prefix<'a>(names: &[&'a str], end: char) -> &'a str {
    let [first, _, ..] = names else { return "" };
    let prefixes = first.match_indices(end).map(|(at, _)| &first[..=at]);
    prefixes
        .rev()
        .find(|prefix| {
            names.iter().all(|name| name.len() > prefix.len() && name.starts_with(prefix))
        })
        .unwrap_or("")
}
