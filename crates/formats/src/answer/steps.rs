//! The lines of a section that may hold worked steps: all but the question, comments and placeholders.

use super::clause::{Clause, Gist};
use super::question::Question;
use crate::context::Context;
use crate::lexical::vocabulary;
use crate::markup::page::{Content, Role, Text};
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
pub fn among(
    clauses: &[Clause],
    context: &Context,
    question: &Question,
    is_blank: fn(&Clause) -> bool,
) -> Option<StepText> {
    let (mut text, mut says_something, mut is_marked) = (StepText::default(), false, false);
    let has_body = clauses.iter().any(|clause| {
        clause.line.role() != Some(Role::Title) && !clause.line.as_str().trim().is_empty()
    });
    for (index, clause) in clauses.iter().enumerate() {
        let line = StepLine::of(clause.line, &context.alphabet);
        let is_restated = vocabulary::words(&line.text).len() >= LEAST_RESTATED_WORDS
            && question.is_restated_by(clause)
            || question.is_prompt(clause.line.as_str());
        match &clause.line.content {
            Content::Link(_) | Content::Picture(_) => {
                text.attachment = text.attachment.or(Some(line.number))
            }
            Content::Unreadable(_) => {}
            Content::Text(Text { role: Role::Title, .. })
                if has_body || is_restated || question.is_title(&line.text) => {}
            content
                if matches!(content, Content::SolutionMark { .. })
                    || after_answer_mark(line.unlisted()) == Some("") =>
            {
                if !std::mem::replace(&mut is_marked, true) {
                    text.before_answer = text.lines.len();
                }
            }
            _ if is_restated
                || line.text.trim().is_empty()
                || line.text.trim_start().starts_with("//") => {}
            _ => {
                // A heading's own words, or a row of dashes in a table, may be all there is.
                says_something |= !is_blank(clause)
                    || clause.line.role() == Some(Role::Title)
                    || matches!(clause.gist, Gist::Layout)
                        && line.text.contains(|c: char| c.is_ascii_digit());
                text.lines.push(line);
                text.sources.push(index);
            }
        }
    }
    (says_something || text.attachment.is_some()).then_some(text)
}
