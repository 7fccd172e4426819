//! The account of a chosen answer: what was assumed, what was skipped, and what is in doubt.

use super::candidate::Contents;
use super::choice::Chooser;
use super::clause::{Clause, Gist};
use super::doubts::{doubt_in_prose, skipped, skipped_rule};
use super::found::Found;
use super::parsing::ReadCandidate;
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::document::Document;
use crate::lexical::tidy::Tidier;
use crate::reading::reader::Reader;
use crate::wording::code;

pub fn of(parsed: ReadCandidate, chooser: &Chooser) -> Found {
    let mut notes = assumptions(&parsed, chooser);
    notes.retain(|note| parsed.result.is_ok() || note.code != Code::SkippedTitle);
    let refusal = skipped_rule(&parsed, chooser);
    let doubt =
        parsed.result.as_ref().ok().and_then(|document| doubt_in_prose(&parsed, document, chooser));
    match (parsed.result, refusal) {
        (Err(errors), _) => Found::Refused(errors.into_iter().chain(notes).collect()),
        (Ok(_), Some(error)) => Found::Refused(vec![error]),
        (Ok(mut document), None) => {
            notes.append(&mut document.notes);
            let document = Document { notes, doubt: document.doubt.take().or(doubt), ..document };
            Found::Answer { document: Box::new(document), lines: parsed.clauses }
        }
    }
}

/// A note for each thing that was assumed. A sheet is full of prose, so there only the spelling counts.
fn assumptions(parsed: &ReadCandidate, chooser: &Chooser) -> Vec<Diagnostic> {
    let mut reader = Reader::new(chooser.context, false);
    let own = || parsed.clauses.iter().map(|&index| &chooser.clauses[index]);
    let is_typed = !matches!(parsed.candidate.body, Contents::Tool(..));
    let fenced = own().find(|clause| clause.line.code_block().is_some());
    if let Some(clause) = fenced.filter(|_| !chooser.is_section) {
        let message = "Only the text inside the Markdown code fence was read.";
        reader.assume(Code::CodeFence, Some(clause.line.place.line.max(2) - 1), message);
    }
    if let Some(clause) = own().find(|clause| clause.lacks_arrow) {
        reader.assume(
            Code::AssumedSpelling,
            clause.number(),
            "The `=` or `:` in each rule was read as `→`.",
        );
    }
    let mut skip = |clause: &Clause, text: &str, what: &str| {
        reader.assume(
            Code::SkippedTitle,
            clause.number(),
            format!("{} was taken as a {what}, and skipped.", code(text.trim())),
        );
    };
    for clause in own().filter(|_| is_typed && !parsed.candidate.is_table) {
        let noted =
            clause.skipped.iter().filter(|(_, what)| !chooser.is_section || *what == "remark");
        noted.for_each(|(text, what)| skip(clause, text, what));
    }
    let is_noted = |clause: &Clause| {
        !chooser.is_section
            && !clause.whole.trim().is_empty()
            && (!matches!(clause.gist, Gist::Layout) || !clause.skipped.is_empty())
            && (fenced.is_none() || clause.line.code_block().is_some())
    };
    for (index, clause) in
        skipped(parsed, chooser.clauses).filter(|(_, clause)| is_noted(clause)).take(20)
    {
        skip(clause, &clause.whole, if index < parsed.clauses[0] { "title" } else { "remark" });
    }
    let mut tidier = Tidier::default();
    for clause in own().filter(|_| is_typed) {
        if clause.line.has_maths() && !chooser.is_section {
            tidier.record("LaTeX as plain text".to_owned(), clause.number());
        }
        if clause.line.as_str() != clause.whole || clause.line.as_str().contains('⇒') {
            tidier.tidy(clause.line.as_str(), clause.number(), &chooser.context.alphabet);
        }
    }
    tidier.note().into_iter().for_each(|note| reader.remark(note));
    reader.notes
}
