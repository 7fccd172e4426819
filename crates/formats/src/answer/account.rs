//! The account of a chosen answer: what was assumed, what was skipped, and what is in doubt.

use super::candidate::Body;
use super::doubts::Chosen;
use super::found::Found;
use super::line::{LineKind, SectionLine};
use super::parsing::ReadCandidate;
use super::section::Section;
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::lexical::tidy::Tidier;
use crate::reading::reader::Reader;
use crate::wording::code;

const MOST_SKIPPED_LINES: usize = 20;

pub fn of(read: ReadCandidate, losers: &[ReadCandidate], section: &Section) -> Found {
    let chosen = Chosen { section, read: &read };
    let mut notes = assumptions(&chosen);
    notes.retain(|note| read.result.is_ok() || note.code != Code::SkippedTitle);
    let refusal = chosen.rule_with_words();
    let doubt = read
        .document()
        .and_then(|document| document.doubt.clone().or_else(|| chosen.doubt(document, losers)));
    match (read.result, refusal) {
        (Err(errors), _) => Found::Refused(errors.into_iter().chain(notes).collect()),
        (Ok(_), Some(error)) => Found::Refused(vec![error]),
        (Ok(mut document), None) => {
            notes.append(&mut document.notes);
            Found::Answer {
                document: Box::new(Document { notes, doubt, ..document }),
                lines: read.lines,
            }
        }
    }
}

/// A note for each thing that was assumed. A sheet is full of prose, so there only the spelling counts.
fn assumptions(chosen: &Chosen) -> Vec<Diagnostic> {
    let Chosen { section, read } = chosen;
    let (mut reader, is_own_file) = (Reader::new(section.context, false), !section.is_in_sheet);
    let lines = || read.lines.iter().map(|&index| &section.lines[index]);
    let is_typed = !matches!(read.candidate.body, Body::Tool(..));
    let is_fenced = |line: &SectionLine| line.block.code_block().is_some();
    let fenced = lines().find(|line| is_fenced(line));
    if let Some(line) = fenced.filter(|_| is_own_file) {
        let message = "Only the text inside the Markdown code fence was read.";
        reader.assume(Code::CodeFence, Some(line.block.place.line.max(2) - 1), message);
    }
    if let Some(line) = lines().find(|line| line.lacks_arrow) {
        reader.assume(
            Code::AssumedSpelling,
            line.number(),
            "The `=` or `:` in each rule was read as `→`.",
        );
    }
    let mut skip = |line: &SectionLine, text: &str, what: &str| {
        let message = format!("{} was taken as a {what}, and skipped.", code(text.trim()));
        reader.assume(Code::SkippedTitle, line.number(), message);
    };
    for line in lines().filter(|_| is_typed && !read.candidate.is_table) {
        line.labels.iter().filter(|_| is_own_file).for_each(|label| skip(line, label, "label"));
        line.remark.iter().for_each(|remark| skip(line, remark, "remark"));
    }
    let is_noted = |(_, line): &(usize, &SectionLine)| {
        let says_nothing =
            line.whole.trim().is_empty() || matches!(line.kind, LineKind::Layout) && line.is_bare();
        is_own_file && !says_nothing && (fenced.is_none() || is_fenced(line))
    };
    for (index, line) in chosen.skipped().filter(is_noted).take(MOST_SKIPPED_LINES) {
        skip(line, &line.whole, if index < read.lines[0] { "title" } else { "remark" });
    }
    let mut tidier = Tidier::default();
    for line in lines().filter(|_| is_typed) {
        if line.block.has_maths() && is_own_file {
            tidier.record("LaTeX as plain text".to_owned(), line.number());
        }
        if line.block.as_str() != &*line.whole {
            tidier.tidy(line.block.as_str(), line.number(), section.alphabet());
        }
    }
    tidier.note().into_iter().for_each(|note| reader.remark(note));
    reader.notes
}
