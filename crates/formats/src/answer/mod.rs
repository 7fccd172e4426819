//! The one answer among the lines of a section, or of a file that is one section.
//!
//! `section` turns each line into tokens and says what it is, `grouping` makes candidates of the lines,
//! `parsing` reads each strictly, and `choice` takes one. `account` says what was assumed, and `doubts` what
//! may be amiss. Every decision that rests on a habit of students is one of the `rules`.

mod absence;
mod account;
mod arrowless;
mod candidate;
mod choice;
mod classifying;
mod declarations;
mod doubts;
mod expressions;
pub mod found;
mod grouping;
mod line;
mod machine_names;
mod parsing;
pub mod question;
mod quoting;
mod rejoining;
mod remarks;
mod rules;
mod section;
mod sentences;
mod sets;
mod statements;
pub mod steps;
mod tables;
#[cfg(test)]
mod tests;
mod tool_texts;

use self::candidate::{Body, Candidate, Prominence};
use self::choice::{Selection, is_related};
use self::found::Found;
use self::line::{LineKind, SectionLine};
use self::parsing::ReadCandidate;
use self::question::Question;
use self::rules::Rule;
use self::section::Section;
use self::steps::StepText;
use crate::code::Code;
use crate::context::Context;
use crate::diagnostic::Diagnostic;
use crate::kind::Kind;
use crate::markup::page::Block;
use crate::notation::text::header::Key;
use crate::reading::reader::past_limit;
use crate::tools;
use crate::wording::listed;

/// However few rules a course allows, an answer may stand among this many lines.
const MOST_LINES: usize = 2000;
const BYTES_A_LINE: usize = 30;
const LONGEST_STEP_LINE: usize = 5000;

/// `is_in_sheet` says that the blocks are cut from a sheet, and not a file for this one exercise.
pub fn find(blocks: &[Block], context: &Context, question: &Question, is_in_sheet: bool) -> Found {
    if let Some(error) = too_large(blocks, context) {
        return Found::Refused(vec![error]);
    }
    let section = Section::new(blocks, context, question, is_in_sheet);
    if !context.kinds.contains(&Kind::Set) {
        return machine_in(&section);
    }
    // A regex is a set's notation too.
    let or_regex = |&kind: &Kind| if kind == Kind::Set { Kind::Regex } else { kind };
    let others = Context { kinds: context.kinds.iter().map(or_regex).collect(), ..context.clone() };
    match (sets::find(&section), find(blocks, &others, question, is_in_sheet)) {
        (Some(Found::Refused(_)), other @ Found::Answer { .. }) if context.kinds.len() > 1 => other,
        (set, other) => set.unwrap_or(other),
    }
}

/// What a section has for an exercise that is worked out by hand. `Ok(None)` if it has nothing.
pub fn find_steps(
    blocks: &[Block],
    context: &Context,
    question: &Question,
) -> Result<Option<StepText>, Diagnostic> {
    let is_too_long =
        |block: &Block| block.is_written() && block.as_str().len() > LONGEST_STEP_LINE;
    if blocks.len() > MOST_LINES || blocks.iter().any(is_too_long) {
        let message = format!(
            "Worked steps may have {MOST_LINES} lines, each of {LONGEST_STEP_LINE} bytes, and this has more."
        );
        return Err(Diagnostic::error(
            Code::TooLarge,
            blocks.first().map(|block| block.place.line),
            message,
        ));
    }
    Ok(steps::among(&section::lines_of(blocks, context).0, context, question))
}

/// Beside each rule that the limits allow, there is room for a line of prose.
fn too_large(blocks: &[Block], context: &Context) -> Option<Diagnostic> {
    let most = context.sizes.rules.saturating_mul(2).max(MOST_LINES);
    let bytes: usize =
        blocks.iter().filter(|block| block.is_written()).map(|block| block.as_str().len()).sum();
    let sizes = [
        (blocks.len(), most, "lines"),
        (bytes, most.saturating_mul(BYTES_A_LINE), "bytes of text"),
    ];
    let (_, limit, unit) = sizes.into_iter().find(|(size, limit, _)| size > limit)?;
    Some(past_limit("The answer has", limit, unit, "rules"))
}

/// The machine, grammar or regex in a section.
fn machine_in(section: &Section) -> Found {
    let mut candidates = grouping::candidates(section);
    if !section.is_in_sheet && candidates.iter().all(|candidate| candidate.expression().is_some()) {
        candidates.extend(Rule::OnlyHeaders.finds(without_transitions(&section.lines)));
    }
    if Rule::UnknownNotation
        .when(!section.is_in_sheet && are_of_another_tool(&candidates, section.context))
    {
        let what =
            "This is not written as a machine or a grammar is, and may be another tool's file.";
        return Found::Refused(vec![tools::unknown_format(
            what,
            section.lines[candidates[0].first()].number(),
        )]);
    }
    match section.choose(&candidates) {
        Selection::Rivals(rivals) => Found::Refused(vec![several_answers(&rivals, section)]),
        Selection::Nothing(copied) => absence::without_answer(section, &copied),
        Selection::One(read, _) if is_beside_the_point(&read, section) => {
            absence::without_answer(section, &[])
        }
        Selection::One(read, losers) => account::of(*read, &losers, section),
    }
}

/// Whether the best candidate is no attempt at the answer: in a sheet, something of an unrelated kind;
/// anywhere, an unreadable scrap of a text.
fn is_beside_the_point(read: &ReadCandidate, section: &Section) -> bool {
    let prominence = read.candidate.prominence;
    match read.kind() {
        Some(kind) => section.is_in_sheet && !is_related(kind, &section.context.kinds),
        None => {
            prominence == Prominence::Quoted
                || prominence < Prominence::Quoted && section.lines.len() > 1
        }
    }
}

fn several_answers(rivals: &[&Candidate], section: &Section) -> Diagnostic {
    let message = format!(
        "There is more than one answer here: {}. Keep one, or write `Final answer:` before the one that counts.",
        listed(rivals.iter().map(|rival| doubts::name_of(rival, section)), "and")
    );
    Diagnostic::error(Code::SeveralAnswers, section.lines[rivals[1].first()].number(), message)
}

/// Whether a file is line after line of notation that is no regex, or none that was asked for.
fn are_of_another_tool(candidates: &[Candidate], context: &Context) -> bool {
    let is_foreign = |candidate: &Candidate| {
        let is_unasked = !context.kinds.is_empty() || candidate.prominence == Prominence::Stray;
        is_unasked && candidate.expression().is_some() && !candidate.has_shape_of(&context.kinds)
    };
    candidates.len() > 2 && candidates.iter().all(is_foreign)
}

/// A machine that has headers and no transitions, with the lines that may have been meant as some.
fn without_transitions(lines: &[SectionLine]) -> Option<Candidate> {
    let keys = [Key::Start, Key::Accept, Key::Stack, Key::Blank];
    let first = lines.iter().position(|line| keys.iter().any(|&key| line.has_header(key)))?;
    let others = lines[first..]
        .iter()
        .filter(|line| matches!(line.kind, LineKind::Formula | LineKind::Prose));
    let body = Body::Statements(others.map(|line| line.as_source(&line.text)).collect());
    Some(Candidate::new(body, first, Prominence::Plain))
}
