//! Sections without an answer: whether they are empty, and what to say of those that are not.

use super::found::Found;
use super::line::{LineKind, Mark, SectionLine};
use super::rules::Rule;
use super::section::Section;
use crate::code::Code;
use crate::diagnostic::Diagnostic;
use crate::lexical::vocabulary::Term;
use crate::markup::page::Block;
use crate::wording::{code, listed};

/// "Put your answer to this here" has as many words as such a line may have.
const LONGEST_PLACEHOLDER: usize = 6;
/// A label of this many bytes is a sentence that ends in a colon.
const SHORTEST_SENTENCE: usize = 30;

/// Whether a line only keeps the place for an answer.
pub fn is_blank(line: &SectionLine) -> bool {
    let mut runs = line.text.letter_runs();
    let has = |wanted: &str| runs.clone().any(|(_, word)| word.eq_ignore_ascii_case(wanted));
    let is_slot = has("your") && has("here") && runs.clone().count() <= LONGEST_PLACEHOLDER;
    let is_deferred = runs.next().is_some_and(|(terms, _)| terms.has(Term::Placeholder));
    let is_dots = line.text.chars().all(|c| ".…?_ ".contains(c));
    match &line.kind {
        LineKind::Layout => {
            line.mark != Mark::Named || line.is_title() || line.whole.len() < SHORTEST_SENTENCE
        }
        LineKind::Headers(headers) => headers.iter().all(|header| header.value.is_empty()),
        LineKind::Attachment => false,
        _ => line.is_title() || Rule::Placeholder.when(is_slot || is_deferred || is_dots),
    }
}

/// What a section is in which no answer was found. `copied` are the lines that the exercise has too.
pub fn without_answer(section: &Section, copied: &[usize]) -> Found {
    let says_something = |index: &usize| {
        let line = &section.lines[*index];
        let is_question =
            line.is_restated || copied.contains(index) || section.question.has_notation(&line.text);
        !is_question && !is_blank(line)
    };
    match (section.answer_start..section.lines.len()).find(says_something) {
        Some(index) => Found::NoAnswer(index, no_answer(&section.lines[index..], section)),
        None => Found::Empty,
    }
}

/// Says what stands where an answer was looked for. The first line is not blank.
fn no_answer(lines: &[SectionLine], section: &Section) -> Diagnostic {
    let (first, kinds) = (&lines[0], &section.context.kinds);
    let first_that = |test: fn(&Block) -> bool| lines.iter().find(|line| test(line.block));
    if let Some(line) = first_that(Block::is_unreadable) {
        return Diagnostic::error(Code::BrokenDocument, line.number(), line.block.as_str());
    }
    if let Some(line) = first_that(Block::is_picture).or(first_that(Block::is_drawing)) {
        let message = "The answer seems to be a picture, which only a person can read. To have it graded, type it as well.";
        return Diagnostic::error(Code::NotText, line.number(), message);
    }
    let shown = code(if first.text.is_empty() { first.block.as_str().trim() } else { &first.text });
    let message = if section.is_in_sheet && !kinds.is_empty() {
        let asked = listed(kinds.iter().map(|kind| kind.phrase().to_owned()), "or");
        format!(
            "The section has text, such as {shown}, but nothing in it reads as {asked}. Put the answer on lines of its own."
        )
    } else {
        format!(
            "{shown} is not an automaton, a regular expression or a grammar. Hand in the answer itself, not a description."
        )
    };
    Diagnostic::error(Code::NotAnAnswer, first.number(), message)
}
