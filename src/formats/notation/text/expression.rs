//! A file that holds one regular expression, perhaps under a title or broken over lines.

use super::source::{Source, SourceLine, skip_title};
use crate::formats::notation::regex;
use crate::formats::reading::reader::{Dialect, Reader};
use crate::formats::wording::code;
use crate::theory::machine::Model;
use crate::theory::place::Line;

/// Whether the text has words that neither the alphabet nor the notation accounts for.
fn is_prose(text: &str, reader: &Reader) -> bool {
    let mut runs = text.split(|c: char| !c.is_alphabetic());
    let is_word = |run: &str| {
        let mut foreign: Vec<char> = run
            .chars()
            .filter(|&c| !reader.alphabet.declares_char(c) && !"ελΣU".contains(c))
            .collect();
        foreign.sort_unstable();
        foreign.dedup();
        let least = if reader.alphabet.declared() == 0 { 4 } else { 2 };
        run.chars().count() >= 3
            && foreign.len() >= least
            && !reader.is_empty_word(run)
            && reader.alphabet.split(run).is_none()
    };
    let has_operators = text.trim_matches('*').contains(['|', '∪', '*', '"'])
        || text.ends_with('*') && !text.starts_with('*');
    if has_operators {
        runs.filter(|run| is_word(run)).count() > 3 && reader.alphabet.declared() > 0
    } else {
        runs.any(is_word)
    }
}

/// The expression after a label such as `R =` or `Answer:`.
fn without_label<'a>(line: &'a SourceLine, reader: &mut Reader) -> &'a str {
    let text = line.text.trim();
    let separates = |c: char| matches!(c, '=' | ':') && !reader.alphabet.declares_char(c);
    let is_label = |label: &str| {
        label.starts_with(char::is_alphanumeric) && !label.contains(['*', '|', '+', '\\', '"'])
    };
    match text
        .split_once(separates)
        .filter(|(label, rest)| is_label(label) && !rest.trim().is_empty())
    {
        Some((label, rest)) if !is_prose(rest, reader) => {
            reader.assume(
                "skipped-title",
                line.number,
                format!("{} was taken as a label, and skipped.", code(label.trim())),
            );
            rest.trim()
        }
        _ => text,
    }
}

/// The expression without a question's number, and without a programmer's `^` and `$`.
fn without_frame<'a>(text: &'a str, line: Line, reader: &mut Reader) -> &'a str {
    if let Some(inside) = text.strip_prefix('^').and_then(|rest| rest.strip_suffix('$')) {
        reader.assume(
            "assumed-spelling",
            line,
            "The `^` and `$` around the expression were left out.",
        );
        return inside;
    }
    let Some((first, rest)) = text.split_once(' ').filter(|_| reader.alphabet.declared() > 0)
    else {
        return text;
    };
    let name = first.trim_start_matches('(').trim_end_matches([')', '.']);
    let is_short = (1..=2).contains(&name.len()) && name.chars().all(char::is_alphanumeric);
    if !is_short
        || !first.ends_with([')', '.'])
        || rest.contains('.')
        || reader.alphabet.declares(".")
        || rest.trim_start().starts_with(['|', '∪', '+', '*', '^', '?'])
    {
        return text;
    }
    if first.starts_with('(') && reader.alphabet.split(name).is_some() {
        let message = format!(
            "{} was read as part of the expression. If it is the question's number, remove it.",
            code(first)
        );
        reader.warn("assumed-spelling", line, message);
        return text;
    }
    reader.assume(
        "skipped-title",
        line,
        format!("{} was taken as a label, and skipped.", code(first)),
    );
    rest.trim_start()
}

pub fn read(source: &Source, reader: &mut Reader) -> Option<Model> {
    let Some(last) = source.lines.last() else {
        return reader.fail(
            "empty-file",
            Some(1),
            "The file has headings, but no transitions, rules or expression.",
        );
    };
    let is_heading = |line: &SourceLine| {
        let text = line.text.trim();
        let is_foreign = |c: char| {
            c.is_alphanumeric() && !reader.alphabet.declares_char(c) && !"ελΣ".contains(c)
        };
        let is_plain = !text.contains(['|', '∪', '*', '+'])
            && (text.ends_with(':')
                || text.chars().any(is_foreign) && reader.alphabet.split(text).is_none());
        line.number != last.number
            && (is_plain || is_prose(text, reader) || text.chars().all(|c| matches!(c, '=' | '-')))
    };
    let titles = source.lines.iter().take_while(|line| is_heading(line)).count();
    skip_title(&source.lines[..titles], reader);
    let first = &source.lines[titles];
    let mut text = without_frame(without_label(first, reader), first.number, reader).to_owned();
    if is_prose(&text, reader) {
        let message = format!(
            "{} is not an automaton, a regular expression or a grammar. Hand in the answer itself, not a description.",
            code(&text)
        );
        return reader.fail("not-an-answer", first.number, message);
    }
    let unclosed =
        |text: &str| text.matches('(').count() as isize - text.matches(')').count() as isize;
    let mut open = unclosed(&text);
    for line in &source.lines[titles + 1..] {
        let (more, joins) = (line.text.trim(), ['|', '∪', '+']);
        if open <= 0 && !text.ends_with(joins) && !more.starts_with(joins) {
            let advice = "Keep one expression, and start any remark with `//`. A transition or rule needs an arrow, `->`.";
            return reader.syntax(
                line.number,
                format!(
                    "{} follows what was read as a complete regular expression. {advice}",
                    code(more)
                ),
            );
        }
        open += unclosed(more);
        text.extend([" ", more]);
    }
    regex::read(&text, Dialect::Text, first.number, reader).map(Model::Regex)
}
