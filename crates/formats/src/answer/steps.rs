//! The lines of a section that may hold worked steps: all but the question, comments and placeholders.

use super::absence::is_blank;
use super::line::{LineKind, SectionLine};
use super::question::Question;
use crate::context::Context;
use crate::lexical::vocabulary;
use crate::markup::page::Content;
use crate::notation::steps::line::{StepLine, after_answer_mark};

/// A shorter line may be an answer that the prompt happens to contain, as "false" does.
const LEAST_RESTATED_WORDS: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StepText {
    pub lines: Vec<StepLine>,
    /// The indices of those lines in the section.
    pub sources: Vec<usize>,
    /// How many of the lines stand before one that only says "Answer".
    pub before_answer: usize,
    /// The line of a picture, or of a link.
    pub attachment: Option<u32>,
}

/// `None` if nothing is there.
pub fn among(lines: &[SectionLine], context: &Context, question: &Question) -> Option<StepText> {
    let (mut text, mut says_something, mut answer_start) = (StepText::default(), false, None);
    let has_body =
        lines.iter().any(|line| !line.is_title() && !line.block.as_str().trim().is_empty());
    for (index, line) in lines.iter().enumerate() {
        let step = StepLine::of(line.block, &context.alphabet);
        let is_restated = question.is_prompt(line.block.as_str())
            || question.is_restated_by(line)
                && vocabulary::words(&step.text).len() >= LEAST_RESTATED_WORDS;
        let is_mark = matches!(line.block.content, Content::SolutionMark { .. })
            || after_answer_mark(step.unlisted()) == Some("");
        match &line.block.content {
            Content::Link(_) | Content::Picture(_) => {
                _ = text.attachment.get_or_insert(step.number)
            }
            Content::Unreadable(_) => {}
            _ if line.is_title() && (has_body || is_restated || question.is_title(&step.text)) => {}
            _ if is_mark => _ = answer_start.get_or_insert(text.lines.len()),
            _ if is_restated
                || step.text.trim().is_empty()
                || step.text.trim_start().starts_with("//") => {}
            _ => {
                // A heading's own words, or a row of dashes in a table, may be all there is.
                let is_row = matches!(line.kind, LineKind::Layout)
                    && step.text.contains(|c: char| c.is_ascii_digit());
                says_something |= !is_blank(line) || line.is_title() || is_row;
                text.lines.push(step);
                text.sources.push(index);
            }
        }
    }
    text.before_answer = answer_start.unwrap_or(0);
    (says_something || text.attachment.is_some()).then_some(text)
}
